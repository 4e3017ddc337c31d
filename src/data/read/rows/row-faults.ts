import { VolbookError } from "../../../base/errors.js";
import { option } from "../../../base/options.js";
import { quoted } from "../../wording.js";
import { type Cell, placeIn, type Row, textOf } from "../formats/grid.js";
import type { Column } from "../layout/column.js";
import type { Table } from "../layout/table.js";
import { isMissing, isNumber, type Mark } from "../numbers.js";

export function notNumber(place: string, cell: Cell, mark: Mark): VolbookError {
  const cure = isNumber(cell)
    ? ` with a decimal ${mark}, as the rest of the column has. Correct it, or give ${option("decimal")}.`
    : ". Correct it, or empty the cell if the value is missing.";
  return new VolbookError(`${place}: ${quoted(cell)} is not a number${cure}`);
}

/** The error for a row that was taken for the start of the notes below the data, and is not. */
export function notData({ grid }: Table, columns: Column[], { cells, line }: Row): VolbookError {
  const { dates } = columns[0];
  if (!dates) {
    const { index, label } =
      columns.find((column) => !isMissing(cells[column.index]) && !isNumber(cells[column.index])) ?? columns[0];
    return notNumber(placeIn(grid, line, label), cells[index] ?? "", "point");
  }
  const text = [dates.index, ...(dates.parts ?? []), dates.clock?.index ?? -1]
    .map((i) => textOf(cells[i]))
    .join(" ")
    .trim();
  const fault = text === "" ? "the date is missing" : `${quoted(text)} is not a date${dates.clock ? " and time" : ""}`;
  return new VolbookError(`${placeIn(grid, line, dates.label)}: ${fault}. Correct or remove the ${grid.lineWord}.`);
}

import { VolbookError } from "../../../base/errors.js";
import { option } from "../../../base/options.js";
import { quoted } from "../../wording.js";
import { type Cell, placeIn } from "../formats/grid.js";
import { mode } from "../layout/body.js";
import type { Column } from "../layout/column.js";
import type { Table } from "../layout/table.js";
import { isNumber, type Mark, markShown } from "../numbers.js";

const proven = (cells: (Cell | undefined)[]): Mark | undefined =>
  mode(cells.map(markShown).filter((mark): mark is Mark => mark === "point" || mark === "comma"));

/** The mark of a file whose first rows prove none: from any later number, or else from what little could differ. */
function fileMark(table: Table, columns: Column[]): Mark {
  const { grid, body } = table;
  let mark: Mark | undefined;
  let doubtful: { cell: string; place: string } | undefined;
  let bare = false;
  grid.scan((cells, line) => {
    if (line < body[0].line) return true;
    for (const { index, label } of columns) {
      const shown = markShown(cells[index]);
      if (shown === "either") doubtful ??= { cell: String(cells[index]), place: placeIn(grid, line, label) };
      else if (shown) mark = shown;
      else bare ||= isNumber(cells[index]);
    }
    return mark === undefined;
  });
  if (mark || !doubtful) return mark ?? "point";
  const { cell, place } = doubtful;
  const usesPoints = grid.delimiter === "," || grid.lineWord === "record";
  if (usesPoints && cell.includes(".")) return "point";
  // Where every number has the doubtful form, the two readings differ by a factor that leaves returns alone.
  if (usesPoints || !bare) {
    mark = usesPoints || cell.includes(".") ? "point" : "comma";
    table.notes.push(
      `${grid.name}: numbers such as ${quoted(cell)} were read with a decimal ${mark}; give ${option("decimal")} if that is wrong.`,
    );
    return mark;
  }
  throw new VolbookError(
    `${place}: ${quoted(cell)} may have three decimals or a thousands separator, and no other number settles it.\n` +
      `Give the decimal mark with ${option("decimal", "point")} or ${option("decimal", "comma")}.`,
  );
}

/** The decimal mark of each column: the one that its own numbers prove, else that of the rest of the file. */
export function decimalMarks(table: Table, columns: Column[]): Mark[] {
  const { options, body } = table;
  const cellsOf = ({ index }: Column): (Cell | undefined)[] => body.map(({ cells }) => cells[index]);
  let shared: Mark | undefined;
  return columns.map((column) => {
    const own = options.decimal ?? proven(cellsOf(column));
    if (own) return own;
    shared ??= proven(table.columns.flatMap(cellsOf)) ?? fileMark(table, columns);
    return shared;
  });
}

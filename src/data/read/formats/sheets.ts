// What the two formats of workbook share.

import { VolbookError } from "../../../base/errors.js";
import { option } from "../../../base/options.js";
import { listed, quoted } from "../../wording.js";
import { serialTime } from "../dates/numbers.js";
import { isNumber } from "../numbers.js";
import { type Cell, type Grid, headOf } from "./grid.js";

export function dateText(serial: number, from1904: boolean): Cell {
  if (!(serial >= 0 && serial < 2e6)) return serial;
  // To a hundredth of a second, which a serial number of 15 digits holds with room to spare.
  const text = new Date(Math.round(serialTime(serial, from1904) / 10) * 10).toISOString().replace(/(\.000)?Z/, "");
  return serial < 1 ? text.slice(11) : text.replace("T00:00:00", (midnight) => (text.length > 19 ? midnight : ""));
}

/** The sheet that is asked for, or else the only visible one that holds data. */
export function chooseSheet(
  name: string,
  sheets: { title: string; hidden: boolean; open(): Grid }[],
  wanted?: string | number,
): Grid {
  const titles = (list: { title: string }[]): string =>
    listed(
      list.map(({ title }) => quoted(title)),
      20,
    );

  const named = sheets.find(({ title }) => title.trim().toLowerCase() === String(wanted).trim().toLowerCase());
  const chosen = wanted === undefined ? sheets.filter(({ hidden }) => !hidden) : [named ?? sheets[Number(wanted) - 1]];
  if (!chosen[0])
    throw new VolbookError(
      `${name} has no sheet ${quoted(wanted ?? 1)}. Give ${option("sheet")} one of ${titles(sheets)}.`,
    );
  const opened = chosen.map(({ title, open }) => ({ title, grid: open() }));
  const filled = opened.filter(({ grid }) => headOf(grid, 200).filter(({ cells }) => cells.some(isNumber)).length > 2);
  if (filled.length > 1)
    throw new VolbookError(`${name} has data in the sheets ${titles(filled)}. Choose one with ${option("sheet")}.`);
  const { title, grid } = filled[0] ?? opened[0];
  if (sheets.length > 1) grid.notes.push(`${name}: read the sheet ${quoted(title)}.`);
  return grid;
}

import { VolbookError } from "../../base/errors.js";
import { checkOptions, FORMAT_KEYS, type FormatOptions, type Period } from "../options.js";
import type { Bars } from "../series.js";
import { announceNotes, counted, listed, quoted } from "../wording.js";
import { labelsOf, openTable, type Table } from "./layout/table.js";
import { readBlocks } from "./rows/blocks.js";
import { stemOf } from "./series/file-series.js";
import { byRole, presentRows, tracksOf } from "./series/select.js";
import type { Role } from "./vocabulary.js";

export const hasBars = ({ columns }: Table): boolean =>
  ["open", "high", "low"].every((role) => columns.some((column) => column.role === role));

/** The bars of each instrument, under its ticker if the file gives one. */
export function barsIn(table: Table, period: Period): { owner?: string; bars: Bars }[] {
  const { grid, columns } = table;
  const roles: Role[][] = [["open"], ["high"], ["low"], ["close", "price"], ["adjusted"]];
  const fields = roles.map((choices) => byRole(table, columns, choices).filter(({ kind }) => kind !== "missing"));
  if (fields.slice(0, 4).some((found) => found.length === 0) || !columns[0].dates) {
    throw new VolbookError(
      `${grid.name} has the columns ${labelsOf(table.all)}. Bars need a date, an open, a high, a low and a close.`,
    );
  }
  const tracks = tracksOf(readBlocks(table, fields.flat()));
  const owners = [...new Set(tracks.map(({ owner }) => owner))];
  return owners.map((owner) => {
    const own = tracks.filter((track) => track.owner === owner);
    const [open, high, low, close, adjusted] = fields.map(
      (found) => own.find(({ column }) => found.includes(column))?.values,
    );
    if (!open || !high || !low || !close || own.some(({ block }) => block !== own[0].block)) {
      throw new VolbookError(
        `${grid.name}: ${quoted(owner ?? stemOf(table))} lacks an open, a high, a low or a close. Add it, or remove the others.`,
      );
    }
    const { block } = own[0];
    const { rows, missing } = presentRows(table, block, [open, high, low, close, adjusted ?? close], period);
    const name = owners.length > 1 ? (owner as string) : stemOf(table);
    const notes = [
      `${grid.name}: read the open, high, low and close of ${listed(owners.map((one) => one ?? name))}.`,
      ...table.notes,
    ];
    if (missing > 0) notes.push(`${name}: left out ${counted(missing, "bar")} with a missing price.`);
    // Splits and dividends would otherwise count as overnight moves.
    const adjusts = adjusted !== undefined && rows.some((row) => adjusted[row] !== close[row]);
    if (adjusts) notes.push(`${name}: each bar was scaled to its adjusted close.`);
    const taken = (values: Float64Array): number[] =>
      rows.map((row) => (adjusts && close[row] > 0 ? values[row] * (adjusted[row] / close[row]) : values[row]));
    const dates = rows.map((row) => (block.dates as string[])[row]);
    return {
      owner,
      bars: {
        kind: "bars",
        name,
        dates,
        open: taken(open),
        high: taken(high),
        low: taken(low),
        close: taken(close),
        notes,
      },
    };
  });
}

/** The open, high, low and close of each instrument in a file, scaled to the adjusted close where there is one. */
export function readBars(file: string, options: FormatOptions & Period = {}): Bars[] {
  checkOptions("readBars", options, [...FORMAT_KEYS, "from", "to"]);
  const all = barsIn(openTable(file, options), options).map(({ bars }) => bars);
  announceNotes(all.flatMap(({ notes }) => notes));
  return all;
}

import { VolbookError } from "../../../base/errors.js";
import { option } from "../../../base/options.js";
import type { Period, SeriesOptions } from "../../options.js";
import { spanOf } from "../../resample.js";
import { listed, quoted } from "../../wording.js";
import type { Column } from "../layout/column.js";
import { labelsOf, named, type Table } from "../layout/table.js";
import { type Block, readBlocks } from "../rows/blocks.js";
import { CLOSES, FIELDS, isAmong, keyOf, type Role } from "../vocabulary.js";

/** One column of one block. */
export interface Track {
  block: Block;
  column: Column;
  values: Float64Array;
  /** Whose values they are, where the file says: a ticker or an instrument. */
  owner?: string;
}

/** Of each instrument, the column with the first of the roles that it has. */
export function byRole(table: Table, columns: Column[], roles: Role[]): Column[] {
  return [...new Set(columns.map(({ instrument }) => instrument))].flatMap((instrument) => {
    const all = columns.filter((column) => column.instrument === instrument);
    // An empty adjusted close gives way to a close that has prices.
    const own = all.some(({ role, kind }) => isAmong(role, roles) && kind !== "missing")
      ? all.filter(({ kind }) => kind !== "missing")
      : all;
    const role = roles.find((wanted) => own.some((column) => column.role === wanted));
    const found = own.filter((column) => role && column.role === role);
    if (new Set(found.map(({ text }) => text)).size === found.length) return found;
    const numbers = listed(found.map(({ index }) => index + 1));
    throw new VolbookError(
      `${table.grid.name}: columns ${numbers} are all named ${quoted(found[0].text)}. Choose by number with ${option("column")}.`,
    );
  });
}

/** The closes of a table of bars, else its returns, else every column but volumes. */
export function mainColumns(table: Table, input?: SeriesOptions["input"]): Column[] {
  const { grid } = table;
  const columns = (input !== "prices" && table.usual) || table.columns;
  const main = byRole(table, columns, input === "returns" ? ["return", ...CLOSES] : [...CLOSES, "return"]);
  const isBars =
    new Set(columns.map(({ role }) => role).filter((role) => isAmong(role, ["open", "high", "low"]))).size > 1;
  if (main.length > 0) return main;
  if (isBars) {
    throw new VolbookError(
      `${grid.name} has no column that is plainly the close. Give ${option("column")} one of ${labelsOf(columns)}.`,
    );
  }
  const others = columns.filter(({ role }) => role !== "volume");
  if (others.length > 0) return others;
  throw new VolbookError(
    `${grid.name} has no column of prices or returns, only ${labelsOf(table.all)}. Add one, or name it with ${option("column")}.`,
  );
}

/** The columns that a name, a role such as `close`, or a number from 1 stands for. */
function columnsNamed(table: Table, name: string | number, usual: () => Column[]): Column[] {
  const { all, columns, grid } = table;
  const owned = named(columns, name, ({ instrument }) => [instrument]);
  if (owned.length > 0) return usual().filter((column) => owned.includes(column));
  let found = typeof name === "number" ? [] : named(all, name, ({ text, label }) => [text, label]);
  if (found.length === 0 && /^\d+$/.test(String(name))) found = all.slice(Number(name) - 1, Number(name));
  if (found.length === 0) found = columns.filter(({ text }) => text !== "" && keyOf(text) === keyOf(String(name)));
  if (found.length === 0) found = columns.filter(({ role }) => role === keyOf(String(name)));
  if (found.length > 1 && new Set(found.map(({ instrument }) => instrument)).size < found.length) {
    const numbers = listed(found.map(({ index }) => index + 1));
    throw new VolbookError(
      `${grid.name}: columns ${numbers} all answer to ${quoted(name)}. Give ${option("column")} one of those numbers.`,
    );
  }
  if (found.some(({ index, dates }) => index === dates?.index)) {
    throw new VolbookError(
      `${grid.name}: column ${quoted(name)} holds the dates. Give ${option("column")} one of ${labelsOf(columns)}.`,
    );
  }
  return found;
}

export const tracksOf = (blocks: Block[]): Track[] =>
  blocks.flatMap((block) =>
    block.columns.map((column, c) => ({
      block,
      column,
      values: block.values[c],
      owner: block.ticker ?? column.instrument,
    })),
  );

/** Reads the columns and tickers asked for, in the order asked; the `usual` columns where none is. */
export function selectTracks(
  table: Table,
  wanted: SeriesOptions["column"],
  usual: () => Column[],
  zone?: string,
  spareFor = (_column: Column): (Column | undefined)[] => [],
): Track[] {
  const isKnown = (name: string | number): boolean => columnsNamed(table, name, usual).length > 0;
  // A name that is no column may be a list: CL,GC.
  const names = [wanted ?? []].flat().flatMap((name) => (isKnown(name) ? name : String(name).split(",")));
  const asked = names.map((name) => ({ name, columns: columnsNamed(table, name, usual) }));
  const tickers = asked.filter(({ columns }) => columns.length === 0).map(({ name }) => name);
  const absent = (name: string | number, known: string[]): VolbookError => {
    const owners = known.length > 0 ? `, or one of the tickers ${listed([...new Set(known)].map(quoted), 40)}` : "";
    return new VolbookError(
      `${table.grid.name} has no column ${quoted(name)}. Give ${option("column")} one of ${labelsOf(table.columns)}${owners}.`,
    );
  };
  if (tickers.length > 0 && !table.ticker)
    throw absent(
      tickers[0],
      table.columns.flatMap(({ instrument }) => instrument ?? []),
    );

  const chosen = [...new Set(asked.flatMap(({ columns }) => columns))];
  const columns = chosen.length > 0 ? chosen : usual();
  const spare = new Set(columns.flatMap(spareFor).flatMap((other) => (other && !columns.includes(other) ? other : [])));
  table.spare = spare;
  const tracks = tracksOf(readBlocks(table, [...columns, ...spare], zone)).filter(({ column }) => !spare.has(column));
  if (tickers.length === 0) return tracks.sort((a, b) => columns.indexOf(a.column) - columns.indexOf(b.column));
  return [...new Set(tickers)].flatMap((name) => {
    const found = named(tracks, name, ({ block }) => [block.ticker]);
    if (found.length === 0)
      throw absent(
        name,
        tracks.flatMap(({ block }) => block.ticker ?? []),
      );
    return found;
  });
}

/** The rows of a block within a period at which all the given columns have a value, and how many others lie among them. */
export function presentRows(
  table: Table,
  block: Block,
  columns: Float64Array[],
  period: Period,
): { rows: number[]; missing: number } {
  if (!block.dates && (period.from || period.to)) {
    throw new VolbookError(
      `${table.grid.name} has no dates, so ${option("from")} and ${option("to")} cannot apply. Leave them out.`,
    );
  }
  const [start, end] = block.dates ? spanOf(block.dates, period) : [0, block.lines.length];
  const rows: number[] = [];
  for (let i = start; i < end; i++) if (!columns.some((values) => Number.isNaN(values[i]))) rows.push(i);
  return { rows, missing: end - start - rows.length };
}

/** Whether a column's header says what it holds and not whose it is. */
export const isGeneric = ({ role, text }: Column): boolean =>
  text === "" || isAmong(role, [...CLOSES, "return", "realized", "volatility", "variance"]);

/** The columns that were passed over and might have been wanted: not the other fields of a bar. */
export function unreadColumns(table: Table, tracks: Track[]): Column[] {
  const read = new Set(tracks.map(({ column }) => column));
  const isBars = table.columns.some(({ role }) => role === "high");
  const { dates } = tracks[0].column;
  return table.all.filter((column) => {
    const isField = isAmong(column.role, FIELDS) || column.text === "" || /change|spread|[vw]ol\b|%/i.test(column.text);
    if (read.has(column) || (isBars && (isField || !table.columns.includes(column)))) return false;
    if (table.columns.includes(column)) return true;
    return (
      column.kind === "text" &&
      column.index !== dates?.index &&
      !(column === table.ticker?.column && tracks[0].block.ticker)
    );
  });
}

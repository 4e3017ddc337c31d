import { VolbookError } from "../../../base/errors.js";
import { option } from "../../../base/options.js";
import type { FormatOptions, Period } from "../../options.js";
import { counted, listed, quoted } from "../../wording.js";
import { dateSources, isCounter } from "../dates/columns.js";
import { numberedDates } from "../dates/numbers.js";
import { advancesLikeDates } from "../dates/recognize.js";
import type { DateSource } from "../dates/stamps.js";
import { type Grid, headOf, isBlank, linesIn, placeIn, type Row, textOf } from "../formats/grid.js";
import { openGrid } from "../formats/open.js";
import { anyNumberIn } from "../numbers.js";
import { undoSplits } from "../vendors/compustat.js";
import { asCrsp } from "../vendors/crsp.js";
import { asFrench } from "../vendors/french.js";
import { CLOSES, fold, isAmong, MEASURES, roleOf } from "../vocabulary.js";
import { findBody, mode } from "./body.js";
import type { Column } from "./column.js";
import { readHeader } from "./header.js";

/** A file whose layout is known and whose rows are still to be read. */
export interface Table {
  grid: Grid;
  options: FormatOptions & Period;
  /** The rows above the data that name its columns. */
  header: Row[];
  /** The first rows of data. */
  body: Row[];
  /** Every column. */
  all: Column[];
  /** The columns that may hold a series. */
  columns: Column[];
  /** Those among them from which a known vendor's returns are read, unless others are asked for. */
  usual?: Column[];
  /** The column that may part the rows into series. Unless `certain`, it does so only if they share dates. */
  ticker?: { column: Column; certain: boolean };
  notes: string[];
  /** Where one bad series must not stop the others: what is wrong with each. Without it, a fault is thrown. */
  faults?: { column: Column; ticker?: string; message: string }[];
  /** Columns that are read in case they are of use, and whose faults count as missing values. */
  spare?: Set<Column>;
}

/** Throws a fault that concerns one series alone, or keeps it if the table keeps faults. */
export function spoil({ faults, spare }: Table, error: VolbookError, column: Column, ticker?: string): void {
  if (spare?.has(column)) return;
  if (!faults) throw error;
  if (faults.some((fault) => fault.column === column && fault.ticker === ticker)) return;
  faults.push({ column, ticker, message: error.message });
}

/** The first of the items with this name: exactly, else in any case, with or without accents. */
export function named<T>(items: T[], name: string | number, namesOf: (item: T) => (string | undefined)[]): T[] {
  const text = String(name).trim().normalize();
  const exact = items.filter((item) => namesOf(item).includes(text));
  return exact.length > 0
    ? exact
    : items.filter((item) => namesOf(item).some((own) => own && fold(own) === fold(text)));
}

export const labelsOf = (columns: Column[], most = 40): string =>
  listed([...new Set(columns.map(({ label }) => quoted(label)))], most);

/** Without a header, four prices of which the second is highest and the third lowest are open, high, low and close. */
function recognizeBars(body: Row[], columns: Column[]): boolean {
  if (columns.length < 4 || columns.length > 11) return false;
  const bars = body.map(({ cells }) => columns.slice(0, 4).map(({ index }) => anyNumberIn(cells[index])));
  const sound = bars.filter(
    ([open, high, low, close]) => high >= Math.max(open, close) && low <= Math.min(open, close),
  );
  // Four separate series can also keep that order, but then the first and last never touch or cross.
  const sides = new Set(sound.map(([open, , , close]) => Math.sign(close - open)));
  if (sound.length < 0.9 * bars.length || sides.size < 2) return false;
  for (const [i, role] of ["open", "high", "low", "close"].entries()) Object.assign(columns[i], { role, label: role });
  return true;
}

function tickerOf(body: Row[], all: Column[], dates: DateSource | undefined): Table["ticker"] {
  const isCode = ({ kind, index }: Column): boolean =>
    kind !== "number" || body.every(({ cells }) => !/[.,]\d*[1-9]/.test(textOf(cells[index])));
  const certain = all.find((column) => column.role === "ticker" && column.kind !== "missing" && isCode(column));
  if (certain) return { column: certain, certain: true };
  if (!dates) return undefined;
  const repeats = (index: number): boolean => new Set(body.map(({ cells }) => cells[index])).size < 0.9 * body.length;
  const column =
    all.find((other) => other.role === "label" && isCode(other) && repeats(other.index)) ??
    all.find(
      ({ kind, role, index }) =>
        kind === "text" && (!role || role === "label") && (repeats(index) || repeats(dates.index)),
    );
  return column && { column, certain: false };
}

/** The fault of a row with more cells than the header, in which values would lie under the wrong names. */
export function widthFault(grid: Grid, { cells, line }: Row, width: number): VolbookError | undefined {
  if (grid.delimiter === undefined || cells.slice(width).every(isBlank)) return undefined;
  return new VolbookError(
    `${placeIn(grid, line)} has ${cells.length} cells, and the table has ${counted(width, "column")}.\n` +
      `Put quotes around any number or name that holds the delimiter, or give the right one with ${option("delimiter")}.`,
  );
}

/** Opens a file and works out, from its first rows, where its header, dates and numbers are. */
export function openTable(file: string, options: FormatOptions): Table {
  const grid = openGrid(file, options);
  const { above, body, kinds } = findBody(grid, headOf(grid, 500));
  const usualWidth = mode(body.map(({ cells }) => cells.length)) ?? 0;
  const last = above.at(-1);
  // R's write.table gives no name to its first column, that of the row names.
  const firsts = body.map(({ cells }) => textOf(cells[0]));
  const packed = firsts.every((text) => /^\d{4,8}$/.test(text)) && numberedDates(firsts.map(Number));
  const leadsWithDates =
    kinds[0] === "date" || (packed && usualWidth > 1 && advancesLikeDates(firsts.map(Number).map(packed.time)));
  const hasRowNames = leadsWithDates || firsts.every((text, i) => text === String(i + 1));
  if (grid.delimiter && hasRowNames && last?.cells.length === usualWidth - 1 && kinds[usualWidth - 1] !== "missing") {
    const namesDates =
      /dat|time|day/i.test(textOf(last.cells[0])) || isAmong(roleOf(textOf(last.cells[0])), ["date", "year", "month"]);
    if (!namesDates || kinds[1] === "date") last.cells.unshift("");
  }
  const { headings, used } = readHeader(above, leadsWithDates ? kinds.with(0, "date") : kinds, grid.lineWord === "row");
  const width = Math.max(usualWidth, ...used.map(({ cells }) => cells.length));
  const headerWidth = Math.max(...used.map(({ cells }) => cells.length));
  const tooWide = used.length > 0 && usualWidth > headerWidth && widthFault(grid, body[0], headerWidth);
  if (tooWide) throw tooWide;
  const all = headings.slice(0, grid.delimiter ? (used[0]?.cells.length ?? width) : undefined).map(
    (heading, index): Column => ({
      ...heading,
      index,
      label: heading.text || `column ${index + 1}`,
      kind: kinds[index] ?? "missing",
    }),
  );
  const usual = asFrench(grid, all, body, used) ?? asCrsp(grid.name, all, body);
  undoSplits(grid.name, all);

  const wanted = options.dateColumn;
  const chosen =
    wanted === undefined ? undefined : (named(all, wanted, ({ text }) => [text])[0] ?? all[Number(wanted) - 1]);
  if (wanted !== undefined && wanted !== "none" && !chosen) {
    throw new VolbookError(
      `${grid.name} has no column ${quoted(wanted)}. Give ${option("dateColumn")} one of ${labelsOf(all)}.`,
    );
  }
  const sources = wanted === "none" && !chosen ? [] : dateSources(grid, body, all, chosen);
  const ticker = tickerOf(body, all, sources[0]);
  const taken = new Set([
    ticker?.column.index,
    ...sources.flatMap(({ index, parts = [], clock }) => [index, ...parts, clock?.index]),
  ]);
  const columns = all.filter((column) => {
    const { index, kind, role, text } = column;
    column.dates = sources.findLast((source) => source.index < index) ?? sources[0];
    const whole = body.every(({ cells }) => !(anyNumberIn(cells[index]) % 1));
    if (taken.has(index) || (isAmong(role, ["date", "time", "year", "month"]) && whole)) return false;
    // A column named as a price is one whatever it holds, so that its faults are reported.
    if (isAmong(role, [...CLOSES, ...MEASURES, "return"])) return true;
    return kind === "number" ? !isCounter(body, column) : kind === "missing" && text !== "";
  });

  const { notes } = grid;
  const skipped = above.filter((row) => !used.includes(row));
  if (skipped.length > 0) {
    const lines = linesIn(
      grid,
      skipped.map(({ line }) => line),
    );
    notes.push(`${grid.name}: skipped ${counted(skipped.length, "row")} of titles or units above the data (${lines}).`);
  }
  if (used.length === 0 && recognizeBars(body, columns)) {
    notes.push(`${grid.name} has no header; its first four numbers in a row were taken as open, high, low and close.`);
  }
  return {
    grid,
    options,
    header: used,
    body,
    all,
    columns,
    usual: usual?.filter((column) => columns.includes(column)),
    ticker,
    notes,
  };
}

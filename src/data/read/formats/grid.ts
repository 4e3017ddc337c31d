import { getHeapStatistics } from "node:v8";
import { VolbookError } from "../../../base/errors.js";
import { grouped, listed, quoted } from "../../wording.js";

/** Workbooks and JSON hold true numbers; everything else is text. */
export type Cell = string | number;

export interface Row {
  cells: Cell[];
  line: number;
}

/** A file of any format as rows of cells, which can be gone through more than once. */
export interface Grid {
  /** The file's name without its folder, which must not reach a report. */
  name: string;
  /** What a position is called in messages. */
  lineWord: "line" | "row" | "record";
  /** Of delimited text. */
  delimiter?: string;
  /** Whether serial dates count from 1904. */
  from1904?: boolean;
  /** Of text and sheets: the rows of words above the first table, and the title of this one. */
  section?: { preamble: string; title: string };
  notes: string[];
  /** Whether it has more rows than this, where that can be told without reading them. */
  exceeds?(rows: number): boolean;
  /** Visits each row in turn, until the visitor returns false. */
  scan(visit: (cells: Cell[], line: number) => unknown): void;
}

const MB = 2 ** 20;
export const LIMITS = {
  bytes: 1024 * MB,
  jsonBytes: 256 * MB,
  unpackedBytes: 500 * MB,
  lineLength: MB,
  rows: 20_000_000,
  columns: 10_000,
  values: 50_000_000,
};

export function overLimit(name: string, what: string, limit: keyof typeof LIMITS, cure: string): VolbookError {
  const size = LIMITS[limit] % MB === 0 ? `${grouped(LIMITS[limit] / MB)} MB` : `${grouped(LIMITS[limit])} ${limit}`;
  return new VolbookError(`${name}: ${what} is over the limit of ${size}. ${cure}`);
}

/** Refuses a file that has to be held whole and will not fit, since running out of memory cannot be caught. */
export function checkMemory(name: string, bytes: number, cure: string): void {
  const { heap_size_limit: limit, used_heap_size: used } = getHeapStatistics();
  // Part of the limit is kept for new objects, and some of what is used may be freed.
  const free = Math.max(0.8 * (limit - 48 * MB) - used / 2, MB);
  if (bytes <= free) return;
  const [needs, has] = [bytes, free].map((size) => grouped(Math.round(size / MB)));
  throw new VolbookError(
    `${name} would need about ${needs} MB of memory to read, and ${has} MB are free.\n` +
      `${cure} Or allow more, with NODE_OPTIONS=--max-old-space-size=${Math.ceil((1.3 * bytes + used) / MB / 1024) * 1024}.`,
  );
}

export const tooLong = (name: string): VolbookError => overLimit(name, "the table", "rows", "Split it by period.");
export const tooWide = (name: string): VolbookError =>
  overLimit(name, "the table", "columns", "Split it into several files.");

export const placeIn = (grid: Grid, line: number, column?: string): string =>
  `${grid.name}, ${grid.lineWord} ${line}${column === undefined ? "" : `, column ${quoted(column)}`}`;

export const linesIn = (grid: Grid, lines: number[]): string =>
  `${grid.lineWord}${lines.length > 1 ? "s" : ""} ${listed(lines)}`;

export const textOf = (cell: Cell | undefined): string => String(cell ?? "").trim();

export const isBlank = (cell: Cell | undefined): boolean => typeof cell !== "number" && textOf(cell) === "";

/** The first rows that hold anything, from which the layout is inferred. */
export function headOf(grid: Grid, count: number): Row[] {
  const rows: Row[] = [];
  let size = 0;
  grid.scan((cells, line) => {
    if (cells.length > LIMITS.columns) throw tooWide(grid.name);
    if (!cells.every(isBlank)) rows.push({ cells, line });
    size += cells.length;
    if (line > LIMITS.rows) throw tooLong(grid.name);
    return rows.length < count && (size < 100 * count || rows.length < 50);
  });
  return rows;
}

/** Numbers collected outside the JavaScript heap, whose limit millions of rows would strain. */
export class NumberList {
  private store = new Float64Array(256);
  length = 0;

  push(value: number): void {
    if (this.length === this.store.length) {
      const larger = new Float64Array(2 * this.length);
      larger.set(this.store);
      this.store = larger;
    }
    this.store[this.length++] = value;
  }

  get values(): Float64Array {
    return this.store.subarray(0, this.length);
  }
}

export const tooLarge = (name: string, what = "the file"): VolbookError =>
  overLimit(name, what, "bytes", "Split it by period.");

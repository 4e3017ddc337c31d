import { VolbookError } from "../../base/errors.js";
import { isoText } from "../../data/calendar.js";

export type Value = string | number | boolean | null;

/** A rectangle of plain values under headings: a CSV file, or one sheet of a workbook. */
export interface Sheet {
  name: string;
  headings: string[];
  rows: Value[][];
}

export type Row = Record<string, unknown>;
/** A heading and the values beneath it. One with no values is left out. */
export type Column = [heading: string, values: ArrayLike<unknown> | null | undefined];

export const isList = (value: unknown): value is unknown[] => Array.isArray(value) || ArrayBuffer.isView(value);
export const isDate = (value: unknown): value is Date => Object.prototype.toString.call(value) === "[object Date]";

function plain(value: unknown, place: () => string): Value {
  if (value === undefined || value === null) return null;
  if (typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value === "number" && !Number.isNaN(value)) return value;
  if (isDate(value) && !Number.isNaN(value.getTime())) return isoText(value);
  const found = typeof value === "number" ? "NaN" : `of type ${typeof value}`;
  throw new VolbookError(
    `writeData, ${place()}: the value is ${found}. Use a number, text, or null for a missing value.`,
  );
}

export function fromColumns(name: string, given: Column[]): Sheet {
  const columns = given.flatMap(([heading, values]) => (values ? { heading, values } : []));
  const length = columns.reduce((most, { values }) => Math.max(most, values.length), 0);
  return {
    name,
    headings: columns.map(({ heading }) => heading),
    rows: Array.from({ length }, (_, i) =>
      columns.map(({ heading, values }) => plain(values[i], () => `row ${i + 1}, column "${heading}"`)),
    ),
  };
}

/** Each key is a column, in the order in which it first appears. */
export function fromRows(name: string, rows: Row[]): Sheet {
  const keys = new Set<string>();
  for (const row of rows) for (const key of Object.keys(row)) if (row[key] !== undefined) keys.add(key);
  const valuesOf = (key: string): unknown[] => rows.map((row) => (Object.hasOwn(row, key) ? row[key] : null));
  return fromColumns(
    name,
    [...keys].map((key) => [key, valuesOf(key)]),
  );
}

const rowsOf = ({ headings, rows }: Sheet): Row[] =>
  rows.map((row) => Object.fromEntries(headings.map((heading, j) => [heading, row[j]])));

/** Sheets of one name, one beneath another. */
export function merged(sheets: Sheet[]): Sheet[] {
  return [...new Set(sheets.map(({ name }) => name))].map((name) => {
    const alike = sheets.filter((sheet) => sheet.name === name);
    return alike.length === 1 ? alike[0] : fromRows(name, alike.flatMap(rowsOf));
  });
}

/** The sheet with columns in front that say whose rows these are. */
export function owned(sheet: Sheet, owner: Row): Sheet {
  const lead = Object.entries(owner).filter(([key, value]) => value !== undefined && !sheet.headings.includes(key));
  const values = lead.map(([, value]) => value as Value);
  return {
    ...sheet,
    headings: [...lead.map(([key]) => key), ...sheet.headings],
    rows: sheet.rows.map((row) => [...values, ...row]),
  };
}

/** The sheets that need a form of their own, and the fields that those leave out. */
export interface Parts {
  sheets: Sheet[];
  rest: object;
}

/** Doubt stands beside the numbers, in a file that has no room for notes. */
export function withDoubts(
  sheet: Sheet,
  { usable = true, warnings = [] }: { usable?: boolean; warnings?: string[] },
): Sheet {
  const said = warnings.join(" ") || null;
  return {
    ...sheet,
    headings: [...sheet.headings, "usable", "warnings"],
    rows: sheet.rows.map((row, i) => [...row, usable, i === 0 ? said : null]),
  };
}

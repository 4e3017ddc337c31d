import { VolbookError } from "../../base/errors.js";
import { isoText } from "../../data/calendar.js";
import type { Cell, Table } from "../types.js";
import { SPAN_KEYS } from "../typeset/text.js";
import { distinct, yesOrNo } from "./cells.js";

const isSpan = (value: unknown): boolean =>
  typeof value === "string" || (typeof value === "object" && value !== null && SPAN_KEYS.some((key) => key in value));

function toCell(value: unknown, place: string): Cell {
  if (value === undefined || value === null) return null;
  if (typeof value === "boolean") return yesOrNo(value);
  if (typeof value === "number" && !Number.isNaN(value)) return Number.isFinite(value) ? value : value < 0 ? "−∞" : "∞";
  if (value instanceof Date && !Number.isNaN(value.getTime())) {
    return { date: isoText(value) };
  }
  if ([value].flat().every(isSpan) || (typeof value === "object" && "number" in value)) return value as Cell;
  const found = typeof value === "number" ? "NaN" : Array.isArray(value) ? "a list" : `of type ${typeof value}`;
  throw new VolbookError(`table, ${place}: the value is ${found}. Use a number, text, or null for a missing value.`);
}

/** A user's own rows: each key is a column, in the order in which it first appears. */
export function rowsTable(rows: object[]): Table {
  const keys = distinct(rows.flatMap(Object.keys));
  return {
    kind: "table",
    columns: keys.map((heading) => ({ heading })),
    rows: rows.map((row, i) => {
      const own = new Map(Object.entries(row));
      return keys.map((key) => toCell(own.get(key), `row ${i + 1}, column "${key}"`));
    }),
  };
}

import { inspect } from "node:util";
import { VolbookError } from "../../base/errors.js";
import { toDisplayable } from "../../present/display.js";
import { SPAN_KEYS } from "../../present/typeset/text.js";
import type { InlineValue } from "../types.js";
import { clipped, report } from "./report.js";

/** Shows a value, unless it is null or undefined. `last` says that it is the value of the cell. */
export function show(value: unknown, last: boolean): void {
  if (value === null || value === undefined) return;
  const shown = toDisplayable(value) ?? clipped(typeof value === "string" ? value : inspect(value));
  report({ type: "display", shown, last });
}

function isSpan(value: unknown): boolean {
  if (typeof value === "string") return true;
  const keys = Object.keys(Object(value)).filter((key) => !["args", "format", "english"].includes(key));
  return keys.length === 1 && SPAN_KEYS.includes(keys[0]);
}

/** What the value of an inline expression stands for in a sentence. */
export function inlineValue(value: unknown): InlineValue {
  // A count or a year is written out; any other number is set as tables set it.
  if (Number.isSafeInteger(value) && (value as number) >= 0) return String(value);
  if (Number.isFinite(value))
    return { value: value as number, ...(Number.isSafeInteger(value) && { format: "integer" }) };
  if (typeof value === "boolean" || typeof value === "bigint") return String(value);
  if (typeof value === "string") return clipped(value);
  if (Object(value).kind === "prose" || [value].flat().every(isSpan)) return value as InlineValue;
  const given = inspect(value, { depth: 0, maxArrayLength: 3, breakLength: Number.POSITIVE_INFINITY }).slice(0, 60);
  throw new VolbookError(
    `The inline expression gave ${given}, which cannot stand in a sentence. Make it give a finite number or text.`,
  );
}

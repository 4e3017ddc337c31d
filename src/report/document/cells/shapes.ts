// Outputs come from a file that anyone may have edited, or from a table that a cell built by hand.

import { VolbookError } from "../../../base/errors.js";
import { isRecord } from "../../../base/options.js";

type Test = (value: unknown) => boolean;

const isString: Test = (value) => typeof value === "string";
const listOf =
  (test: Test): Test =>
  (value) =>
    Array.isArray(value) && value.every(test);
/** A mapping whose fields pass their tests, if it has them. */
const having =
  (fields: Record<string, Test>): Test =>
  (value) =>
    isRecord(value) && Object.entries(fields).every(([key, test]) => value[key] === undefined || test(value[key]));

const isFormat: Test = (value) =>
  value == null ||
  value === "integer" ||
  value === "p-value" ||
  ["decimals", "significant", "percent"].some((key) => {
    const digits = Object(value)[key];
    return Number.isInteger(digits) && digits >= Number(key === "significant") && digits <= 90;
  });

/** What this lets through and is no span is refused when it is set. */
const isText: Test = (value) => isString(value) || listOf(isText)(value) || isSpan(value);

const isSpan = having({
  ...Object.fromEntries(["term", "date", "tex", "ref", "cite", "marks"].map((key) => [key, isString])),
  ...Object.fromEntries(["strong", "emphasis", "text"].map((key) => [key, isText])),
  args: listOf(isText),
  format: isFormat,
});

const isResult = having({
  caption: isText,
  label: isString,
  columns: listOf(having({ heading: isText, group: isText, format: isFormat })),
  rows: listOf(listOf((cell) => cell === null || typeof cell === "number" || isText(cell))),
  notes: listOf(isText),
  equations: listOf(isString),
  paragraphs: listOf(isText),
});

/** Throws unless a table, a figure, prose or text has the shape that its type promises. */
export function checkShape(value: unknown, place: string): void {
  const { kind, paragraphs } = Object(value);
  if (kind === undefined ? isText(value) : isResult(value) && (paragraphs || kind === "table" || kind === "figure"))
    return;
  throw new VolbookError(
    `${place}: a result is damaged, or is no table, figure or text. Mend it, and run the notebook again.`,
  );
}

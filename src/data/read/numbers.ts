import type { Cell } from "./formats/grid.js";

export type Mark = "point" | "comma";

// With Excel's #N/A as its German, Czech and Polish versions write it, and Bloomberg's.
const MISSING = /^(|\.\.?|[-–—−]|--|n\/?a|n\.a\.|nan|null|none|nd|<na>|#n\/a( n\/a)?|#nv|#není_k_dispozici|#n\/d!?)$/i;
const CURRENCY = "(?:[A-Z]{0,2}\\p{Sc}|Kč|Kc|zł|zl|Ft|kr\\.?|USD|EUR|GBP|JPY|CHF|CZK|PLN|HUF|CAD|AUD|CNY|SEK|NOK|DKK)";
const DRESSED = new RegExp(
  `^([+-]?)\\s*(?:${CURRENCY}\\s*)?([+-]?)(\\(?)\\s*(?:${CURRENCY}\\s*)?([\\d.,](?:[\\d.,' ]*[\\d.,])?)([eE][+-]?\\d+)?` +
    `\\s*(?:${CURRENCY}|%)?\\s*(\\)?)\\s*(?:${CURRENCY}|%)?$`,
  "u",
);
const PLAIN = /^-?\d+(\.\d+)?$/;
/** Dates, times and rows that are not yet split, which are many, and quicker to know by this. */
const NO_NUMBER = /\d[-/:]\d|[;|]/;
const DIGITS = {
  point: /^(?:(?:\d+|[1-9]\d{0,2}(?:[,' ]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?|\.\d+)$/,
  comma: /^(?:(?:\d+|[1-9]\d{0,2}(?:[.' ]\d{3})+)(?:,\d*)?|,\d+)$/,
};

export const isMissing = (cell: Cell | undefined): boolean =>
  typeof cell !== "number" && MISSING.test((cell ?? "").trim());

/** With one kind of minus and of space, and with a minus that trails, as in accounts, moved to the front. */
const plainer = (text: string): string =>
  text
    .trim()
    .replace(/[−–]/g, "-")
    .replace(/[\s’]+/g, " ")
    .replace(/^(\d[\d., ]*[.,]\d+)-$/, "-$1");

/** The number in a cell under a decimal mark, or NaN. A percent sign is dropped, and does not divide by 100. */
export function numberIn(cell: Cell | undefined, mark: Mark): number {
  let value = Number.NaN;
  if (typeof cell === "number") value = cell;
  else if (cell && mark === "point" && PLAIN.test(cell)) value = Number(cell);
  else if (cell && cell.length < 100 && !NO_NUMBER.test(cell)) {
    const parts = DRESSED.exec(plainer(cell));
    if (!parts) return value;
    const [, before, after, opened, digits, exponent = "", closed] = parts;
    if ((before + after + opened).length > 1 || opened.length !== closed.length || !DIGITS[mark].test(digits))
      return value;
    const bare = mark === "point" ? digits.replace(/[,' ]/g, "") : digits.replace(/[.' ]/g, "").replace(",", ".");
    value = Number((opened ? "-" : before + after) + bare + exponent);
  }
  return Number.isFinite(value) ? value : Number.NaN;
}

/** The number under either mark, for cells whose column has not been settled. */
export function anyNumberIn(cell: Cell | undefined): number {
  const value = numberIn(cell, "point");
  return Number.isNaN(value) ? numberIn(cell, "comma") : value;
}

export const isNumber = (cell: Cell | undefined): boolean => !Number.isNaN(anyNumberIn(cell));

/** The decimal mark that a cell proves; `either` if it reads differently under the two, as 1,234 does. */
export function markShown(cell: Cell | undefined): Mark | "either" | undefined {
  if (typeof cell !== "string" || !/[.,]/.test(cell)) return undefined;
  const [point, comma] = [numberIn(cell, "point"), numberIn(cell, "comma")];
  if (Number.isNaN(point)) return Number.isNaN(comma) ? undefined : "comma";
  return Number.isNaN(comma) ? "point" : "either";
}

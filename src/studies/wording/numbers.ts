// How the findings' figures are set, alike in sentences and tables.
import type { NumberFormat, Span } from "../../present/types.js";
import { text } from "../../present/typeset/text.js";
import type { Scale } from "../findings/types.js";

/** A fraction in percent, with one decimal below 100% and two significant digits at least; else three significant digits. */
export function size(value: number, { ownUnits }: Pick<Scale, "ownUnits">): { value: number; format: NumberFormat } {
  if (ownUnits) return { value, format: { significant: 3 } };
  const needed = value === 0 ? 1 : 1 - Math.floor(Math.log10(Math.abs(100 * value)));
  // A loss of nearly everything is not one of everything.
  const least = Math.abs(value) >= 1 ? 0 : Math.abs(value) >= 0.9995 ? 3 : 1;
  return { value, format: { percent: Math.max(least, needed) } };
}

/** What a volatility is measured over. */
export const spanOf = ({ periodsPerYear, period }: Pick<Scale, "period" | "periodsPerYear">): string =>
  periodsPerYear ? "a year" : `a ${period}`;

export const volatilityText = (value: number, scale: Scale): Span[] => text`${size(value, scale)} ${spanOf(scale)}`;

/** A move with its sign: `+4.1%`, `−55.9`. */
export const move = (value: number, scale: Pick<Scale, "ownUnits">): Span[] =>
  text`${value > 0 ? "+" : ""}${size(value, scale)}`;

/** A count that is expected, which need not be whole. */
export const expectation = (value: number): Span => ({
  value,
  format: Math.abs(value - Math.round(value)) < 1e-9 ? "integer" : { decimals: 1 },
});

/** A half-life, with the digits that its size deserves. */
export const lifetime = (value: number): { value: number; format: NumberFormat } => ({
  value,
  format: { decimals: value < 3 ? 1 : 0 },
});

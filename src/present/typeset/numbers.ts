import { VolbookError } from "../../base/errors.js";
import type { NumberFormat } from "../types.js";
import { type Lang, languageOf } from "./language.js";

/** A number as it is set, cut at the decimal mark so that a column can be aligned there. */
export interface NumberParts {
  /** Relation, sign and whole part: `< 0`, `−12,520`. */
  head: string;
  /** The decimal mark and the digits after it, if there are any. */
  fraction: string;
  /** The power of ten, or null in positional notation. */
  exponent: number | null;
  unit: string;
}

const MINUS = "−";
const SMALLEST_P = 0.001;
/** Significant digits stay positional from 0.0001 to 9,999,999. */
const POSITIONAL = { least: -4, most: 6 };
/** Beyond this a double has no decimals to show. */
const LARGEST_FIXED = 1e15;

/** The magnitude's digits with a point, and its power of ten. */
function digitsOf(magnitude: number, format: Exclude<NumberFormat, string>): [string, number | null] {
  if (!("significant" in format)) {
    const [scaled, decimals] = "percent" in format ? [magnitude * 100, format.percent] : [magnitude, format.decimals];
    return scaled < LARGEST_FIXED ? [scaled.toFixed(decimals), null] : digitsOf(scaled, { significant: 4 });
  }
  if (magnitude === 0) return ["0", null];
  const [mantissa, power] = magnitude.toExponential(format.significant - 1).split("e");
  const exponent = Number(power);
  if (exponent < POSITIONAL.least || exponent > POSITIONAL.most) return [mantissa, exponent];
  return [magnitude.toFixed(Math.max(0, format.significant - 1 - exponent)), null];
}

/** With no format, a whole number is set in full and any other to four significant digits. */
export function numberParts(value: number, format?: NumberFormat, lang: Lang = "en"): NumberParts {
  if (typeof value !== "number" || Number.isNaN(value)) {
    throw new VolbookError(`${value} cannot be set as a number. Find what gave it, or use null for a missing value.`);
  }
  if (!Number.isFinite(value)) return { head: value < 0 ? `${MINUS}∞` : "∞", fraction: "", exponent: null, unit: "" };
  const chosen = format ?? (Number.isInteger(value) ? "integer" : { significant: 4 });
  if (chosen === "integer") return numberParts(value, { decimals: 0 }, lang);
  if (chosen === "p-value") {
    const parts = numberParts(Math.max(value, SMALLEST_P), { decimals: 3 }, lang);
    return value < SMALLEST_P ? { ...parts, head: `< ${parts.head}` } : parts;
  }
  const { decimal, thousands, percent } = languageOf(lang);
  const [digits, exponent] = digitsOf(Math.abs(value), chosen);
  const [whole, decimals] = digits.split(".");
  return {
    head: (value < 0 && /[1-9]/.test(digits) ? MINUS : "") + whole.replace(/\B(?=(\d{3})+$)/g, thousands),
    fraction: decimals ? decimal + decimals : "",
    exponent,
    unit: "percent" in chosen ? percent : "",
  };
}

const raised = (power: number): string => String(power).replace(/./g, (c) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(c)] ?? "⁻");

/** What follows the last digit, in plain text. */
export const plainSuffix = ({ exponent, unit }: NumberParts): string =>
  (exponent === null ? "" : ` × 10${raised(exponent)}`) + unit;

export const plainNumber = (parts: NumberParts): string => parts.head + parts.fraction + plainSuffix(parts);

import { VolbookError } from "../../../base/errors.js";
import { option } from "../../../base/options.js";
import { mean, median, variance } from "../../../math/vectors.js";
import type { Series } from "../../series.js";
import { CLOSES, isAmong, type Role } from "../vocabulary.js";

export const MISSING_CODES = [-99.99, -999, -9999];

/** Empties the values that are codes for a missing one, being far below all the others, and returns those codes. */
export function blankCodes(values: Float64Array): number[] {
  const present = MISSING_CODES.filter((code) => values.includes(code));
  if (present.length === 0) return [];
  const lowest = values.reduce((least, value) => (value < least && !present.includes(value) ? value : least), 0);
  const codes = present.filter((code) => lowest > 0.8 * code);
  for (let i = 0; i < values.length; i++) if (codes.includes(values[i])) values[i] = Number.NaN;
  return codes;
}

/** Near 1 for values that wander as prices do, and near 0 for independent ones: von Neumann's ratio, rescaled. */
function persistence(values: number[]): number {
  let steps = 0;
  for (let i = 1; i < values.length; i++) steps += (values[i] - values[i - 1]) ** 2;
  return steps === 0 ? 1 : 1 - steps / (2 * variance(values, 1));
}

/** Whether the values are prices or returns, where that is plain. `place` names the column. */
export function inferQuantity(values: number[], role: Role | undefined, place: string): "prices" | "returns" {
  const share = (sign: number): number =>
    values.reduce((count, x) => count + Number(Math.sign(x) === sign), 0) / values.length;
  const [falls, rises] = [share(-1), share(1)];
  const memory = persistence(values);
  const enough = values.length >= 30;
  const bothSigns = Math.min(falls, rises) > 0.15 * (falls + rises);
  const doubt = (why: string): VolbookError =>
    new VolbookError(
      `${place}: ${why}.\nSay which they are with ${option("input", "prices")} or ${option("input", "returns")}.`,
    );

  if (role === "return") {
    if (falls > 0 || rises === 0 || !enough) return "returns";
    throw doubt(
      "the header says returns, but none is negative, as with an index or gross returns (subtract 1 from those)",
    );
  }
  if (bothSigns && (enough ? memory < 0.6 : !isAmong(role, CLOSES))) return "returns";
  if (isAmong(role, CLOSES) || !enough || memory > 0.8) return "prices";
  if (falls > 0 && (bothSigns || mean(values) < 3 * Math.sqrt(variance(values)))) {
    throw doubt("the values are neither plainly prices nor plainly returns");
  }
  if (memory < 0.3 && Math.abs(mean(values) - 1) < 0.02)
    throw doubt("the values scatter around 1 as gross returns do (subtract 1 from those)");
  return "prices";
}

/**
 * The unit of returns, from their size. Read as decimals, returns in percent would have a yearly volatility of several
 * hundred percent, which hardly any asset has.
 */
export function inferUnit(
  values: number[],
  periodsPerYear: number | null,
): { unit: Series["unit"]; doubtful: boolean; yearly: number } {
  const yearly = Math.sqrt((variance(values) || 0) * (periodsPerYear ?? 252));
  if (yearly > 400) return { unit: "level", doubtful: false, yearly };
  return { unit: yearly > 2.5 ? "percent" : "decimal", doubtful: yearly > 1.5 && yearly < 4, yearly };
}

/** Whether positive values move by over 10% in most periods and then move back, as volatility does and prices do not. */
export function isErratic(values: number[]): boolean {
  const moves = values.slice(1, 2000).map((value, i) => Math.log(value / values[i]));
  return moves.length >= 100 && median(moves.map(Math.abs)) > 0.1 && persistence(moves) < -0.2;
}

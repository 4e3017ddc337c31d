// The regression that the tests of a unit root share.
import { UsageError, VolbookError } from "../../base/errors.js";
import { oneOf, wholeNumber } from "../../base/options.js";
import { type Data, varyingValuesOf } from "../../data/series.js";
import { lagged, leastSquares, ones, project, type Regression } from "../../math/least-squares.js";
import { dot, mean, times, type Vector } from "../../math/vectors.js";
import type { Deterministic } from "./types.js";

export const FORMS: Deterministic[] = ["none", "constant", "trend"];

export interface LagOptions {
  /** Lagged differences, or the criterion that chooses how many; ⌊(n − 1)^(1/3)⌋ by default. */
  lags?: number | "aic" | "bic";
  /** The most that a criterion may choose; ⌊12 (n/100)^(1/4)⌋ by default. */
  maxLags?: number;
}

export const fixedTerms = (n: number, deterministic: Deterministic): Vector[] =>
  [ones(n), times(n, (t) => t - (n - 1) / 2)].slice(0, FORMS.indexOf(deterministic));

/** Δy_t on y_{t−1}, the fixed terms and the lagged differences, in that order. */
export function dickeyFullerDesign(
  values: number[],
  lags: number,
  deterministic: Deterministic,
): { y: number[]; columns: Vector[] } {
  const changes = values.slice(1).map((value, t) => value - values[t]);
  const y = changes.slice(lags);
  // A constant absorbs the mean; taking it out first spares the digits of a high level.
  const centre = deterministic === "none" ? 0 : mean(values);
  const level = values.slice(lags, -1).map((value) => value - centre);
  return { y, columns: [level, ...fixedTerms(y.length, deterministic), ...lagged(changes, lags)] };
}

/** The candidates are nested and share one sample, so one factorisation scores them all. */
function chooseLags(values: number[], most: number, deterministic: Deterministic, criterion: "aic" | "bic"): number {
  const { y, columns } = dickeyFullerDesign(values, most, deterministic);
  const { coordinates, residuals } = project(y, columns);
  const n = y.length;
  const scores = times(most + 1, (lags) => {
    const dropped = coordinates.slice(columns.length - most + lags);
    const rss = dot(residuals, residuals) + dot(dropped, dropped);
    return n * Math.log(rss) + lags * (criterion === "aic" ? 2 : Math.log(n));
  });
  return scores.indexOf(Math.min(...scores));
}

export function tooRegular(name: string): VolbookError {
  return new VolbookError(
    `${name}: the series follows a trend or its own past exactly, which leaves nothing to test. Check the column, or use fewer lags.`,
  );
}

/** The checked values, and the lagged differences that the options ask for. */
export function lagsFor(
  data: Data,
  options: LagOptions,
  deterministic: Deterministic,
  test: string,
  least = 12,
): { values: number[]; lags: number } {
  const criterion = typeof options.lags === "string" ? oneOf("lags", options.lags, ["aic", "bic"] as const) : null;
  if (options.maxLags !== undefined && !criterion) {
    throw new UsageError('maxLags limits a choice by criterion. Add lags: "aic" or "bic", or leave it out.');
  }
  const given = criterion ? options.maxLags : options.lags;
  const asked = given === undefined ? null : wholeNumber(criterion ? "maxLags" : "lags", given, 0);
  const purpose = `${test}${asked ? ` at ${asked} lags` : ""}`;
  const values = varyingValuesOf(data, purpose, Math.max(least, 2 * (asked ?? 0) + least - 4));
  const size = values.length;
  const schwert = Math.floor(Math.min(12 * (size / 100) ** 0.25, (size - least) / 2 + 2));
  const lags = criterion
    ? chooseLags(values, asked ?? schwert, deterministic, criterion)
    : (asked ?? Math.floor(Math.cbrt(size - 1)));
  return { values, lags };
}

/** The regression, with the `coefficient` and `stdError` of the lagged level. */
export function dickeyFullerRegression(
  name: string,
  values: number[],
  lags: number,
  deterministic: Deterministic,
): Regression & { n: number; coefficient: number; stdError: number } {
  const { y, columns } = dickeyFullerDesign(values, lags, deterministic);
  const regression = leastSquares(y, columns);
  if (!regression || regression.rss <= 1e-18 * dot(y, y)) throw tooRegular(name);
  return { ...regression, n: y.length, coefficient: regression.coefficients[0], stdError: regression.stdErrors[0] };
}

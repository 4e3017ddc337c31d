import { VolbookError } from "../../base/errors.js";
import { knownOptions, oneOf, wholeNumber } from "../../base/options.js";
import { type Data, nameOf, varyingValuesOf } from "../../data/series.js";
import { multiply, solve, zeros } from "../../math/dense.js";
import { lagged, leastSquares, ones } from "../../math/least-squares.js";
import { dot, mean, sum, times } from "../../math/vectors.js";
import { autocovariances, durbinLevinson, toCorrelations } from "../autocovariance.js";
import { armaInnovations } from "./filter.js";
import { partialsOf } from "./process.js";
import { type ArmaEstimate, armaResult } from "./result.js";
import type { ArmaFit } from "./types.js";

export interface AutoregressionOptions {
  /** Autoregressive lags; 1 by default. */
  ar?: number;
  /** `zero` leaves out `mu`; `constant` by default. */
  mean?: "constant" | "zero";
  /** `least-squares` by default. */
  method?: "least-squares" | "yule-walker";
}

type Solution = Omit<ArmaEstimate, "name" | "method" | "ma">;

function byLeastSquares(values: number[], order: number, hasMean: boolean): Solution | null {
  const y = values.slice(order);
  const regression = leastSquares(y, [...(hasMean ? [ones(y.length)] : []), ...lagged(values, order)]);
  if (!regression || regression.rss <= 1e-24 * dot(y, y)) return null;
  const { coefficients, stdErrors, residuals, rss, unscaled } = regression;
  const ar = coefficients.slice(-order);
  const variance = rss / (y.length - coefficients.length);
  const warnings = partialsOf(ar)
    ? []
    : ["The estimates are not stationary, so the process has no mean. Take differences."];
  const solution = { mu: null, ar, stdErrors, errors: residuals, variance, warnings };
  if (!hasMean) return solution;
  // μ = intercept/(1 − Σ ar), and its error follows by the delta method.
  const gap = 1 - sum(ar);
  const mu = coefficients[0] / gap;
  const slope = coefficients.map((_, i) => (i === 0 ? 1 : mu) / gap);
  return { ...solution, mu, stdErrors: stdErrors.with(0, Math.sqrt(variance * dot(slope, multiply(unscaled, slope)))) };
}

function byYuleWalker(values: number[], order: number, hasMean: boolean): Solution {
  const n = values.length;
  const mu = hasMean ? mean(values) : 0;
  const gamma = autocovariances(values, order, mu);
  const { ar, unexplained } = durbinLevinson(toCorrelations(gamma));
  const variance = (gamma[0] * unexplained * n) / (n - order - Number(hasMean));
  // The estimates have covariance σ² Γ⁻¹/n.
  const toeplitz = times(order, (i) => times(order, (j) => gamma[Math.abs(i - j)]));
  const stdErrors = times(order, (i) => {
    const column = solve(toeplitz, zeros(order).with(i, 1));
    return column && Math.sqrt((variance * column[i]) / n);
  });
  if (hasMean) stdErrors.unshift(Math.sqrt(variance / n) / (1 - sum(ar)));
  return { mu: hasMean ? mu : null, ar, stdErrors, variance, ...armaInnovations(values, mu, ar, []) };
}

/** An AR model by least squares or by the Yule-Walker equations. */
export function autoregression(data: Data, options: AutoregressionOptions = {}): ArmaFit {
  knownOptions("autoregression", options, ["ar", "mean", "method"]);
  const order = wholeNumber("ar", options.ar ?? 1, 1);
  const hasMean = oneOf("mean", options.mean ?? "constant", ["constant", "zero"]) === "constant";
  const method = oneOf("method", options.method ?? "least-squares", ["least-squares", "yule-walker"] as const);
  const values = varyingValuesOf(data, `AR(${order})`, 2 * order + 3);
  const name = nameOf(data);
  const solution = (method === "least-squares" ? byLeastSquares : byYuleWalker)(values, order, hasMean);
  if (!solution) {
    throw new VolbookError(`${name}: the series follows its own past exactly. Check the column, or use fewer lags.`);
  }
  return armaResult({ name, method, ma: [], ...solution });
}

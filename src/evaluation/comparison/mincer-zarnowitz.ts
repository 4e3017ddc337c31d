import { VolbookError } from "../../base/errors.js";
import { flag, knownOptions, wholeNumber } from "../../base/options.js";
import { type Data, nameOf } from "../../data/series.js";
import { leastSquares, ones } from "../../math/least-squares.js";
import { combination, dot, products, sum, typed } from "../../math/vectors.js";
import { correlation, longRunVariance } from "../../stats/autocovariance.js";
import { chiSquareResult } from "../../stats/test-result.js";
import { pairedVolatility } from "../pairs.js";
import type { MincerZarnowitzTest } from "../types.js";
import { dependentLags, leastForecasts, overlapWarnings } from "./overlap.js";

export interface MincerZarnowitzOptions {
  /** How many periods ahead the forecasts were made; 1 by default. */
  horizon?: number;
  /** Of the Newey-West covariance; 2(horizon − 1) + ⌊4 (n/100)^(2/9)⌋ by default. */
  lags?: number;
  /** Whether each period is divided by its forecast variance, as Patton and Sheppard (2009) advise; true by default. */
  weighted?: boolean;
}

/** Regresses measured on forecast variance, and tests for an intercept of 0 and a slope of 1. It takes volatilities. */
export function mincerZarnowitz(
  actual: Data,
  forecast: Data,
  options: MincerZarnowitzOptions = {},
): MincerZarnowitzTest {
  knownOptions("mincerZarnowitz", options, ["horizon", "lags", "weighted"]);
  const horizon = wholeNumber("horizon", options.horizon ?? 1, 1);
  const [y, x] = pairedVolatility(actual, forecast, "the Mincer-Zarnowitz test", leastForecasts(horizon))
    .map(typed)
    .map((values) => products(values, values));
  const [name, n] = [nameOf(actual), y.length];
  const lags = wholeNumber("lags", options.lags ?? dependentLags(n, horizon) + horizon - 1, 0, n - 1);
  const isWeighted = flag("weighted", options.weighted ?? true);
  const weights = isWeighted ? x.map((value) => 1 / value) : ones(n);
  const [left, right] = [products(y, weights), products(x, weights)];
  const regression = leastSquares(left, [weights, right]);
  const degenerate = (): VolbookError =>
    new VolbookError(`${name}: the forecasts are constant or fit exactly, so the regression has nothing to test.`);
  if (!regression || regression.rss <= 1e-20 * dot(left, left)) throw degenerate();

  const { coefficients, residuals, unscaled } = regression;
  const [intercept, slope] = coefficients;
  const influences = unscaled.map(([a, b]) => combination(a, weights, b, right));
  const spread = (term: Float64Array): number => Math.sqrt(n * longRunVariance(term, lags, "bartlett", 0));
  const errors = influences.map((influence) => spread(products(residuals, influence)));
  // The score form of the test, with the covariance of the errors under the null. Wald's form rejects far too often.
  const underNull = combination(1, left, -1, right);
  const terms = influences.map((influence) => products(underNull, influence));
  const scales = terms.map((term) => 1 / spread(term));
  const [first, second] = terms.map((term, i) => sum(term) * scales[i]);
  const rho = spread(combination(scales[0], terms[0], scales[1], terms[1])) ** 2 / 2 - 1;
  const statistic = second ** 2 + (first - rho * second) ** 2 / (1 - rho * rho);
  if (!(statistic >= 0 && Number.isFinite(statistic))) throw degenerate();
  return {
    ...chiSquareResult("mincer-zarnowitz", { name, n, statistic, df: 2, lags, warnings: overlapWarnings(n, horizon) }),
    intercept,
    slope,
    stdErrors: { intercept: errors[0], slope: errors[1] },
    rSquared: correlation(y, x) ** 2,
  };
}

// Forecasts made h periods ahead on successive days overlap, and volatility is persistent, so losses are autocorrelated.
import { neweyWestLags } from "../../stats/autocovariance.js";

/** The lags at which losses may be correlated: the overlap, and Newey and West's (1994) rule of thumb beyond it. */
export const dependentLags = (n: number, horizon: number): number => horizon - 1 + neweyWestLags(n);

/** The fewest forecasts on which a comparison is tested at all. */
export const leastForecasts = (horizon: number): number => 15 + 5 * horizon;

/** A warning where the forecasts span so few separate periods that a test is far from its nominal size. */
export function overlapWarnings(n: number, horizon: number): string[] {
  if (horizon === 1 || n >= 30 * horizon) return [];
  return [
    `${n} forecasts at a horizon of ${horizon} cover only ${Math.floor(n / horizon)} separate periods, so p-values there are rough. Use a longer sample.`,
  ];
}

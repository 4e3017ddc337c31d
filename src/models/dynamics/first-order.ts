// Forecasts and paths of the commonest models, in loops that keep the state in two numbers. They are several times
// quicker than the steps of a `Process`, and the tests hold them to those.
import type { Dynamics } from "./dynamics.js";

/** x' = omega + news + carry · x, and the mean is mu + ar · deviation. */
export interface FirstOrder {
  x: number;
  omega: number;
  carry: number;
  mu: number;
  ar: number;
  /** The last return less mu. */
  deviation: number;
}

/** The expected x and return of each period ahead. */
export function projectFirstOrder(
  state: FirstOrder,
  { expected }: Dynamics,
  levels: Float64Array,
  means: Float64Array,
): void {
  const { omega, carry, mu, ar } = state;
  const { offset, slope } = expected[0];
  for (let h = 0, { x, deviation } = state; h < levels.length; h++) {
    levels[h] = x;
    x = offset + slope * x + carry * x + omega;
    deviation *= ar;
    means[h] = mu + deviation;
  }
}

/**
 * Paths of `horizon` steps, laid end to end. `returns` holds the innovations at first, which move the variance as if they
 * were at most `largest`.
 */
export function runFirstOrder(
  state: FirstOrder,
  dynamics: Dynamics,
  { returns, volatility }: { returns: Float64Array; volatility: Float64Array },
  horizon: number,
  largest: number,
): void {
  const { omega, carry, mu, ar } = state;
  const { power } = dynamics;
  const formulas = dynamics.formulas();
  const news = new Float64Array(1);
  for (let from = 0; from < returns.length; from += horizon) {
    for (let at = from, { x, deviation } = state; at < from + horizon; at++) {
      const sigma = power === 2 ? Math.sqrt(x) : power === 1 ? x : formulas.sigma(x);
      const felt = sigma * Math.max(-largest, Math.min(largest, returns[at]));
      volatility[at] = sigma;
      returns[at] = mu + ar * deviation + sigma * returns[at];
      deviation = returns[at] - mu;
      formulas.news(felt, felt / sigma, 0, x, 0, 0, news);
      x = news[0] + carry * x + omega;
    }
  }
}

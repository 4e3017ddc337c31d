import { zeros } from "../../math/dense.js";
import type { Vector } from "../../math/vectors.js";
import { armaAutocovariances } from "./process.js";

/**
 * The exact one-step prediction errors of a stationary ARMA process, each scaled to the variance of ε, and the sum of
 * the logs of their relative variances. This is the Kalman filter in the fast form of Morf, Sidhu and Kailath (1974),
 * with the forecasts of the next few values as its state.
 */
export function armaInnovations(
  values: Vector,
  mu: number,
  ar: number[],
  ma: number[],
): { errors: Float64Array; logDeterminant: number } {
  const size = Math.max(ar.length, ma.length + 1);
  const advance = (vector: number[]): void => {
    let next = 0;
    for (let i = 0; i < ar.length; i++) next += ar[i] * vector[size - 1 - i];
    for (let i = 1; i < size; i++) vector[i - 1] = vector[i];
    vector[size - 1] = next;
  };
  const gamma = armaAutocovariances(ar, ma, size);
  const [state, gain, change] = [zeros(size), gamma.slice(1), gamma.slice(1)];
  const errors = new Float64Array(values.length);
  let variance = gamma[0];
  let [logVariance, weight] = [Math.log(variance), variance ** -0.5];
  let logDeterminant = 0;
  let settled = false;
  for (let t = 0; t < values.length; t++) {
    const error = values[t] - mu - state[0];
    errors[t] = error * weight;
    logDeterminant += logVariance;
    advance(state);
    for (let i = 0; i < size; i++) state[i] += gain[i] * error * weight * weight;
    if (settled) continue;
    const share = change[0] / variance;
    advance(change);
    settled = true;
    for (let i = 0; i < size; i++) {
      const before = gain[i];
      gain[i] -= share * change[i];
      change[i] -= share * before;
      if (Math.abs(change[i]) > 1e-9) settled = false;
    }
    variance *= 1 - share * share;
    logVariance = Math.log(variance);
    weight = 1 / Math.sqrt(variance);
  }
  return { errors, logDeterminant };
}

/** The Gaussian log-likelihood of n errors at the variance that maximises it. */
export const gaussianLogLikelihood = (n: number, rss: number, logDeterminant = 0): number =>
  -(n * (Math.log((2 * Math.PI * rss) / n) + 1) + logDeterminant) / 2;

import { mean, type Vector, variance } from "../math/vectors.js";

/** γ₀ to γ_lags, each divided by n. */
export function autocovariances(values: Vector, lags: number, centre: number = mean(values)): number[] {
  const n = values.length;
  const centred = new Float64Array(n);
  for (let t = 0; t < n; t++) centred[t] = values[t] - centre;
  const result: number[] = [];
  for (let lag = 0; lag <= lags; lag++) {
    let total = 0;
    for (let t = lag; t < n; t++) total += centred[t] * centred[t - lag];
    result.push(total / n);
  }
  return result;
}

/** ρ₁, ρ₂, … from γ₀, γ₁, …. */
export const toCorrelations = (gamma: number[]): number[] => gamma.slice(1).map((value) => value / gamma[0]);

/** The AR coefficients of one order higher, given the next partial autocorrelation. */
export const extendAr = (ar: number[], partial: number): number[] => [
  ...ar.map((phi, i) => phi - partial * ar[ar.length - 1 - i]),
  partial,
];

/** Durbin and Levinson's solution of the Yule-Walker equations. `unexplained` is the innovations' share of the variance. */
export function durbinLevinson(rho: number[]): { ar: number[]; partials: number[]; unexplained: number } {
  let ar: number[] = [];
  let unexplained = 1;
  const partials = rho.map((value, k) => {
    const partial = ar.reduce((rest, phi, i) => rest - phi * rho[k - 1 - i], value) / unexplained;
    ar = extendAr(ar, partial);
    unexplained *= 1 - partial * partial;
    return partial;
  });
  return { ar, partials, unexplained };
}

/** Newey and West's (1994) rule of thumb for the lags of a long-run variance. */
export const neweyWestLags = (n: number): number => Math.floor(4 * (n / 100) ** (2 / 9));

export type LagWeights = "bartlett" | "equal";

/** γ₀ + 2 Σ w_k γ_k. Bartlett's weights 1 − k/(lags + 1) keep it from being negative (Newey and West, 1987). */
export function longRunVariance(
  values: Vector,
  lags: number,
  weights: LagWeights = "bartlett",
  centre?: number,
): number {
  const weight = (lag: number): number => (weights === "equal" ? 1 : 1 - lag / (lags + 1));
  return autocovariances(values, lags, centre).reduce((total, gamma, lag) => total + 2 * weight(lag) * gamma);
}

/** Pearson's correlation. */
export function correlation(x: Vector, y: Vector): number {
  const [xMean, yMean] = [mean(x), mean(y)];
  let total = 0;
  for (let t = 0; t < x.length; t++) total += (x[t] - xMean) * (y[t] - yMean);
  return total / Math.sqrt(variance(x, 1) * variance(y, 1));
}

import { dot, mean, times, type Vector } from "../math/vectors.js";

function centred(values: Vector, centre: number): Float64Array {
  const copy = new Float64Array(values);
  for (let t = 0; t < copy.length; t++) copy[t] -= centre;
  return copy;
}

/** γ₀ to γ_lags, each divided by n. */
export function autocovariances(values: Vector, lags: number, centre: number = mean(values)): number[] {
  const deviations = centred(values, centre);
  return times(lags + 1, (lag) => dot(deviations.subarray(lag), deviations) / values.length);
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

/** The sum of the squared totals of every run of `width` values, those that hang over either end included. */
function squaredRuns(values: Float64Array, width: number): number {
  let run = 0;
  let total = 0;
  for (let t = 0; t < values.length + width - 1; t++) {
    run += (t < values.length ? values[t] : 0) - (t < width ? 0 : values[t - width]);
    total += run * run;
  }
  return total;
}

/** γ₀ + 2 Σ w_k γ_k. Bartlett's weights 1 − k/(lags + 1) keep it from being negative (Newey and West, 1987). */
export function longRunVariance(
  values: Vector,
  lags: number,
  weights: LagWeights = "bartlett",
  centre: number = mean(values),
): number {
  // Two values k apart share lags + 1 − k runs, so one pass serves however many lags there are.
  if (weights === "bartlett") return squaredRuns(centred(values, centre), lags + 1) / ((lags + 1) * values.length);
  return autocovariances(values, lags, centre).reduce((total, gamma) => total + 2 * gamma);
}

/** Pearson's correlation. */
export function correlation(x: Vector, y: Vector): number {
  const a = centred(x, mean(x));
  const b = centred(y, mean(y));
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
}

import { UsageError } from "../../base/errors.js";
import { knownOptions, wholeNumber } from "../../base/options.js";
import { solve, zeros } from "../../math/dense.js";
import { polynomialRoots } from "../../math/polynomial.js";
import { dot, times } from "../../math/vectors.js";
import { durbinLevinson, toCorrelations } from "../autocovariance.js";
import type { ArmaCoefficients, ArmaProperties, Root } from "./types.js";

export function armaLabel(ar: number, ma: number): string {
  if (ar > 0 && ma === 0) return `AR(${ar})`;
  return ma > 0 && ar === 0 ? `MA(${ma})` : `ARMA(${ar},${ma})`;
}

/** ψ₀ to ψ_count, from ψ_k = ma_k + Σ ar_i ψ_{k−i}. */
function weightsOf(ar: number[], ma: number[], count: number): number[] {
  const psi = [1];
  for (let k = 1; k <= count; k++)
    psi.push(ar.reduce((total, phi, i) => total + phi * (psi[k - 1 - i] ?? 0), ma[k - 1] ?? 0));
  return psi;
}

/**
 * γ₀ to γ_lags of a stationary process with unit innovation variance, from γ_k − Σ ar_i γ_|k−i| = Σ_j ma_{k+j} ψ_j
 * (Brockwell and Davis, 1991, section 3.3).
 */
export function armaAutocovariances(ar: number[], ma: number[], lags: number): number[] {
  const psi = weightsOf(ar, ma, ma.length);
  const forcing = (k: number): number => dot([1, ...ma].slice(k), psi);
  const size = ar.length + 1;
  const system = times(size, (k) => {
    const row = zeros(size).with(k, 1);
    for (const [i, phi] of ar.entries()) row[Math.abs(k - i - 1)] -= phi;
    return row;
  });
  const gamma = solve(system, times(size, forcing)) ?? times(size, () => Number.NaN);
  for (let k = size; k <= lags; k++)
    gamma.push(ar.reduce((total, phi, i) => total + phi * gamma[k - 1 - i], forcing(k)));
  return gamma.slice(0, lags + 1);
}

/** The partial autocorrelations of these AR coefficients, by Durbin and Levinson backwards; null unless stationary. */
export function partialsOf(ar: number[]): number[] | null {
  const last = ar.at(-1);
  if (last === undefined) return [];
  if (!(Math.abs(last) < 1 - 1e-12)) return null;
  const rest = partialsOf(ar.slice(0, -1).map((phi, i) => (phi + last * ar[ar.length - 2 - i]) / (1 - last * last)));
  return rest && [...rest, last];
}

export const negated = (values: number[]): number[] => values.map((value) => -value);

function rootsOf(coefficients: number[]): Root[] {
  return polynomialRoots([1, ...coefficients])
    .map(([real, imaginary]) => ({ real, imaginary, modulus: Math.hypot(real, imaginary) }))
    .sort((a, b) => (Math.abs(a.modulus - b.modulus) > 1e-9 ? a.modulus - b.modulus : b.imaginary - a.imaginary));
}

export interface ArmaPropertiesOptions {
  /** How many weights and autocorrelations; 20 by default. */
  lags?: number;
}

/** The roots, MA(∞) weights and theoretical ACF and PACF of an ARMA fit, or of coefficients such as `{ ar: [0.5] }`. */
export function armaProperties(process: ArmaCoefficients, options: ArmaPropertiesOptions = {}): ArmaProperties {
  knownOptions("armaProperties", options, ["lags"]);
  if (Reflect.get(Object(process), "kind") !== "arma") knownOptions("An ARMA process", process, ["ar", "ma"]);
  const lags = wholeNumber("lags", options.lags ?? 20, 1);
  const { ar = [], ma = [] } = process;
  if (![ar, ma].every((list) => Array.isArray(list) && list.every(Number.isFinite))) {
    throw new UsageError("armaProperties needs lists of coefficients, such as { ar: [0.5, 0.2], ma: [0.3] }.");
  }
  const stationary = partialsOf(ar) !== null;
  const acf = stationary ? toCorrelations(armaAutocovariances(ar, ma, lags)) : null;
  return {
    kind: "arma-properties",
    label: armaLabel(ar.length, ma.length),
    ar: [...ar],
    ma: [...ma],
    arRoots: rootsOf(negated(ar)),
    maRoots: rootsOf(ma),
    stationary,
    invertible: partialsOf(negated(ma)) !== null,
    weights: weightsOf(ar, ma, lags).slice(1),
    acf,
    pacf: acf && durbinLevinson(acf).partials,
  };
}

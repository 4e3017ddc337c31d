import { dot, type Vector } from "../../math/vectors.js";
import { gaussianLogLikelihood } from "./filter.js";
import { armaLabel } from "./process.js";
import type { ArmaFit } from "./types.js";

export interface ArmaEstimate extends Pick<ArmaFit, "name" | "method" | "ar" | "ma"> {
  /** Null for a zero mean. */
  mu: number | null;
  /** Of `mu` (if there is one), `ar` and `ma`. */
  stdErrors: (number | null)[];
  errors: Vector;
  logDeterminant?: number;
  /** The mean squared error by default. */
  variance?: number;
  converged?: boolean;
  warnings?: string[];
}

export function armaResult(estimate: ArmaEstimate): ArmaFit {
  const { name, method, mu, ar, ma, errors, converged = true, warnings = [] } = estimate;
  const entries: [string, number][] = [
    ...ar.map((value, i): [string, number] => [`ar${i + 1}`, value]),
    ...ma.map((value, i): [string, number] => [`ma${i + 1}`, value]),
  ];
  if (mu !== null) entries.unshift(["mu", mu]);
  const [n, k, rss] = [errors.length, entries.length + 1, dot(errors, errors)];
  const logLikelihood = gaussianLogLikelihood(n, rss, estimate.logDeterminant);
  return {
    kind: "arma",
    name,
    label: armaLabel(ar.length, ma.length),
    method,
    n,
    converged,
    ar,
    ma,
    params: Object.fromEntries(entries),
    stdErrors: Object.fromEntries(entries.map(([key], i) => [key, estimate.stdErrors[i]])),
    variance: estimate.variance ?? rss / n,
    logLikelihood,
    aic: -2 * logLikelihood + 2 * k,
    bic: -2 * logLikelihood + k * Math.log(n),
    residuals: Array.from(errors),
    warnings,
  };
}

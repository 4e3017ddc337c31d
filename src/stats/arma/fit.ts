import { knownOptions, oneOf, wholeNumber } from "../../base/options.js";
import { type Data, nameOf, varyingValuesOf } from "../../data/series.js";
import { cholesky, solve } from "../../math/dense.js";
import { dot, mean, times, variance } from "../../math/vectors.js";
import { armaInnovations } from "./filter.js";
import { armaLabel } from "./process.js";
import { armaResult } from "./result.js";
import { type ArmaOrder, coefficientsAt, jacobian, searchArma } from "./search.js";
import type { ArmaFit, ArmaSelection } from "./types.js";

const MOST_LAGS = 20;
/** A partial autocorrelation beyond this counts as a unit root. */
const EDGE = 0.9999;

export interface ArmaOptions {
  /** Autoregressive lags; 0 by default. */
  ar?: number;
  /** Moving-average lags; 0 by default. */
  ma?: number;
  /** `zero` leaves out `mu`; `constant` by default. */
  mean?: "constant" | "zero";
}

function prepare(data: Data, options: ArmaOptions, usual: number): { values: number[]; order: ArmaOrder } {
  const ar = wholeNumber("ar", options.ar ?? usual, 0, MOST_LAGS);
  const ma = wholeNumber("ma", options.ma ?? usual, 0, MOST_LAGS);
  const hasMean = oneOf("mean", options.mean ?? "constant", ["constant", "zero"]) === "constant";
  return { values: varyingValuesOf(data, armaLabel(ar, ma), 10 + 3 * (ar + ma)), order: { ar, ma, hasMean } };
}

/** The fit, and the point of the search at which it was found. */
function estimate(name: string, values: number[], order: ArmaOrder, hints: number[][]): { fit: ArmaFit; x: number[] } {
  const [centre, spread] = [order.hasMean ? mean(values) : 0, Math.sqrt(variance(values))];
  const scaled = values.map((value) => (value - centre) / spread);
  const { x, hessian, converged } = searchArma(scaled, order, hints);
  const paramsAt = (point: number[]): Float64Array => {
    const { mu, ar, ma } = coefficientsAt(point, order);
    return Float64Array.from([...(order.hasMean ? [centre + spread * mu] : []), ...ar, ...ma]);
  };
  const warnings = converged ? [] : ["The search stopped short of a maximum. Try fewer lags."];
  const edge = x.slice(0, order.ar + order.ma).findIndex((value) => Math.abs(Math.tanh(value)) > EDGE);
  const regular = edge < 0 && cholesky(hessian, 1e-8) !== null;
  if (edge >= 0) {
    const [side, cure] = edge < order.ar ? ["AR", "Take differences"] : ["MA", "Difference less, or use fewer lags"];
    warnings.push(`An ${side} root lies on the unit circle, so there are no standard errors. ${cure}.`);
  } else if (!regular) {
    warnings.push("AR and MA roots cancel, so there are no standard errors. Use fewer lags.");
  }
  // The delta method carries the errors from the coordinates of the search to the coefficients.
  const slopes = jacobian(paramsAt, x);
  const stdErrors = times(x.length, (i) => {
    const gradient = slopes.map((slope) => slope[i]);
    const solved = regular ? solve(hessian, gradient) : null;
    return solved && Math.sqrt(dot(gradient, solved));
  });
  const { ar, ma, mu: shift } = coefficientsAt(x, order);
  const mu = centre + spread * shift;
  const found = { ar, ma, mu: order.hasMean ? mu : null, stdErrors, converged, warnings };
  return { fit: armaResult({ name, method: "likelihood", ...found, ...armaInnovations(values, mu, ar, ma) }), x };
}

/** A stationary, invertible ARMA model with errors of constant variance, by exact maximum likelihood. */
export function fitArma(data: Data, options: ArmaOptions = {}): ArmaFit {
  knownOptions("fitArma", options, ["ar", "ma", "mean"]);
  const { values, order } = prepare(data, options, 0);
  return estimate(nameOf(data), values, order, []).fit;
}

export interface ArmaSelectionOptions extends Pick<ArmaOptions, "mean"> {
  /** The most autoregressive lags to try; 2 by default. */
  ar?: number;
  /** The most moving-average lags to try; 2 by default. */
  ma?: number;
  /** Which criterion chooses `fit`; `bic` by default. */
  criterion?: "aic" | "bic";
}

/** Fits every ARMA model up to the given orders, on the whole sample, and ranks them by AIC and BIC. */
export function selectArma(data: Data, options: ArmaSelectionOptions = {}): ArmaSelection {
  knownOptions("selectArma", options, ["ar", "ma", "mean", "criterion"]);
  const criterion = oneOf("criterion", options.criterion ?? "bic", ["aic", "bic"] as const);
  const { values, order } = prepare(data, options, 2);
  const [name, width] = [nameOf(data), order.ma + 1];
  const found: { fit: ArmaFit; x: number[] }[] = [];
  for (let ar = 0; ar <= order.ar; ar++) {
    for (let ma = 0; ma <= order.ma; ma++) {
      // Starting also from each model with one lag less, no model scores below one that it nests.
      const hints = [
        ...(ar > 0 ? [found[found.length - width].x.toSpliced(ar - 1, 0, 0)] : []),
        ...(ma > 0 ? [found[found.length - 1].x.toSpliced(ar + ma - 1, 0, 0)] : []),
      ];
      found.push(estimate(name, values, { ...order, ar, ma }, hints));
    }
  }
  const fits = found.map(({ fit }) => fit);
  const bestBy = (key: "aic" | "bic"): ArmaFit => fits.reduce((a, b) => (b.converged && b[key] < a[key] ? b : a));
  const orderOf = ({ ar, ma }: ArmaFit): { ar: number; ma: number } => ({ ar: ar.length, ma: ma.length });
  return {
    kind: "arma-selection",
    name,
    n: values.length,
    criterion,
    rows: fits.map((fit) => {
      const { logLikelihood, aic, bic, converged } = fit;
      return { ...orderOf(fit), logLikelihood, aic, bic, converged };
    }),
    byAic: orderOf(bestBy("aic")),
    byBic: orderOf(bestBy("bic")),
    fit: bestBy(criterion),
  };
}

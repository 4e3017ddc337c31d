// The maximum of the exact Gaussian likelihood of an ARMA model. A point holds atanh of the partial autocorrelations
// of the AR and of the MA polynomial (Jones, 1980), so that every point is stationary and invertible, and then the mean.
import { type Matrix, zeros } from "../../math/dense.js";
import { differenceHessian } from "../../math/optimize/curvature.js";
import { type Minimum, minimize } from "../../math/optimize/newton.js";
import type { Problem } from "../../math/optimize/problem.js";
import { dot, times } from "../../math/vectors.js";
import { autocovariances, durbinLevinson, extendAr, toCorrelations } from "../autocovariance.js";
import { armaInnovations } from "./filter.js";
import { negated } from "./process.js";

export interface ArmaOrder {
  ar: number;
  ma: number;
  hasMean: boolean;
}

/** tanh of this is 1 − 1.2e-5. */
const REACH = 6;
const STEP = 1e-5;

export function coefficientsAt(x: number[], order: ArmaOrder): { ar: number[]; ma: number[]; mu: number } {
  const polynomial = (part: number[]): number[] => part.map(Math.tanh).reduce(extendAr, []);
  const end = order.ar + order.ma;
  return { ar: polynomial(x.slice(0, order.ar)), ma: negated(polynomial(x.slice(order.ar, end))), mu: x[end] ?? 0 };
}

/** The derivatives of a vector along each coordinate, by central differences. */
export function jacobian(f: (x: number[]) => Float64Array, x: number[]): Float64Array[] {
  return x.map((value, i) => {
    const [above, below] = [f(x.with(i, value + STEP)), f(x.with(i, value - STEP))];
    for (let t = 0; t < above.length; t++) above[t] = (above[t] - below[t]) / (2 * STEP);
    return above;
  });
}

/** With the variance concentrated out, −ln L is (n/2) ln Σe² for rescaled errors e, which suits Gauss and Newton's method. */
function problemOf(values: number[], order: ArmaOrder, exact: boolean): Problem {
  const n = values.length;
  const errorsAt = (x: number[]): Float64Array => {
    const { mu, ar, ma } = coefficientsAt(x, order);
    const { errors, logDeterminant } = armaInnovations(values, mu, ar, ma);
    const scale = Math.exp(logDeterminant / (2 * n)) / Math.sqrt(n);
    for (let t = 0; t < n; t++) errors[t] *= scale;
    return errors;
  };
  const evaluate = (x: number[], derivatives: boolean): { value: number; gradient: number[]; hessian: Matrix } => {
    const errors = errorsAt(x);
    const rss = dot(errors, errors);
    const slopes = derivatives ? jacobian(errorsAt, x) : [];
    const along = (vector: Float64Array): number[] => slopes.map((slope) => (n * dot(slope, vector)) / rss);
    return { value: (n / 2) * Math.log(rss), gradient: along(errors), hessian: exact ? [] : slopes.map(along) };
  };
  const upper = [...times(order.ar + order.ma, () => REACH), ...(order.hasMean ? [Number.POSITIVE_INFINITY] : [])];
  return {
    lower: negated(upper),
    upper,
    constraints: () => [],
    objective(x, derivatives) {
      const point = evaluate(x, derivatives);
      if (!exact || !derivatives) return point;
      const steps = x.map(() => 100 * STEP);
      return { ...point, hessian: differenceHessian((at) => evaluate(at, true).gradient, x, steps) };
    },
  };
}

/** The best maximum from several starts, for values of unit variance. The Hessian is that of −ln L. */
export function searchArma(values: number[], order: ArmaOrder, hints: number[][]): Minimum {
  const { partials } = durbinLevinson(toCorrelations(autocovariances(values, order.ar)));
  const plain = [...partials.map(Math.atanh), ...zeros(order.ma + Number(order.hasMean))];
  // An AR and an MA root that nearly cancel make a ridge, which often has a peak near each end.
  const ridges = order.ar > 0 && order.ma > 0 ? [-1.5, 1.5].map((at) => plain.with(0, at).with(order.ar, at)) : [];
  const rough = problemOf(values, order, false);
  const best = [plain, ...ridges, ...hints]
    .map((start) => minimize(rough, start, { tolerance: 1e-3 }))
    .reduce((a, b) => (b.value < a.value ? b : a));
  return minimize(problemOf(values, order, true), best.x, { tolerance: 1e-9, acceptable: 1e-5 });
}

// Draws correlated innovations. Q moves with z alone, so they are drawn first and then drive each margin by itself.
import { VolbookError } from "../../base/errors.js";
import { oneOf } from "../../base/options.js";
import { Random } from "../../math/random.js";
import { times } from "../../math/vectors.js";
import type { Innovations } from "../forecasting/types.js";
import { longRunCorrelation } from "./forecast.js";
import { entry, factorize, type Packed, solveLower } from "./packed.js";
import { lengthOf, negativePart, type Recursion, recursionOf, walk } from "./recursion.js";
import { meanProduct, naturalOrder } from "./target.js";
import type { MultivariateFit } from "./types.js";

/** Weights below this share of Q are lost in its rounding. */
const NEGLIGIBLE = 1e-16;

export interface ShockOptions {
  /** Whether the paths start from the end of the sample, or from the long-run correlations. */
  from: "end" | "long-run";
  horizon: number;
  paths: number;
  innovations?: Innovations;
  seed?: number;
}

function factorOf(matrix: Packed, size: number, lower: Packed = new Float64Array(matrix.length)): Packed {
  if (factorize(matrix, size, lower)) return lower;
  throw new VolbookError("A simulated correlation matrix is singular. Use the dcc model, or fewer periods.");
}

/** Adds factor · L x. */
function addProduct(lower: Packed, x: Float64Array, factor: number, total: Float64Array): void {
  for (let i = 0, at = 0; i < x.length; i++) {
    let row = 0;
    for (let j = 0; j <= i; j++) row += lower[at++] * x[j];
    total[i] += factor * row;
  }
}

/** Writes the z of a period of a path, given those before it; `scale` multiplies a normal draw into a t. */
type Sampler = (step: number, path: Float64Array[], scale: number) => void;

/** By factorising each period's Q. `source` writes uncorrelated numbers of variance 1. */
function factorizing(recursion: Recursion, source: (x: Float64Array) => void): Sampler {
  const { q, size } = recursion;
  const start = q.slice();
  const first = factorOf(start, size);
  const [lower, x] = [new Float64Array(q.length), new Float64Array(size)];
  const isStill = recursion.coefficients.a + recursion.coefficients.g === 0;
  return (step, path, scale) => {
    if (step === 0) q.set(start);
    else if (!isStill) recursion.observe(path[step - 1]);
    source(x);
    const z = path[step].fill(0);
    addProduct(step === 0 || isStill ? first : factorOf(q, size, lower), x, scale, z);
    for (let i = 0; i < size; i++) z[i] /= Math.sqrt(entry(q, i, i));
  };
}

/**
 * The same law in size² steps, not size³. After h periods Q is a sum of two fixed matrices and of the path's own zz′ and
 * nn′, each with a weight, and a sum of independent normal draws has the sum of their covariances.
 */
function summing({ q, intercept, size, coefficients: { a, b, g } }: Recursion, random: Random): Sampler {
  const factors = [factorOf(q, size), factorOf(intercept, size)];
  const [x, variances] = times(2, () => new Float64Array(size));
  return (step, path, scale) => {
    const z = path[step].fill(0);
    const weights = [b ** step, (1 - b ** step) / (1 - b)];
    for (const [k, weight] of weights.entries()) {
      if (weight < NEGLIGIBLE) continue;
      for (let i = 0; i < size; i++) x[i] = random.normal();
      addProduct(factors[k], x, Math.sqrt(weight), z);
    }
    for (let s = step - 1, weight = 1; s >= 0 && weight > NEGLIGIBLE; s--, weight *= b) {
      const past = path[s];
      const push = Math.sqrt(a * weight) * random.normal();
      const fall = g > 0 ? Math.sqrt(g * weight) * random.normal() : 0;
      for (let i = 0; i < size; i++) z[i] += push * past[i] + fall * negativePart(past[i]);
    }
    for (let i = 0; i < size; i++) {
      const last = step > 0 ? path[step - 1][i] : 0;
      const news = a * last * last + g * negativePart(last) ** 2;
      variances[i] = step > 0 ? entry(intercept, i, i) + news + b * variances[i] : entry(q, i, i);
      z[i] *= scale / Math.sqrt(variances[i]);
    }
  };
}

/** Each period's residuals with their correlations taken out, and scaled to variance 1, as a source of draws. */
function resampling(fit: MultivariateFit, assets: number[], random: Random): (x: Float64Array) => void {
  const size = assets.length;
  const columns = times(size, () => new Float64Array(lengthOf(fit)));
  const [lower, x] = [new Float64Array((size * (size + 1)) / 2), new Float64Array(size)];
  walk(fit, assets, (t, q, z) => {
    for (let i = 0; i < size; i++) x[i] = z[i] * Math.sqrt(entry(q, i, i));
    solveLower(factorOf(q, size, lower), x);
    for (let i = 0; i < size; i++) columns[i][t] = x[i];
  });
  const scales = columns.map((column) => 1 / Math.sqrt(meanProduct(column, column)));
  return (drawn) => {
    const t = random.index(columns[0].length);
    for (let i = 0; i < size; i++) drawn[i] = scales[i] * columns[i][t];
  };
}

/** For each of the `held` series, its z at element path · horizon + step. */
export function drawShocks(fit: MultivariateFit, held: number[], options: ShockOptions): Float64Array[] {
  const { from, horizon, paths } = options;
  // Drawn in an order of their own, the series get the same paths however the columns were arranged.
  const assets = naturalOrder(longRunCorrelation(fit)).filter((i) => held.includes(i));
  const size = assets.length;
  const recursion = from === "end" ? walk(fit, assets) : recursionOf(fit, assets);
  const random = new Random(options.seed);
  const normals = (x: Float64Array): void => {
    for (let i = 0; i < size; i++) x[i] = random.normal();
  };
  const { b, shape } = recursion.coefficients;
  const memory = Math.min(horizon / 2, Math.log(NEGLIGIBLE) / Math.log(b));
  const isDrawn =
    oneOf("innovations", options.innovations ?? "parametric", ["parametric", "bootstrap"]) === "parametric";
  const sample = !isDrawn
    ? factorizing(recursion, resampling(fit, assets, random))
    : size ** 3 / 6 > (size + 40) * (size + memory)
      ? summing(recursion, random)
      : factorizing(recursion, normals);

  const shocks = times(size, () => new Float64Array(paths * horizon));
  const path = times(horizon, () => new Float64Array(size));
  for (let at = 0; at < paths * horizon; at++) {
    const step = at % horizon;
    sample(step, path, isDrawn && Number.isFinite(shape) ? Math.sqrt((shape - 2) / (2 * random.gamma(shape / 2))) : 1);
    for (let i = 0; i < size; i++) shocks[i][at] = path[step][i];
  }
  return held.map((i) => shocks[assets.indexOf(i)]);
}

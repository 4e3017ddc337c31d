// McNeil and Frey (2000): the residuals as they are in the middle, and a generalised Pareto law in each tail.
import { VolbookError } from "../../base/errors.js";
import { countBelow, mean, sum, typed } from "../../math/vectors.js";
import type { Tail } from "./tails.js";

const TAIL_SHARE = 0.1;
export const FEWEST_FOR_TAILS = 100;
/** Below the first the likelihood is irregular, and from 1 up there is no expected shortfall. */
const SHAPES = [-0.5, 0.9] as const;

/** An excess is above y with chance (1 + shape · y/scale)^(−1/shape). */
export interface Pareto {
  shape: number;
  scale: number;
}

/** Maximum likelihood, by a golden-section search along shape/scale, given which the best shape is known. */
export function fitPareto(excesses: number[], [least, most]: readonly number[] = SHAPES): Pareto {
  const size = mean(excesses);
  if (!(size > 0)) return { shape: 0, scale: 0 };
  const largest = excesses.reduce((a, b) => Math.max(a, b));
  const values = typed(excesses);
  const profile = (x: number): Pareto & { x: number; cost: number } => {
    const ratio = Math.expm1(x) / largest;
    let free = 0;
    for (let i = 0; i < values.length; i++) free += Math.log1p(ratio * values[i]) / values.length;
    const shape = Math.min(most, Math.max(least, free));
    return { x, shape, scale: shape / ratio, cost: Math.log(shape / ratio) + free * (1 + 1 / shape) };
  };
  const golden = (Math.sqrt(5) - 1) / 2;
  let [low, high] = [-6, 14];
  // One of a step's two points is one of the next's.
  let inner = profile(low + golden * (high - low));
  while (high - low > 1e-6) {
    const isRight = inner.x > (low + high) / 2;
    const other = profile(isRight ? high - golden * (high - low) : low + golden * (high - low));
    const [left, right] = isRight ? [other, inner] : [inner, other];
    if (left.cost < right.cost) high = right.x;
    else low = left.x;
    inner = left.cost < right.cost ? left : right;
  }
  const { shape, scale } = profile(low);
  return { shape, scale };
}

const excessAt = ({ shape, scale }: Pareto, chance: number): number =>
  scale === 0 ? 0 : (scale * Math.expm1(-shape * Math.log(chance))) / shape;

const chanceAbove = ({ shape, scale }: Pareto, excess: number): number =>
  scale === 0 ? 0 : Math.exp(-Math.log1p(Math.max(-1, (shape * excess) / scale)) / shape);

/** E[y; y is among this share of the largest]. */
const partialMean = (law: Pareto, chance: number): number =>
  chance > 0 ? (chance * (excessAt(law, chance) + law.scale)) / (1 - law.shape) : 0;

/** `shapes` are the limits on the tails' shape. */
export function extremeValue(residuals: ArrayLike<number>, name: string, shapes?: readonly number[]): Tail {
  const sorted = new Float64Array(residuals).sort();
  const n = sorted.length;
  if (n < FEWEST_FOR_TAILS) {
    throw new VolbookError(
      `${name}: the extreme-value method needs ${FEWEST_FOR_TAILS} returns, and there are ${n}. Use a longer sample, or the parametric method.`,
    );
  }
  const k = Math.floor(TAIL_SHARE * n);
  const share = k / n;
  const [low, high] = [sorted[k], sorted[n - 1 - k]];
  const [left, right] = [
    Array.from(sorted.subarray(0, k), (z) => low - z),
    Array.from(sorted.subarray(n - k), (z) => z - high),
  ].map((excesses) => fitPareto(excesses, shapes));
  const quantile = (p: number): number => {
    if (p < share) return low - excessAt(left, p / share);
    return p > 1 - share ? high + excessAt(right, (1 - p) / share) : sorted[Math.min(n - 1 - k, Math.floor(n * p))];
  };
  /** The integral of the quantile function from 0 to p. */
  const integral = (p: number): number => {
    if (p <= share) return p * low - share * partialMean(left, p / share);
    const count = Math.min(n * p, n - k);
    const middle = (sum(sorted.subarray(k, Math.floor(count))) + (count % 1) * sorted[Math.floor(count)]) / n;
    const beyond = p - 1 + share;
    const top = beyond > 0 ? beyond * high + share * (partialMean(right, 1) - partialMean(right, (1 - p) / share)) : 0;
    return integral(share) + middle + top;
  };
  return {
    mean: integral(1),
    cdf(z) {
      if (z < low) return share * chanceAbove(left, low - z);
      return z > high ? 1 - share * chanceAbove(right, z - high) : Math.max(k, countBelow(sorted, z)) / n;
    },
    quantile,
    tailExpectation: (p) => integral(p) / p,
  };
}

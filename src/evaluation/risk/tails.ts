import { VolbookError } from "../../base/errors.js";
import { countBelow, sortedQuantile, sum, times } from "../../math/vectors.js";
import type { Distribution } from "../../models/distributions/distribution.js";
import type { Side } from "./types.js";

/** What value at risk needs of a distribution. */
export interface Tail extends Pick<Distribution, "cdf" | "quantile" | "tailExpectation"> {
  mean: number;
  /** The outcomes in ascending order, where it is the distribution of a sample. */
  sorted?: Float64Array;
  /** Whether that sample is of simulated paths. */
  simulated?: boolean;
}

/** The distribution of centre + scale · z, with z from `tail`. */
export interface Outcomes {
  centre: number;
  scale: number;
  tail: Tail;
}

/** The mean of the lowest `count` values, the last of them counted in part. */
function lowMean(sorted: Float64Array, count: number, of?: (value: number) => number): number {
  const whole = Math.floor(count);
  const low = of ? sorted.subarray(0, whole + 1).map(of) : sorted;
  return (sum(low.subarray(0, whole)) + (count - whole) * low[whole]) / count;
}

/** The distribution of a sample. `cure` says how to get more of it. */
export function empirical(sample: ArrayLike<number>, name: string, cure: string): Tail & { sorted: Float64Array } {
  const sorted = new Float64Array(sample).sort();
  const n = sorted.length;
  const checked = (p: number): number => {
    const level = Math.min(p, Number((1 - p).toPrecision(12)));
    if (n * level >= 1) return p;
    throw new VolbookError(`${name}: ${n} outcomes do not reach as far into the tail as the level ${level}. ${cure}`);
  };
  return {
    sorted,
    mean: sum(sorted) / n,
    cdf: (value) => countBelow(sorted, value) / n,
    quantile: (p) => sortedQuantile(sorted, checked(p)),
    tailExpectation: (p) => lowMean(sorted, n * checked(p)),
  };
}

/** The outcomes to a position on one side: on the short side, those of the return with its sign reversed. */
export function onSide(outcomes: Outcomes, side: Side): Outcomes {
  if (side === "long") return outcomes;
  const { centre, scale, tail } = outcomes;
  return {
    centre: -centre,
    scale,
    tail: {
      mean: -tail.mean,
      cdf: (z) => 1 - tail.cdf(-z),
      quantile: (p) => -tail.quantile(1 - p),
      tailExpectation: (p) => ((1 - p) * tail.tailExpectation(1 - p) - tail.mean) / p,
      simulated: tail.simulated,
      sorted: tail.sorted?.map((value) => -value).reverse(),
    },
  };
}

const NODES = 200;

/** The mean of a bounded function of the outcomes below their quantile at `level`. */
export function tailMean({ centre, scale, tail }: Outcomes, level: number, of: (outcome: number) => number): number {
  const at = (z: number): number => of(centre + scale * z);
  if (tail.sorted) return lowMean(tail.sorted, tail.sorted.length * level, at);
  // The midpoint rule in s, where the chance is level · s³, crowds the nodes into the far tail.
  const nodes = times(NODES, (i) => (i + 0.5) / NODES);
  return sum(nodes.map((s) => s * s * at(tail.quantile(level * s ** 3)))) / sum(nodes.map((s) => s * s));
}

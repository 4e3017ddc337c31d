// Breaks in the unconditional variance: Inclán and Tiao's (1994) iterated cumulative sums of squares (ICSS), with the
// statistic κ₂ of Sansó, Aragó and Carrion (2004), which allows for heavy tails and for clustering.
import { mean, sum, times, type Vector } from "../math/vectors.js";
import { autocovariances, longRunVariance, neweyWestLags } from "./autocovariance.js";

/** The 95% point of the largest excursion of a Brownian bridge (Kolmogorov's distribution). */
const CRITICAL = 1.3581;
/** Fewer observations cannot show a break, nor give the variance between two. */
const SHORTEST = 30;
const MOST_PASSES = 20;

/** Newey and West's (1994) number of lags for Bartlett's weights. */
function bandwidth(values: Vector): number {
  const n = values.length;
  const [variance, ...gamma] = autocovariances(values, neweyWestLags(n));
  const ratio = (2 * sum(gamma.map((value, j) => (j + 1) * value))) / (variance + 2 * sum(gamma));
  return Math.min(n - 1, Math.floor(1.1447 * Math.cbrt(ratio * ratio * n)));
}

/** κ₂ for squared deviations, and how many of them lie before the likeliest break. */
export function breakStatistic(squares: Vector): { statistic: number; before: number } {
  const [n, centre] = [squares.length, mean(squares)];
  let [running, largest, before] = [0, 0, 0];
  for (let t = 0; t < n; t++) {
    running += squares[t] - centre;
    if (Math.abs(running) > largest) [largest, before] = [Math.abs(running), t + 1];
  }
  if (!(largest > 1e-10 * centre)) return { statistic: 0, before };
  return { statistic: largest / Math.sqrt(n * longRunVariance(squares, bandwidth(squares))), before };
}

/** The index at which each new level of variance begins, in order, by tests at 5%. */
export function varianceBreaks(values: number[]): number[] {
  const centre = mean(values);
  const squares = Float64Array.from(values, (value) => (value - centre) ** 2);
  const n = squares.length;
  const breakIn = (from: number, to: number): number | null => {
    if (to - from < 2 * SHORTEST) return null;
    const { statistic, before } = breakStatistic(squares.subarray(from, to));
    return statistic > CRITICAL && before >= SHORTEST && to - from - before >= SHORTEST ? from + before : null;
  };

  // The first and last break of a stretch are found by narrowing it from each end, and then what lies between is searched.
  let found: number[] = [];
  for (let [from, to] = [0, n], start = breakIn(from, to); start !== null; start = breakIn(from, to)) {
    let [first, last] = [start, start];
    for (let next = breakIn(from, first); next !== null; next = breakIn(from, first)) first = next;
    for (let next = breakIn(last, to); next !== null; next = breakIn(last, to)) last = next;
    found.push(first, last);
    [from, to] = [first, last];
  }

  // Each break is tested again between its neighbours, until none is dropped or moves by more than two periods.
  const ordered = (places: (number | null)[]): number[] =>
    places
      .filter((place) => place !== null)
      .sort((a, b) => a - b)
      .filter((place, i, all) => i === 0 || place - all[i - 1] >= SHORTEST);
  found = ordered(found);
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const edges = [0, ...found, n];
    const next = ordered(times(found.length, (i) => breakIn(edges[i], edges[i + 2])));
    const settled = next.length === found.length && next.every((place, i) => Math.abs(place - found[i]) <= 2);
    found = next;
    if (settled) break;
  }
  return found;
}

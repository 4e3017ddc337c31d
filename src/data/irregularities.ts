// What in a series of prices or returns is unlike the rest of it: jumps, pegs, and runs without a change.
import { type Vector, variance } from "../math/vectors.js";
import { isIntraday } from "./calendar.js";
import { type Series, wholeOf } from "./series.js";

const SPLITS = [2, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25, 30, 50, 100, 1000];
const NEIGHBORS = 20;
const HUGE = 20;

export interface Jump {
  index: number;
  /** A simple return as a fraction if `relative`, else a change in the series' own units. */
  move: number;
  relative: boolean;
  /** The ratio of the split that the move resembles, if any. */
  split: number | null;
  /** Whether it is 20 times both the series' mean move and that around it, as no move in a storm is. */
  isLone: boolean;
}

/** Each value's move from the one before: a logarithmic return if `relative`, else a difference. */
function movesOf({ values, quantity, unit, returnKind }: Series, relative: boolean): Float64Array {
  const moves = new Float64Array(values.length);
  for (let i = quantity === "returns" ? 0 : 1; i < values.length; i++) {
    if (quantity !== "returns") moves[i] = relative ? Math.log(values[i] / values[i - 1]) : values[i] - values[i - 1];
    else if (!relative) moves[i] = values[i];
    else {
      const move = unit === "percent" ? values[i] / 100 : values[i];
      moves[i] = returnKind === "simple" ? Math.log1p(Math.max(move, -0.9999)) : move;
    }
  }
  return moves;
}

/** The mean size of the moves around one. The largest is left out, since a misprint makes two jumps, there and back. */
export function usualAround(moves: Vector, index: number): number {
  let [total, largest, count] = [0, 0, 0];
  for (let j = Math.max(0, index - NEIGHBORS); j <= Math.min(moves.length - 1, index + NEIGHBORS); j++) {
    if (j === index) continue;
    total += Math.abs(moves[j]);
    largest = Math.max(largest, Math.abs(moves[j]));
    count++;
  }
  return (total - largest) / (count - 1);
}

/**
 * The jumps, largest first. A jump is a large move that is 10 times the mean move around it, or 4 times and in the ratio of
 * a split. Large is over 5%, or for differences over 8 times the series' mean move. In a crash the neighbours are large too,
 * and a currency jumps by less than 5%, so any move of 20 times the series' mean is a jump, unless the data is intraday.
 */
export function jumpsIn(series: Series, byDifferences = false): Jump[] {
  const { values, quantity, unit, dates } = series;
  const relative =
    quantity === "returns"
      ? unit !== "level"
      : !byDifferences && quantity !== "rates" && values.every((value) => value > 0);
  const moves = movesOf(series, relative);
  let [total, count] = [0, 0];
  for (let index = 0; index < moves.length; index++) {
    total += Math.abs(moves[index]);
    if (moves[index] !== 0) count++;
  }
  const large = relative ? 0.05 : (8 * total) / count;
  const huge = isIntraday(dates) ? Number.POSITIVE_INFINITY : (HUGE * total) / count;
  const found: Jump[] = [];
  for (let index = 0; index < moves.length; index++) {
    const size = Math.abs(moves[index]);
    if (!(size > Math.min(large, huge))) continue;
    const usual = usualAround(moves, index);
    const ratio = relative && size > 4 * usual && SPLITS.find((split) => Math.abs(size - Math.log(split)) < 0.06);
    if (!(ratio || size > huge || size > 10 * usual)) continue;
    const move = relative ? Math.expm1(moves[index]) : moves[index];
    found.push({ index, move, relative, split: ratio || null, isLone: size > huge && size > HUGE * usual });
  }
  return found.sort((a, b) => Math.abs(moves[b.index]) - Math.abs(moves[a.index]));
}

/** Whether returns vary by under 1% a year, as those of no floating currency or traded share do. */
export function isPegged(returns: Series): boolean {
  const { values, unit, periodsPerYear } = returns;
  return unit !== "level" && Math.sqrt(variance(values) * (periodsPerYear ?? Number.NaN)) < 0.01 * wholeOf(returns);
}

/** The runs in which the price stands still for 5 periods, or 30 of intraday data. `end` is the index of a run's last value. */
export function staleRunsIn({ values, quantity, periodsPerYear }: Series): { length: number; end: number }[] {
  const least = (periodsPerYear ?? 0) > 400 ? 30 : 5;
  const runs: { length: number; end: number }[] = [];
  for (let i = 0, length = 0; i <= values.length; i++) {
    if (i < values.length && values[i] === (quantity === "returns" ? 0 : values[i - 1])) {
      length++;
      continue;
    }
    if (length >= least) runs.push({ length, end: i - 1 });
    length = 0;
  }
  return runs;
}

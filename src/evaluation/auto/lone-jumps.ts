// One split, misprint or takeover can hold most of a sample's variance. Left as it is, it makes the robust member unusable and
// the other one flat, so that today's volatility would be many times that of today's returns, even years later.
import { isPegged, type Jump, jumpsIn, usualAround } from "../../data/irregularities.js";
import type { Series } from "../../data/series.js";

/** Periods in which a jump still rules the forecast, since it is too soon to tell whether a storm follows. */
export const FRESH = 5;
/** A lone jump counts as this many times the mean move around it: a bad day, and no more. One that is undone counts as that mean. */
const COUNTS_AS = 5;
/** In the tails one that lasts counts as this many standard deviations, about the least that it can be. More would bend the whole tail. */
export const IN_TAILS = 15;
/** Jumps that come more often than one in this many returns are how the series moves. */
const RARE = 250;

/** Whether two jumps lead to a wrong price and back, to within a tenth of their size. Those are cut down however fresh or many. */
function undoes(a: Jump, b: Jump): boolean {
  const [there, back] = [a, b].map(({ move, relative }) => (relative ? Math.log1p(move) : move));
  return Math.abs(a.index - b.index) <= FRESH && Math.abs(there + back) < 0.1 * Math.abs(there);
}

/** The returns with their lone jumps cut down; the indices of those, largest first; and those of them that were not undone. */
export function withJumpsCut(returns: Series): { steady: Series; jumps: number[]; lasting: number[] } {
  const n = returns.values.length;
  const whole = { steady: returns, jumps: [], lasting: [] };
  const lone = jumpsIn(returns).filter(({ isLone }) => isLone);
  const stayed = lone.flatMap((jump) => (lone.some((other) => undoes(jump, other)) ? [] : jump.index));
  const lasting = stayed.length <= Math.max(1, n / RARE) ? stayed.filter((t) => t < n - FRESH) : [];
  const jumps = lone.map(({ index }) => index).filter((t) => !stayed.includes(t) || lasting.includes(t));
  if (jumps.length === 0) return whole;
  const values = [...returns.values];
  for (const t of jumps)
    values[t] = Math.sign(values[t]) * (lasting.includes(t) ? COUNTS_AS : 1) * usualAround(returns.values, t);
  const steady = { ...returns, values };
  // Under a peg the jumps are all the risk that there is.
  return isPegged(steady) ? whole : { steady, jumps, lasting };
}

// What in the data itself should make a reader doubt any model of it.

import { DAY, isIntraday, timesOf, usualStep } from "../../data/calendar.js";
import { isPegged, staleRunsIn } from "../../data/irregularities.js";
import type { Series } from "../../data/series.js";
import { placeOf } from "../../data/series.js";
import { sortedQuantile, times } from "../../math/vectors.js";
import { autocovariances, toCorrelations } from "../../stats/autocovariance.js";
import { FULL_RECORD } from "../sample/design.js";
import { FEWEST_RETURNS } from "../sample/sample.js";
import type { Doubt } from "./types.js";
import { yearly } from "./units.js";

/** Shares of returns that are exactly zero. Large shares priced in eighths of a dollar reach a tenth. */
const ZEROS = { caution: 0.15, unusable: 1 / 3 };
/** Periods without a change: a month of trading days. */
const LONG_STALE = 20;
/** A long calm is a peg under this volatility a year, if it is also far below the series' other times. */
const PEGGED = { stretch: 0.02, share: 0.2 };
/** Half a year of trading days. */
const STRETCH = 120;

/** Prices that were read as returns follow one another closely. */
function levels({ values }: Series): Doubt[] {
  const [autocorrelation] = toCorrelations(autocovariances(values, 1));
  return autocorrelation > 0.9 ? [{ kind: "levels", weight: "unusable", autocorrelation }] : [];
}

/** In the whole sample, or else in the latest stretch, on which today's figures mostly rest. */
function zeros({ values }: Series): Doubt[] {
  const found = [values, values.slice(-STRETCH)].map((part) => ({
    count: part.filter((value) => value === 0).length,
    of: part.length,
    latest: part !== values,
  }));
  const [whole, latest] = found.map(({ count, of }) => count / of);
  // Zeros of long ago distort the estimates, but do not hide today's risk.
  if (whole > ZEROS.unusable && latest > ZEROS.caution) return [{ kind: "zeros", weight: "unusable", ...found[0] }];
  if (latest > 1.5 * ZEROS.unusable) return [{ kind: "zeros", weight: "unusable", ...found[1] }];
  if (whole > ZEROS.caution) return [{ kind: "zeros", weight: "caution", ...found[0] }];
  return latest > 1.5 * ZEROS.caution ? [{ kind: "zeros", weight: "caution", ...found[1] }] : [];
}

/** The run that lasts to the end, or else the longest. */
function stale(returns: Series): Doubt[] {
  const runs = staleRunsIn(returns);
  if (runs.length === 0) return [];
  const current = runs[runs.length - 1].end === returns.values.length - 1;
  const { length, end } = runs.reduce((longest, run) => (current || run.length > longest.length ? run : longest));
  const isLong = length >= (isIntraday(returns.dates) ? 6 : 1) * LONG_STALE;
  const weight = current && isLong ? "unusable" : current || isLong ? "caution" : "sound";
  return [{ kind: "stale", weight, length, to: placeOf(returns, end), current }];
}

function peg(returns: Series): Doubt[] {
  const { values, unit, periodsPerYear, dates } = returns;
  const n = values.length;
  const isPrice = unit !== "level" && periodsPerYear !== null;
  const between = (first: number, last: number): Doubt[] => {
    const after = n - 1 - last;
    const extent = after >= FEWEST_RETURNS ? "once" : after > 0 ? "lately" : first > 0 ? "still" : "throughout";
    return [{ kind: "peg", weight: "caution", from: placeOf(returns, first), to: placeOf(returns, last), extent }];
  };
  if (isPegged(returns)) return between(0, n - 1);
  if (isIntraday(dates) || n < 2 * STRETCH) return [];
  const running = [0];
  for (const value of values) running.push(running[running.length - 1] + value * value);
  const sizes = times(n - STRETCH + 1, (t) => Math.sqrt(Math.max(0, running[t + STRETCH] - running[t]) / STRETCH));
  // A peg that has only just ended leaves too few stormy stretches for a quantile.
  const stormy = Math.max(sortedQuantile(Float64Array.from(sizes).sort(), 0.9), sizes[sizes.length - 1]);
  const limit = PEGGED.share * stormy;
  const isCalm = (size: number): boolean => size < limit && (!isPrice || yearly(returns, size) < PEGGED.stretch);
  // Without a yearly figure to go by, a crisis would make any calm look like a peg.
  const calmest = sizes.reduce((at, size, t) => (size <= sizes[at] ? t : at), 0);
  if (!isCalm(sizes[calmest]) || (!isPrice && sizes[calmest] > limit / 3)) return [];
  const at = isCalm(sizes[sizes.length - 1]) ? sizes.length - 1 : calmest;
  let [first, last] = [at, at];
  while (first > 0 && isCalm(sizes[first - 1])) first--;
  while (last + 1 < sizes.length && isCalm(sizes[last + 1])) last++;
  return between(first, last + STRETCH - 1);
}

/** The longest pause of over a month and ten usual steps, which one return has to span. */
function gap({ dates }: Series): Doubt[] {
  if (!dates) return [];
  const at = timesOf(dates);
  let end = 1;
  for (let t = 2; t < at.length; t++) if (at[t] - at[t - 1] >= at[end] - at[end - 1]) end = t;
  const length = at[end] - at[end - 1];
  if (length <= Math.max(31 * DAY, 10 * usualStep(at))) return [];
  const latest = at.length - end <= STRETCH;
  return [
    { kind: "gap", weight: latest ? "caution" : "sound", days: Math.round(length / DAY), to: dates[end], latest },
  ];
}

export function dataDoubts(returns: Series, shutDays: number): Doubt[] {
  const n = returns.values.length;
  const found = [...levels(returns), ...peg(returns), ...zeros(returns), ...stale(returns), ...gap(returns)];
  if (shutDays > 0) found.push({ kind: "shut-days", weight: "caution", count: shutDays });
  if (isIntraday(returns.dates)) {
    const [patternRemoved, nightsExcluded] = [Boolean(returns.timeOfDay), Boolean(returns.overnight)];
    found.push({ kind: "intraday", weight: "caution", patternRemoved, nightsExcluded });
  }
  if (n < 2 * FULL_RECORD) found.push({ kind: "short", weight: "caution", n });
  return found;
}

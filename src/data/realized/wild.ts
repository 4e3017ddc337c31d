// A misprinted high, or a feed that has stopped, gives a measure that no market did. A forecast would follow it closely.
import { dot } from "../../math/vectors.js";
import { placeOf, type Series } from "../series.js";
import { counted, listed } from "../wording.js";

/** Times above or below. No day of ten stock indices and four commodities is so far out, in any crash. */
const WILD = 10;
/** The weight of the latest day in the usual level. */
const WEIGHT = 0.1;
const RECENT = 5;

/** The days that are wildly far both from the accepted ones before them and from the squares of the latest returns. */
function loneFaults(variances: number[], returns: number[]): number[] {
  const wild: number[] = [];
  let logUsual = Number.NaN;
  for (let t = 0; t < variances.length; t++) {
    const variance = variances[t];
    if (!(variance > 0)) continue;
    const departure = Math.log(variance) - logUsual;
    if (Math.abs(departure) > 2 * Math.log(WILD)) {
      const recent = returns.slice(Math.max(0, t + 1 - RECENT), t + 1);
      const ratio = (variance * recent.length) / dot(recent, recent);
      if (Math.sign(departure) * Math.log(ratio) > 2 * Math.log(WILD)) {
        wild.push(t);
        continue;
      }
    }
    logUsual = Number.isNaN(logUsual) ? Math.log(variance) : logUsual + WEIGHT * departure;
  }
  return wild;
}

/** The factor by which a measure is suspected of being too small, or too large. */
const ADRIFT = 4;
/** Log-likelihood ratios: that which convicts, and the most that is kept, so that a mended feed is soon believed again. */
const [CONVICTS, MOST_KEPT] = [10, 15];
/** Of a return's mean size over its realized volatility: what a sound measure has, with and without much news overnight. */
const [LOW, HIGH] = [0.8, 1];
/** The days that it takes to learn that ratio, and the most that it rests on. */
const [LEARNING, MEMORY] = [50, 500];

/** How much likelier a size is at a mean of `factor` than of 1. The tails are those of t(4), so that one day proves little. */
const evidenceOf = (size: number, factor: number): number =>
  2.5 * Math.log((4 + size * size) / (4 + (size / factor) ** 2)) - Math.log(factor);

/**
 * The days on which the returns have for some time been several times too large or too small for the measure, both by
 * its own past and by any sound one. The evidence is summed as in Page's (1954) test.
 */
function lastingFaults(variances: number[], returns: number[], skipped: Set<number>): number[] {
  const faults: number[] = [];
  let tooSmall = 0;
  let tooLarge = 0;
  for (let t = 0, usual = HIGH, days = 0; t < variances.length; t++) {
    if (!(variances[t] > 0) || skipped.has(t)) continue;
    const size = Math.abs(returns[t]) / Math.sqrt(variances[t]);
    if (days >= LEARNING && size > 0) {
      tooSmall = Math.min(MOST_KEPT, Math.max(0, tooSmall + evidenceOf(size / Math.max(usual, HIGH), ADRIFT)));
      tooLarge = Math.min(MOST_KEPT, Math.max(0, tooLarge + evidenceOf(size / Math.min(usual, LOW), 1 / ADRIFT)));
    }
    if (tooSmall > CONVICTS || tooLarge > CONVICTS) faults.push(t);
    else if (size > 0) usual += (Math.min(size, WILD * usual) - usual) / Math.min(++days + 1, MEMORY);
  }
  return faults;
}

/** The indices at which a realized variance cannot be believed. Each is judged by nothing after it. A day without one is NaN. */
export function wildMeasures(variances: number[], returns: number[]): number[] {
  const lone = loneFaults(variances, returns);
  return [...lone, ...lastingFaults(variances, returns, new Set(lone))].sort((a, b) => a - b);
}

/** Says that the measures at these indices of the returns were left out. */
export function wildNote(returns: Series, wild: number[]): string {
  const places = wild.toReversed().map((t) => `${placeOf(returns, t)}`);
  return `Left out the realized volatility of ${counted(wild.length, "day")}, since it is many times above or below both that before it and the returns: ${listed(places)}.`;
}

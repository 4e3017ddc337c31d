// A misprinted high, or a feed that has stopped, gives a measure that no market did. A forecast would follow it closely.
import { placeOf, type Series } from "../series.js";
import { counted, listed } from "../wording.js";

/** Times above or below. No day of ten stock indices and four commodities is so far out, in any crash. */
const WILD = 10;
/** The weight of the latest day in the usual level. */
const WEIGHT = 0.1;
const RECENT = 5;

/**
 * The indices at which a realized variance is wildly far both from the accepted ones before it and from the squares of the
 * latest returns. Each is judged by nothing after it. A day without a measure is NaN.
 */
export function wildMeasures(variances: number[], returns: number[]): number[] {
  const wild: number[] = [];
  let logUsual = Number.NaN;
  for (let t = 0; t < variances.length; t++) {
    const variance = variances[t];
    if (!(variance > 0)) continue;
    const departure = Math.log(variance) - logUsual;
    if (Math.abs(departure) > 2 * Math.log(WILD)) {
      const recent = returns.slice(Math.max(0, t + 1 - RECENT), t + 1);
      const ratio = (variance * recent.length) / recent.reduce((total, value) => total + value * value, 0);
      if (Math.sign(departure) * Math.log(ratio) > 2 * Math.log(WILD)) {
        wild.push(t);
        continue;
      }
    }
    logUsual = Number.isNaN(logUsual) ? Math.log(variance) : logUsual + WEIGHT * departure;
  }
  return wild;
}

/** Says that the measures at these indices of the returns were left out. */
export function wildNote(returns: Series, wild: number[]): string {
  const places = wild.toReversed().map((t) => `${placeOf(returns, t)}`);
  return `Left out the realized volatility of ${counted(wild.length, "day")}, since it is over ${WILD} times above or below both that before it and the returns: ${listed(places)}.`;
}

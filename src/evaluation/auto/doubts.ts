// Whether the recommended forecast can be believed, and what its reader should know.
import { chiSquareTail } from "../../math/probability.js";
import { dot } from "../../math/vectors.js";
import type { Fit } from "../../models/types.js";
import { onOrAt } from "../../models/wording.js";
import { autocovariances, toCorrelations } from "../../stats/autocovariance.js";
import { sampleWarnings } from "../refit.js";
import type { Combination } from "./combination.js";
import { FRESH } from "./lone-jumps.js";

const LAGS = 10;
/** A standardised residual of this size is a jump. */
const WILD = 10;
/** So many unchanged prices at the end of a sample are a peg or a halt. */
const STILL = 10;
/** An autocorrelation that moves the variance of a long sum by half. */
const MOMENTUM = 0.2;
/** The most that a residual counts for in it, since two wild ones would decide it. */
const LARGEST = 5;

/** With one as high as this, most of each value was known before: these are prices, or their drift is running away. */
const LEVELS = 0.8;
/** The latest periods, and the share of them without a move, at which a model describes the lack of trading. */
const IDLE = { periods: 250, share: 2 / 3 };

/** The correlation of each standardised return with the one before. An unchanged price is no move, whatever the mean. */
export function momentumOf(values: number[], residuals: number[]): number {
  const moves = residuals.map((z, t) => (values[t] === 0 ? 0 : Math.max(-LARGEST, Math.min(LARGEST, z))));
  return toCorrelations(autocovariances(moves, 1))[0];
}

/** Whether standardised returns follow one another enough to matter, and beyond chance. */
export const hasMomentum = (autocorrelation: number, n: number): boolean =>
  Math.abs(autocorrelation) > Math.max(MOMENTUM, 3 / Math.sqrt(n));

/** Whether the sizes of the residuals are neither related nor wild. */
function isCalm(residuals: number[]): boolean {
  const rho = toCorrelations(autocovariances(residuals.map(Math.abs), LAGS));
  return chiSquareTail(residuals.length * dot(rho, rho), LAGS) > 0.01 && residuals.every((z) => Math.abs(z) < WILD);
}

function cutWarning({ series }: Fit, [largest, ...others]: number[]): string {
  const place = onOrAt(series.dates?.[largest], largest);
  const named =
    others.length > 0 ? `${others.length + 1} jumps, the largest ${place}, stand` : `A jump ${place} stands`;
  return `${named} alone among ordinary returns. Each counts as no more than a bad period, so the risk does not allow for another of that size. Check for an error, a split or a futures roll.`;
}

/** The reasons for `usable: false` come first in the warnings. */
export function doubtsAbout({ basis, members, leftOut, residuals, jumps }: Combination): {
  usable: boolean;
  warnings: string[];
} {
  const fit = members[0].fit as Fit;
  const { values } = fit.series;
  const still = values.length - 1 - values.findLastIndex((value) => value !== 0);
  const latest = values.slice(-IDLE.periods);
  const zeros = latest.filter((value) => value === 0).length;
  const rho = momentumOf(values, residuals);
  const related = `Each return has a correlation of ${rho.toFixed(2).replace("-", "−")} with the last.`;
  const flaws = [
    basis === "constant" &&
      !isCalm(residuals) &&
      `No model of volatility describes these returns, so the figures are only those of the whole sample. ${leftOut[0].reason}`,
    still >= STILL &&
      `The price has not moved for the last ${still} periods, so its returns say nothing of the risk when it does. Find out whether it is pegged, suspended or stale.`,
    zeros > IDLE.share * latest.length &&
      `${zeros} of the last ${latest.length} returns are exactly zero, so they say little of the size of a move. Use weekly or monthly returns, or a time in which it was traded more.`,
    rho > LEVELS &&
      `${related} These are prices, or returns whose drift keeps changing, and their spread is no measure of risk. Give returns, or use a model with an AR term.`,
  ].filter((flaw) => flaw !== false);
  const shock = residuals.findLastIndex((z) => Math.abs(z) > WILD);
  const cautions = [
    shock >= values.length - FRESH &&
      `The return ${onOrAt(fit.series.dates?.[shock], shock)} was ${Math.round(Math.abs(residuals[shock]))} times the volatility expected, and the forecast rests largely on it. If it is an error, a split or a futures roll, the risk is overstated.`,
    jumps.length > 0 && cutWarning(fit, jumps),
    basis === "reserve" && `The usual models are unusable, so the forecast rests on ${fit.label}. ${leftOut[0].reason}`,
    rho <= LEVELS &&
      hasMomentum(rho, values.length) &&
      `${related} The forecast ignores that, so risk over several periods is ${rho > 0 ? "understated" : "overstated"}. A model with an AR term allows for it.`,
  ].filter((caution) => caution !== false);
  const warnings = [...flaws, ...cautions];
  return { usable: flaws.length === 0, warnings: [...warnings, ...sampleWarnings(fit, warnings)] };
}

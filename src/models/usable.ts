// When no conclusion may rest on a fit. Every rule compares like with like, and so holds in any units.

import { constantOf, expr, ZERO } from "../math/symbolic/expression.js";
import { median } from "../math/vectors.js";
import { type Dynamics, fitDynamics } from "./dynamics/dynamics.js";
import { omegaVanishes } from "./dynamics/long-run.js";
import { replay } from "./dynamics/resume.js";
import { skippedSteps } from "./estimation/sample.js";
import { flawWarning } from "./flaws.js";
import type { Fit, Flaw } from "./types.js";

/** Volatility that falls below this share of its median on an unchanged price has collapsed. Stocks stay above 0.2. */
const COLLAPSED = 0.02;
/** The largest standardised residual in 22 years of the Dow's 30 stocks is 27. */
const WILDEST = 50;
/** Fitted volatility over that of the residuals, as root mean squares. Stocks lie between 0.8 and 1.1. */
const SCALE = [1 / 3, 1.5];
/** No volatility can be justified that is this many times the largest residual ever seen. */
export const OVERREACTION = 2;
/** Heights of the density at zero. The normal's is 0.4, and t's with 3 and with 2.07 degrees of freedom are these. */
const [PEAKED, SPIKED] = [0.64, 2];
const MANY_ZEROS = 0.2;
/** With ω at zero the variance is forecast to die away, which is harmless only if that takes longer than this to halve it. */
const SLOW_DECAY = 30;

/** What the rules need of the sample, from one pass. */
function survey({ spec, series: { values }, residuals, volatility }: Fit) {
  let [zeros, squares, variances, largest, highest, wildest, size] = [0, 0, 0, 0, 0, 0, 0];
  let calmest = -1;
  for (let t = skippedSteps(spec); t < residuals.length; t++) {
    const e = Math.abs(residuals[t]);
    const sigma = volatility[t];
    squares += e * e;
    variances += sigma * sigma;
    if (e > largest) largest = e;
    if (sigma > highest) highest = sigma;
    if (e > size * sigma) {
      size = e / sigma;
      wildest = t;
    }
    if (t > 1 && values[t - 1] === values[t - 2] && (calmest < 0 || sigma < volatility[calmest])) calmest = t;
  }
  for (let t = 0; t < values.length; t++) zeros += Number(values[t] === 0);
  return { zeros, ratio: Math.sqrt(variances / squares), largest, highest, wildest, size, calmest };
}

function collapseAt({ series, volatility }: Fit, t: number): Flaw[] {
  let higher = 0;
  for (let i = 0; i < volatility.length; i++) if (COLLAPSED * volatility[i] > volatility[t]) higher++;
  if (higher <= volatility.length / 2) return [];
  let run = 1;
  while (run < t && series.values[t - 1 - run] === series.values[t - 1]) run++;
  const share = volatility[t] / median(volatility);
  return [{ code: "collapse", share, run, index: t, date: series.dates?.[t] ?? null }];
}

/** Only a model in logarithms can answer the last residual with a volatility far above it, and only if that was large. */
function nextVolatility(fit: Fit, { power }: Dynamics): number {
  const last = fit.residuals.length - 1;
  const isAtRisk = power === null && Math.abs(fit.residuals[last]) > 5 * fit.volatility[last];
  return isAtRisk ? replay(fit, 0, {}).sigmaWithoutRegressors : 0;
}

/** The density at zero, for which alone it is not worth compiling. */
function peakOf({ structure: { family }, params }: Dynamics): number {
  const values = family.parameters.map(({ name }) => expr(params[name]));
  return Math.exp(constantOf(family.logDensity(ZERO, ZERO, values)));
}

/** Why a fit is unusable, as data, with causes before their symptoms; empty if it is usable. */
export function flawsOf(fit: Fit, dynamics: Dynamics = fitDynamics(fit)): Flaw[] {
  const { series, params, halfLife } = fit;
  const { zeros, ratio, largest, highest, wildest, size, calmest } = survey(fit);
  const n = series.values.length;
  const hasShape = fit.estimated.includes("shape");
  const isSticky = fit.spec.dist === "kernel" && zeros > MANY_ZEROS * n;
  const peak = hasShape ? peakOf(dynamics) : isSticky ? dynamics.law.density(0) : 0;
  const reaction = Math.max(highest, nextVolatility(fit, dynamics)) / largest;
  const flaws: Flaw[] = [];
  if (zeros > MANY_ZEROS * n && peak > PEAKED) flaws.push({ code: "zeros", zeros, n });
  if (calmest >= 0) flaws.push(...collapseAt(fit, calmest));
  if (hasShape && peak > SPIKED) flaws.push({ code: "shape", shape: params.shape });
  if (halfLife !== null && halfLife < SLOW_DECAY && omegaVanishes(fit, dynamics))
    flaws.push({ code: "omega", halfLife });
  if (size > WILDEST) flaws.push({ code: "residual", size, index: wildest, date: series.dates?.[wildest] ?? null });
  if (!(ratio > SCALE[0] && ratio < SCALE[1])) flaws.push({ code: "scale", ratio });
  else if (reaction > OVERREACTION) flaws.push({ code: "overreaction", ratio: reaction });
  if (!fit.converged) flaws.push({ code: "convergence" });
  return flaws;
}

/** A fit's `usable` and `warnings`, for what is computed from it. A fit that was saved without `usable` is judged now. */
export function doubtsOf(fit: Fit): Pick<Fit, "usable" | "warnings"> {
  if (typeof fit.usable === "boolean") return { usable: fit.usable && fit.converged, warnings: [...fit.warnings] };
  const flaws = flawsOf(fit);
  const unsaid = flaws.filter(({ code }) => code !== "convergence");
  return { usable: flaws.length === 0, warnings: [...unsaid.map(flawWarning), ...fit.warnings] };
}

export const isUsable = (fit: Fit): boolean => doubtsOf(fit).usable;

/** Whether the estimates are unusable for what they are, and not only because the search stopped short. */
export const isDegenerate = (fit: Fit): boolean =>
  fit.usable !== true && flawsOf(fit).some(({ code }) => code !== "convergence");

import { intradayWarnings } from "../../data/intraday/forecasts.js";
import type { Series } from "../../data/series.js";
import { constantOf, expr } from "../../math/symbolic/expression.js";
import type { Spec } from "../spec.js";
import { valuesLookup } from "../structure.js";
import type { Fit, Params } from "../types.js";
import { lagsOf, reflections } from "../variance/model.js";
import { brief, counted, listed, multiple, onOrAt } from "../wording.js";
import { isOfMean } from "./binding.js";
import { SPIKY } from "./spikes.js";
import type { Task } from "./task.js";

const SHORT_SAMPLE = 250;
const MANY_ZEROS = 0.1;
/** In standard deviations of the other returns. The S&P 500's fall of 19 October 1987 is about this size. */
const OUTLIER = 20;
const FAR_LEVEL = 3;

/** What in the data should make the user doubt the estimates. */
export function dataWarnings({ sample, spec }: Task, series: Series, zerosAreSaid: boolean): string[] {
  const { n, returns, mean, variance } = sample;
  let zeros = 0;
  let steps = 0;
  let largest = 0;
  for (let t = 0, previous = returns[0], furthest = 0; t < n; t++) {
    const value = returns[t];
    zeros += Number(value === 0);
    steps += (value - previous) * (value - previous);
    previous = value;
    if (Math.abs(value - mean) > furthest) {
      furthest = Math.abs(value - mean);
      largest = t;
    }
  }
  const distance = (Math.abs(returns[largest] - mean) * n) / (n - 1);
  const others = ((n - 1) * variance - (distance * distance * (n - 1)) / n) / (n - 2);
  const size = distance / Math.sqrt(Math.max(others, 1e-12 * variance));

  const warnings = intradayWarnings(series);
  if (n < SHORT_SAMPLE) {
    warnings.push(
      `The sample is short (${n} observations), so estimates and standard errors are unreliable. Use ${SHORT_SAMPLE} or more, and better 1,000.`,
    );
  }
  if (zeros > MANY_ZEROS * n && !zerosAreSaid) {
    warnings.push(
      `${counted(zeros)} of the ${counted(n)} returns are exactly zero, which distorts the fit of a continuous distribution. Look for stale or rounded prices, or use weekly returns.`,
    );
  }
  if (size >= OUTLIER) {
    warnings.push(
      `The return ${onOrAt(series.dates?.[largest], largest)} is an outlier, ${counted(size)} standard deviations from the rest, and may rule the estimates. Check it for an error, a split or a futures roll.`,
    );
  }
  if (spec.ar === 0 && steps < 0.1 * n * variance) {
    warnings.push(
      "Each value is close to the one before, as prices are. If these are prices, model their returns; if not, add an AR term.",
    );
  }
  return warnings;
}

/** What the user should know of the parameters, besides constraints that bind. */
export function parameterWarnings(task: Task, params: Params): string[] {
  const { spec, fixed, structure, coordinates } = task;
  const warnings: string[] = [];
  if (params.delta < SPIKY && coordinates.free.some(({ name }) => isOfMean(task, name))) {
    warnings.push(
      "With δ this low the likelihood has many local maxima, and a higher one may exist. Fixing δ at 1, or the mean at zero, removes them.",
    );
  }
  const held = structure.names.filter((name) => name in fixed);
  if (held.length > 0)
    warnings.push(
      `${listed(held)} ${held.length > 1 ? "are fixed, and have" : "is fixed, and has"} no standard error.`,
    );
  if (structure.targeted) {
    warnings.push("ω is set by variance targeting, and has no standard error.");
  }
  const hasUnitRoot = (weights: number[]): boolean =>
    reflections(weights.map((weight) => expr(weight))).some((partial) => !(Math.abs(constantOf(partial)) < 1));
  const weights = (name: "ar" | "ma"): number[] => lagsOf(valuesLookup(params), name, spec[name]).map(constantOf);
  if (hasUnitRoot(weights("ar")))
    warnings.push(
      "The AR terms are not stationary, so forecasts of the mean do not settle. Difference the data, or use fewer lags.",
    );
  if (hasUnitRoot(weights("ma").map((weight) => -weight)))
    warnings.push("The MA terms are not invertible, so the residuals depend on their start. Use fewer lags.");
  return warnings;
}

/** Near a persistence of 1 the long-run level is a ratio of two small numbers, and can be anything. */
export function longRunWarnings({ longRunVolatility }: Fit, sd: number): string[] {
  const ratio = (longRunVolatility ?? sd) / sd;
  if (ratio < FAR_LEVEL && ratio > 1 / FAR_LEVEL) return [];
  const size = ratio > 1 ? `${multiple(ratio)} times` : `only ${brief(100 * ratio, 2)}% of`;
  return [
    `The long-run volatility is ${size} that of the sample. It is poorly determined, and so are distant forecasts.`,
  ];
}

export const NOT_STATIONARY = "Persistence is 1 or more, so there is no long-run variance and forecasts do not settle.";

export function kernelWarnings({ kernelResiduals }: Spec, refits: number): string[] {
  if (kernelResiduals === "raw") {
    return [
      "A density of raw residuals is unchanged by a shift, and sees the variance only through the in-mean term. It cannot identify mu and barely identifies the variance parameters, so their values mean little and there are no Hessian, outer-product or robust standard errors. Prefer the standardised form.",
    ];
  }
  const cure = refits > 0 ? "Those of the bootstrap stand in their place." : "A bootstrap would give some.";
  return [
    `A kernel likelihood's curvature ignores that its density was estimated, so there are no Hessian, outer-product or robust standard errors. ${cure}`,
  ];
}

// What the recommended forecast is made of. Nothing here is estimated: docs/forecasting.md gives the reasons.

import { attempt, causeOf, VolbookError } from "../../base/errors.js";
import { wildMeasures } from "../../data/realized/wild.js";
import type { Series } from "../../data/series.js";
import { cut } from "../../data/series.js";
import { type HarTerms, harTerms } from "../../models/har/regression.js";
import { labelOf, resolveSpec } from "../../models/spec.js";
import type { FitOptions, Params } from "../../models/types.js";
import { CONSTANT, EWMA, refit } from "../refit.js";
import { fitMember, HAR, harMember, type Member, type Window } from "./members.js";
import type { AutoForecast } from "./types.js";

export const AUTO = "Auto";

/** Stale prices draw the t likelihood to a variance of zero, by way of a long search. */
function isStale(values: number[]): boolean {
  let [zeros, run, longest] = [0, 0, 0];
  for (const value of values) {
    run = value === 0 ? run + 1 : 0;
    if (run > 0) zeros++;
    if (run > longest) longest = run;
  }
  return zeros > 0.1 * values.length || longest >= 10;
}

/**
 * One that answers falls more than rises and is little moved by outliers, and one whose level drifts. Stale prices need the
 * normal likelihood, under which only an equation in the variance forecasts without bias whatever the tails.
 */
const usualModels = ({ values }: Series): FitOptions[] => [
  isStale(values) ? { model: "gjr" } : { model: "tgarch", dist: "t" },
  { model: "component" },
];
/** Below this many returns the estimates are noisy, and a member that has none joins them. */
const FEW_RETURNS = 500;
/** For data that defeat both. */
const RESERVE: FitOptions = { model: "garch" };

/** Against 1 for the models of the returns together. What a realized measure adds is news, and halves in ten periods. */
export const harWeight = (step: number): number => 3 * 0.5 ** (step / 10);
/** No member's variance counts for more than this many times the higher of its first step and the long run. */
export const HIGHEST = 2;
/** The shape of the tails drifts, so they are fitted to the latest residuals. */
export const TAIL_RESIDUALS = 2000;
/** Returns have no bounded tail, and do have a variance. */
export const TAIL_SHAPES = [0.01, 0.45];

/** Residuals at fitted parameters are smaller than the errors of forecasts, the more so in a short sample. */
export const allowanceFor = (returns: number): number => 1 + 20 / returns;

/** From the realized variance of each return, or NaN. `wild` are the indices of those that cannot be believed, and are passed over. */
export function termsOf(variances: number[], { values }: Series): HarTerms & { wild: number[] } {
  const wild = wildMeasures(variances, values);
  const variance = [...variances];
  for (const t of wild) variance[t] = Number.NaN;
  return { ...harTerms({ variance, returns: values }, true), wild };
}

export interface Lineup extends Pick<AutoForecast, "leftOut"> {
  /** Those of the returns come first, and there is always one. */
  members: Member[];
  /** Which of the three the models of the returns are. */
  basis: "usual" | "reserve" | "constant";
}

/** Estimates the members on a window. `previous` holds earlier parameters by model. */
export function lineupOf(window: Window, terms: HarTerms | null, previous: Record<string, Params> = {}): Lineup {
  const returns = cut(window.series, window.start, window.end);
  const leftOut: Lineup["leftOut"] = [];
  const admit = (model: string, make: () => Member): Member[] => {
    const member = attempt(make);
    if (!(member instanceof Error)) return [member];
    leftOut.push({ model, reason: causeOf(member.message) });
    return [];
  };
  const fitted = (options: FitOptions, model = labelOf(resolveSpec(options))): Member[] => {
    return admit(model, () => {
      const fit = refit(returns, options, previous[model]);
      if (!fit.usable) throw new VolbookError(fit.warnings[0]);
      return fitMember(fit, window, model);
    });
  };
  const usual = usualModels(returns).flatMap((options) => fitted(options));
  const members = usual.length > 0 ? usual : fitted(RESERVE);
  const basis = usual.length > 0 ? "usual" : members.length > 0 ? "reserve" : "constant";
  if (basis === "constant") {
    return { members: [fitMember(refit(returns, CONSTANT.options), window, CONSTANT.label)], leftOut, basis };
  }
  if (returns.values.length < FEW_RETURNS) members.push(...fitted(EWMA.options, EWMA.label));
  if (terms) members.push(...admit(HAR, () => harMember(terms, window)));
  return { members, leftOut, basis };
}

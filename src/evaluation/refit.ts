import { attempt } from "../base/errors.js";
import type { Series } from "../data/series.js";
import { taskOfFit } from "../models/estimation/task.js";
import { dataWarnings } from "../models/estimation/warnings.js";
import { estimate } from "../models/fit.js";
import type { Fit, FitOptions, Params } from "../models/types.js";

/** A fit without standard errors. The search starts from the previous parameters, and afresh if that leads nowhere. */
export function refit(returns: Series, options: FitOptions, previous?: Params): Fit {
  const warm = previous && attempt(() => estimate(returns, { ...options, start: previous }, false));
  return warm && !(warm instanceof Error) && warm.converged ? warm : estimate(returns, options, false);
}

/** What in a fit's sample should make the user doubt it, but for what is `said` already. */
export const sampleWarnings = (fit: Fit, said: string[]): string[] =>
  dataWarnings(
    taskOfFit(fit),
    fit.series,
    said.some((warning) => warning.includes("exactly zero")),
  );

/** RiskMetrics' average. */
export const EWMA = { label: "EWMA(0.94)", options: { model: "ewma", fixed: { beta1: 0.94 } } } as const;

/** A variance that never changes. */
export const CONSTANT = {
  label: "Constant",
  options: { model: "garch", garch: 0, fixed: { alpha1: 0 } },
} as const;

// The distribution of a fit's next returns, by each method.
import { oneOf } from "../../base/options.js";
import { restorePaths } from "../../data/intraday/forecasts.js";
import type { Series } from "../../data/series.js";
import type { Random } from "../../math/random.js";
import { distribution } from "../../models/distributions/distribution.js";
import { innovationsOf } from "../../models/dynamics/dynamics.js";
import type { LaterOptions } from "../../models/dynamics/resume.js";
import { pathsOf } from "../../models/forecasting/simulate.js";
import type { Fit } from "../../models/types.js";
import { extremeValue } from "./extreme-value.js";
import { totalReturn } from "./position.js";
import { empirical, type Outcomes, type Tail } from "./tails.js";
import type { RiskMethod } from "./types.js";

export const RISK_METHODS: RiskMethod[] = ["parametric", "filtered-historical", "extreme-value"];

export const riskMethodOf = (option: string, given?: RiskMethod): RiskMethod =>
  oneOf(option, given ?? "parametric", RISK_METHODS);

/** The distribution of standardised residuals, by a method that needs nothing else. */
export const residualTail = (residuals: number[], method: RiskMethod, name: string): Tail =>
  method === "extreme-value"
    ? extremeValue(residuals, name)
    : empirical(residuals, name, "Use a longer sample, or the parametric method.");

/** The distribution of tomorrow's z. */
export function innovationTail(model: Fit, method: RiskMethod): Tail {
  if (method === "parametric") return { ...distribution(model), mean: 0 };
  return residualTail(innovationsOf(model), method, model.series.name);
}

/** The distribution of the whole return along paths of `horizon` steps, laid end to end. */
export function totalsTail(series: Series, steps: Float64Array, horizon: number): Tail {
  const totals = new Float64Array(steps.length / horizon);
  for (let path = 0; path < totals.length; path++) totals[path] = totalReturn(series, steps, path * horizon, horizon);
  return { ...empirical(totals, series.name, "Use more paths."), simulated: true };
}

/** The distribution of the return over the next `horizon` periods, from simulated paths. `tail` is that of z. */
export function simulatedOutcomes(
  model: Fit,
  method: RiskMethod,
  tail: Tail,
  options: LaterOptions & { horizon: number; paths: number; seed?: number },
): Outcomes {
  const innovations = method === "parametric" ? "parametric" : "bootstrap";
  const draw = method === "extreme-value" ? (random: Random): number => tail.quantile(random.uniform()) : undefined;
  const { returns } = pathsOf(model, { ...options, innovations, draw });
  // A backtest, which gives `later`, scores the returns with their time-of-day pattern still removed.
  if (!options.later) restorePaths(model.series, options.horizon, returns);
  return { centre: 0, scale: 1, tail: totalsTail(model.series, returns, options.horizon) };
}

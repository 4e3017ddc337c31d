import { UsageError } from "../../base/errors.js";
import { knownOptions } from "../../base/options.js";
import { type Series, valuesOf } from "../../data/series.js";
import { mean, sum, times } from "../../math/vectors.js";
import { fitDynamics } from "../dynamics/dynamics.js";
import { meanIntercept } from "../dynamics/long-run.js";
import { checkFit } from "../dynamics/resume.js";
import type { Fit } from "../types.js";

export interface NewsImpactOptions {
  /** The values of ε; by default 101 from -5 to 5 times the resting volatility. */
  shocks?: number[];
  /** Today's σ, and all earlier ones; by default the root mean square of the residuals, which is alike across models. */
  volatility?: number;
}

export interface NewsImpact {
  kind: "news-impact";
  label: string;
  name: string;
  unit: Series["unit"];
  shocks: number[];
  /** Tomorrow's σ² after each shock. */
  variance: number[];
}

/** Engle and Ng's (1993) curve: tomorrow's variance against today's shock, with the rest of the past at an ordinary level. */
export function newsImpact(fit: Fit, options: NewsImpactOptions = {}): NewsImpact {
  checkFit("newsImpact", fit);
  knownOptions("newsImpact", options, ["shocks", "volatility"]);
  const { volatility = Math.sqrt(mean(fit.residuals.map((e) => e * e))) } = options;
  if (!(volatility > 0))
    throw new UsageError(`volatility cannot be ${volatility}. Use a positive number, in the units of the returns.`);
  const shocks = options.shocks
    ? [...valuesOf(options.shocks, "shocks")]
    : times(101, (i) => (volatility * (i - 50)) / 10);
  const dynamics = fitDynamics(fit);
  const { carry, expected, weights, trend } = dynamics;
  const formulas = dynamics.formulas();
  const usual = volatility * volatility;
  const x = trend?.rest ?? formulas.level(usual);
  const usualMemory = weights ? sum(weights) * x : 0;
  const older = expected.slice(1).map(({ offset, slope, memory }) => offset + slope * x + memory * usualMemory);
  const base = meanIntercept(dynamics, fit.regressors) + sum(carry) * x + sum(older);
  const row = new Float64Array(carry.length);
  const variance = shocks.map((e) => {
    const [z, surprise] = [e / volatility, e * e - usual];
    formulas.news(e, z, usualMemory + (weights?.[0] ?? 0) * surprise, x, usual, formulas.measure(x, z), row);
    const slow =
      !trend || trend.weights ? usual : formulas.trend(usual, surprise, usual + surprise / (trend.window || 1));
    return formulas.sigma(formulas.join(base + row[0], slow)) ** 2;
  });
  return { kind: "news-impact", label: fit.label, name: fit.series.name, unit: fit.series.unit, shocks, variance };
}

import { constantOf, type Expr, expr } from "../../math/symbolic/expression.js";
import { mean, sum } from "../../math/vectors.js";
import { type RegressorColumns, regressorEffects } from "../regressors/columns.js";
import type { Fit } from "../types.js";
import { quickOnSlow } from "./covariance.js";
import type { Dynamics } from "./dynamics.js";
import { isLinear, lacksVariance } from "./expected-variance.js";
import { Responses } from "./responses.js";
import { replay } from "./resume.js";

/** The constant of x, with the regressors of the variance at their means. */
export function meanIntercept({ params, intercept }: Dynamics, regressors: RegressorColumns): number {
  const effects = regressorEffects(regressors, params).variance;
  return intercept + (effects.length > 0 ? mean(effects) : 0);
}

const levelOf = ({ equation }: Dynamics, x: number, trend: number): Expr =>
  equation.trend?.join.variance(expr(x), expr(trend)) ?? expr(x);

/** The long-run means of x and τ; null if there are none. A τ that has a driver stays at `driven`. */
export function longRunState(
  dynamics: Dynamics,
  regressors: RegressorColumns,
  driven: number,
): { x: number; trend: number } | null {
  const { expected, quick, reverts, power, trend: own } = dynamics;
  const x = (meanIntercept(dynamics, regressors) + sum(expected.map(({ offset }) => offset))) / (1 - quick);
  const trend = !own ? 0 : own.weights ? driven : own.intercept / (1 - own.carry - own.recent);
  return reverts && (power === null || constantOf(levelOf(dynamics, x, trend)) >= 0) ? { x, trend } : null;
}

function unconditionalVariance(dynamics: Dynamics, sigma: number): number | null {
  const { power, law, trend } = dynamics;
  if (trend?.weights) return null;
  if (isLinear(dynamics)) return sigma * sigma;
  if (lacksVariance(dynamics) || (power !== null && power !== 1 && !trend)) return null;
  const responses = (): Responses => new Responses(dynamics, law.nodes());
  const factor = trend
    ? quickOnSlow(dynamics, law.nodes()).limit
    : power === 1
      ? 1 / (1 - responses().remainingVariance())
      : Math.exp(responses().remainingLogFactor());
  return factor > 0 && Number.isFinite(factor) ? factor * sigma * sigma : null;
}

/** Whether the estimated constant of the variance, which must be positive, has gone to its bound. */
export function omegaVanishes({ estimated, params, residuals, volatility }: Fit, { power }: Dynamics): boolean {
  const name = estimated.find((each) => each === "omega" || each === "lambda0");
  // The last test only spares most fits a pass over their residuals.
  if (power === null || !name || params[name] > 1e-5 * volatility[0] ** power) return false;
  let squares = 0;
  for (let t = 0; t < residuals.length; t++) squares += residuals[t] * residuals[t];
  return Math.abs(params[name]) < 1e-10 * (squares / residuals.length) ** (power / 2);
}

export function longRun(
  fit: Fit,
  dynamics: Dynamics,
): Pick<Fit, "persistence" | "halfLife" | "longRunVolatility" | "unconditionalVariance"> {
  const { equation, persistence, reverts, trend } = dynamics;
  const state = longRunState(dynamics, fit.regressors, trend?.weights ? replay(fit, 0, {}).trend : 0);
  const sigma =
    state && !omegaVanishes(fit, dynamics)
      ? constantOf(equation.link.sigmaTo(levelOf(dynamics, state.x, state.trend), 1))
      : Number.NaN;
  const settles = Number.isFinite(sigma);
  return {
    persistence,
    halfLife: reverts && persistence > -1 ? Math.abs(Math.LN2 / Math.log(Math.abs(persistence))) : null,
    longRunVolatility: settles ? sigma : null,
    unconditionalVariance: settles ? unconditionalVariance(dynamics, sigma) : null,
  };
}

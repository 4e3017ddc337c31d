// The headline forecast and risk of one series, from the recommended forecast or from a model that the user chose.

import { factorsAhead } from "../../data/intraday/forecasts.js";
import { jumpsIn } from "../../data/irregularities.js";
import type { Series } from "../../data/series.js";
import { hasMomentum, momentumOf } from "../../evaluation/auto/doubts.js";
import { FRESH } from "../../evaluation/auto/lone-jumps.js";
import { autoForecast, valueAtRisk } from "../../evaluation/index.js";
import type { RiskMeasures, Side, ValueAtRisk } from "../../evaluation/types.js";
import { mean, median, rootMeanSquare, variance } from "../../math/vectors.js";
import { type Fit, type FitOptions, type Forecast, fit, forecast, type ModelName } from "../../models/index.js";
import { type Design, FULL_RECORD } from "../sample/design.js";
import type { Doubt, Risk, SeriesFindings, Volatility } from "./types.js";
import { yearly } from "./units.js";

/** The level of the headline value at risk, for which Basel's traffic light is defined. */
export const RISK_LEVEL = 0.01;
/** At 2.5%, expected shortfall is what Basel's later rules ask for. */
const SHORTFALL_LEVEL = 0.025;
const PATHS = 20_000;
/** A forecast within this share of today's volatility is no change. */
const STEADY = 0.05;
/** A long-run level this many times the size of the latest returns is that of another regime. */
const PRESENT = { periods: 500, times: 5 };

export type RiskModel = ModelName | "auto";

export interface Outlook {
  forecast: Forecast;
  risk: ValueAtRisk;
  /** One period's volatility along the returns, and in the long run. */
  history: number[];
  longRun: number | null;
  model: NonNullable<SeriesFindings["model"]>;
  leftOut: string[];
  /** The indices of the jumps that the volatility counts as no more than bad periods. */
  cutJumps: number[];
}

/** One distribution for both templates, so that they agree. Skewness is what keeps a single model's value at risk honest. */
export const specOf = (model: ModelName): FitOptions => ({ model, dist: "skew-t" });

function outlookOfFit(model: Fit, horizon: number, risk: ValueAtRisk): Outlook {
  const ahead = withoutPattern(model.series, forecast(model, { horizon }));
  const longRun =
    model.unconditionalVariance === null ? model.longRunVolatility : Math.sqrt(model.unconditionalVariance);
  const ratio = (longRun ?? 0) / Math.sqrt(variance(model.series.values));
  return {
    forecast: ahead,
    risk,
    history: model.volatility,
    // Near a persistence of 1 the level that a model implies is an accident of its last digits.
    longRun: ratio > 0.5 && ratio < 2 ? longRun : null,
    model: { label: model.label, members: [{ model: model.label, weight: 1 }] },
    leftOut: [],
    cutJumps: [],
  };
}

/** The history is of returns without their time-of-day pattern, so the forecast that stands beside it must be too. */
function withoutPattern(returns: Series, ahead: Forecast): Forecast {
  const factors = factorsAhead(returns, ahead.volatility.length);
  if (!factors) return ahead;
  const divided = (values: number[]): number[] => values.map((value, h) => value / factors[h]);
  return { ...ahead, volatility: divided(ahead.volatility), annualized: ahead.annualized && divided(ahead.annualized) };
}

export function outlookOf(returns: Series, realized: Series | null, model: RiskModel, design: Design): Outlook {
  const horizon = Math.max(design.horizon, design.month);
  const sides: Side[] = ["long", "short"];
  const asked = { levels: [RISK_LEVEL, SHORTFALL_LEVEL, 0.05], sides, paths: PATHS };
  if (model !== "auto") {
    const fitted = fit(returns, specOf(model));
    return outlookOfFit(fitted, horizon, valueAtRisk(fitted, { ...asked, horizons: design.riskHorizons }));
  }
  const auto = autoForecast(returns, { ...asked, horizon, realized, riskHorizons: design.riskHorizons });
  return {
    forecast: withoutPattern(returns, auto),
    risk: auto.risk,
    history: auto.history.values,
    longRun: auto.longRunVolatility,
    model: { label: auto.label, members: auto.members.map(({ model, weight }) => ({ model, weight })) },
    leftOut: auto.leftOut.map(({ model }) => model),
    cutJumps: auto.loneJumps,
  };
}

export const levelOf = (rank: number): Volatility["level"] =>
  rank >= 0.95 ? "exceptional" : rank >= 0.75 ? "high" : rank >= 0.25 ? "usual" : "low";

export const trendOf = (now: number, later: number): Volatility["later"]["trend"] =>
  Math.abs(later / now - 1) <= STEADY ? "steady" : later > now ? "rise" : "fall";

export function volatilityOf(returns: Series, outlook: Outlook, design: Design, clusters: boolean): Volatility {
  const { history, longRun, forecast } = outlook;
  const path = forecast.volatility.map((sigma) => yearly(returns, sigma));
  const [now, value] = [path[0], path[design.horizon - 1]];
  const sample = yearly(returns, Math.sqrt(variance(returns.values)));
  const rank = history.filter((past) => past < forecast.volatility[0]).length / history.length;
  const date = forecast.dates?.[design.horizon - 1] ?? null;
  return {
    now,
    forecast: path[design.month - 1],
    longRun: longRun === null ? null : yearly(returns, longRun),
    usual: yearly(returns, median(history)),
    sample,
    rank,
    // In a short record the tests miss real clustering about half of the time.
    level:
      !clusters && returns.values.length >= 2 * FULL_RECORD && Math.abs(now / sample - 1) < 0.25
        ? "constant"
        : levelOf(rank),
    later: { horizon: design.horizon, date, value, trend: trendOf(now, value) },
  };
}

/** As a holder would see them: simple returns, or changes in the series' own units. */
export function riskOf({ rows }: ValueAtRisk): Required<Risk> {
  const at = (level: number, side: Side): RiskMeasures => {
    const [row] = rows.filter((each) => each.level === level && each.side === side && each.horizon === 1);
    const { valueAtRisk, expectedShortfall } = row.simple ?? row;
    return { valueAtRisk, expectedShortfall };
  };
  return {
    ...at(RISK_LEVEL, "long"),
    shortfall975: at(SHORTFALL_LEVEL, "long").expectedShortfall,
    short: at(RISK_LEVEL, "short"),
  };
}

/** What in the outlook itself calls for doubt. */
export function outlookDoubts(
  returns: Series,
  { forecast, model, leftOut, history, longRun, cutJumps }: Outlook,
): Doubt[] {
  if (!forecast.usable) return [{ kind: "no-model", weight: "unusable", messages: forecast.warnings.slice(0, 1) }];
  const found: Doubt[] = [];
  if (leftOut.length > 0) {
    const weight = leftOut.length > model.members.length ? "caution" : "sound";
    found.push({ kind: "left-out", weight, models: leftOut, of: leftOut.length + model.members.length });
  }
  // An old jump would excuse any volatility, and hide or feign a correlation.
  const old = new Set(jumpsIn(returns).flatMap(({ index }) => (index < history.length - FRESH ? index : [])));
  for (const t of cutJumps) old.add(t);
  const [values, sigmas] = [returns.values, history].map((all) => all.filter((_, t) => !old.has(t)));
  // A steady drift, such as a deposit's, is no move.
  const drift = mean(values);
  const moves = values.map((value) => value - drift);
  const autocorrelation = momentumOf(
    values,
    moves.map((move, t) => move / sigmas[t]),
  );
  if (hasMomentum(autocorrelation, values.length)) {
    found.push({ kind: "momentum", weight: "caution", autocorrelation });
  }
  // Whatever the model, today's volatility must resemble the moves of some recent stretch.
  const sizeOfLast = (length: number): number => rootMeanSquare(moves.slice(-length));
  const recent = [5, 20, 60, 250].map(sizeOfLast);
  const [now] = forecast.volatility;
  const ratio = now / Math.min(Math.max(now, Math.min(...recent)), Math.max(...recent));
  const excess = Math.max(ratio, 1 / ratio);
  if (excess > 2.5) found.push({ kind: "out-of-line", weight: excess > 10 ? "unusable" : "caution", ratio });
  const fall = (longRun ?? 0) / sizeOfLast(PRESENT.periods);
  if (fall > PRESENT.times) found.push({ kind: "calmer", weight: "caution", ratio: fall, periods: PRESENT.periods });
  return found;
}

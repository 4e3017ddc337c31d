// One model's way through the held-out returns.

import { attempt } from "../../base/errors.js";
import { remembered } from "../../base/memo.js";
import { placeOf, type Series } from "../../data/series.js";
import { concatenated } from "../../math/vectors.js";
import type { Fit } from "../../models/types.js";
import { totalReturn } from "../risk/position.js";
import { onSide, type Tail } from "../risk/tails.js";
import type { RiskMethod, Side } from "../risk/types.js";
import type { Column, Estimate, Forecaster, Prospect } from "./forecaster.js";
import type { Plan } from "./plan.js";
import type { BacktestForecast, BacktestModel } from "./types.js";

/** One period's return to a position, with its forecast probability and its risk measures at each level. */
interface Outcome {
  target: number;
  horizon: number;
  side: Side;
  value: number;
  probability: number;
  valueAtRisk: number[];
  expectedShortfall: number[];
}

export interface Run extends BacktestModel {
  method: RiskMethod;
  /** The last that was in use. */
  fit?: Fit;
  /** Whether it is unusable because some forecasts could not be made, or could not be believed. */
  brokeDown: boolean;
  forecasts: BacktestForecast[];
  outcomes: Outcome[];
}

/** What came of each prospect for a position on one side. */
function outcomesOf(prospects: Prospect[], side: Side, { series, levels }: Plan): Outcome[] {
  const sign = side === "long" ? 1 : -1;
  // One tail serves for many prospects.
  const tails = new Map<Tail, { tail: Tail; quantiles: number[]; means: number[] }>();
  return prospects.map((prospect) => {
    const { origin, horizon, scale } = prospect;
    const { tail, quantiles, means } = remembered(tails, prospect.tail, () => {
      const { tail } = onSide(prospect, side);
      const [quantiles, means] = [tail.quantile, tail.tailExpectation].map((at) => levels.map((level) => at(level)));
      return { tail, quantiles, means };
    });
    const centre = sign * prospect.centre;
    const value = sign * totalReturn(series, series.values, origin + 1, horizon);
    const placed = (z: number): number => centre + scale * z;
    return {
      target: origin + horizon,
      horizon,
      side,
      value,
      probability: tail.cdf((value - centre) / scale),
      valueAtRisk: quantiles.map(placed),
      expectedShortfall: means.map(placed),
    };
  });
}

/** Adds the forecasts from one origin, which is number `i` of the columns'. */
function addForecasts({ model, forecasts }: Run, series: Series, columns: Column[], origin: number, i: number): void {
  for (const { horizon, mean, volatility, cumulativeVariance } of columns) {
    if (origin + horizon >= series.values.length || Number.isNaN(volatility[i])) continue;
    forecasts.push({
      model,
      origin: placeOf(series, origin),
      target: placeOf(series, origin + horizon),
      horizon,
      mean: mean[i],
      volatility: volatility[i],
      cumulativeVariance: cumulativeVariance[i],
    });
  }
}

/** Adds an estimate's forecasts from the origins `first` to `last`, or nothing if it throws. */
function record(run: Run, plan: Plan, estimate: Estimate, first: number, last: number): void {
  const { series, sides } = plan;
  const { columns, prospects } = estimate.predict(first, last);
  const known = prospects.filter(({ origin, horizon }) => origin + horizon < series.values.length);
  for (const outcome of concatenated(sides.map((side) => outcomesOf(known, side, plan)))) run.outcomes.push(outcome);
  for (let origin = first; origin <= last; origin++) addForecasts(run, series, columns, origin, origin - first);
}

/** `record`, in which a failure at one origin does not cost the others. Gives the first failure. */
function recordEach(run: Run, plan: Plan, estimate: Estimate, first: number, last: number): [number, string] | null {
  if (!(attempt(() => record(run, plan, estimate, first, last)) instanceof Error)) return null;
  let failure: [number, string] | null = null;
  for (let origin = first; origin <= last; origin++) {
    const error = attempt(() => record(run, plan, estimate, origin, origin));
    if (error instanceof Error) failure ??= [origin, error.message];
  }
  return failure;
}

/** Whatever a model does at an origin depends on nothing after it. */
export function walk(plan: Plan, forecaster: Forecaster, model: string, onProgress: (origins: number) => void): Run {
  const { series, firstOrigin, holdOut, window } = plan;
  const { rival, method } = forecaster;
  const run: Run = {
    model,
    rival,
    estimates: [],
    failures: [],
    windows: 0,
    usable: true,
    brokeDown: false,
    method,
    forecasts: [],
    outcomes: [],
  };
  let current: Estimate | undefined;
  for (let first = firstOrigin, last = first; first < firstOrigin + holdOut; first = last + 1) {
    const start = window === null ? 0 : first + 1 - window;
    const isSound = current?.flaw === null;
    const found = attempt(() => forecaster.estimate(start, first, isSound ? current?.params : undefined));
    const flaw = found instanceof Error ? found.message : found.flaw;
    if (!(found instanceof Error) && (flaw === null || !isSound)) current = found;
    if (current && flaw === null) run.estimates.push({ origin: placeOf(series, first), params: current.params });
    if (current?.flaw) run.usable = false;
    const span = forecaster.constant && current ? holdOut : (plan.refitEvery ?? holdOut);
    last = Math.min(first + span, firstOrigin + holdOut) - 1;
    const lost = current && recordEach(run, plan, current, first, last);
    if (lost && !rival && run.usable) Object.assign(run, { usable: false, brokeDown: true });
    const failure = flaw === null ? lost : ([first, flaw] as const);
    if (failure) run.failures.push({ origin: placeOf(series, failure[0]), reason: failure[1] });
    run.windows++;
    onProgress(last + 1 - firstOrigin);
  }
  run.usable &&= run.forecasts.length > 0;
  return { ...run, fit: current?.fit };
}

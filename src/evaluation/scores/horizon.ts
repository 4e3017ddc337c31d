// Several models' forecasts at one horizon: their losses, ranks and tests.

import { attempt, VolbookError } from "../../base/errors.js";
import { placeOf } from "../../data/series.js";
import { gathered, mean, sum, times, toArray, typed } from "../../math/vectors.js";
import { modelConfidenceSet } from "../comparison/confidence-set.js";
import { dieboldMariano } from "../comparison/diebold-mariano.js";
import { mincerZarnowitz } from "../comparison/mincer-zarnowitz.js";
import { dependentLags, leastForecasts } from "../comparison/overlap.js";
import type { ForecastScores, ModelScore } from "../types.js";
import type { ForecastGrid } from "./grid.js";
import { averageLosses, lossSeries } from "./losses.js";

type Settings = Pick<ForecastScores, "name" | "sample" | "against" | "loss" | "benchmark" | "significance"> & {
  seed?: number;
};

export interface Scored {
  scores: ForecastScores["horizons"][number];
  /** The days that are left out for want of a forecast from some models, and those models. */
  lost: { days: number; models: string[] };
  /** The models that owe most of their loss to one day, with that day. */
  ruled: { model: string; day: string | number }[];
}

/** A test that the data does not allow, as of two identical forecasts, is null. */
function ifPossible<T>(test: () => T): T | null {
  const result = attempt(test);
  return result instanceof VolbookError ? null : result;
}

/** How many models have a forecast of each return. */
function forecastCounts(volatility: Float64Array[], n: number): Int32Array {
  const counts = new Int32Array(n);
  for (const list of volatility) for (let t = 0; t < n; t++) if (list[t] > 0) counts[t]++;
  return counts;
}

function scoreModels(
  { models, usable }: ForecastGrid,
  actual: Float64Array,
  forecasts: Float64Array[],
  losses: Float64Array[],
  horizon: number,
  settings: Settings,
): ModelScore[] {
  const { name, significance, seed } = settings;
  const n = actual.length;
  const averages = losses.map((each) => mean(each));
  const isTested = settings.sample === "out-of-sample" && n >= leastForecasts(horizon);
  const contenders = times(models.length, (i) => i).filter((i) => usable[i]);
  const set =
    isTested && contenders.length > 1
      ? modelConfidenceSet(Object.fromEntries(contenders.map((i) => [i, losses[i]])), { horizon, significance, seed })
      : null;
  const benchmark = losses[models.indexOf(settings.benchmark)];
  return models.map((model, i) => {
    const named = <T extends object>(test: () => T): T | null =>
      isTested && usable[i] ? ifPossible(() => ({ ...test(), name })) : null;
    const member = set?.rows[contenders.indexOf(i)];
    return {
      model,
      usable: usable[i],
      rank: 1 + averages.filter((other, j) => (usable[j] === usable[i] ? other < averages[i] : usable[j])).length,
      ...averageLosses(actual, forecasts[i]),
      ...(settings.against === "absolute-returns" && { mape: null }),
      mincerZarnowitz: named(() => mincerZarnowitz(actual, forecasts[i], { horizon })),
      dieboldMariano:
        losses[i] === benchmark
          ? null
          : named(() => dieboldMariano(losses[i], benchmark, { horizon, lags: dependentLags(n, horizon) })),
      confidenceSet: member ? { pValue: member.pValue, included: member.included } : null,
      volatility: toArray(forecasts[i]),
    };
  });
}

/** `measured` is the volatility that a forecast of each return is held against, where there is one. */
export function scoreHorizon(
  grid: ForecastGrid,
  { horizon, volatility }: ForecastGrid["horizons"][number],
  measured: (number | undefined)[],
  settings: Settings,
): Scored {
  const { series, models, usable } = grid;
  const counts = forecastCounts(volatility, measured.length);
  const open = times(measured.length, (t) => t).filter((t) => counts[t] > 0 && measured[t] !== undefined);
  const days = open.filter((t) => counts[t] === models.length);
  const gaps = open.filter((t) => counts[t] < models.length);
  const n = days.length;
  const actual = typed(days.map((t) => measured[t] ?? 0));
  if (!actual.some((value) => value > 0)) {
    throw new VolbookError(
      `${series.name}: no day that every model forecasts at a horizon of ${horizon} has a measured volatility. Give realized volatility for those days, or forecast others.`,
    );
  }
  const forecasts = volatility.map((list) => gathered(list, days));
  const losses = forecasts.map((forecast) => lossSeries(actual, forecast, settings.loss));
  const ruled = (settings.sample === "out-of-sample" && n >= 100 ? losses : []).flatMap((loss, i) => {
    const worst = loss.reduce((at, value, t) => (value > loss[at] ? t : at), 0);
    return usable[i] && loss[worst] > sum(loss) / 2 ? [{ model: models[i], day: placeOf(series, days[worst]) }] : [];
  });
  const rows = scoreModels(grid, actual, forecasts, losses, horizon, settings);
  const best = rows.reduce((a, b) => (b.rank < a.rank ? b : a)).model;
  return {
    scores: { horizon, n, best, rows, targets: days.map((t) => placeOf(series, t)), actual: toArray(actual) },
    lost: { days: gaps.length, models: models.filter((_, i) => gaps.some((t) => !(volatility[i][t] > 0))) },
    ruled,
  };
}

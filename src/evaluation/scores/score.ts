import { UsageError } from "../../base/errors.js";
import { flag, knownOptions, oneOf, probability } from "../../base/options.js";
import { alongReturns } from "../../data/realized/along.js";
import { matchRealized } from "../../data/realized/match.js";
import type { Series } from "../../data/series.js";
import { dot } from "../../math/vectors.js";
import type { ForecastTarget } from "../../models/forecasting/types.js";
import type { Fit } from "../../models/types.js";
import type { Backtest, ForecastScores, LossName } from "../types.js";
import { gridOfBacktest, gridOfFits } from "./grid.js";
import { scoreHorizon } from "./horizon.js";
import { LOSS_NAMES } from "./losses.js";
import { nightScale, nightWarnings } from "./night.js";
import { scoreWarnings } from "./warnings.js";

export interface ScoreOptions {
  /** Realized volatility or variance; by default a backtest's own. With none, or null, absolute returns stand in. */
  realized?: Series | null;
  /** Whether realized variance is scaled to the returns (before a hold-out); by default as in a backtest, or else false. */
  scale?: boolean;
  /** Whether to score the volatility of the whole horizon, and not that of its last period; false by default. */
  cumulative?: boolean;
  /** What ranks and tests the models; `qlike` by default. */
  loss?: LossName;
  /** The label of the model that the others are tested against; by default, or if it is unusable, the first usable one. */
  benchmark?: string;
  /** Of the model confidence set; 0.05 by default. */
  significance?: number;
  /** Of the confidence set's bootstrap, and of simulated forecasts; 1 by default. */
  seed?: number;
  /** For fits, [1] by default. A backtest has its own. */
  horizons?: number[];
  /** For fits, `variance` by default. A backtest has its own. */
  target?: ForecastTarget;
}

const OPTIONS = ["realized", "scale", "cumulative", "loss", "benchmark", "significance", "seed"];
/** The share of a horizon's days that must have been measured. The others count as their mean. */
const MEASURED = 0.8;

/** The volatility of the `horizon` periods up to each one. */
function overHorizon(measured: (number | undefined)[], horizon: number): (number | undefined)[] {
  return measured.map((_, t) => {
    const days = measured.slice(Math.max(0, t + 1 - horizon), t + 1).filter((value) => value !== undefined);
    return days.length >= MEASURED * horizon ? Math.sqrt((dot(days, days) * horizon) / days.length) : undefined;
  });
}

/**
 * Scores volatility forecasts against realized volatility, joined by date, or against absolute returns. A backtest's
 * models are ranked and tested. Fits are scored over their own sample, whose future their parameters have seen.
 */
export function scoreForecasts(source: Backtest | Fit | Fit[], options: ScoreOptions = {}): ForecastScores {
  const run = !Array.isArray(source) && source?.kind === "backtest" ? source : null;
  knownOptions(`scoreForecasts${run ? " of a backtest" : ""}`, options, [
    ...OPTIONS,
    ...(run ? [] : ["horizons", "target"]),
  ]);
  const loss = oneOf("loss", options.loss ?? "qlike", LOSS_NAMES);
  const significance = probability("significance", options.significance ?? 0.05);
  const cumulative = flag("cumulative", options.cumulative ?? false);
  const grid = run ? gridOfBacktest(run, cumulative) : gridOfFits([source as Fit | Fit[]].flat(), options, cumulative);
  const { series, models, usable, target } = grid;
  const given = options.realized && matchRealized(options.realized, series);
  const realized = given === undefined ? run?.realized : given;
  if (loss === "mape" && !realized) {
    throw new UsageError(
      "MAPE divides by the outcome, and an absolute return can be zero. Give realized volatility, or use QLIKE.",
    );
  }
  const before = series.values.length - (run?.holdOut ?? 0);
  const ownScale = run?.scale ?? 1;
  const isScaled = flag("scale", options.scale ?? ownScale !== 1);
  const scale = realized && isScaled ? nightScale(realized, series, before, true) : 1;
  // HAR forecasts the measure itself, and so follows its scale.
  const har = realized && run ? models.indexOf("HAR") : -1;
  for (const { volatility } of har < 0 ? [] : grid.horizons) {
    volatility[har] = volatility[har].map((sigma) => sigma * Math.sqrt(scale / ownScale));
  }
  const asked = oneOf("benchmark", options.benchmark ?? models[0], models);
  const about = {
    name: series.name,
    sample: run ? "out-of-sample" : "whole",
    against: realized ? "realized" : "absolute-returns",
    loss,
    benchmark: usable[models.indexOf(asked)] ? asked : (models[usable.indexOf(true)] ?? asked),
    significance,
  } as const;
  const measured = realized
    ? alongReturns(realized, series).map((sigma) => sigma && sigma * Math.sqrt(scale))
    : series.values.map(Math.abs);
  const scored = grid.horizons.map((each) =>
    scoreHorizon(grid, each, cumulative ? overHorizon(measured, each.horizon) : measured, {
      ...about,
      seed: options.seed,
    }),
  );
  const warnings = scoreWarnings(grid, scored, run !== null);
  if (run && realized && !isScaled) warnings.push(...nightWarnings(realized, series, before));
  if (!realized && loss !== "qlike") {
    warnings.push(
      `Against absolute returns, ${loss.toUpperCase()} favours forecasts that are too low. QLIKE does not.`,
    );
  }
  const horizons = scored.map(({ scores }) => scores);
  return { kind: "forecast-scores", ...about, unit: series.unit, scale, cumulative, target, horizons, warnings };
}

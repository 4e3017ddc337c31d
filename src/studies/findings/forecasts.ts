// How the headline forecast and its value at risk compare with those of single models and simple rules.
import { attempt } from "../../base/errors.js";
import { onCommonDates } from "../../data/align.js";
import type { Series } from "../../data/series.js";
import { type BacktestOptions, backtest, scoreForecasts } from "../../evaluation/index.js";
import { lossSeries } from "../../evaluation/scores/losses.js";
import type { Backtest, ForecastScores, LossName } from "../../evaluation/types.js";
import { concatenated, dot, sum, typed } from "../../math/vectors.js";
import { familyOf } from "../../present/labels.js";
import { type Subject, sharedDesign } from "./assess.js";
import { rejects } from "./level.js";

/** The root mean square of the measure over that of the returns, on the dates that have both. */
export function measuredShare(returns: Series, realized: Series): number {
  const [a, b] = onCommonDates(realized, returns);
  return Math.sqrt(dot(a.values, a.values) / dot(b.values, b.values));
}

/**
 * A backtest of other models on the days of a series' own, with the headline model after them and before the `rivals`.
 * With `rivals: true` those are HAR where there is enough for it, EWMA, a moving window and a constant variance.
 * Those that are unusable, or whose forecasts break down, are `leftOut`. Null where the headline model could not be tested.
 */
export function challenge(
  subject: Subject,
  options: Pick<BacktestOptions, "models" | "horizons" | "levels"> & { rivals?: boolean },
): (Backtest & { leftOut: string[] }) | null {
  const own = subject.backtest;
  const design = sharedDesign(subject);
  const rivals = options.rivals ? [...design.rivals, "constant" as const] : [];
  const others = own && attempt(() => backtest(subject.returns, { ...design.options, ...options, rivals }));
  if (!own || !others || others instanceof Error) return null;
  // A twin of the headline model adds nothing.
  const tried = others.models.filter(({ model }) => model !== own.models[0].model);
  const kept = tried.filter(({ usable }) => usable);
  const models = [...kept.filter(({ rival }) => !rival), ...own.models, ...kept.filter(({ rival }) => rival)];
  const byModel = <T extends { model: string }>(ours: T[], theirs: T[]): T[] =>
    concatenated(
      models.map((one) => (one === own.models[0] ? ours : theirs.filter(({ model }) => model === one.model))),
    );
  const levels = others.risk.map(({ level }) => level);
  return {
    ...others,
    models,
    forecasts: byModel(
      own.forecasts.filter(({ horizon }) => others.horizons.includes(horizon)),
      others.forecasts,
    ),
    risk: byModel(
      own.risk.filter(({ level, side }) => levels.includes(level) && side === "long"),
      others.risk,
    ),
    warnings: [...own.warnings, ...others.warnings],
    leftOut: tried.filter((one) => !kept.includes(one)).map(({ model }) => model),
  };
}

/** How forecasts were kept out of sample. */
export interface Trial extends Pick<Backtest, "name" | "holdOut" | "refitEvery" | "window"> {
  /** What the measure of variance was multiplied by. */
  scale: number;
  rivals: string[];
  /** The models that were unusable, or whose forecasts broke down. */
  leftOut: string[];
  /** Estimations, over all the models that need any. */
  windows: number;
  failed: number;
}

export function trial(backtest: Backtest & { leftOut?: string[] }): Trial {
  const { name, holdOut, refitEvery, window, scale = 1, models, leftOut = [] } = backtest;
  const estimated = models.filter(({ rival }) => !rival);
  return {
    ...{ name, holdOut, refitEvery, window, scale },
    rivals: models.filter(({ rival }) => rival).map(({ model }) => familyName(model)),
    leftOut: leftOut.map(familyName),
    windows: sum(estimated.map(({ windows, estimates, failures }) => windows ?? estimates.length + failures.length)),
    failed: sum(estimated.map(({ failures }) => failures.length)),
  };
}

/** A `challenge` in forecasting. Its backtest is large, so only how it was made and its QLIKE scores are kept. */
export function compete(
  subject: Subject,
  options: Pick<BacktestOptions, "models" | "horizons">,
): { trial: Trial; scores: ForecastScores } | null {
  const result = challenge(subject, { ...options, rivals: true, levels: [] });
  return result && { trial: trial(result), scores: scoreForecasts(result, { loss: "qlike" }) };
}

const familyName = (label: string): string => familyOf(label).replace(/\([\d.]+\)$/, "");

/** One series at one horizon. */
export interface Contest {
  name: string;
  horizon: number;
  loss: LossName;
  /** The model with the lowest loss, which may be so by luck. */
  lowest: string;
  benchmark: string;
  significance: number;
  /** Whether a model confidence set could be formed. */
  tested: boolean;
  /** Whether one period holds most of the benchmark's loss, so that the losses say nothing of the others. */
  freak: boolean;
  /** The model that is alone in it. */
  winner: string | null;
  models: {
    model: string;
    /** Its loss over the benchmark's. */
    ratio: number;
    inSet: boolean;
    /** By the Diebold-Mariano test; null for the benchmark, and where no test was made. */
    against: "better" | "worse" | "level" | null;
  }[];
}

export function contests({ name, loss, benchmark, significance, horizons }: ForecastScores): Contest[] {
  return horizons.map(({ horizon, best, rows, actual }) => {
    const standard = rows.find(({ model }) => model === benchmark) ?? rows[0];
    const base = standard[loss] ?? 1;
    const each = lossSeries(typed(actual), typed(standard.volatility), loss);
    const total = sum(each);
    const models = rows.map((row): Contest["models"][number] => {
      const test = row.dieboldMariano;
      return {
        model: familyName(row.model),
        ratio: (row[loss] ?? base) / base,
        inSet: row.confidenceSet?.included !== false,
        against: test && (!rejects(test) ? "level" : test.statistic < 0 ? "better" : "worse"),
      };
    });
    const tested = rows.every(({ confidenceSet }) => confidenceSet !== null);
    const kept = models.filter(({ inSet }) => inSet);
    const winner = tested && rows.length > 1 && kept.length === 1 ? kept[0].model : null;
    const about = {
      name,
      horizon,
      loss,
      significance,
      freak: each.length >= 100 && each.some((one) => one > total / 2),
    };
    return { ...about, lowest: familyName(best), benchmark: familyName(benchmark), tested, winner, models };
  });
}

/** A model's loss over the benchmark's, as a geometric mean over the contests in which it took part. */
export function relativeLoss(contests: Contest[], model: string): number {
  const ratios = contests.flatMap(({ models }) => models.filter((row) => row.model === model));
  return Math.exp(sum(ratios.map(({ ratio }) => Math.log(ratio))) / ratios.length);
}

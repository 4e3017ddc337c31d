import { causeOf, VolbookError } from "../../base/errors.js";
import { announce } from "../../base/events.js";
import type { Data } from "../../data/series.js";
import { placeOf } from "../../data/series.js";
import { listed } from "../../data/wording.js";
import { concatenated } from "../../math/vectors.js";
import { numberRepeats } from "../../models/labels.js";
import { sampleWarnings } from "../refit.js";
import { testHits } from "../risk/coverage.js";
import type { Backtest, RiskMethod, RiskRecord } from "../types.js";
import type { Forecaster } from "./forecaster.js";
import { autoForecaster, modelForecaster } from "./forecasters.js";
import { type BacktestOptions, isAuto, type Plan, planOf } from "./plan.js";
import { rivalForecaster } from "./rivals.js";
import { type Run, walk } from "./walk.js";

/** Periods in a year of daily data, from the shortest trading calendar to every day. */
const DAILY = [200, 366];

function riskRecords({ model, method, outcomes }: Run, { series, levels, riskHorizons, sides }: Plan): RiskRecord[] {
  const perYear = series.periodsPerYear ?? 0;
  const isDaily = perYear >= DAILY[0] && perYear <= DAILY[1];
  return sides.flatMap((side) =>
    riskHorizons.flatMap((horizon) => {
      const periods = outcomes.filter((outcome) => outcome.horizon === horizon && outcome.side === side);
      return (periods.length > 0 ? levels : []).map((level, i) => {
        const returns = periods.map(({ value }) => value);
        const valueAtRisk = periods.map((period) => period.valueAtRisk[i]);
        const probabilities = periods.map(({ probability }) => probability);
        return {
          ...testHits(series.name, returns, valueAtRisk, level, probabilities),
          model,
          horizon,
          side,
          method,
          basel: isDaily && level === 0.01 && horizon === 1,
          targets: periods.map(({ target }) => placeOf(series, target)),
          returns,
          valueAtRisk,
          expectedShortfall: periods.map((period) => period.expectedShortfall[i]),
        };
      });
    }),
  );
}

/** One note for all the models that failed, with the reason that came first. */
function failureWarnings(runs: Run[]): string[] {
  const failed = runs.filter(({ failures }) => failures.length > 0);
  if (failed.length === 0) return [];
  const counts = failed.map(({ model, failures, windows }, i) => {
    const count = windows === 1 ? "its one window" : `${failures.length} of ${windows}${i === 0 ? " windows" : ""}`;
    return `${model} ${i === 0 ? "failed " : ""}in ${count}`;
  });
  const [{ model, failures }] = failed;
  const { origin, reason } = failures[0];
  const noConclusion = (brokeDown: boolean, why: string): string | false => {
    const models = failed
      .filter((run) => !run.usable && run.forecasts.length > 0 && run.brokeDown === brokeDown)
      .map((run) => run.model);
    return models.length > 0 && `No conclusion can rest on ${listed(models, models.length)}, whose ${why}.`;
  };
  const sentences = [
    `${listed(counts, counts.length)}.`,
    `${failed.length > 1 ? model : "It"} first failed on ${origin}. ${runs.some((run) => run.forecasts.length > 0) ? causeOf(reason) : reason}`,
    failed.some((run) => run.usable && run.windows > 1) &&
      "Where a window failed, the last good parameters, if any, stayed in use.",
    noConclusion(false, "unusable estimates were used for want of earlier ones"),
    noConclusion(true, "forecasts broke down"),
  ];
  return [sentences.filter(Boolean).join(" ")];
}

const METHOD_TAGS: Record<RiskMethod, string> = {
  parametric: "",
  "filtered-historical": ", FHS",
  "extreme-value": ", EVT",
};

function forecastersOf(plan: Plan): Forecaster[] {
  const models = plan.models.map((given) => {
    if (isAuto(given)) return autoForecaster(plan);
    const { riskMethod = plan.riskMethod, ...options } = given;
    const forecaster = modelForecaster(plan, options, riskMethod);
    return { ...forecaster, label: forecaster.label + (riskMethod === plan.riskMethod ? "" : METHOD_TAGS[riskMethod]) };
  });
  return [...models, ...plan.rivals.map((rival) => rivalForecaster(plan, rival))];
}

/** Forecasts the last returns out of sample, with one model or several, and tests their value at risk. */
export function backtest(returns: Data, options: BacktestOptions): Backtest {
  return runBacktest(planOf(returns, options));
}

/** The plan's models and rivals, after any `others`. */
export function runBacktest(plan: Plan, others: Forecaster[] = []): Backtest {
  const { series, realized, scale, holdOut, refitEvery, window, horizons, target } = plan;
  const { name } = series;
  const forecasters = [...others, ...forecastersOf(plan)];
  const total = forecasters.length * holdOut;
  const runs = numberRepeats(forecasters.map(({ label }) => label)).map((model, i) =>
    walk(plan, forecasters[i], model, (origins) =>
      announce("progress", { task: `Backtest of ${name}`, done: i * holdOut + origins, total }),
    ),
  );
  const warnings = failureWarnings(runs);
  if (runs.every(({ forecasts }) => forecasts.length === 0)) {
    throw new VolbookError([`${name}: the backtest made no forecast.`, ...warnings].join("\n"));
  }
  // The models share their windows, so one speaks for all. A simple rival has nothing to be misled by.
  const fit = runs.find((run) => run.fit && !run.rival)?.fit;
  if (fit) warnings.push(...sampleWarnings(fit, warnings));
  return {
    kind: "backtest",
    name,
    holdOut,
    refitEvery,
    window,
    horizons,
    target,
    forecasts: concatenated(runs.map(({ forecasts }) => forecasts)),
    risk: runs.flatMap((run) => riskRecords(run, plan)),
    models: runs.map(({ model, rival, estimates, failures, windows, usable }) => ({
      model,
      rival,
      estimates,
      failures,
      windows,
      usable,
    })),
    warnings,
    series,
    realized,
    scale,
  };
}

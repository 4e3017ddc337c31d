import { UsageError } from "../../base/errors.js";
import { knownOptions, probability, wholeNumber } from "../../base/options.js";
import { datesAfter } from "../../data/dates-ahead.js";
import { restoreForecast, restorePaths } from "../../data/intraday/forecasts.js";
import { type Series, valuesOf } from "../../data/series.js";
import { times, zeros } from "../../math/vectors.js";
import { eachOutlook, horizonOf, Outlook, targetOf } from "../dynamics/outlook.js";
import { checkFit, type LaterOptions, replay } from "../dynamics/resume.js";
import { averagesOf, intervalsOf } from "../dynamics/summaries.js";
import { DATA_OPTIONS } from "../observed/observed.js";
import { REGRESSOR_OPTIONS } from "../regressors/columns.js";
import type { Fit, RegressorOptions } from "../types.js";
import { laterReturns } from "../updating/later.js";
import { doubtsOf, OVERREACTION } from "../usable.js";
import { counted } from "../wording.js";
import { pathsOf } from "./simulate.js";
import type { Forecast, ForecastPanel, ForecastTarget, Innovations } from "./types.js";

export interface ForecastOptions extends RegressorOptions {
  /** Periods ahead; 1 by default. */
  horizon?: number;
  /** `variance` (the default) gives √E[σ²]; `native` iterates the model's own recursion, and is lower in TGARCH and EGARCH. */
  target?: ForecastTarget;
  /** Coverages of central intervals, such as [0.5, 0.95]; none by default. */
  coverage?: number[];
  /** Takes every result from paths simulated with these innovations. By default only intervals are simulated. */
  innovations?: Innovations;
  /** Simulated paths; 10,000 by default, and fewer beyond 500 periods. */
  paths?: number;
  /** 1 by default. */
  seed?: number;
}

const SPARED =
  "These estimates give no usable expectation of the variance, so the forecast follows the model's own recursion.";

function runawayWarnings({ residuals }: Fit, volatility: number[]): string[] {
  const largest = residuals.reduce((most, e) => Math.max(most, Math.abs(e)), 0);
  const step = volatility.findIndex((sigma) => sigma > OVERREACTION * largest) + 1;
  if (step === 0) return [];
  return [
    `From ${counted(step)} period${step > 1 ? "s" : ""} ahead the forecast volatility is over twice the largest move in the data, and cannot be believed.`,
  ];
}

/** The dates and the yearly values of forecasts of volatility that follow a series. */
export function calendarOf(
  { dates, periodsPerYear }: Series,
  volatility: number[],
): Pick<Forecast, "dates" | "annualized"> {
  return {
    dates: datesAfter(dates, volatility.length),
    annualized: periodsPerYear ? volatility.map((sigma) => sigma * Math.sqrt(periodsPerYear)) : null,
  };
}

type Expectations = Pick<Forecast, "target" | "method" | "mean" | "volatility" | "cumulativeVariance" | "intervals">;

/** A forecast's numbers, with their dates and their doubts. */
function completed(
  fit: Fit,
  asked: ForecastTarget,
  joinedOn: string[] | null | undefined,
  expected: Expectations,
): Forecast {
  const found = restoreForecast(fit.series, expected);
  const { name, unit, dates } = fit.series;
  const { usable, warnings } = doubtsOf(fit);
  const runaway = runawayWarnings(fit, expected.volatility);
  return {
    kind: "forecast",
    label: fit.label,
    name,
    origin: dates?.at(-1) ?? null,
    unit,
    ...found,
    ...calendarOf(fit.series, found.volatility),
    ...(joinedOn && { dates: joinedOn }),
    usable: usable && runaway.length === 0,
    warnings: [...warnings, ...(found.target === asked ? [] : [SPARED]), ...runaway],
  };
}

/** Forecasts of the mean and the volatility, from the end of a fit's sample. */
export function forecast(fit: Fit, options: ForecastOptions = {}): Forecast {
  checkFit("forecast", fit);
  knownOptions("forecast", options, [
    "horizon",
    "target",
    "coverage",
    "innovations",
    "paths",
    "seed",
    ...REGRESSOR_OPTIONS,
  ]);
  const horizon = horizonOf("horizon", options.horizon ?? 1);
  const target = targetOf(options.target);
  const paths = wholeNumber(
    "paths",
    options.paths ?? Math.min(10_000, Math.ceil(5e6 / horizon)),
    2,
    Math.floor(1e8 / horizon),
  );
  const coverages = [options.coverage ?? []].flat().map((coverage) => probability("coverage", coverage));
  const { innovations } = options;
  if (innovations && target === "native") {
    throw new UsageError('Simulated paths estimate the "variance" target. Leave out either innovations or target.');
  }
  const simulated = innovations || coverages.length > 0 ? pathsOf(fit, { ...options, horizon, paths }) : null;
  const averages = simulated && innovations && averagesOf(simulated, horizon);
  if (simulated) restorePaths(fit.series, horizon, simulated.returns, simulated.volatility);
  const intervals = simulated ? intervalsOf(simulated, horizon, coverages) : [];
  if (averages) {
    const method = innovations === "bootstrap" ? "bootstrap" : "simulation";
    return completed(fit, target, simulated.dates, { target, method, ...averages, intervals });
  }
  const origin = replay(fit, horizon, options);
  const outlook = new Outlook(fit, origin, horizon, { ...options, paths }).from(origin);
  return completed(fit, target, origin.course.ahead, {
    target: outlook.target,
    method: outlook.method,
    mean: Array.from(outlook.mean),
    volatility: Array.from(outlook.volatility),
    cumulativeVariance: outlook.cumulativeVariances(),
    intervals,
  });
}

export interface ForecastEachOptions extends LaterOptions {
  /** [1] by default. */
  horizons?: number[];
  /** `variance` by default. */
  target?: ForecastTarget;
  /** The index of the first origin; 0 by default. */
  from?: number;
  /** Simulated paths, where E[σ²] has no closed form; 1,000 by default. */
  paths?: number;
  /** 1 by default. */
  seed?: number;
}

/** Forecasts after each return, all at the fit's parameters. Those from `later` returns are out of sample. */
export function forecastEach(fit: Fit, options: ForecastEachOptions = {}): ForecastPanel {
  checkFit("forecastEach", fit);
  knownOptions("forecastEach", options, ["horizons", "target", "later", "from", "paths", "seed", ...DATA_OPTIONS]);
  const later = laterReturns(fit, options.later ?? []);
  const panel = panelOf(fit, { ...options, later });
  return { ...panel, warnings: [...panel.warnings, ...later.notes] };
}

/** `forecastEach`, for later returns that are known to continue the fit's own. */
export function panelOf(fit: Fit, options: ForecastEachOptions): ForecastPanel {
  const steps = [options.horizons ?? 1].flat().map((horizon) => horizonOf("A horizon", horizon));
  const longest = horizonOf("The number of horizons", steps.length) && Math.max(...steps);
  const count = fit.residuals.length + valuesOf(options.later ?? [], "later", 0).length;
  const from = wholeNumber("from", options.from ?? 0, 0, count - 1);
  const paths = wholeNumber("paths", options.paths ?? 1000, 2);
  const origins = times(count - from, (i) => from + i);
  const horizons: ForecastPanel["horizons"] = steps.map((horizon) => ({
    horizon,
    mean: zeros(origins.length),
    volatility: zeros(origins.length),
    cumulativeVariance: zeros(origins.length),
  }));
  const last = eachOutlook(fit, longest, { ...options, from, paths }, (outlook, at) => {
    for (let i = 0; i < horizons.length; i++) {
      const { horizon, mean, volatility, cumulativeVariance } = horizons[i];
      mean[at] = outlook.mean[horizon - 1];
      volatility[at] = outlook.volatility[horizon - 1];
      cumulativeVariance[at] = outlook.cumulativeVariance(horizon);
    }
  });
  return { origins, method: last?.method ?? "closed-form", horizons, ...doubtsOf(fit) };
}

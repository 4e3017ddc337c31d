import { UsageError } from "../../base/errors.js";
import { knownOptions } from "../../base/options.js";
import { sideBySide } from "../../data/align.js";
import { cut, type Data, type Series, wholeOf } from "../../data/series.js";
import { sum, times } from "../../math/vectors.js";
import { choiceOf, correlate, MULTIVARIATE_OPTIONS } from "../../models/correlation/fit.js";
import { assetsOf, choicesOf, isFit, optionsOf, outsideInputs } from "../../models/correlation/margins.js";
import type { MultivariateFit, MultivariateOptions } from "../../models/correlation/types.js";
import { forecastEach } from "../../models/forecasting/forecast.js";
import type { Fit, FitOptions } from "../../models/types.js";
import { runBacktest } from "../backtest/backtest.js";
import type { Column, Estimate, Forecaster, Prospect } from "../backtest/forecaster.js";
import { type BacktestOptions, type Plan, planOf } from "../backtest/plan.js";
import type { Backtest } from "../backtest/types.js";
import { refit } from "../refit.js";
import { simpleReturn } from "../risk/position.js";
import { type Book, bookOf, type HoldingOptions, historyOf } from "./holdings.js";
import { gainOf, nextPeriod, portfolioTail, totalOf } from "./revalue.js";

const WALK = ["holdOut", "refitEvery", "window", "levels", "riskMethod", "rivals"] as const;

export interface PortfolioBacktestOptions
  extends MultivariateOptions,
    Omit<HoldingOptions, "position">,
    Pick<BacktestOptions, (typeof WALK)[number]> {}

/** What turns a gain into the unit of the returns. */
const scaleOf = (series: Series): number => (simpleReturn(series, 0) === null ? 1 : wholeOf(series));

/** The gain of the holdings in each period, as simple returns. */
export function gainsOf(all: Series[], { assets, weights }: Book): Series {
  const held = assets.map((i) => all[i]);
  const { dates, unit, periodsPerYear, scale } = held[0];
  const values = held[0].values.map(
    (_, t) => scaleOf(held[0]) * sum(held.map((series, i) => weights[i] * gainOf(series, series.values[t]))),
  );
  const returnKind = simpleReturn(held[0], 0) === null ? "difference" : "simple";
  const notes = ["The portfolio is brought back to its weights each period."];
  return {
    kind: "series",
    name: "Portfolio",
    values,
    dates,
    quantity: "returns",
    unit,
    periodsPerYear,
    returnKind,
    notes,
    ...(scale && { scale }),
  };
}

/** A margin through the period after `last`, each of its means and volatilities from the returns before it. */
function carried(
  margin: Fit,
  series: Series,
  options: FitOptions,
  end: number,
  last: number,
): Fit & { means: number[] } {
  const from = margin.residuals.length - 1;
  const [{ mean, volatility }] = forecastEach(margin, {
    ...outsideInputs(margin, options),
    realized: options.realized,
    driver: options.driver,
    later: cut(series, end + 1, last),
    from,
  }).horizons;
  const residuals = mean.map((expected, k) => series.values[end + 1 + k] - expected);
  return {
    ...margin,
    means: mean,
    residuals: margin.residuals.concat(residuals),
    volatility: margin.volatility.concat(volatility),
  };
}

function forecasterOf(
  plan: Plan,
  all: Series[],
  book: Book,
  choices: FitOptions[],
  options: MultivariateOptions,
): Forecaster {
  const series = all[book.assets[0]];
  const whole = scaleOf(series);

  function predictor(fit: MultivariateFit, start: number, end: number): Estimate["predict"] {
    const residuals = plan.riskMethod === "parametric" ? [] : historyOf(fit, book).shocks;
    const standard = portfolioTail(fit, plan.riskMethod, residuals);
    return (first, last) => {
      const margins = fit.margins.map((margin, i) => carried(margin, all[i], choices[i], end, last));
      const column: Column = { horizon: 1, mean: [], volatility: [], cumulativeVariance: [] };
      const prospects: Prospect[] = [];
      const { shocks } = historyOf({ ...fit, margins }, book, (t, exposure) => {
        const origin = start + t - 1;
        if (origin < first) return;
        const means = book.assets.map((i) => margins[i].means[origin - end]);
        const { volatility } = exposure;
        const mean = sum(means.map((value, i) => book.weights[i] * value));
        const risks = plan.levels.map((level) =>
          totalOf(nextPeriod(series, exposure, means, standard, level).contributions),
        );
        const tail = {
          mean: mean / whole,
          quantile: (level: number) => risks[plan.levels.indexOf(level)].valueAtRisk,
          tailExpectation: (level: number) => risks[plan.levels.indexOf(level)].expectedShortfall,
          // The outcome's probability is that of the weighted sum of returns behind it.
          cdf: () => standard.cdf(shocks[t]),
        };
        column.mean.push(mean);
        column.volatility.push(volatility);
        column.cumulativeVariance.push(volatility * volatility);
        prospects.push({ origin, horizon: 1, centre: 0, scale: whole, tail });
      });
      return { columns: [column], prospects };
    };
  }

  let before: (Fit | undefined)[] = times(all.length, () => undefined);
  return {
    label: choiceOf(options).label,
    rival: false,
    method: plan.riskMethod,
    estimate(start, end, previous) {
      const margins = all.map((one, i) =>
        refit(cut(one, start, end), choices[i], before[i]?.usable ? before[i].params : undefined),
      );
      before = margins;
      const fit = correlate(margins, options, false, previous);
      return { params: fit.params, flaw: fit.usable ? null : fit.warnings[0], predict: predictor(fit, start, end) };
    },
  };
}

/**
 * Forecasts a portfolio's volatility and value at risk one period ahead, out of sample, and tests them against its
 * simple returns. Any `rivals` are models of the portfolio's own returns.
 */
export function backtestPortfolio(returns: readonly (Data | Fit)[], options: PortfolioBacktestOptions): Backtest {
  if (options?.holdOut === undefined) {
    throw new UsageError(
      "backtestPortfolio needs holdOut, the number of returns to forecast, such as { holdOut: 500 }.",
    );
  }
  knownOptions("backtestPortfolio", options, [...WALK, "weights", "positions", ...MULTIVARIATE_OPTIONS]);
  const all = sideBySide(assetsOf(returns, "backtestPortfolio"), "backtestPortfolio");
  const book = bookOf(all, options);
  // A fit has seen the held-out returns, so only its model is kept.
  const choices = choicesOf(returns, options.margins).map((choice) => (isFit(choice) ? optionsOf(choice) : choice));
  const walk = Object.fromEntries(WALK.map((key) => [key, options[key]]));
  const plan = { ...planOf(gainsOf(all, book), { ...walk, holdOut: options.holdOut }), models: [] };
  return runBacktest(plan, [forecasterOf(plan, all, book, choices, options)]);
}

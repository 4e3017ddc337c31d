import { UsageError } from "../../base/errors.js";
import { horizonList, knownOptions, option, wholeNumber } from "../../base/options.js";
import { times } from "../../math/vectors.js";
import { prospectsOf } from "../../models/correlation/forecast.js";
import { outsideInputs } from "../../models/correlation/margins.js";
import { packed } from "../../models/correlation/packed.js";
import { checkMultivariate } from "../../models/correlation/recursion.js";
import { driven, MOST_DRAWS } from "../../models/correlation/simulate.js";
import type { MultivariateFit } from "../../models/correlation/types.js";
import { horizonOf } from "../../models/dynamics/outlook.js";
import { pathsOf } from "../../models/forecasting/simulate.js";
import { REGRESSOR_OPTIONS } from "../../models/regressors/columns.js";
import type { RegressorOptions } from "../../models/types.js";
import { riskLevels } from "../risk/coverage.js";
import { riskMethodOf } from "../risk/methods.js";
import { totalReturn } from "../risk/position.js";
import type { RiskMethod } from "../risk/types.js";
import { type Book, bookOf, Exposure, type HoldingOptions, historyOf, seriesOf } from "./holdings.js";
import { type Figures, fromPaths, nextPeriod, portfolioTail, totalOf } from "./revalue.js";
import type { PortfolioRisk } from "./types.js";

export interface PortfolioRiskOptions extends HoldingOptions, RegressorOptions {
  /** Chances of an exceedance; [0.01, 0.05] by default. */
  levels?: number[];
  /** Periods for which the positions are held; [1] by default. */
  horizons?: number[];
  /** Periods ahead to which volatility is forecast; the longest of `horizons` by default. */
  horizon?: number;
  /** `parametric` by default. The others take the tail from the portfolio's own standardised residuals. */
  method?: RiskMethod;
  /** Simulated paths behind a horizon above 1; 100,000 by default, and fewer for many assets or periods. */
  paths?: number;
  /** 1 by default. */
  seed?: number;
}

const KEYS = ["weights", "position", "positions", "levels", "horizons", "horizon", "method", "paths", "seed"];
/** Draws that a simulation takes by default, over all its assets, periods and paths. */
const USUAL_DRAWS = 4e6;
const FEWEST_PATHS = 2000;

function simulated(
  fit: MultivariateFit,
  book: Book,
  horizon: number,
  levels: number[],
  options: PortfolioRiskOptions,
): Figures[] {
  const { method = "parametric", seed } = options;
  if (method === "extreme-value") {
    throw new UsageError(
      `A portfolio's extreme-value tail is for one period. For ${horizon}, use ${option("method", "filtered-historical")}.`,
    );
  }
  const each = horizon * book.assets.length;
  const usual = Math.min(100_000, Math.max(FEWEST_PATHS, Math.ceil(USUAL_DRAWS / each)));
  const paths = wholeNumber("paths", options.paths ?? Math.min(usual, Math.floor(MOST_DRAWS / each)), 2);
  const innovations = method === "parametric" ? "parametric" : "bootstrap";
  const { series } = fit.margins[book.assets[0]];
  const totals = driven(fit, book.assets, { from: "end", horizon, paths, seed, innovations }, (margin, source) => {
    const { returns } = pathsOf(margin, { ...outsideInputs(margin, options), horizon, paths, ...source });
    return new Float64Array(paths).map((_, path) => totalReturn(series, returns, path * horizon, horizon));
  });
  return fromPaths(series, totals, book.weights, horizon, levels);
}

/** A portfolio's volatility, value at risk and expected shortfall, with each asset's part in them. A loss is negative. */
export function portfolioRisk(fit: MultivariateFit, options: PortfolioRiskOptions = {}): PortfolioRisk {
  checkMultivariate("portfolioRisk", fit);
  knownOptions("portfolioRisk", options, [...KEYS, ...REGRESSOR_OPTIONS]);
  const book = bookOf(seriesOf(fit), options);
  const { assets, weights, position } = book;
  const levels = riskLevels(options.levels);
  const horizons = horizonList("horizons", options.horizons ?? [1]);
  const method = riskMethodOf("method", options.method);
  const { meanRegressors, varianceRegressors, seed } = options;
  const horizon = horizonOf("horizon", options.horizon ?? horizons[horizons.length - 1]);
  const { margins, next, longRun, share, ...source } = prospectsOf(fit, {
    horizon,
    seed,
    meanRegressors,
    varianceRegressors,
  });
  const exposureAt = (weight: number, sigma: (asset: number) => number): Exposure => {
    const correlation = packed(
      assets.length,
      (i, j) => weight * next[assets[i]][assets[j]] + (1 - weight) * longRun[assets[i]][assets[j]],
    );
    return new Exposure(weights).measure(correlation, (i) => sigma(assets[i]));
  };
  const now = exposureAt(1, (i) => margins[i].volatility[0]);
  const settles = assets.every((i) => fit.margins[i].longRunVolatility !== null);
  const settled = settles
    ? exposureAt(Number(fit.persistence === 1), (i) => fit.margins[i].longRunVolatility ?? 0)
    : null;

  const { series } = fit.margins[assets[0]];
  const { unit, dates, periodsPerYear } = series;
  const history = historyOf(fit, book);
  const tail = portfolioTail(fit, method, history.shocks);
  const means = assets.map((i) => margins[i].mean[0]);
  const rows = horizons.flatMap((periods) => {
    const found =
      periods === 1
        ? levels.map((level) => nextPeriod(series, now, means, tail, level))
        : simulated(fit, book, periods, levels, options);
    return found.map((figures, k) => {
      const { valueAtRisk, expectedShortfall } = totalOf(figures.contributions);
      const money =
        position === null
          ? null
          : { valueAtRisk: position * valueAtRisk, expectedShortfall: position * expectedShortfall };
      return { level: levels[k], horizon: periods, ...figures, money };
    });
  });
  const notes = [`The volatility of the portfolio under ${fit.label}.`, ...fit.warnings];
  return {
    kind: "portfolio-risk",
    ...source,
    origin: margins[0].origin,
    unit,
    method,
    position,
    holdings: weights.map((weight, i) => ({
      name: fit.names[assets[i]],
      weight,
      position: position === null ? null : position * weight,
      volatility: now.sigmas[i],
      beta: now.loadings[i] / now.volatility,
      contribution: weight * now.loadings[i],
    })),
    volatility: now.volatility,
    annualized: periodsPerYear ? now.volatility * Math.sqrt(periodsPerYear) : null,
    forecast: times(horizon, (h) => exposureAt(share(h + 1), (i) => margins[i].volatility[h]).volatility),
    longRunVolatility: settled?.volatility ?? null,
    history: {
      kind: "series",
      name: "Portfolio",
      values: history.volatility,
      dates,
      quantity: "volatility",
      unit,
      periodsPerYear,
      notes,
    },
    rows,
  };
}

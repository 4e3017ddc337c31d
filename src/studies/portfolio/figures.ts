// A portfolio as one more subject of a study: its volatility, its risk, and how that fared out of sample.
import { attempt } from "../../base/errors.js";
import type { Series } from "../../data/series.js";
import { backtestPortfolio, gainsOf } from "../../evaluation/portfolio/backtest.js";
import { bookOf, seriesOf } from "../../evaluation/portfolio/holdings.js";
import { portfolioRisk } from "../../evaluation/portfolio/risk.js";
import type { PortfolioRisk } from "../../evaluation/portfolio/types.js";
import type { Backtest } from "../../evaluation/types.js";
import { multiply } from "../../math/dense.js";
import { dot, mean, sum, times, variance } from "../../math/vectors.js";
import { longRunCorrelation } from "../../models/correlation/forecast.js";
import type { MultivariateFit } from "../../models/correlation/types.js";
import { forecast } from "../../models/forecasting/forecast.js";
import { type Outlook, RISK_LEVEL } from "../findings/outlook.js";
import { type Design, type DesignParams, designOf, FULL_RECORD } from "../sample/design.js";
import { jointOptions } from "./joint.js";

/** The headline level stands first, and that of Basel's expected shortfall second. */
const LEVELS = [RISK_LEVEL, 0.025, 0.05];
const PATHS = 20_000;
/** Draws that a report spends on the risk of several periods. */
const DRAWS = 3e6;

export interface Figures {
  /** Simple returns, or changes in the holdings' own units. */
  returns: Series;
  design: Design;
  risk: PortfolioRisk;
  outlook: Outlook;
  /** Null where the model could not be tested. */
  backtest: Backtest | null;
}

/**
 * Each holding at its own long-run volatility, under the long-run correlations. Near a persistence of 1 the level that a
 * margin implies is an accident of its last digits, and its sample's stands in for it.
 */
function longRunOf(fit: MultivariateFit, weights: number[]): number {
  const exposures = fit.margins.map(({ series, longRunVolatility }, i) => {
    const sample = Math.sqrt(variance(series.values));
    const ratio = (longRunVolatility ?? 0) / sample;
    return weights[i] * sample * (ratio > 0.5 && ratio < 2 ? ratio : 1);
  });
  return Math.sqrt(dot(exposures, multiply(longRunCorrelation(fit), exposures)));
}

function outlookOf(fit: MultivariateFit, returns: Series, risk: PortfolioRisk, weights: number[]): Outlook {
  const ahead = risk.forecast;
  const { name, unit, periodsPerYear } = returns;
  const { label, origin, method, position, usable } = risk;
  const source = { name, label, origin, unit, usable, warnings: risk.warnings };
  return {
    forecast: {
      ...forecast(fit.margins[0], { horizon: ahead.length }),
      ...source,
      mean: times(ahead.length, () => mean(returns.values)),
      volatility: ahead,
      annualized: periodsPerYear ? ahead.map((sigma) => sigma * Math.sqrt(periodsPerYear)) : null,
      cumulativeVariance: ahead.map((_, h) => sum(ahead.slice(0, h + 1).map((sigma) => sigma * sigma))),
    },
    risk: {
      kind: "value-at-risk",
      ...source,
      method,
      position,
      rows: risk.rows.map((row) => ({ ...row, side: "long" })),
    },
    history: risk.history.values,
    longRun: longRunOf(fit, weights),
    model: { label, members: [{ model: label, weight: 1 }] },
    leftOut: [],
    cutJumps: [],
  };
}

export function figuresOf(
  fit: MultivariateFit,
  weights: number[],
  position: number | null,
  params: DesignParams,
): Figures {
  const all = seriesOf(fit);
  const returns = gainsOf(all, bookOf(all, { weights }));
  const design = designOf(returns, params);
  const { holdOut, refitEvery, riskHorizons } = design;
  // The portfolio's own residuals show its skewness, but only a long sample has enough of them in the 1% tail.
  const method = fit.n - holdOut >= 2 * FULL_RECORD ? "filtered-historical" : "parametric";
  const paths = Math.max(2000, Math.min(PATHS, Math.floor(DRAWS / all.length / Math.max(...riskHorizons))));
  const horizon = Math.max(design.horizon, design.month);
  const asked = { weights, position: position ?? undefined, levels: LEVELS, horizons: riskHorizons, horizon };
  const risk = portfolioRisk(fit, { ...asked, method, paths });
  const tested = { weights, holdOut, refitEvery, levels: [RISK_LEVEL, 0.05] };
  const run = attempt(() =>
    backtestPortfolio(fit.margins, { ...jointOptions(all.length), ...tested, riskMethod: method }),
  );
  const backtest = run instanceof Error || !run.models[0].usable ? null : run;
  return { returns, design, risk, outlook: outlookOf(fit, returns, risk, weights), backtest };
}

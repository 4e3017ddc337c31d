// Figures of models of several series, of portfolios, and of connectedness.
import { VolbookError } from "../../base/errors.js";
import type { Series } from "../../data/series.js";
import type { MinimumVariance, PortfolioRisk } from "../../evaluation/portfolio/types.js";
import { sum } from "../../math/vectors.js";
import { longRunCorrelation } from "../../models/correlation/forecast.js";
import { correlationPath, covarianceAt } from "../../models/correlation/history.js";
import { meanCorrelation } from "../../models/correlation/target.js";
import type {
  Covariance,
  CovarianceForecast,
  MultivariateFit,
  MultivariatePaths,
} from "../../models/correlation/types.js";
import type { Connectedness } from "../../stats/connectedness/connectedness.js";
import { pairsOf } from "../tables/multivariate.js";
import type { Figure, Text } from "../types.js";
import { term } from "../typeset/text.js";
import { bars, heatMap } from "./charts.js";
import { seriesPanel, timeline, timelineOf } from "./data.js";
import { pathsPanels } from "./fans.js";
import type { Layout, Panel } from "./panels.js";
import { INK } from "./theme.js";

/** Up to this many series each pair has a panel. Beyond, one panel has the mean over the pairs. */
const MOST_FOR_PAIRS = 4;
/** Panels that a figure gives to series one by one. */
const MOST_PANELS = 12;

/** For a figure that one result fills. */
const single =
  <T extends { kind: string }>(draw: (result: T, layout: Layout) => Figure) =>
  (results: T[], _horizon: number | undefined, layout: Layout): Figure => {
    if (results.length === 1) return draw(results[0], layout);
    throw new VolbookError(`This figure shows one result of kind "${results[0].kind}". Plot each by itself.`);
  };

const each =
  <T>(draw: (result: T) => Panel[]) =>
  (results: T[]): Panel[] =>
    results.flatMap(draw);

const zeroLine = { mark: "levels" as const, x: [], y: [0], color: INK, thickness: 0.5 };

/** A path of correlations, against its long-run level if it has one. */
export function correlationPanel(title: Text, path: Series, longRun: number | null): Panel {
  const { axis, x } = timelineOf(path);
  const level = { mark: "levels" as const, x: [], y: [longRun ?? 0], key: term("Long-run level"), color: INK, dash: 1 };
  return {
    title,
    x: axis,
    y: { title: term("Correlation"), zero: true },
    layers: [{ mark: "line", x, y: path.values, thickness: 0.8 }, ...(longRun === null ? [] : [level])],
  };
}

function correlationPanels(fit: MultivariateFit, tag: (title: Text) => Text): Panel[] {
  const longRun = fit.persistence < 1 ? longRunCorrelation(fit) : null;
  if (fit.names.length > MOST_FOR_PAIRS) {
    return [
      correlationPanel(tag(term("Mean over all pairs")), correlationPath(fit), longRun && meanCorrelation(longRun)),
    ];
  }
  return pairsOf(fit.names.length).map(([i, j]) =>
    correlationPanel(tag(`${fit.names[i]}, ${fit.names[j]}`), correlationPath(fit, i, j), longRun?.[i][j] ?? null),
  );
}

function forecastPanels({ names, dates, correlation }: CovarianceForecast): Panel[] {
  const { axis, x } = timeline(dates ?? [...correlation.keys()]);
  const panel = (title: Text, y: number[]): Panel => ({
    title,
    x: dates ? axis : { title: term("Horizon"), unit: "count" },
    y: { title: term("Correlation") },
    layers: [{ mark: y.length > 1 ? "line" : "points", x, y, thickness: 1.2 }],
  });
  if (names.length > MOST_FOR_PAIRS) return [panel(term("Mean over all pairs"), correlation.map(meanCorrelation))];
  return pairsOf(names.length).map(([i, j]) =>
    panel(
      `${names[i]}, ${names[j]}`,
      correlation.map((matrix) => matrix[i][j]),
    ),
  );
}

export const correlationMap = (
  { names, correlation }: Pick<Covariance, "names" | "correlation">,
  layout: Layout = {},
): Figure => heatMap(names, correlation, { title: term("Correlation"), limit: 1, format: ".2f" }, layout);

function contributionBars({ holdings, volatility, unit }: PortfolioRisk, layout: Layout): Figure {
  // In series in their own units the weights are the units held, which are no shares.
  const whole = unit === "level" ? sum(holdings.map(({ weight }) => Math.abs(weight))) : 1;
  const sets = [
    { key: term("Share of the volatility"), values: holdings.map(({ contribution }) => contribution / volatility) },
    { key: term("Weight"), values: holdings.map(({ weight }) => weight / whole) },
  ];
  return bars(
    holdings.map(({ name }) => name),
    sets,
    { title: term("Share of the portfolio"), format: "~%" },
    layout,
  );
}

/** The series of the largest sizes, in their own order. */
const largest = (sizes: number[]): number[] =>
  [...sizes.keys()]
    .sort((i, j) => Math.abs(sizes[j]) - Math.abs(sizes[i]))
    .slice(0, MOST_PANELS)
    .sort((i, j) => i - j);

function weightPanels({ names, periods, weights, next }: MinimumVariance): Panel[] {
  const { axis, x } = timeline(periods);
  return largest(next.weights).map((i) => ({
    title: names[i],
    x: axis,
    y: { title: term("Weight"), unit: "decimal", zero: true },
    layers: [{ mark: "line", x, y: weights[i], thickness: 0.7 }, zeroLine],
  }));
}

function rollingOf({ rolling }: Connectedness): NonNullable<Connectedness["rolling"]> {
  if (rolling) return rolling;
  throw new VolbookError(
    "This connectedness is of the whole sample only. Measure it with a window, such as { window: 200 }.",
  );
}

function totalPanel(result: Connectedness): Panel[] {
  const { ends, total } = rollingOf(result);
  const { axis, x } = timeline(ends);
  const y = { title: term("Total connectedness"), unit: "percent", zero: true } as const;
  return [{ title: "", x: axis, y, layers: [{ mark: "line", x, y: total, thickness: 0.9 }] }];
}

function netPanels(result: Connectedness): Panel[] {
  const { ends, net } = rollingOf(result);
  const { axis, x } = timeline(ends);
  return largest(result.net).map((i) => ({
    title: result.names[i],
    x: axis,
    y: { title: term("Net spillover"), unit: "percent", zero: true },
    layers: [{ mark: "line", x, y: net[i], thickness: 0.7 }, zeroLine],
  }));
}

function sharesMap({ names, shares }: Connectedness, layout: Layout): Figure {
  const limit = shares.flatMap((row, i) => row.with(i, 0)).reduce((a, b) => Math.max(a, b));
  return heatMap(names, shares, { title: term("Percent"), limit, format: ".1f" }, layout);
}

/** The figures of each kind of result, its default first. */
export const MULTIVARIATE_PLOTS = {
  "multivariate-fit": {
    correlations: (fits: MultivariateFit[]): Panel[] =>
      fits.flatMap((fit) =>
        correlationPanels(fit, (title) => (fits.length > 1 ? [title, `: ${fit.label}`].flat() : title)),
      ),
    "heat-map": single((fit: MultivariateFit, layout) => correlationMap(covarianceAt(fit), layout)),
    volatility: each(({ margins }: MultivariateFit) =>
      margins.flatMap(({ series, volatility }) =>
        seriesPanel({ ...series, values: volatility, quantity: "volatility" }),
      ),
    ),
  },
  covariance: { "heat-map": single<Covariance>(correlationMap) },
  "covariance-forecast": {
    correlations: each(forecastPanels),
    "heat-map": single(({ names, correlation }: CovarianceForecast, layout) =>
      correlationMap({ names, correlation: correlation[0] }, layout),
    ),
  },
  "multivariate-simulation": { returns: each(({ returns }: { returns: Series[] }) => returns.flatMap(seriesPanel)) },
  "multivariate-paths": {
    line: each(({ margins }: MultivariatePaths) => margins.flatMap((paths) => pathsPanels(paths, "line"))),
  },
  "portfolio-risk": {
    contributions: single(contributionBars),
    volatility: each(({ history }: PortfolioRisk) => seriesPanel(history)),
  },
  "minimum-variance": { weights: each(weightPanels) },
  connectedness: {
    net: single(({ names, net }: Connectedness, layout) => {
      const title = term("Net spillover");
      return bars(names, [{ key: title, values: net.map((value) => value / 100) }], { title, format: "~%" }, layout);
    }),
    "heat-map": single(sharesMap),
    total: each(totalPanel),
    "rolling-net": each(netPanels),
  },
};

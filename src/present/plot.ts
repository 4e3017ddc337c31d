import { UsageError, VolbookError } from "../base/errors.js";
import { isRecord, knownOptions, oneOf, wholeNumber } from "../base/options.js";
import { type Series, valuesOf } from "../data/series.js";
import type { Forecast } from "../models/forecasting/types.js";
import { adjusted, isVegaLite } from "./figures/adjust.js";
import * as data from "./figures/data.js";
import { backtestPanels, harPanels, riskPanels, scoresPanels } from "./figures/evaluation.js";
import { fanBody, fitFanBody, pathsPanels } from "./figures/fans.js";
import * as models from "./figures/models.js";
import { MULTIVARIATE_PLOTS } from "./figures/multivariate.js";
import { type Layout, overlaid, type Panel, panelFigure } from "./figures/panels.js";
import { themed } from "./figures/theme.js";
import { type Kind, type ResultOf, sharedKind } from "./results.js";
import type { Figure, Text } from "./types.js";

export type PlotType =
  | "line"
  | "absolute"
  | "squared"
  | "qq"
  | "density"
  | "correlations"
  | "weights"
  | "band"
  | "volatility"
  | "residuals"
  | "news-impact"
  | "forecast"
  | "returns"
  | "trace"
  | "heat-map"
  | "contributions"
  | "net"
  | "rolling-net"
  | "total"
  | "risk";

export interface PlotOptions {
  /** Which figure, where a result has several; its first by default. */
  type?: PlotType;
  /** Which horizon of scores or of a backtest to show (the first by default), or how far a fit's fan reaches (30). */
  horizon?: number;
  /** Whether to draw everything in one panel, with a legend; false by default. */
  overlay?: boolean;
  /** Panels side by side; by default 1 to 3, by their number. */
  columns?: number;
  /** Set above the figure; none by default. */
  title?: string;
  /** Of the whole figure, in pixels; 600 by default, the width of a page's text. */
  width?: number;
  /** Of each panel's plotting area, in pixels; by default it suits the number of panels. */
  height?: number;
  /** Vega-Lite layers, with their own data, drawn over each panel; none by default. */
  layers?: object[];
  /** None by default. */
  caption?: Text;
  /** For cross-references, such as `fig-returns`; none by default. */
  label?: string;
}

/** Gives panels to be laid out, or a whole figure. */
type Draw<T> = (results: T[], horizon: number | undefined, layout: Layout) => Panel[] | Figure;
const each =
  <T>(draw: (result: T, horizon?: number) => Panel[]): Draw<T> =>
  (results, horizon) =>
    results.flatMap((result) => draw(result, horizon));

/** The figures of each kind of result, its default first. */
const PLOTS: { [K in Kind]?: { [T in PlotType]?: Draw<ResultOf<K>> } } = {
  series: {
    line: each(data.seriesPanel),
    absolute: each(data.absolutePanel),
    squared: each(data.squaredPanel),
    qq: each(models.seriesQqPanel),
    density: each(models.seriesDensityPanel),
  },
  autocorrelations: { correlations: each(data.autocorrelationsPanel) },
  correlogram: { correlations: each(data.correlogramPanels) },
  "arma-properties": { correlations: each(data.armaPanels), weights: each(data.weightsPanel) },
  fit: {
    band: models.titled(models.bandBody),
    volatility: models.titled(models.volatilityBody),
    residuals: models.titled(models.residualsBody),
    qq: models.titled(models.fitQqBody),
    density: models.titled(models.fitDensityBody),
    "news-impact": models.fitNewsImpactPanels,
    forecast: models.titled(fitFanBody),
    trace: models.titled(models.traceBody),
  },
  forecast: {
    volatility: models.titled<Forecast>((result) => fanBody(result, "volatility")),
    returns: models.titled<Forecast>((result) => fanBody(result, "returns")),
  },
  simulation: {
    returns: each(({ returns, label }) => data.seriesPanel({ ...returns, name: label })),
    squared: each(({ returns, label }) => data.squaredPanel({ ...returns, name: label })),
    volatility: each(({ returns, label, volatility }) =>
      data.seriesPanel({ ...returns, name: label, values: volatility, quantity: "volatility" }),
    ),
  },
  paths: {
    line: each((paths) => pathsPanels(paths, "line")),
    returns: each((paths) => pathsPanels(paths, "returns")),
    volatility: each((paths) => pathsPanels(paths, "volatility")),
  },
  "news-impact": { "news-impact": models.newsImpactPanels },
  density: { density: each(models.densityPanel) },
  "forecast-scores": { forecast: each(scoresPanels) },
  "har-fit": { volatility: each(harPanels) },
  backtest: { risk: each(riskPanels), forecast: each(backtestPanels) },
  ...MULTIVARIATE_PLOTS,
};

const isNumbers = (value: unknown): value is ArrayLike<number> =>
  ArrayBuffer.isView(value) || (Array.isArray(value) && typeof value[0] === "number");

/** The results in the content, however it nests them. Bare numbers become a series with no unit. */
function resultsIn(content: unknown): unknown[] {
  if (!isNumbers(content)) return Array.isArray(content) ? content.flatMap(resultsIn) : [content];
  const values = valuesOf(content, "plot");
  return [
    {
      kind: "series",
      name: "",
      values,
      dates: null,
      quantity: "prices",
      unit: "level",
      periodsPerYear: null,
      notes: [],
    } satisfies Series,
  ];
}

function drawn(content: unknown, { type, horizon, overlay, columns, width, height }: PlotOptions): Figure {
  const results = resultsIn(content);
  const kind = sharedKind(results);
  const types = kind && Object.hasOwn(PLOTS, kind) ? PLOTS[kind as Kind] : undefined;
  if (!types) {
    const given = results.length === 0 ? "an empty list" : kind ? `a result of kind "${kind}"` : "this value";
    throw new VolbookError(
      `plot cannot draw ${given}. Give it numbers, a Vega-Lite specification, or results of one of these kinds: ${Object.keys(PLOTS).join(", ")}.`,
    );
  }
  const names = Object.keys(types) as PlotType[];
  const layout = { columns, width, height };
  const panels = (types[oneOf("type", type ?? names[0], names)] as Draw<unknown>)(results, horizon, layout);
  return Array.isArray(panels) ? panelFigure(overlay ? [overlaid(panels)] : panels, layout) : panels;
}

/**
 * A figure of a result, or of a list of results of one kind with a panel for each. Given a figure or a Vega-Lite
 * specification, it adjusts it.
 */
export function plot(content: object, options: PlotOptions = {}): Figure {
  const drawing = ["type", "horizon", "overlay", "columns"] as const;
  knownOptions("plot", options, [...drawing, "title", "width", "height", "layers", "caption", "label"]);
  for (const [key, least] of [
    ["horizon", 1],
    ["columns", 1],
    ["width", 100],
    ["height", 20],
  ] as const) {
    if (options[key] !== undefined) wholeNumber(key, options[key], least, 10_000);
  }
  const { title, width, height, layers, caption, label } = options;
  const ready = isRecord(content) && (content.kind === "figure" || isVegaLite(content));
  const misplaced = ready && drawing.find((key) => options[key] !== undefined);
  if (misplaced) throw new UsageError(`A finished figure cannot take ${misplaced}. Give it when you plot the result.`);
  const figure: Figure = !ready
    ? drawn(content, options)
    : content.kind === "figure"
      ? (content as unknown as Figure)
      : { kind: "figure", spec: themed(content) };
  return {
    ...figure,
    ...(caption !== undefined && { caption }),
    ...(label !== undefined && { label }),
    spec: adjusted(figure.spec, ready ? { title, layers, width, height } : { title, layers }),
  };
}

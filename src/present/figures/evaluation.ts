import { UsageError, VolbookError } from "../../base/errors.js";
import type { Series } from "../../data/series.js";
import type { Backtest, ForecastScores, RiskRecord } from "../../evaluation/types.js";
import type { HarFit } from "../../models/har/types.js";
import { distinct, percent } from "../tables/cells.js";
import { byModel, isOut } from "../tables/scores.js";
import { term } from "../typeset/text.js";
import { timeline } from "./data.js";
import type { Layer } from "./layers.js";
import type { Panel } from "./panels.js";
import { BLUE, COLORS, GREY, RED } from "./theme.js";

function chooseHorizon(asked: number | undefined, horizons: number[]): number {
  if (asked === undefined || horizons.includes(asked)) return asked ?? horizons[0];
  throw new UsageError(`horizon cannot be ${asked}. Use one that was forecast: ${horizons.join(", ")}.`);
}

/** Forecasts of volatility on their dates, over what was measured. */
function forecastPanel(
  title: string,
  unit: Series["unit"],
  {
    targets,
    actual,
    volatility,
    isRealized,
  }: { targets: (string | number)[]; actual: number[]; volatility: number[]; isRealized: boolean },
): Panel {
  const { axis, x } = timeline(targets);
  const key = isRealized ? term("Measured volatility") : term("Absolute return");
  return {
    title,
    x: axis,
    y: { title: term("Volatility"), unit, zero: true },
    subject: 1,
    layers: [
      { mark: "line", x, y: actual, key, color: GREY, thickness: 0.6 },
      { mark: "line", x, y: volatility, key: term("Forecast"), thickness: 0.9 },
    ],
  };
}

/** A HAR model's forecasts for the next day, through its sample. */
export function harPanels({ name, label, series, measures, volatility, scale }: HarFit): Panel[] {
  const days = volatility.flatMap((sigma, t) => (sigma === null || measures.variance[t] === null ? [] : t));
  return [
    forecastPanel(`${name}: ${label}`, series.unit, {
      targets: days.map((t) => series.dates?.[t] ?? t),
      actual: days.map((t) => Math.sqrt((scale ?? 1) * (measures.variance[t] ?? 0))),
      volatility: days.map((t) => volatility[t] ?? 0),
      isRealized: true,
    }),
  ];
}

/** A panel for each model that is not unusable: its forecasts over what was measured. */
export function scoresPanels(scores: ForecastScores, horizon?: number): Panel[] {
  const horizons = scores.horizons.map((scored) => scored.horizon);
  const { targets, actual, rows } = scores.horizons[horizons.indexOf(chooseHorizon(horizon, horizons))];
  const isRealized = scores.against === "realized";
  return [...byModel(rows)]
    .filter(([, row]) => !isOut(row, rows))
    .map(([model, { volatility }]) =>
      forecastPanel(`${scores.name}: ${model}`, scores.unit, { targets, actual, volatility, isRealized }),
    );
}

/** The forecasts of a backtest, as `scoresPanels` draws them. */
export function backtestPanels(run: Backtest, horizon?: number): Panel[] {
  const { name, series, realized, scale = 1, models } = run;
  const shown = chooseHorizon(horizon, run.horizons);
  const source = realized ?? series;
  const measured = new Map(
    source.values.map((value, t) => [source.dates?.[t] ?? t, Math.abs(value) * Math.sqrt(scale)]),
  );
  return models.flatMap((record) => {
    const rows = run.forecasts.filter(
      (row) => row.model === record.model && row.horizon === shown && measured.has(row.target),
    );
    if (rows.length === 0 || isOut(record, models)) return [];
    return forecastPanel(`${name}: ${record.model}`, series.unit, {
      targets: rows.map(({ target }) => target),
      actual: rows.map(({ target }) => measured.get(target) ?? 0),
      volatility: rows.map(({ volatility }) => volatility),
      isRealized: Boolean(realized),
    });
  });
}

/** A panel for each model and side: returns over their value at risk at each level, marked where they fall below the lowest. */
export function riskPanels({ name, risk, series }: Backtest, horizon?: number): Panel[] {
  if (risk.length === 0) throw new VolbookError(`${name}: this backtest has no value at risk to plot. Give it levels.`);
  const shown = chooseHorizon(horizon, distinct(risk.map((record) => record.horizon)));
  const models = distinct(risk.map(({ model }) => model));
  const sides = distinct(risk.map(({ side }) => side));
  return models.flatMap((model) =>
    sides.map((side) => {
      const records = risk
        .filter((record) => record.model === model && record.horizon === shown && record.side === side)
        .sort((a, b) => a.level - b.level);
      const [{ targets, returns, valueAtRisk, level }] = records;
      const { axis, x } = timeline(targets);
      const exceeded = (values: number[]): number[] => values.filter((_, i) => returns[i] < valueAtRisk[i]);
      const title = models.length > 1 ? `${name}: ${model}` : name;
      const line = (record: RiskRecord, i: number): Layer => ({
        mark: "line",
        x,
        y: record.valueAtRisk,
        key: term("{0} value at risk", percent(record.level)),
        color: i === 0 ? BLUE : COLORS[(i + 2) % COLORS.length],
        thickness: i === 0 ? 1.1 : 0.7,
      });
      return {
        title: side === "short" ? [title, ", ", term("short")] : title,
        x: axis,
        y: { title: series.unit === "level" ? term("Change") : term("Return"), unit: series.unit },
        subject: 1,
        layers: [
          { mark: "line", x, y: returns, key: term("Return"), color: GREY, thickness: 0.6 },
          ...records.map(line),
          {
            mark: "points",
            x: exceeded(x),
            y: exceeded(returns),
            key: term("{0} exceedance", percent(level)),
            color: RED,
            size: 22,
          },
        ],
      };
    }),
  );
}

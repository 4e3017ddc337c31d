// The results that are laid out for analysis elsewhere: one row for each step, forecast or parameter.
import { remembered } from "../../base/memo.js";
import type { Series } from "../../data/series.js";
import type { Backtest, ValueAtRisk } from "../../evaluation/types.js";
import { times } from "../../math/vectors.js";
import type { SimulatedPaths } from "../../models/forecasting/paths.js";
import type { Forecast, ForecastPanel } from "../../models/forecasting/types.js";
import type { Kind, ResultOf } from "../results.js";
import { fitParts, multivariateParts, regressionParts } from "./estimates.js";
import {
  connectednessParts,
  covarianceForecastParts,
  covarianceParts,
  simulationsParts,
  weightsParts,
} from "./multivariate.js";
import { type Column, fromColumns, fromRows, type Parts, type Row, type Sheet, withDoubts } from "./sheet.js";
import { unfolded } from "./unfold.js";

const percentOf = (level: number): string => `${Number((100 * level).toPrecision(12))}%`;

function riskSheet({ rows, origin, ...doubts }: ValueAtRisk): Sheet {
  const records = rows.map(({ side, horizon, level, ...measures }) => ({ origin, side, horizon, level, ...measures }));
  const [sheet] = unfolded(
    "Risk",
    records.map((record) => Object.fromEntries(Object.entries(record).filter(([, value]) => value !== null))),
  );
  return withDoubts(sheet ?? fromRows("Risk", []), doubts);
}

/** A row for each step. Value at risk stands in the row of its horizon, as a simple return where there is one. */
function forecastParts(forecast: Forecast & { risk?: ValueAtRisk }): Parts {
  const { dates, mean, volatility, annualized, cumulativeVariance, intervals, risk, ...rest } = forecast;
  const atRisk = new Map<string, (number | null)[]>();
  for (const row of risk?.rows ?? []) {
    for (const key of ["valueAtRisk", "expectedShortfall"] as const) {
      for (const [suffix, measures] of [
        ["", row.simple ?? row],
        [" money", row.money],
      ] as const) {
        const factor = measures === row.simple && forecast.unit === "percent" ? 100 : 1;
        const heading = `${key} ${percentOf(row.level)} ${row.side}${suffix}`;
        if (measures) remembered(atRisk, heading, () => [])[row.horizon - 1] = factor * measures[key];
      }
    }
  }
  const steps = Math.max(mean.length, ...(risk?.rows ?? []).map(({ horizon }) => horizon));
  const bounds = intervals.flatMap((interval) =>
    (["returns", "volatility"] as const).flatMap((of) =>
      (["lower", "upper"] as const).map(
        (end): Column => [`${of} ${percentOf(interval.coverage)} ${end}`, interval[of][end]],
      ),
    ),
  );
  const sheet = fromColumns("Forecast", [
    ["date", dates],
    ["horizon", times(steps, (i) => i + 1)],
    ...Object.entries({ mean, volatility, annualized, cumulativeVariance }),
    ...bounds,
    ...atRisk,
    ["unit", times(steps, () => forecast.unit)],
  ]);
  return {
    sheets: [withDoubts(sheet, forecast), ...(risk?.rows.length ? [riskSheet(risk)] : [])],
    rest: { ...rest, ...(risk && { riskMethod: risk.method, position: risk.position }) },
  };
}

/** A row for each forecast, beside what then happened. Value at risk stands in the row of its model, horizon and date. */
function backtestParts(backtest: Backtest): Parts {
  const { forecasts, series, realized, ...rest } = backtest;
  const byTarget = (data: Series | null): Map<string | number, number> =>
    new Map(data?.values.map((value, t) => [data.dates?.[t] ?? t, value]));
  const [returns, measured] = [series, realized].map(byTarget);
  const atRisk = new Map<string, Row>();
  for (const { model, horizon, level, side = "long", targets, valueAtRisk, expectedShortfall } of backtest.risk) {
    for (const [i, target] of targets.entries()) {
      const row = remembered(atRisk, `${model} ${horizon} ${target}`, (): Row => ({}));
      row[`valueAtRisk ${percentOf(level)} ${side}`] = valueAtRisk[i];
      row[`expectedShortfall ${percentOf(level)} ${side}`] = expectedShortfall[i];
    }
  }
  const usable = new Map(backtest.models.map((each) => [each.model, each.usable]));
  const rows = forecasts.map((row) => ({
    ...row,
    return: returns.get(row.target),
    realized: measured.get(row.target),
    ...atRisk.get(`${row.model} ${row.horizon} ${row.target}`),
    usable: usable.get(row.model),
  }));
  return { sheets: [fromRows("Forecasts", rows)], rest: { ...rest, series, realized } };
}

/** A row for each origin and horizon. */
export function panelSheet(panel: ForecastPanel): Sheet {
  const rows = panel.horizons.flatMap(({ horizon, mean, volatility, cumulativeVariance }) =>
    panel.origins.map((origin, i) => ({
      origin,
      horizon,
      mean: mean[i],
      volatility: volatility[i],
      cumulativeVariance: cumulativeVariance[i],
    })),
  );
  return withDoubts(fromRows("Forecasts", rows), panel);
}

/** Some fields as the columns of one sheet. */
const columnsOf =
  (name: string, fields: Record<string, string>) =>
  (result: object): Parts => ({
    sheets: [
      fromColumns(
        name,
        Object.entries(fields).map(([key, heading]) => [heading, Reflect.get(result, key)]),
      ),
    ],
    rest: Object.fromEntries(Object.entries(result).filter(([key]) => !(key in fields))),
  });

/** A row for each step of each path. */
function pathsParts({ returns, volatility, prices, dates, ...rest }: SimulatedPaths): Parts {
  const each = <T>(value: (path: number, step: number) => T): T[] =>
    returns.flatMap((steps, path) => steps.map((_, step) => value(path, step)));
  const sheet = fromColumns("Paths", [
    ["path", each((path) => path + 1)],
    ["horizon", each((_, step) => step + 1)],
    ["date", dates && each((_, step) => dates[step])],
    ["return", returns.flat()],
    ["volatility", volatility.flat()],
    ["price", prices?.flat()],
  ]);
  return { sheets: [withDoubts(sheet, rest)], rest };
}

/** Results whose table shows only a part of their numbers. Any other's table is its first sheet. */
export const PARTS: { [K in Kind]?: (result: ResultOf<K>) => Parts } = {
  fit: fitParts,
  regression: regressionParts,
  arma: regressionParts,
  "har-fit": regressionParts,
  "multivariate-fit": multivariateParts,
  covariance: covarianceParts,
  "covariance-forecast": covarianceForecastParts,
  "multivariate-simulation": simulationsParts,
  "minimum-variance": weightsParts,
  connectedness: connectednessParts,
  forecast: forecastParts,
  backtest: backtestParts,
  paths: pathsParts,
  "value-at-risk": ({ rows, ...rest }) => ({ sheets: [riskSheet({ rows, ...rest })], rest }),
  simulation: ({ returns, volatility, ...rest }) => ({
    sheets: [
      fromColumns("Simulation", [
        ["date", returns.dates],
        ["return", returns.values],
        ["volatility", volatility],
      ]),
    ],
    rest,
  }),
  bars: columnsOf("Bars", { dates: "date", open: "open", high: "high", low: "low", close: "close" }),
  "news-impact": columnsOf("News impact", { shocks: "shock", variance: "variance" }),
  density: columnsOf("Density", { x: "x", density: "density" }),
};

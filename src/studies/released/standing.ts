// What copies of version 0.1's brief call. It is turned into today's findings, for their words.
import { VolbookError } from "../../base/errors.js";
import type { Series } from "../../data/series.js";
import { valueAtRisk } from "../../evaluation/index.js";
import type { Backtest, TrafficLight } from "../../evaluation/types.js";
import { median } from "../../math/vectors.js";
import { type Fit, forecast } from "../../models/index.js";
import { ZONE_TONES, ZONES } from "../../present/tables/backtest.js";
import { distinct, field, nameField, tabulate, when, whole } from "../../present/tables/cells.js";
import { amount } from "../../present/tables/risk.js";
import type { Table, Text } from "../../present/types.js";
import { term } from "../../present/typeset/text.js";
import { levelOf, RISK_LEVEL, trendOf } from "../findings/outlook.js";
import { trackRecords } from "../findings/record.js";
import type { Answer, TrackRecord } from "../findings/types.js";
import type { Period } from "../sample/period.js";

/** Where one series' risk stands at the end of its sample. Volatilities are for one period. */
export interface Standing {
  name: string;
  unit: Series["unit"];
  /** Null for undated data. */
  date: string | null;
  /** Whether the fit is usable. */
  converged: boolean;
  /** Of the next period. */
  now: number;
  /** The median of the fitted volatility. */
  usual: number;
  /** The share of past periods whose volatility was below `now`. */
  rank: number;
  horizon: number;
  /** The forecast at the horizon. */
  later: number;
  /** At 1%, as returns. */
  valueAtRisk: number;
  expectedShortfall: number;
  light: TrafficLight;
  record?: TrackRecord;
}

/** Logarithmic returns as the percentage gains and losses that a holder would see, which differ in a large move. */
export function simpleReturns(returns: Series): Series {
  if ((returns.returnKind ?? "log") !== "log" || returns.unit === "level") return returns;
  const scale = returns.unit === "percent" ? 100 : 1;
  return { ...returns, values: returns.values.map((value) => scale * Math.expm1(value / scale)), returnKind: "simple" };
}

/** `backtest` is of the same model, with value at risk at 1%. */
export function standing(fit: Fit, backtest: Backtest, horizon: number): Standing {
  const { name, unit, dates } = fit.series;
  const record = backtest.risk.find((row) => row.level === RISK_LEVEL && row.horizon === 1);
  if (!record)
    throw new VolbookError(`${name}: the traffic light needs a backtest with levels: [0.01]. Add that level.`);
  const { volatility, usable } = forecast(fit, { horizon });
  const [risk] = valueAtRisk(fit, { levels: [RISK_LEVEL], horizons: [1] }).rows;
  return {
    name,
    unit,
    date: dates?.at(-1) ?? null,
    converged: usable,
    now: volatility[0],
    usual: median(fit.volatility),
    rank: fit.volatility.filter((past) => past < volatility[0]).length / fit.volatility.length,
    horizon,
    later: volatility[horizon - 1],
    valueAtRisk: risk.valueAtRisk,
    expectedShortfall: risk.expectedShortfall,
    light: record.trafficLight,
    record: trackRecords(backtest, RISK_LEVEL)[0],
  };
}

export function answerOf(row: Standing, period: Period): Answer {
  const { name, unit, date, rank, horizon, record = null } = row;
  const [now, usual, value, valueAtRisk, expectedShortfall] = [
    row.now,
    row.usual,
    row.later,
    row.valueAtRisk,
    row.expectedShortfall,
  ].map((figure) => (unit === "percent" ? figure / 100 : figure));
  const later = { horizon, date: null, value, trend: trendOf(now, value) };
  return {
    ...{ name, period, periodsPerYear: null, ownUnits: unit === "level", date },
    volatility: { now, forecast: value, usual, sample: usual, rank, level: levelOf(rank), later },
    risk: { valueAtRisk, expectedShortfall },
    record: record && { ...record, name },
  };
}

/** It keeps its first columns, which the text of those copies explains and their packages store. */
export function standingTable(rows: Standing[]): Table {
  const [swings, loss, past] = [term("Volatility"), term("Loss, 1 in 100"), term("Track record")];
  const figure = (heading: Text, group: Text, of: (row: Standing) => number) =>
    field<Standing>(heading, (row) => amount(of(row), row.unit, 1), undefined, group);
  const breaches = ({ light }: Standing): Text => term("{0} in {1}", whole(light.exceedances), whole(light.n));
  return tabulate(
    term("Risk at a glance"),
    rows,
    [
      { ...nameField(), cell: ({ name, converged }) => (converged ? name : `${name} ‡`) },
      distinct(rows.map(({ date }) => date)).length > 1 && field(term("As of"), ({ date }) => date && when(date)),
      figure(term("Usual"), swings, ({ usual }) => usual),
      figure(term("Now"), swings, ({ now }) => now),
      figure(term("Forecast"), swings, ({ later }) => later),
      figure(term("Value at risk"), loss, (row) => -row.valueAtRisk),
      figure(term("Shortfall"), loss, (row) => -row.expectedShortfall),
      field(term("Breaches"), breaches, undefined, past),
      field(term("Light"), ({ light: { zone } }) => ({ text: ZONES[zone], tone: ZONE_TONES[zone] }), undefined, past),
    ],
    [rows.some(({ converged }) => !converged) && term("‡ Unusable: no conclusion may rest on this fit.")],
  );
}

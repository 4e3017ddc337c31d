import type { Series } from "../../data/series.js";
import type { ForecastTarget } from "../../models/forecasting/types.js";
import type { Params } from "../../models/types.js";
import type { RiskRecord } from "../risk/types.js";

export type Rival = "har" | "ewma" | "moving-window" | "constant";

export interface BacktestForecast {
  model: string;
  /** The date of the last return that the forecast has seen, or its index in undated data. */
  origin: string | number;
  /** The date that is forecast, `horizon` observations later. */
  target: string | number;
  horizon: number;
  mean: number;
  volatility: number;
  /** The variance of the sum of the returns after the origin, up to the target. */
  cumulativeVariance: number;
}

export interface BacktestModel {
  /** Unique in the backtest: the fit's label, or `Auto`, `HAR`, `EWMA(0.94)`, `Moving window(20)` or `Constant`. */
  model: string;
  rival: boolean;
  /** The windows that were estimated, each named by its last date. */
  estimates: { origin: string | number; params: Params }[];
  /** One for each window that failed, did not converge or was unusable; the last good parameters stayed in use. */
  failures: { origin: string | number; reason: string }[];
  /** How many windows were tried. */
  windows: number;
  /** False where there is no forecast, some rest on an unusable fit for want of a better one, or some broke down. */
  usable: boolean;
}

export interface Backtest {
  kind: "backtest";
  name: string;
  /** All the returns, held out or not. */
  series: Series;
  /** The realized volatility that was given, in the units of the returns. */
  realized: Series | null;
  /** Σr²/Σ realized variance before the hold-out, where it was scaled, and otherwise 1. */
  scale: number;
  holdOut: number;
  /** Null for a single fit. */
  refitEvery: number | null;
  /** Null for an expanding window. */
  window: number | null;
  horizons: number[];
  target: ForecastTarget;
  models: BacktestModel[];
  /** By model, then origin, then horizon. */
  forecasts: BacktestForecast[];
  /** By model, then side, then horizon, then level. HAR forecasts no distribution, and has none. */
  risk: RiskRecord[];
  warnings: string[];
}

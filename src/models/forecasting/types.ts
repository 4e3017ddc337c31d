import type { Series } from "../../data/series.js";

export type ForecastTarget = "variance" | "native";

/** How future innovations are drawn: from the fitted distribution, or from the fit's standardised residuals. */
export type Innovations = "parametric" | "bootstrap";

/** Forecasts made at the end of a fit's sample; index h - 1 is h periods ahead. */
export interface Forecast {
  kind: "forecast";
  /** Of the fit. */
  label: string;
  /** The name of the series. */
  name: string;
  /** The date of the last return; null for undated data. */
  origin: string | null;
  unit: Series["unit"];
  target: ForecastTarget;
  /** How the expectation behind `volatility` was taken. */
  method: "closed-form" | "simulation" | "bootstrap" | "residuals";
  /** The date of each step, by the calendar that the data keeps; null for undated data. Holidays are not known. */
  dates: string[] | null;
  mean: number[];
  volatility: number[];
  /** `volatility` times the root of the periods in a year; null where those are not known. */
  annualized: number[] | null;
  /** The variance of the sum of the next h returns. */
  cumulativeVariance: number[];
  /** Central intervals from simulated paths, one for each coverage asked for. */
  intervals: {
    coverage: number;
    returns: { lower: number[]; upper: number[] };
    volatility: { lower: number[]; upper: number[] };
  }[];
  /** False where the fit is unusable, or the forecast runs far beyond anything in the data. */
  usable: boolean;
  /** Those of its fit, then its own. */
  warnings: string[];
}

/** Forecasts from many origins at the same parameters. */
export interface ForecastPanel {
  /** The index of the last return that each forecast has seen. */
  origins: number[];
  method: Forecast["method"];
  /** The arrays run along `origins`. */
  horizons: { horizon: number; mean: number[]; volatility: number[]; cumulativeVariance: number[] }[];
  /** Of the fit. */
  usable: boolean;
  warnings: string[];
}

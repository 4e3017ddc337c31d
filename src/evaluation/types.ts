import type { Series } from "../data/series.js";
import type { ForecastTarget } from "../models/forecasting/types.js";
import type { TestResult } from "../stats/types.js";

export type * from "./auto/types.js";
export type * from "./backtest/types.js";
export type * from "./risk/types.js";

/** Engle and Ng's joint test, with its three parts. */
export interface SignBiasTest extends TestResult {
  /** Sign bias, negative size bias and positive size bias, each a z statistic. */
  parts: TestResult[];
}

/** Nyblom's joint test, with one for each parameter. */
export interface StabilityTest extends TestResult {
  parameters: { parameter: string; statistic: number; pValue: number }[];
}

export interface LikelihoodRatioTest extends TestResult {
  /** The labels of the two fits. */
  restricted: string;
  general: string;
  /** Whether the null lies on the edge of the parameter space, so that the p-value is from a mixture of two χ². */
  boundary: boolean;
}

/** The checks of a fit's standardised residuals. */
export interface Diagnosis {
  kind: "diagnosis";
  name: string;
  /** Of the fit. */
  label: string;
  /** `ljung-box`, `ljung-box-squares`, `arch-lm`, `engle-ng`, `jarque-bera` and `nyblom`, in that order. */
  tests: TestResult[];
  /** Names any test that could not be made, and is left out. */
  warnings: string[];
}

/** The loss of one forecast, averaged in `Losses`. */
export type LossName = "qlike" | "mse" | "mae" | "mape";

/** Of volatility forecasts ŷ against outcomes y, with errors e = y − ŷ. */
export interface Losses {
  kind: "losses";
  name: string;
  n: number;
  /** Positive where forecasts run low. */
  me: number;
  mae: number;
  /** The mean of |e|/y, as a fraction; null where some y is 0, or y is an absolute return. */
  mape: number | null;
  mse: number;
  rmse: number;
  /** The mean of y²/ŷ² − ln(y²/ŷ²) − 1. */
  qlike: number;
  /** RMSE/(rms y + rms ŷ). */
  theilU1: number;
  /** Σe²/Σy². */
  theilI2: number;
  /** The parts of I², which add to 1; null for perfect forecasts. */
  shares: { bias: number; variance: number; covariance: number } | null;
}

/** The regression y² = intercept + slope·ŷ², and the joint test that they are 0 and 1. */
export interface MincerZarnowitzTest extends TestResult {
  intercept: number;
  slope: number;
  stdErrors: { intercept: number; slope: number };
  rSquared: number;
}

export interface DieboldMarianoTest extends TestResult {
  /** The first mean loss less the second; like the statistic, negative where the first forecast is better. */
  difference: number;
}

export interface ConfidenceSet {
  kind: "confidence-set";
  n: number;
  significance: number;
  /** In the order given. A model is included while its p-value is at least `significance`. */
  rows: { model: string; loss: number; pValue: number; included: boolean }[];
}

/** One model's record at one horizon. */
export interface ModelScore extends Omit<Losses, "kind" | "name" | "n"> {
  model: string;
  /** The forecasts that were scored, along the horizon's `targets`. */
  volatility: number[];
  /** False where the forecasts rest on an unusable fit. The model then ranks last, and is in no test. */
  usable: boolean;
  /** 1 for the lowest `loss`. */
  rank: number;
  /** Each test is null where it cannot be made, as on too few forecasts. */
  mincerZarnowitz: MincerZarnowitzTest | null;
  /** Against the benchmark, negative where this model is better; null for the benchmark itself. */
  dieboldMariano: DieboldMarianoTest | null;
  /** The model is beaten, by a test that allows for the search among all of them, only where `included` is false. */
  confidenceSet: { pValue: number; included: boolean } | null;
}

/** Several models' volatility forecasts for one series, scored on the same days. */
export interface ForecastScores {
  kind: "forecast-scores";
  name: string;
  unit: Series["unit"];
  /** Under `whole`, the parameters have seen the days that they forecast, so no test is made. */
  sample: "whole" | "out-of-sample";
  against: "realized" | "absolute-returns";
  /** What the realized variance was multiplied by; 1 unless it was scaled to the returns. */
  scale: number;
  /** Whether the volatility of the whole horizon was scored, and not that of its last period. */
  cumulative: boolean;
  target: ForecastTarget;
  /** What the ranks and the tests use. */
  loss: LossName;
  /** The model that the Diebold-Mariano tests compare with. */
  benchmark: string;
  significance: number;
  horizons: {
    horizon: number;
    n: number;
    /** The dates that were scored, or their indices in undated data. */
    targets: (string | number)[];
    /** The volatility that was measured on them. */
    actual: number[];
    /** The model of rank 1, which may be so by luck. */
    best: string;
    /** In the order of the models. */
    rows: ModelScore[];
  }[];
  warnings: string[];
}

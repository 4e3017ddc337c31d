import type { Series } from "../../data/series.js";
import type { SimulatedPaths } from "../forecasting/paths.js";
import type { Forecast } from "../forecasting/types.js";
import type { Fit, FitOptions, Params, StdErrors } from "../types.js";

export type CorrelationModel = "dcc" | "adcc" | "ccc" | "ewma";

export interface MultivariateOptions {
  /** How the correlations move; `dcc` by default. */
  model?: CorrelationModel;
  /** The joint distribution of the standardised residuals; `normal` by default. */
  dist?: "normal" | "t";
  /** Options of `fit` for every series, or a list that gives each its own options or a fit. Normal GARCH(1,1) by default. */
  margins?: FitOptions | (FitOptions | Fit)[];
  /** `composite` sums the likelihoods of pairs. It is the default above 40 series, or below 10 returns for each series. */
  likelihood?: "full" | "composite";
  /** The most pairs in a composite likelihood; 1,000 by default. There are never fewer than series. */
  pairs?: number;
  /** From 0 to 1: how far the long-run correlations move toward their mean. By default estimated where it is needed. */
  shrinkage?: number;
  /** Of `a`, `b`, `g` and `shape`, those held at given values. */
  fixed?: Params;
}

/** Several series' volatilities and correlations. Matrices and lists follow the order of `names`. */
export interface MultivariateFit {
  kind: "multivariate-fit";
  /** Of this object as JSON. */
  formatVersion: 1;
  /** Such as `DCC-t`. */
  label: string;
  names: string[];
  spec: { model: CorrelationModel; dist: "normal" | "t"; likelihood: "full" | "composite"; fixed: Params };
  /** Periods in the likelihood. Like the likelihood and the criteria, it leaves out those that `update` adds. */
  n: number;
  /** Whether the first-order conditions hold, for every margin and for the correlations. */
  converged: boolean;
  /** False where no conclusion may rest on the fit, as when a margin is unusable. The reasons are in `warnings`. */
  usable: boolean;
  /** Of the returns. A composite one is scaled to count each series once, and cannot be compared with a full one. */
  logLikelihood: number;
  params: Params;
  /** The names of the estimated parameters of the correlations. */
  estimated: string[];
  /** `robust` allows for the estimation of the margins and the target; `secondStep` takes them as known. */
  stdErrors: { robust: StdErrors; secondStep: StdErrors };
  /** They count the margins' parameters and the long-run correlations too. Null for a composite likelihood. */
  aic: number | null;
  bic: number | null;
  /** The share of a shock to the correlations that is expected to survive one period. */
  persistence: number;
  /** Periods until half of such a shock is gone; null if it never is. */
  halfLife: number | null;
  /** How far `target` was moved toward equal correlations, from 0 to 1. */
  shrinkage: number;
  /** Reasons for doubt, with those of each margin under its name. */
  warnings: string[];
  /** What was done to the data, and chosen by default. */
  notes: string[];
  /** S, the mean of zz′, where the recursion starts and to which it returns. */
  target: number[][];
  /** N, the mean of nn′ for n = min(z, 0); null but in `adcc`. */
  negativeTarget: number[][] | null;
  /** One fit for each series, on the dates that all share. */
  margins: Fit[];
}

/** What every result of a multivariate fit says of its source. */
export interface FromMultivariate {
  /** Of the fit. */
  label: string;
  names: string[];
  /** Of the fit: no conclusion may rest on a result that is not usable. */
  usable: boolean;
  warnings: string[];
}

/** One period's matrices, given the returns before it. */
export interface Covariance extends FromMultivariate {
  kind: "covariance";
  /** The period's date, or its index in undated data. */
  at: string | number;
  covariance: number[][];
  correlation: number[][];
}

/** Forecasts from the end of a multivariate fit's sample; index h - 1 is h periods ahead. */
export interface CovarianceForecast extends FromMultivariate {
  kind: "covariance-forecast";
  /** The date of the last return; null for undated data. */
  origin: string | null;
  /** Of each step; null for undated data. */
  dates: string[] | null;
  /** `covariance[h - 1][i][j]`, in the units of the returns. */
  covariance: number[][][];
  correlation: number[][][];
  /** Each series' own forecast. */
  margins: Forecast[];
}

export interface MultivariateSimulation extends FromMultivariate {
  kind: "multivariate-simulation";
  returns: Series[];
  /** The true σ of each series, along its returns. */
  volatility: number[][];
}

/** Joint futures: path k of every series belongs to the same one. */
export interface MultivariatePaths extends FromMultivariate {
  kind: "multivariate-paths";
  margins: SimulatedPaths[];
}

import type { Data, Series } from "../data/series.js";
import type { FAMILIES } from "./distributions/registry.js";
import type { Params } from "./parameter.js";
import type { VARIANCE_MODELS } from "./variance/registry.js";

export type ModelName = keyof typeof VARIANCE_MODELS;
export type DistributionName = keyof typeof FAMILIES;
export type Init = "presample" | "sample" | "backcast" | "first-square";
export type InMean = "none" | "variance" | "volatility" | "log-variance";
export type KernelName = "normal" | "epanechnikov" | "triangular";
export type { Params };

/** Explanatory variables by name. Row t enters the equation of return t, so lag whatever is not known by then. */
export type Regressors = Record<string, Data>;

/** Values of a model's regressors, by name. Dated ones are joined by date, and true and false count as 1 and 0. */
export interface RegressorOptions {
  /** Regressors in the mean; their coefficients are named `mean:NAME`. */
  meanRegressors?: Record<string, Data | ArrayLike<boolean>>;
  /** Regressors in the variance equation; their coefficients are named `variance:NAME`. */
  varianceRegressors?: Record<string, Data | ArrayLike<boolean>>;
}

/** The series that some models read beside the returns. Dated ones are joined by date. */
export interface ObservedOptions {
  /** For `realized-garch`: a series of realized volatility or variance, or an array of variances. */
  realized?: Data | null;
  /** For `garch-midas`: what moves the long-run component, averaged by month. By default, the returns' own variance. */
  driver?: Data;
}

type ParameterName =
  | "mu"
  | "ar1"
  | "ma1"
  | "inMean"
  | "omega"
  | "alpha1"
  | "alpha2"
  | "gamma1"
  | "beta1"
  | "beta2"
  | "delta"
  | "d"
  | "phi1"
  | "rho"
  | "phi"
  | "shape"
  | "skew";

/** Any names will do. The second member only lets an editor offer the usual ones. */
type FitParams = Params | (Params & { [Name in ParameterName]: number });

/** Which model. */
export interface ModelSpec {
  /** The variance equation; `garch` by default. */
  model?: ModelName;
  /** Lags of shocks, 1 by default. The length of the window in `linear-arch` (8), `moving-window` (20) and `mf2-garch` (63), and the months in `garch-midas` (36). */
  arch?: number;
  /** Lags of variance; 1 by default, and 0 in models that have none. */
  garch?: number;
  /** Autoregressive lags in the mean; 0 by default. */
  ar?: number;
  /** Moving-average lags in the mean; 0 by default. */
  ma?: number;
  /** `zero` leaves out `mu`; `constant` by default. */
  mean?: "constant" | "zero";
  /** The function of the variance that enters the mean; `none` by default. */
  inMean?: InMean;
  /** The distribution of the innovations; `normal` by default. */
  dist?: DistributionName;
  /** How the recursion starts; `presample` by default. */
  init?: Init;
  /** Returns at the start that are filtered but left out of the likelihood; none by default, but in `garch-midas` and `mf2-garch`. */
  burn?: number;
  /** Parameters held at given values. With all of them fixed, a fit only filters. */
  fixed?: Params;
  /** Whether persistence is kept below 1; true by default. */
  stationary?: boolean;
  /** Whether `omega` is implied by the sample variance, not estimated; false by default. */
  varianceTargeting?: boolean;
  /** The kernel of `dist: "kernel"`; `normal` by default. */
  kernel?: KernelName;
  /** For `dist: "kernel"`: a density of `standardized` residuals (the default), or of `raw` ones as Kukal and Tran print it. */
  kernelResiduals?: "standardized" | "raw";
}

/** Settings of differential evolution. */
export interface EvolutionOptions {
  /** `random` is r1 + F(r2 - r3), the default; `best` is best + F(r1 + r2 - r3 - r4). */
  mutation?: "random" | "best";
  /** Members of the population; 10 for each parameter by default. */
  population?: number;
  /** The weight F; 0.8 by default. */
  weight?: number;
  /** The chance C that a coordinate crosses over; 0.5 by default. */
  crossover?: number;
  /** 100,000 by default. */
  maxEvaluations?: number;
  /** Whether Newton's method finishes from the best member; true by default. */
  polish?: boolean;
}

/** Which model, and how to estimate it. */
export interface FitOptions extends ModelSpec, RegressorOptions, ObservedOptions {
  /** Where the search starts, such as an earlier fit's `params`; by default it tries several points. */
  start?: Params;
  /** `newton` by default. */
  optimizer?: "newton" | "differential-evolution";
  evolution?: EvolutionOptions;
  /** Refits behind `stdErrors.bootstrap`; by default 100 for a kernel density without `start`, and otherwise none. */
  bootstrap?: number;
  /** Of differential evolution and the bootstrap; 1 by default. */
  seed?: number;
}

/** Keyed like `params`; null where there is none, with the reason in `warnings`. */
export type StdErrors = Record<string, number | null>;

/** An estimated model. Everything is in the units of the returns. */
export interface Fit {
  kind: "fit";
  /** Such as `AR(1)-GJR-GARCH(1,1)-t`; the orders are (arch, garch). */
  label: string;
  /** With every default filled in. */
  spec: Required<ModelSpec>;
  /** The returns that were fitted. */
  series: Series;
  /** The regressors that were fitted, one row for each return. */
  regressors: { mean: Record<string, number[]>; variance: Record<string, number[]> };
  /** Of `realized-garch`: the realized variance of each return, or 0 where there is none. */
  realized?: number[];
  /** Of `garch-midas`, if it was given one. */
  driver?: Series;
  /** Observations in the likelihood. */
  n: number;
  /** How many of the last returns came by `update`, after the parameters were estimated; absent if none did. */
  updated?: number;
  /** Whether the first-order conditions of a constrained maximum hold. */
  converged: boolean;
  /** False where no conclusion may rest on the fit. The reasons stand first in `warnings`. */
  usable: boolean;
  /** Of the returns alone, so that it compares across models. */
  logLikelihood: number;
  /** Of `realized-garch`: that of the returns and the realized variances together, which is what was maximised. */
  jointLogLikelihood?: number;
  params: FitParams;
  /** The names of the estimated parameters, which the criteria count. */
  estimated: string[];
  stdErrors: { hessian: StdErrors; opg: StdErrors; robust: StdErrors; bootstrap?: StdErrors };
  aic: number;
  bic: number;
  /** Hannan and Quinn's criterion, -2 ln L + 2k ln ln n. */
  hq: number;
  /** The share of a shock to the model's own measure of variance that is expected to survive one period. */
  persistence: number;
  /** Its robust standard error; null where it is held at a limit, fixed or undetermined. */
  persistenceStdError: number | null;
  /** Periods until half of a shock is gone, ln ½ / ln persistence; null if it never is. */
  halfLife: number | null;
  /** E[ε²]; null where it is not finite, or has no closed form (APARCH with `delta` other than 1 or 2). */
  unconditionalVariance: number | null;
  /** Where `native` forecasts of volatility settle; null where they do not, or ω is estimated at zero. */
  longRunVolatility: number | null;
  warnings: string[];
  /** ε_t, one for each return. */
  residuals: number[];
  /** σ_t, one for each return. */
  volatility: number[];
  /** Of a model that has one: the long-run component, as a volatility, for each return. */
  longRunComponent?: number[];
  /** The mean and variance equations, in TeX. */
  equations: { mean: string; variance: string };
  /** Progress of differential evolution, one entry for each generation. */
  trace?: { evaluations: number; best: number; worst: number }[];
}

/** A reason why a fit is unusable, with its numbers. `index` counts the returns from 0. */
export type Flaw =
  /** So many returns are zero that they shape the fitted distribution. */
  | { code: "zeros"; zeros: number; n: number }
  /** Volatility falls to `share` of its median, after a `run` of unchanged returns. */
  | { code: "collapse"; share: number; run: number; index: number; date: string | null }
  /** The shape is at or next to the heaviest tails that it allows. */
  | { code: "shape"; shape: number }
  /** ω is at zero, and the variance dies away quickly. */
  | { code: "omega"; halfLife: number }
  /** A standardised residual has this size. */
  | { code: "residual"; size: number; index: number; date: string | null }
  /** The fitted volatility over that of the residuals, as root mean squares. */
  | { code: "scale"; ratio: number }
  /** The highest volatility, the next period's included, over the largest residual. */
  | { code: "overreaction"; ratio: number }
  | { code: "convergence" };

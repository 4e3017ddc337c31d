export type TestName =
  | "dickey-fuller"
  | "adf"
  | "df-gls"
  | "phillips-perron"
  | "zivot-andrews"
  | "variance-ratio"
  | "kpss"
  | "ljung-box"
  | "ljung-box-squares"
  | "arch-lm"
  | "jarque-bera"
  | "sign-bias"
  | "negative-size-bias"
  | "positive-size-bias"
  | "engle-ng"
  | "nyblom"
  | "likelihood-ratio"
  | "mincer-zarnowitz"
  | "diebold-mariano"
  | "rank-correlation"
  | "engle-sheppard"
  | "kupiec"
  | "independence"
  | "conditional-coverage"
  | "dynamic-quantile"
  | "expected-shortfall";

/** What every test of a hypothesis returns. A small `pValue` speaks against `nullHypothesis`. */
export interface TestResult {
  kind: "test";
  test: TestName;
  /** Such as `Ljung-Box`. */
  title: string;
  /** The name of the series. */
  name: string;
  /** Such as `no autocorrelation`. */
  nullHypothesis: string;
  /** Observations that entered the statistic. */
  n: number;
  statistic: number;
  /** Degrees of freedom, not always whole; null where the null distribution has none. */
  df: number | null;
  /** Null where the test has none. */
  lags: number | null;
  pValue: number;
  /** Reasons to doubt the p-value. */
  warnings: string[];
}

/** `lags` is the number of periods in a sum. */
export interface VarianceRatioTest extends TestResult {
  /** 1 for a random walk; above it returns continue, and below it they revert. */
  ratio: number;
}

export interface CorrelationMatrix {
  kind: "correlation";
  names: string[];
  n: number;
  /** `values[i][j]` is that of `names[i]` and `names[j]`. */
  values: number[][];
}

/** A linear regression, estimated by ordinary least squares. */
export interface Regression {
  kind: "regression";
  /** Of the outcome. */
  name: string;
  label: string;
  n: number;
  constant: boolean;
  errorKind: "newey-west" | "white" | "classical";
  /** Of Newey-West errors; null for the others. */
  lags: number | null;
  /** `constant`, then each regressor by its name. */
  params: Record<string, number>;
  stdErrors: Record<string, number>;
  /** That a coefficient is 0: from Student's t for classical errors, else from the normal. */
  pValues: Record<string, number>;
  /** About the mean, or about 0 where there is no constant. */
  rSquared: number;
  /** Gaussian. The criteria count the variance as a parameter. */
  logLikelihood: number;
  aic: number;
  bic: number;
  /** One for each residual; null for undated data. */
  dates: string[] | null;
  residuals: number[];
  warnings: string[];
}

export interface Description {
  kind: "description";
  name: string;
  n: number;
  /** The first and last dates; null for undated data. */
  from: string | null;
  to: string | null;
  mean: number;
  median: number;
  min: number;
  max: number;
  /** Divides by n − 1. */
  sd: number;
  /** m₃/m₂^1.5, from central moments that divide by n. */
  skewness: number;
  /** m₄/m₂², which is 3 for the normal. */
  kurtosis: number;
  excessKurtosis: number;
}

export interface Autocorrelations {
  kind: "autocorrelations";
  name: string;
  n: number;
  partial: boolean;
  squared: boolean;
  /** Index k − 1 is lag k. */
  values: number[];
  /** 1.96/√n: independent data stays within ± this at 95% of lags. */
  band: number;
}

export interface Correlogram {
  kind: "correlogram";
  name: string;
  n: number;
  squared: boolean;
  /** As in `Autocorrelations`. */
  band: number;
  /** `q` is Ljung and Box's statistic up to the lag; `pValue` is null until it has a degree of freedom. */
  rows: { lag: number; acf: number; pacf: number; q: number; pValue: number | null }[];
}

/** Hill's estimate of α in P(X > x) ∝ x^−α. Moments of order α and above are infinite. */
export interface TailIndex {
  kind: "tail-index";
  name: string;
  n: number;
  tail: "both" | "left" | "right";
  /** How many of the largest observations were used. */
  count: number;
  /** The size of the next largest. */
  threshold: number;
  index: number;
  /** index/√count, which holds for independent data. */
  stdError: number;
}

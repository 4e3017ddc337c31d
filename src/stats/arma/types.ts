/** The coefficients of x_t − μ = Σ ar_i (x_{t−i} − μ) + Σ ma_j ε_{t−j} + ε_t, from lag 1. */
export interface ArmaCoefficients {
  ar?: number[];
  ma?: number[];
}

export interface ArmaFit extends Required<ArmaCoefficients> {
  kind: "arma";
  name: string;
  /** Such as `ARMA(1,1)` or `AR(2)`. */
  label: string;
  method: "likelihood" | "least-squares" | "yule-walker";
  /** Observations in the estimate; least squares loses the first `ar.length`. */
  n: number;
  converged: boolean;
  /** `mu` (the mean, not the intercept), `ar1`, …, `ma1`, …. */
  params: Record<string, number>;
  /** Keyed like `params`, for errors of constant variance; null where there is none, with the reason in `warnings`. */
  stdErrors: Record<string, number | null>;
  /** Of ε. */
  variance: number;
  /** Gaussian; under least squares, conditional on the first observations. */
  logLikelihood: number;
  /** The criteria count the variance as a parameter. */
  aic: number;
  bic: number;
  /** One for each of the last `n` observations. */
  residuals: number[];
  warnings: string[];
}

export interface ArmaSelection {
  kind: "arma-selection";
  name: string;
  n: number;
  criterion: "aic" | "bic";
  rows: { ar: number; ma: number; logLikelihood: number; aic: number; bic: number; converged: boolean }[];
  byAic: { ar: number; ma: number };
  byBic: { ar: number; ma: number };
  /** The best by `criterion`. */
  fit: ArmaFit;
}

export interface Root {
  real: number;
  imaginary: number;
  modulus: number;
}

/** What a set of ARMA coefficients implies. In each array of lags, index k − 1 is lag k. */
export interface ArmaProperties extends Required<ArmaCoefficients> {
  kind: "arma-properties";
  label: string;
  /** Of 1 − Σ ar_i z^i, nearest to 0 first; all lie outside the unit circle if the process is stationary. */
  arRoots: Root[];
  /** Of 1 + Σ ma_j z^j; all lie outside the unit circle if the process is invertible. */
  maRoots: Root[];
  stationary: boolean;
  invertible: boolean;
  /** ψ_k of the MA(∞) form ε_t + Σ ψ_k ε_{t−k}. */
  weights: number[];
  /** Null unless the process is stationary. */
  acf: number[] | null;
  pacf: number[] | null;
}

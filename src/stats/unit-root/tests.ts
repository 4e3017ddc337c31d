import { knownOptions, oneOf, wholeNumber } from "../../base/options.js";
import { type Data, nameOf, varyingValuesOf } from "../../data/series.js";
import { leastSquares, project } from "../../math/least-squares.js";
import { times, type Vector, variance } from "../../math/vectors.js";
import { longRunVariance } from "../autocovariance.js";
import { bridgeTail, squaredRunningSums } from "../brownian-bridge.js";
import { testResult } from "../test-result.js";
import type { TestName, TestResult } from "../types.js";
import { type Surface, unitRootCriticalValues, unitRootPValue } from "./mackinnon.js";
import { dickeyFullerRegression, FORMS, fixedTerms, type LagOptions, lagsFor, tooRegular } from "./regression.js";
import type { Deterministic, UnitRootTest } from "./types.js";

export interface AdfOptions extends LagOptions {
  /** The fixed terms of the regression; `trend`, a constant and a trend, by default. */
  deterministic?: Deterministic;
}

type Estimate = Pick<UnitRootTest, "name" | "n" | "lags" | "deterministic" | "coefficient" | "stdError">;

function unitRootResult(
  test: TestName,
  estimate: Estimate,
  surface: Surface,
  statistic = estimate.coefficient / estimate.stdError,
): UnitRootTest {
  const { name, n, lags, deterministic, coefficient, stdError } = estimate;
  const pValue = unitRootPValue(statistic, surface);
  const warnings = n < 50 ? [`On ${n} observations the asymptotic p-value is too small. Use the critical values.`] : [];
  return {
    ...testResult(test, { name, n, statistic, lags, pValue, warnings }),
    deterministic,
    coefficient,
    stdError,
    criticalValues: unitRootCriticalValues(n, surface),
  };
}

/** The augmented Dickey-Fuller test of a unit root, with MacKinnon's p-value. */
export function adf(data: Data, options: AdfOptions = {}): UnitRootTest {
  knownOptions("adf", options, ["deterministic", "lags", "maxLags"]);
  const deterministic = oneOf("deterministic", options.deterministic ?? "trend", FORMS);
  const { values, lags } = lagsFor(data, options, deterministic, "the Dickey-Fuller test");
  const name = nameOf(data);
  const regression = dickeyFullerRegression(name, values, lags, deterministic);
  return unitRootResult("adf", { ...regression, name, lags, deterministic }, deterministic);
}

/** The Dickey-Fuller test of a unit root: `adf` with no lagged differences. */
export function dickeyFuller(data: Data, options: Pick<AdfOptions, "deterministic"> = {}): UnitRootTest {
  knownOptions("dickeyFuller", options, ["deterministic"]);
  const result = adf(data, { ...options, lags: 0 });
  return { ...result, ...testResult("dickey-fuller", result) };
}

export interface DfGlsOptions extends LagOptions {
  /** What is taken out first: a `constant`, or a `trend` too (the default). */
  deterministic?: "constant" | "trend";
}

/** Elliott, Rothenberg and Stock's (1996) test: Dickey-Fuller after GLS has removed the fixed terms, which gives it more power. */
export function dfGls(data: Data, options: DfGlsOptions = {}): UnitRootTest {
  knownOptions("dfGls", options, ["deterministic", "lags", "maxLags"]);
  const deterministic = oneOf("deterministic", options.deterministic ?? "trend", ["constant", "trend"] as const);
  const { values, lags } = lagsFor(data, options, deterministic, "the DF-GLS test");
  const name = nameOf(data);
  const root = 1 - (deterministic === "trend" ? 13.5 : 7) / values.length;
  const differenced = (x: Vector): number[] => times(x.length, (t) => x[t] - (t > 0 ? root * x[t - 1] : 0));
  const terms = fixedTerms(values.length, deterministic);
  const slopes = leastSquares(differenced(values), terms.map(differenced))?.coefficients ?? [];
  const rest = values.map((value, t) => slopes.reduce((left, slope, j) => left - slope * terms[j][t], value));
  if (variance(rest) <= 1e-18 * variance(values)) throw tooRegular(name);
  const regression = dickeyFullerRegression(name, rest, lags, "none");
  return unitRootResult("df-gls", { ...regression, name, lags, deterministic }, `gls-${deterministic}`);
}

const bartlettLags = (n: number): number => Math.floor(4 * (n / 100) ** 0.25);

export interface PhillipsPerronOptions extends Pick<AdfOptions, "deterministic"> {
  /** Of the long-run variance; ⌊4 (n/100)^(1/4)⌋ by default. */
  lags?: number;
}

/** Phillips and Perron's (1988) Z_τ: the Dickey-Fuller statistic, corrected for autocorrelation by a long-run variance. */
export function phillipsPerron(data: Data, options: PhillipsPerronOptions = {}): UnitRootTest {
  knownOptions("phillipsPerron", options, ["deterministic", "lags"]);
  const deterministic = oneOf("deterministic", options.deterministic ?? "trend", FORMS);
  const values = varyingValuesOf(data, "the Phillips-Perron test", 12 + wholeNumber("lags", options.lags ?? 0, 0));
  const [name, lags] = [nameOf(data), options.lags ?? bartlettLags(values.length)];
  const regression = dickeyFullerRegression(name, values, 0, deterministic);
  const { n, rss, residuals, coefficient, stdError, unscaled } = regression;
  const [short, long] = [rss / n, longRunVariance(residuals, lags, "bartlett", 0)];
  const bias = ((long - short) / 2) * n * Math.sqrt(unscaled[0][0]);
  const statistic = ((Math.sqrt(short) * coefficient) / stdError - bias) / Math.sqrt(long);
  return unitRootResult("phillips-perron", { ...regression, name, lags, deterministic }, deterministic, statistic);
}

export interface KpssOptions {
  /** Stationarity about a `constant` (the default) or a `trend`. */
  deterministic?: "constant" | "trend";
  /** Of the long-run variance; ⌊4 (n/100)^(1/4)⌋ by default. */
  lags?: number;
}

/** Kwiatkowski, Phillips, Schmidt and Shin's test, whose null is stationarity. The p-value is from the limiting law. */
export function kpss(data: Data, options: KpssOptions = {}): TestResult {
  knownOptions("kpss", options, ["deterministic", "lags"]);
  const deterministic = oneOf("deterministic", options.deterministic ?? "constant", ["constant", "trend"] as const);
  const values = varyingValuesOf(data, "the KPSS test", 10 + wholeNumber("lags", options.lags ?? 0, 0));
  const [name, n] = [nameOf(data), values.length];
  const lags = options.lags ?? bartlettLags(n);
  const { residuals } = project(values, fixedTerms(n, deterministic));
  if (variance(residuals) <= 1e-18 * variance(values)) throw tooRegular(name);
  const statistic = squaredRunningSums(residuals) / (n * n * longRunVariance(residuals, lags));
  const result = testResult("kpss", { name, n, statistic, lags, pValue: bridgeTail(statistic, 1, deterministic) });
  return deterministic === "trend" ? { ...result, nullHypothesis: "stationarity about a trend" } : result;
}

import { UsageError, VolbookError } from "../base/errors.js";
import { knownOptions, wholeNumber } from "../base/options.js";
import { type Data, nameOf, priceWarnings, varyingValuesOf } from "../data/series.js";
import { lagged, ones, project } from "../math/least-squares.js";
import { chiSquareTail, normalQuantile } from "../math/probability.js";
import { dot, mean } from "../math/vectors.js";
import type { ArmaFit } from "./arma/types.js";
import { autocovariances, durbinLevinson, toCorrelations } from "./autocovariance.js";
import { chiSquareResult } from "./test-result.js";
import type { Autocorrelations, Correlogram, TestResult } from "./types.js";

export interface AcfOptions {
  /** ⌊10 log₁₀ n⌋ by default, and 5 in `ljungBox`. */
  lags?: number;
  /** Whether to take squared deviations from the mean; false by default. */
  squared?: boolean;
}

export interface LjungBoxOptions extends AcfOptions {
  /** Degrees of freedom lost to estimation; by default an ARMA fit's ar + ma (unless `squared`), else 0. */
  fitted?: number;
}

const isArmaFit = (data: unknown): data is ArmaFit => (data as ArmaFit | null)?.kind === "arma";

/** The values to examine, which for an ARMA fit are its residuals. */
function subject(data: Data | ArmaFit, purpose: string, least: number): { name: string; values: number[] } {
  if (!isArmaFit(data)) return { name: nameOf(data), values: varyingValuesOf(data, purpose, least) };
  return { name: data.name, values: varyingValuesOf(data.residuals, purpose, least) };
}

/** The squared deviations from the mean, which must vary from index `from` on. */
function squaresOf(values: number[], name: string, from = 0): number[] {
  const centre = mean(values);
  const squares = values.map((value) => (value - centre) ** 2);
  if (squares.some((square, t) => t > from && Math.abs(square - squares[from]) > 1e-10 * squares[from])) return squares;
  throw new VolbookError(`${name}: every value has the same size, so the squares do not vary. Choose another series.`);
}

function correlate(data: Data | ArmaFit, options: AcfOptions, caller: string) {
  const { lags, squared = false } = options;
  const least = lags === undefined ? 3 : wholeNumber("lags", lags, 1) + 1;
  const { name, values } = subject(data, lags === undefined ? caller : `${caller} at ${lags} lags`, least);
  const n = values.length;
  const count = lags ?? Math.min(n - 1, Math.floor(10 * Math.log10(n)));
  const rho = toCorrelations(autocovariances(squared ? squaresOf(values, name) : values, count));
  return { name, n, squared, band: normalQuantile(0.975) / Math.sqrt(n), rho };
}

/** Sample autocorrelations, from lag 1. */
export function acf(data: Data | ArmaFit, options: AcfOptions = {}): Autocorrelations {
  knownOptions("acf", options, ["lags", "squared"]);
  const { rho, ...rest } = correlate(data, options, "acf");
  return { kind: "autocorrelations", ...rest, partial: false, values: rho };
}

/** Sample partial autocorrelations, from lag 1, by the Yule-Walker equations. */
export function pacf(data: Data | ArmaFit, options: AcfOptions = {}): Autocorrelations {
  knownOptions("pacf", options, ["lags", "squared"]);
  const { rho, ...rest } = correlate(data, options, "pacf");
  return { kind: "autocorrelations", ...rest, partial: true, values: durbinLevinson(rho).partials };
}

function lostDegrees(data: Data | ArmaFit, { fitted, squared }: LjungBoxOptions): number {
  return wholeNumber("fitted", fitted ?? (isArmaFit(data) && !squared ? data.ar.length + data.ma.length : 0), 0);
}

/** The autocorrelation, partial autocorrelation and Ljung-Box test at each lag. */
export function correlogram(data: Data | ArmaFit, options: LjungBoxOptions = {}): Correlogram {
  knownOptions("correlogram", options, ["lags", "squared", "fitted"]);
  const { rho, ...rest } = correlate(data, options, "correlogram");
  const { n } = rest;
  const { partials } = durbinLevinson(rho);
  const lost = lostDegrees(data, options);
  let q = 0;
  const rows = rho.map((value, i) => {
    const lag = i + 1;
    q += (n * (n + 2) * value * value) / (n - lag);
    return { lag, acf: value, pacf: partials[i], q, pValue: lag > lost ? chiSquareTail(q, lag - lost) : null };
  });
  return { kind: "correlogram", ...rest, rows };
}

/** Ljung and Box's test of autocorrelation: n(n + 2) Σ ρ_k²/(n − k), against χ²(lags − fitted). */
export function ljungBox(data: Data | ArmaFit, options: LjungBoxOptions = {}): TestResult {
  knownOptions("ljungBox", options, ["lags", "squared", "fitted"]);
  const { lags = 5, squared } = options;
  const { name, n, rho } = correlate(data, { lags, squared }, "the Ljung-Box test");
  const lost = lostDegrees(data, options);
  if (lags <= lost) {
    throw new UsageError(`${name}: ${lost} fitted terms leave ${lags} lags no degree of freedom. Use more lags.`);
  }
  const statistic = n * (n + 2) * rho.reduce((total, value, i) => total + (value * value) / (n - i - 1), 0);
  return chiSquareResult(squared ? "ljung-box-squares" : "ljung-box", {
    name,
    n,
    statistic,
    df: lags - lost,
    lags,
    warnings: squared ? priceWarnings(data, "the test") : [],
  });
}

export interface ArchLmOptions {
  /** 5 by default. */
  lags?: number;
}

/** Engle's test of ARCH effects: (n − lags) R² from regressing squared deviations on their lags, against χ²(lags). */
export function archLm(data: Data | ArmaFit, options: ArchLmOptions = {}): TestResult {
  knownOptions("archLm", options, ["lags"]);
  const lags = wholeNumber("lags", options.lags ?? 5, 1);
  const { name, values } = subject(data, `the ARCH-LM test at ${lags} lags`, 2 * lags + 3);
  const squares = squaresOf(values, name, lags);
  const y = squares.slice(lags);
  const n = y.length;
  const { coordinates, residuals } = project(y, [ones(n), ...lagged(squares, lags)]);
  const explained = dot(coordinates.slice(1), coordinates.slice(1));
  const statistic = (n * explained) / (explained + dot(residuals, residuals));
  return chiSquareResult("arch-lm", { name, n, statistic, df: lags, lags, warnings: priceWarnings(data, "the test") });
}

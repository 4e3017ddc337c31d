// The public functions that take a fit of one series or of several. The form for one series stands last in each, for
// that is the one that TypeScript reads where a function is passed as a value, as in `fits.map` or `ReturnType`.
import type { Data } from "../../data/series.js";
import { type ForecastOptions, forecast as forecastOne } from "../forecasting/forecast.js";
import {
  type SimulatedPaths,
  type SimulatePathsOptions,
  simulatePaths as simulatePathsOfOne,
} from "../forecasting/paths.js";
import { type SimulateOptions, type Simulation, simulate as simulateOne } from "../forecasting/simulate.js";
import type { Forecast } from "../forecasting/types.js";
import { forecastHar, isHar } from "../har/forecast.js";
import type { HarFit } from "../har/types.js";
import type { Fit, ModelSpec } from "../types.js";
import { type UpdateOptions, update as updateOne } from "../updating/update.js";
import { type CovarianceForecastOptions, forecastMultivariate } from "./forecast.js";
import { isMultivariate } from "./recursion.js";
import {
  type MultivariatePathsOptions,
  type MultivariateSimulateOptions,
  simulateJointly,
  simulateJointPaths,
} from "./simulate.js";
import type { CovarianceForecast, MultivariateFit, MultivariatePaths, MultivariateSimulation } from "./types.js";
import { type MultivariateUpdateOptions, updateMultivariate } from "./update.js";

/** Forecasts of the covariance and correlation matrices, from the end of a multivariate fit's sample. */
export function forecast(fit: MultivariateFit, options?: CovarianceForecastOptions): CovarianceForecast;
/** Forecasts of a HAR model. */
export function forecast(fit: HarFit, options?: { horizon?: number }): Forecast;
/** Forecasts of the mean and the volatility, from the end of a fit's sample. */
export function forecast(fit: Fit, options?: ForecastOptions): Forecast;
export function forecast(
  fit: Fit | HarFit | MultivariateFit,
  options?: ForecastOptions,
): Forecast | CovarianceForecast {
  if (isHar(fit)) return forecastHar(fit, options);
  return isMultivariate(fit) ? forecastMultivariate(fit, options) : forecastOne(fit, options);
}

/** The same parameters, filtered on through later returns of every series. */
export function update(
  fit: MultivariateFit,
  later: readonly Data[],
  options?: MultivariateUpdateOptions,
): MultivariateFit;
/** The same parameters, filtered on through later returns. Dates that the fit has already seen are passed over. */
export function update(fit: Fit, later: Data, options?: UpdateOptions): Fit;
export function update(
  fit: Fit | MultivariateFit,
  later: Data | readonly Data[],
  options?: object,
): Fit | MultivariateFit {
  return isMultivariate(fit)
    ? updateMultivariate(fit, later as Data[], options)
    : updateOne(fit, later as Data, options);
}

/** A new path of returns for each series of a multivariate fit. */
export function simulate(model: MultivariateFit, options: MultivariateSimulateOptions): MultivariateSimulation;
/** A new path of returns from a fit, or from a spec that gives every parameter in `fixed`. */
export function simulate(model: Fit | ModelSpec, options: SimulateOptions): Simulation;
export function simulate(
  model: Fit | ModelSpec | MultivariateFit,
  options: SimulateOptions,
): Simulation | MultivariateSimulation {
  return isMultivariate(model) ? simulateJointly(model, options) : simulateOne(model, options);
}

/** Joint paths of every series, from the state at the end of a multivariate fit's sample. */
export function simulatePaths(fit: MultivariateFit, options?: MultivariatePathsOptions): MultivariatePaths;
/** Paths of returns, and of prices if asked, that all start from the state at the end of a fit's sample. */
export function simulatePaths(fit: Fit, options?: SimulatePathsOptions): SimulatedPaths;
export function simulatePaths(fit: Fit | MultivariateFit, options?: object): SimulatedPaths | MultivariatePaths {
  return isMultivariate(fit) ? simulateJointPaths(fit, options) : simulatePathsOfOne(fit, options);
}

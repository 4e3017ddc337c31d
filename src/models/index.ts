export type { Criterion, ModelComparison, OrderSelection, SelectOrderOptions } from "./compare.js";
export { compareModels, selectOrder } from "./compare.js";
export * from "./correlation/index.js";
export type { NewsImpact, NewsImpactOptions } from "./derived/news-impact.js";
export { newsImpact } from "./derived/news-impact.js";
export {
  type ResidualSeriesOptions,
  residualSeries,
  type VolatilitySeriesOptions,
  volatilitySeries,
} from "./derived/series.js";
export type { StrictStationarity } from "./derived/strict-stationarity.js";
export { strictStationarity } from "./derived/strict-stationarity.js";
export type { Distribution } from "./distributions/distribution.js";
export { type DistributionSpec, distribution } from "./distributions/distribution.js";
export { type KernelDensity, type KernelDensityOptions, kernelDensity } from "./distributions/kernel.js";
export { fit, standardizedResiduals } from "./fit.js";
export { type ForecastEachOptions, type ForecastOptions, forecastEach } from "./forecasting/forecast.js";
export type { SimulatedPaths, SimulatePathsOptions } from "./forecasting/paths.js";
export type { SimulateOptions, Simulation } from "./forecasting/simulate.js";
export type { Forecast, ForecastPanel, ForecastTarget, Innovations } from "./forecasting/types.js";
export type {
  DistributionName,
  EvolutionOptions,
  Fit,
  FitOptions,
  Init,
  InMean,
  KernelName,
  ModelName,
  ModelSpec,
  Params,
  Regressors,
  StdErrors,
} from "./types.js";
export { readFit } from "./updating/stored.js";
export type { UpdateOptions } from "./updating/update.js";

import type { Bars, Series } from "../data/series.js";
import type { MinimumVariance, PortfolioRisk } from "../evaluation/portfolio/types.js";
import type * as Evaluation from "../evaluation/types.js";
import type * as Several from "../models/correlation/types.js";
import type { HarFit } from "../models/har/types.js";
import type * as Models from "../models/index.js";
import type { Connectedness } from "../stats/connectedness/connectedness.js";
import type * as Stats from "../stats/index.js";

/** Whatever the library computes. */
export type Result =
  | Series
  | Bars
  | Stats.Description
  | Stats.TestResult
  | Stats.Autocorrelations
  | Stats.Correlogram
  | Stats.TailIndex
  | Stats.CorrelationMatrix
  | Stats.Regression
  | Stats.ArmaFit
  | Stats.ArmaSelection
  | Stats.ArmaProperties
  | Models.Fit
  | Models.Simulation
  | Models.SimulatedPaths
  | Models.Forecast
  | Models.ModelComparison
  | Models.OrderSelection
  | Models.NewsImpact
  | Models.StrictStationarity
  | Models.KernelDensity
  | HarFit
  | Several.MultivariateFit
  | Several.Covariance
  | Several.CovarianceForecast
  | Several.MultivariateSimulation
  | PortfolioRisk
  | MinimumVariance
  | Connectedness
  | Evaluation.Diagnosis
  | Evaluation.Losses
  | Evaluation.ConfidenceSet
  | Evaluation.ForecastScores
  | Evaluation.ValueAtRisk
  | Evaluation.RiskTests
  | Evaluation.Backtest;

export type Kind = Result["kind"];
export type ResultOf<K extends Kind> = Extract<Result, { kind: K }>;

/** The `kind` that all the values share; undefined if there are none, or they differ. */
export function sharedKind(values: readonly unknown[]): string | undefined {
  const kinds = new Set(values.map((value) => (value as { kind?: unknown } | null)?.kind));
  const [kind] = kinds;
  return kinds.size === 1 && typeof kind === "string" ? kind : undefined;
}

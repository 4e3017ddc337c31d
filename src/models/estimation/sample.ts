import { mean, rootMeanSquare, variance } from "../../math/vectors.js";
import type { Monthly } from "../observed/driver.js";
import { monthlyOf } from "../observed/observed.js";
import { mapRegressors, type RegressorColumns } from "../regressors/columns.js";
import type { Spec } from "../spec.js";
import type { Fit } from "../types.js";

/** The data, as the compiled programs read it. */
export interface Sample extends Readings {
  n: number;
  /** How many of the first returns are left out of the likelihood. */
  skipped: number;
  returns: Float64Array;
  /** The regressors of the mean, then those of the variance. */
  columns: Float64Array[];
  columnMeans: number[];
  /** Root mean squares. */
  columnSizes: number[];
  mean: number;
  /** About the mean, divided by n - 1. */
  variance: number;
  /** The size of a typical residual. */
  sd: number;
}

/** What the model reads beside the returns; empty in most. */
export interface Readings {
  /** The logarithm of each realized variance, or 0 where there is none; or a driver's value in each month. */
  observed: Float64Array;
  /** 1 for each return that has a realized variance, and else 0. */
  present: Float64Array;
  /** For each return, its month's index in `observed`. */
  months: Int32Array;
  observedMean: number;
  observedSd: number;
}

const NO_READINGS: Readings = {
  observed: new Float64Array(0),
  present: new Float64Array(0),
  months: new Int32Array(0),
  observedMean: 0,
  observedSd: 1,
};

export function readingsOf(realized?: number[], monthly?: Monthly): Readings {
  const sized = (known: Float64Array): Readings => ({
    ...NO_READINGS,
    observedMean: mean(known),
    observedSd: Math.sqrt(variance(known)) || 1,
  });
  if (monthly) return { ...sized(monthly.values.subarray(0, -1)), observed: monthly.values, months: monthly.months };
  if (!realized) return NO_READINGS;
  const present = new Float64Array(realized).map((value) => Number(value > 0));
  const observed = new Float64Array(realized).map((value) => (value > 0 ? Math.log(value) : 0));
  return { ...sized(observed.filter((_, t) => present[t] > 0)), observed, present };
}

/** How many of the first returns are left out of the likelihood. A fit from the first release has no `burn`. */
export const skippedSteps = ({ init, burn = 0 }: Spec): number => Math.max(burn, init === "first-square" ? 1 : 0);

export function sampleOf(values: number[], regressors: RegressorColumns, spec: Spec, readings = NO_READINGS): Sample {
  const returns = new Float64Array(values);
  const columns = [...Object.values(regressors.mean), ...Object.values(regressors.variance)].map(
    (column) => new Float64Array(column),
  );
  const centre = mean(returns);
  const spread = variance(returns, returns.length - 1, centre);
  return {
    n: returns.length,
    skipped: skippedSteps(spec),
    returns,
    columns,
    columnMeans: columns.map(mean),
    columnSizes: columns.map((column) => rootMeanSquare(column) || 1),
    mean: centre,
    variance: spread,
    sd: spec.mean === "zero" ? rootMeanSquare(returns) : Math.sqrt(spread),
    observed: readings.observed,
    present: readings.present,
    months: readings.months,
    observedMean: readings.observedMean,
    observedSd: readings.observedSd,
  };
}

export const sampleOfFit = (fit: Fit): Sample =>
  sampleOf(fit.series.values, fit.regressors, fit.spec, readingsOf(fit.realized, monthlyOf(fit)));

/** What the recursion started from: the returns and regressors before any update. */
export function startingSample({ series, regressors, spec, updated }: Fit): Sample {
  const cut = (column: number[]): number[] => (updated ? column.slice(0, -updated) : column);
  return sampleOf(cut(series.values), mapRegressors(regressors, cut), spec);
}

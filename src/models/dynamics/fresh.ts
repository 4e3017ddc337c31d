// Where a new path starts, when it continues no sample.

import { UsageError } from "../../base/errors.js";
import { wholeNumber } from "../../base/options.js";
import type { Data, Series } from "../../data/series.js";
import { mean, sum, times, variance } from "../../math/vectors.js";
import { driverAlong, monthlyDriver } from "../observed/driver.js";
import { byPart, type RegressorColumns, regressorEffects } from "../regressors/columns.js";
import { labelOf } from "../spec.js";
import type { Fit } from "../types.js";
import { needsRoom } from "./course.js";
import type { Dynamics } from "./dynamics.js";
import { longRunState } from "./long-run.js";
import { Process } from "./process.js";
import { type Drive, observedDrive, ownDrive } from "./trend.js";

const USUAL_BURN = 500;

export interface FreshOptions {
  n: number;
  burn?: number;
  initialVolatility?: number;
  driver?: Data;
}

/** A driver's usual value, and its course after `burn` periods at that value. */
function driveOf(
  dynamics: Dynamics,
  weights: Float64Array,
  fit: Fit | null,
  { n, driver }: FreshOptions,
): { usual: number; after(burn: number): Drive } {
  if (driver) {
    const path = { name: "the path", values: new Array(n).fill(0), dates: null } as Series;
    const monthly = monthlyDriver(path, driverAlong(driver, path), weights.length, n);
    const { at } = observedDrive(weights, monthly, false);
    return { usual: at(0), after: (burn) => ({ at: (t) => at(Math.max(0, t - burn)) }) };
  }
  if (fit?.driver)
    throw new UsageError(`${fit.label} has a driver, so give driver a value for each of the ${n} periods.`);
  // The path's own variance drives it, so it rests where τ reproduces itself.
  let usual = fit ? Math.log(variance(fit.series.values)) : 0;
  for (let round = 0; !fit && round < 1000; round++) usual = Math.log(dynamics.formulas().trend(usual, 0, 0));
  return { usual, after: (burn) => ownDrive(weights, usual, burn) };
}

/** A process at rest, at its long-run level or at a given volatility, and the periods that it must run before it counts. */
export function freshProcess(
  dynamics: Dynamics,
  fit: Fit | null,
  regressors: RegressorColumns,
  options: FreshOptions,
): { origin: Process; burn: number } {
  const { params, expected, carry, structure, trend } = dynamics;
  const formulas = dynamics.formulas();
  const { n, initialVolatility } = options;
  const drive = trend?.weights ? driveOf(dynamics, trend.weights, fit, options) : undefined;
  const driven = drive ? formulas.trend(drive.usual, 0, 0) : 0;
  const settled = longRunState(dynamics, regressors, driven);
  const burn = wholeNumber(
    "burn",
    options.burn ?? (settled && initialVolatility === undefined ? USUAL_BURN : 0),
    0,
    5e7,
  );
  const initial =
    initialVolatility ??
    (settled ? formulas.sigma(formulas.join(settled.x, settled.trend)) : fit && Math.sqrt(variance(fit.series.values)));
  if (initial === null || !(initial > 0 && initial < Number.POSITIVE_INFINITY)) {
    throw new UsageError(
      `${labelOf(structure.spec)} has no long-run volatility to start from. Give initialVolatility a positive value.`,
    );
  }

  const square = initial * initial;
  const x = drive ? square / driven : (trend?.rest ?? formulas.level(square));
  const before = carry.map(
    (weight, lag) => expected[lag].offset + (weight + expected[lag].slope + expected[lag].memory) * x,
  );
  const pending = times(carry.length - 1, (lag) => sum(before.slice(lag + 1)));
  const warmed = (effects: number[]): number[] =>
    effects.length > 0 ? new Array(burn).fill(mean(effects)).concat(effects) : [];
  const effects = byPart((part) => warmed(regressorEffects(regressors, params)[part]));
  const origin = new Process(dynamics, {
    start: { omega: dynamics.intercept, x: x - (effects.variance[0] ?? 0), pending, variance: square, trend: square },
    held: 0,
    effects,
    drive: drive?.after(burn),
    squares: new Float64Array(needsRoom(dynamics) ? burn + n : 0),
  });
  return { origin, burn };
}

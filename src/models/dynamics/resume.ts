import { VolbookError } from "../../base/errors.js";
import { datesAfter } from "../../data/dates-ahead.js";
import { type Data, isSeries, type Series, valuesOf } from "../../data/series.js";
import { likelihoodOf } from "../estimation/likelihood.js";
import { heldSteps } from "../estimation/presample.js";
import { skippedSteps, startingSample } from "../estimation/sample.js";
import { restarts } from "../estimation/trend.js";
import { startsMonth } from "../observed/driver.js";
import { laterObserved, monthlyOf, observedBy, refuseUnread } from "../observed/observed.js";
import { regressorEffects } from "../regressors/columns.js";
import { futureRegressors } from "../regressors/future.js";
import type { Fit, ObservedOptions, RegressorOptions } from "../types.js";
import { type Course, needsRoom } from "./course.js";
import { type Dynamics, fitDynamics } from "./dynamics.js";
import { Process } from "./process.js";
import { observedDrive } from "./trend.js";

/** Of a fit in a file. Fields may be added within a version; none is removed or changes its meaning. */
const FORMAT_VERSION = 1;

export interface LaterOptions extends RegressorOptions, ObservedOptions {
  /** Returns that follow the fit's sample. They are filtered at the fit's parameters and starting values. */
  later?: Data;
}

export function checkFit(caller: string, fit: Fit): void {
  if (fit?.kind !== "fit")
    throw new VolbookError(`${caller} needs a fitted model as its first argument. Pass the result of fit().`);
  const { formatVersion = FORMAT_VERSION } = fit as { formatVersion?: number };
  if (formatVersion !== FORMAT_VERSION) {
    throw new VolbookError(
      `${caller}: this fit was saved in format ${formatVersion}, and this volbook reads format ${FORMAT_VERSION}. Upgrade volbook, or fit again.`,
    );
  }
}

function laterOf({ later = [] }: LaterOptions): Pick<Series, "values" | "dates"> {
  return { values: valuesOf(later, "later", 0), dates: isSeries(later) ? later.dates : null };
}

/** The realized variances or the driver, through the later returns. `next` is the date after those, if it is known. */
function observedCourse(
  fit: Fit,
  { trend }: Dynamics,
  options: ObservedOptions,
  { values, dates: given }: Pick<Series, "values" | "dates">,
  next?: string,
): Pick<Course, "observed" | "drive"> {
  const { spec, series: own, updated = 0 } = fit;
  refuseUnread(spec, options);
  if (!observedBy(spec)) return {};
  const dates = own.dates && (given ?? (values.length > 0 ? datesAfter(own.dates, values.length) : []));
  const { realized, driver } = laterObserved(fit, options, { ...own, name: "later", values, dates });
  if (realized)
    return { observed: new Float64Array(realized).map((value) => (value > 0 ? Math.log(value) : Number.NaN)) };
  const series = { ...own, values: own.values.concat(values), dates: dates && (own.dates?.concat(dates) ?? null) };
  const monthly = monthlyOf({ spec, series, driver, updated: updated + values.length });
  const isNewMonth = startsMonth(series, next ?? datesAfter(series.dates, 1)?.[0]);
  return monthly && trend?.weights ? { drive: observedDrive(trend.weights, monthly, isNewMonth) } : {};
}

/** A fit's process before its first return, with room for the later returns and `horizon` periods more. */
export function beginning(fit: Fit, horizon: number, options: LaterOptions): Process {
  const { series, regressors, params } = fit;
  const dynamics = fitDynamics(fit);
  const later = laterOf(options);
  const { columns, ahead } = futureRegressors(fit, options, later, horizon);
  const [inside, outside] = [regressors, columns].map((each) => regressorEffects(each, params));
  const values = new Float64Array(dynamics.structure.names.map((name) => params[name]));
  return new Process(dynamics, {
    start: likelihoodOf(dynamics.structure).start(values, startingSample(fit)),
    held: heldSteps(dynamics.structure),
    effects: { mean: inside.mean.concat(outside.mean), variance: inside.variance.concat(outside.variance) },
    squares: new Float64Array(needsRoom(dynamics) ? series.values.length + later.values.length + horizon : 0),
    ahead,
    restart: restarts(dynamics.structure) ? skippedSteps(fit.spec) : undefined,
    ...observedCourse(fit, dynamics, options, later, ahead?.[0]),
  });
}

/**
 * Runs a fit through its sample and the later returns, with room for `horizon` periods more.
 * `visit` sees the process just after each return from index `from` on, with that return's residual and volatility.
 */
export function replay(
  fit: Fit,
  horizon: number,
  options: LaterOptions,
  visit?: (process: Process, e: number, sigma: number) => void,
  from = 0,
): Process {
  const { series, residuals, volatility } = fit;
  const process = beginning(fit, horizon, options);
  for (let t = 0; t < residuals.length; t++) {
    process.observe(series.values[t], residuals[t], volatility[t]);
    if (t >= from) visit?.(process, residuals[t], volatility[t]);
  }
  for (const value of laterOf(options).values) {
    const { sigma } = process;
    const e = value - process.mean(sigma);
    process.observe(value, e, sigma);
    if (process.t > from) visit?.(process, e, sigma);
  }
  return process;
}

/** Refuses a volatility that has left the numbers. `step` counts periods ahead from 1. */
export function checkVolatility(sigma: number, label: string, step: number): number {
  if (sigma >= 0 && sigma < Number.POSITIVE_INFINITY) return sigma;
  throw new VolbookError(
    `${label}: the variance is negative or beyond all bounds ${step} period${step > 1 ? "s" : ""} ahead. Use a shorter horizon, a stationary model, or regressors that keep it positive.`,
  );
}

import { announce } from "../../base/events.js";
import { knownOptions } from "../../base/options.js";
import { datesAfter } from "../../data/dates-ahead.js";
import type { Data, Series } from "../../data/series.js";
import { constantOf, expr } from "../../math/symbolic/expression.js";
import type { Dynamics } from "../dynamics/dynamics.js";
import { longRun } from "../dynamics/long-run.js";
import type { Process } from "../dynamics/process.js";
import { checkFit, checkVolatility, replay } from "../dynamics/resume.js";
import { criteriaOf, trendVolatility } from "../fit.js";
import { flawWarning } from "../flaws.js";
import { DATA_OPTIONS, laterObserved } from "../observed/observed.js";
import { checkRealizedSize, gapWarnings } from "../observed/realized.js";
import { mapRegressors } from "../regressors/columns.js";
import { futureRegressors } from "../regressors/future.js";
import type { Fit, ObservedOptions, RegressorOptions } from "../types.js";
import { flawsOf } from "../usable.js";
import { laterReturns } from "./later.js";
import { upToDate } from "./stored.js";

/** What the fit reads beside its returns, for the later ones. */
export interface UpdateOptions extends RegressorOptions, ObservedOptions {}

/** A kernel density has the same thin Cauchy floor as in its estimation. */
function logDensity({ structure: { spec, family }, params, law }: Dynamics, z: number, n: number): number {
  if (spec.dist === "kernel") return Math.log(law.density(z) + 1 / (n * Math.PI * (1 + z * z)));
  const values = family.parameters.map(({ name }) => expr(params[name]));
  return constantOf(family.logDensity(expr(z), expr(z * z), values));
}

/** The sample and what follows it. Bare numbers after dated returns take the next dates of the calendar. */
function joined(own: Series, later: Series, assumed: string[] | null): Series {
  const dates = own.dates && (later.dates ?? assumed ?? datesAfter(own.dates, later.values.length));
  const guess =
    dates && !later.dates ? [`The returns from ${dates[0]} came without dates, and were given the next ones.`] : [];
  for (const message of [...later.notes, ...guess]) announce("note", { message });
  return {
    ...own,
    values: own.values.concat(later.values),
    dates: dates && own.dates?.concat(dates),
    notes: [...own.notes, ...guess],
  } as Series;
}

/** Visits a process after each return, and adds to the fit those that it lacks. `n` is its number of observations so far. */
function extending(fit: Fit, n: number): (process: Process, e: number, sigma: number) => void {
  const first = fit.residuals.length;
  // Each is known after the return before.
  let [x, trend] = [0, 0];
  return (process, e, sigma) => {
    const { t, dynamics, course } = process;
    if (t > first) {
      fit.volatility.push(checkVolatility(sigma || Number.NaN, fit.label, t - first));
      fit.residuals.push(e);
      fit.longRunComponent?.push(trendVolatility(trend));
      const ofReturn = logDensity(dynamics, e / sigma, n) - Math.log(sigma);
      fit.logLikelihood += ofReturn;
      if (fit.jointLogLikelihood !== undefined && dynamics.noise && course.observed) {
        const u = (course.observed[t - 1] - dynamics.formulas().measure(x, e / sigma)) / dynamics.noise;
        const ofMeasure = Number.isNaN(u) ? 0 : -(u * u + Math.log(2 * Math.PI)) / 2 - Math.log(dynamics.noise);
        fit.jointLogLikelihood += ofReturn + ofMeasure;
      }
    }
    if (t >= first) ({ x, trend } = process);
  };
}

/** The same parameters, filtered on through later returns. Dates that the fit has already seen are passed over. */
export function update(fit: Fit, later: Data, options: UpdateOptions = {}): Fit {
  checkFit("update", fit);
  knownOptions("update", options, DATA_OPTIONS);
  const before = upToDate(fit);
  const added = laterReturns(before, later);
  const count = added.values.length;
  if (count === 0) return before;
  const { columns, ahead } = futureRegressors(
    before,
    options,
    added.dates ? added : { values: [], dates: null },
    added.dates ? 0 : count,
  );
  const series = joined(before.series, added, ahead);

  const sequel = { ...added, name: "later", dates: series.dates?.slice(-count) ?? null };
  const rows = { meanRegressors: columns.mean, varianceRegressors: columns.variance };
  const observed = laterObserved(before, options, sequel);
  if (observed.realized) checkRealizedSize(observed.realized, count);
  const result: Fit = {
    ...before,
    series,
    regressors: mapRegressors(before.regressors, (column, part, name) => column.concat(columns[part][name])),
    ...observed,
    n: before.n + count,
    updated: (before.updated ?? 0) + count,
    residuals: [...before.residuals],
    volatility: [...before.volatility],
    ...(before.longRunComponent && { longRunComponent: [...before.longRunComponent] }),
  };
  const { dynamics } = replay(before, 0, { ...options, ...rows, later: sequel }, extending(result, before.n));
  Object.assign(result, criteriaOf(result.logLikelihood, before.estimated.length, result.n));
  if (dynamics.trend?.weights) Object.assign(result, longRun(result, dynamics));

  // What made the estimates unusable is not diluted by more data, but new returns can add to it.
  const known = flawsOf(before).map(({ code }) => code);
  const found = flawsOf(result).filter(({ code }) => !known.includes(code));
  const warnings = [
    ...new Set([
      ...found.map(flawWarning),
      ...before.warnings,
      ...added.notes,
      ...gapWarnings(result.realized?.slice(-count)),
    ]),
  ];
  return { ...result, usable: before.usable && found.length === 0, warnings };
}

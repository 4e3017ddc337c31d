// What a fit leaves for each return, as series that can be joined, plotted and saved like any other.

import { VolbookError } from "../../base/errors.js";
import { flag, knownOptions } from "../../base/options.js";
import type { Series } from "../../data/series.js";
import { checkFit } from "../dynamics/resume.js";
import { standardizedResiduals } from "../fit.js";
import type { Fit } from "../types.js";
import { doubtsOf } from "../usable.js";

function seriesOf(fit: Fit, values: number[], about: string, fields: Partial<Series>): Series {
  const { usable, warnings } = doubtsOf(fit);
  const notes = [`${about} of ${fit.label}.`, ...(usable ? [] : warnings)];
  return { ...fit.series, dates: fit.series.dates?.slice() ?? null, values, notes, ...fields };
}

export interface VolatilitySeriesOptions {
  /** Whether to multiply by the root of the periods in a year; false by default. */
  annualized?: boolean;
  /** Whether to give only the long-run component, in a model that has one; false by default. */
  longRun?: boolean;
}

function longRunComponentOf({ longRunComponent, label }: Fit): number[] {
  if (longRunComponent) return longRunComponent;
  throw new VolbookError(
    `${label} has no long-run component. Fit the model "component", "garch-midas" or "mf2-garch".`,
  );
}

/** σ on the date of each return. */
export function volatilitySeries(fit: Fit, options: VolatilitySeriesOptions = {}): Series {
  checkFit("volatilitySeries", fit);
  knownOptions("volatilitySeries", options, ["annualized", "longRun"]);
  const { name, periodsPerYear } = fit.series;
  const annualized = flag("annualized", options.annualized ?? false);
  if (annualized && !periodsPerYear) {
    throw new VolbookError(
      `${name} has no dates, so the periods in a year are not known. Fit series({ values, periodsPerYear: 252 }), or multiply the volatility yourself.`,
    );
  }
  const factor = annualized ? Math.sqrt(periodsPerYear ?? 1) : 1;
  const isLongRun = flag("longRun", options.longRun ?? false);
  const values = (isLongRun ? longRunComponentOf(fit) : fit.volatility).map((sigma) => sigma * factor);
  const about = `${annualized ? "The annualised" : "The"} ${isLongRun ? "long-run component" : "volatility"}`;
  return seriesOf(fit, values, about, { quantity: "volatility", ...(annualized && { annualized }) });
}

export interface ResidualSeriesOptions {
  /** Whether to divide each by its volatility; false by default. */
  standardized?: boolean;
}

/** ε, or z = ε/σ, on the date of each return. */
export function residualSeries(fit: Fit, options: ResidualSeriesOptions = {}): Series {
  checkFit("residualSeries", fit);
  knownOptions("residualSeries", options, ["standardized"]);
  if (!flag("standardized", options.standardized ?? false)) return seriesOf(fit, [...fit.residuals], "Residuals", {});
  const fields = { unit: "level", returnKind: "difference", scale: 1 } as const;
  return seriesOf(fit, standardizedResiduals(fit), "Standardised residuals", fields);
}

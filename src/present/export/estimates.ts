// Fitted models, with a row for each parameter.
import type { MultivariateFit } from "../../models/correlation/types.js";
import type { HarFit } from "../../models/har/types.js";
import type { Fit, StdErrors } from "../../models/types.js";
import { doubtsOf } from "../../models/usable.js";
import type { ArmaFit } from "../../stats/arma/types.js";
import type { Regression } from "../../stats/types.js";
import { zTest } from "../tables/estimates.js";
import { stdErrorsOf } from "../tables/fit.js";
import { type Column, fromColumns, fromRows, merged, owned, type Parts, withDoubts } from "./sheet.js";

const estimateRows = (params: Record<string, number>, errors: StdErrors) =>
  Object.entries(params).map(([parameter, estimate]) => ({
    parameter,
    estimate,
    stdError: errors[parameter],
    ...(zTest(estimate, errors[parameter]) ?? { statistic: null, pValue: null }),
  }));

export function fitParts(fit: Fit): Parts {
  const { series, regressors, residuals, volatility, params, stdErrors, estimated, ...rest } = fit;
  const { n, logLikelihood, aic, bic } = fit;
  const { errors } = stdErrorsOf(fit);
  const estimates = estimateRows(params, errors).map((row) => ({
    ...row,
    ...Object.fromEntries(Object.entries(stdErrors).map(([kind, own]) => [`stdError ${kind}`, own[row.parameter]])),
    ...{ estimated: estimated.includes(row.parameter), n, logLikelihood, aic, bic },
  }));
  const along = Object.entries(rest).filter(
    ([, value]) => Array.isArray(value) && value.length === volatility.length && typeof value[0] === "number",
  );
  const path = fromColumns("Series", [
    ["date", series.dates],
    ["return", series.values],
    ["residual", residuals],
    ["volatility", volatility],
    ...(along as Column[]),
    ...Object.entries(regressors).flatMap(([part, own]) =>
      Object.entries(own).map(([name, values]): Column => [`${part}:${name}`, values]),
    ),
  ]);
  const { name, unit, periodsPerYear } = series;
  const others = Object.fromEntries(Object.entries(rest).filter(([key]) => !along.some(([taken]) => taken === key)));
  return {
    sheets: [withDoubts(fromRows("Estimates", estimates), doubtsOf(fit)), path],
    rest: { name, unit, periodsPerYear, ...others },
  };
}

export function regressionParts(result: Regression | ArmaFit | HarFit): Parts {
  const { params, stdErrors, ...rest } = result;
  const { n, rSquared, logLikelihood, aic, bic, pValues } = result as Partial<Regression>;
  const rows = estimateRows(params, stdErrors).map((row) => ({
    ...row,
    pValue: pValues?.[row.parameter] ?? row.pValue,
    ...{ n, rSquared, logLikelihood, aic, bic },
  }));
  const usable = !("converged" in result) || result.converged;
  return { sheets: [withDoubts(fromRows("Estimates", rows), { ...result, usable })], rest };
}

/** The parameters of the correlations, then those of each series. */
export function multivariateParts(fit: MultivariateFit): Parts {
  const { margins, ...rest } = fit;
  const { n, logLikelihood, aic, bic } = fit;
  const rows = estimateRows(fit.params, fit.stdErrors.robust).map((row) => ({ ...row, n, logLikelihood, aic, bic }));
  const own = owned(withDoubts(fromRows("Estimates", rows), fit), { series: null, model: fit.label });
  const parts = margins.map(fitParts);
  const sheets = parts.flatMap((each, i) =>
    each.sheets.map((sheet) => owned(sheet, { series: fit.names[i], model: margins[i].label })),
  );
  return { sheets: merged([own, ...sheets]), rest: { ...rest, margins: parts.map((each) => each.rest) } };
}

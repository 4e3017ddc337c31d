import { UsageError } from "../../base/errors.js";
import { knownOptions } from "../../base/options.js";
import type { Matrix } from "../../math/dense.js";
import { times } from "../../math/vectors.js";
import { horizonOf } from "../dynamics/outlook.js";
import { type ForecastOptions, forecast } from "../forecasting/forecast.js";
import type { Forecast } from "../forecasting/types.js";
import { REGRESSOR_OPTIONS } from "../regressors/columns.js";
import type { RegressorOptions } from "../types.js";
import { covarianceOf } from "./history.js";
import { marginWarnings, outsideInputs } from "./margins.js";
import { correlationOf, packed } from "./packed.js";
import { checkMultivariate, everyAsset, sourceOf, walk } from "./recursion.js";
import type { CovarianceForecast, FromMultivariate, MultivariateFit } from "./types.js";

export type CovarianceForecastOptions = Pick<ForecastOptions, "horizon" | "target" | "paths" | "seed"> &
  RegressorOptions;

/** Numbers in all the matrices of one kind that a forecast may hold. */
const MOST_ELEMENTS = 2e7;

export const longRunCorrelation = ({ target }: MultivariateFit): Matrix =>
  correlationOf(
    packed(target.length, (i, j) => target[i][j]),
    target.length,
  );

/** What is expected after a fit's last return. */
export interface Prospects extends FromMultivariate {
  margins: Forecast[];
  next: Matrix;
  longRun: Matrix;
  /** The weight of `next` against `longRun`, h periods ahead. */
  share(h: number): number;
}

/**
 * Beyond one period E[R] has no closed form. It is taken to decay to its long-run value at the rate of the persistence,
 * which Engle and Sheppard (2001) found the less biased rule. A blend of positive definite matrices is one too.
 */
export function prospectsOf(fit: MultivariateFit, options: CovarianceForecastOptions): Prospects {
  const margins = fit.margins.map((margin) => forecast(margin, { ...options, ...outsideInputs(margin, options) }));
  const own = margins.map(({ usable, warnings }, i) => ({
    usable,
    warnings: warnings.filter((warning) => !fit.margins[i].warnings.includes(warning)),
  }));
  return {
    ...sourceOf(fit),
    usable: fit.usable && margins.every(({ usable }) => usable),
    warnings: [...fit.warnings, ...marginWarnings(fit.names, own)],
    margins,
    next: correlationOf(walk(fit, everyAsset(fit)).q, fit.names.length),
    longRun: longRunCorrelation(fit),
    share: (h) => fit.persistence ** (h - 1),
  };
}

export function forecastMultivariate(
  fit: MultivariateFit,
  options: CovarianceForecastOptions = {},
): CovarianceForecast {
  checkMultivariate("forecast", fit);
  knownOptions("forecast of several series", options, ["horizon", "target", "paths", "seed", ...REGRESSOR_OPTIONS]);
  const horizon = horizonOf("horizon", options.horizon ?? 1);
  const size = fit.names.length;
  if (horizon > 1 && horizon * size * size > MOST_ELEMENTS) {
    throw new UsageError(
      `${horizon} matrices of ${size} series would fill the memory. Use a horizon of ${Math.max(1, Math.floor(MOST_ELEMENTS / size ** 2))} at most, or portfolioRisk for one portfolio.`,
    );
  }
  const { margins, next, longRun, share, ...source } = prospectsOf(fit, options);
  const correlation = times(horizon, (step) => {
    const fade = 1 - share(step + 1);
    return next.map((row, i) => row.map((value, j) => value + fade * (longRun[i][j] - value)));
  });
  const covariance = correlation.map((matrix, step) =>
    covarianceOf(
      matrix,
      margins.map(({ volatility }) => volatility[step]),
    ),
  );
  const [{ origin, dates }] = margins;
  return { kind: "covariance-forecast", ...source, origin, dates, covariance, correlation, margins };
}

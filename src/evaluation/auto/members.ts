// The models that the recommended forecast is made of, each estimated on one window.
import { VolbookError } from "../../base/errors.js";
import type { Series } from "../../data/series.js";
import { times } from "../../math/vectors.js";
import { panelOf } from "../../models/forecasting/forecast.js";
import { closeToClose, type HarTerms, harEquation, harPaths, SCALED_ON } from "../../models/har/regression.js";
import type { Fit, Params } from "../../models/types.js";

/** The returns from index `start` to `end` of a series, which may go on. */
export interface Window {
  series: Series;
  start: number;
  end: number;
}

export interface Member {
  model: string;
  params: Params;
  /** Of a model of the returns. */
  fit?: Fit;
  /** The one-step variance of each return of the window; NaN where it has none. */
  history: number[];
  /** From each origin, none before the window's end, the variances of 1 to `horizon` periods ahead; NaN where it has none. */
  paths(first: number, last: number, horizon: number): Float64Array[];
}

export function fitMember(fit: Fit, { series, start, end }: Window, model = fit.label): Member {
  return {
    model,
    params: fit.params,
    fit,
    history: fit.volatility.map((sigma) => sigma * sigma),
    paths(first, last, horizon) {
      const { origins, horizons } = panelOf(fit, {
        later: series.values.slice(end + 1, last + 1),
        from: first - start,
        horizons: times(horizon, (h) => h + 1),
      });
      return origins.map((_, i) => Float64Array.from(horizons, ({ volatility }) => volatility[i] * volatility[i]));
    },
  };
}

export const HAR = "Log-HAR";
const LEAST_REALIZED = 100;

/** HAR in logarithms with leverage, scaled to the variance of close-to-close returns. */
export function harMember(terms: HarTerms, { series, start, end }: Window): Member {
  const days = terms.known.slice(start, end + 1).filter(Boolean).length;
  if (days < LEAST_REALIZED) {
    throw new VolbookError(
      `It needs ${LEAST_REALIZED} days of realized volatility after the first month, and has ${days}.`,
    );
  }
  const next = harEquation(terms, 1, start, end);
  const scale = closeToClose(series.values, terms.variance, start, end, SCALED_ON);
  if (!(scale > 0)) throw new VolbookError("The returns are zero on the days that have a realized volatility.");
  const names = ["intercept", ...terms.names];
  return {
    model: HAR,
    params: { ...Object.fromEntries(names.map((name, i) => [name, next.coefficients[i]])), scale },
    history: times(end + 1 - start, (i) => (i > 0 ? scale * next.variance(start + i - 1) : Number.NaN)),
    paths(first, last, horizon) {
      const from = harPaths(terms, horizon, start, end, next);
      return times(last + 1 - first, (i) => from(first + i).map((variance) => scale * variance));
    },
  };
}

import { UsageError, VolbookError } from "../../base/errors.js";
import { flag, knownOptions } from "../../base/options.js";
import { matchRealized } from "../../data/realized/match.js";
import { isSeries, type Series, valuesOf } from "../../data/series.js";
import { rounded } from "../../data/wording.js";
import { dot, times, variance } from "../../math/vectors.js";
import { longRunVariance, neweyWestLags } from "../../stats/autocovariance.js";
import { returnsOf } from "../fit.js";
import { closeToClose, type HarEquation, type HarTerms, harEquation, harTerms, SCALED_ON } from "./regression.js";
import type { HarFit, HarOptions } from "./types.js";

const FEWEST_DAYS = 53;
const SHORT_SAMPLE = 250;

/** A measure's variances by date, or by position if it has no dates. */
function variancesOf(measure: Series, argument: string): Map<string | number, number> {
  const isMeasure = isSeries(measure) && ["volatility", "variance"].includes(measure.quantity);
  if (!isMeasure || valuesOf(measure, "fitHar").some((value) => value < 0)) {
    throw new VolbookError(
      `fitHar needs a series of volatility or variance as ${argument}. Make one with readRealized, realizedMeasure or rangeVolatility.`,
    );
  }
  const power = measure.quantity === "variance" ? 1 : 2;
  return new Map(measure.values.map((value, t) => [measure.dates?.[t] ?? t, value ** power]));
}

/** The days to fit, and the realized variance on each, in the units of any returns. */
function daysOf(
  realized: Series,
  returns?: Series,
): { series: Series; variances: (number | null)[]; warnings: string[] } {
  const own = [...variancesOf(realized, "its first argument").values()];
  if (!returns) {
    const series: Series = { ...realized, quantity: "volatility", values: own.map(Math.sqrt) };
    return { series, variances: own.map((value) => value || null), warnings: [] };
  }
  const all = returnsOf(returns, "the option returns of fitHar");
  const matched = variancesOf(matchRealized(realized, all), "its first argument");
  const variances = (all.dates ?? []).map((date) => matched.get(date) ?? null);
  const count = variances.findLastIndex((value) => value !== null) + 1;
  const dates = all.dates?.slice(0, count) ?? null;
  const isCut = count < variances.length || dates?.at(-1) !== realized.dates?.at(-1);
  return {
    series: { ...all, values: all.values.slice(0, count), dates },
    variances: variances.slice(0, count),
    warnings: isCut
      ? [`The sample ends on ${dates?.at(-1)}, the last day with both a return and a realized volatility.`]
      : [],
  };
}

/** Another measure's share of the realized variance, on each of the days. */
function sharesOf(part: Series, argument: string, realized: Series, { dates, values }: Series): (number | null)[] {
  const [parts, wholes] = [variancesOf(part, argument), variancesOf(realized, "its first argument")];
  const shares = values.map(
    (_, t) => (parts.get(dates?.[t] ?? t) ?? Number.NaN) / (wholes.get(dates?.[t] ?? t) || Number.NaN),
  );
  const known = shares.filter(Number.isFinite).sort((a, b) => a - b);
  const typical = known[known.length >> 1];
  if (!(typical > 0.1 && typical < 1.5)) {
    const fault = known.length === 0 ? "shares no day with" : `is typically ${rounded(typical, 2)} times`;
    throw new VolbookError(
      `${realized.name}: ${argument} ${fault} the realized variance. Give both for the same days, in the same unit.`,
    );
  }
  return shares.map((share) => (Number.isFinite(share) ? Math.min(1, share) : null));
}

export function termsOfHar({ measures, spec, series }: Pick<HarFit, "measures" | "spec" | "series">): HarTerms {
  const [variance = [], jumps, downside] = [measures.variance, measures.jumps, measures.downside].map((list) =>
    list?.map((value) => value ?? Number.NaN),
  );
  return harTerms({ variance, jumps, downside, returns: spec.leverage ? series.values : undefined }, spec.log);
}

/** Newey and West's standard errors, with their rule of thumb for the lags. */
function robustErrors({ columns }: HarTerms, { origins, residuals, unscaled }: HarEquation): number[] {
  const lags = neweyWestLags(origins.length);
  const rows = origins.map((t) => [1, ...columns.map((column) => column[t])]);
  return unscaled.map((weights) => {
    const influence = rows.map((row, i) => dot(weights, row) * residuals[i]);
    return Math.sqrt(rows.length * longRunVariance(influence, lags, "bartlett", 0));
  });
}

/** Fits Corsi's (2009) heterogeneous autoregression to a daily realized volatility or variance, by least squares. */
export function fitHar(realized: Series, options: HarOptions = {}): HarFit {
  knownOptions("fitHar", options, ["log", "returns", "leverage", "bipower", "downside", "scale"]);
  const { returns, bipower, downside } = options;
  const spec = { log: flag("log", options.log ?? false), leverage: flag("leverage", options.leverage ?? false) };
  const isScaled = flag("scale", options.scale ?? Boolean(returns));
  if (!returns && (spec.leverage || isScaled)) {
    throw new UsageError(
      `${spec.leverage ? "leverage" : "scale"} needs the returns of the same days. Give them as returns.`,
    );
  }
  const { series, variances, warnings } = daysOf(realized, returns);
  const partOf = (shares: (number | null)[], of: (share: number) => number): (number | null)[] =>
    variances.map((value, t) => (value === null || shares[t] === null ? null : value * of(shares[t])));
  const measures: HarFit["measures"] = {
    variance: variances,
    ...(bipower && { jumps: partOf(sharesOf(bipower, "bipower", realized, series), (share) => 1 - share) }),
    ...(downside && { downside: partOf(sharesOf(downside, "downside", realized, series), (share) => share) }),
  };
  const days = variances.filter((value) => value !== null).length;
  if (days < FEWEST_DAYS) {
    throw new VolbookError(
      `${series.name}: HAR needs ${FEWEST_DAYS} days of realized volatility, and there are ${days}. Use a longer sample.`,
    );
  }
  const terms = termsOfHar({ measures, spec, series });
  const end = variances.length - 1;
  const equation = harEquation(terms, 1, 0, end);
  const n = equation.origins.length;
  const scale = isScaled ? closeToClose(series.values, terms.variance, 0, end, SCALED_ON) : null;
  if (scale === 0) throw new VolbookError(`${series.name}: the returns are all zero on the latest days. Check them.`);
  const named = (values: number[]): HarFit["params"] =>
    Object.fromEntries(["intercept", ...terms.names].map((name, i) => [name, values[i]]));
  const outcomes = equation.origins.map((t) => (spec.log ? Math.log(terms.variance[t + 1]) : terms.variance[t + 1]));
  if (n < SHORT_SAMPLE)
    warnings.push(`The sample is short (${n} days), so the estimates are unreliable. Use ${SHORT_SAMPLE} or more.`);
  return {
    kind: "har-fit",
    name: series.name,
    label: [spec.log && "Log", "HAR", spec.leverage && "L", bipower && "J", downside && "S"].filter(Boolean).join("-"),
    spec,
    n,
    params: named(equation.coefficients),
    stdErrors: named(robustErrors(terms, equation)),
    rSquared: 1 - equation.rss / variance(outcomes, 1),
    scale,
    series,
    measures,
    volatility: times(end + 1, (t) => (terms.known[t - 1] ? Math.sqrt((scale ?? 1) * equation.variance(t - 1)) : null)),
    warnings,
  };
}

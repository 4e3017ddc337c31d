// Corsi's (2009) heterogeneous autoregression: realized variance on its means over the last day, week and month.
import { VolbookError } from "../../base/errors.js";
import { leastSquares, ones, type Regression } from "../../math/least-squares.js";
import { gathered, toArray, type Vector } from "../../math/vectors.js";

const SPANS = { daily: 1, weekly: 5, monthly: 22 };
const LEAST_ROWS = 30;
/** No forecast is made from a realized variance that is older than this many periods. */
const STALE = 5;

/** Daily measures side by side, with NaN where a day has none. */
export interface HarData {
  variance: number[];
  /** For the leverage terms. */
  returns?: number[];
  /** The parts of the variance that are due to jumps, and to falls. */
  jumps?: number[];
  downside?: number[];
}

/** The regressors as they are known at the end of each day, the intercept apart. */
export interface HarTerms {
  log: boolean;
  variance: Float64Array;
  logVariance: Float64Array;
  names: string[];
  columns: Float64Array[];
  /** Whether every regressor has a value. */
  known: boolean[];
}

/** The mean of the last `span` values that there are, so that a gap is passed over. */
function trailingMeans(values: number[], span: number): Float64Array {
  const means = new Float64Array(values.length).fill(Number.NaN);
  const present = new Float64Array(values.length);
  for (let t = 0, count = 0, latest = 0; t < values.length; t++) {
    if (!Number.isNaN(values[t])) {
      present[count++] = values[t];
      latest = t;
    }
    if (count < span || t - latest > STALE) continue;
    let total = 0;
    for (let i = count - span; i < count; i++) total += present[i];
    means[t] = total / span;
  }
  return means;
}

export function harTerms({ variance, returns, jumps, downside }: HarData, log: boolean): HarTerms {
  const terms: Record<string, Float64Array> = {};
  for (const [name, span] of Object.entries(SPANS)) {
    const means = trailingMeans(variance, span);
    terms[name] = log ? means.map(Math.log) : means;
  }
  // A part can be zero, so in logarithms it enters as its share of the day's variance.
  for (const [name, part] of Object.entries({ jumps, downside })) {
    if (part) terms[name] = trailingMeans(log ? part.map((value, t) => value / variance[t]) : part, 1);
  }
  // Corsi and Renò (2012): the mean return of each span, where it is a fall.
  for (const [name, span] of returns ? Object.entries(SPANS) : []) {
    terms[`${name}Fall`] = trailingMeans(returns ?? [], span).map((value) => Math.min(0, value));
  }
  const columns = Object.values(terms);
  const known = variance.map((_, t) => columns.every((column) => !Number.isNaN(column[t])));
  const typed = new Float64Array(variance);
  return { log, variance: typed, logVariance: typed.map(Math.log), names: Object.keys(terms), columns, known };
}

/** The direct regression of one horizon. */
export interface HarEquation extends Regression {
  /** The days whose regressors were used. */
  origins: number[];
  /** The variance forecast from an origin; NaN where there is no recent realized variance. */
  variance(origin: number): number;
}

function originsOf({ known, variance }: HarTerms, horizon: number, start: number, end: number): number[] {
  const origins: number[] = [];
  for (let t = start; t + horizon <= end; t++) if (known[t] && !Number.isNaN(variance[t + horizon])) origins.push(t);
  return origins;
}

function positiveRange(values: Float64Array): { least: number; most: number } {
  let least = Number.POSITIVE_INFINITY;
  let most = 0;
  for (let t = 0; t < values.length; t++) {
    if (values[t] > 0 && values[t] < least) least = values[t];
    if (values[t] > most) most = values[t];
  }
  return { least, most };
}

function meanExponential(values: Float64Array): number {
  let total = 0;
  for (let t = 0; t < values.length; t++) total += Math.exp(values[t]);
  return total / values.length;
}

/** Estimates on the days from index `start` to `end`. A row counts only once its outcome is known. */
export function harEquation(terms: HarTerms, horizon: number, start: number, end: number): HarEquation {
  const { log, variance, columns } = terms;
  const origins = originsOf(terms, horizon, start, end);
  if (origins.length < LEAST_ROWS) {
    throw new VolbookError(
      `HAR needs ${LEAST_ROWS + SPANS.monthly + horizon} days of realized volatility in its window. Hold out fewer days, or give more.`,
    );
  }
  const outcomes = gathered(variance, origins, horizon);
  const regression = leastSquares(log ? gathered(terms.logVariance, origins, horizon) : outcomes, [
    ones(origins.length),
    ...columns.map((column) => gathered(column, origins)),
  ]);
  if (!regression)
    throw new VolbookError(
      "Realized volatility, or another of the terms of HAR, does not vary in the window. Check those measures.",
    );
  const { coefficients, residuals } = regression;
  const { least, most } = positiveRange(outcomes);
  // Duan's (1983) smearing turns a forecast of the logarithm into one of the mean.
  const smearing = log ? meanExponential(residuals) : 1;
  return {
    ...regression,
    origins,
    variance(origin) {
      let linear = coefficients[0];
      for (let i = 0; i < columns.length; i++) linear += coefficients[i + 1] * columns[i][origin];
      // A linear forecast can fall below zero, and an exponential one can explode after a crash.
      if (!log) return Math.max(least, linear);
      return Math.min(smearing * Math.exp(linear), Math.max(most, Math.exp(columns[0][origin])));
    },
  };
}

/** Horizons that have a regression of their own in a whole path of forecasts. */
const KNOTS = [1, 2, 3, 4, 5, 7, 10, 15, 22, 33, 44, 66];

/**
 * A function from an origin to its variance forecasts for 1 to `horizon` days, in an array that it uses again. They are
 * interpolated between the knots, and stay level beyond the last that the window has ten times the days for.
 */
export function harPaths(
  terms: HarTerms,
  horizon: number,
  start: number,
  end: number,
  first: HarEquation = harEquation(terms, 1, start, end),
): (origin: number) => Float64Array {
  const rows = first.origins.length;
  const knots = KNOTS.filter(
    (knot, i) => i === 0 || (KNOTS[i - 1] < horizon && rows >= 10 * knot && rows >= LEAST_ROWS + 2 * knot),
  );
  const equations = knots.map((knot) => (knot === 1 ? first : harEquation(terms, knot, start, end)));
  const values = new Float64Array(knots.length);
  const path = new Float64Array(horizon);
  return (origin) => {
    for (let i = 0; i < values.length; i++) values[i] = equations[i].variance(origin);
    for (let h = 1, i = 0; h <= horizon; h++) {
      if (i + 1 < knots.length && h === knots[i + 1]) i++;
      const part = i + 1 < knots.length ? (h - knots[i]) / (knots[i + 1] - knots[i]) : 0;
      path[h - 1] = part > 0 ? values[i] + part * (values[i + 1] - values[i]) : values[i];
    }
    return path;
  };
}

/** The night's share of the variance drifts, so a forecast is scaled on about the last four years. */
export const SCALED_ON = 1000;

/** Σr²/Σ realized variance over the last `most` days that have both, from index `start` to `end`; NaN if none has. */
export function closeToClose(
  returns: number[],
  variance: Vector,
  start: number,
  end: number,
  most = Number.POSITIVE_INFINITY,
): number {
  let [squares, measured] = [0, 0];
  for (let t = end, count = 0; t >= start && count < most; t--) {
    if (Number.isNaN(variance[t])) continue;
    squares += returns[t] * returns[t];
    measured += variance[t];
    count++;
  }
  return squares / measured;
}

export function runningTotals(values: Vector): number[] {
  const totals = toArray(values);
  for (let i = 1; i < totals.length; i++) totals[i] += totals[i - 1];
  return totals;
}

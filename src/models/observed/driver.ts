// The monthly series that moves a long-run component. A month's value is used only from the next month on.
import { VolbookError } from "../../base/errors.js";
import { type Data, isSeries, type Series } from "../../data/series.js";
import { mean } from "../../math/vectors.js";
import { columnOf, oneEach } from "../regressors/columns.js";

/** Undated returns are taken as daily. */
export const PERIODS_A_MONTH = 22;
/** A month of unchanged prices has no logarithm, so it counts as this share of the variance so far. */
const QUIETEST = 0.01;

const digit = (date: string, at: number): number => date.charCodeAt(at) - 48;
const monthOf = (date: string): number =>
  12 * (1000 * digit(date, 0) + 100 * digit(date, 1) + 10 * digit(date, 2) + digit(date, 3)) +
  10 * digit(date, 5) +
  digit(date, 6) -
  1;
const monthName = (month: number): string => `${Math.floor(month / 12)}-${String((month % 12) + 1).padStart(2, "0")}`;

type Rows = Pick<Series, "values" | "dates">;

const monthsOf = ({ values, dates }: Rows): Int32Array =>
  new Int32Array(values.length).map((_, t) => (dates ? monthOf(dates[t]) : Math.floor(t / PERIODS_A_MONTH)));

/** The driver's rows up to the end of the returns' last month: dated if the returns are, and else one for each. */
export function driverAlong(driver: Data, returns: Series): Series {
  const column = columnOf(driver, "driver");
  const name = isSeries(driver) ? driver.name : "driver";
  const about: Omit<Series, keyof Rows> = {
    kind: "series",
    name,
    quantity: "rates",
    unit: "level",
    periodsPerYear: null,
    notes: [],
  };
  if (!column.dates || !returns.dates) return { ...about, values: oneEach(column, returns), dates: returns.dates };
  const last = monthOf(returns.dates[returns.dates.length - 1]);
  const count = column.dates.findLastIndex((date) => monthOf(date) <= last) + 1;
  return { ...about, values: column.values.slice(0, count), dates: column.dates.slice(0, count) };
}

/** The earlier rows, and then those of `later` that follow them. */
export function extended(earlier: Series, later: Series): Series {
  const last = earlier.dates?.at(-1);
  const from = last && later.dates ? later.dates.findLastIndex((date) => date <= last) + 1 : 0;
  return {
    ...earlier,
    values: earlier.values.concat(later.values.slice(from)),
    dates: earlier.dates?.concat(later.dates?.slice(from) ?? []) ?? null,
  };
}

/** The mean in each month from `first` to `last`; NaN in one that has no row. */
function monthlyMeans(values: ArrayLike<number>, months: Int32Array, first: number, last: number): Float64Array {
  const [totals, counts] = [new Float64Array(last - first + 1), new Float64Array(last - first + 1)];
  for (let t = 0; t < months.length; t++) {
    if (months[t] < first || months[t] > last) continue;
    totals[months[t] - first] += values[t];
    counts[months[t] - first]++;
  }
  return totals.map((total, month) => total / counts[month]);
}

/** The logarithms of monthly mean squares, as they come. A month with no returns repeats the one before. */
export function logVariances(): (meanSquare: number) => number {
  let [total, count, latest] = [0, 0, Number.NaN];
  return (meanSquare) => {
    if (Number.isNaN(meanSquare)) return latest;
    total += meanSquare;
    count++;
    latest = total > 0 ? Math.log(Math.max(meanSquare, (QUIETEST * total) / count)) : Number.NaN;
    return latest;
  };
}

/** A driver by month, from `lags` months before the first return's to the last return's. */
export interface Monthly {
  /** Months before the driver begins hold its mean. Only the last can be NaN, if it is not known yet. */
  values: Float64Array;
  /** For each return, the index of its month. */
  months: Int32Array;
  /** How many of the first returns have a month among their lags that is not known. */
  unknown: number;
}

/** With no driver, each month's own realized variance is used. The first `estimated` returns give the mean. */
export function monthlyDriver(returns: Series, driver: Rows | undefined, lags: number, estimated: number): Monthly {
  const own = monthsOf(returns);
  const [first, last] = [own[0] - lags, own[own.length - 1]];
  const values = driver
    ? monthlyMeans(driver.values, monthsOf(driver), first, last)
    : monthlyMeans(
        returns.values.map((value) => value * value),
        own,
        first,
        last,
      ).map(logVariances());
  const begins = values.findIndex(Number.isFinite);
  const lacking = values.findIndex(
    (value, i) => i >= Math.min(Math.max(begins, 0), lags) && i < last - first && Number.isNaN(value),
  );
  if (driver && lacking >= 0) {
    throw new VolbookError(
      `driver has no value in ${monthName(first + lacking)}. It needs one in every month of ${returns.name} but the last: fill it in, or cut the returns to the months that it covers.`,
    );
  }
  const seen = values.subarray(Math.max(begins, 0), own[estimated - 1] - first);
  if (begins < 0 || !seen.some((value) => value !== seen[0])) {
    throw new VolbookError(
      `${returns.name}: the driver takes fewer than two values in the sample's whole months. Use a longer sample, or a driver that varies.`,
    );
  }
  values.fill(mean(seen), 0, begins);
  const months = own.map((month) => month - first);
  const known = months.findIndex((month) => month >= begins + lags);
  return { values, months, unknown: known < 0 ? months.length : known };
}

/** Whether the period after these returns, on `next` if they are dated, falls in a new month. */
export const startsMonth = ({ values, dates }: Series, next?: string): boolean =>
  dates && next ? monthOf(next) > monthOf(dates[dates.length - 1]) : values.length % PERIODS_A_MONTH === 0;

/** The weighted sum of the values before index `month`, from the latest back. */
export function weightedMonths(weights: Float64Array, values: ArrayLike<number>, month: number): number {
  let total = 0;
  for (let k = 0; k < weights.length; k++) total += weights[k] * values[month - 1 - k];
  return total;
}

export function unknownMonthWarnings(
  { unknown, months }: Monthly,
  { arch, burn }: { arch: number; burn: number },
): string[] {
  const share = (unknown - burn) / (months.length - burn);
  if (share < 0.1) return [];
  return [
    `For ${Math.round(100 * share)}% of the returns the ${arch} months before are not all known, and the driver's mean stands in. Use fewer months, or a longer sample.`,
  ];
}

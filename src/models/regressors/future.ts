// The rows of the regressors for periods outside a fit's sample.
import { UsageError, VolbookError } from "../../base/errors.js";
import { dayOf, timeOf, weekday } from "../../data/calendar.js";
import { datesAfter } from "../../data/dates-ahead.js";
import type { Fit, Params, RegressorOptions } from "../types.js";
import {
  type Column,
  type GivenRegressors,
  givenRegressors,
  mapRegressors,
  namedRegressors,
  onDates,
  type RegressorColumns,
} from "./columns.js";

const columnsOf = (given: GivenRegressors): Column[] => [
  ...Object.values(given.mean),
  ...Object.values(given.variance),
];

/** Exactly the regressors that the parameters name. */
function regressorsFor(options: RegressorOptions, params: Params, count: number): GivenRegressors {
  const given = givenRegressors(options);
  const names = columnsOf(given).map(({ place }) => place.replace("Regressors.", ":"));
  const extra = names.find((name) => !(name in params));
  if (extra) throw new UsageError(`The model has no coefficient ${extra}. Leave that regressor out.`);
  const missing = Object.values(namedRegressors(params))
    .flat()
    .find((name) => !names.includes(name));
  if (!missing) return given;
  throw new UsageError(
    `The model has the regressor ${missing}, so give ${missing.replace(":", "Regressors.")} a value for each of the ${count} periods after the sample.`,
  );
}

/** The first `count` rows; but of an array that begins with the fitted rows, those that follow them. */
function nextRows({ place, values }: Column, count: number, fitted: number[] = []): number[] {
  const repeats = values.length !== count && fitted.every((value, t) => value === values[t]);
  const rest = repeats ? values.slice(fitted.length) : values;
  if (rest.length >= count) return rest.slice(0, count);
  throw new VolbookError(
    `${place} has ${rest.length} rows after the sample, and ${count} are needed. Give it one for each period ahead.`,
  );
}

/** Columns for a new path of `count` periods. Dated regressors start on the first date that they share. */
export function pathRegressors(options: RegressorOptions, params: Params, count: number): RegressorColumns {
  const given = regressorsFor(options, params, count);
  const dated = columnsOf(given).flatMap(({ dates }) => (dates ? new Set(dates) : []));
  const shared = [...(dated[0] ?? [])].filter((date) => dated.every((dates) => dates.has(date)));
  return mapRegressors(given, (column) =>
    nextRows(column.dates ? { ...column, values: onDates(column, shared, "") } : column, count),
  );
}

/**
 * The dates of the `count` periods after `past`. They are the calendar's, unless a dated regressor keeps close to the
 * calendar and leaves a few out, as one that knows the holidays does.
 */
function datesAhead(past: string[], count: number, dated: string[][]): string[] {
  const calendar = datesAfter(past, Math.ceil(1.25 * count) + 10) ?? [];
  const plain = calendar.slice(0, count);
  const lacking = dated.find((dates) => new Set([...dates, ...plain]).size > dates.length);
  if (!lacking) return plain;
  const dayOfWeek = (date: string): number => weekday(dayOf(timeOf(date)));
  const [last, open] = [past[past.length - 1], new Set(past.slice(-500).map(dayOfWeek))];
  const own = lacking.filter((date) => date > last && open.has(dayOfWeek(date))).slice(0, count);
  const isClose = own.length === count && own.every((date, i) => date <= calendar[Math.ceil(1.25 * i) + 5]);
  const isCrowded = own.some((date, i) => i > 1 && date < plain[i - 2]);
  return isClose && !isCrowded ? own : plain;
}

/**
 * Columns for some later returns and `horizon` periods more. `ahead` has the dates of those periods, where dated
 * regressors were joined on them.
 */
export function futureRegressors(
  { series, params, regressors }: Fit,
  options: RegressorOptions,
  later: { values: number[]; dates: string[] | null },
  horizon: number,
): { columns: RegressorColumns; ahead: string[] | null } {
  const count = later.values.length + horizon;
  if (count === 0) return { columns: mapRegressors(regressors, () => []), ahead: null };
  const given = regressorsFor(options, params, count);
  const dated = columnsOf(given).flatMap(({ dates }) => (dates ? [dates] : []));
  const known = later.dates ?? [];
  const dates =
    series.dates && dated.length > 0
      ? known.concat(datesAhead(series.dates.concat(known), count - known.length, dated))
      : null;
  const need = `one of the ${count} periods after the sample. Extend it to those dates, or give an array for them.`;
  const columns = mapRegressors(given, (column, part, name) =>
    dates?.length === count && column.dates
      ? onDates(column, dates, need)
      : nextRows(column, count, regressors[part][name]),
  );
  return { columns, ahead: dates?.length === count ? dates.slice(count - horizon) : null };
}

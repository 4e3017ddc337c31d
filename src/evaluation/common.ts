import { UsageError, VolbookError } from "../base/errors.js";
import { wholeNumber } from "../base/options.js";
import type { Series } from "../data/series.js";

export const sameValues = (a: number[], b: number[] | undefined): boolean =>
  a.length === b?.length && a.every((value, t) => value === b[t]);

/** The labels, with a number added to any that came before. */
export function numbered(labels: string[]): string[] {
  return labels.map((label, i) => {
    const earlier = labels.slice(0, i).filter((other) => other === label).length;
    return earlier > 0 ? `${label} [${earlier + 1}]` : label;
  });
}

/** A list of horizons, checked, in ascending order and without repeats. */
export function horizonList(option: string, given: number[], most = 100_000): number[] {
  const horizons = [given].flat().map((horizon) => wholeNumber(`Each of ${option}`, horizon, 1, most));
  if (horizons.length === 0) throw new UsageError(`${option} is empty. Give a list such as [1, 5].`);
  return [...new Set(horizons)].sort((a, b) => a - b);
}

/** An observation's date, or its index in undated data. */
export const placeOf = ({ dates }: Series, index: number): string | number => dates?.[index] ?? index;

/** The value of a dated measure on the date of each return, where it has one. */
export function alongReturns(measure: Series, returns: Series): (number | undefined)[] {
  const byDate = new Map(measure.dates?.map((date, i) => [date, measure.values[i]]));
  return (returns.dates ?? []).map((date) => byDate.get(date));
}

/** The result, or the error that the data caused. A wrong option or a fault of ours is still thrown. */
export function attempt<T>(work: () => T): T | VolbookError {
  try {
    return work();
  } catch (error) {
    if (error instanceof VolbookError && !(error instanceof UsageError)) return error;
    throw error;
  }
}

/** Realized variance on the date of each return, and NaN where there is none. */
export const variancesAlong = (volatility: Series, returns: Series): number[] =>
  alongReturns(volatility, returns).map((value = Number.NaN) => value * value);

/** The returns from index `start` to `end`. */
export function cut(series: Series, start: number, end: number): Series {
  const { values, dates } = series;
  return { ...series, values: values.slice(start, end + 1), dates: dates?.slice(start, end + 1) ?? null };
}

/** The first sentence of a message, which is its cause without its cure. */
export const causeOf = (message: string): string => message.split(/(?<=\.)\s(?=[A-Z])/)[0];

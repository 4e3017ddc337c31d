import type { Series } from "../series.js";

/** The value of a dated measure on the date of each return, where it has one. */
export function alongReturns(measure: Series, returns: Series): (number | undefined)[] {
  const byDate = new Map(measure.dates?.map((date, i) => [date, measure.values[i]]));
  return (returns.dates ?? []).map((date) => byDate.get(date));
}

/** Realized variance on the date of each return, and NaN where there is none. */
export const variancesAlong = (volatility: Series, returns: Series): number[] =>
  alongReturns(volatility, returns).map((value = Number.NaN) => value * value);

import { VolbookError } from "../base/errors.js";
import { oneOf, option } from "../base/options.js";
import { sum } from "../math/vectors.js";
import { datesOf } from "./align.js";
import { dayOf, frequencyOf, timeOf, timesOf, weekday } from "./calendar.js";
import { withPattern } from "./intraday/treat.js";
import { boundOf, CHOICES, checkOptions, type Frequency, type Period } from "./options.js";
import { compounded, isLevel, type Series } from "./series.js";

/** The first index within the period, and the first after it. */
export function spanOf(dates: string[], period: Period): [number, number] {
  const from = boundOf(period.from ?? "").slice(0, dates[0]?.length);
  const to = boundOf(period.to ?? "");
  let [start, end] = [0, dates.length];
  while (from && start < end && dates[start] < from) start++;
  while (to && end > start && dates[end - 1].slice(0, to.length) > to) end--;
  return [start, end];
}

/** The part of a series within a period, both ends included. */
export function between(series: Series, period: Period): Series {
  checkOptions("between", period, ["from", "to"]);
  const dates = datesOf(series, "choosing a period");
  const [start, end] = spanOf(dates, period);
  if (start === end) {
    throw new VolbookError(
      `${series.name} runs from ${dates[0]} to ${dates.at(-1)}, outside that period. Choose another.`,
    );
  }
  return { ...series, values: series.values.slice(start, end), dates: dates.slice(start, end) };
}

/** The index of the last date in each day, week from Monday to Sunday, or month. */
export function periodEnds(dates: string[], frequency: Frequency): number[] {
  const periodOf = (date: string): string | number => {
    if (frequency !== "weekly") return date.slice(0, frequency === "daily" ? 10 : 7);
    const day = dayOf(timeOf(date));
    return day - weekday(day);
  };
  const ends: number[] = [];
  for (let i = 0, previous: unknown; i < dates.length; i++) {
    const period = periodOf(dates[i]);
    if (period !== previous) ends.push(i);
    ends[ends.length - 1] = i;
    previous = period;
  }
  return ends;
}

/** One value for a period from its values, and the words for how. */
function aggregation(series: Series): [(values: number[]) => number, string] {
  if (isLevel(series))
    return [(values) => values[values.length - 1], `the last ${series.quantity === "prices" ? "price" : "value"} of`];
  if (series.annualized) {
    return [(values) => Math.sqrt(sum(values.map((x) => x * x)) / values.length), "the root of the mean variance of"];
  }
  if (series.quantity === "volatility") {
    return [(values) => Math.sqrt(sum(values.map((x) => x * x))), "the root of the summed variance of"];
  }
  const how = series.returnKind === "simple" ? "the compound return of" : "the sum over";
  return [(values) => compounded(series, values), how];
}

/** The series at a lower frequency: last prices, or summed returns and variances, dated at the last observation. */
export function resample(series: Series, frequency: Frequency): Series {
  oneOf("frequency", frequency, CHOICES.resample);
  const all = datesOf(series, "resampling");
  const ends = periodEnds(all, frequency);
  const dates = ends.map((end) => all[end].slice(0, 10));
  const observed = frequencyOf(timesOf(dates));
  const [period, most] = ({ daily: ["day", 365], weekly: ["week", 52], monthly: ["month", 12] } as const)[frequency];
  if (ends.length === all.length && (observed.periodsPerYear ?? most) < most / 2) {
    throw new VolbookError(
      `${series.name} is ${observed.name}, and cannot be made ${frequency}. Leave out ${option("resample")}.`,
    );
  }
  const [combine, how] = aggregation(series);
  const { utcOffsets: _, overnight: _overnight, ...rest } = withPattern(series);
  return {
    ...rest,
    dates,
    values: ends.map((end, i) => combine(rest.values.slice(i === 0 ? 0 : ends[i - 1] + 1, end + 1))),
    periodsPerYear: frequency === "daily" ? observed.periodsPerYear : most,
    notes: [...series.notes, `Resampled to ${how} each ${period}; the first and last ${period}s may be incomplete.`],
  };
}

import { median } from "../math/vectors.js";

// Times are milliseconds since 1970 on whatever clock the data uses. Only Date's UTC methods are called, so that
// nothing depends on the machine's zone.
export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** Days since 1970, or NaN if there is no such date. */
export function dayNumber(year: number, month: number, day: number): number {
  const time = Date.UTC(year, month - 1, day);
  const exists = year >= 1000 && year <= 9999 && month >= 1 && month <= 12 && new Date(time).getUTCDate() === day;
  return exists && day <= 31 ? time / DAY : Number.NaN;
}

export const dayOf = (time: number): number => Math.floor(time / DAY);

/** 0 for Monday to 6 for Sunday. */
export const weekday = (day: number): number => (((day + 3) % 7) + 7) % 7;

export const isoDay = (day: number): string => new Date(day * DAY).toISOString().slice(0, 10);

export const timeOf = (date: string): number => Date.parse(date.length > 10 ? `${date}Z` : date);

export function timesOf(dates: string[]): Float64Array {
  const times = new Float64Array(dates.length);
  for (let i = 0; i < dates.length; i++) times[i] = timeOf(dates[i]);
  return times;
}

export const isIntraday = (dates: string[] | null): boolean => (dates?.[0]?.length ?? 0) > 10;

/** Ascending times as ISO 8601 text, with the time of day if `intraday`. */
export function isoDates(times: Float64Array, intraday: boolean): string[] {
  const end = times.some((time) => time % 1000 !== 0) ? 23 : 19;
  const clocks = new Map<number, string>();
  const dates: string[] = [];
  let day = Number.NaN;
  let date = "";
  for (const time of times) {
    if (dayOf(time) !== day) {
      day = dayOf(time);
      date = isoDay(day);
    }
    const sinceMidnight = time - day * DAY;
    let clock = intraday ? clocks.get(sinceMidnight) : "";
    if (clock === undefined) {
      clock = new Date(sinceMidnight).toISOString().slice(10, end);
      if (sinceMidnight % 1000 === 0) clocks.set(sinceMidnight, clock);
    }
    dates.push(date + clock);
  }
  return dates;
}

/** The median step between ascending times, from at most about 10,000 of the steps. */
export function usualStep(times: ArrayLike<number>): number {
  const stride = Math.ceil(times.length / 10_000);
  const steps: number[] = [];
  for (let i = 1; i < times.length; i += stride) steps.push(times[i] - times[i - 1]);
  return median(steps);
}

const SPACINGS = [
  { name: "weekly", least: 6, most: 8, periodsPerYear: 52 },
  { name: "monthly", least: 27, most: 33, periodsPerYear: 12 },
  { name: "quarterly", least: 88, most: 94, periodsPerYear: 4 },
  { name: "yearly", least: 360, most: 370, periodsPerYear: 1 },
];

/** The frequency of ascending times, in a word, and the periods that a year holds. */
export function frequencyOf(times: Float64Array): { name: string; periodsPerYear: number | null } {
  if (times.length < 2) return { name: "dated", periodsPerYear: null };
  const step = usualStep(times) / DAY;
  const spacing = SPACINGS.find(({ least, most }) => step >= least && step <= most);
  if (spacing) return spacing;
  if (step > 2) {
    const years = (times[times.length - 1] - times[0]) / DAY / 365.25;
    return { name: "irregular", periodsPerYear: Number(((times.length - 1) / years).toPrecision(3)) };
  }
  const byWeekday = [0, 0, 0, 0, 0, 0, 0];
  let days = 0;
  for (let i = 0; i < times.length; i++) {
    if (i > 0 && dayOf(times[i]) === dayOf(times[i - 1])) continue;
    byWeekday[weekday(dayOf(times[i]))]++;
    days++;
  }
  const open = byWeekday.filter((count) => count > days / 14).length;
  const daysPerYear = open === 7 ? 365 : open === 6 ? 312 : 252;
  if (days === times.length) return { name: "daily", periodsPerYear: daysPerYear };
  const minutes = Math.round(step * 1440);
  const name = minutes >= 1 ? `${minutes}-minute` : "intraday";
  return { name, periodsPerYear: Math.round((daysPerYear * times.length) / days) };
}

/** As the dates of a series are written: without the time of day if that is midnight. */
export const isoText = (date: Date): string => date.toISOString().slice(0, 19).replace("T00:00:00", "");

// The dates that follow a series, by the calendar that its own dates keep. Holidays are not known.
import { median, times } from "../math/vectors.js";
import { DAY, dayOf, frequencyOf, isIntraday, isoDates, timeOf, timesOf, usualStep, weekday } from "./calendar.js";

const MONTHS: Record<string, number> = { monthly: 1, quarterly: 3, yearly: 12 };
/** Enough of the latest dates to show the calendar: a year of days, or some weeks of minutes. */
const [RECENT, RECENT_INTRADAY] = [260, 30_000];
const WEEK = 7 * DAY;
/** The first Monday of 1970. */
const MONDAY = 4 * DAY;

function tally(keys: Iterable<number>): Map<number, number> {
  const counts = new Map<number, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}

const sinceMonday = (time: number): number => (((time - MONDAY) % WEEK) + WEEK) % WEEK;

/** The keys that occur at least half as often as the commonest, ascending. */
function usual(keys: Iterable<number>): number[] {
  const counts = [...tally(keys)];
  const most = counts.reduce((best, [, count]) => Math.max(best, count), 0);
  return counts.flatMap(([key, count]) => (2 * count >= most ? key : [])).sort((a, b) => a - b);
}

/** The moments of the week at which the data has a value. A record of under a week is taken to repeat on weekdays. */
function weeklySlots(past: Float64Array): number[] {
  if (past[past.length - 1] - past[0] >= WEEK) return usual(past.map(sinceMonday));
  const clocks = usual(past.map((time) => time - dayOf(time) * DAY));
  const hasWeekend = past.some((time) => weekday(dayOf(time)) === 5);
  return times(hasWeekend ? 7 : 5, (day) => clocks.map((clock) => day * DAY + clock)).flat();
}

function bySlots(slots: number[], after: number, count: number): number[] {
  const monday = after - sinceMonday(after);
  const passed = slots.filter((slot) => monday + slot <= after).length;
  return times(
    count,
    (i) => monday + Math.floor((passed + i) / slots.length) * WEEK + slots[(passed + i) % slots.length],
  );
}

/** On the usual day of the month, or at its end; on weekdays only if the data is. */
function byMonths(past: Float64Array, months: number, count: number): number[] {
  const day = Math.floor(median(past.map((time) => new Date(time).getUTCDate())));
  const onWeekdays = past.length >= 12 && past.every((time) => weekday(dayOf(time)) < 5);
  const last = new Date(past[past.length - 1]);
  // The last period may be unfinished, so the month is counted on from an earlier one.
  const anchor = new Date(past[past.length - 2]).getUTCMonth();
  const first = last.getUTCMonth() + (day > 27 ? (((anchor - last.getUTCMonth()) % months) + months) % months : 0);
  return times(count, (i) => {
    const month = first + (i + 1) * months;
    let time = day > 27 ? Date.UTC(last.getUTCFullYear(), month + 1, 0) : Date.UTC(last.getUTCFullYear(), month, day);
    while (onWeekdays && weekday(dayOf(time)) > 4) time += day > 27 ? -DAY : DAY;
    return time;
  });
}

function timesAfter(past: Float64Array, count: number): number[] {
  const { name } = frequencyOf(past);
  const last = past[past.length - 1];
  if (name in MONTHS) return byMonths(past, MONTHS[name], count);
  if (name === "weekly") {
    const [[slot]] = [...tally(past.map(sinceMonday))].sort((a, b) => b[1] - a[1]);
    return bySlots([slot], last - sinceMonday(last) + WEEK - 1, count);
  }
  const step = usualStep(past);
  const slots = name === "irregular" ? [] : weeklySlots(past);
  // Ticks that keep no clock have no slots to repeat.
  const isRegular =
    slots.length > 0 && (past[past.length - 1] - past[0] < 2 * WEEK || slots.length < 0.75 * past.length);
  return isRegular ? bySlots(slots, last, count) : times(count, (i) => last + (i + 1) * step);
}

const LAST_TIME = timeOf("9999-12-31");

/** The next `count` dates; null for undated data, and where they would pass the year 9999. */
export function datesAfter(dates: string[] | null, count: number): string[] | null {
  if (!dates || dates.length < 2) return null;
  const intraday = isIntraday(dates);
  const ahead = timesAfter(timesOf(dates.slice(-(intraday ? RECENT_INTRADAY : RECENT))), count);
  return ahead.every((time) => time <= LAST_TIME) ? isoDates(Float64Array.from(ahead), intraday) : null;
}

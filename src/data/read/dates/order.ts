import { VolbookError } from "../../../base/errors.js";
import { option, optionName } from "../../../base/options.js";
import { dayNumber, isoDay } from "../../calendar.js";
import type { FormatOptions } from "../../options.js";
import { quoted } from "../../wording.js";
import type { WrittenDay } from "./text.js";

type Order = NonNullable<FormatOptions["dateOrder"]>;

/** A day where it first appears in a column. */
export interface SeenDay extends WrittenDay {
  text: string;
  line: number;
}

export const ORDERS: Order[] = ["dmy", "mdy", "ymd"];
const WORDS = { dmy: "day first", mdy: "month first", ymd: "year first" };
const POSITIONS = { dmy: [2, 1, 0], mdy: [2, 0, 1], ymd: [0, 1, 2] };

/** Two-digit years lie in 1950 to 2049, except those that run on unbroken into 1950 from before it. */
export function daysUnder(seen: WrittenDay[], order: Order): number[] {
  const dates = seen.map(({ parts, open }) => (open ? POSITIONS[order].map((at) => parts[at]) : parts));
  const turn = dates.findIndex(([year], i) => i > 0 && year * dates[i - 1][0] === 49 * 50 && Math.abs(year - 49.5) < 1);
  return dates.map(([year, month, day], i) => {
    const early = turn > 0 && (dates[turn][0] === 50 ? i < turn : i >= turn);
    return dayNumber(seen[i].short ? year + (year >= 50 || early ? 1900 : 2000) : year, month, day);
  });
}

/** How many steps go against the main direction. */
function reversals(days: number[]): number {
  const count = (sign: number): number => days.filter((day, i) => sign * (day - days[i - 1]) > 0).length;
  return Math.min(count(1), count(-1));
}

/** The longest step in usual steps. */
export function unevenness(days: number[]): number {
  const sorted = [...new Set(days)].sort((a, b) => a - b);
  const steps = sorted
    .slice(1)
    .map((day, i) => day - sorted[i])
    .sort((a, b) => a - b);
  return steps[steps.length - 1] / steps[(steps.length - 1) >> 1];
}

/**
 * The day numbers of a column's distinct dates, under the one order in which all exist. Where several orders do, one
 * must be plainly the more orderly or the more evenly spaced. A day that does not exist is NaN, if `refuse` allows.
 */
export function resolveDays(
  seen: SeenDay[],
  given: Order | undefined,
  place: (line: number) => string,
  refuse: (index: number, error: VolbookError) => void,
): { days: number[]; reading?: string } {
  const open = seen.filter((day) => day.open);
  const possible = open.length === 0 ? 1 : open.some(({ short }) => short) ? 3 : 2;
  const orders: Order[] = given ? [given] : ORDERS.slice(0, possible);
  const all = orders.map((order) => ({ order, days: daysUnder(seen, order) }));
  let readings = all.filter(({ days }) => !days.some(Number.isNaN));
  if (readings.length === 0) {
    const faults = ({ days }: (typeof all)[0]): number => days.filter(Number.isNaN).length;
    const [{ order, days }] = all.sort((a, b) => faults(a) - faults(b));
    const why = given ? `${optionName("dateOrder")} says` : "the rest of the column is";
    const sound = seen.filter((_, i) => !Number.isNaN(days[i]));
    seen.forEach((bad, i) => {
      if (!Number.isNaN(days[i])) return;
      const error = new VolbookError(
        `${place(bad.line)}: ${quoted(bad.text)} is no date${bad.open ? ` when read ${WORDS[order]}, as ${why}` : ""}. Correct it.`,
      );
      // Many such dates mean that two orders are mixed, and then none can be trusted.
      if (sound.length < 0.95 * seen.length - 1) throw error;
      refuse(i, error);
    });
    const rest = resolveDays(sound, given, place, refuse);
    let next = 0;
    return { ...rest, days: days.map((day) => (Number.isNaN(day) ? day : rest.days[next++])) };
  }
  if (open.length === 0) return { days: readings[0].days };

  const fewest = Math.min(...readings.map(({ days }) => reversals(days)));
  readings = readings.filter(({ days }) => reversals(days) <= 2 * fewest);
  const evenest = Math.min(...readings.map(({ days }) => unevenness(days)));
  if (evenest <= 7) readings = readings.filter(({ days }) => unevenness(days) < 10 * evenest);
  const [{ order, days }] = readings;
  const differing = days.findIndex((day, i) => readings.some((other) => other.days[i] !== day));
  if (differing >= 0) {
    const meanings = readings.map((reading) => isoDay(reading.days[differing])).join(" or ");
    const cures = readings
      .map((reading) => `${option("dateOrder", reading.order)} for ${WORDS[reading.order]}`)
      .join(", or ");
    throw new VolbookError(
      `${place(seen[differing].line)}: ${quoted(seen[differing].text)} may be ${meanings}, and no other date settles it.\nGive ${cures}.`,
    );
  }
  if (open.length < seen.length && fewest > 0) {
    throw new VolbookError(
      `${place(open[0].line)}: dates such as ${quoted(open[0].text)} are mixed with dates of another form, and out of order.\n` +
        "A spreadsheet may have exchanged day and month in some of them. Use the file as it was downloaded.",
    );
  }
  return { days, reading: `${WORDS[order]} (${quoted(open[0].text)} is ${isoDay(days[seen.indexOf(open[0])])})` };
}

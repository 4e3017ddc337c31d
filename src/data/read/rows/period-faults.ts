// A fault in a row that lies outside the period asked for does not stop the read.
import { DAY } from "../../calendar.js";
import { boundOf, type Period } from "../../options.js";

/** More faults than this are not kept: the file is then no table of the kind that it seemed. */
const MOST_FAULTS = 100_000;

/** The first moment of a bound such as `2003-01`, or with `after` the first that follows it. */
function momentOf(bound: string, after: boolean): number {
  const parts = boundOf(bound).split(/\D/).map(Number);
  if (after) parts[parts.length - 1]++;
  const [year, month = 1, day = 1, ...clock] = parts;
  return Date.UTC(year, month - 1, day, ...clock);
}

/** Gives −1 for a time before the period, 1 for one after it, and 0 within. A time in UTC may yet be dated the next day. */
export function sidesOf({ from, to }: Period, isZoned: boolean): (time: number) => number {
  const start = from ? momentOf(from, false) - (isZoned ? DAY / 2 : 0) : Number.NEGATIVE_INFINITY;
  const end = to ? momentOf(to, true) : Number.POSITIVE_INFINITY;
  // A bare date stands for its whole day.
  return (time) => ((time % DAY === 0 ? time + DAY - 1 : time) < start ? -1 : Number(time >= end));
}

/** Faults that wait until the dates are known. Where no period is asked for, each is raised at once. */
export class PeriodFaults {
  private readonly waiting: { row: number; hasDate: boolean; raise(): void }[] = [];

  constructor(private readonly period: Period | null) {}

  /** A fault of a row, or without `hasDate` of a line that comes just before that row. */
  add(row: number, hasDate: boolean, raise: () => void): void {
    if (!this.period?.from && !this.period?.to) raise();
    else if (this.waiting.length >= MOST_FAULTS) raise();
    else this.waiting.push({ row, hasDate, raise });
  }

  /** Raises those within the period. A line with no date is outside it if the dates on both sides of it are. */
  settle(times: Float64Array, isZoned: boolean): void {
    const sideOf = sidesOf(this.period ?? {}, isZoned);
    const side = (from: number, step: number): number[] => {
      let row = from;
      while (row >= 0 && row < times.length && Number.isNaN(times[row])) row += step;
      return row >= 0 && row < times.length ? [sideOf(times[row])] : [];
    };
    for (const { row, hasDate, raise } of this.waiting) {
      const sides = [...side(hasDate ? row : row - 1, -1), ...side(row, 1)];
      if (sides.length === 0 || sides.some((one) => one === 0 || one !== sides[0])) raise();
    }
  }
}

import { DAY } from "../../calendar.js";
import type { FormatOptions } from "../../options.js";
import { type Cell, NumberList, textOf } from "../formats/grid.js";
import { anyNumberIn } from "../numbers.js";
import type { NumberedDates } from "./numbers.js";
import { resolveDays, type SeenDay } from "./order.js";
import { type Clock, clockAfterDay, clockIn, dayIn, splitStamp, spreadDigits } from "./text.js";

/** Where a table keeps its dates. */
export interface DateSource {
  index: number;
  label: string;
  /** For dates that are bare numbers. */
  numbered?: NumberedDates;
  /** For dates such as `220617`, whose order is open: how many digits they have. */
  digits?: number;
  /** The columns of the month and perhaps the day, where `index` is that of the year. */
  parts?: number[];
  /** A separate column with the time of day. */
  clock?: { index: number; numbered?: (value: number) => number };
}

/** Collects a column's timestamps. Each distinct day is parsed once, and understood only when all have been seen. */
export class Stamps {
  private readonly seen: SeenDay[] = [];
  private readonly ids = new Map<string, number>();
  private readonly clocks = new Map<string, Clock | undefined>();
  /** The position of each row's day in `seen`, or -1 where `times` holds the whole timestamp. */
  private readonly days = new NumberList();
  private readonly times = new NumberList();
  private readonly offsets = new NumberList();
  private lastDay = "";
  private lastId = -1;

  constructor(private readonly source: DateSource) {}

  /** Adds the timestamp of a row, if it has one. */
  add(cells: Cell[], line: number): boolean {
    const { index, numbered, digits, parts, clock } = this.source;
    let id = -1;
    let time = numbered ? numbered.time(anyNumberIn(cells[index])) : Number.NaN;
    let offset = numbered?.utc ? 0 : Number.NaN;
    if (Number.isNaN(time)) {
      let text = parts ? [index, ...parts].map((at) => textOf(cells[at])).join("-") : textOf(cells[index]);
      if (digits) text = spreadDigits(text, digits);
      const sameDay = this.lastId >= 0 && text.startsWith(this.lastDay);
      let within = sameDay ? this.clock(text.slice(this.lastDay.length)) : undefined;
      if (!within) {
        const [day, rest] = splitStamp(text);
        within = this.clock(rest);
        if (!within || !this.turnTo(day, line)) return false;
      }
      id = this.lastId;
      ({ time, offset } = within);
    }
    if (clock) {
      const text = textOf(cells[clock.index]);
      const extra = clock.numbered ? { time: clock.numbered(anyNumberIn(text)), offset } : clockIn(text);
      if (!extra || Number.isNaN(extra.time)) return false;
      time += extra.time;
      offset = extra.offset;
    }
    this.days.push(id);
    this.times.push(time);
    if (!Number.isNaN(offset)) this.offsets.push(offset);
    return true;
  }

  private clock(rest: string): Clock | undefined {
    let clock = this.clocks.get(rest);
    if (clock) return clock;
    clock = rest === "" || /^[,T\s]/.test(rest) ? clockAfterDay(rest) : undefined;
    if (clock && this.clocks.size < 100_000) this.clocks.set(rest, clock);
    return clock;
  }

  private turnTo(text: string, line: number): boolean {
    let id = this.ids.get(text);
    if (id === undefined) {
      const day = dayIn(text);
      if (!day) return false;
      id = this.seen.push({ parts: day.parts, open: day.open, short: day.short, text, line }) - 1;
      this.ids.set(text, id);
    }
    this.lastDay = text;
    this.lastId = id;
    return true;
  }

  /** The times as written, their offsets from UTC if every row gives one, and words for any reading that was chosen. */
  finish(
    order: FormatOptions["dateOrder"],
    place: (line: number) => string,
    refuse: (row: number, error: Error) => void,
  ): { times: Float64Array; offsets: Float64Array | null; partlyZoned: boolean; reading?: string } {
    const [times, ids] = [this.times.values, this.days.values];
    const { days, reading = this.source.numbered?.name } = resolveDays(this.seen, order, place, (id, error) => {
      for (let row = ids.indexOf(id); row >= 0; row = ids.indexOf(id, row + 1)) refuse(row, error);
    });
    for (let i = 0; i < times.length; i++) if (ids[i] >= 0) times[i] += days[ids[i]] * DAY;
    const zoned = this.offsets.length === times.length;
    return {
      times,
      offsets: zoned ? this.offsets.values : null,
      partlyZoned: !zoned && this.offsets.length > 0,
      reading,
    };
  }
}

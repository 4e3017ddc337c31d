import { VolbookError } from "../../../base/errors.js";
import { option } from "../../../base/options.js";
import { gathered } from "../../../math/vectors.js";
import { DAY, dayOf, HOUR, isoDates, MINUTE, usualStep, weekday } from "../../calendar.js";
import type { Series } from "../../series.js";
import { counted } from "../../wording.js";
import { offsetsOf, zoneOf } from "../../zones.js";
import { linesIn, placeIn } from "../formats/grid.js";
import type { Column } from "../layout/column.js";
import { spoil, type Table } from "../layout/table.js";
import { sidesOf } from "./period-faults.js";
import { type Rows, readRows } from "./rows.js";

/** The rows of one ticker, or of a table without tickers, oldest first and with no date twice. */
export interface Block {
  ticker?: string;
  columns: Column[];
  values: Float64Array[];
  percent: boolean[];
  lines: Float64Array;
  times: Float64Array | null;
  dates: string[] | null;
  utcOffsets?: Series["utcOffsets"];
}

/** What sorting met, gathered over all tickers so that it is said once. */
interface Met {
  repeats: number[];
  notes: Set<string>;
}

/** The rows of each ticker. A column not named as tickers counts as such only if its values share many dates. */
function byTicker(table: Table, { groups, tickers, times, lines }: Rows): { ticker?: string; order: Uint32Array }[] {
  const whole = [
    { ticker: table.ticker?.certain ? tickers[0] : undefined, order: new Uint32Array(lines.length).map((_, i) => i) },
  ];
  if (tickers.length < 2) return whole;
  if (!table.ticker?.certain && times) {
    const sorted = times.toSorted();
    const shared = sorted.filter((time, i) => time === sorted[i - 1]).length;
    const switches = groups.filter((group, i) => i > 0 && group !== groups[i - 1]).length;
    const byDate = new Map<number, number>();
    const clashes = (): boolean =>
      times.some((time, i) => (byDate.get(time) ?? byDate.set(time, groups[i]).get(time)) !== groups[i]);
    if (shared < (switches < tickers.length ? 1 : 0.1 * times.length) || !clashes()) return whole;
  }
  const members = tickers.map((): number[] => []);
  for (let i = 0; i < groups.length; i++) members[groups[i]].push(i);
  return tickers.map((ticker, i) => ({ ticker, order: Uint32Array.from(members[i]) }));
}

/** Daily rows stamped at local midnight east of Greenwich fall, in UTC, on Sunday to Thursday evenings. */
function isEveOfTrading(times: Float64Array): boolean {
  const days = new Set(Array.from(times, (time) => weekday(dayOf(time))));
  return days.has(6) && !days.has(4) && !days.has(5) && times.every((time) => time - dayOf(time) * DAY >= 11 * HOUR);
}

/** Keeps the clock as written, unless it repeats an hour, when only UTC keeps the order. */
function withDates(
  name: string,
  written: Float64Array,
  offsets: Float64Array | null,
  met: Met,
): Pick<Block, "times" | "dates" | "utcOffsets"> {
  const oneADay = written.every((time, i) => i === 0 || dayOf(time) > dayOf(written[i - 1]));
  if (oneADay) {
    const eve = offsets?.every((offset) => offset === 0) && isEveOfTrading(written);
    if (eve)
      met.notes.add(`${name}: times on Sunday to Thursday evenings in UTC were taken as midnight of the next day.`);
    const times = written.map((time) => (dayOf(time) + (eve ? 1 : 0)) * DAY);
    return { times, dates: isoDates(times, false) };
  }
  if (offsets && written.some((time, i) => i > 0 && time <= written[i - 1])) {
    met.notes.add(`${name}: its clock repeats an hour, so times were converted to UTC.`);
    return withDates(
      name,
      written.map((time, i) => time - offsets[i]),
      new Float64Array(written.length),
      met,
    );
  }
  const dates = isoDates(written, true);
  const utcOffsets: Series["utcOffsets"] = [];
  offsets?.forEach((offset, i) => {
    if (offset !== offsets[i - 1]) utcOffsets.push({ from: dates[i], minutes: offset / MINUTE });
  });
  return { times: written, dates, ...(offsets && { utcOffsets }) };
}

/** The order of the rows from oldest to newest, without exact repeats. With a `zone`, it fills in `rows.offsets`. */
function chronological(
  table: Table,
  columns: Column[],
  rows: Rows,
  order: Uint32Array,
  met: Met,
  zone?: string,
): Uint32Array {
  const { grid } = table;
  const times = rows.times as Float64Array;
  const sideOf = sidesOf(table.options, rows.offsets !== null);
  const isOutside = (row: number): boolean => sideOf(times[row]) !== 0;
  let falls = 0;
  for (let i = 1; i < order.length; i++) falls -= Math.sign(times[order[i]] - times[order[i - 1]]);
  if (falls > 0) {
    order.reverse();
    met.notes.add(`${grid.name} runs from newest to oldest, and was reversed.`);
  }
  const offsets = rows.offsets;
  if (zone && offsets) {
    offsetsOf(gathered(times, order), zoneOf(zone)).forEach((offset, i) => {
      offsets[order[i]] = offset;
      if (!Number.isNaN(offset)) return;
      offsets[order[i]] = zoneOf(zone)(times[order[i]]);
      if (isOutside(order[i])) return;
      throw new VolbookError(
        `${placeIn(grid, rows.lines[order[i]])}: the clocks of ${zone} skipped this time. Give the zone of the timestamps with ${option("sourceTimeZone")}.`,
      );
    });
  }
  const instant = (row: number): number => times[row] - (offsets ? offsets[row] : 0);
  const stray = order.findIndex((row, i) => i > 0 && instant(row) < instant(order[i - 1]));
  if (stray >= 0) {
    met.notes.add(
      `${grid.name}: rows out of order, as at ${grid.lineWord} ${rows.lines[order[stray]]}, were sorted by date.`,
    );
    order.sort((a, b) => instant(a) - instant(b) || a - b);
  }
  return order.filter((row, i) => {
    if (i === 0 || instant(row) !== instant(order[i - 1])) return true;
    if (isOutside(row)) return false;
    const [first, second] = [row, order[i - 1]].sort((a, b) => a - b);
    met.repeats.push(rows.lines[second]);
    for (const [c, values] of rows.values.entries()) {
      if (Object.is(values[first] + 0, values[second] + 0)) continue;
      const [here, there] = [second, first].map((at) => (Number.isNaN(values[at]) ? "missing" : values[at]));
      const autumn =
        !offsets && times[row] % DAY !== 0 ? `; if the clocks went back, give ${option("sourceTimeZone")}` : "";
      const [date] = isoDates(Float64Array.of(times[row]), times[row] % DAY !== 0);
      const message =
        `${placeIn(grid, rows.lines[second], columns[c].label)}: ${date} is a duplicate of ${grid.lineWord} ${rows.lines[first]}, ` +
        `with a conflicting value (${here} here, ${there} there).\nRemove one of them; if they are different series, add a column named "ticker"${autumn}.`;
      spoil(table, new VolbookError(message), columns[c], rows.tickers[rows.groups[row]]);
    }
    return false;
  });
}

/** Some services end a daily history with the price of the moment, which would make all of it seem intraday. */
function withoutLiveQuote(name: string, times: Float64Array, order: Uint32Array, met: Met): Uint32Array {
  const repeat = order.findIndex((row, i) => i > 0 && dayOf(times[row]) <= dayOf(times[order[i - 1]]));
  if (repeat < 10 || repeat !== order.length - 1) return order;
  met.notes.add(`${name}: left out the last row, a second quote on the last day of daily data.`);
  return order.subarray(0, repeat);
}

/** Reads the columns, one block for each ticker and column of dates. `zone` is that of times that give none. */
export function readBlocks(table: Table, wanted: Column[], zone?: string): Block[] {
  const { grid, notes } = table;
  const met: Met = { repeats: [], notes: new Set() };
  const blocks = [...new Set(wanted.map(({ dates }) => dates))].flatMap((source) => {
    const columns = wanted.filter(({ dates }) => dates === source);
    const rows = readRows(table, columns);
    const { times, percent } = rows;
    const localZone = times && !rows.offsets && Math.abs(usualStep(times)) < DAY ? zone : undefined;
    if (localZone) rows.offsets = new Float64Array(rows.lines.length);
    return byTicker(table, rows).map(({ ticker, order: asFiled }): Block => {
      const order = times
        ? withoutLiveQuote(grid.name, times, chronological(table, columns, rows, asFiled, met, localZone), met)
        : asFiled;
      const untouched = order.length === rows.lines.length && order.every((row, i) => row === i);
      const sorted = (values: Float64Array): Float64Array => (untouched ? values : gathered(values, order));
      const dated = times
        ? withDates(grid.name, sorted(times), rows.offsets && sorted(rows.offsets), met)
        : { times, dates: null };
      return { ticker, columns, percent, values: rows.values.map(sorted), lines: sorted(rows.lines), ...dated };
    });
  });
  notes.push(...[...met.notes].slice(0, 4));
  if (met.repeats.length > 0) {
    const lines = linesIn(
      grid,
      met.repeats.sort((a, b) => a - b),
    );
    notes.push(`${grid.name}: dropped ${counted(met.repeats.length, "duplicate row")} (${lines}).`);
  }
  return blocks;
}

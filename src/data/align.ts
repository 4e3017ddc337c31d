import { VolbookError } from "../base/errors.js";
import { gathered, toArray, typed } from "../math/vectors.js";
import { dayOf, frequencyOf, isIntraday, isoDay, timeOf, timesOf, weekday } from "./calendar.js";
import { withPattern } from "./intraday/treat.js";
import { checkDates, compounded, isSeries, type Series, valuesOf } from "./series.js";
import { announceNotes, counted, listed } from "./wording.js";

/** The dates of a series; `purpose` is what needs them. */
export function datesOf(series: Series, purpose: string): string[] {
  if (!isSeries(series)) throw new VolbookError(`${purpose} needs one series, such as one that readSeries gives.`);
  checkDates(series);
  if (series.dates) return series.dates;
  throw new VolbookError(`${series.name} has no dates, and ${purpose} needs them. Add a column of dates to the file.`);
}

/** The list, if it holds series and nothing else. `caller` is the function that was given it. */
export function seriesList(list: readonly Series[], caller: string, least = 1): readonly Series[] {
  if (!Array.isArray(list) || list.length < least) {
    throw new VolbookError(`${caller} needs a list of ${least} or more series, such as readReturns gives.`);
  }
  const wrong = list.findIndex((item) => !isSeries(item));
  if (wrong < 0) return list;
  throw new VolbookError(`${caller}: item ${wrong + 1} is not a series. Make it one with series({ dates, values }).`);
}

/** For each calendar, where it has the dates that all of them have. */
function commonRows(calendars: string[][]): number[][] {
  const rows = calendars.map((): number[] => []);
  const next = calendars.map(() => 0);
  for (const date of calendars[0]) {
    let k = 0;
    for (; k < calendars.length; k++) {
      const dates = calendars[k];
      while (dates[next[k]] < date) next[k]++;
      if (dates[next[k]] !== date) break;
    }
    if (k === calendars.length) for (k = 0; k < rows.length; k++) rows[k].push(next[k]++);
  }
  return rows;
}

/** Each series with only its values on the dates that all share: for pairing values, where no period may grow. */
export function onCommonDates(...all: Series[]): Series[] {
  const calendars = all.map((series) => datesOf(series, "joining by date"));
  return commonRows(calendars).map((rows, k) => ({
    ...all[k],
    dates: rows.map((row) => calendars[k][row]),
    values: toArray(gathered(typed(all[k].values), rows)),
  }));
}

/** The date from which a series' first return runs. It is not kept, but daily data tells it by its weekdays. */
function openingDate(dates: string[]): string | null {
  const times = timesOf(dates.slice(0, 60));
  if (frequencyOf(times).name !== "daily") return null;
  const open = new Set(Array.from(times, (time) => weekday(dayOf(time))));
  for (const day of times.length < 10 ? [0, 1, 2, 3, 4] : []) open.add(day);
  let day = dayOf(timeOf(dates[0])) - 1;
  while (!open.has(weekday(day))) day--;
  return isoDay(day);
}

/** For each series, the row at which its first common return starts; null if they cannot be made to cover one period. */
function firstRows(all: Series[], calendars: string[][], rows: number[][]): number[] | null {
  const own = rows.map(([first]) => first);
  const flows = [...all.keys()].filter((k) => all[k].quantity === "returns");
  if (flows.every((k) => own[k] === 0)) return own;
  const before = all.map((_, k) => calendars[k][own[k] - 1] ?? openingDate(calendars[k]));
  const start = before.every(Boolean) ? before.toSorted()[0] : null;
  if (start === null) return flows.every((k) => rows[k].every((row, t) => row === own[k] + t)) ? own : null;
  const starts = calendars.map((dates) => dates.findIndex((date) => date > start));
  const covered = (k: number): boolean => (calendars[k][starts[k] - 1] ?? openingDate(calendars[k])) === start;
  return flows.every(covered) ? starts : null;
}

function noCommonDate(all: readonly Series[]): VolbookError {
  const calendars = all.map((series) => datesOf(series, "joining by date"));
  const spans = all.map(({ name }, k) => `${name} (${calendars[k][0]} to ${calendars[k].at(-1)})`);
  const mixed = new Set(calendars.map(isIntraday)).size > 1;
  const cure = mixed ? 'Make the intraday series daily with resample(series, "daily").' : "Check their periods.";
  return new VolbookError(`${listed(spans)} share no date. ${cure}`);
}

/** `alignByDate` without announcements: its notes are those that it adds to each series. */
export function aligned(list: readonly Series[]): Series[] {
  const all = [...list];
  const calendars = all.map((series) => datesOf(series, "joining by date"));
  const rows = commonRows(calendars);
  if (rows[0].length === 0) throw noCommonDate(all);
  const starts = firstRows(all, calendars, rows) ?? rows.map((own) => (own.shift() as number) + 1);
  if (rows[0].length === 0) throw noCommonDate(all);
  const dates = rows[0].map((row) => calendars[0][row]);
  const skipped = rows.map((own) => own[own.length - 1] - own[0] + 1 - own.length);
  // A series that lost no date still has its own frequency, which the user may have set.
  const intact = all.find((_, k) => skipped[k] === 0);
  const periodsPerYear = intact ? intact.periodsPerYear : frequencyOf(timesOf(dates)).periodsPerYear;

  return all.map((given, k) => {
    valuesOf(given, "joining by date");
    const series = skipped[k] > 0 ? withPattern(given) : given;
    const own = series.values;
    const flow = series.quantity === "returns";
    const values = rows[k].map((row, t) =>
      flow ? compounded(series, own.slice(t === 0 ? starts[k] : rows[k][t - 1] + 1, row + 1)) : own[row],
    );
    if (skipped[k] === 0) return { ...series, dates: [...dates], values };
    const changed = periodsPerYear !== series.periodsPerYear ? ` A year now has ${periodsPerYear} periods.` : "";
    const note = `${series.name}: left out ${counted(skipped[k], "date")} that another series lacks${flow ? ", and compounded the returns over them" : ""}.${changed}`;
    return { ...series, dates: [...dates], values, periodsPerYear, notes: [...series.notes, note] };
  });
}

/** The notes that `after` has gained, series by series; many alike are cut short. */
export function notesGained(before: readonly Series[], after: Series[]): string[] {
  const notes = after.flatMap(({ notes }, k) => notes.slice(before[k].notes.length));
  return notes.length > 3 ? [...notes.slice(0, 2), `${notes.length - 2} more series lost dates too.`] : notes;
}

function announced(all: readonly Series[]): Series[] {
  const result = aligned(all);
  announceNotes(notesGained(all, result));
  return result;
}

/**
 * The series on the dates that all of them have. Returns are compounded over the dates that are dropped, so that every
 * series covers the same periods; any other quantity keeps its value on the date. With no common date, they are empty.
 */
export function alignByDate(a: Series, b: Series): [Series, Series];
export function alignByDate(...series: Series[]): Series[];
export function alignByDate(series: readonly Series[]): Series[];
export function alignByDate(...given: (Series | readonly Series[])[]): Series[] {
  const all = seriesList(given.flat(), "alignByDate");
  const cut = onCommonDates(...all);
  if (cut[0].values.length > 0) return announced(all);
  announceNotes([noCommonDate(all).message]);
  return cut;
}

/** Series that can be read row by row: aligned if they have dates, and of one length if none has. */
export function sideBySide(list: readonly Series[], caller: string, least = 1): Series[] {
  const all = seriesList(list, caller, least);
  if (all.some(({ dates }) => dates)) return announced(all);
  const lengths = all.map((series) => valuesOf(series, caller).length);
  const odd = lengths.findIndex((length) => length !== lengths[0]);
  if (odd < 0) return [...all];
  throw new VolbookError(
    `${caller}: ${all[0].name} has ${lengths[0]} values and ${all[odd].name} has ${lengths[odd]}, with no dates to join them by. Give them dates, or one length.`,
  );
}

/** For relating series to each other: returns cover the same periods, and a gap in anything else only drops its date. */
export function matched(all: readonly Series[]): Series[] {
  const flows = all.filter(({ quantity }) => quantity === "returns");
  const together = flows.length > 1 ? aligned(flows) : flows;
  const result = onCommonDates(...all.map((series) => together[flows.indexOf(series)] ?? series));
  if (result[0].values.length > 0) return result;
  throw noCommonDate(all);
}

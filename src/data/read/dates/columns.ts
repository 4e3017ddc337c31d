import { VolbookError } from "../../../base/errors.js";
import { option } from "../../../base/options.js";
import { quoted } from "../../wording.js";
import { type Grid, isBlank, placeIn, type Row } from "../formats/grid.js";
import type { Column } from "../layout/column.js";
import { fold, isAmong, keyOf } from "../vocabulary.js";
import { areEarlySeconds, numberedClock, numberedDates } from "./numbers.js";
import { advancesLikeDates, digitDates, looksLikeDates, numbersIn, partsByValue } from "./recognize.js";
import type { DateSource } from "./stamps.js";

/** Whether a column only numbers the rows. */
export function isCounter(body: Row[], column: Column): boolean {
  const values = numbersIn(body, column);
  const named = column.text === "" || isAmong(column.role, ["counter", "label", "date", "time"]);
  const starts = values[0] === 0 || values[0] === 1 || (named && Number.isInteger(values[0]) && values[0] < 1700);
  if (!starts || values.length < 2 || (!named && column.index > 0)) return false;
  const gapsAllowed = named && column.index === 0 && (values[0] === 0 || values[0] === 1) && !areEarlySeconds(values);
  return values.every(
    (value, i) =>
      i === 0 || value === values[i - 1] + 1 || (gapsAllowed && Number.isInteger(value) && value > values[i - 1]),
  );
}

function sourceAt(grid: Grid, body: Row[], column: Column, named: boolean): DateSource | undefined {
  const { index, label, kind } = column;
  if (kind === "date") return { index, label };
  if (kind !== "number") return undefined;
  const values = numbersIn(body, column);
  const numbered = numberedDates(values, grid.from1904);
  const packed = digitDates(body, column, numbered);
  if (packed && (named || packed.times.some(advancesLikeDates))) return { index, label, digits: packed.digits };
  if (!numbered) return undefined;
  const times = values.map(numbered.time);
  const whole = values.every(Number.isInteger) || values.length >= 30;
  // One number in thirty is a date of this form by chance, so a column of them is dates in any order.
  const isPlain = numbered.name.startsWith("yyyymmdd") && !times.some(Number.isNaN) && new Set(times).size >= 8;
  return named || isPlain || (whole && advancesLikeDates(times)) ? { index, label, numbered } : undefined;
}

/** Dates among numbers that no header calls dates. */
function unnamedSource(grid: Grid, body: Row[], columns: Column[]): DateSource | undefined {
  const numeric = columns.filter(({ kind }) => kind === "number");
  if (numeric.length < 2) return undefined;
  const [year, ...parts] = partsByValue(body, columns) ?? [];
  if (year) return { index: year.index, label: year.label, parts: parts.map(({ index }) => index) };
  const calendar = numeric.find(({ role }) => role === "year") ?? numeric.find(({ role }) => role === "month");
  for (const column of calendar ? [calendar, ...numeric] : numeric) {
    if (column.role && column.role !== "counter" && column !== calendar) continue;
    const source = sourceAt(grid, body, column, column === calendar);
    // Away from the first column, numbers that rise by ones are more likely those of trades than of days or seconds.
    const isSerial = source?.numbered && !source.numbered.name.startsWith("y") && column !== numeric[0];
    if (
      source &&
      !(isSerial && numbersIn(body, column).every((x, i, all) => i === 0 || Math.abs(x - all[i - 1]) === 1))
    )
      return source;
  }
  return undefined;
}

function firstSource(grid: Grid, body: Row[], columns: Column[], chosen?: Column): DateSource | undefined {
  const [year, month] = ["year", "month"].map((role) =>
    columns.find((column) => column.role === role && column.kind === "number"),
  );
  const named = chosen
    ? [chosen]
    : columns.filter((column) => isAmong(column.role, ["date", "time"]) && !isCounter(body, column));
  const written = chosen ? [] : columns.filter(({ kind }) => kind === "date");
  for (const column of [...named, ...written]) {
    const source = sourceAt(grid, body, column, true);
    if (source) return source;
  }
  if (!chosen && year && month) {
    const day = columns.find(({ role, kind }) => role === "date" && kind === "number");
    return { index: year.index, label: year.label, parts: day ? [month.index, day.index] : [month.index] };
  }
  let unread = named.find(({ kind }) => chosen || kind !== "missing");
  if (!unread) {
    const source = unnamedSource(grid, body, columns);
    if (source) return source;
    const varies = ({ index }: Column): boolean =>
      new Set(body.map(({ cells }) => cells[index])).size > 0.9 * body.length;
    const others = columns.filter((column) =>
      column.role === "label" ? varies(column) : !column.role || isAmong(column.role, ["counter", "year", "month"]),
    );
    const isAlone = (column: Column): boolean => columns.every((other) => other === column || other.kind !== "number");
    unread = others.find((column) => !isAlone(column) && looksLikeDates(body, column));
    if (!unread) return undefined;
  }
  const { index, label, kind } = unread;
  const { cells, line } = body.find((row) => !isBlank(row.cells[index])) ?? body[0];
  const isNamed = named.includes(unread);
  const fault =
    kind === "clock"
      ? "is a time of day, and no column gives its date"
      : isNamed
        ? "is not a date in a form that volbook knows"
        : "looks like a date, but volbook cannot be sure of it";
  throw new VolbookError(
    `${placeIn(grid, line, label)}: ${quoted(cells[index] ?? "")} ${fault}.\n` +
      `Write dates as 2003-01-02, or name their column with ${option("dateColumn")}. If the rows run from oldest to newest, ${option("dateColumn", "none")} does without dates.`,
  );
}

function withClock(source: DateSource, body: Row[], columns: Column[]): DateSource {
  const clock = columns.find(
    ({ index, kind, role }) => index !== source.index && (kind === "clock" || (role === "time" && kind === "number")),
  );
  const timed = body.some(({ cells }) => /:(?!00(:00)?\b)|[1-9]\d?:00(?<!:\d\d:00)/.test(String(cells[source.index])));
  if (!clock || timed || source.numbered?.utc) return source;
  if (clock.kind === "clock") return { ...source, clock: { index: clock.index } };
  const values = numbersIn(body, clock);
  return Math.max(...values) > 24e4
    ? source
    : { ...source, clock: { index: clock.index, numbered: numberedClock(values) } };
}

/** The dates of a table: none, one column, or one for each of several tables that stand side by side. */
export function dateSources(grid: Grid, body: Row[], columns: Column[], chosen?: Column): DateSource[] {
  const first = firstSource(grid, body, columns, chosen);
  if (!first) return [];
  const sources = [first];
  const firstKey = keyOf(columns[first.index].text);
  for (const column of chosen ? [] : columns.slice(first.index + 1)) {
    const between = columns.slice(sources[sources.length - 1].index + 1, column.index);
    const alike =
      keyOf(column.text) === firstKey ||
      column.text === "" ||
      /(^|[^a-z])(date|datum|data)($|[^a-z])/.test(fold(column.text));
    const unrelated = /expir|matur|deliver|settle|updat|divid|record|pay/i.test(column.text);
    if (!alike || unrelated || !between.some(({ kind }) => kind === "number")) continue;
    const source = column.kind === "date" || column.role === "date" ? sourceAt(grid, body, column, true) : undefined;
    if (source) sources.push(source);
  }
  return sources.map((source, i) =>
    withClock(source, body, columns.slice(i === 0 ? 0 : source.index, sources[i + 1]?.index)),
  );
}

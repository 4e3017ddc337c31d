import { parse } from "node:path";
import { VolbookError } from "../../../base/errors.js";
import { option } from "../../../base/options.js";
import { frequencyOf } from "../../calendar.js";
import type { Period, ReadOptions } from "../../options.js";
import { inspect } from "../../quality.js";
import type { Series } from "../../series.js";
import { counted, type Finding, grouped, listed, quoted } from "../../wording.js";
import { attempt, type Failure } from "../failures.js";
import { placeIn } from "../formats/grid.js";
import type { Column } from "../layout/column.js";
import { labelsOf, openTable, type Table } from "../layout/table.js";
import { blankCodes } from "./infer.js";
import { settle } from "./quantity.js";
import { barColumns } from "./ranges.js";
import { isGeneric, mainColumns, presentRows, selectTracks, type Track, unreadColumns } from "./select.js";

/** A series as read, with what is needed to speak of it. */
export interface Found {
  series: Series;
  track: Track;
  times: Float64Array | null;
  frequency: string;
  missing: number;
  /** The file, line and column of the value at an index. */
  place(index: number): string;
}

export const stemOf = ({ grid }: Table): string => parse(grid.name.replace(/(?<=.)\.(gz|zip)$/i, "")).name;

/** The values of a track within a period, taken as prices until more is known. */
export function foundIn(table: Table, track: Track, name: string, period: Period): Found {
  const { block, column } = track;
  const codes = track.column.decode ? [] : blankCodes(track.values);
  if (codes.length > 0) table.notes.push(`${table.grid.name}: took ${listed(codes)} for a missing value.`);
  const { rows, missing } = presentRows(table, block, [track.values], period);
  const whole = rows.length === block.lines.length;
  const { times: allTimes, dates: allDates, lines, utcOffsets } = block;
  const times = whole || !allTimes ? allTimes : Float64Array.from(rows, (row) => allTimes[row]);
  const frequency = times ? frequencyOf(times) : { name: "undated", periodsPerYear: null };
  const series: Series = {
    kind: "series",
    name,
    values: rows.map((row) => track.values[row]),
    dates: whole || !allDates ? allDates : rows.map((row) => allDates[row]),
    quantity: "prices",
    unit: "level",
    periodsPerYear: frequency.periodsPerYear,
    notes: [],
    ...(utcOffsets && { utcOffsets }),
  };
  const place = (index: number): string => placeIn(table.grid, lines[rows[index]], column.label);
  return { series, track, times, frequency: frequency.name, missing, place };
}

/** Each track's ticker or header; the file's name where that says more. */
function namesOf(table: Table, tracks: Track[], amongFiles: boolean): string[] {
  const owners = new Set(tracks.map(({ owner }) => owner));
  const fields = new Set(tracks.map(({ column }) => (column.instrument ? column.role : column)));
  return tracks.map(({ owner, column }) => {
    if (tracks.length === 1) {
      const chosen =
        owner &&
        [table.options as ReadOptions]
          .flatMap(({ column }) => column ?? [])
          .some((name) => String(name).toLowerCase() === owner.toLowerCase());
      if (amongFiles) return stemOf(table);
      return chosen || (owner && table.grid.name === "stdin")
        ? (owner as string)
        : isGeneric(column)
          ? stemOf(table)
          : column.label;
    }
    if (!owner || (owners.size === 1 && fields.size > 1)) return column.text || `${stemOf(table)} ${column.index + 1}`;
    return fields.size > 1 && !isGeneric(column) ? `${owner} ${column.label}` : owner;
  });
}

/** One sentence for each kind of series in the file: what was read, from where, and what it was taken for. */
function summaries(table: Table, found: Found[], options: ReadOptions): string[] {
  const kindOf = ({ series: { quantity, unit, returnKind }, frequency }: Found): string => {
    const units = { decimal: "in decimals", percent: "in percent", level: "in their own units" }[unit];
    return `${frequency} ${quantity === "prices" ? "prices" : `${returnKind === "difference" ? "price changes" : `${returnKind} returns`} ${units}`}`;
  };
  const kinds = found.map(kindOf);
  const sentences = [...new Set(kinds)].map((kind): [string, string] => {
    const alike = found.filter((_, i) => kinds[i] === kind);
    const [{ series }] = alike;
    const columns = [...new Set(alike.map(({ track }) => track.column))];
    const source = `column${columns.length > 1 ? "s" : ""} ${labelsOf(columns, 4).replace(/"column (\d+)"/g, "$1")}`;
    const count = alike.length > 1 ? `${grouped(alike.length)} series of` : grouped(series.values.length);
    const ends = alike.flatMap(({ series: { dates } }) => (dates ? [dates[0], dates[dates.length - 1]] : [])).sort();
    const span = ends.length > 0 ? `${ends[0]} to ${ends.at(-1)}` : "taken as oldest first";
    const yearly = series.periodsPerYear && !options.resample ? `, ${grouped(series.periodsPerYear)} to a year` : "";
    return [kind, `${table.grid.name}: read ${count} ${kind} from ${source}, ${span}${yearly}.`];
  });
  return kinds.map((kind) => new Map(sentences).get(kind) as string);
}

interface Opening {
  amongFiles: boolean;
  failures?: Failure[];
  withBars?: boolean;
  /** In lower case, the columns that the caller reads itself, as regressors. */
  taken?: string[];
}

const isDummy = ({ values }: Track): boolean =>
  values.includes(0) && values.every((x) => x === 0 || x === 1 || Number.isNaN(x));

function tooFew({ grid }: Table, { series, track }: Found, period: Period): VolbookError {
  const { dates } = track.block;
  const cut = dates && (period.from || period.to);
  const cure = cut
    ? `The file runs from ${dates[0]} to ${dates.at(-1)}: widen ${option("from")} and ${option("to")}.`
    : "Use a longer sample or another column.";
  return new VolbookError(
    `${grid.name}, column ${quoted(track.column.label)} has ${counted(series.values.length, "value")}${cut ? " in that period" : ""}, which is too few. ${cure}`,
  );
}

/** Throws what is wrong with a series, and returns what is worth a note. */
function check(table: Table, one: Found, options: ReadOptions): Finding[] {
  const { series, track, missing, times } = one;
  const { ticker } = track.block;
  const fault = table.faults?.find(
    (other) => other.column === track.column && (!ticker || (other.ticker ?? ticker) === ticker),
  );
  if (fault) throw new VolbookError(fault.message);
  if (series.values.length < 2) throw tooFew(table, one, options);
  const text = `${series.name} has no value in ${counted(missing, "row")}; nothing was filled in.`;
  return [
    ...settle(one, `${table.grid.name}, column ${quoted(track.column.label)}`, options),
    ...(missing > 0 ? [{ name: series.name, topic: "missing values", text }] : []),
    ...inspect(series, times, options.returns === "difference"),
  ];
}

/** The series of one file, before any is checked. */
export interface Opened {
  file: string;
  table: Table;
  found: Found[];
}

export function openSeries(
  file: string,
  options: ReadOptions,
  { amongFiles, failures, withBars, taken = [] }: Opening,
): Opened {
  const table = openTable(file, options);
  if (failures) table.faults = [];
  const { name: fileName } = table.grid;
  const asked = [options.column ?? []].flat().length > 0;
  const usual = (): Column[] =>
    mainColumns(table, options.input ?? (options.returns === "difference" ? "prices" : undefined));
  const bars = withBars ? (column: Column) => barColumns(table.columns, column) : undefined;
  let tracks = selectTracks(table, options.column, usual, options.sourceTimeZone, bars);
  // Where bad series are set aside by name, a column of zeros is one of them: the returns of cash, perhaps.
  const isPassedOver = (track: Track): boolean => isDummy(track) && (!failures || track.values.includes(1));
  if (!asked && !tracks.every(isDummy)) tracks = tracks.filter((track) => !isPassedOver(track));
  const unread = asked ? [] : unreadColumns(table, tracks).filter(({ label }) => !taken.includes(label.toLowerCase()));
  if (unread.length > 0)
    table.notes.push(`${fileName}: did not read ${labelsOf(unread, 4)}; ${option("column")} chooses.`);

  const names = namesOf(table, tracks, amongFiles);
  const all = tracks.map((track, i) => foundIn(table, track, names[i], options));
  const scant = failures ? [] : all.filter(({ series }) => series.values.length < 2);
  if (scant.length === all.length || (asked && scant.length > 0 && !table.ticker))
    throw tooFew(table, scant[0], options);
  if (scant.length > 0) {
    const shown = scant.map(({ series }) => quoted(series.name));
    table.notes.push(`${fileName}: left out ${listed(shown, 6)}, with fewer than two values.`);
  }
  return { file, table, found: all.filter((one) => !scant.includes(one)) };
}

/** The sound series of a file with their notes, and those notes parted into the file's and each series' own. */
export function checkSeries(
  { table, found: all }: Opened,
  options: ReadOptions,
  failures?: Failure[],
): { found: Found[]; notes: string[]; findings: Finding[] } {
  const checked = all.flatMap((one) => {
    const findings = attempt(one.series.name, failures, () => check(table, one, options));
    return findings ? { one, findings } : [];
  });
  const [found, own] = [checked.map(({ one }) => one), checked.map(({ findings }) => findings)];
  const read = summaries(table, found, options);
  const notes = [...new Set(table.notes)];
  for (const [i, { series }] of found.entries()) series.notes = [read[i], ...notes, ...own[i].map(({ text }) => text)];
  return { found, notes: [...read, ...notes], findings: own.flat() };
}

import { VolbookError } from "../../base/errors.js";
import { oneOf, option } from "../../base/options.js";
import { datesOf } from "../align.js";
import { isIntraday } from "../calendar.js";
import { checkOptions, INTRADAY_KEYS, REALIZED_INPUTS, REALIZED_KEYS, type RealizedOptions } from "../options.js";
import { inspect } from "../quality.js";
import { measureIntraday } from "../realized/intraday.js";
import { inUnitsOf } from "../realized/match.js";
import { estimateRange } from "../realized/range.js";
import type { Claim } from "../realized/units.js";
import type { Series } from "../series.js";
import { announceNotes, commonNotes, condensed, listed, quoted } from "../wording.js";
import { barsIn, hasBars } from "./bars.js";
import { attempt, type Failure } from "./failures.js";
import type { Column } from "./layout/column.js";
import { named, openTable, type Table } from "./layout/table.js";
import { foundIn, stemOf } from "./series/file-series.js";
import { byRole, isGeneric, mainColumns, selectTracks, type Track } from "./series/select.js";
import { fold, isAmong, MEASURES } from "./vocabulary.js";

/** Something in the file from which one series' volatility can be had. */
interface Source {
  /** What it answers to; the first is how messages call it. */
  names: (string | undefined)[];
  /** Whether nothing says whose it is. */
  anonymous: boolean;
  measure(): { series: Series; claim: Claim };
}

const AFFIX = /^(rv|rvol|rvar|vol|volatility|variance)[-_. ]+|[-_. ]+(rv|rvol|rvar|vol|volatility|variance)$/i;

function fromPrices(table: Table, track: Track, name: string, options: RealizedOptions): ReturnType<Source["measure"]> {
  const { series, times, place } = foundIn(table, track, name, {});
  const jumps = inspect(series, times).filter(({ topic }) => topic !== "gaps");
  const read = `${table.grid.name}: read intraday prices from column ${quoted(track.column.label)}.`;
  series.notes.push(read, ...table.notes, ...jumps.map(({ text }) => text));
  return { series: measureIntraday(series, options, times, place), claim: { computed: true } };
}

function fromMeasures(
  table: Table,
  track: Track,
  name: string,
  options: RealizedOptions,
): ReturnType<Source["measure"]> {
  const { series, place } = foundIn(table, track, name, {});
  const negative = series.values.findIndex((value) => value < 0);
  if (negative >= 0) {
    throw new VolbookError(
      `${place(negative)}: ${series.values[negative]} is negative, as no volatility or variance is. Correct it, or choose another column with ${option("column")}.`,
    );
  }
  series.notes.push(...table.notes);
  const words = fold(track.column.text).split(/[^a-z]+/);
  const says = (role: string, ...short: string[]): boolean =>
    track.column.role === role || [role, ...short].some((word) => words.includes(word));
  const header = says("variance", "rvar") ? "variance" : says("volatility", "vol", "rvol") ? "volatility" : undefined;
  const { input, unit = track.column.unit === "percent" ? "percent" : undefined, annualized } = options;
  return { series, claim: { quantity: input as Claim["quantity"], header, unit, annualized } };
}

function sourcesIn(table: Table, options: RealizedOptions): Source[] {
  const { grid, columns } = table;
  const { input, column, estimator } = options;
  const measures = columns.filter(({ role }) => isAmong(role, MEASURES));
  const daily = input === "volatility" || input === "variance";
  const barSources = (): Source[] => {
    const all = barsIn(table, {}).map(
      ({ owner, bars }): Source => ({
        names: [bars.name, owner],
        anonymous: true,
        measure: () => ({ series: estimateRange(bars, { estimator }), claim: { computed: true } }),
      }),
    );
    return [column ?? []].flat().length === 0
      ? all
      : [column ?? []].flat().map((name) => {
          const [found] = named(all, name, ({ names }) => names);
          if (found) return found;
          throw new VolbookError(
            `${grid.name} has no bars for ${quoted(name)}. Give ${option("column")} one of ${listed(
              all.map(({ names }) => quoted(names[0] ?? "")),
              40,
            )}.`,
          );
        });
  };
  if (input === "bars" || (estimator && !input)) return barSources();

  const usual = (): Column[] => {
    if (measures.length > 0 && input !== "prices")
      return byRole(table, measures, daily ? [input, "realized", ...MEASURES] : ["volatility", "variance", "realized"]);
    const suffixed = columns.filter(({ text }) => AFFIX.test(text) && !hasBars(table));
    return suffixed.length > 0 && input !== "prices" ? suffixed : mainColumns(table, "prices");
  };
  const tracks = selectTracks(table, column, usual, options.sourceTimeZone ?? options.timeZone);
  if (!tracks[0].block.dates)
    throw new VolbookError(`${grid.name} has no dates, and realized volatility is joined by date. Add them.`);
  const intraday = tracks.some(({ block }) => isIntraday(block.dates));
  if (intraday && daily)
    throw new VolbookError(
      `${grid.name} has several rows a day, so it holds no daily ${input}. Leave out ${option("input", undefined, "--realized-input")}.`,
    );
  if (
    !intraday &&
    !input &&
    hasBars(table) &&
    tracks.every(({ column: { role } }) => isAmong(role, ["adjusted", "close", "price"]))
  )
    return barSources();
  const prices = intraday || input === "prices";
  const unused = prices ? undefined : INTRADAY_KEYS.find((key) => options[key] !== undefined);
  if (unused) table.notes.push(`${grid.name} is daily, so the options for intraday prices do not apply to it.`);
  return tracks.map((track) => {
    const { owner, column: own } = track;
    const name = owner ?? (isGeneric(own) && tracks.length === 1 ? stemOf(table) : own.label);
    return {
      names: [name, name.replace(AFFIX, ""), tracks.length === 1 ? stemOf(table) : undefined],
      anonymous: isGeneric(own),
      measure: () => (prices ? fromPrices : fromMeasures)(table, track, name, options),
    };
  });
}

/** The source of each series of returns: in the order of `column`, else by name, else the only one for the only one. */
function paired(table: Table, sources: Source[], returns: Series[], ordered: boolean): (Source | undefined)[] {
  if (ordered && sources.length === returns.length) return sources;
  const pairs = returns.map(({ name, nameInFile = name }) =>
    [name, nameInFile].flatMap((own) => named(sources, own, ({ names }) => names)).at(0),
  );
  if (pairs.some(Boolean)) return pairs;
  if (returns.length === 1 && sources.length === 1 && sources[0].anonymous) return sources;
  const [has, wanted] = [sources.map(({ names }) => names[0] ?? ""), returns.map(({ name }) => name)].map((names) =>
    listed(names.map(quoted), 8),
  );
  throw new VolbookError(
    `${table.grid.name} holds ${has}, and the returns are of ${wanted}: no name matches.\n` +
      `Rename the columns, or give ${option("column")} once for each series of returns, in their order.`,
  );
}

function read(file: string, returns: Series[], options: RealizedOptions, failures?: Failure[]): (Series | null)[] {
  for (const series of returns) {
    datesOf(series, "realized volatility");
    if (series.quantity !== "returns")
      throw new VolbookError(
        `${series.name} holds ${series.quantity}, and readRealized needs returns. Use readReturns.`,
      );
  }
  const table = openTable(file, options);
  const { name: fileName } = table.grid;
  const pairs = paired(table, sourcesIn(table, options), returns, [options.column ?? []].flat().length > 0);
  const lacking: string[] = [];
  const results = returns.map((series, i) => {
    return attempt(series.name, failures, () => {
      const measured = pairs[i]?.measure();
      const result = measured && inUnitsOf(series, measured.series, measured.claim, fileName);
      if (!result) lacking.push(series.name);
      return result ?? null;
    });
  });
  if (lacking.length === returns.length) {
    const { name, dates } = returns[pairs.findIndex(Boolean)];
    throw new VolbookError(
      `${fileName} has no realized volatility on any date of ${name}, ${dates?.[0]} to ${dates?.at(-1)}. Give a file for that period.`,
    );
  }
  const absent = lacking.length > 0 ? [`${fileName} has no realized volatility for ${listed(lacking, 8)}.`] : [];
  const found = results.filter((series) => series !== null);
  for (const series of found) series.notes.push(...absent);
  const common = commonNotes(found);
  const own = found.flatMap(({ name, notes }) => {
    const text = notes.filter((note) => !common.includes(note)).join(" ");
    return text ? { name, topic: "notes on their realized volatility", text } : [];
  });
  announceNotes([...common, ...condensed(own)]);
  return results;
}

/**
 * Daily volatility for each series of returns, in its units, or null where the file has none. The file holds daily
 * volatility or variance, intraday prices or daily bars. Values that do not fit the returns' units are refused.
 */
export function readRealized(
  file: string,
  returns: Series | Series[],
  options: RealizedOptions = {},
): (Series | null)[] {
  checkOptions("readRealized", options, REALIZED_KEYS);
  if (options.input !== undefined) oneOf("input", options.input, REALIZED_INPUTS);
  return aboutRealized(() => read(file, [returns].flat(), options));
}

/** As `readRealized`, but a series whose measure is refused is added to `failures`, and stops none of the others. */
export const readSoundRealized = (
  file: string,
  returns: Series[],
  options: RealizedOptions,
  failures: Failure[],
): (Series | null)[] => aboutRealized(() => read(file, returns, options, failures));

const SHARED_FLAGS = /(?<![\w"-])--(sheet|table|encoding|delimiter|decimal|date-order|date-column|column)\b/g;

/** Runs a reader of the file of `--realized`, whose flags have that prefix. */
function aboutRealized<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof VolbookError)) throw error;
    throw new (error.constructor as typeof VolbookError)(error.message.replace(SHARED_FLAGS, "--realized-$1"));
  }
}

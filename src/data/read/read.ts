// A file becomes a grid of cells (formats/), whose header and dates are found (layout/, dates/, vendors/). Its rows are
// then read and put in order (rows/), and its columns become series (series/).
import { parse } from "node:path";
import { UsageError } from "../../base/errors.js";
import { oneOf, optionName } from "../../base/options.js";
import { checkOptions, INPUTS, READ_KEYS, type ReadOptions, SERIES_KEYS, type SeriesOptions } from "../options.js";
import { periodEnds, resample } from "../resample.js";
import { returnsOf } from "../returns.js";
import type { Series } from "../series.js";
import { announceNotes, condensed } from "../wording.js";
import { attempt, type Failure } from "./failures.js";
import { checkSeries, type Found, openSeries } from "./series/file-series.js";
import { nameSeries } from "./series/names.js";
import { inKindWanted } from "./series/quantity.js";
import { rangeOf } from "./series/ranges.js";

interface Reading {
  asReturns: boolean;
  /** Where to put a bad series or file, which otherwise stops the others. */
  failures?: Failure[];
  withRanges?: boolean;
  taken?: string[];
}

export interface WithRanges {
  returns: Series[];
  /** For each series, the volatility of its daily bars, without the overnight move; null if it has none of use. */
  ranges: (Series | null)[];
  /** For each series, the prices that it was made from; null if the file holds returns. */
  prices: (Series | null)[];
}

function read(
  files: string | string[],
  options: ReadOptions,
  { asReturns, failures, withRanges, taken }: Reading,
): WithRanges {
  const paths = [files].flat();
  if (paths.length === 0) throw new UsageError("Give at least one file to read.");
  if (options.input !== undefined) oneOf("input", options.input, INPUTS);
  if (options.input === "prices" && options.inputUnit) {
    throw new UsageError(
      `${optionName("inputUnit")} is the unit of returns, and ${optionName("input")} says prices. Leave one out.`,
    );
  }
  const how = { amongFiles: paths.length > 1, failures, withBars: withRanges && !options.resample, taken };
  // Names are given by position, which an unread file would shift.
  const unread = [options.name ?? []].flat().length > 0 ? undefined : failures;
  const opened = paths.flatMap(
    (file) => attempt(parse(String(file)).name, unread, () => openSeries(file, options, how)) ?? [],
  );
  nameSeries(
    opened.flatMap(({ file, found }) => found.map((one) => ({ file, found: one }))),
    options.name,
  );
  const results = opened.map((one) => checkSeries(one, options, failures));
  const steps: string[] = [];
  const finish = ({
    series: stored,
    place,
    track,
  }: Found): { series: Series; range: Series | null; prices: Series | null } => {
    const { resample: frequency, periodsPerYear } = options;
    let result = frequency ? resample(stored, frequency) : stored;
    if (periodsPerYear) result = { ...result, periodsPerYear };
    const placeAt = (index: number): string =>
      place(frequency ? periodEnds(stored.dates ?? [], frequency)[index] : index);
    const prices = result.quantity === "prices" ? result : null;
    if (asReturns) result = returnsOf(inKindWanted(result, track.column, options, placeAt), options, placeAt);
    if (periodsPerYear) result.periodsPerYear = periodsPerYear;
    steps.push(...result.notes.slice(stored.notes.length));
    return { series: result, range: how.withBars ? rangeOf(track, result) : null, prices };
  };
  const all = results
    .flatMap(({ found }) => found)
    .flatMap((found) => attempt(found.series.name, failures, () => finish(found)) ?? []);
  announceNotes([
    ...results.flatMap(({ notes }) => notes),
    ...condensed(results.flatMap(({ findings }) => findings)),
    ...steps,
  ]);
  return {
    returns: all.map(({ series }) => series),
    ranges: all.map(({ range }) => range),
    prices: all.map(({ prices }) => prices),
  };
}

/** The series in one or more files (`-` is standard input), as they are stored: prices stay prices. */
export function readSeries(files: string | string[], options: SeriesOptions = {}): Series[] {
  checkOptions("readSeries", options, SERIES_KEYS);
  return read(files, options, { asReturns: false }).returns;
}

/** The returns of the series in one or more files (`-` is standard input). Prices become log returns in decimals. */
export function readReturns(files: string | string[], options: ReadOptions = {}): Series[] {
  checkOptions("readReturns", options, READ_KEYS);
  return read(files, options, { asReturns: true }).returns;
}

/** As `readReturns`, with the range volatility of each series whose file holds bars. `taken` columns are read elsewhere. */
export function readWithRanges(files: string | string[], options: ReadOptions = {}, taken?: string[]): WithRanges {
  checkOptions("readReturns", options, READ_KEYS);
  return read(files, options, { asReturns: true, withRanges: true, taken });
}

/** As `readReturns`, but a bad series or file is set aside, and stops none of the others. */
export function readSoundReturns(
  files: string[],
  options: ReadOptions,
  withRanges = false,
): WithRanges & { failures: Failure[] } {
  checkOptions("readReturns", options, READ_KEYS);
  const failures: Failure[] = [];
  return { ...read(files, options, { asReturns: true, failures, withRanges }), failures };
}

// Tells a paper's own data from any other, since only there can its numbers be set beside ours.

import { UsageError, VolbookError } from "../../base/errors.js";
import { DAY, timeOf } from "../../data/calendar.js";
import { between, readRealized, readReturns, readSeries, resample, toReturns } from "../../data/index.js";
import { type Frequency, formatOptionsOf, type ReadOptions } from "../../data/options.js";
import { examplePath } from "../../data/read/example.js";
import type { Series } from "../../data/series.js";
import { announceNotes, listed } from "../../data/wording.js";
import { fit } from "../../models/fit.js";
import type { Fit } from "../../models/types.js";
import { digits, distinct, field, tabulate } from "../../present/tables/cells.js";
import { symbolOf } from "../../present/tables/estimates.js";
import type { Cell, Table } from "../../present/types.js";
import { term } from "../../present/typeset/text.js";
import { filesOf, namedExample, type Sample, type SampleParams, sampleOf } from "../sample/sample.js";

/** The data of a published study. */
export interface Paper {
  /** Its series, each with a pattern for the names that files give it. */
  series: Record<string, RegExp>;
  /** The dates of its first and last prices. */
  from: string;
  to: string;
  /** How it makes returns; daily log returns by default. */
  read?: Pick<ReadOptions, "resample" | "returns">;
  /** Whether the notebook can take several series; false by default. */
  several?: boolean;
}

export interface PaperSample extends Sample {
  /** Null for a file of returns. */
  prices: (Series | null)[];
  /** Which of the paper's series each one is; null where it is none of them, or is not read as in the paper. */
  originals: (string | null)[];
}

/** How far a file's ends may be from a paper's: an index may have begun a month into the study. */
const SLACK = { from: 40 * DAY, to: 7 * DAY };

/** The series as the paper has it, or null if it is another, or too short, or the user has chosen another period. */
function asInPaper(series: Series, paper: Paper, chosen: ReadOptions): [string, Series] | null {
  const key = Object.keys(paper.series).find((candidate) => paper.series[candidate].test(series.name));
  if (!key || !series.dates) return null;
  const late = timeOf(series.dates[0]) - timeOf(paper.from);
  const early = timeOf(paper.to) - timeOf(series.dates[series.dates.length - 1]);
  if (late > SLACK.from || early > SLACK.to) return null;
  if ((chosen.from && -late > SLACK.to) || (chosen.to && -early > SLACK.to)) return null;
  const cut = between(series, { from: paper.from, to: paper.to });
  if (cut.values.length === series.values.length) return [key, series];
  const note = `${series.name} was cut to the period of the study, ${paper.from} to ${paper.to}; choose another with --from and --to.`;
  announceNotes([note]);
  return [key, { ...cut, notes: [...cut.notes, note] }];
}

/** A series that has no dates, or is no finer than the paper's frequency, stays as it is. */
function atFrequency(series: Series, frequency?: Frequency): Series {
  if (!frequency || (series.periodsPerYear ?? 0) <= { daily: 366, weekly: 53, monthly: 12 }[frequency]) return series;
  const coarser = resample(series, frequency);
  announceNotes(coarser.notes.slice(series.notes.length));
  return coarser;
}

/** Volatility from the highs and lows in the files of the returns, if they have any. */
function fromRanges(files: string[], returns: Series[], read: ReadOptions): (Series | null)[] | undefined {
  if (files.length !== 1 || read.resample) return undefined;
  try {
    return readRealized(files[0], returns, { ...formatOptionsOf(read), input: "bars", estimator: "parkinson" });
  } catch (error) {
    // The report then says that absolute returns stand in.
    if (error instanceof VolbookError) return undefined;
    throw error;
  }
}

/** Reads a notebook's data as a paper does. Where it is the paper's own, it is cut to the paper's period. */
export function readPaper(params: SampleParams, paper: Paper): PaperSample {
  const files = filesOf(params);
  const read: ReadOptions = { ...paper.read, ...params.read };
  const { returns: kind, percent, ...given } = read;
  const options = { ...given, resample: params.read?.resample };
  const asFiled =
    files.length > 0 ? readSeries(files, options) : namedExample(readSeries(examplePath(), options), options);
  // Only the reader of returns can be told what kind a file's own are.
  const told = params.read?.returns;
  const isTold = told !== undefined && asFiled.some(({ quantity }) => quantity === "returns");
  const asTold = isTold ? readReturns(files, { ...options, returns: told }) : asFiled;
  const found = asFiled.map((series, i) => (series.quantity === "returns" ? asTold[i] : series));
  const stored = options.resample ? found : found.map((series) => atFrequency(series, paper.read?.resample));
  if (stored.length > 1 && !paper.several) {
    const names = listed(stored.map(({ name }) => name));
    throw new UsageError(
      `The data holds ${stored.length} series (${names}), and this study takes one. Choose it with --column.`,
    );
  }
  const alike =
    read.resample === paper.read?.resample && (kind ?? "log") === (paper.read?.returns ?? "log") && !percent;
  const matches = stored.map((series) =>
    alike && files.length > 0 && series.quantity === "prices" ? asInPaper(series, paper, read) : null,
  );
  const used = stored.map((series, i) => matches[i]?.[1] ?? series);
  const returns = used.map((series) =>
    toReturns(series, { percent, returns: series.quantity === "prices" ? kind : undefined }),
  );
  return {
    ...sampleOf(returns, params, params.realized === "" ? fromRanges(files, returns, read) : undefined),
    prices: used.map((series) => (series.quantity === "prices" ? series : null)),
    originals: matches.map((match) => match?.[0] ?? null),
  };
}

/** The fit with its parameters held at the published ones; the fit itself if there are none. */
export function atPublished(model: Fit, published?: Record<string, string>): Fit {
  if (!published) return model;
  const fixed = Object.fromEntries(model.estimated.map((name) => [name, Number(published[name])]));
  return fit(model.series, { ...model.spec, fixed });
}

/** The significant digits of a number as it is printed. */
const digitsIn = (printed: string): number => printed.replace(/e.*|\D/gi, "").replace(/^0+/, "").length || 1;

/**
 * A row for each of our figures, and a column for each series, with the paper's figures beside those of its own series.
 * They are given as printed, such as "0.050", and ours get as many digits.
 */
export function besidePublished(
  { returns, originals }: PaperSample,
  ours: Record<string, number | null>[],
  published: Record<string, Record<string, string>>,
): Table {
  const theirs = originals.map((key) => (key === null ? undefined : published[key]));
  const usual = (value: number): number => Math.max(4, Math.ceil(Math.log10(Math.abs(value) + 1)) + 2);
  const fields = returns.flatMap(({ name }, i) => {
    const own = (row: string): Cell => {
      const [number, printed] = [ours[i][row] ?? null, theirs[i]?.[row]];
      return number === null ? null : { number, format: digits(printed ? digitsIn(printed) : usual(number)) };
    };
    const other = (row: string): Cell => {
      const printed = theirs[i]?.[row];
      return printed ? { number: Number(printed), format: digits(digitsIn(printed)) } : null;
    };
    return theirs[i]
      ? [field(term("Here"), own, undefined, name), field(term("Published"), other, undefined, name)]
      : [field(name, own)];
  });
  return tabulate(term("Estimates"), distinct(ours.flatMap(Object.keys)), [field("", symbolOf), ...fields]);
}

// Series that a flag names as COLUMN, FILE or FILE:COLUMN, with @N for a lag.

import { VolbookError } from "../../base/errors.js";
import { isFile } from "../../base/files.js";
import { datesAfter } from "../../data/dates-ahead.js";
import { formatOptionsOf, type ReadOptions } from "../../data/options.js";
import { type Opened, openSeries } from "../../data/read/series/file-series.js";
import type { Series } from "../../data/series.js";
import { announceNotes, listed } from "../../data/wording.js";

export interface Source {
  /** Null for the command's own file. */
  file: string | null;
  column?: string;
  lag: number;
}

export function sourceOf(text: string): Source {
  const [, place, lag] = (!isFile(text) && /^(.+)@(\d+)$/.exec(text)) || [text, text, "0"];
  const [, file, column] = /^(.+):([^:]+)$/.exec(place) ?? [];
  if (isFile(place)) return { file: place, lag: Number(lag) };
  // A name that looks like a file's is read as one, so that a wrong path is reported as that.
  if (file && (isFile(file) || /\.\w{3,7}$/.test(file))) return { file, column, lag: Number(lag) };
  return /\.(csv|tsv|txt|xlsx?|json|parquet)$/i.test(place)
    ? { file: place, lag: Number(lag) }
    : { file: null, column: place, lag: Number(lag) };
}

function openSource(file: string, options: ReadOptions): Opened {
  try {
    return openSeries(file, options, { amongFiles: false });
  } catch (error) {
    if (error instanceof VolbookError)
      error.message = error.message.replace("Give --column one of", "A regressor can be one of");
    throw error;
  }
}

/** The values as they stand in the file, over all its dates. Those after the sample serve a forecast. */
export function readSource({ file, column, lag }: Source, own: string, options: ReadOptions): Series[] {
  const format = file ? {} : formatOptionsOf(options);
  const { found } = openSource(file ?? own, { ...format, column });
  if (!column)
    announceNotes([
      `${file}: took ${listed(
        found.map(({ series }) => series.name),
        8,
      )}; ${file}:COLUMN chooses.`,
    ]);
  return found.map(({ series }) => {
    const { name, dates, values } = series;
    if (lag === 0) return { ...series, quantity: "rates" };
    // The last values are known for dates that are still to come.
    const later = dates && [...dates, ...(datesAfter(dates, lag) ?? [])].slice(lag);
    const kept = values.slice(0, later?.length ?? Math.max(0, values.length - lag));
    return { ...series, name: `${name} (lag ${lag})`, quantity: "rates", dates: later, values: kept };
  });
}

// Reads the data of the standard report and the brief, in which one bad series stops none of the others.
import { attempt, VolbookError } from "../../base/errors.js";
import { examplePath } from "../../data/read/example.js";
import type { Failure } from "../../data/read/failures.js";
import { readSoundReturns } from "../../data/read/read.js";
import { readRealized } from "../../data/read/realized.js";
import type { Series } from "../../data/series.js";
import { withoutShutDays } from "../../data/shut-days.js";
import { announceNotes } from "../../data/wording.js";
import {
  checkReturns,
  EXAMPLE_NAME,
  filesOf,
  isSimulated,
  measuredBy,
  type Sample,
  type SampleParams,
  simulatedSample,
} from "./sample.js";

export interface Inputs extends Sample {
  /** Null where the file holds returns. */
  prices: (Series | null)[];
  /** For each series, how many returns were left out as days on which its market was shut. */
  shutDays: number[];
  /** The series that could not be read, or that are too short or constant. They are not among `returns`. */
  setAside: Failure[];
}

/** Throws only where no series can be studied. */
export function readInputs(params: SampleParams): Inputs {
  if (isSimulated(params)) {
    const sample = simulatedSample(params);
    return { ...sample, prices: sample.returns.map(() => null), shutDays: sample.returns.map(() => 0), setAside: [] };
  }
  const files = filesOf(params);
  const options =
    files.length > 0 || params.read?.column ? (params.read ?? {}) : { name: EXAMPLE_NAME, ...params.read };
  const read = readSoundReturns(files.length > 0 ? files : [examplePath()], options, !params.realized);
  const setAside = [...read.failures];
  const kept = read.returns.flatMap((given, i) => {
    const returns = withoutShutDays(given, options.periodsPerYear !== undefined);
    const fault = attempt(() => checkReturns(returns));
    if (fault instanceof Error) setAside.push({ name: given.name, message: fault.message });
    const range = read.ranges[i];
    return fault ? [] : { returns, range, prices: read.prices[i], shut: given.values.length - returns.values.length };
  });
  if (kept.length === 0) throw new VolbookError([...new Set(setAside.map(({ message }) => message))].join("\n"));
  announceNotes(setAside.map(({ name, message }) => `${name} is left out. ${message}`));
  const returns = kept.map((one) => one.returns);
  const realized = params.realized
    ? readRealized(params.realized, returns, params.readRealized ?? {})
    : kept.map(({ range }) => range);
  return {
    ...measuredBy(realized, returns, params),
    prices: kept.map(({ prices }) => prices),
    shutDays: kept.map(({ shut }) => shut),
    setAside,
  };
}

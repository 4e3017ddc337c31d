import { basename } from "node:path";
import { UsageError, VolbookError } from "../../base/errors.js";
import { announce } from "../../base/events.js";
import { oneOf } from "../../base/options.js";
import { onCommonDates } from "../../data/align.js";
import { readRealized, readReturns } from "../../data/index.js";
import type { ReadOptions, RealizedOptions } from "../../data/options.js";
import { EXAMPLES, examplePath } from "../../data/read/example.js";
import { variancesAlong } from "../../data/realized/along.js";
import { wildMeasures, wildNote } from "../../data/realized/wild.js";
import { keepOnly, type Series, varyingValuesOf } from "../../data/series.js";
import { type Period, periodOf, sharedPeriod } from "./period.js";
import { simulatedCommodities } from "./simulated/commodities.js";

/** The parameters with which a ready-made notebook names its data. */
export interface SampleParams {
  /** Files of prices or returns; the built-in example by default. */
  data?: string | string[] | null;
  read?: ReadOptions;
  /** What stands in for `data`: `sp500` (the default), or four simulated `commodities`. */
  example?: string;
  /** A file of realized volatility, or empty for a proxy. A notebook that scores no forecasts leaves it out. */
  realized?: string;
  readRealized?: RealizedOptions;
}

export interface Sample {
  returns: Series[];
  /** On the dates of each series of returns; null where absolute returns must stand in. */
  realized: (Series | null)[];
  /** What `realized` is called. */
  measure: string;
  /** `period` unless all the series are of one frequency. */
  period: Period;
  /** The names of the files of returns, without their folders; none for a built-in example. */
  files: string[];
  realizedFile: string | null;
  simulated: boolean;
}

/** With fewer returns, a third of them held out leaves too few to fit a model or to test one. */
export const FEWEST_RETURNS = 150;
/** With fewer measured periods, a comparison of forecasts would rest on next to nothing. */
export const FEWEST_MEASURED = 50;

/** A measure on the dates of the returns, less any that cannot be believed, which would spoil its scale and every score. */
function believable(realized: Series, returns: Series): Series {
  const wild = wildMeasures(variancesAlong(realized, returns), returns.values);
  const [shared] = onCommonDates(realized, returns);
  if (wild.length === 0) return shared;
  const note = `${returns.name}: ${wildNote(returns, wild)}`;
  announce("note", { message: note });
  const dates = new Set(wild.map((t) => returns.dates?.[t]));
  return { ...keepOnly(shared, (_, t) => !dates.has(shared.dates?.[t])), notes: [...shared.notes, note] };
}

/** The realized volatility on the dates of the returns, if there is enough. Otherwise the returns get a note. */
function usable(returns: Series, realized: Series | null): [Series, Series | null] {
  const shared = realized && believable(realized, returns);
  if (shared && shared.values.length >= FEWEST_MEASURED) return [returns, shared];
  if (!shared) return [returns, null];
  const note = `${returns.name}: only ${shared.values.length} returns have a realized volatility, fewer than the ${FEWEST_MEASURED} needed, so absolute returns stand in for it.`;
  announce("note", { message: note });
  return [{ ...returns, notes: [...returns.notes, note] }, null];
}

export const filesOf = ({ data }: Pick<SampleParams, "data">): string[] => [data || []].flat();

export const EXAMPLE_NAME = "S&P 500";

export const namedExample = (found: Series[], { name }: ReadOptions): Series[] =>
  found.length === 1 && !name ? [{ ...found[0], name: EXAMPLE_NAME }] : found;

export function simulatedSample(params: SampleParams): Sample {
  if (filesOf(params).length > 0 || params.realized || Object.keys(params.read ?? {}).length > 0) {
    throw new UsageError(
      "The commodities example is simulated, and reads nothing. Leave out either it or the data and its options.",
    );
  }
  const all = simulatedCommodities();
  const returns = all.map((pair) => pair.returns);
  const realized = all.map((pair) => pair.realized);
  return { ...sampleOf(returns, params, realized), measure: "Realized volatility", simulated: true };
}

export const isSimulated = (params: SampleParams): boolean =>
  oneOf("example", params.example ?? "sp500", EXAMPLES) === "commodities";

/** Reads and checks what a study needs, so that bad data fails at once and not in its tenth table. */
export function readSample(params: SampleParams): Sample {
  if (isSimulated(params)) return simulatedSample(params);
  const [files, read] = [filesOf(params), params.read ?? {}];
  return sampleOf(
    files.length > 0 ? readReturns(files, read) : namedExample(readReturns(examplePath(), read), read),
    params,
  );
}

/** Throws unless a study can model the series. */
export const checkReturns = (series: Series): void => void varyingValuesOf(series, "the report", FEWEST_RETURNS);

/** The returns with their measure of volatility: that of `params.realized`, or else `ranges` from highs and lows. */
export function sampleOf(returns: Series[], params: SampleParams, ranges?: (Series | null)[]): Sample {
  returns.forEach(checkReturns);
  // The example has daily highs and lows, whose range measures volatility far better than one return does.
  const hasBars =
    filesOf(params).length === 0 &&
    returns.length === 1 &&
    periodOf(returns[0]) === "day" &&
    returns[0].unit !== "level";
  let realized = ranges ?? returns.map(() => null);
  if (params.realized) realized = readRealized(params.realized, returns, params.readRealized ?? {});
  else if (params.realized === "" && hasBars) {
    realized = readRealized(examplePath(), returns, { input: "bars", estimator: "parkinson" });
  }
  return measuredBy(realized, returns, params);
}

/** A sample of returns, each with its measure of volatility where there is enough of it. */
export function measuredBy(realized: (Series | null)[], returns: Series[], params: SampleParams): Sample {
  const twin = returns.find((series, i) => returns.findIndex(({ name }) => name === series.name) !== i);
  if (twin) {
    throw new VolbookError(
      `Two series are named "${twin.name}", and a report could not tell them apart. Rename a column or a file.`,
    );
  }
  const pairs = returns.map((series, i) => usable(series, realized[i]));
  return {
    returns: pairs.map(([series]) => series),
    realized: pairs.map(([, measured]) => measured),
    measure: !params.realized && realized.some(Boolean) ? "Range-based volatility" : "Realized volatility",
    period: sharedPeriod(returns.map(periodOf)),
    files: filesOf(params).map((file) => basename(file)),
    realizedFile: params.realized ? basename(params.realized) : null,
    simulated: false,
  };
}

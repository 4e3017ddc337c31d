// The returns that a command models, with the regressors and realized volatility that go with them.
import { UsageError, VolbookError } from "../../base/errors.js";
import { readWithRanges } from "../../data/read/read.js";
import { readRealized } from "../../data/read/realized.js";
import type { Series } from "../../data/series.js";
import { announceNotes, counted, grouped, listed } from "../../data/wording.js";
import { fit } from "../../models/fit.js";
import type { Fit, FitOptions } from "../../models/types.js";
import { VARIANCE_MODELS } from "../../models/variance/registry.js";
import { readOptionsFrom, realizedOptionsFrom } from "../flags/data.js";
import { modelSpecFrom } from "../flags/model.js";
import { readSource, sourceOf } from "./regressors.js";
import { savedInput } from "./stdin.js";

export interface ModelDataFlags {
  meanRegressors?: string[];
  varianceRegressors?: string[];
  driver?: string[];
  realized?: string;
}

/** The returns over the span that every regressor covers. */
function covered(returns: Series, regressors: Series[]): Series {
  const { name, dates, values, notes } = returns;
  const within = (t: number): boolean =>
    regressors.every((regressor) =>
      dates && regressor.dates
        ? dates[t] >= regressor.dates[0] && dates[t] <= (regressor.dates.at(-1) as string)
        : t >= values.length - regressor.values.length,
    );
  const rows = [...values.keys()].filter(within);
  if (rows.length === values.length) return returns;
  const names = listed(regressors.map((regressor) => regressor.name));
  if (rows.length === 0) throw new VolbookError(`${name} shares no period with ${names}. Check their dates.`);
  const kept = dates && rows.map((t) => dates[t]);
  const note = `${name}: left out ${counted(values.length - rows.length, "return")} beyond the span of ${names}, which leaves ${grouped(rows.length)}${kept ? `, ${kept[0]} to ${kept.at(-1)}` : ""}.`;
  announceNotes([note]);
  return { ...returns, dates: kept, values: rows.map((t) => values[t]), notes: [...notes, note] };
}

export interface ModelData {
  returns: Series;
  /** As options of `fit`; a part that has none is absent. */
  regressors: { meanRegressors?: Record<string, Series>; varianceRegressors?: Record<string, Series>; driver?: Series };
  /** From `--realized`. */
  realized: Series | null;
  /** Of a file of daily bars. */
  range: Series | null;
}

function realizedFor(returns: Series, flags: ModelDataFlags): Series | null {
  if (flags.realized === undefined) return null;
  const [realized] = readRealized(flags.realized, [returns], realizedOptionsFrom(flags));
  if (realized) return realized;
  throw new VolbookError(`${flags.realized} has nothing for ${returns.name}. Name its column with --realized-column.`);
}

/** Reads the one series that a command takes. A column that serves as a regressor is not taken for it. */
export function readModelData(given: string, flags: ModelDataFlags, command: string): ModelData {
  const options = readOptionsFrom(flags);
  realizedOptionsFrom(flags);
  const parts = (["meanRegressors", "varianceRegressors", "driver"] as const).filter((part) => flags[part]);
  const asked = parts.map((part) => (flags[part] ?? []).map(sourceOf));
  const file = parts.length > 0 ? savedInput(given) : given;
  const taken = asked.flat().flatMap((source) => (source.file ? [] : (source.column?.toLowerCase() ?? [])));
  const { returns: all, ranges } = readWithRanges(file, options, taken);
  const free = all.length > 1 ? all.filter(({ name }) => !taken.includes(name.toLowerCase())) : all;
  if (free.length !== 1) {
    throw new UsageError(
      `${given} holds ${all.length} series (${listed(
        all.map(({ name }) => name),
        30,
      )}), and ${command} takes one. Choose one with --column, or run them all with volbook batch.`,
    );
  }
  const read = asked.map((list) =>
    list.flatMap((source) =>
      readSource(source, file, options).map((series) => {
        const rows = series.values.length + source.lag - free[0].values.length;
        if (series.dates && free[0].dates) return series;
        // Without dates they end on the same row, and a column of prices has a row more than its returns.
        if (rows === 0 || (rows === 1 && !source.file)) {
          const values = series.values.slice(-free[0].values.length);
          return { ...series, values, dates: free[0].dates?.slice(-values.length) ?? null };
        }
        throw new VolbookError(
          `${series.name} has ${grouped(series.values.length + source.lag)} rows and ${free[0].name} has ${counted(free[0].values.length, "return")}, with no dates to join them by. Give both dates, or one length.`,
        );
      }),
    ),
  );
  const returns = covered(free[0], read.filter((_, i) => parts[i] !== "driver").flat());
  const drivers = read[parts.indexOf("driver")] ?? [];
  if (drivers.length > 1)
    throw new UsageError(`--driver takes one series, and was given ${drivers.length}. Name one, as FILE:COLUMN.`);
  const named = (list: Series[]): Record<string, Series> => {
    const twice = list.find(({ name }, i) => list.findIndex((other) => other.name === name) < i);
    if (twice) throw new UsageError(`Two regressors are named ${twice.name}. Give it once, or rename one column.`);
    const rows = (series: Series): Series =>
      series.dates ? series : { ...series, values: series.values.slice(-returns.values.length) };
    return Object.fromEntries(list.map((series) => [series.name, rows(series)]));
  };
  return {
    returns,
    regressors: Object.fromEntries(parts.map((part, i) => [part, part === "driver" ? drivers[0] : named(read[i])])),
    realized: realizedFor(returns, flags),
    range: ranges[all.indexOf(free[0])],
  };
}

/** The realized volatility for a model that takes one: that of `--realized`, or else the range of the file's bars. */
export function measureFor(
  model: FitOptions["model"] = "garch",
  { returns, realized, range }: ModelData,
): Series | null {
  if (VARIANCE_MODELS[model].observes !== "realized") {
    if (realized)
      throw new UsageError(
        `The model ${model} makes no use of --realized. Leave it out, or use --model realized-garch.`,
      );
    return null;
  }
  if (range && !realized) announceNotes([`The realized volatility of ${returns.name} is the range of its daily bars.`]);
  return realized ?? range;
}

/** The model that the flags describe, fitted. One of realized volatility starts where that does. */
export function fitFromFlags(data: ModelData, flags: object): Fit {
  const spec = modelSpecFrom(flags);
  const realized = measureFor(spec.model, data);
  const { returns, regressors } = data;
  if (!realized) return fit(returns, { ...spec, ...regressors });
  const span = [realized.dates?.[0], returns.dates?.at(-1)] as string[];
  return fit(covered(returns, [{ ...realized, name: "its realized volatility", dates: span }]), {
    ...spec,
    ...regressors,
    realized,
  });
}

/** Whether the range of the daily bars measures nearly every return, and so may serve unasked in a backtest. */
export const rangeServes = (range: Series | null, returns: Series): boolean =>
  range !== null && range.values.length >= 0.95 * returns.values.length;

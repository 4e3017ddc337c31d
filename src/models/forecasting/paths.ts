import { UsageError } from "../../base/errors.js";
import { knownOptions, wholeNumber } from "../../base/options.js";
import { datesAfter } from "../../data/dates-ahead.js";
import { restorePaths } from "../../data/intraday/forecasts.js";
import { type Series, wholeOf } from "../../data/series.js";
import { sortedQuantile, times } from "../../math/vectors.js";
import { horizonOf } from "../dynamics/outlook.js";
import { checkFit } from "../dynamics/resume.js";
import { REGRESSOR_OPTIONS } from "../regressors/columns.js";
import type { Fit, RegressorOptions } from "../types.js";
import { doubtsOf } from "../usable.js";
import { type Draw, pathsOf } from "./simulate.js";
import type { Innovations } from "./types.js";

export interface SimulatePathsOptions extends RegressorOptions {
  /** Periods ahead; 1 by default. */
  horizon?: number;
  /** 1,000 by default. */
  paths?: number;
  /** Today's price, from which `prices` are built; none by default. */
  price?: number;
  /** `parametric` by default. */
  innovations?: Innovations;
  /** 1 by default. */
  seed?: number;
}

/** Futures of a fit. Element [path][h - 1] is h periods after the end of its sample. */
export interface SimulatedPaths {
  kind: "paths";
  label: string;
  name: string;
  /** The date of the last return; null for undated data. */
  origin: string | null;
  /** Of the steps, as in a forecast. */
  dates: string[] | null;
  unit: Series["unit"];
  returns: number[][];
  volatility: number[][];
  /** Null unless today's `price` was given. */
  prices: number[][] | null;
  /** Of the fit. */
  usable: boolean;
  warnings: string[];
}

const MOST_VALUES = 2e7;

/** A simple return below -100% is a total loss. */
function pricesAlong(series: Series, returns: number[], start: number): number[] {
  const whole = wholeOf(series);
  const kind = series.returnKind ?? (series.unit === "level" ? "difference" : "log");
  let price = start;
  return returns.map((value) => {
    if (kind === "difference") price += value / (series.scale ?? 1);
    else price *= kind === "log" ? Math.exp(value / whole) : Math.max(0, 1 + value / whole);
    return price;
  });
}

/** Paths of returns, and of prices if asked, that all start from the state at the end of a fit's sample. */
export function simulatePaths(fit: Fit, options: SimulatePathsOptions = {}): SimulatedPaths {
  return simulatePathsWith(fit, options);
}

/** `simulatePaths`, where `draw` may give the innovations. */
export function simulatePathsWith(fit: Fit, options: SimulatePathsOptions, draw?: Draw): SimulatedPaths {
  checkFit("simulatePaths", fit);
  knownOptions("simulatePaths", options, ["horizon", "paths", "price", "innovations", "seed", ...REGRESSOR_OPTIONS]);
  const { label, series } = fit;
  const { price } = options;
  const horizon = horizonOf("horizon", options.horizon ?? 1);
  const most = Math.floor(MOST_VALUES / horizon);
  const paths = wholeNumber(`With a horizon of ${horizon}, paths`, options.paths ?? Math.min(1000, most), 1, most);
  const isChange = series.returnKind === "difference" || series.unit === "level";
  if (price !== undefined && !(Number.isFinite(price) && (price > 0 || isChange))) {
    throw new UsageError(`price cannot be ${price}. Give today's price, as a ${isChange ? "" : "positive "}number.`);
  }
  const drawn = pathsOf(fit, { ...options, horizon, paths, draw });
  restorePaths(series, horizon, drawn.returns, drawn.volatility);
  const [returns, volatility] = [drawn.returns, drawn.volatility].map((values) =>
    times(paths, (path) => times(horizon, (h) => values[path * horizon + h])),
  );
  return {
    kind: "paths",
    label,
    name: series.name,
    origin: series.dates?.at(-1) ?? null,
    dates: drawn.dates ?? datesAfter(series.dates, horizon),
    unit: series.unit,
    returns,
    volatility,
    prices: price === undefined ? null : returns.map((path) => pricesAlong(series, path, price)),
    ...doubtsOf(fit),
  };
}

/** For each probability, its quantile across the paths at each step. */
export function acrossPaths(paths: number[][], probabilities: number[]): number[][] {
  const sorted = paths[0].map((_, h) => Float64Array.from(paths, (path) => path[h]).sort());
  return probabilities.map((p) => sorted.map((values) => sortedQuantile(values, p)));
}

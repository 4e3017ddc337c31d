import { UsageError, VolbookError } from "../../base/errors.js";
import { knownOptions, option, wholeNumber } from "../../base/options.js";
import { sideBySide } from "../../data/align.js";
import { namedSeries } from "../../data/named.js";
import { type Data, isSeries, type Series, varyingValuesOf } from "../../data/series.js";
import { counted, grouped, listed } from "../../data/wording.js";
import type { Matrix } from "../../math/dense.js";
import { mean, sum, times } from "../../math/vectors.js";
import { Moments, sharesOf } from "./shares.js";

export interface ConnectednessOptions {
  /** Of the vector autoregression; 4 by default, and fewer where the sample or the window is short for them. */
  lags?: number;
  /** Periods ahead of the forecast whose error is shared out; 10 by default. */
  horizon?: number;
  /** Whether to take the logarithm of each value first; by default only of the volatilities of fits. */
  log?: boolean;
  /** Observations in a rolling window; by default only the whole sample is measured. */
  window?: number;
  /** Periods between rolling windows, which are counted back from the last; 1 by default. */
  step?: number;
}

/** Diebold and Yilmaz's measures, all in percent of a series' forecast error variance. */
export interface Connectedness {
  kind: "connectedness";
  names: string[];
  /** Observations on the dates that all the series share. */
  n: number;
  lags: number;
  horizon: number;
  /** `shares[i][j]` is the part of series i's error that shocks to series j account for. Each row sums to 100. */
  shares: number[][];
  /** What each series gives to the others: its column, less the diagonal. */
  to: number[];
  /** What each takes from the others: its row, less the diagonal. */
  from: number[];
  net: number[];
  /** The mean of `from`. */
  total: number;
  /** Null without `window`. `total`, and each series' `to[i]`, `from[i]` and `net[i]`, run along `ends`. */
  rolling: {
    window: number;
    /** The last date of each window, or its index in undated data. */
    ends: (string | number)[];
    total: number[];
    to: number[][];
    from: number[][];
    net: number[][];
  } | null;
  /** False where a fit behind it is unusable. */
  usable: boolean;
  warnings: string[];
}

/** What is read of a fitted model of one series. */
interface Fitted {
  series: Series;
  volatility: number[];
  usable?: boolean;
  warnings: string[];
}

const USUAL_LAGS = 4;
/** Observations for each coefficient of an equation, below which noise passes for spillover. */
const ROOM = 5;

const isFitted = (item: unknown): item is Fitted => isSeries((item as Fitted | null)?.series);

function measuresOf(shares: Matrix): Pick<Connectedness, "to" | "from" | "net" | "total"> {
  const from = shares.map((row, i) => sum(row) - row[i]);
  const to = shares.map((row, j) => sum(shares.map((other) => other[j])) - row[j]);
  return { to, from, net: to.map((given, i) => given - from[i]), total: mean(from) };
}

function valuesFor(series: Series, log: boolean): number[] {
  const values = varyingValuesOf(series, "connectedness");
  const wrong = log ? values.findIndex((value) => value <= 0) : -1;
  if (wrong < 0) return log ? values.map(Math.log) : values;
  throw new VolbookError(
    `${series.name}: the value at ${series.dates?.[wrong] ?? `index ${wrong}`} is ${values[wrong]}, which has no logarithm. Leave it out, or use ${option("log", false)}.`,
  );
}

function rollingOf(all: Series[], values: number[][], plan: Required<Omit<ConnectednessOptions, "log">>) {
  const { lags, horizon, window, step } = plan;
  const n = values[0].length;
  const moments = new Moments(values, lags);
  const [ends, failed]: (string | number)[][] = [[], []];
  const found: ReturnType<typeof measuresOf>[] = [];
  for (let t = lags; t < n; t++) {
    moments.add(t, 1);
    if (t >= window) moments.add(t - window + lags, -1);
    if (t < window - 1 || (n - 1 - t) % step !== 0) continue;
    const regression = moments.regress();
    (regression ? ends : failed).push(all[0].dates?.[t] ?? t);
    if (regression) found.push(measuresOf(sharesOf(regression, horizon)));
  }
  const [to, from, net] = (["to", "from", "net"] as const).map((key) =>
    times(all.length, (i) => found.map((one) => one[key][i])),
  );
  const gap = `A series stands still or copies others in ${counted(failed.length, "window")}, the first ending at ${failed[0]}, which ${failed.length > 1 ? "are" : "is"} left out.`;
  return {
    rolling: { window, ends, total: found.map(({ total }) => total), to, from, net },
    warnings: failed.length > 0 ? [gap] : [],
  };
}

/**
 * How much of the surprise in each series comes from the others, by Diebold and Yilmaz's (2012) decomposition, which
 * owes nothing to their order. It takes volatilities, a list of fits, or a multivariate fit.
 */
export function connectedness(
  series: readonly (Data | Fitted)[] | { margins: Fitted[] },
  options: ConnectednessOptions = {},
): Connectedness {
  knownOptions("connectedness", options, ["lags", "horizon", "log", "window", "step"]);
  const given: readonly (Data | Fitted)[] = (series as { margins?: Fitted[] } | null)?.margins ?? (series as Data[]);
  if (!Array.isArray(given) || given.length < 2 || given.some((item) => typeof item !== "object")) {
    throw new VolbookError("connectedness needs a list of 2 or more series of volatility, or of fits.");
  }
  const fits = given.filter(isFitted);
  const volatilities = given.map(
    (item): Data => (isFitted(item) ? { ...item.series, values: item.volatility, quantity: "volatility" } : item),
  );
  const all = sideBySide(namedSeries(volatilities, "volatility", "connectedness"), "connectedness");
  const names = all.map(({ name }) => name);
  const { log = fits.length > 0 } = options;
  if (typeof log !== "boolean") throw new UsageError(`log cannot be ${JSON.stringify(log)}. Use true or false.`);
  const values = all.map((one) => valuesFor(one, log));
  const [size, n] = [all.length, values[0].length];
  const window = options.window === undefined ? null : wholeNumber("window", options.window, 10, Math.max(10, n));
  if (window === null && options.step !== undefined)
    throw new UsageError("step is for rolling windows. Give window too.");
  const shortest = Math.min(n, window ?? n);
  const affordable = Math.max(1, Math.min(USUAL_LAGS, Math.floor(shortest / (ROOM * size))));
  const lags = wholeNumber("lags", options.lags ?? affordable, 1, 100);
  const horizon = wholeNumber("horizon", options.horizon ?? 10, 1, 1000);
  const crowding = `${counted(lags, "lag")} of ${size} series`;
  const least = (size + 1) * (lags + 1);
  if (shortest < least) {
    throw new VolbookError(
      `connectedness needs ${grouped(least)} observations for ${crowding}, and ${window ? "a window has" : "they share"} ${grouped(shortest)}. Use fewer series or lags, or more observations.`,
    );
  }

  const moments = new Moments(values, lags);
  for (let t = lags; t < n; t++) moments.add(t, 1);
  const regression = moments.regress();
  if (!regression) {
    throw new VolbookError(
      `Among ${listed(names, 8)}, one series is a copy or a blend of others, or follows exactly from the past. Leave it out.`,
    );
  }
  const shares = sharesOf(regression, horizon);
  const step = wholeNumber("step", options.step ?? 1, 1);
  const { rolling, warnings } =
    window === null
      ? { rolling: null, warnings: [] as string[] }
      : rollingOf(all, values, { lags, horizon, window, step });
  const unusable = fits.filter(({ usable }) => usable === false);
  if (shortest < ROOM * size * lags) {
    warnings.push(
      `${grouped(shortest)} observations are few for ${crowding}, so noise raises the measures. Use ${grouped(ROOM * size * lags)} or more.`,
    );
  }
  return {
    kind: "connectedness",
    names,
    n,
    lags,
    horizon,
    shares,
    ...measuresOf(shares),
    rolling,
    usable: unusable.length === 0,
    warnings: [...fits.flatMap((fit) => fit.warnings.map((warning) => `${fit.series.name}: ${warning}`)), ...warnings],
  };
}

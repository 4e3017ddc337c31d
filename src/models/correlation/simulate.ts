import { UsageError } from "../../base/errors.js";
import { knownOptions, wholeNumber } from "../../base/options.js";
import { DEFAULT_SEED } from "../../math/random.js";
import { horizonOf } from "../dynamics/outlook.js";
import { type SimulatePathsOptions, simulatePathsWith } from "../forecasting/paths.js";
import { type Draw, type SimulateOptions, simulateWith } from "../forecasting/simulate.js";
import { REGRESSOR_OPTIONS } from "../regressors/columns.js";
import type { Fit } from "../types.js";
import { longRunCorrelation } from "./forecast.js";
import { outsideInputs } from "./margins.js";
import { checkMultivariate, everyAsset, sourceOf } from "./recursion.js";
import { drawShocks, type ShockOptions } from "./shocks.js";
import { naturalOrder } from "./target.js";
import type { MultivariateFit, MultivariatePaths, MultivariateSimulation } from "./types.js";

export type MultivariateSimulateOptions = Omit<SimulateOptions, "initialVolatility" | "driver">;

export interface MultivariatePathsOptions extends Omit<SimulatePathsOptions, "price"> {
  /** Today's price of each series, from which its `prices` are built; none by default. */
  prices?: number[];
}

/** Over all the series, periods and paths of one simulation. */
export const MOST_DRAWS = 2.5e7;

/** What `run` makes of each of the assets' margins, when their joint innovations drive them. */
export function driven<T>(
  fit: MultivariateFit,
  assets: number[],
  options: ShockOptions,
  run: (margin: Fit, source: { draw: Draw; seed?: number }, asset: number) => T,
): T[] {
  if (assets.length * options.horizon * options.paths > MOST_DRAWS) {
    throw new UsageError(
      `${options.paths} paths of ${options.horizon} periods for ${assets.length} series would fill the memory. Simulate in parts, each with its own seed.`,
    );
  }
  const order = naturalOrder(longRunCorrelation(fit));
  return drawShocks(fit, assets, options).map((shocks, k) => {
    let next = 0;
    const margin = fit.margins[assets[k]];
    // Such a margin draws the noise in its realized variance itself, and must not draw the same as another.
    const seed = margin.realized
      ? ((options.seed ?? DEFAULT_SEED) + 1 + order.indexOf(assets[k])) % 2 ** 32
      : options.seed;
    return run(margin, { draw: () => shocks[next++], seed }, assets[k]);
  });
}

export function simulateJointly(fit: MultivariateFit, options: MultivariateSimulateOptions): MultivariateSimulation {
  checkMultivariate("simulate", fit);
  knownOptions("simulate of several series", options ?? {}, ["n", "seed", "burn", "innovations", ...REGRESSOR_OPTIONS]);
  const n = wholeNumber("n", options?.n, 1);
  const settles = fit.persistence < 1 && fit.margins.every(({ longRunVolatility }) => longRunVolatility !== null);
  const burn = wholeNumber("burn", options.burn ?? (settles ? 500 : 0), 0);
  const paths = driven(
    fit,
    everyAsset(fit),
    { ...options, from: "long-run", horizon: burn + n, paths: 1 },
    (margin, { draw, seed }) =>
      simulateWith(margin, { ...options, ...outsideInputs(margin, options), burn, seed }, draw),
  );
  const notes = [`Simulated from ${fit.label} with seed ${options.seed ?? DEFAULT_SEED}.`];
  return {
    kind: "multivariate-simulation",
    ...sourceOf(fit),
    returns: paths.map(({ returns }, i) => ({ ...returns, name: fit.names[i], notes })),
    volatility: paths.map(({ volatility }) => volatility),
  };
}

export function simulateJointPaths(fit: MultivariateFit, options: MultivariatePathsOptions = {}): MultivariatePaths {
  checkMultivariate("simulatePaths", fit);
  knownOptions("simulatePaths of several series", options, [
    "horizon",
    "paths",
    "prices",
    "innovations",
    "seed",
    ...REGRESSOR_OPTIONS,
  ]);
  const { prices, ...rest } = options;
  const size = fit.names.length;
  if (prices !== undefined && !(Array.isArray(prices) && prices.length === size)) {
    throw new UsageError(`prices must be a list of today's ${size} prices, in the order of the series.`);
  }
  const horizon = horizonOf("horizon", options.horizon ?? 1);
  const paths = wholeNumber("paths", options.paths ?? Math.min(1000, Math.ceil(MOST_DRAWS / 2 / horizon / size)), 1);
  const margins = driven(fit, everyAsset(fit), { ...rest, from: "end", horizon, paths }, (margin, { draw, seed }, i) =>
    simulatePathsWith(
      margin,
      { ...rest, ...outsideInputs(margin, rest), horizon, paths, seed, price: prices?.[i] },
      draw,
    ),
  );
  return { kind: "multivariate-paths", ...sourceOf(fit), margins };
}

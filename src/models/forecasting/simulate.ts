import { UsageError } from "../../base/errors.js";
import { knownOptions, oneOf, wholeNumber } from "../../base/options.js";
import type { Data, Series } from "../../data/series.js";
import { DEFAULT_SEED, Random } from "../../math/random.js";
import { type Dynamics, dynamicsOf, fitDynamics, innovationsOf } from "../dynamics/dynamics.js";
import { lacksVariance } from "../dynamics/expected-variance.js";
import { freshProcess } from "../dynamics/fresh.js";
import { type LaterOptions, replay } from "../dynamics/resume.js";
import { type Driving, type Paths, runPaths } from "../dynamics/run.js";
import { completeParams } from "../estimation/fixed.js";
import { refuseUnread } from "../observed/observed.js";
import { namedRegressors, REGRESSOR_OPTIONS } from "../regressors/columns.js";
import { pathRegressors } from "../regressors/future.js";
import { labelOf, resolveSpec, SPEC_FIELDS } from "../spec.js";
import { structureOf } from "../structure.js";
import type { Fit, ModelSpec, RegressorOptions } from "../types.js";
import type { Innovations } from "./types.js";

export interface SimulateOptions extends RegressorOptions {
  /** How many returns. */
  n: number;
  /** 1 by default. */
  seed?: number;
  /** Periods run and thrown away first; 500 by default, or none with `initialVolatility` or no long-run level. */
  burn?: number;
  /** Where volatility starts; by default at its long-run level, or else at the standard deviation of a fit's returns. */
  initialVolatility?: number;
  /** `parametric` by default; `bootstrap` needs a fit. */
  innovations?: Innovations;
  /** For `garch-midas`: one value for each period, averaged over months of 22. By default, the path's own variance. */
  driver?: Data;
}

export interface Simulation {
  kind: "simulation";
  label: string;
  returns: Series;
  /** The true σ of each return. */
  volatility: number[];
  /** Of `realized-garch`: the realized variance of each period. */
  realized?: Series;
}

export interface PathOptions extends LaterOptions {
  horizon: number;
  paths: number;
  innovations?: Innovations;
  /** Innovations from another law, drawn once for each step, path by path. */
  draw?: Draw;
  seed?: number;
}

export type Draw = (random: Random) => number;

function drawer(
  dynamics: Dynamics,
  fit: Fit | null,
  options: { innovations?: Innovations; seed?: number; draw?: Draw },
): Pick<Driving, "draw" | "random"> {
  const random = new Random(options.seed);
  const { draw } = options;
  if (draw) return { random, draw: () => draw(random) };
  if (oneOf("innovations", options.innovations ?? "parametric", ["parametric", "bootstrap"]) === "parametric") {
    return { random, draw: () => dynamics.law.draw(random) };
  }
  if (!fit) throw new UsageError('innovations: "bootstrap" draws from residuals, and a spec has none. Pass a fit.');
  const pool = innovationsOf(fit);
  return { random, draw: () => pool[random.index(pool.length)] };
}

/** Futures of a fit, from the end of its sample and of any later returns. */
export function pathsOf(fit: Fit, options: PathOptions): Paths {
  const horizon = wholeNumber("horizon", options.horizon, 1);
  const paths = wholeNumber(`With a horizon of ${horizon}, paths`, options.paths, 1, Math.floor(1e8 / horizon));
  const origin = replay(fit, horizon, options);
  const isTamed = options.innovations === "bootstrap" || Boolean(options.draw) || lacksVariance(origin.dynamics);
  const driving = { ...drawer(origin.dynamics, fit, options), label: fit.label, looksAhead: true, isTamed };
  return runPaths(origin, horizon, paths, driving);
}

function specDynamics(model: ModelSpec): Dynamics {
  knownOptions("The spec to simulate", model, SPEC_FIELDS);
  const spec = resolveSpec(model);
  if (spec.dist === "kernel")
    throw new UsageError("A kernel density comes from residuals, and a spec has none. Simulate from a fit.");
  const structure = structureOf(spec, namedRegressors(spec.fixed));
  return dynamicsOf(structure, completeParams(structure, spec));
}

/** A new path of returns from a fit, or from a spec that gives every parameter in `fixed`. */
export function simulate(model: Fit | ModelSpec, options: SimulateOptions): Simulation {
  return simulateWith(model, options);
}

/** `simulate`, where `draw` may give the innovations: first those that are thrown away, then the rest. */
export function simulateWith(model: Fit | ModelSpec, options: SimulateOptions, draw?: Draw): Simulation {
  if (options?.n === undefined) throw new UsageError("simulate needs the number of returns, such as { n: 1000 }.");
  knownOptions("simulate", options, [
    "n",
    "seed",
    "burn",
    "initialVolatility",
    "innovations",
    "driver",
    ...REGRESSOR_OPTIONS,
  ]);
  const n = wholeNumber("n", options.n, 1, 5e7);
  const fit = "kind" in model ? model : null;
  const dynamics = fit ? fitDynamics(fit) : specDynamics(model as ModelSpec);
  const { params, structure, noise } = dynamics;
  const label = labelOf(structure.spec);
  refuseUnread(structure.spec, options);
  const { origin, burn } = freshProcess(dynamics, fit, pathRegressors(options, params, n), options);
  // Heavy tails in the exponent of a measurement would overflow.
  const isTamed = options.innovations === "bootstrap" || noise !== null;
  const driving = { ...drawer(dynamics, fit, { ...options, draw }), label, looksAhead: false, isTamed };
  const path = runPaths(origin, burn + n, 1, driving);
  const returns: Series = {
    kind: "series",
    name: "simulated",
    values: Array.from(path.returns.subarray(burn)),
    dates: null,
    quantity: "returns",
    unit: fit?.series.unit ?? "decimal",
    periodsPerYear: fit?.series.periodsPerYear ?? null,
    notes: [`Simulated from ${label} with seed ${options.seed ?? DEFAULT_SEED}.`],
  };
  const result: Simulation = {
    kind: "simulation",
    label,
    returns,
    volatility: Array.from(path.volatility.subarray(burn)),
  };
  if (path.realized)
    result.realized = { ...returns, values: Array.from(path.realized.subarray(burn)), quantity: "variance" };
  return result;
}

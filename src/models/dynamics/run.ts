import type { Random } from "../../math/random.js";
import { LARGEST_FELT, tamed } from "./expected-variance.js";
import { runFirstOrder } from "./first-order.js";
import type { Process } from "./process.js";
import { checkVolatility } from "./resume.js";

/** Element path · horizon + h is h + 1 periods ahead. */
export interface Paths {
  returns: Float64Array;
  volatility: Float64Array;
  /** In a model of the realized variance. */
  realized?: Float64Array;
  /** Of the steps, where regressors were joined on them. */
  dates?: string[] | null;
}

export interface Driving {
  /** Gives each z. */
  draw(): number;
  /** Gives the errors of a measurement. */
  random: Random;
  /** Of the model, for messages. */
  label: string;
  /** Whether the paths are futures, which know no more of a driver than their origin does. */
  looksAhead: boolean;
  isTamed?: boolean;
}

function stepByStep(
  origin: Process,
  { returns, volatility, realized }: Paths,
  horizon: number,
  driving: Driving,
): void {
  const { draw, random, looksAhead, isTamed } = driving;
  const { noise } = origin.dynamics;
  const process = origin.fork(looksAhead);
  for (let at = 0; at < returns.length; ) {
    process.resume(origin);
    for (let h = 1; h <= horizon; h++, at++) {
      const { sigma } = process;
      const z = draw();
      const felt = isTamed ? tamed(z) : z;
      const observed = noise === null ? 0 : process.measure(felt) + noise * random.normal();
      returns[at] = process.mean(sigma) + sigma * z;
      volatility[at] = sigma;
      if (realized) realized[at] = Math.exp(observed);
      process.respond(returns[at], sigma * z, sigma, sigma * felt, observed);
    }
  }
}

function fill(values: Float64Array, draw: () => number): void {
  for (let at = 0; at < values.length; at++) values[at] = draw();
}

function checkPaths(volatility: Float64Array, horizon: number, label: string): void {
  for (let at = 0; at < volatility.length; at++) {
    checkVolatility(volatility[at], label, (at % horizon) + 1);
  }
}

/** Simulates paths that all start from one state. */
export function runPaths(origin: Process, horizon: number, count: number, driving: Driving): Paths {
  const { dynamics, firstOrder, course } = origin;
  const room = (): Float64Array => new Float64Array(count * horizon);
  const paths = {
    returns: room(),
    volatility: room(),
    realized: dynamics.noise === null ? undefined : room(),
    dates: course.ahead,
  };
  if (firstOrder) {
    fill(paths.returns, driving.draw);
    runFirstOrder(firstOrder, dynamics, paths, horizon, driving.isTamed ? LARGEST_FELT : Number.POSITIVE_INFINITY);
  } else stepByStep(origin, paths, horizon, driving);
  checkPaths(paths.volatility, horizon, driving.label);
  return paths;
}

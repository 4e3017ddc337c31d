// The members as one model of the variance and of the returns' distribution, on one window.

import type { Random } from "../../math/random.js";
import { mean, median, sortedQuantile, sum, times, variance } from "../../math/vectors.js";
import { pathsOf } from "../../models/forecasting/simulate.js";
import type { HarTerms } from "../../models/har/regression.js";
import type { Fit, Params } from "../../models/types.js";
import { extremeValue, FEWEST_FOR_TAILS } from "../risk/extreme-value.js";
import { innovationTail, totalsTail } from "../risk/methods.js";
import type { Outcomes } from "../risk/tails.js";
import type { RiskMethod } from "../risk/types.js";
import type { Member, Window } from "./members.js";
import { allowanceFor, HIGHEST, harWeight, type Lineup, lineupOf, TAIL_RESIDUALS, TAIL_SHAPES } from "./recipe.js";

/** The variances of 1, 2, ... periods after an origin. */
export interface Path {
  origin: number;
  variances: Float64Array;
  /** Each member's for the first period. */
  parts: number[];
}

/** Half of the size that one standardised residual in twenty should exceed. */
const NARROW = 1;
/** Times the usual volatility. */
const STORM = 2;

interface Simulation {
  paths: number;
  seed?: number;
  /** The time-of-day factor of each step, where it is to be put back. */
  factors?: number[] | null;
}

export interface Combination extends Lineup {
  mean: number;
  /** The one-step volatility of each return of the window. */
  history: number[];
  residuals: number[];
  longRunVariance: number;
  method: RiskMethod;
  paths(first: number, last: number, horizon: number): Path[];
  /** The distribution of the return over `horizon` periods, which the path must reach. */
  outcomes(path: Path, horizon: number, simulation: Simulation): Outcomes;
}

/** The members' weights at a step from 0, given their variances. One that has no forecast has no weight. */
export function weightsOf(members: Member[], variances: number[], step = 0): number[] {
  const share = 1 / members.filter(({ fit }) => fit).length;
  const weights = members.map(({ fit }, i) => (variances[i] >= 0 ? (fit ? share : harWeight(step)) : 0));
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

/** The mean of `values` with the weights of `weightsOf`. It runs for every return of every window, and so makes no arrays. */
function blend(members: Member[], variances: number[], values: number[], step = 0): number {
  let [fitted, total, weights] = [0, 0, 0];
  for (let i = 0; i < members.length; i++) if (members[i].fit) fitted++;
  for (let i = 0; i < members.length; i++) {
    const weight = variances[i] >= 0 ? (members[i].fit ? 1 / fitted : harWeight(step)) : 0;
    if (weight > 0) total += weight * values[i];
    weights += weight;
  }
  return weights > 0 ? total / weights : 0;
}

/** The members' paths as one, drawn towards the long run by a share that grows with the years ahead. */
function merged(members: Member[], own: Float64Array[], longRun: number, perYear: number): Omit<Path, "origin"> {
  const parts = own.map(([first]) => first);
  const capped = parts.slice();
  const variances = new Float64Array(own[0].length);
  for (let h = 0; h < variances.length; h++) {
    for (let i = 0; i < own.length; i++) capped[i] = Math.min(own[i][h], HIGHEST * Math.max(parts[i], longRun));
    const average = blend(members, parts, capped, h);
    variances[h] = average * (longRun / average) ** -Math.expm1(-h / perYear);
  }
  return { variances, parts };
}

/**
 * Where one jump rules the estimates, as at the end of a peg, the variance is overstated in the calm, and the residuals are
 * too small. They suit more calm, but would shrink the risk of a storm to a fraction of its own volatility.
 */
function hasLeftCalm(members: Member[], end: number, history: number[], residuals: number[]): boolean {
  const sizes = Float64Array.from(residuals, Math.abs).sort();
  if (sortedQuantile(sizes, 0.95) > NARROW) return false;
  const parts = members.map((member) => member.paths(end, end, 1)[0][0]);
  return blend(members, parts, parts) > (STORM * median(history)) ** 2;
}

export function combine(window: Window, terms: HarTerms | null, previous?: Record<string, Params>): Combination {
  const lineup = lineupOf(window, terms, previous);
  const { members } = lineup;
  const { series, start, end } = window;
  const returns = series.values.slice(start, end + 1);
  const [centre, longRunVariance] = [mean(returns), variance(returns)];
  const parts = times(members.length, () => 0);
  const history = times(returns.length, (t) => {
    for (let i = 0; i < members.length; i++) parts[i] = members[i].history[t];
    return Math.sqrt(blend(members, parts, parts));
  });
  const residuals = returns.map((value, t) => (value - centre) / history[t]);
  const driver = members[0].fit as Fit;
  const method =
    returns.length < FEWEST_FOR_TAILS || hasLeftCalm(members, end, history, residuals) ? "parametric" : "extreme-value";
  const tail =
    method === "parametric"
      ? innovationTail(driver, method)
      : extremeValue(residuals.slice(-TAIL_RESIDUALS), series.name, TAIL_SHAPES);
  const allowance = allowanceFor(returns.length);
  const draw = (random: Random): number => tail.quantile(random.uniform());
  return {
    ...lineup,
    mean: centre,
    history,
    residuals,
    longRunVariance,
    method,
    paths(first, last, horizon) {
      const all = members.map((member) => member.paths(first, last, horizon));
      return times(last + 1 - first, (i) => ({
        origin: first + i,
        ...merged(
          members,
          all.map((paths) => paths[i]),
          longRunVariance,
          series.periodsPerYear ?? 252,
        ),
      }));
    },
    // The first member says how shocks feed volatility along a path, and the combination sets its level at each step.
    outcomes({ origin, variances }, horizon, { factors, ...simulation }) {
      const factor = (h: number): number => factors?.[h] ?? 1;
      if (horizon === 1)
        return { centre: factor(0) * centre, scale: factor(0) * allowance * Math.sqrt(variances[0]), tail };
      const later = series.values.slice(end + 1, origin + 1);
      const { returns: steps, volatility } = pathsOf(driver, { ...simulation, horizon, later, draw });
      const { mu } = driver.params;
      for (let h = 0; h < horizon; h++) {
        let squares = 0;
        for (let at = h; at < steps.length; at += horizon) squares += volatility[at] * volatility[at];
        const ratio = allowance * Math.sqrt((variances[h] * simulation.paths) / squares);
        for (let at = h; at < steps.length; at += horizon) steps[at] = factor(h) * (centre + (steps[at] - mu) * ratio);
      }
      return { centre: 0, scale: 1, tail: totalsTail(series, steps, horizon) };
    },
  };
}

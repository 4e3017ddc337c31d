// The members as one model of the variance and of the returns' distribution, on one window.

import { cut, type Series } from "../../data/series.js";
import type { Random } from "../../math/random.js";
import { mean, median, sortedQuantile, sum, times, variance, zeros } from "../../math/vectors.js";
import { pathsOf } from "../../models/forecasting/simulate.js";
import type { HarTerms } from "../../models/har/regression.js";
import type { Fit, Params } from "../../models/types.js";
import { extremeValue, FEWEST_FOR_TAILS } from "../risk/extreme-value.js";
import { innovationTail, totalsTail } from "../risk/methods.js";
import type { Outcomes } from "../risk/tails.js";
import type { RiskMethod } from "../risk/types.js";
import { IN_TAILS, withJumpsCut } from "./lone-jumps.js";
import type { Member, Window } from "./members.js";
import {
  allowanceFor,
  HIGHEST,
  harWeight,
  type Lineup,
  lineupOf,
  TAIL_RESIDUALS,
  TAIL_SHAPES,
  termsOf,
} from "./recipe.js";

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
  /** The places in the window of the lone jumps that were cut down, largest first. */
  jumps: number[];
  longRunVariance: number;
  method: RiskMethod;
  paths(first: number, last: number, horizon: number): Path[];
  /** The distribution of the return over `horizon` periods, which the path must reach. */
  outcomes(path: Path, horizon: number, simulation: Simulation): Outcomes;
}

/** What each member counts for at a step from 0, before the weights are made to sum to 1. */
function sharesOf(members: Member[], step: number): Float64Array {
  const share = 1 / members.filter(({ fit }) => fit).length;
  return new Float64Array(members.map(({ fit }) => (fit ? share : harWeight(step))));
}

/** The members' weights in the first period, given their variances. One that has no forecast has no weight. */
export function weightsOf(members: Member[], variances: number[]): number[] {
  const weights = Array.from(sharesOf(members, 0), (share, i) => (variances[i] >= 0 ? share : 0));
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

/** The mean of the members' `values` under some weights, less those that have no value. It runs for every return and step. */
function blend(weights: Float64Array, values: Float64Array): number {
  let total = 0;
  let share = 0;
  for (let i = 0; i < values.length; i++) {
    if (!(values[i] >= 0 && weights[i] > 0)) continue;
    total += weights[i] * values[i];
    share += weights[i];
  }
  return share > 0 ? total / share : 0;
}

/** The one-step volatility of each return of the window. */
function historyOf(members: Member[]): number[] {
  const weights = sharesOf(members, 0);
  const parts = new Float64Array(members.length);
  const history = zeros(members[0].history.length);
  for (let t = 0; t < history.length; t++) {
    for (let i = 0; i < parts.length; i++) parts[i] = members[i].history[t];
    history[t] = Math.sqrt(blend(weights, parts));
  }
  return history;
}

/** The members' paths as one, drawn towards the long run by a share that grows with the years ahead. */
function merged(
  members: Member[],
  own: Float64Array[],
  horizon: number,
  longRun: number,
  perYear: number,
): Float64Array {
  const variances = new Float64Array(own[0].length);
  const capped = new Float64Array(own.length);
  for (let h = 0; h < horizon; h++) {
    const weights = sharesOf(members, h);
    const pull = -Math.expm1(-h / perYear);
    for (let at = h; at < variances.length; at += horizon) {
      for (let i = 0; i < capped.length; i++)
        capped[i] = Math.min(own[i][at], HIGHEST * Math.max(own[i][at - h], longRun));
      const average = blend(weights, capped);
      variances[at] = average * (longRun / average) ** pull;
    }
  }
  return variances;
}

/**
 * Where one jump rules the estimates, as at the end of a peg, the variance is overstated in the calm, and the residuals are
 * too small. They suit more calm, but would shrink the risk of a storm to a fraction of its own volatility.
 */
function hasLeftCalm(members: Member[], end: number, history: number[], residuals: number[]): boolean {
  const sizes = new Float64Array(residuals).map(Math.abs).sort();
  if (sortedQuantile(sizes, 0.95) > NARROW) return false;
  const parts = Float64Array.from(members, (member) => member.paths(end, end, 1)[0]);
  return blend(sharesOf(members, 0), parts) > (STORM * median(history)) ** 2;
}

/** Over all paths, at step h. */
function meanSquare(values: Float64Array, h: number, horizon: number): number {
  let squares = 0;
  for (let at = h; at < values.length; at += horizon) squares += values[at] * values[at];
  return (squares * horizon) / values.length;
}

/** Gives step h of every path another mean and spread. */
function restate(
  steps: Float64Array,
  h: number,
  horizon: number,
  change: Record<"from" | "to" | "ratio" | "factor", number>,
): void {
  const { from, to, ratio, factor } = change;
  for (let at = h; at < steps.length; at += horizon) steps[at] = factor * (to + (steps[at] - from) * ratio);
}

/** The series with other returns in the window, and HAR's terms, whose leverage holds them too. Later returns stay as they are. */
function amended({ series, start, end }: Window, terms: HarTerms | null, returns: number[]): [Series, HarTerms | null] {
  const other = { ...series, values: series.values.slice(0, start).concat(returns, series.values.slice(end + 1)) };
  return [other, terms && termsOf(Array.from(terms.variance), other)];
}

export function combine(given: Window, terms: HarTerms | null, previous?: Record<string, Params>): Combination {
  const { start, end } = given;
  const { steady, jumps, lasting } = withJumpsCut(cut(given.series, start, end));
  const returns = steady.values;
  const [series, measures] = jumps.length > 0 ? amended(given, terms, returns) : [given.series, terms];
  const lineup = lineupOf({ series, start, end }, measures, previous);
  const { members } = lineup;
  const [centre, longRunVariance] = [mean(returns), variance(returns)];
  const history = historyOf(members);
  const residuals = times(returns.length, (t) => (returns[t] - centre) / history[t]);
  const driver = members[0].fit as Fit;
  const method =
    returns.length < FEWEST_FOR_TAILS || hasLeftCalm(members, end, history, residuals) ? "parametric" : "extreme-value";
  // Such a jump says nothing of today's volatility, but another may come.
  const withJumps = [...residuals];
  for (const t of lasting) withJumps[t] = Math.sign(returns[t]) * IN_TAILS;
  const tail =
    method === "parametric"
      ? innovationTail(driver, method)
      : extremeValue(withJumps.slice(-TAIL_RESIDUALS), series.name, TAIL_SHAPES);
  const allowance = allowanceFor(returns.length);
  const draw = (random: Random): number => tail.quantile(random.uniform());
  return {
    ...lineup,
    mean: centre,
    history,
    residuals,
    jumps,
    longRunVariance,
    method,
    paths(first, last, horizon) {
      const all = members.map((member) => member.paths(first, last, horizon));
      const variances = merged(members, all, horizon, longRunVariance, series.periodsPerYear ?? 252);
      return times(last + 1 - first, (i) => ({
        origin: first + i,
        variances: variances.subarray(i * horizon, (i + 1) * horizon),
        parts: all.map((paths) => paths[i * horizon]),
      }));
    },
    // The first member says how shocks feed volatility along a path, and the combination sets its level at each step.
    outcomes({ origin, variances }, horizon, { factors, ...simulation }) {
      const factor = (h: number): number => factors?.[h] ?? 1;
      if (horizon === 1)
        return { centre: factor(0) * centre, scale: factor(0) * allowance * Math.sqrt(variances[0]), tail };
      const later = series.values.slice(end + 1, origin + 1);
      const { returns: steps, volatility } = pathsOf(driver, { ...simulation, horizon, later, draw });
      for (let h = 0; h < horizon; h++) {
        const ratio = allowance * Math.sqrt(variances[h] / meanSquare(volatility, h, horizon));
        restate(steps, h, horizon, { from: driver.params.mu, to: centre, ratio, factor: factor(h) });
      }
      return { centre: 0, scale: 1, tail: totalsTail(series, steps, horizon) };
    },
  };
}

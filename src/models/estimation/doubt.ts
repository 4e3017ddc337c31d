// Which further starts a maximum calls for. The thresholds come from windows of daily stock returns, where a second,
// higher maximum was common when the model gained little over a constant variance, and rare otherwise.
import { once } from "../../base/memo.js";
import { addScaled, solve } from "../../math/dense.js";
import { restore } from "../../math/optimize/feasible.js";
import type { Minimum } from "../../math/optimize/newton.js";
import { sameValues } from "../../math/vectors.js";
import { GAINS, type Guess, guess, SLOW } from "../parameter.js";
import type { Params } from "../types.js";
import type { Evidence, Strength } from "../variance/model.js";
import { isOfMean } from "./binding.js";
import { startFrom, USUAL } from "./starts.js";
import type { Task } from "./task.js";

const QUICK = guess(0.15, 0.05);
const ALL = [QUICK, SLOW, guess(0.15, 0.6), guess(0.03, 0.9, 0.9), guess(0.002, 0.997, 0), guess(0.05, 0.8, -0.7)];
/** Basins between the quick and the slow are narrow, and the first steps can cross them, so here the decay is held at first. */
const MIDDLING = [guess(0.08, 0.8), guess(0.035, 0.955)];
/** Where there is next to nothing to explain, a larger response to shocks is driven to zero and stays there. */
const FAINT = [guess(0.03, 0, 0), guess(0.02, 0.8, -0.9), guess(0.02, 0.8, 0.9), guess(0.025, 0.5, -0.9)];

/** Under the normal distribution one standardised residual can make a maximum of its own, if it is this large for the gain. */
const wild = (gain: number): number => Math.max(7, Math.sqrt(gain / 3));

/** A single decay has to settle for one of the data's speeds, and that choice stays open for longer than others. */
const hasOneSpeed = ({ spec, structure }: Task): boolean =>
  spec.garch > 0 && !structure.hasTrend && !structure.model.integrated;

function gainOverConstant({ coordinates, problem, structure }: Task, { x, value }: Minimum): number {
  const level = structure.isLogarithmic || structure.model.unitSum ? 0 : 1;
  const flat = coordinates.free.map(({ name }, i) =>
    name === "omega" ? level : /^((alpha|gamma|beta|phi)\d*|d|rho)$/.test(name) ? 0 : x[i],
  );
  return problem.objective(flat, false).value - value;
}

function hasWildResidual({ spec, likelihood, coordinates, sample }: Task, { x }: Minimum, gain: number): boolean {
  if (spec.dist !== "normal" || gain >= GAINS.overwhelming) return false;
  const least = wild(gain);
  const [z] = likelihood.innovations("z", false)(coordinates.at(x, false).params, sample).values;
  for (let t = 0; t < z.length; t++) if (Math.abs(z[t]) > least) return true;
  return false;
}

/** What the maximum from the usual starts says of the whole search. */
export function strengthOf(task: Task, usual: Minimum | null): Strength {
  const gain = usual?.converged ? gainOverConstant(task, usual) : 0;
  const isWeak = gain < (hasOneSpeed(task) ? GAINS.clear : GAINS.strong);
  return { gain, n: task.sample.n, isWeak, isWild: once(() => usual !== null && hasWildResidual(task, usual, gain)) };
}

/**
 * The step that moves a coordinate by one standard error, and the others as suits it best, with those on their bounds held.
 * Null if it is itself on a bound, or undetermined.
 */
function standardStep({ problem }: Task, { x, hessian }: Minimum, index: number): number[] | null {
  const inside = x.flatMap((value, i) => (value > problem.lower[i] && value < problem.upper[i] ? i : []));
  const column = solve(
    inside.map((i) => inside.map((j) => hessian[i][j])),
    inside.map((i) => Number(i === index)),
  );
  const variance = column?.[inside.indexOf(index)] ?? 0;
  return column && variance > 0 ? x.map((_, i) => (column[inside.indexOf(i)] ?? 0) / Math.sqrt(variance)) : null;
}

/** How many standard errors a coordinate lies from zero. A fixed parameter is beyond doubt. */
function clarityOf(task: Task, best: Minimum, name: string): number {
  const index = task.coordinates.free.findIndex((parameter) => parameter.name === name);
  if (index < 0) return Number.POSITIVE_INFINITY;
  const step = standardStep(task, best, index);
  return step ? Math.abs(best.x[index]) / step[index] : 0;
}

/** In standard errors. */
const ASIDE = [-1, -0.6, -0.3, 0.3, 0.6, 1];

/**
 * Kinks ripple the likelihood along the mean's parameters, and under the normal distribution a large residual soon after a
 * small one can make a ripple a maximum. These are the points beside the best where it has fallen far less than it should.
 */
export function beyondKinks(task: Task, best: Minimum): number[][] {
  const { spec, structure, coordinates, problem } = task;
  if (!structure.model.kinked || spec.dist !== "normal" || !best.converged) return [];
  return coordinates.free.flatMap(({ name }, index) => {
    const step = isOfMean(task, name) ? standardStep(task, best, index) : null;
    if (!step) return [];
    return ASIDE.flatMap((length) => {
      const x = restore(problem, addScaled(best.x, step, length));
      return x && problem.objective(x, false).value - best.value < (0.3 * length * length) / 2 ? [x] : [];
    });
  });
}

/** A feasible start, and the coordinates to hold at first. */
export interface Start {
  x: number[];
  held: number[];
}

/** The starts that a model finds from its best maximum so far. */
export function rivalStarts(task: Task, best: Minimum, strength: Strength): Start[] {
  const names = task.coordinates.free.map(({ name }) => name);
  const startOf = (x: number[] | null, held: string[]): Start[] =>
    x ? [{ x, held: names.flatMap((name, i) => (held.includes(name) ? i : [])) }] : [];
  // A change that rests on a fixed parameter is NaN.
  const changed = (x: number[], changes: Params): number[] =>
    names.map((name, i) => (Number.isFinite(changes[name]) ? changes[name] : x[i]));
  const own = Object.fromEntries(names.map((name, i) => [name, best.x[i]]));
  const evidence: Evidence = {
    ...strength,
    clarity: (name) => clarityOf(task, best, name),
    fallAt: (changes) => task.problem.objective(changed(best.x, changes), false).value - best.value,
  };
  const rivals = task.structure.model.rivals?.(own, evidence) ?? [];
  const starts = rivals.flatMap(({ changes, held }) => {
    const from = (others: number[] | null): number[] | null =>
      others && restore(task.problem, changed(others, changes));
    // The maximum's own tails may be too heavy for a high power.
    return startOf(from(best.x) ?? from(startFrom(task, USUAL)), held);
  });
  const middling = strength.isWeak && hasOneSpeed(task) ? MIDDLING : [];
  return [...starts, ...middling.flatMap((guess) => startOf(startFrom(task, guess), ["beta1"]))];
}

/** The starts that a new leader calls for, where those of the first were `tried` on the evidence of `strength`. */
export function laterRivals(task: Task, leader: Minimum, strength: Strength, tried: Start[]): Start[] {
  // Where its slow part does more of the work, the evidence for the rest can turn out weak after all.
  const later = task.structure.hasTrend && !strength.isWeak ? strengthOf(task, leader) : null;
  if (later?.isWeak) return rivalStarts(task, leader, later);
  const isNew = ({ held }: Start): boolean => !tried.some((rival) => sameValues(rival.held, held));
  return rivalStarts(task, leader, strength).filter(isNew);
}

/** The guesses that a maximum leaves worth trying. */
export function furtherGuesses({ structure }: Task, best: Minimum | null, { gain, isWeak, isWild }: Strength): Guess[] {
  if (!best || !(gain > GAINS.weak)) return best?.converged && gain < GAINS.none ? [...ALL, ...FAINT] : ALL;
  if (isWeak) return ALL.slice(0, 3);
  return !structure.model.guesses && isWild() ? [QUICK] : [];
}

// Which further starts a maximum calls for. The thresholds come from windows of daily stock returns, where a second,
// higher maximum was common when the model gained little over a constant variance, and rare otherwise.
import { solve } from "../../math/dense.js";
import { restore } from "../../math/optimize/feasible.js";
import type { Minimum } from "../../math/optimize/newton.js";
import { GAINS, type Guess, guess } from "../parameter.js";
import type { Evidence } from "../variance/model.js";
import { startFrom, USUAL } from "./starts.js";
import type { Task } from "./task.js";

const SLOW = guess(0.012, 0.985);
const QUICK = guess(0.15, 0.05);
const ALL = [QUICK, SLOW, guess(0.15, 0.6), guess(0.03, 0.9, 0.9), guess(0.002, 0.997, 0), guess(0.05, 0.8, -0.7)];
/** Where there is next to nothing to explain, a larger response to shocks is driven to zero and stays there. */
const FAINT = [guess(0.03, 0, 0), guess(0.02, 0.8, -0.9), guess(0.02, 0.8, 0.9)];

/** Under the normal distribution one standardised residual can make a maximum of its own, if it is this large for the gain. */
const wild = (gain: number): number => Math.max(7, Math.sqrt(0.4 * gain));

export const hasLongMemory = ({ coordinates }: Task): boolean => coordinates.free.some(({ name }) => name === "d");

export function gainOverConstant({ coordinates, problem, structure }: Task, { x, value }: Minimum): number {
  const level = structure.isLogarithmic || structure.model.unitSum ? 0 : 1;
  const flat = coordinates.free.map(({ name }, i) =>
    name === "omega" ? level : /^((alpha|gamma|beta|phi)\d*|d|rho)$/.test(name) ? 0 : x[i],
  );
  return problem.objective(flat, false).value - value;
}

export function hasWildResidual(
  { spec, likelihood, coordinates, sample }: Task,
  { x }: Minimum,
  gain: number,
): boolean {
  if (spec.dist !== "normal" || gain >= GAINS.overwhelming) return false;
  const least = wild(gain);
  const [z] = likelihood.innovations("z", false)(coordinates.at(x, false).params, sample).values;
  for (let t = 0; t < z.length; t++) if (Math.abs(z[t]) > least) return true;
  return false;
}

/** How many standard errors a coordinate lies from zero, with those on their bounds held. A fixed parameter is beyond doubt. */
function clarityOf({ coordinates, problem }: Task, { x, hessian }: Minimum, name: string): number {
  const index = coordinates.free.findIndex((parameter) => parameter.name === name);
  if (index < 0) return Number.POSITIVE_INFINITY;
  const inside = x.flatMap((value, i) => (value > problem.lower[i] && value < problem.upper[i] ? i : []));
  const column = solve(
    inside.map((i) => inside.map((j) => hessian[i][j])),
    inside.map((i) => Number(i === index)),
  );
  const variance = column?.[inside.indexOf(index)] ?? 0;
  return variance > 0 ? Math.abs(x[index]) / Math.sqrt(variance) : 0;
}

/** A feasible start, and the coordinates to hold at first. */
export interface Start {
  x: number[];
  held: number[];
}

/** The starts that a model finds from its best maximum so far. */
export function rivalStarts(task: Task, best: Minimum, gain: number): Start[] {
  const names = task.coordinates.free.map(({ name }) => name);
  const own = Object.fromEntries(names.map((name, i) => [name, best.x[i]]));
  const evidence: Evidence = {
    gain,
    n: task.sample.n,
    isWild: () => hasWildResidual(task, best, gain),
    clarity: (name) => clarityOf(task, best, name),
  };
  const rivals = task.structure.model.rivals?.(own, evidence) ?? [];
  return rivals.flatMap(({ changes, held }) => {
    // A change that rests on a fixed parameter is NaN.
    const from = (others: number[] | null): number[] | null =>
      others &&
      restore(
        task.problem,
        names.map((name, i) => (Number.isFinite(changes[name]) ? changes[name] : others[i])),
      );
    // The maximum's own tails may be too heavy for a high power.
    const x = from(best.x) ?? from(startFrom(task, USUAL));
    return x ? { x, held: names.flatMap((name, i) => (held.includes(name) ? i : [])) } : [];
  });
}

/** The guesses that a maximum leaves worth trying. */
export function furtherGuesses(task: Task, best: Minimum | null, gain: number): Guess[] {
  if (!best || !(gain > GAINS.weak)) return best?.converged && gain < GAINS.none ? [...ALL, ...FAINT] : ALL;
  if (gain < GAINS.strong) return ALL.slice(0, 3);
  // Long memory has a rival in a GARCH that decays slowly.
  if (hasLongMemory(task)) return [SLOW];
  return hasWildResidual(task, best, gain) ? [QUICK] : [];
}

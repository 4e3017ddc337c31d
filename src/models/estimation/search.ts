// Where Newton's method starts, and how many times. One start is enough when the data speak clearly; weak or
// contradictory evidence gives a likelihood with several maxima, and then the search is widened.
import { remembered } from "../../base/memo.js";
import { softened } from "../../math/optimize/curvature.js";
import { type Minimum, minimize } from "../../math/optimize/newton.js";
import { holding } from "../../math/optimize/problem.js";
import { lagNames } from "../parameter.js";
import type { Spec } from "../spec.js";
import type { Params } from "../types.js";
import { beyondKinks, furtherGuesses, laterRivals, rivalStarts, type Start, strengthOf } from "./doubt.js";
import { spikeMaxima } from "./spikes.js";
import { startAt, startFrom, USUAL } from "./starts.js";
import { type Task, taskOf } from "./task.js";

/** Orders up to this are searched from every order that they nest. */
const MOST_NESTED = 3;
/** Common roots at which an ARMA likelihood, flat along ar = -ma, tends to have separate maxima. */
const COMMON_ROOTS = [-0.95, -0.6, 0.6, 0.95];
/** Where this many starts all fail, the likelihood has no maximum, as on a pegged price. */
const MOST_FAILURES = 4;
const COMPONENT_ROOT = 0.9;
const ROUGHLY = { tolerance: 0.02, acceptable: 0.02, maxSteps: 12 };
/** Exact steps from a rough maximum gain less log-likelihood than this. */
const OUT_OF_REACH = 2;
/** A return of this many standard deviations. */
const CRASH = 16;

export const paramsAt = ({ coordinates }: Task, x: number[]): Params =>
  coordinates.named(coordinates.at(x, false).params);

/** The specs with one lag fewer, which are this one with some parameters at zero. */
function nestedSpecs({ spec, structure }: Task): Spec[] {
  const fewer = (field: "arch" | "garch" | "ar" | "ma"): Spec => {
    const order = spec[field];
    return { ...spec, [field]: order > MOST_NESTED ? 1 : order - 1 };
  };
  const hasLags = structure.names.includes("alpha1") && !structure.model.unitSum;
  return [
    ...(hasLags && spec.arch > 1 ? [fewer("arch")] : []),
    ...(hasLags && spec.garch > 1 ? [fewer("garch")] : []),
    ...(spec.ar > 0 && spec.ma > 0 ? [fewer("ar"), fewer("ma")] : []),
  ];
}

type OuterProduct = "sound" | "inflated" | "unused";

/**
 * A second state or a long memory makes the exact Hessian dear, so the outer product of the scores takes its place at first
 * (Berndt, Hall, Hall and Hausman, 1974). Under the normal distribution heavy tails inflate that product, and a crash swamps it.
 */
function outerProductOf({ structure, coordinates, spec, sample }: Task): OuterProduct {
  if (!structure.hasTrend && !coordinates.free.some(({ name }) => name === "d")) return "unused";
  if (spec.dist !== "normal") return "sound";
  return sample.returns.some((value) => Math.abs(value - sample.mean) > CRASH * sample.sd) ? "unused" : "inflated";
}

/** The first part of the way from a start; null if it leads to a known maximum, or to a far lower one. */
function approach(task: Task, { x, held }: Start, known: Minimum[], outer: OuterProduct): number[] | null {
  const { problem, rough } = task;
  if (outer === "unused" && held.length === 0) return x;
  const objective = { sound: rough, inflated: softened(rough), unused: problem.objective }[outer];
  const top = Math.min(...known.flatMap(({ value, converged }) => (converged ? value : [])));
  const ceiling = outer === "inflated" ? undefined : top + 4 * OUT_OF_REACH;
  const near = minimize(holding({ ...problem, objective }, held), x, { ...ROUGHLY, known, ceiling });
  const isBeaten = near.value > top + (near.converged ? OUT_OF_REACH : 4 * OUT_OF_REACH);
  return isBeaten || known.includes(near) ? null : near.x;
}

/** The best maximum found, or null if no admissible start was. `start` is tried first, and alone if it converges. */
export function search(task: Task, start?: Params, solved = new Map<string, Params | null>()): Minimum | null {
  const { spec, problem, structure } = task;
  const found: Minimum[] = [];
  const outer = outerProductOf(task);
  const reach = (start: Start): Minimum | null => {
    const near = approach(task, start, found, outer);
    const minimum = near && minimize(problem, near, { known: found });
    return minimum && Number.isFinite(minimum.value) && !found.includes(minimum) ? minimum : null;
  };
  // Guesses that differ in what a model lacks are the same start.
  const tried = new Set<string>();
  const run = (x: number[] | null): void => {
    if (!x || tried.has(`${x}`)) return;
    tried.add(`${x}`);
    const minimum = reach({ x, held: [] });
    if (minimum) found.push(minimum);
  };
  // A point that fails the check does not displace one that passes, unless it is plainly higher.
  const merit = ({ value, converged }: Minimum): number => value + (converged ? 0 : 1e-3);
  const best = (): Minimum | null => found.reduce((a: Minimum | null, b) => (a && merit(a) <= merit(b) ? a : b), null);

  if (start) {
    run(startAt(task, start));
    if (found[0]?.converged) return found[0];
  }
  const nested = Object.keys(spec.fixed).length === 0 ? nestedSpecs(task) : [];
  const zeros = Object.fromEntries(structure.names.map((name) => [name, 0]));
  for (const smaller of nested) {
    const params = remembered(solved, `${[smaller.arch, smaller.garch, smaller.ar, smaller.ma]}`, () => {
      const inner = taskOf(smaller, structure.regressors, task.sample);
      const minimum = search(inner, undefined, solved);
      return minimum && paramsAt(inner, minimum.x);
    });
    if (params) run(startAt(task, { ...zeros, ...params }));
  }
  for (const guess of [USUAL, ...(structure.model.guesses ?? [])]) run(startFrom(task, guess));
  if (spec.garch > 1) run(startFrom(task, { ...USUAL, news: 0.1, carry: 0.87, lags: "last" }));

  const usual = best();
  const strength = strengthOf(task, usual);
  for (const guess of furtherGuesses(task, usual, strength)) {
    if (found.length >= MOST_FAILURES && !found.some(({ converged }) => converged) && nested.length === 0) break;
    run(startFrom(task, guess));
  }
  const challenge = (leader: Minimum, rivals: Start[]): void => {
    // Where nothing has converged there may be no maximum to find, so only the likeliest rival is tried.
    for (const rival of leader.converged ? rivals : rivals.slice(0, 1)) {
      const minimum = reach(rival);
      // Rivals start at the edges of a model, where a search can wander off and find no maximum at all.
      if (minimum && (minimum.converged || !leader.converged)) found.push(minimum);
    }
  };
  const first = best();
  if (first) {
    const rivals = rivalStarts(task, first, strength);
    challenge(first, rivals);
    const second = best() ?? first;
    if (second !== first) challenge(second, laterRivals(task, second, strength, rivals));
  }
  const rippled = best();
  for (const x of rippled ? beyondKinks(task, rippled) : []) {
    // It may lie closer to a known maximum than a search would tell them apart.
    const minimum = minimize(problem, x);
    if (minimum.converged) found.push(minimum);
  }
  const centre = best();
  if (centre) found.push(...spikeMaxima(task, centre, strength));
  const leader = best();
  if (leader && spec.ar > 0 && spec.ma > 0) {
    const still = Object.fromEntries([...lagNames("ar", spec.ar), ...lagNames("ma", spec.ma)].map((name) => [name, 0]));
    for (const root of COMMON_ROOTS)
      run(startAt(task, { ...paramsAt(task, leader.x), ...still, ar1: root, ma1: -root }));
  }
  const simplest = solved.get(`${[1, 1, spec.ar, spec.ma]}`);
  if (simplest && structure.isLogarithmic && spec.arch > 1 && spec.garch > 1) {
    run(startAt(task, { ...zeros, ...withCommonRoot(simplest, COMPONENT_ROOT) }));
  }
  return best();
}

/** A first-order equation times (1 − root · L): the same model, from which a slow and a quick component can part. */
function withCommonRoot(params: Params, root: number): Params {
  const news = ["alpha", "gamma"].flatMap((name) =>
    `${name}1` in params ? [[`${name}2`, -root * params[`${name}1`]]] : [],
  );
  const { omega, beta1 } = params;
  return {
    ...params,
    ...Object.fromEntries(news),
    omega: omega * (1 - root),
    beta1: beta1 + root,
    beta2: -root * beta1,
  };
}

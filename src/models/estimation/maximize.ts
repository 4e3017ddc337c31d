import { UsageError, VolbookError } from "../../base/errors.js";
import { flag, knownOptions, oneOf, option, wholeNumber } from "../../base/options.js";
import { type EvolutionSettings, type Evolved, evolve } from "../../math/optimize/evolution.js";
import { type Minimum, minimize, type NewtonOptions } from "../../math/optimize/newton.js";
import { type Problem, SLACK } from "../../math/optimize/problem.js";
import { Random } from "../../math/random.js";
import { ANY } from "../parameter.js";
import { labelOf } from "../spec.js";
import type { EvolutionOptions, FitOptions } from "../types.js";
import { kernelSurface } from "./kernel-likelihood.js";
import { search } from "./search.js";
import { startAt, startFrom, USUAL } from "./starts.js";
import type { Task } from "./task.js";

export interface Maximum extends Minimum {
  trace?: Evolved["trace"];
}

function evolutionSettings(given: EvolutionOptions, size: number): EvolutionSettings {
  knownOptions("evolution", given, ["mutation", "population", "weight", "crossover", "maxEvaluations", "polish"]);
  const share = (name: "weight" | "crossover", usual: number, most: number): number => {
    const value = given[name] ?? usual;
    if (value > 0 && value <= most) return value;
    throw new UsageError(`evolution.${name} cannot be ${value}. Use a number above 0 and at most ${most}.`);
  };
  return {
    mutation: oneOf("evolution.mutation", given.mutation ?? "random", ["random", "best"]),
    population: wholeNumber("evolution.population", given.population ?? 10 * size, 5),
    weight: share("weight", 0.8, 2),
    crossover: share("crossover", 0.5, 1),
    maxEvaluations: wholeNumber("evolution.maxEvaluations", given.maxEvaluations ?? 100_000, 1),
  };
}

function evolved(task: Task, problem: Problem, anchor: number[], options: FitOptions, newton: NewtonOptions): Maximum {
  const { evolution = {}, seed } = options;
  const boxes = task.coordinates.free.map(
    ({ box, bounds = ANY }) => box ?? [Math.max(bounds[0], -1), Math.min(bounds[1], 1)],
  );
  const boxed = {
    ...problem,
    lower: boxes.map(([lower], i) => Math.min(lower, anchor[i])),
    upper: boxes.map(([, upper], i) => Math.max(upper, anchor[i])),
  };
  const { x, trace } = evolve(boxed, anchor, evolutionSettings(evolution, anchor.length), new Random(seed));
  // Unpolished, the best member is only checked.
  const checkOnly = flag("evolution.polish", evolution.polish ?? true)
    ? {}
    : { tolerance: Number.POSITIVE_INFINITY, acceptable: 1e-4 };
  return { ...minimize(problem, x, { ...newton, ...checkOnly }), trace };
}

/** A kernel likelihood has no exact Hessian, so its gradient is differenced over a fraction of a standard error. */
function kernelProblem(task: Task, x: number[]): Problem {
  const steps = task.problem.objective(x, true).hessian.map((row, i) => 0.1 / Math.sqrt(Math.abs(row[i]) + 100));
  return { ...task.problem, objective: task.objectiveOf(kernelSurface(task), steps) };
}

function refuse(task: Task, name: string): never {
  const { spec, problem, coordinates, rules } = task;
  const slacks = problem.constraints(
    coordinates.free.map(({ start }) => start?.(USUAL) ?? 0),
    false,
  );
  const broken = Object.keys(spec.fixed).length > 0 ? rules.find((_, i) => slacks[i].value < -SLACK) : undefined;
  if (broken) {
    const cure = coordinates.rules.some(({ rule, isOptional }) => rule === broken && isOptional)
      ? `, or set ${option("stationary", false)}`
      : "";
    throw new UsageError(
      `fixed: with these values ${labelOf(spec)} cannot meet its constraint "${broken}". Change them${cure}.`,
    );
  }
  const cure =
    spec.init === "first-square"
      ? "The first residual may be zero: start the sample a period later, or choose another init"
      : "Check the fixed values and the regressors, or choose another model";
  throw new VolbookError(`${name}: ${labelOf(spec)} gives a variance that is zero, negative or infinite. ${cure}.`);
}

/** The estimates, in coordinates. `name` is the series', for messages. */
export function maximize(task: Task, options: FitOptions, name: string): Maximum {
  const { spec, coordinates } = task;
  const optimizer = oneOf("optimizer", options.optimizer ?? "newton", ["newton", "differential-evolution"]);
  if (options.evolution && optimizer === "newton") {
    throw new UsageError('evolution has no effect on Newton\'s method. Set optimizer to "differential-evolution".');
  }
  const isKernel = spec.dist === "kernel";
  if (coordinates.free.length === 0) {
    // A filter need not be stationary or invertible, only well defined.
    const { slacks } = coordinates.at([], false);
    const { value } = (isKernel ? task.objectiveOf(kernelSurface(task)) : task.problem.objective)([], false);
    const isDefined = coordinates.rules.every(({ isOptional }, i) => isOptional || slacks[i].value >= -1e-8);
    return isDefined && Number.isFinite(value)
      ? { x: [], value, gradient: [], hessian: [], converged: true }
      : refuse(task, name);
  }
  if (optimizer === "newton" && !isKernel) return search(task, options.start) ?? refuse(task, name);

  // A kernel fit starts from the normal quasi-likelihood's maximum.
  const first = options.start ? startAt(task, options.start) : isKernel ? search(task)?.x : startFrom(task, USUAL);
  if (!first) refuse(task, name);
  const problem = isKernel ? kernelProblem(task, first) : task.problem;
  // A kernel with corners gives the likelihood a fine grain of kinks, which ends the search sooner.
  const newton = !isKernel
    ? {}
    : spec.kernel === "normal"
      ? { tolerance: 1e-7, acceptable: 1e-4 }
      : { tolerance: 1e-4, acceptable: 1e-2 };
  const found =
    optimizer === "newton" ? minimize(problem, first, newton) : evolved(task, problem, first, options, newton);
  return Number.isFinite(found.value) ? found : refuse(task, name);
}

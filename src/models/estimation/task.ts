import { addScaled } from "../../math/dense.js";
import { differenceHessian } from "../../math/optimize/curvature.js";
import type { Evaluation, Problem } from "../../math/optimize/problem.js";
import { sum, zeros } from "../../math/vectors.js";
import { ANY, MARGIN } from "../parameter.js";
import { regressorNames } from "../regressors/columns.js";
import type { Spec } from "../spec.js";
import { type RegressorNames, type Structure, structureOf } from "../structure.js";
import type { Fit, Params } from "../types.js";
import { Coordinates } from "./coordinates.js";
import { fixedValues } from "./fixed.js";
import { type Likelihood, likelihoodOf, type Surface } from "./likelihood.js";
import { type Sample, sampleOfFit } from "./sample.js";

export const INVERTIBILITY_RULE = "invertibility";

/** Further than this from the edge of invertibility, its derivatives are not worth a pass over the data. */
const NEAR_EDGE = 0.003;

/** One model on one sample, as a problem of minimisation. */
export interface Task {
  spec: Spec;
  structure: Structure;
  sample: Sample;
  likelihood: Likelihood;
  coordinates: Coordinates;
  fixed: Params;
  /** Minus the log-likelihood of the returns divided by their size, which is the same in any units. */
  problem: Problem;
  /** Its objective, with the outer product of the scores for a Hessian. */
  rough: Problem["objective"];
  /** The rule behind each of the problem's constraints. */
  rules: string[];
  /** The problem's objective for another log-likelihood. `steps` are for differences, where it has no Hessian. */
  objectiveOf(surface: Surface, steps?: number[]): Problem["objective"];
}

function scaled({ value, gradient, hessian }: Evaluation, factor: number, shift: number): Evaluation {
  const none = zeros(gradient.length);
  const scale = (row: number[]): number[] => addScaled(none, row, factor);
  return { value: factor * value + shift, gradient: scale(gradient), hessian: hessian.map(scale) };
}

/** The task that gave a fit. */
export const taskOfFit = (fit: Fit): Task => taskOf(fit.spec, regressorNames(fit.regressors), sampleOfFit(fit));

export function taskOf(spec: Spec, regressors: RegressorNames, sample: Sample): Task {
  const structure = structureOf(spec, regressors);
  const likelihood = likelihoodOf(structure);
  const fixed = fixedValues(structure, spec);
  const coordinates = new Coordinates(structure, sample, fixed, spec.stationary);
  // The search asks whether a point is invertible and then what it is worth, and one pass answers both.
  let latest: { params: Float64Array; values: number[] } | undefined;
  const sharing =
    (full: Likelihood["logLikelihood"], index: number): Surface =>
    (params, sample, derivatives) => {
      if (derivatives) return full(params, sample);
      if (latest?.params !== params)
        latest = { params, values: likelihood.values(coordinates.free.length > 0)(params, sample) };
      return { value: latest.values[index], gradient: [], hessian: [] };
    };
  const sensitivity = sharing(likelihood.sensitivity, 1);
  const evaluate = (surface: Surface, x: number[], derivatives: boolean): Evaluation => {
    const position = coordinates.at(x, derivatives);
    return position.pull(surface(position.params, sample, derivatives));
  };
  /** With a Hessian by differences, where the surface has none of its own. */
  const inFull = (surface: Surface, x: number[], steps = x.map(() => 1e-6)): Evaluation => {
    const found = evaluate(surface, x, true);
    if (found.hessian.length === x.length) return found;
    return { ...found, hessian: differenceHessian((at) => evaluate(surface, at, true).gradient, x, steps) };
  };
  const objectiveOf: Task["objectiveOf"] = (surface, steps) => (x, derivatives) =>
    scaled(derivatives ? inFull(surface, x, steps) : evaluate(surface, x, false), -1, -sample.n * Math.log(sample.sd));

  let last: { x: number[]; slack: Evaluation } | undefined;
  const invertibility = (x: number[], derivatives: boolean): Evaluation => {
    const slack = (wanted: boolean): Evaluation => scaled(evaluate(sensitivity, x, wanted), -1 / sample.n, -MARGIN / 2);
    // Below 1 the slack moves about as fast as the coordinates, so a short step from well inside cannot reach the edge.
    const moved = last ? sum(last.x.map((value, i) => Math.abs(value - x[i]))) : 0;
    if (!last || (moved > 0 && !(Math.min(last.slack.value, 1) - 3 * moved > NEAR_EDGE)))
      last = { x, slack: { ...slack(false), gradient: zeros(x.length) } };
    return derivatives && last.slack.value < NEAR_EDGE ? slack(true) : last.slack;
  };
  const problem: Problem = {
    lower: coordinates.free.map(({ bounds = ANY }) => bounds[0]),
    upper: coordinates.free.map(({ bounds = ANY }) => bounds[1]),
    objective: objectiveOf(sharing(likelihood.logLikelihood, 0)),
    constraints(x, derivatives) {
      const { slacks } = coordinates.at(x, derivatives);
      return structure.isLogarithmic ? [...slacks, invertibility(x, derivatives)] : slacks;
    },
  };
  const rules = [
    ...coordinates.rules.map(({ rule }) => rule),
    ...(structure.isLogarithmic ? [INVERTIBILITY_RULE] : []),
  ];
  const rough = objectiveOf(sharing(likelihood.rough, 0));
  return { spec, structure, sample, likelihood, coordinates, fixed, problem, rough, rules, objectiveOf };
}

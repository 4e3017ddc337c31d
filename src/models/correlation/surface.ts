// The second step as a function of its free parameters: a, b, g and 1/shape, in which it is nearer a quadratic.
import { UsageError } from "../../base/errors.js";
import type { Matrix } from "../../math/dense.js";
import type { Evaluation, Problem } from "../../math/optimize/problem.js";
import { dot, sum } from "../../math/vectors.js";
import { MARGIN } from "../parameter.js";
import { namedNumbers } from "../spec.js";
import type { Params } from "../types.js";
import { type Direction, FirstStep } from "./first-step.js";
import { type Block, blockLikelihood, emptyScores } from "./likelihood.js";
import { pairLikelihood } from "./pair-likelihood.js";
import { type Coefficients, coefficientsOf } from "./recursion.js";
import type { MultivariateFit } from "./types.js";

type Spec = MultivariateFit["spec"];
type Name = keyof Coefficients;

const BOUNDS: Record<Name, [number, number]> = {
  a: [0, 1],
  b: [0, 1 - MARGIN],
  g: [0, 1],
  shape: [1 / 1000, 1 / 2.01],
};
const MOVING: Record<Spec["model"], Name[]> = { dcc: ["a", "b"], adcc: ["a", "b", "g"], ccc: [], ewma: ["b"] };
const LEAST_DECAY = 0.5;

const namesOf = ({ model, dist }: Pick<Spec, "model" | "dist">): Name[] =>
  dist === "t" ? [...MOVING[model], "shape"] : MOVING[model];

/** The fixed parameters, checked. */
export function fixedOf(spec: Pick<Spec, "model" | "dist">, given: Params = {}): Params {
  const names = namesOf(spec);
  const fixed = namedNumbers("fixed", given);
  for (const [name, value] of Object.entries(fixed)) {
    if (!names.includes(name as Name)) {
      const choice = names.length > 0 ? `Its parameters are: ${names.join(", ")}.` : "It has none to fix.";
      throw new UsageError(`fixed names "${name}", which the ${spec.dist} ${spec.model} model lacks. ${choice}`);
    }
    const least = spec.model === "ewma" ? LEAST_DECAY : 0;
    if (name === "shape" ? value > 2 : value >= least && value < 1) continue;
    const range = name === "shape" ? "above 2" : `from ${least} to below 1`;
    throw new UsageError(`fixed: ${name} cannot be ${value}. Use a number ${range}.`);
  }
  return fixed;
}

const likelihoodOf: typeof blockLikelihood = (block, ...rest) =>
  (block.assets.length === 2 ? pairLikelihood : blockLikelihood)(block, ...rest);

/** One pass over the data. The arrays run along the periods. */
export interface Pass {
  logLikelihood: number;
  /** One for each free parameter. */
  scores: Float64Array[];
  /** Of the likelihood, by each period's effect on the first step; zero unless the margins were given. */
  shifts: Float64Array;
}

/** Σ s_t s_tᵀ. */
export const outerProduct = (scores: Float64Array[]): Matrix =>
  scores.map((one) => scores.map((other) => dot(one, other)));

export class Surface {
  readonly free: Name[];
  readonly lower: number[];
  readonly upper: number[];
  readonly n: number;
  /** Of each block, so that every series counts once. */
  readonly weight: number;

  constructor(
    readonly spec: Spec,
    readonly blocks: Block[],
    size: number,
    /** The intercept of Q is positive definite while a + b + asymmetry · g < 1. */
    readonly asymmetry: number,
  ) {
    this.free = namesOf(spec).filter((name) => !(name in spec.fixed));
    this.lower = this.free.map((name) => (spec.model === "ewma" && name === "b" ? LEAST_DECAY : BOUNDS[name][0]));
    this.upper = this.free.map((name) => BOUNDS[name][1]);
    this.n = blocks[0].columns[0].length;
    this.weight = size / (blocks.length * blocks[0].assets.length);
  }

  params(x: number[]): Params {
    const current = (name: Name): number => {
      const coordinate = x[this.free.indexOf(name)];
      return this.spec.fixed[name] ?? (name === "shape" ? 1 / coordinate : coordinate);
    };
    const params = Object.fromEntries(namesOf(this.spec).map((name) => [name, current(name)]));
    return this.spec.model === "ewma" ? { a: 1 - params.b, ...params } : params;
  }

  coordinates(params: Params): number[] {
    return this.free.map((name) => (name === "shape" ? 1 / params.shape : params[name]));
  }

  logLikelihood(x: number[]): number {
    const coefficients = coefficientsOf(this.spec.model, this.params(x));
    return this.weight * sum(this.blocks.map((block) => likelihoodOf(block, coefficients)));
  }

  /** With `firstStep`, the pass follows the margins' directions too; `kept` is the share of the sample in the targets. */
  pass(x: number[], firstStep?: { margins: Direction[][]; kept: number }): Pass {
    const { weight, spec } = this;
    const coefficients = coefficientsOf(spec.model, this.params(x));
    const [all, shifts] = [emptyScores(this.n), new Float64Array(this.n)];
    let total = 0;
    for (const block of this.blocks) {
      const follower = firstStep && new FirstStep(block, coefficients, firstStep.margins);
      total += likelihoodOf(block, coefficients, all, follower);
      if (firstStep) follower?.addShifts(shifts, firstStep.kept);
    }
    const scores = this.free.map((name) => {
      const scale = weight * (name === "shape" ? -(coefficients.shape ** 2) : 1);
      const implied = spec.model === "ewma" && name === "b" ? coefficients.a / (1 - coefficients.b) : 0;
      return all[name].map((score, t) => scale * (score - implied * all.a[t]));
    });
    return { logLikelihood: weight * total, scores, shifts: shifts.map((shift) => weight * shift) };
  }

  constraints(x: number[]): Evaluation[] {
    if (!MOVING[this.spec.model].includes("a")) return [];
    const slopes = { a: -1, b: -1, g: -this.asymmetry, shape: 0 };
    const { a, b, g = 0 } = this.params(x);
    const value = 1 - MARGIN - a - b - this.asymmetry * g;
    return [{ value, gradient: this.free.map((name) => slopes[name]), hessian: [] }];
  }

  /** Minus the log-likelihood, to be minimised. `derivatives` says how to come by its gradient and Hessian. */
  problem(derivatives: (x: number[]) => Evaluation): Problem {
    return {
      lower: this.lower,
      upper: this.upper,
      objective: (x, wanted) =>
        wanted ? derivatives(x) : { value: -this.logLikelihood(x), gradient: [], hessian: [] },
      constraints: (x) => this.constraints(x),
    };
  }
}

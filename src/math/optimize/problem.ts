import type { Matrix } from "../dense.js";

/** A function at a point. The gradient and Hessian may be empty where they were not asked for. */
export interface Evaluation {
  value: number;
  gradient: number[];
  hessian: Matrix;
}

/** Minimise `objective` inside a box, keeping every constraint at or above zero. Coordinates should be of order 1. */
export interface Problem {
  lower: number[];
  upper: number[];
  /** NaN or infinite where the point is not admissible. */
  objective(x: number[], derivatives: boolean): Evaluation;
  constraints(x: number[], derivatives: boolean): Evaluation[];
}

/** How far below zero rounding may leave a constraint. */
export const SLACK = 1e-10;

export const clamp = (problem: Problem, x: number[]): number[] =>
  x.map((value, i) => Math.min(problem.upper[i], Math.max(problem.lower[i], value)));

export const isFeasible = (problem: Problem, x: number[]): boolean =>
  problem.constraints(x, false).every(({ value }) => value >= -SLACK);

/** The problem with some coordinates kept where they start. Their own derivatives need not be finite. */
export function holding(problem: Problem, held: number[]): Problem {
  if (held.length === 0) return problem;
  const moves = problem.lower.map((_, i) => !held.includes(i));
  const without = ({ value, gradient, hessian }: Evaluation, diagonal: number): Evaluation => ({
    value,
    gradient: gradient.map((slope, i) => (moves[i] ? slope : 0)),
    hessian: hessian.map((row, i) => row.map((bend, j) => (moves[i] && moves[j] ? bend : i === j ? diagonal : 0))),
  });
  return {
    ...problem,
    objective: (x, derivatives) => without(problem.objective(x, derivatives), 1),
    constraints: (x, derivatives) => problem.constraints(x, derivatives).map((slack) => without(slack, 0)),
  };
}

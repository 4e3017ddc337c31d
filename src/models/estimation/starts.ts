import { restore } from "../../math/optimize/feasible.js";
import { constantOf } from "../../math/symbolic/expression.js";
import { type Guess, guess } from "../parameter.js";
import { valuesLookup } from "../structure.js";
import type { Params } from "../types.js";
import { persistenceOf } from "../variance/model.js";
import { slowerOf } from "../variance/trend.js";
import type { Task } from "./task.js";

/** What daily returns are usually like. */
export const USUAL = guess(0.05, 0.94);

/** A feasible point near a guess; null if there is none. */
export function startFrom(task: Task, given: Guess): number[] | null {
  const chosen = task.spec.garch === 0 ? { ...given, news: given.news + given.carry / 2, carry: 0 } : given;
  return levelled(
    task,
    task.coordinates.free.map(({ start }) => start?.(chosen) ?? 0),
  );
}

/** A feasible point near some coordinates, with the long-run variance at about the sample's; null if there is none. */
export function levelled({ coordinates, problem, structure }: Task, near: number[]): number[] | null {
  const x = restore(problem, near);
  const omega = coordinates.free.findIndex(({ name }) => name === "omega");
  if (!x || omega < 0 || structure.isLogarithmic) return x;
  const { equation, moments } = structure.build(valuesLookup(coordinates.named(coordinates.at(x, false).params)));
  const rest = 1 - constantOf(slowerOf(persistenceOf(equation, moments), equation.trend));
  return x.with(omega, structure.model.integrated ? 0.02 : Math.max(rest || 0, structure.hasTrend ? 1e-4 : 1e-3));
}

/** A feasible point near some given parameters, the rest as in the usual guess; null if there is none. */
export function startAt(task: Task, given: Params): number[] | null {
  const { coordinates, structure, fixed } = task;
  const usual = structure.names.every((name) => name in given || name in fixed) ? null : startFrom(task, USUAL);
  const others = usual ? coordinates.named(coordinates.at(usual, false).params) : {};
  const x = coordinates.of({ ...others, ...given, ...fixed });
  return x.every(Number.isFinite) ? restore(task.problem, x) : null;
}

import type { Start } from "../estimation/presample.js";
import type { Dynamics } from "./dynamics.js";
import type { Drive } from "./trend.js";

/** Where a process starts, and what drives it from outside. */
export interface Course {
  start: Start<number>;
  /** How many periods keep the starting variance. */
  held: number;
  /** The period in which x goes back to its start, if there is one. */
  restart?: number;
  /** The regressors' effects in each period; empty where there are none. */
  effects: { mean: number[]; variance: number[] };
  /** The logarithm of each period's realized variance, or NaN, in a model that reads one. */
  observed?: Float64Array;
  drive?: Drive;
  /** Room for ε² less its value before the sample, in a model with memory or a window. Copies of a process share it. */
  squares: Float64Array;
  /** The dates of the periods to be forecast, where regressors were joined on them. */
  ahead?: string[] | null;
}

export const needsRoom = ({ weights, trend }: Dynamics): boolean => Boolean(weights || trend?.window);

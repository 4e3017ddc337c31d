import type { TestResult } from "../types.js";

/** The fixed terms of a unit-root regression; `trend` has a constant too. */
export type Deterministic = "none" | "constant" | "trend";

export interface UnitRootTest extends TestResult {
  deterministic: Deterministic;
  /** Of the lagged level; the statistic is this over `stdError`, which Phillips and Perron then correct. */
  coefficient: number;
  stdError: number;
  /** At 1%, 5% and 10%, for this sample size. */
  criticalValues: { level: number; value: number }[];
}

export interface ZivotAndrewsTest extends UnitRootTest {
  breakIn: "constant" | "trend" | "both";
  /** The first observation after the break that speaks most against a unit root, counted from 0, and its date. */
  breakIndex: number;
  breakDate: string | null;
}

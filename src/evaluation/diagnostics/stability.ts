import { VolbookError } from "../../base/errors.js";
import { ones, orthonormalBasis } from "../../math/least-squares.js";
import { sum, type Vector } from "../../math/vectors.js";
import { scores } from "../../models/derived/scores.js";
import { checkFit } from "../../models/dynamics/resume.js";
import type { Fit } from "../../models/types.js";
import { bridgeTail, squaredRunningSums } from "../../stats/brownian-bridge.js";
import { testResult } from "../../stats/test-result.js";
import type { StabilityTest } from "../types.js";

/** Σ S_t′V⁻¹S_t/n for the running sums S of the centred columns, with V their cross-products, and V's rank. */
function drift(columns: Vector[], n: number): { statistic: number; df: number; pValue: number } {
  const units = orthonormalBasis([ones(n), ...columns]).slice(1);
  const statistic = sum(units.map(squaredRunningSums)) / n;
  return { statistic, df: units.length, pValue: units.length > 0 ? bridgeTail(statistic, units.length) : 1 };
}

/** Nyblom's (1989) test that the parameters are constant, jointly and one by one, from the running sums of the scores. */
export function nyblom(model: Fit): StabilityTest {
  checkFit("nyblom", model);
  const { name } = model.series;
  const { names, scores: rows } = scores(model);
  const n = rows.length;
  if (names.length === 0) {
    throw new VolbookError(`${name}: ${model.label} estimates nothing, so Nyblom's test has no parameter to follow.`);
  }
  // Centring makes the test hold too for a parameter on its bound, whose scores do not sum to zero.
  const columns = names.map((_, i) => rows.map((row) => row[i]));
  const parameters = names.map((parameter, i) => {
    const { statistic, pValue } = drift([columns[i]], n);
    return { parameter, statistic, pValue };
  });
  return { ...testResult("nyblom", { name, n, ...drift(columns, n) }), parameters };
}

import { times } from "../../math/vectors.js";
import { skippedSteps } from "../estimation/sample.js";
import { taskOfFit } from "../estimation/task.js";
import type { Fit } from "../types.js";

/** The derivative of each observation's log-likelihood by each estimated parameter. For a kernel fit, the normal's. */
export function scores(fit: Fit): { names: string[]; scores: number[][] } {
  const { spec, params, estimated } = fit;
  const { structure, likelihood, sample } = taskOfFit(fit);
  const all = likelihood.filter(true)(new Float64Array(structure.names.map((name) => params[name])), sample).scores;
  const column = (name: string): Float64Array => all[structure.names.indexOf(name)];
  // A rise in one of the parameters that sum to 1 is a fall in the implied one.
  const summed = structure.model.unitSum?.(spec) ?? [];
  const implied = summed.findLast((name) => !(name in spec.fixed));
  const columns = estimated.map((name) =>
    implied && summed.includes(name) ? column(name).map((score, t) => score - column(implied)[t]) : column(name),
  );
  const skipped = skippedSteps(spec);
  return { names: estimated, scores: times(fit.n, (t) => columns.map((scores) => scores[t + skipped])) };
}

import { VolbookError } from "../../base/errors.js";
import { chiSquareTail } from "../../math/probability.js";
import { sameValues } from "../../math/vectors.js";
import { checkFit } from "../../models/dynamics/resume.js";
import type { Fit } from "../../models/types.js";
import { isUsable } from "../../models/usable.js";
import { testResult } from "../../stats/test-result.js";
import type { LikelihoodRatioTest } from "../types.js";
import { boundaryCount, hasIdleParameter, obstacleToNesting } from "./nesting.js";

/** A general model may score this far below its special case through the optimiser's tolerance at a bound. */
const SHORTFALL = 0.01;

const maximumOf = (model: Fit): number => model.jointLogLikelihood ?? model.logLikelihood;

/** Why the two likelihoods cannot be compared, and the cure; null if they can. */
function faultOf(restricted: Fit, general: Fit): string | null {
  const both = [restricted, general];
  if (!sameValues(restricted.series.values, general.series.values)) {
    return "they were fitted to different returns. Fit both to the same sample, in the same units.";
  }
  if (restricted.spec.init !== general.spec.init) return "their recursions start differently. Give both the same init.";
  if (restricted.n !== general.n) return "they leave different returns out of the likelihood. Give both the same burn.";
  const [own, other] = both.map(({ realized, driver }) => realized ?? driver?.values ?? []);
  if (restricted.spec.model === general.spec.model && !sameValues(own, other)) {
    return "they observe different series beside the returns. Give both the same one.";
  }
  if (both.some(({ spec }) => spec.varianceTargeting)) {
    return "variance targeting does not maximise the likelihood. Fit both without it.";
  }
  const stuck = both.find(({ converged }) => !converged);
  if (stuck) return `${stuck.label} did not converge. See its warnings.`;
  const obstacle = obstacleToNesting(restricted, general);
  if (obstacle) {
    return obstacleToNesting(general, restricted)
      ? `the first is no special case of the second, because of ${obstacle}. Compare them by AIC or BIC.`
      : "the second is a special case of the first. Give the restricted fit first.";
  }
  if (general.estimated.length <= restricted.estimated.length) {
    return "the second estimates no more parameters than the first. Compare them by AIC or BIC.";
  }
  // A t stops short of the normal, at a finite shape, and so scores a little lower on thin tails.
  const isAllButNormal = restricted.spec.dist.endsWith("normal") && general.params.shape > 99;
  if (isAllButNormal || maximumOf(general) >= maximumOf(restricted) - SHORTFALL) return null;
  return 'the wider model has the lower likelihood. Use init "presample", under which they nest exactly, and start it from the first\'s params.';
}

/** Tests a fit against a wider one that nests it, on the same returns. */
export function likelihoodRatio(restricted: Fit, general: Fit): LikelihoodRatioTest {
  for (const model of [restricted, general]) checkFit("likelihoodRatio", model);
  const { name } = general.series;
  const fault = faultOf(restricted, general);
  if (fault)
    throw new VolbookError(`${name}: ${restricted.label} cannot be tested against ${general.label}, for ${fault}`);

  const statistic = Math.max(0, 2 * (maximumOf(general) - maximumOf(restricted)));
  const df = general.estimated.length - restricted.estimated.length;
  const edges = boundaryCount(restricted, general);
  // With one restriction on a boundary the law is an even mixture of χ²(df − 1) and χ²(df) (Self and Liang, 1987).
  const narrower = df > 1 ? chiSquareTail(statistic, df - 1) : Number(statistic < 1e-6);
  const pValue = edges > 0 ? (narrower + chiSquareTail(statistic, df)) / 2 : chiSquareTail(statistic, df);
  const doubts: [boolean, string][] = [
    ...[restricted, general].map((model): [boolean, string] => [
      !isUsable(model),
      `${model.label} is unusable, so no conclusion can rest on this test.`,
    ]),
    [edges > 1, `${edges} restrictions lie on boundaries, so the p-value is an upper bound.`],
    [hasIdleParameter(restricted, general), "Under the null some parameters have no effect, so the p-value is rough."],
    [
      restricted.spec.model === "ewma" && general.spec.model !== "ewma",
      "EWMA is not stationary, so the p-value is rough.",
    ],
    [general.spec.dist === "kernel", "The density is itself estimated, so the p-value is rough."],
  ];
  const warnings = doubts.flatMap(([applies, text]) => (applies ? [text] : []));
  return {
    ...testResult("likelihood-ratio", { name, n: general.n, statistic, df, pValue, warnings }),
    restricted: restricted.label,
    general: general.label,
    boundary: edges > 0,
  };
}

// How the series move together: their correlations, and the spillovers among their volatilities.

import { attempt } from "../../base/errors.js";
import { onCommonDates } from "../../data/align.js";
import type { Series } from "../../data/series.js";
import { keepOnly, placeOf } from "../../data/series.js";
import { engleSheppard } from "../../evaluation/portfolio/constancy.js";
import type { Matrix } from "../../math/dense.js";
import { longRunCorrelation } from "../../models/correlation/forecast.js";
import { correlationPath } from "../../models/correlation/history.js";
import { correlationOf } from "../../models/correlation/packed.js";
import { everyAsset, shocksOf, walk } from "../../models/correlation/recursion.js";
import { meanCorrelation, meanProduct } from "../../models/correlation/target.js";
import type { MultivariateFit } from "../../models/correlation/types.js";
import { pairsOf } from "../../present/tables/multivariate.js";
import { type Connectedness, connectedness } from "../../stats/connectedness/connectedness.js";
import type { Assessment, Subject } from "../findings/assess.js";
import { rejects } from "../findings/level.js";
import { periodOf } from "../sample/period.js";
import { type Joint, jointOf, jointOptions } from "./joint.js";
import type { Correlations, JointFindings, Omission, Pair, Spillovers } from "./types.js";

/** The findings, with the results that they were drawn from. Those are null where the findings are. */
export interface Comovement {
  findings: JointFindings;
  fit: MultivariateFit | null;
  /** The correlations of the next period, and their mean through time. */
  next: Matrix | null;
  path: Series | null;
  spillovers: Connectedness | null;
}

/** A correlation with the period before that is too large for chance, and large enough to matter. */
const LAG = { least: 0.15, errors: 4.5 };
/** Net spillovers below this many points name no giver or taker. */
const LEAST_NET = 2;
/** A mean correlation that ranges over less than this has not moved to any purpose. */
const LEAST_RANGE = 0.1;
const ROLLING = { window: 250, windows: 150 };

function lagOf({ margins, names }: MultivariateFit): Pair | null {
  const columns = margins.map(shocksOf);
  const sizes = columns.map((column) => Math.sqrt(meanProduct(column, column)));
  let best: Pair | null = null;
  let limit = Math.max(LAG.least, LAG.errors / Math.sqrt(columns[0].length));
  for (const [i, j] of pairsOf(names.length).flatMap((pair) => [pair, pair.toReversed()])) {
    const correlation = meanProduct(columns[i].subarray(0, -1), columns[j].subarray(1)) / (sizes[i] * sizes[j]);
    if (Math.abs(correlation) <= limit) continue;
    limit = Math.abs(correlation);
    best = { names: [names[i], names[j]], correlation };
  }
  return best;
}

function correlationsOf(fit: MultivariateFit, next: Matrix, path: Series): Correlations {
  const { names, n, params, stdErrors } = fit;
  const test = attempt(() => engleSheppard(fit));
  const extreme = (sign: number): Correlations["lowest"] => {
    const at = path.values.reduce((best, value, t) => (sign * value > sign * path.values[best] ? t : best), 0);
    return { place: placeOf(path, at), value: path.values[at] };
  };
  const [lowest, highest] = [extreme(-1), extreme(1)];
  const pairs = pairsOf(names.length)
    .map(([i, j]): Pair => ({ names: [names[i], names[j]], correlation: next[i][j] }))
    .sort((a, b) => b.correlation - a.correlation);
  // The second step's own error is at hand in every report, so that all of them decide alike.
  const isMoving =
    params.a > 2 * (stdErrors.secondStep.a ?? params.a) || highest.value - lowest.value > 2 * LEAST_RANGE;
  const movement =
    params.a > 0 && !(test instanceof Error) && rejects(test) ? "dynamic" : isMoving ? "unclear" : "constant";
  return {
    n,
    from: placeOf(path, 0),
    to: placeOf(path, n - 1),
    period: periodOf(path),
    movement,
    pValue: test instanceof Error ? null : test.pValue,
    halfLife: movement === "constant" ? null : fit.halfLife,
    now: meanCorrelation(next),
    longRun: meanCorrelation(longRunCorrelation(fit)),
    lowest,
    highest,
    closest: pairs[0],
    loosest: pairs[pairs.length - 1],
    lag: lagOf(fit),
    pairs:
      fit.spec.likelihood === "full" ? null : Math.min(pairs.length, jointOptions(names.length).pairs ?? pairs.length),
    shrinkage: fit.shrinkage,
  };
}

/** Of measured volatility where every series has it on most of the dates, and otherwise of the margins' fitted ones. */
function connectednessOf(
  fit: MultivariateFit,
  subjects: Subject[],
  rolling: boolean,
): [Connectedness, Spillovers["measure"]] | null {
  const measures = fit.names.flatMap((name) => {
    const realized = subjects.find(({ returns }) => returns.name === name)?.realized;
    return realized?.dates ? { ...keepOnly(realized, (value) => value > 0), name } : [];
  });
  const measured = measures.length === fit.names.length ? onCommonDates(...measures) : null;
  const isMeasured = measured !== null && measured[0].values.length >= Math.min(fit.n / 2, 2 * ROLLING.window);
  const n = isMeasured ? measured[0].values.length : fit.n;
  const window = Math.max(ROLLING.window, 10 * fit.names.length);
  const windows = rolling && n >= 2 * window ? { window, step: Math.ceil((n - window) / ROLLING.windows) } : null;
  const inputs = isMeasured ? measured : fit.margins.map((margin) => ({ ...margin, warnings: [] }));
  const whole = attempt(() => connectedness(inputs, { log: true }));
  if (whole instanceof Error) return null;
  // The windows may afford fewer lags, which must not change the figures of the whole sample.
  const moving = windows && attempt(() => connectedness(inputs, { log: true, ...windows }));
  return [
    { ...whole, rolling: moving && !(moving instanceof Error) ? moving.rolling : null },
    isMeasured ? "measured" : "fitted",
  ];
}

function spilloversOf(
  { names, net, total, lags, horizon, warnings }: Connectedness,
  measure: Spillovers["measure"],
): Spillovers {
  const at = (value: number): Spillovers["giver"] =>
    Math.abs(value) < LEAST_NET ? null : { name: names[net.indexOf(value)], net: value / 100 };
  const [giver, taker] = [at(Math.max(...net)), at(Math.min(...net))];
  return { measure, lags, horizon, total: total / 100, giver, taker, crowded: warnings.length > 0 };
}

/** `before` were left out before the joint model was tried, and `rolling` asks for connectedness through time too. */
export function comovementOf(
  { fit, omitted, failure, cut }: Joint,
  subjects: Subject[],
  before: Omission[],
  rolling: boolean,
): Comovement {
  const findings = {
    names: [],
    cut: [],
    omitted: [...before, ...omitted],
    failure,
    correlations: null,
    spillovers: null,
  };
  if (!fit) return { findings, fit, next: null, path: null, spillovers: null };
  const next = correlationOf(walk(fit, everyAsset(fit)).q, fit.names.length);
  const path = correlationPath(fit);
  const found = connectednessOf(fit, subjects, rolling);
  return {
    findings: {
      ...findings,
      names: fit.names,
      cut: cut.filter((name) => fit.names.includes(name)),
      correlations: correlationsOf(fit, next, path),
      spillovers: found && spilloversOf(...found),
    },
    fit,
    next,
    path,
    spillovers: found?.[0] ?? null,
  };
}

export const unusableOf = ({ findings }: Pick<Assessment, "findings">): Omission[] =>
  findings.flatMap(({ name, verdict }): Omission[] => (verdict === "unusable" ? [{ name, why: "unusable" }] : []));

/** How the usable series of a study move together. One that would cost the others half of their dates is left out. */
export function comovement(assessment: Pick<Assessment, "findings" | "usable">): Comovement {
  const { usable } = assessment;
  const joint = jointOf(
    usable.map(({ returns }) => returns),
    0.5,
    false,
  );
  return comovementOf(joint, usable, unusableOf(assessment), false);
}

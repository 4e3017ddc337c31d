import { UsageError } from "../base/errors.js";
import { remembered } from "../base/memo.js";
import { type Expr, expr, square, type Term } from "../math/symbolic/expression.js";
import { div, pow } from "../math/symbolic/functions.js";
import { type Family, familyMoments, type Moments } from "./distributions/family.js";
import { FAMILIES } from "./distributions/registry.js";
import { meanParameters } from "./mean.js";
import { ANY, type Lookup, type Parameter, POSITIVE, type Scales } from "./parameter.js";
import type { Spec } from "./spec.js";
import type { Params } from "./types.js";
import { type Equation, interceptFor, type VarianceModel } from "./variance/model.js";
import { VARIANCE_MODELS } from "./variance/registry.js";
import { PRODUCT } from "./variance/trend.js";

/** The parameter names of the regressors. */
export interface RegressorNames {
  mean: string[];
  variance: string[];
}

/** A mean, a variance equation and a distribution put together. Specs that differ only in values share one. */
export interface Structure {
  /** Of the first spec with this structure; its `fixed`, `burn`, `stationary` and kernel fields say nothing of a later one. */
  spec: Spec;
  model: VarianceModel;
  family: Family;
  regressors: RegressorNames;
  parameters: Parameter[];
  names: string[];
  /** Whether `omega` follows from the residuals' variance. The likelihood then ignores the value that it is given. */
  targeted: boolean;
  isLogarithmic: boolean;
  /** Whether the variance has a long-run component. */
  hasTrend: boolean;
  /** Whether it has a long weighted sum of past shocks. */
  hasMemory: boolean;
  /** How many of the first parameters are the mean's. */
  meanCount: number;
  build(p: Lookup): { equation: Equation; moments: Moments };
}

const structures = new Map<string, Structure>();

export function structureOf(spec: Spec, regressors: RegressorNames): Structure {
  const { model, arch, garch, ar, ma, mean, inMean, dist, init } = spec;
  const targeted = spec.varianceTargeting && !("omega" in spec.fixed);
  const key = JSON.stringify([
    model,
    arch,
    garch,
    ar,
    ma,
    mean,
    inMean,
    dist,
    init,
    spec.burn > 0,
    targeted,
    regressors,
  ]);
  return remembered(structures, key, () => assemble(spec, regressors, targeted));
}

/** Looks up known values, so that formulas fold into numbers. */
export const valuesLookup =
  (params: Params): Lookup =>
  (name) =>
    expr(params[name]);

function assemble(spec: Spec, regressors: RegressorNames, targeted: boolean): Structure {
  const model = VARIANCE_MODELS[spec.model];
  const family = FAMILIES[spec.dist];
  const build: Structure["build"] = (p) => {
    const moments = familyMoments(family, p);
    return { equation: model.equation(spec, p, moments), moments };
  };
  const unit = ({ p, sd }: Scales): Term => {
    const { link, trend } = build(p).equation;
    return link.power && trend?.join !== PRODUCT ? pow(sd, link.power) : 1;
  };
  const origin = ({ p, sd }: Scales): Expr => {
    const { equation, moments } = build(p);
    return interceptFor(equation, moments, square(sd));
  };
  const { link, intercept, trend, memory } = build(() => expr(3)).equation;
  const isLogarithmic = link.power === null;
  if (targeted && intercept !== undefined) {
    throw new UsageError(
      `Variance targeting sets the constant of a single recursion, and model "${spec.model}" has two. Leave it out.`,
    );
  }
  const ofMean = meanParameters(spec, regressors.mean);
  // Beside regressors the sign of omega depends on how they are coded, and only the variance must stay positive.
  const limits = regressors.variance.length > 0 ? {} : POSITIVE;
  const omega: Parameter = isLogarithmic
    ? { name: "omega", origin }
    : { name: "omega", unit, box: [1e-12, 1.5], ...limits };
  const parameters = [
    ...ofMean,
    ...(intercept === undefined ? [omega] : []),
    ...model.parameters(spec),
    ...regressors.variance.map((name) => ({
      name,
      bounds: ANY,
      unit: (scales: Scales) => div(unit(scales), scales.regressor(name)),
    })),
    ...family.parameters,
  ];
  return {
    spec,
    model,
    family,
    regressors,
    parameters,
    names: parameters.map(({ name }) => name),
    targeted,
    isLogarithmic,
    hasTrend: trend !== undefined,
    hasMemory: memory !== undefined,
    meanCount: ofMean.length,
    build,
  };
}

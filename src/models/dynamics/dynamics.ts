import { once, remembered } from "../../base/memo.js";
import { compileFunctions } from "../../math/symbolic/emit.js";
import { constantOf, variable } from "../../math/symbolic/expression.js";
import { sum, times } from "../../math/vectors.js";
import { type Law, lawOf, nodeMoments } from "../distributions/family.js";
import { kernelLaw } from "../distributions/kernel.js";
import { skippedSteps } from "../estimation/sample.js";
import { riskTerm } from "../mean.js";
import { lagNames, MARGIN } from "../parameter.js";
import { regressorNames } from "../regressors/columns.js";
import type { Spec } from "../spec.js";
import { type Structure, structureOf, valuesLookup } from "../structure.js";
import type { Fit, Params } from "../types.js";
import { type Equation, powerLink } from "../variance/model.js";
import { isDriven, slowerOf, type Trend, trendWeights } from "../variance/trend.js";

/** A model's formulas, compiled to take numbers. */
export interface Formulas {
  /** Writes the news at each lag. */
  news(e: number, z: number, memory: number, x: number, trend: number, observed: number, out: Float64Array): void;
  /** What x and τ make together; x itself in a model with no trend. */
  join(x: number, trend: number): number;
  /** The next τ of a second state; or τ from a driver's sum, which is then the first argument. */
  trend(trend: number, surprise: number, recent: number): number;
  /** The mean of the observed value, in a model with a measurement. */
  measure(x: number, z: number): number;
  sigma(x: number): number;
  /** The x of a variance. */
  level(variance: number): number;
  /** The in-mean term of a σ. */
  risk(sigma: number): number;
}

/** E τ_t = intercept + carry · τ_{t-1} + recent · (its mean over the window), unless `weights` on a driver set it. */
export interface TrendNumbers {
  rest: 0 | 1;
  intercept: number;
  carry: number;
  recent: number;
  /** 0 if there is none. */
  window: number;
  weights: Float64Array | null;
}

function trendNumbers(trend: Trend): TrendNumbers {
  const still = { rest: trend.join.rest, intercept: 0, carry: 1, recent: 0, window: 0, weights: null };
  if (isDriven(trend)) return { ...still, weights: trend.driver.weights(constantOf(trend.driver.by))[0] };
  const [intercept, carry, recent] = Object.values(trendWeights(trend)).map(constantOf);
  return { ...still, intercept, carry, recent, window: trend.window ?? 0 };
}

/** A model at given parameters, in plain numbers. Arrays run by lag, and those of the variance have one length. */
export interface Dynamics {
  structure: Structure;
  params: Params;
  law: Law;
  /** Its formulas, which fold into numbers. For more than a few values, the compiled ones are quicker. */
  equation: Equation;
  formulas(): Formulas;
  /** The constant in x's recursion. */
  intercept: number;
  ar: number[];
  ma: number[];
  /** δ in x = σ^δ; null for a logarithm. */
  power: number | null;
  carry: number[];
  /** E[news | x] = offset + slope · x + memory · E[memory]. */
  expected: { offset: number; slope: number; memory: number }[];
  /** The weights on past ε², in a model with memory. */
  weights: Float64Array | null;
  trend: TrendNumbers | null;
  /** The standard deviation of the observed value about its mean; null in a model with no measurement. */
  noise: number | null;
  /** The persistence of x alone. */
  quick: number;
  persistence: number;
  /** Whether forecasts settle at a long-run level. */
  reverts: boolean;
}

const compiled = new WeakMap<Structure, (values: number[]) => Formulas>();

function compile(structure: Structure): (values: number[]) => Formulas {
  const parameters = structure.names.map((_, i) => variable(`p[${i}]`));
  const { equation } = structure.build((name) => parameters[structure.names.indexOf(name)]);
  const { trend, measurement } = equation;
  const [a, b, c, d, e, f] = [..."abcdef"].map((name) => variable(name, 1));
  return compileFunctions<Formulas>({
    news: equation.news({ e: a, z: b, memory: c, x: d, trend: e, observed: f }),
    join: trend?.join.variance(a, b) ?? a,
    trend: !trend ? a : isDriven(trend) ? trend.level(a) : trend.next({ trend: a, surprise: b, recent: c }),
    measure: measurement?.mean(a, b) ?? a,
    sigma: equation.link.sigmaTo(a, 1),
    level: equation.link.fromVariance(a),
    risk: riskTerm(structure.spec, powerLink(1), a),
  });
}

/** `estimated` is the distribution where it is a kernel estimate. */
export function dynamicsOf(structure: Structure, params: Params, estimated?: Law): Dynamics {
  const { spec, family, names, model } = structure;
  const { equation, moments } = structure.build(valuesLookup(params));
  const news = equation.expectedNews(estimated ? nodeMoments(estimated.nodes()) : moments);
  const depth = Math.max(news.length, equation.carry.length);
  const carry = times(depth, (lag) => constantOf(equation.carry[lag] ?? 0));
  const expected = times(depth, (lag) => {
    const { offset = 0, slope = 0, memory = 0 } = news[lag] ?? {};
    return { offset: constantOf(offset), slope: constantOf(slope), memory: constantOf(memory) };
  });
  const weights = equation.memory?.weights(constantOf(equation.memory.by ?? 0))[0] ?? null;
  // FIGARCH with d = 0 has no memory, and is a GARCH.
  const isForgetful = weights?.[0] === 0;
  const total = sum(carry) + sum(expected.map(({ slope, memory }) => slope + (isForgetful ? 0 : memory)));
  // A moment that does not exist makes the expected news infinite.
  const quick = model.integrated && !isForgetful ? 1 : Number.isNaN(total) ? Number.POSITIVE_INFINITY : total;
  const persistence = constantOf(slowerOf(quick, equation.trend));
  return {
    structure,
    params,
    law:
      estimated ??
      lawOf(
        family,
        family.parameters.map(({ name }) => params[name]),
      ),
    equation,
    formulas: once(() => remembered(compiled, structure, () => compile(structure))(names.map((name) => params[name]))),
    intercept: constantOf(equation.intercept ?? params.omega),
    ar: lagNames("ar", spec.ar).map((name) => params[name]),
    ma: lagNames("ma", spec.ma).map((name) => params[name]),
    power: equation.link.power && constantOf(equation.link.power),
    carry,
    expected,
    weights,
    trend: equation.trend ? trendNumbers(equation.trend) : null,
    noise: equation.measurement ? constantOf(equation.measurement.sd) : null,
    quick,
    persistence,
    reverts: persistence < 1 - 2 * MARGIN,
  };
}

/** What of a fit says how it moves. */
export type Fitted = Pick<Fit, "params" | "regressors" | "residuals" | "volatility" | "updated"> & { spec: Spec };

/** The standardised residuals that are in the likelihood. */
export const innovationsOf = ({ spec, residuals, volatility }: Fitted): number[] =>
  residuals.map((e, t) => e / volatility[t]).slice(skippedSteps(spec));

/** Those on which the parameters were estimated, so that an update changes nothing but the state. */
export const fittedInnovations = (fit: Fitted): number[] =>
  innovationsOf(fit).slice(0, -(fit.updated ?? 0) || undefined);

export function fitDynamics(fit: Fitted): Dynamics {
  const { spec, regressors, params } = fit;
  const estimated = spec.dist === "kernel" ? kernelLaw(fittedInnovations(fit), spec.kernel) : undefined;
  return dynamicsOf(structureOf(spec, regressorNames(regressors)), params, estimated);
}

import { add, type Expr, expr, mul, sub, type Term } from "../../math/symbolic/expression.js";
import { div, exp, log, pow } from "../../math/symbolic/functions.js";
import { times } from "../../math/vectors.js";
import type { Moments } from "../distributions/family.js";
import type { Params } from "../parameter.js";
import { type Guess, type Interval, type Lookup, lagNames, type Parameter } from "../parameter.js";
import type { Trend } from "./trend.js";

export interface Orders {
  arch: number;
  garch: number;
}

/** The measure x of volatility that a model's recursion moves: a power of σ, or a logarithm. */
export interface Link {
  /** δ in x = σ^δ; null for a logarithm. */
  power: Expr | null;
  /** σ^k. */
  sigmaTo(x: Expr, k: number): Expr;
  logSigma(x: Expr): Expr;
  fromVariance(variance: Expr): Expr;
}

export const powerLink = (power: Term): Link => ({
  power: expr(power),
  sigmaTo: (x, k) => pow(x, div(k, power)),
  logSigma: (x) => div(log(x), power),
  fromVariance: (variance) => pow(variance, mul(0.5, power)),
});

/** x = ln σ^k. */
export const logLink = (k: number): Link => ({
  power: null,
  sigmaTo: (x, wanted) => exp(mul(wanted / k, x)),
  logSigma: (x) => mul(1 / k, x),
  fromVariance: (variance) => mul(k / 2, log(variance)),
});

/** What one period adds to the past. */
export interface Shock {
  /** ε. */
  e: Expr;
  /** ε/σ. */
  z: Expr;
  /** The weighted sum of ε² up to this period, in a model with `memory`. */
  memory: Expr;
  /** This period's x. */
  x: Expr;
  /** This period's τ, in a model with a `trend`. */
  trend: Expr;
  /** The logarithm of this period's realized variance, in a model with a `measurement`. */
  observed: Expr;
}

/** A condition on the parameters, which holds where `slack` ≥ 0. */
export interface Constraint {
  slack: Expr;
  /** Such as "alpha1 + gamma1 ≥ 0". */
  rule: string;
}

/**
 * x_t = omega + Σ news_i(t - i) + Σ carry_j · x_{t-j}. The one statement serves estimation, with all its derivatives,
 * and filtering, forecasts and simulation. Under a power link, news scales as x does; under a logarithm it depends on z alone.
 */
export interface Equation {
  link: Link;
  /** In place of `omega`, which is then no parameter unless the model lists it. */
  intercept?: Term;
  carry: Expr[];
  /** By lag. */
  news(shock: Shock): Expr[];
  /** By lag: E[news | x] = offset + slope · x + memory · E[memory]. Each is 0 when absent. */
  expectedNews(moments: Moments): { offset?: Term; slope?: Term; memory?: Term }[];
  /** Weights on ε²_t, ε²_{t-1}, ..., followed by their first and second derivatives by the parameter `by`. */
  memory?: { by?: Expr; weights(by: number): Float64Array[] };
  /** A long-run component τ. The link then applies to what x and τ make together, and must be `powerLink(2)`. */
  trend?: Trend;
  /** `observed` is normal about `mean`, and its likelihood joins that of the returns. */
  measurement?: { mean(x: Expr, z: Expr): Expr; sd: Expr };
  constraints?: Constraint[];
  /** What stationarity asks besides persistence < 1. */
  stationarity?: Constraint[];
}

/** How clearly the data speak for a model. */
export interface Strength {
  /** Its log-likelihood less a constant variance's. */
  gain: number;
  /** The number of returns. */
  n: number;
  /** Whether the gain is too small to trust one start. */
  isWeak: boolean;
  /** Whether one residual is large enough to make a maximum of its own. */
  isWild(): boolean;
}

/** And for the best maximum so far. */
export interface Evidence extends Strength {
  /** How many standard errors a coordinate lies from zero; 0 if it is on a bound or undetermined. */
  clarity(name: string): number;
  /** How far the log-likelihood falls with these changes to the coordinates. */
  fallAt(changes: Params): number;
}

/** A start, as changes to the coordinates of the best maximum. */
export interface Rival {
  changes: Params;
  /** Those kept until the others have settled, since the first steps would leave the corner that they mark. */
  held: string[];
}

export const rival = (changes: Params, held: Params = {}): Rival => ({
  changes: { ...changes, ...held },
  held: Object.keys(held),
});

export interface VarianceModel {
  title: string;
  /** The default, least and greatest of each order; 1 lag of each, with any number allowed, by default. */
  orders?: Partial<Record<keyof Orders, readonly [usual: number, least: number, most: number]>>;
  /** All but `omega`, unless the equation has an `intercept` of its own. */
  parameters(orders: Orders): Parameter[];
  equation(orders: Orders, p: Lookup, moments: Moments): Equation;
  tex(orders: Orders): string;
  /** Parameters that the model itself fixes, as an alias of a wider one does. */
  fixed?(orders: Orders): Params;
  /** Parameters that sum to 1; the last that is free is implied. */
  unitSum?(orders: Orders): string[];
  /** Whether shocks never die out geometrically, so that persistence is 1 whatever the parameters. */
  integrated?: boolean;
  /** Whether σ² is exponential in z, so that its mean needs tails thinner than any power. */
  exponential?: boolean;
  /** The option of `fit` that gives the series which a `measurement` explains, or which drives the `trend`. */
  observes?: "realized" | "driver";
  /** How many returns a slow start needs before it can be scored; none by default. */
  burn?: number;
  /** Whether its news has |ε| in it, which puts a kink in the likelihood wherever a residual is zero. */
  kinked?: boolean;
  /** Starts that the search always tries, besides the usual one. A list, even if empty, replaces the start that a wild residual adds. */
  guesses?: Guess[];
  /** Where a higher maximum tends to lie, given the coordinates of the best one so far and how sure it is; the likeliest first. */
  rivals?(best: Params, evidence: Evidence): Rival[];
}

export const FIRST_ORDER: VarianceModel["orders"] = { arch: [1, 1, 1], garch: [1, 1, 1] };

export const PERSISTENCE_RULE = "persistence < 1";

/** The formulas of `name1` to `nameN`. */
export const lagsOf = (p: Lookup, name: string, count: number): Expr[] => lagNames(name, count).map((each) => p(each));

/** beta1 to betaN, which share the guess's weight on past variance. */
export function betas(
  count: number,
  bounds: Interval = [0, 1],
  total = (guess: Guess): number => guess.carry,
): Parameter[] {
  return lagNames("beta", count).map((name, lag) => ({
    name,
    bounds,
    start: (guess) => total(guess) * (guess.lags === "even" ? 1 / count : Number(lag === count - 1)),
  }));
}

/** A TeX term for each lag, with `#` standing for the lag; a sum where there are several. */
export function lagTex(count: number, term: string, index = "i"): string {
  if (count < 2) return count === 0 ? "" : ` + ${term.replaceAll("#", "1")}`;
  return ` + \\sum_{${index}=1}^{${count}} ${term.replaceAll("#", index)}`;
}

/** Equations one below another. */
export const linesTex = (...lines: string[]): string => `\\begin{gathered} ${lines.join(" \\\\ ")} \\end{gathered}`;

/** The sum of the expected effects, on later x, of a rise of 1 in x. */
export function persistenceOf(equation: Equation, moments: Moments): Expr {
  const news = equation.expectedNews(moments).map(({ slope = 0, memory = 0 }) => add(slope, memory));
  return add(...news, ...equation.carry);
}

/** The part of the expected news that does not depend on x. */
const driftOf = (equation: Equation, moments: Moments): Expr =>
  add(...equation.expectedNews(moments).map(({ offset = 0 }) => offset));

/** The intercept that makes the long-run mean of x that of this variance. */
export function interceptFor(equation: Equation, moments: Moments, variance: Expr): Expr {
  const level = equation.link.fromVariance(variance);
  return sub(mul(level, sub(1, persistenceOf(equation, moments))), driftOf(equation, moments));
}

/** The partial autocorrelations of an autoregression, by Levinson's recursion run backwards. All lie in (-1, 1) if it is stationary. */
export function reflections(coefficients: Expr[]): Expr[] {
  const last = coefficients.at(-1);
  if (!last) return [];
  const rest = coefficients.length - 1;
  const shorter = times(rest, (j) =>
    div(add(coefficients[j], mul(last, coefficients[rest - 1 - j])), sub(1, mul(last, last))),
  );
  return [...reflections(shorter), last];
}

import { once, remembered } from "../../base/memo.js";
import { densityNodes, expectation, type Nodes } from "../../math/quadrature.js";
import type { Random } from "../../math/random.js";
import { compileFunctions } from "../../math/symbolic/emit.js";
import { add, type Expr, expr, mul, square, type Term, variable } from "../../math/symbolic/expression.js";
import { exp, numeric } from "../../math/symbolic/functions.js";
import type { Lookup, Parameter } from "../parameter.js";

/** A family of distributions with mean 0 and variance 1. `values` follow the order of `parameters`. */
export interface Family {
  /** How a fit's label ends. */
  suffix: string;
  parameters: Parameter[];
  /** z² is given as well, for it can often be had without a square root. */
  logDensity(z: Expr, zSquared: Expr, values: Expr[]): Expr;
  /** E|z|^power of a symmetric family. Without it moments are integrated numerically. */
  absoluteMoment?(power: Term, values: Expr[]): Expr;
  law(values: number[]): FamilyLaw;
}

export interface FamilyLaw {
  cdf(z: number): number;
  quantile(p: number): number;
  /** E[z; z ≤ limit]. */
  partialMean(limit: number): number;
  /** E[z²; z ≤ limit], where it has a closed form. */
  partialSquare?(limit: number): number;
  draw(random: Random): number;
  /** Moments of this order and above are infinite. */
  tailIndex: number;
  /** Whether E exp(a|z|) is finite for every a. */
  thinTailed: boolean;
  /** Where the density has a kink, other than at 0. */
  kink?: number;
}

/** One distribution, in numbers. */
export interface Law extends FamilyLaw {
  density(z: number): number;
  nodes(): Nodes;
}

/** Expectations under the distribution of z. */
export interface Moments {
  /** E[|z|^power; z has this sign]. */
  half(sign: -1 | 1, power: Term): Expr;
  of(f: (z: number) => number): Expr;
}

export const absoluteMoment = (moments: Moments): Expr => add(moments.half(-1, 1), moments.half(1, 1));

type Density = (values: number[]) => { density(z: number): number };
const densities = new Map<Family, Density>();

function compileDensity(family: Family): Density {
  const z = variable("a", 1);
  const parameters = family.parameters.map((_, i) => variable(`p[${i}]`));
  return compileFunctions<ReturnType<Density>>({ density: exp(family.logDensity(z, square(z), parameters)) });
}

export function lawOf(family: Family, values: number[]): Law {
  const density = (z: number): number => compiled()(z);
  const compiled = once(() => remembered(densities, family, () => compileDensity(family))(values).density);
  const law = family.law(values);
  const nodes = (): Nodes => {
    const found = densityNodes(compiled(), [0, law.kink ?? 0]);
    // Near 2 degrees of freedom some of the variance lies beyond any node; the outermost two stand for it.
    const missing = 1 - expectation(found, (z) => z * z);
    const ends = [0, found.points.length - 1];
    const shares = ends.map((i) => found.weights[i] * found.points[i] ** 2);
    if (missing > 1e-9 && law.tailIndex < 3)
      for (const i of ends) found.weights[i] *= 1 + missing / (shares[0] + shares[1]);
    return found;
  };
  return { ...law, density, nodes };
}

const halfPower =
  (sign: number, power: number) =>
  (z: number): number =>
    z * sign > 0 ? (power === 1 ? z * sign : power === 2 ? z * z : (z * sign) ** power) : 0;

/** Moments as constants, for a distribution that is known only by its nodes. */
export function nodeMoments(nodes: Nodes): Moments {
  const of = (f: (z: number) => number): Expr => expr(expectation(nodes, f));
  return { of, half: (sign, power) => of(halfPower(sign, expr(power).constant ?? Number.NaN)) };
}

const recentNodes = new Map<string, Nodes>();

/** The differences behind a numerical derivative visit the same few distributions again and again. */
function nodesAt(family: Family, values: number[]): Nodes {
  if (recentNodes.size > 64) recentNodes.clear();
  return remembered(recentNodes, `${family.suffix} ${values}`, () => lawOf(family, values).nodes());
}

/** Moments as formulas in the family's parameters. */
export function familyMoments(family: Family, p: Lookup): Moments {
  const values = family.parameters.map(({ name }) => p(name));
  const known = new Map<unknown, Expr>();
  const half = (sign: -1 | 1, power: Term): Expr => {
    // A mean of 0 makes the two halves of E|z| equal under any distribution.
    if (sign === -1 && (family.absoluteMoment || power === 1)) return half(1, power);
    return remembered(known, `${sign} ${typeof power === "number" ? power : `#${power.id}`}`, () => {
      if (family.absoluteMoment) return mul(0.5, power === 2 ? 1 : family.absoluteMoment(power, values));
      const integral = (order: number, at: number[]): number => {
        const { tailIndex, partialSquare } = family.law(at);
        if (power === 2 && partialSquare) return sign < 0 ? partialSquare(0) : 1 - partialSquare(0);
        return order < tailIndex ? expectation(nodesAt(family, at), halfPower(sign, order)) : Number.NaN;
      };
      if (typeof power === "number") return numeric((...at) => integral(power, at))(...values);
      return numeric((order, ...at) => integral(order, at))(power, ...values);
    });
  };
  const of = (f: (z: number) => number): Expr =>
    remembered(known, f, () => numeric((...at) => expectation(nodesAt(family, at), f))(...values));
  return { half, of };
}

import { times, zeros } from "../vectors.js";
import { add, Expr, GIVEN, mul, node, ONE, type Operation, rebuild, ZERO } from "./expression.js";

/** A value, its derivative by each parameter, then its second derivatives (0,0), (1,0), (1,1), (2,0) and so on. */
export type Jet = Expr[];

/** How many derivatives are wanted. */
export type Order = 0 | 1 | 2;

/** A value whose derivatives are already worked out. Differentiation stops here, and the chain rule takes over. */
type Pinned = Expr & { jet: Jet };

export function pinned(jet: Jet): Expr {
  let stage = 0;
  for (let part = 0; part < jet.length; part++) if (jet[part].stage > stage) stage = jet[part].stage;
  const made = new Expr(GIVEN, [], stage);
  made.jet = jet;
  made.pins = [made];
  made.plain = jet[0];
  return made;
}

/** ∂formula/∂by, with every other variable and pinned value held. */
export function differentiate(formula: Expr, by: Expr): Expr {
  if (formula === by) return ONE;
  const { operation, args, pins } = formula;
  if (!operation.partial || (by.jet && !pins.includes(by))) return ZERO;
  formula.slopes ??= new Map();
  let slope = formula.slopes.get(by);
  if (slope) return slope;
  slope = ZERO;
  for (let index = 0; index < args.length; index++) {
    const inner = differentiate(args[index], by);
    if (inner !== ZERO) slope = add(slope, mul(operation.partial(formula, index), inner));
  }
  formula.slopes.set(by, slope);
  return slope;
}

/** The formula with each pinned value replaced by its plain value. */
export function lower(formula: Expr): Expr {
  if (formula.pins.length === 0) return formula;
  formula.plain ??= rebuild(formula, formula.args.map(lower));
  return formula.plain;
}

/** a·b + c·d + ..., for the arguments a, b, c, d, ... Neighbouring derivatives share their first factors. */
export const CHAIN: Operation = {};

/** Σ weight · value over plain formulas, as one node. The terms that a loop does not change are gathered in another. */
export function chain(weights: Expr[], values: Expr[]): Expr {
  let stage = 0;
  for (let i = 0; i < weights.length; i++) {
    if (weights[i] !== ZERO && values[i] !== ZERO) stage = Math.max(stage, weights[i].stage, values[i].stage);
  }
  const args: Expr[] = [];
  let known = ZERO;
  for (let i = 0; i < weights.length; i++) {
    const weight = weights[i];
    const value = values[i];
    if (weight === ZERO || value === ZERO) continue;
    const isConstant = weight.constant !== undefined && value.constant !== undefined;
    if (isConstant || (stage % 2 === 1 && weight.stage < stage && value.stage < stage))
      known = add(known, mul(weight, value));
    else args.push(weight, value);
  }
  if (known !== ZERO) args.push(ONE, known);
  if (args.length === 2 && (args[0] === ONE || args[1] === ONE)) return mul(args[0], args[1]);
  return args.length === 0 ? ZERO : node(CHAIN, args);
}

/** The parts of a jet of this size, as they share vectors: the value alone, then neighbours in the gradient and in each row. */
export function neighbours(count: number, size: number): number[][] {
  const groups = [[0]];
  for (let row = 0, part = 1; part < size; row++) {
    const end = part + (row === 0 ? count : row);
    for (; part < end; part = Math.min(end, part + 2)) groups.push(part + 1 < end ? [part, part + 1] : [part]);
  }
  return groups;
}

const secondPart = (count: number, i: number, j: number): number => 1 + count + (i * (i + 1)) / 2 + j;

/** Forward differentiation by `count` parameters. Derivatives that are always zero cost nothing. */
export class Derivatives {
  readonly size: number;

  constructor(
    readonly count: number,
    readonly order: Order,
  ) {
    this.size = 1 + (order > 0 ? count : 0) + (order > 1 ? (count * (count + 1)) / 2 : 0);
  }

  /** Parameter number `index`, which has this value. */
  parameter(index: number, value: Expr): Expr {
    return pinned(times(this.size, (part) => (part === 0 ? value : part === index + 1 ? ONE : ZERO)));
  }

  /** Differentiates by the few pinned values in the formula, and applies the chain rule once. */
  jet(formula: Expr): Jet {
    if (formula.jet) return formula.jet;
    const jet = [lower(formula)];
    if (this.order === 0) return jet;
    const inputs = formula.pins as Pinned[];
    const slopes = inputs.map((input) => differentiate(formula, input));
    const first = slopes.map(lower);
    const gradients = times(this.count, (i) => inputs.map((input) => input.jet[i + 1]));
    for (const gradient of gradients) jet.push(chain(first, gradient));
    if (this.order === 1) return jet;

    const second = inputs.map((_, a) =>
      inputs.map((_, b) => lower(differentiate(slopes[Math.min(a, b)], inputs[Math.max(a, b)]))),
    );
    const bent = gradients.map((gradient) => second.map((row) => chain(row, gradient)));
    const size = inputs.length;
    const weights = [...first, ...first];
    const values = weights.slice();
    for (let i = 0; i < this.count; i++) {
      for (let a = 0; a < size; a++) weights[size + a] = gradients[i][a];
      for (let j = 0; j <= i; j++) {
        for (let a = 0; a < size; a++) {
          values[a] = inputs[a].jet[jet.length];
          values[size + a] = bent[j][a];
        }
        jet.push(chain(weights, values));
      }
    }
    return jet;
  }

  /** Where a jet has its second derivatives by the parameters whose first are among these parts. */
  secondParts(parts: Set<number>): number[] {
    const moving = this.order < 2 ? [] : times(this.count, (i) => i).filter((i) => parts.has(i + 1));
    return moving.flatMap((i) => moving.filter((j) => j <= i).map((j) => secondPart(this.count, i, j)));
  }

  pin(formula: Expr): Expr {
    return pinned(this.jet(formula));
  }
}

/** A computed jet as a value, a gradient and a Hessian; the last two are empty where the order is lower. */
export function unpack(jet: number[], count: number): { value: number; gradient: number[]; hessian: number[][] } {
  const hessian: number[][] = [];
  for (let i = 0, part = 1 + count; part < jet.length; i++) {
    hessian.push(zeros(count));
    for (let j = 0; j <= i; j++, part++) {
      hessian[i][j] = jet[part];
      hessian[j][i] = jet[part];
    }
  }
  return { value: jet[0], gradient: jet.slice(1, 1 + count), hessian };
}

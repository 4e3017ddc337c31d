// Formulas as data. A model states its equation once in these terms; derivatives and fast loops are made from it.

import type { ELEMENTARY } from "../wasm/elementary.js";

export type Term = Expr | number;

/** What a node computes from its arguments. */
export interface Operation {
  /** Its value. Constant arguments are folded at once. */
  value?(...args: number[]): number;
  /** In place of `value`, where the arguments or the result may be arrays. */
  call?(...args: never[]): unknown;
  /** The derivative by one argument; zero when absent. */
  partial?(node: Expr, index: number): Term;
  /** JavaScript for the operation, where that is quicker than a call of `value`. */
  code?(args: string[]): string;
  /** Its name in WebAssembly. Without one, a loop calls out to JavaScript. */
  elementary?: keyof typeof ELEMENTARY;
}

const NONE: Expr[] = [];
let nextId = 0;

/** A node of a formula. Equal formulas are the same object, so shared work is done once. */
export class Expr {
  // The constructor sets these, which is far quicker than initialisers are before the engine has optimised them.
  declare readonly id: number;
  declare readonly operation: Operation;
  declare readonly args: Expr[];
  /** When the value is known: an even stage lies between loops, an odd one inside a loop. */
  declare readonly stage: number;
  /** Its value, if it is a constant. */
  declare readonly constant?: number;
  /** The nodes built on this one, kept here so that they are collected with it. */
  declare parents?: Expr[];
  /** Its derivatives so far, by what they are taken by. */
  declare slopes?: Map<Expr, Expr>;
  /** The values in it whose derivatives are already worked out. */
  declare pins: Expr[];
  /** The formula with those replaced by their plain values, once it is known. */
  declare plain?: Expr;
  // These are of a pinned value and of a loop's cell. With subclasses, all the code that reads nodes would be slower.
  declare jet?: Expr[];
  declare cell?: object;
  declare lane: number;

  constructor(operation: Operation, args: Expr[], stage: number, constant?: number) {
    this.id = nextId++;
    this.operation = operation;
    this.args = args;
    this.stage = stage;
    this.constant = constant;
    this.pins = NONE;
    this.lane = 0;
    this.parents = this.slopes = this.plain = this.jet = this.cell = undefined;
  }
}

/** That of a node which has no arguments, and gets its value from elsewhere. */
export const GIVEN: Operation = {};

export const ZERO = new Expr(GIVEN, NONE, 0, 0);
export const ONE = new Expr(GIVEN, NONE, 0, 1);

export function expr(term: Term): Expr {
  if (typeof term !== "number") return term;
  return term === 0 ? ZERO : term === 1 ? ONE : new Expr(GIVEN, NONE, 0, term);
}

/** A value that generated JavaScript reaches by this text. */
export const variable = (code: string, stage = 0): Expr => new Expr({ code: () => code }, NONE, stage);

/** The number that a formula of constants comes to. */
export function constantOf(term: Term): number {
  const { constant } = expr(term);
  if (constant === undefined) throw new Error("The formula still has variables.");
  return constant;
}

export const isZero = (node: Expr): boolean => node === ZERO;

// This runs thousands of times before the engine has optimised anything, which is why it has plain loops. It is in one
// piece because the engine then does not copy it into each caller, which would take longer than a model's first fit.
export function node(operation: Operation, args: Expr[]): Expr {
  let newest: Expr | undefined;
  let stage = 0;
  for (let i = 0; i < args.length; i++) {
    const arg = args[i];
    if (arg.constant === undefined && (!newest || arg.id > newest.id)) newest = arg;
    if (arg.stage > stage) stage = arg.stage;
  }
  if (!newest) return operation.value ? expr(operation.value(...args.map(constantOf))) : new Expr(operation, args, 0);
  newest.parents ??= [];
  const { parents } = newest;
  for (let i = 0; i < parents.length; i++) {
    const others = parents[i].args;
    let isSame = parents[i].operation === operation && others.length === args.length;
    for (let k = 0; isSame && k < args.length; k++) {
      isSame = others[k] === args[k] || (args[k].constant !== undefined && args[k].constant === others[k].constant);
    }
    if (isSame) return parents[i];
  }
  const made = new Expr(operation, args, stage);
  for (let i = 0; i < args.length; i++) {
    const { pins } = args[i];
    if (made.pins === NONE) made.pins = pins;
    else for (let k = 0; k < pins.length; k++) if (!made.pins.includes(pins[k])) made.pins = made.pins.concat(pins[k]);
  }
  parents.push(made);
  return made;
}

/** The node for an operation on these arguments, with no algebra beyond folding constants. */
export const apply = (operation: Operation, ...terms: Term[]): Expr => node(operation, terms.map(expr));

export const SUM: Operation = { code: ([a, b]) => `${a} + ${b}`, partial: () => 1 };

export const PRODUCT: Operation = {
  code: ([a, b]) => (a === "(-1)" ? `-${b}` : `${a} * ${b}`),
  partial: (node, index) => node.args[1 - index],
};

/** Constants come first, and then the rest by stage and age, so that a + b and b + a are one node. */
const comesAfter = (a: Expr, b: Expr): boolean =>
  a.constant === undefined && (b.constant !== undefined || (a.stage - b.stage || a.id - b.id) > 0);

function plus(a: Expr, b: Expr): Expr {
  if (a === ZERO) return b;
  if (b === ZERO) return a;
  if (a.constant !== undefined && b.constant !== undefined) return expr(a.constant + b.constant);
  if (a === b) return product(expr(2), a);
  return node(SUM, comesAfter(a, b) ? [b, a] : [a, b]);
}

function product(a: Expr, b: Expr): Expr {
  if (a === ZERO || b === ONE) return a;
  if (b === ZERO || a === ONE) return b;
  if (a.constant !== undefined && b.constant !== undefined) return expr(a.constant * b.constant);
  if (comesAfter(a, b)) return product(b, a);
  // Factors that are known earlier are gathered, and so leave the loop.
  const isEarly = a.constant !== undefined || a.stage < b.stage;
  if (isScaled(b))
    return isEarly ? product(product(a, b.args[0]), b.args[1]) : product(b.args[0], product(a, b.args[1]));
  return !isEarly && isScaled(a) ? product(a.args[0], product(a.args[1], b)) : node(PRODUCT, [a, b]);
}

/** Whether it is a product whose first factor is known before its second. */
const isScaled = ({ operation, args, stage }: Expr): boolean =>
  operation === PRODUCT && (args[0].constant !== undefined || args[0].stage < stage);

export function add(...terms: Term[]): Expr {
  let total = ZERO;
  for (let i = 0; i < terms.length; i++) total = plus(total, expr(terms[i]));
  return total;
}

export function mul(...terms: Term[]): Expr {
  let total = ONE;
  for (let i = 0; i < terms.length; i++) total = product(total, expr(terms[i]));
  return total;
}

export const sub = (a: Term, b: Term): Expr => (a === b ? ZERO : add(a, mul(-1, b)));
export const square = (a: Term): Expr => mul(a, a);

/** The same operation on other arguments. */
export function rebuild({ operation }: Expr, args: Expr[]): Expr {
  if (operation === SUM) return plus(args[0], args[1]);
  return operation === PRODUCT ? product(args[0], args[1]) : node(operation, args);
}

/** A formula as Σ factor · core, each factor known before `stage`. A core of 1 is the part that is wholly known. */
export function linearTerms(node: Expr, stage: number): { factor: Expr; core: Expr }[] {
  if (node.stage < stage) return [{ factor: node, core: ONE }];
  const [first, second] = node.args;
  if (node.operation === SUM) return node.args.flatMap((arg) => linearTerms(arg, stage));
  if (node.operation !== PRODUCT || first.stage >= stage) return [{ factor: ONE, core: node }];
  return linearTerms(second, stage).map(({ factor, core }) => ({ factor: mul(first, factor), core }));
}

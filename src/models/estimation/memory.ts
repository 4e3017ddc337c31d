// A weighted sum of past squared shocks, with its derivatives, inside a compiled recursion.
import { convolutions, weightedPast } from "../../math/convolution.js";
import { lower, pinned } from "../../math/symbolic/derivatives.js";
import { add, type Expr, expr, isZero, mul, square } from "../../math/symbolic/expression.js";
import { external } from "../../math/symbolic/functions.js";
import { element, type Loop } from "../../math/symbolic/loop.js";
import type { Program } from "../../math/symbolic/program.js";
import { sum } from "../../math/vectors.js";
import type { Equation } from "../variance/model.js";

const sumOf = external(sum);
const history = external((n: number, _part: number) => new Float64Array(n));
const pushAndWeigh = external((weights: Float64Array, past: Float64Array, t: number, value: number) => {
  past[t] = value;
  return weightedPast(weights, past, t);
});

/** A list of weights that depends on one parameter. */
export class Weights {
  /** The weights and their derivatives. */
  readonly lists: Expr[];
  /** (d − d₀)^m / m!, which carry the derivatives by the parameter d through a Taylor series about its value d₀. */
  private readonly powers: Expr[];

  constructor(
    private readonly program: Program,
    { by, weights }: NonNullable<Equation["memory"]>,
  ) {
    const { derivatives } = program;
    const all = external(weights)(by ? lower(by) : 0);
    const offset = by ? pinned(derivatives.jet(by).with(0, expr(0))) : expr(0);
    this.powers = [expr(1), offset, mul(0.5, square(offset))].slice(0, by ? derivatives.order + 1 : 1);
    this.lists = this.powers.map((_, m) => element(all, m));
  }

  /** A linear function of the weights, with its derivatives. */
  expand(linear: (weights: Expr, order: number) => Expr): Expr {
    return this.program.derivatives.pin(add(...this.powers.map((power, m) => mul(power, linear(this.lists[m], m)))));
  }
}

export class Memory {
  /** The sum of the weights. */
  readonly weight: Expr;
  private readonly weights: Weights;

  constructor(
    private readonly program: Program,
    private readonly n: Expr,
    memory: NonNullable<Equation["memory"]>,
  ) {
    this.weights = new Weights(program, memory);
    this.weight = this.weights.expand((weights) => sumOf(weights));
  }

  /** The weighted sum of a series that the loop itself produces, term by term. */
  running(loop: Loop, series: Expr): Expr {
    const jet = this.program.derivatives.jet(series);
    return this.combine(jet, (weights, part) => pushAndWeigh(weights, history(this.n, part), loop.t, jet[part]));
  }

  /** Records a series in one loop, and gives its weighted sum to a later one, by Fourier transform. */
  recorded(loop: Loop, series: Expr): (later: Loop) => Expr {
    const { derivatives } = this.program;
    const { lists } = this.weights;
    const jet = derivatives.jet(series);
    const live = jet.flatMap((each, part) => (isZero(each) ? [] : part));
    const orderOf = (part: number): number => (part === 0 ? 0 : part <= derivatives.count ? 1 : 2);
    const wanted = lists.flatMap((_, m) =>
      live.flatMap((part) => (m + orderOf(part) > derivatives.order ? [] : { m, part })),
    );
    const pairs = wanted.map(({ m, part }): [number, number] => [m, live.indexOf(part)]);
    const { length } = lists;
    const convolved = external((...all: Float64Array[]) =>
      convolutions(all.slice(0, length), all.slice(length), pairs),
    );
    const sums = convolved(...lists, ...live.map((part) => loop.record(jet[part])));
    return ({ t }) =>
      this.combine(jet, (_, part, m) => {
        const place = wanted.findIndex((each) => each.m === m && each.part === part);
        return place < 0 ? expr(0) : element(element(sums, place), t);
      });
  }

  private combine(jet: Expr[], weigh: (weights: Expr, part: number, order: number) => Expr): Expr {
    return this.weights.expand((weights, order) =>
      pinned(jet.map((each, part) => (isZero(each) ? each : weigh(weights, part, order)))),
    );
  }
}

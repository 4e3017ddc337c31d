import type { Expr, Term } from "../math/symbolic/expression.js";
import { times } from "../math/vectors.js";

export type Params = Record<string, number>;

export type Interval = readonly [lower: number, upper: number];

/** Gives a parameter's formula by its name. */
export type Lookup = (name: string) => Expr;

/** A place to start the search, in the terms of a GARCH(1,1): alpha is about `news` and beta about `carry`. */
export interface Guess {
  news: number;
  carry: number;
  /** From -1 to 1; positive where falls matter more than rises. */
  tilt: number;
  /** Which of several lags of variance takes the weight. */
  lags: "even" | "last";
}

export const guess = (news: number, carry: number, tilt = 0.2): Guess => ({ news, carry, tilt, lags: "even" });

/** Shocks are small and last long. */
export const SLOW = guess(0.012, 0.985);

/** Gains in log-likelihood over a constant variance. The larger the gain, the rarer a second, higher maximum. */
export const GAINS = { none: 5, weak: 25, strong: 60, clear: 100, overwhelming: 240 };

/** The sizes of the data, which make the search the same in any units. */
export interface Scales {
  p: Lookup;
  mean: Term;
  sd: Term;
  /** The root mean square of a regressor, by its parameter's name. */
  regressor(name: string): Term;
  /** Of the series that the model reads: the logarithm of a realized variance, or a driver. */
  observed: { mean: Term; sd: Term };
}

/** A parameter. The search moves a coordinate u of order 1, and the parameter is origin + unit · u, or 1/u. */
export interface Parameter {
  name: string;
  /** Of the coordinate; none by default. */
  bounds?: Interval;
  /** The values at which it may be fixed; `bounds` by default. */
  domain?: Interval;
  /** Where differential evolution looks; `bounds` within [-1, 1] by default. */
  box?: Interval;
  /** The coordinate to start from; 0 by default. */
  start?(guess: Guess): number;
  unit?(scales: Scales): Term;
  origin?(scales: Scales): Term;
  reciprocal?: boolean;
}

export const ANY: Interval = [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];
export const NOT_NEGATIVE: Interval = [0, Number.POSITIVE_INFINITY];

export const POSITIVE: Pick<Parameter, "bounds" | "domain"> = {
  bounds: [1e-12, Number.POSITIVE_INFINITY],
  domain: NOT_NEGATIVE,
};

/** How far the search stays inside a strict inequality such as persistence < 1. */
export const MARGIN = 1e-6;
export const INSIDE_UNIT: Interval = [-1 + MARGIN, 1 - MARGIN];

/** `name1` to `nameN`. */
export const lagNames = (name: string, count: number): string[] => times(count, (lag) => `${name}${lag + 1}`);

/** `name1` to `nameN`, which share out the start equally. */
export function lagged(name: string, count: number, common: Omit<Parameter, "name"> = {}): Parameter[] {
  return lagNames(name, count).map((each) => ({
    ...common,
    name: each,
    start: (guess) => (common.start?.(guess) ?? 0) / count,
  }));
}

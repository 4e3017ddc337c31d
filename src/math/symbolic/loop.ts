import { remembered } from "../../base/memo.js";
import { times } from "../vectors.js";
import { CHAIN, chain, type Derivatives, type Jet, neighbours, pinned } from "./derivatives.js";
import {
  add,
  apply,
  Expr,
  expr,
  GIVEN,
  mul,
  ONE,
  type Operation,
  PRODUCT,
  SUM,
  sub,
  type Term,
  ZERO,
} from "./expression.js";
import { isNegative, LOG } from "./functions.js";

export const ELEMENT: Operation = { call: (list: unknown[], index: number) => list[index] };

export const element = (list: Expr, index: Term): Expr => apply(ELEMENT, list, index);

/** A value carried from one step to the next, with its derivatives. */
export interface State {
  value: Expr;
  set(next: Expr): void;
}

/** One or two numbers that a loop keeps in a vector. It is computed only if something needs it. */
export interface Cell {
  /**
   * What each step does with `next`. A state takes it and a sum adds it. A record lists it. The first lane of a product
   * is multiplied by it, and the second holds the logarithm of what has been taken out of the first, which in the end is all.
   */
  kind: "state" | "sum" | "record" | "product";
  /** Where in a jet its first lane belongs. */
  part: number;
  initial: Expr[];
  next: Expr[];
  /** The steps before which it goes back to `initial`. */
  restarts: Expr[];
  /** How many steps pass before a state's `next` is read. */
  delay: number;
}

/** A lane of a cell: a state's during the loop, and any other's after it. */
export type Kept = Expr & { cell: Cell };

export const isKept = (node: Expr): node is Kept => node.cell !== undefined;

function kept(cell: Cell, lane: number, stage: number): Expr {
  const made = new Expr(GIVEN, [], stage);
  made.cell = cell;
  made.lane = lane;
  return made;
}

/** The body of a loop over t = 0, 1, ..., being described. */
export class Loop {
  readonly t: Expr;
  /** Whether a state turned out to have a derivative that it was not given room for. */
  grew = false;
  private states = 0;
  private readonly sums = new Map<string, Expr>();

  constructor(
    private readonly derivatives: Derivatives,
    readonly stage: number,
    readonly count: Expr,
    /** For each state, the parts of its jet that can be other than zero. */
    private readonly live: Set<number>[],
  ) {
    this.t = new Expr(GIVEN, [], stage);
  }

  /** 1 from step `first` on, and 0 before it. */
  from(first: Term): Expr {
    return first === 0 ? ONE : isNegative(sub(add(first, -1), this.t));
  }

  /** A state that starts at `initial`, and stays there for the first `held` steps. */
  state(initial: Term, held = 0): State {
    return this.carried(
      initial,
      1,
      times(Math.max(0, held - 1), (t) => expr(t + 1)),
    );
  }

  /** A formula's value in the step before, and 0 in the first. */
  previous(formula: Expr): Expr {
    const { value, set } = this.carried(0, 1, [], this.derivatives.jet(formula));
    set(formula);
    return value;
  }

  /** What was set `steps` steps ago, and `initial` until then. */
  delay(initial: Term, steps: number): State {
    return this.carried(initial, steps, []);
  }

  /** The sum of a formula over the steps from `first` on, known after the loop. */
  total(formula: Expr, first: Term = 0): Expr {
    // The loop will be described again, so this is not worth working out.
    if (this.grew) return ZERO;
    return this.shared("jet", formula, first, () => pinned(this.totals(this.derivatives.jet(formula), first)));
  }

  /** The same of plain formulas, which are laid out as a jet is. */
  totals(jet: Jet, first: Term): Jet {
    const totals: Jet = [];
    const rests = jet.map((formula, part) => {
      const { total, rest } = this.shortcuts(formula, first);
      totals[part] = total;
      return rest;
    });
    for (const group of neighbours(this.derivatives.count, jet.length)) {
      const parts = group.filter((part) => rests[part] !== ZERO);
      const lanes = this.accumulate(
        "sum",
        parts[0],
        parts.map((part) => rests[part]),
        first,
      );
      parts.forEach((part, lane) => {
        totals[part] = add(totals[part], lanes[lane]);
      });
    }
    return totals;
  }

  /** The array of a plain formula's values, known after the loop. */
  record(formula: Expr): Expr {
    return this.accumulate("record", 0, [formula], 0)[0];
  }

  private carried(initial: Term, delay: number, restarts: Expr[], expected: Jet = []): State {
    const index = this.states++;
    this.live[index] ??= new Set([0]);
    const live = this.live[index];
    const widen = (jet: Jet): void => {
      for (let part = 0; part < jet.length; part++) if (jet[part] !== ZERO) live.add(part);
    };
    const start = this.derivatives.jet(expr(initial));
    // Second derivatives would follow a few at a time, each with another description.
    const complete = (): void => {
      for (const part of this.derivatives.secondParts(live)) live.add(part);
    };
    widen(start);
    if (Math.max(...live) > this.derivatives.count) complete();
    widen(expected);
    const current = start.map(() => ZERO);
    const cells = neighbours(this.derivatives.count, start.length).map((group) => {
      const parts = group.filter((part) => live.has(part));
      const initial = parts.map((part) => start[part]);
      const cell: Cell = { kind: "state", part: parts[0], initial, next: initial, restarts, delay };
      parts.forEach((part, lane) => {
        current[part] = kept(cell, lane, this.stage);
      });
      return { cell, parts };
    });
    const set = (next: Expr): void => {
      const jet = this.derivatives.jet(next);
      const known = live.size;
      widen(jet);
      if (live.size > known) {
        this.grew = true;
        complete();
      }
      for (const { cell, parts } of cells) cell.next = parts.map((part) => jet[part]);
    };
    return { value: pinned(current), set };
  }

  private shared(what: string, formula: Expr, first: Term, make: () => Expr): Expr {
    return remembered(this.sums, `${what} ${formula.id} ${typeof first === "number" ? first : `#${first.id}`}`, make);
  }

  /** The total of a formula's terms that need no sum of their own, which are the fixed ones and the logarithms, and the rest of it. */
  private shortcuts(formula: Expr, first: Term): { total: Expr; rest: Expr } {
    const { operation, args, stage } = formula;
    if (formula === ZERO) return { total: ZERO, rest: ZERO };
    if (stage < this.stage) return { total: mul(formula, sub(this.count, first)), rest: ZERO };
    if (operation === LOG)
      return { total: this.shared("log", formula, first, () => this.logTotal(args[0], first)), rest: ZERO };
    if (operation !== SUM && operation !== PRODUCT && operation !== CHAIN) return { total: ZERO, rest: formula };
    const factors = operation === SUM ? [ONE, args[0], ONE, args[1]] : args;
    const [weights, values]: Expr[][] = [[], []];
    let total = ZERO;
    for (let i = 0; i < factors.length; i += 2) {
      const early = factors[i].stage < stage ? i : factors[i + 1].stage < stage ? i + 1 : -1;
      const inner = early < 0 ? null : this.shortcuts(factors[early ^ 1], first);
      if (inner) total = add(total, mul(factors[early], inner.total));
      weights.push(inner && early > i ? inner.rest : factors[i]);
      values.push(inner && early === i ? inner.rest : factors[i + 1]);
    }
    return { total, rest: total === ZERO ? formula : chain(weights, values) };
  }

  /** A logarithm costs as much as the rest of a step, so multiply, and take it only when the product nears overflow. */
  private logTotal(factor: Expr, first: Term): Expr {
    return this.accumulate("product", 0, [factor, ONE], first, [ONE, ZERO])[1];
  }

  private accumulate(kind: Cell["kind"], part: number, next: Expr[], first: Term, initial = [ZERO]): Expr[] {
    const cell = { kind, part, initial, next, restarts: first === 0 ? [] : [expr(first)], delay: 1 };
    return next.map((_, lane) => kept(cell, lane, this.stage + 1));
  }
}

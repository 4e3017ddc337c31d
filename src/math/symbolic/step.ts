// The formulas of one step of a loop, as WebAssembly. Every value is a vector: two derivatives, or one number twice.
import { remembered } from "../../base/memo.js";
import { ELEMENTARY, POWERS_BYTES, type Writer } from "../wasm/elementary.js";
import { type Code, call, integer, local, vector } from "../wasm/encoding.js";
import { CHAIN } from "./derivatives.js";
import { type Expr, expr, ONE, PRODUCT, SUM } from "./expression.js";
import { type Cell, isKept, type Loop } from "./loop.js";

/** The most steps in one call. Their data stay in the processor's cache. */
export const BLOCK = 1000;

/** The arguments, which are the steps at which a call begins and ends; then the step, and its place in a block, in bytes. */
export const [FROM, END, T, PLACE] = [0, 1, 2, 3];
export const INTEGERS = 2;

/** Where a value is to be had: in one lane of a vector, or else in both. */
interface Home {
  code: Code;
  lane?: number;
}

/** The memory and the locals of one function. */
export class Frame {
  vectors = 0;
  bytes = POWERS_BYTES;
  /** Values from before the loop, by the address of their vector. */
  readonly known: { address: number; lanes: Expr[] }[] = [];
  /** Arrays that are read at t, by the address of their block. */
  readonly streams: { address: number; list: Expr }[] = [];
  /** A cell has an address for each pass that needs it. */
  readonly cells: { address: number; cell: Cell }[] = [];
  /** The nodes that JavaScript computes. */
  readonly calls: Expr[] = [];

  allocate(bytes: number): number {
    this.bytes += bytes;
    return this.bytes - bytes;
  }

  /** The index of a new local. */
  declare(): number {
    return PLACE + ++this.vectors;
  }
}

/** What a step finds in place when it begins. */
interface Given {
  /** The code for what a cell holds. */
  read(cell: Cell): Code;
  /** The address of a node's values over the whole block, if they are to be had. */
  blockOf(node: Expr): number | undefined;
}

export class Step implements Writer {
  /** The instructions that run before the first step, and those of a step so far. */
  before: Code = "";
  code: Code = "";
  private readonly homes = new Map<Expr, Home>();
  private readonly pairs = new Map<string, Code>();

  constructor(
    private readonly loop: Loop,
    private readonly frame: Frame,
    private readonly given: Given,
  ) {}

  readonly keep = (value: Code): Code => {
    const index = this.frame.declare();
    this.code += local.set(index, value);
    return local.get(index);
  };

  readonly constant = (value: number): Code => this.value(expr(value));

  /** A formula in both lanes. */
  readonly value = (node: Expr): Code => {
    const home = this.home(node);
    if (home.lane === undefined) return home.code;
    const code = this.keep(vector.pick(home.code, home.lane, home.code, home.lane));
    this.homes.set(node, { code });
    return code;
  };

  /** Two formulas side by side. */
  pair(a: Expr, b: Expr): Code {
    if (a.stage < this.loop.stage && b.stage < this.loop.stage) return this.early(a, b);
    if (a === b) return this.value(a);
    if (isKept(a) && isKept(b) && a.cell === b.cell && a.lane === 0) return this.given.read(a.cell);
    return remembered(this.pairs, `#${a.id} #${b.id}`, () => {
      const merged = this.merged(a, b);
      if (merged) return merged;
      const [first, second] = [this.home(a), this.home(b)];
      return this.keep(vector.pick(first.code, first.lane ?? 0, second.code, second.lane ?? 1));
    });
  }

  private early(a: Expr, b: Expr): Code {
    return remembered(this.pairs, `${a.constant ?? `#${a.id}`} ${b.constant ?? `#${b.id}`}`, () => {
      const address = this.frame.allocate(16);
      this.frame.known.push({ address, lanes: [a, b] });
      const index = this.frame.declare();
      this.before += local.set(index, vector.load(address));
      return local.get(index);
    });
  }

  private home(node: Expr): Home {
    let home = this.homes.get(node);
    if (home) return home;
    if (node.stage < this.loop.stage) home = { code: this.early(node, node) };
    else if (isKept(node))
      home = { code: this.given.read(node.cell), lane: node.cell.next.length > 1 ? node.lane : undefined };
    else home = { code: this.keep(this.computed(node)) };
    this.homes.set(node, home);
    return home;
  }

  private computed(node: Expr): Code {
    const { operation, args } = node;
    const { t, stage } = this.loop;
    if (operation === PRODUCT || operation === CHAIN) return this.products(args);
    if (operation === SUM) {
      const [a, b] = isNegated(args[0]) ? [args[1], args[0]] : args;
      return isNegated(b) ? vector.sub(this.value(a), this.value(b.args[1])) : vector.add(this.value(a), this.value(b));
    }
    const block = this.given.blockOf(node);
    if (block !== undefined) return vector.loadIntoBoth(block, local.get(PLACE));
    if (operation.elementary) return ELEMENTARY[operation.elementary](this, this.value(args[0]));
    if (node === t) return vector.both(integer.toDouble(local.get(T)));
    const varying = args.filter((arg) => arg.stage === stage).map((arg) => vector.first(this.value(arg)));
    return vector.both(call(this.frame.calls.push(node) - 1, varying));
  }

  /** a·b + c·d + ..., in both lanes. */
  private products(factors: Expr[]): Code {
    let total = "";
    for (let i = 0; i < factors.length; i += 2) {
      total = plus(
        total,
        factors[i + 1] === ONE ? this.value(factors[i]) : this.weighted(factors[i], this.value(factors[i + 1])),
      );
    }
    return total;
  }

  private weighted(weight: Expr, value: Code): Code {
    return weight === ONE ? value : vector.mul(this.value(weight), value);
  }

  /**
   * Two chains at once, where they share weights. A term that only one of them has stays in its lane: multiplying the
   * other lane by zero would spread an infinite derivative.
   */
  private merged(a: Expr, b: Expr): Code {
    const isOpen = (node: Expr): boolean =>
      node.operation === CHAIN && node.stage === this.loop.stage && !this.homes.has(node);
    if (!isOpen(a) || !isOpen(b)) return "";
    const left: Expr[] = [];
    const right = b.args.slice();
    let total = "";
    for (let i = 0; i < a.args.length; i += 2) {
      const weight = a.args[i];
      let k = 0;
      while (k < right.length && right[k] !== weight) k += 2;
      if (k === right.length) left.push(weight, a.args[i + 1]);
      else total = plus(total, this.weighted(weight, this.pair(a.args[i + 1], right.splice(k, 2)[1])));
    }
    if (left.length + right.length > 0) {
      total = plus(
        total,
        vector.pick(this.products(left) || this.constant(0), 0, this.products(right) || this.constant(0), 1),
      );
    }
    const code = this.keep(total);
    this.homes.set(a, { code, lane: 0 }).set(b, { code, lane: 1 });
    return code;
  }
}

const isNegated = ({ operation, args }: Expr): boolean => operation === PRODUCT && args[0].constant === -1;

const plus = (total: Code, term: Code): Code => (total ? vector.add(total, term) : term);

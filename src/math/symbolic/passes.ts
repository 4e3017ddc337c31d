// A loop as WebAssembly: some passes over a block of its steps, of which the last gives the results.
import { remembered } from "../../base/memo.js";
import { ELEMENTARY } from "../wasm/elementary.js";
import { bits, type Code, integer, local, repeat, vector } from "../wasm/encoding.js";
import { CHAIN } from "./derivatives.js";
import { type Expr, GIVEN, PRODUCT, SUM, ZERO } from "./expression.js";
import { type Cell, ELEMENT, isKept, type Kept, type Loop } from "./loop.js";
import { BLOCK, END, FROM, Frame, PLACE, Step, T } from "./step.js";

/** Where a cell is in memory. */
interface Place {
  address: number;
  /** What it held when the step began. */
  old: Code;
  write(value: Code): Code;
}

/** A product is folded into its logarithm once it leaves this range. So is a factor of zero or less, which spoils the sum as it should. */
const [LEAST, MOST] = [1e-150, 1e150];

const FEW_CELLS = 6;

const START = local.set(T, local.get(FROM)) + local.set(PLACE, integer.of(0));
const GOES_ON = integer.below(local.get(T), local.get(END));

const advance = (steps: number): Code => local.increase(T, steps) + local.increase(PLACE, 8 * steps);

const isSlow = ({ operation }: Expr): boolean => operation.elementary === "exp" || operation.elementary === "log";

/** Whether a node can be computed for a whole block in advance, without doing slow work twice. */
function isFree(node: Expr): boolean {
  const sources = new Set(node.args);
  for (const source of sources) {
    if (source.stage < node.stage) continue;
    if (source === node) return false;
    for (const next of isKept(source) ? source.cell.next : source.args) sources.add(next);
  }
  const isQuick = ({ operation }: Expr): boolean =>
    operation.elementary !== undefined || [GIVEN, ELEMENT, SUM, PRODUCT, CHAIN].includes(operation);
  return [...sources].every((each) => each.stage < node.stage || (isSlow(each) ? isFree(each) : isQuick(each)));
}

/** The function that runs the steps from its first argument up to its second, and keeps the cells of `results`. */
export function writePasses(loop: Loop, results: Kept[]): { frame: Frame; addressOf(cell: Cell): number; body: Code } {
  const frame = new Frame();
  const blocks = new Map<Expr, number>();
  let body = "";

  const stream = (list: Expr): number => {
    const address = frame.allocate(8 * BLOCK);
    frame.streams.push({ address, list });
    return address;
  };

  // Within a step, exp and log wait for their argument and all that follows waits for them. In a pass of their own they
  // take two steps at once, and many overlap.
  const inAdvance = ({ operation, args }: Expr): number => {
    const cell: Cell = { kind: "record", part: 0, initial: [ZERO], next: args, restarts: [], delay: 1 };
    const address = pass([cell])(cell);
    const step = new Step(loop, frame, { read: () => "", blockOf });
    const values = ELEMENTARY[operation.elementary as "exp"](
      step,
      step.keep(vector.load(address, local.get(PLACE))),
      true,
    );
    body +=
      START + step.before + repeat(step.code + vector.store(address, values, local.get(PLACE)) + advance(2), GOES_ON);
    return address;
  };

  function blockOf(node: Expr): number | undefined {
    if (node.operation === ELEMENT && node.args[1] === loop.t)
      return remembered(blocks, node, () => stream(node.args[0]));
    return isSlow(node) && isFree(node) ? remembered(blocks, node, () => inAdvance(node)) : undefined;
  }

  /** Writes a pass that keeps these cells, after those that it needs. Gives their addresses. */
  function pass(cells: Cell[]): (cell: Cell) => number {
    const places = new Map<Cell, Place>();
    let after = "";
    const folded: number[] = [];
    const placeOf = (cell: Cell): Place =>
      remembered(places, cell, (): Place => {
        const address = frame.allocate(cell.kind === "record" ? 8 * BLOCK : 16 * cell.delay);
        frame.cells.push({ address, cell });
        if (cell.kind === "record")
          return { address, old: "", write: (value) => vector.storeFirst(address, value, local.get(PLACE)) };
        // Each step waits for the values of the last, so they stay in registers. There are too few for many derivatives.
        if ((cell.part === 0 || cells.length <= FEW_CELLS) && cell.delay === 1) {
          const index = frame.declare();
          step.before += local.set(index, vector.load(address));
          after += vector.store(address, local.get(index));
          if (cell.kind === "product") folded.push(index);
          return { address, old: step.keep(local.get(index)), write: (value) => local.set(index, value) };
        }
        const turn = integer.remainder(local.get(T), integer.of(cell.delay));
        const index = cell.delay > 1 ? integer.shiftLeft(turn, integer.of(4)) : undefined;
        const old = cell.kind === "state" ? step.keep(vector.load(address, index)) : vector.load(address);
        return { address, old, write: (value) => vector.store(address, value, index) };
      });
    // The next cell to write is last. Taking them part by part lets each derivative be used up soon after it is read.
    const waiting = cells.toReversed().sort((a, b) => b.part - a.part);
    const read = (cell: Cell): Code => {
      if (!places.has(cell)) waiting.splice(waiting.findLastIndex(({ part }) => part > cell.part) + 1, 0, cell);
      return placeOf(cell).old;
    };
    const step: Step = new Step(loop, frame, { read, blockOf });
    for (let cell = waiting.pop(); cell; cell = waiting.pop()) {
      const next = step.pair(cell.next[0], cell.next[1] ?? cell.next[0]);
      const { old, write } = placeOf(cell);
      step.code += write(
        cell.kind === "sum" ? vector.add(old, next) : cell.kind === "product" ? vector.mul(old, next) : next,
      );
    }
    const steps = folded.length === 0 ? repeat(step.code + advance(1), GOES_ON) : folding(step, folded);
    body += START + step.before + steps + after;
    return (cell) => placeOf(cell).address;
  }

  const addressOf = pass([...new Set(results.map(({ cell }) => cell))]);
  return { frame, addressOf, body };
}

/** Runs a step for as long as the products in these locals stay in range, then folds them, and goes on. */
function folding(step: Step, products: number[]): Code {
  const each = step.code + advance(1);
  step.code = "";
  const inRange = products.map((index) => {
    const cell = local.get(index);
    const logarithm = ELEMENTARY.log(step, step.keep(vector.pick(cell, 0, cell, 0)));
    step.code += local.set(index, vector.pick(step.constant(1), 0, vector.add(cell, logarithm), 1));
    return bits.and(vector.less(step.constant(LEAST), cell), vector.less(cell, step.constant(MOST)));
  });
  const unfolded = repeat(each, integer.and(GOES_ON, vector.lowInteger(inRange.reduce((a, b) => bits.and(a, b)))));
  return repeat(unfolded + step.code, GOES_ON);
}

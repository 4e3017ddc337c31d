// The JavaScript that passes a loop's WebAssembly function the data, a block at a time.
import { remembered } from "../../base/memo.js";
import { doubles, instantiate } from "../wasm/memory.js";
import type { Expr } from "./expression.js";
import type { Kept, Loop } from "./loop.js";
import { writePasses } from "./passes.js";
import { BLOCK, INTEGERS } from "./step.js";
import { functionOf, type Registers, type Tape } from "./tape.js";

/** A vector in memory, or `repeats` of them, with the slots that it is filled from. */
interface Fill {
  at: number;
  first: number;
  second: number;
  repeats: number;
}

/** An array's block in memory, or a cell's lane, and its slot. */
interface Link {
  at: number;
  slot: number;
}

/** Nothing stays in memory from one run to the next. A function that a step calls must not run another loop. */
export class CompiledLoop {
  private readonly count: number;
  private readonly bytes: number;
  private readonly fills: Fill[];
  /** By the slot of the step before which they are filled again. */
  private readonly restarts: { slot: number; fills: Fill[] }[];
  private readonly streams: Link[];
  private readonly records: Link[] = [];
  private readonly totals: Link[] = [];
  private readonly steps: (from: number, to: number) => void;
  private registers?: Registers;

  /** `results` are the lanes that are wanted after the loop. */
  constructor(loop: Loop, results: Kept[], { slot }: Tape) {
    const { frame, addressOf, body } = writePasses(loop, results);
    const fill = (address: number, lanes: Expr[], repeats = 1): Fill => ({
      at: address / 8,
      first: slot(lanes[0]),
      second: slot(lanes[1] ?? lanes[0]),
      repeats,
    });
    this.count = slot(loop.count);
    this.fills = frame.known.map(({ address, lanes }) => fill(address, lanes));
    const restarts = new Map<number, Fill[]>();
    for (const { cell, address } of frame.cells) {
      const initial = fill(address, cell.initial, cell.delay);
      this.fills.push(initial);
      for (const t of cell.restarts) remembered(restarts, slot(t), () => []).push(initial);
    }
    this.restarts = Array.from(restarts, ([slot, fills]) => ({ slot, fills }));
    this.streams = frame.streams.map(({ address, list }) => ({ at: address / 8, slot: slot(list) }));
    for (const kept of results) {
      const at = addressOf(kept.cell) / 8 + kept.lane;
      (kept.cell.kind === "record" ? this.records : this.totals).push({ at, slot: slot(kept) });
    }
    const imports = frame.calls.map(({ operation, args }) => {
      const call = functionOf(operation) as (...args: unknown[]) => number;
      const slots = args.map((arg) => (arg.stage < loop.stage ? slot(arg) : -1));
      if (slots.every((each) => each < 0)) return call;
      return (...varying: number[]) =>
        call(...slots.map((each) => (each < 0 ? varying.shift() : this.registers?.read(each))));
    });
    const counts = frame.calls.map(({ args }) => args.filter(({ stage }) => stage === loop.stage).length);
    this.bytes = frame.bytes;
    this.steps = instantiate({ integers: INTEGERS, vectors: frame.vectors, body, imports: counts }, imports);
  }

  run(registers: Registers): void {
    this.registers = registers;
    const { numbers, others } = registers;
    const memory = doubles(this.bytes);
    const count = numbers[this.count];
    const lists = others as Float64Array[];
    fillAll(memory, numbers, this.fills);
    for (const { slot } of this.streams)
      if (lists[slot].length < count) throw new Error("A loop is longer than its data.");
    for (const { slot } of this.records) registers.hold(slot, new Float64Array(count));
    for (let from = 0, to = 0; from < count; from = to) {
      to = Math.min(count, from + BLOCK);
      for (const { slot } of this.restarts) if (numbers[slot] > from) to = Math.min(to, numbers[slot]);
      for (const { at, slot } of this.streams) memory.set(lists[slot].subarray(from, to), at);
      this.steps(from, to);
      for (const { at, slot } of this.records) lists[slot].set(memory.subarray(at, at + to - from), from);
      for (const { slot, fills } of this.restarts)
        if (Math.min(numbers[slot], count) === to) fillAll(memory, numbers, fills);
    }
    for (let i = 0; i < this.totals.length; i++) numbers[this.totals[i].slot] = memory[this.totals[i].at];
  }
}

function fillAll(memory: Float64Array, numbers: Float64Array, fills: Fill[]): void {
  for (let i = 0; i < fills.length; i++) {
    const { at, first, second, repeats } = fills[i];
    for (let place = at; place < at + 2 * repeats; place += 2) {
      memory[place] = numbers[first];
      memory[place + 1] = numbers[second];
    }
  }
}

// A loop for where WebAssembly cannot start. It gives the same results to rounding, many times more slowly.
import { type Cell, isKept, type Loop } from "./loop.js";
import type { Registers, Tape } from "./tape.js";

/** One number of a cell, by slots. */
interface Lane extends Pick<Cell, "kind" | "delay"> {
  own: number;
  next: number;
  initial: number;
  restarts: number[];
}

export class InterpretedLoop {
  private readonly lanes: Lane[] = [];
  private readonly t: number;
  private readonly count: number;
  private readonly steps: Tape["steps"][number];

  constructor(loop: Loop, { slot, given, steps }: Tape) {
    // The list grows while it is read.
    for (const node of given) {
      if (!isKept(node) || (node.stage !== loop.stage && node.stage !== loop.stage + 1)) continue;
      const { kind, delay, next, initial, restarts } = node.cell;
      this.lanes.push({
        kind,
        delay,
        own: slot(node),
        next: slot(next[kind === "product" ? 0 : node.lane]),
        initial: slot(initial[node.lane] ?? initial[0]),
        restarts: restarts.map(slot),
      });
    }
    this.t = slot(loop.t);
    this.count = slot(loop.count);
    this.steps = steps[loop.stage] ?? [];
  }

  run(registers: Registers): void {
    const { numbers } = registers;
    const { lanes } = this;
    const count = numbers[this.count];
    const kept = lanes.map(({ kind, delay, initial }) =>
      new Float64Array(kind === "record" ? count : delay).fill(numbers[initial]),
    );
    const lastRestart = lanes.map(({ restarts }) => Math.max(0, ...restarts.map((slot) => numbers[slot])));
    for (let t = 0; t < count; t++) {
      numbers[this.t] = t;
      for (let i = 0; i < lanes.length; i++) numbers[lanes[i].own] = kept[i][t % lanes[i].delay];
      registers.run(this.steps);
      for (let i = 0; i < lanes.length; i++) {
        const { kind, delay, next } = lanes[i];
        if (t < lastRestart[i]) continue;
        if (kind === "state" || kind === "record") kept[i][kind === "state" ? t % delay : t] = numbers[next];
        else kept[i][0] += kind === "sum" ? numbers[next] : Math.log(numbers[next]);
      }
    }
    lanes.forEach(({ kind, own }, i) => {
      if (kind === "record") registers.hold(own, kept[i]);
      else numbers[own] = kept[i][0];
    });
  }
}

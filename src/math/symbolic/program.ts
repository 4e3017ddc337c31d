import { remembered } from "../../base/memo.js";
import { canCompile } from "../wasm/memory.js";
import { CompiledLoop } from "./compiled-loop.js";
import { Derivatives, lower, type Order } from "./derivatives.js";
import { apply, Expr, GIVEN } from "./expression.js";
import { InterpretedLoop } from "./interpreted-loop.js";
import { element, isKept, Loop } from "./loop.js";
import { Registers, Tape } from "./tape.js";

/** Formulas, or lists and records of them, to any depth. */
export type Outputs = Expr | Outputs[] | { [key: string]: Outputs };

type Reader = (registers: Registers) => unknown;

function readerOf(output: Outputs, tape: Tape): Reader {
  if (output instanceof Expr) {
    const slot = tape.slot(lower(output));
    return (registers) => registers.read(slot);
  }
  if (!Array.isArray(output)) {
    const fields = Object.entries(output).map(([key, value]) => ({ key, read: readerOf(value, tape) }));
    return (registers) => {
      const record: Record<string, unknown> = {};
      for (const { key, read } of fields) record[key] = read(registers);
      return record;
    };
  }
  if (output.every((item) => item instanceof Expr)) {
    const slots = output.map((item) => tape.slot(lower(item)));
    return (registers) => registers.list(slots);
  }
  const items = output.map((item) => readerOf(item, tape));
  return (registers) => items.map((read) => read(registers));
}

/**
 * A function of parameters and other inputs, made of loops one after another. Each loop compiles to a WebAssembly
 * function of its own, which runs near full speed from the first call. What lies between them is interpreted.
 */
export class Program {
  readonly derivatives: Derivatives;
  readonly parameters: Expr[] = [];
  private readonly loops: Loop[] = [];
  private readonly fields = new Map<string, Expr>();
  private readonly values = new Expr(GIVEN, [], 0);
  private readonly inputs = new Expr(GIVEN, [], 0);

  constructor(parameterCount: number, order: Order) {
    this.derivatives = new Derivatives(parameterCount, order);
    for (let i = 0; i < parameterCount; i++)
      this.parameters.push(this.derivatives.parameter(i, element(this.values, i)));
  }

  /** A field of the inputs, or one element of it. */
  input(field: string, index?: number): Expr {
    const whole = remembered(this.fields, field, () =>
      apply({ call: (inputs: Record<string, unknown>) => inputs[field] }, this.inputs),
    );
    return index === undefined ? whole : element(whole, index);
  }

  /** Adds a loop of `count` steps. `describe` runs until it is known which derivatives each state needs. */
  loop<T>(count: Expr, describe: (loop: Loop, stage: number) => T): T {
    const stage = 2 * this.loops.length + 1;
    const live: Set<number>[] = [];
    for (;;) {
      const loop = new Loop(this.derivatives, stage, count, live);
      const result = describe(loop, stage);
      if (loop.grew) continue;
      this.loops.push(loop);
      return result;
    }
  }

  /** The function that returns `outputs`, in their shape, as numbers. */
  compile<Inputs, Result>(outputs: Outputs): (parameters: Float64Array, inputs: Inputs) => Result {
    const tape = new Tape();
    const slots = [this.values, this.inputs].map(tape.slot);
    const read = readerOf(outputs, tape);
    // A loop decides what is needed of those before it.
    const loops = this.loops.toReversed().map((loop) => {
      const results = tape.given.filter(isKept).filter((node) => node.stage === loop.stage + 1);
      if (results.length === 0) return null;
      return canCompile() ? new CompiledLoop(loop, results, tape) : new InterpretedLoop(loop, tape);
    });
    return runner(new Registers(tape.constants), slots, tape.steps, loops.reverse(), read);
  }
}

/** Apart from the program, so that it keeps none of the formulas alive. */
function runner<Result>(
  registers: Registers,
  [values, inputs]: number[],
  steps: Tape["steps"],
  loops: (CompiledLoop | InterpretedLoop | null)[],
  read: Reader,
) {
  return (parameters: Float64Array, given: unknown): Result => {
    registers.hold(values, parameters);
    registers.hold(inputs, given);
    for (let i = 0; i <= loops.length; i++) {
      registers.run(steps[2 * i] ?? []);
      loops[i]?.run(registers);
    }
    const result = read(registers);
    registers.release();
    return result as Result;
  };
}

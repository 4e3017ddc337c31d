// The one memory of this thread. It holds a block of a loop's data at a time, so its size depends on no sample's length.
import { announce } from "../../base/events.js";
import { once, remembered } from "../../base/memo.js";
import { powersOfTwo } from "./elementary.js";
import { encode, type Procedure } from "./encoding.js";

const PAGE_BYTES = 65536;

const shared = once(() => {
  const memory = new WebAssembly.Memory({ initial: 16 });
  const doubles = new Float64Array(memory.buffer);
  doubles.set(powersOfTwo());
  return { memory, doubles };
});

/** Node has no WebAssembly under --jitless, and its memory reserves more addresses than a usual `ulimit -v` allows. */
export const canCompile = once((): boolean => {
  try {
    shared();
    return true;
  } catch (error) {
    announce("note", {
      message: `Node could not start WebAssembly (${(error as Error).message}), so models are estimated many times more slowly. Run it without --jitless; under a limit on virtual memory (ulimit -v), set NODE_OPTIONS=--disable-wasm-trap-handler.`,
    });
    return false;
  }
});

/** The memory, with at least this many bytes. A view of it lasts until it is next asked for. */
export function doubles(bytes = 0): Float64Array {
  const held = shared();
  const lacking = bytes - held.doubles.byteLength;
  if (lacking > 0) {
    held.memory.grow(Math.ceil(lacking / PAGE_BYTES));
    held.doubles = new Float64Array(held.memory.buffer);
  }
  return held.doubles;
}

type Run = (a: number, b: number) => void;

/** Many models have a loop in common, such as that for the mean square of the residuals. */
const known = new Map<string, Run>();

export function instantiate(procedure: Procedure, imports: ((...args: number[]) => number)[]): Run {
  return imports.length > 0 ? build(procedure, imports) : remembered(known, procedure.body, () => build(procedure, []));
}

function build(procedure: Procedure, imports: unknown[]): Run {
  const host = { ...imports, memory: shared().memory };
  return new WebAssembly.Instance(new WebAssembly.Module(encode(procedure)), { host }).exports.run as Run;
}

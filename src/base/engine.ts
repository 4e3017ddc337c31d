import { setFlagsFromString } from "node:v8";

const VERSION = Number.parseInt(process.versions.v8, 10);
/** That of Node 24. A later V8 may lack a flag, which is an error, so it is left as it comes. */
const NEWEST = 13;

/** For V8 where cells are run or checked. A program that imports the library keeps its own. */
export const ENGINE_FLAGS =
  VERSION > NEWEST
    ? []
    : [
        // A study runs thousands of functions for a moment each. To optimise them fully takes longer than they do.
        "--max-inlined-bytecode-size-cumulative=150",
        "--no-turbo-loop-peeling",
        // Node 20 has only its slowest compiler to turn to, so a function must run three times as long to earn it.
        ...(VERSION < 12 ? ["--interrupt-budget=400000"] : []),
      ];

/** Holds for the whole process. Compiled code is good only under the flags that it was saved with, so load it afterwards. */
export function tuneEngine(...more: string[]): void {
  if (VERSION <= NEWEST) for (const flag of [...ENGINE_FLAGS, ...more]) setFlagsFromString(flag);
}

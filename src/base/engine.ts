/** That of Node 24. A later V8 may lack a flag, which is an error, so it is left as it comes. */
const NEWEST = 13;

/** For V8 in the process that runs cells. A program that imports the library keeps its own. */
export const ENGINE_FLAGS =
  Number.parseInt(process.versions.v8, 10) > NEWEST
    ? []
    : [
        // A study runs thousands of functions for a moment each. To optimise them fully takes longer than they do.
        "--max-inlined-bytecode-size-cumulative=150",
        "--no-turbo-loop-peeling",
        // Left to itself, the heap grows to several times what cells keep.
        "--heap-growing-percent=60",
      ];

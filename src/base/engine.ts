// Flags for V8 in volbook's own processes. A program that imports the library keeps its own.

/** That of Node 24. A later V8 may lack a flag, which is an error, so it is left as it comes. */
const NEWEST = 13;
const known = (...flags: string[]): string[] => (Number.parseInt(process.versions.v8, 10) <= NEWEST ? flags : []);

/** A study runs thousands of functions for a moment each. To optimise them fully takes longer than they do. */
export const COMPILER_FLAGS = known(
  "--always-sparkplug",
  "--max-inlined-bytecode-size-cumulative=150",
  "--no-turbo-loop-peeling",
);

/** Left to itself, the heap is collected often while it is small, and then grows to several times what cells keep. */
export const HEAP_FLAGS = known("--initial-old-space-size=96", "--heap-growing-percent=30");

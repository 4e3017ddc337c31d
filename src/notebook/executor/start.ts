import { type ChildProcess, spawn } from "node:child_process";
import { availableParallelism } from "node:os";
import { built } from "../../base/installation.js";

/** That of Node 24. Node does not start with a flag that its V8 lacks, so a later one is left as it comes. */
const NEWEST_V8 = 13;

const TUNING = [
  // Left to itself, the heap is collected often while it is small, and then grows to several times what the cells keep.
  "--initial-old-space-size=96",
  "--heap-growing-percent=30",
  // A study runs thousands of functions for a moment each. To optimise them fully takes longer than they do.
  "--always-sparkplug",
  "--max-inlined-bytecode-size-cumulative=150",
  "--no-turbo-loop-peeling",
];

/** The process of runtime/main.ts. */
export function startProcess(folder: string, live: boolean): ChildProcess {
  const args = [
    ...(Number.parseInt(process.versions.v8, 10) <= NEWEST_V8 ? TUNING : []),
    // The engine's own threads must leave a core to the cells.
    `--v8-pool-size=${Math.min(4, Math.max(1, availableParallelism() - 1))}`,
    // An interrupt unwinds the stack without Node's bookkeeping, which Node would take for corruption.
    "--no-force-async-hooks-checks",
    built("notebook", "runtime", "main.js"),
    ...(live ? ["--live"] : []),
  ];
  return spawn(process.execPath, args, {
    cwd: folder,
    // The same numbers and dates on every machine.
    env: { ...process.env, TZ: "UTC", LC_ALL: "en_US.UTF-8" },
    stdio: [live ? "ignore" : "inherit", "pipe", "pipe", "pipe", "pipe"],
    // In a group of its own, it can be ended together with whatever it started.
    detached: process.platform !== "win32",
  });
}

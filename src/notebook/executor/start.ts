import { type ChildProcess, spawn } from "node:child_process";
import { availableParallelism } from "node:os";
import { built } from "../../base/installation.js";

/** The process of runtime/main.ts. */
export function startProcess(folder: string, live: boolean, environment: Record<string, string> = {}): ChildProcess {
  const args = [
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
    env: { ...process.env, ...environment, TZ: "UTC", LC_ALL: "en_US.UTF-8" },
    stdio: [live ? "ignore" : "inherit", "pipe", "pipe", "pipe", "pipe"],
    // In a group of its own, it can be ended together with whatever it started.
    detached: process.platform !== "win32",
  });
}

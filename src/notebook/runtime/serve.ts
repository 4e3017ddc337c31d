// Runs the steps that the host sends, one after another.
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Worker } from "node:worker_threads";
import { interrupts } from "../../base/interrupt.js";
import { keepCompiledCode } from "../../base/vendored.js";
import { failureOf, loadCompiler, runStep, scope } from "./cells.js";
import { recordLoads } from "./modules.js";
import { asStep, followOrigins, origin } from "./origin.js";
import { type Command, displays, type Failure, STAY_ALIVE, type Step } from "./protocol.js";
import { unwatched, watchReads } from "./reads.js";
import { report, reportEvents, reportStreams } from "./report.js";
import { inlineValue, show } from "./values.js";

let supervisor: Worker;
const live = process.argv.includes("--live");
const queue: Step[] = [];
/** The steps that came to true, on which others may depend. */
const held = new Set<number>();
let running: { step: Step; stop: AbortController } | null = null;

function finish(failure: Failure | null): void {
  if (!running) return;
  if (failure) running.stop.abort();
  if (failure && !running.step.tolerant) queue.length = 0;
  running = null;
  supervisor.ref();
  recordLoads();
  unwatched(keepCompiledCode);
  report({ type: "done", failure });
  runNext();
}

function runNext(): void {
  const step = running ? undefined : queue.shift();
  if (step) void asStep(step.id, () => run(step));
}

async function run(step: Step): Promise<void> {
  const stop = new AbortController();
  running = { step, stop };
  // With nothing else to keep the process alive, Node tells us of a promise that can never settle.
  supervisor.unref();
  if (step.when !== undefined && !held.has(step.when)) return queueMicrotask(() => finish(null));
  const outcome = await runStep(step, stop.signal);
  if ("value" in outcome && outcome.value === true) held.add(step.id);
  let failure = "failure" in outcome ? outcome.failure : null;
  try {
    if (stop.signal.aborted) return;
    if ("value" in outcome && step.inline) report({ type: "inline", value: inlineValue(outcome.value) });
    else if ("value" in outcome) show(outcome.value, true);
  } catch (error) {
    failure = failureOf(error, { step: step.id, line: step.code.trimEnd().split("\n").length });
  }
  // A rejection that nothing handles surfaces on the next turn, and belongs to this step.
  await nextTurn();
  if (!stop.signal.aborted) finish(failure);
}

function obey(command: Command): void {
  if (command.type === "params") {
    scope.params = command.params;
  } else if (command.type === "interrupt") {
    origin.step = undefined;
    interrupts.publish(null);
    finish(command.reason);
  } else {
    queue.push(command.step);
    runNext();
  }
}

function onUncaught(error: Error): void {
  const failure = failureOf(error);
  // In Jupyter, what an earlier cell left running must not fail this one.
  const isLate = live && origin.step !== undefined && origin.step !== running?.step.id;
  if (running && !isLate) finish(failure);
  else console.error(`Uncaught ${failure.name}: ${failure.message}`);
  origin.step = undefined;
}

/** The commands come through the thread of supervisor.ts, which sees in `taken` how many have arrived. */
export function serve(thread: Worker, taken: Int32Array): void {
  supervisor = thread.on("message", (command: Command) => {
    Atomics.add(taken, 0, 1);
    obey(command);
  });
  process.on(STAY_ALIVE, () => supervisor.ref());
  process.on("beforeExit", () => {
    const message = "The cell waits for a promise that nothing will ever settle. Check what it awaits.";
    finish({ name: "VolbookError", message, frames: [] });
  });
  process.on("uncaughtException", onUncaught);

  Error.stackTraceLimit = 100;
  displays.subscribe((values) => {
    for (const value of values as unknown[]) show(value, false);
  });
  reportStreams();
  reportEvents();
  watchReads();
  followOrigins();
  // An interrupt must not find the compiler half loaded.
  void Promise.resolve(live && loadCompiler()).then(() => report({ type: "ready" }));
}

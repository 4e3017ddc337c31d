import { basename, dirname } from "node:path";
import { VolbookError } from "../../base/errors.js";
import { announce } from "../../base/events.js";
import type { Cached } from "../cache/cache.js";
import type { Probe } from "../cache/probes.js";
import { checkTypes } from "../checker/notebook.js";
import { shownPath } from "../formats/place.js";
import { isTemplate } from "../ready/templates.js";
import type { Failure } from "../runtime/protocol.js";
import type { InlineValue, Notebook, Output } from "../types.js";
import { describeFailure, errorFor, errorOutput, isOurs } from "./failure.js";
import type { PlannedStep } from "./plan.js";
import { Session, type SessionEvent } from "./session.js";

/** All that came of running a notebook's steps. */
export interface Run extends Cached {
  /** One for each step. */
  results: { outputs: Output[]; value?: InlineValue }[];
  notes: string[];
  seeds: number[];
  /** Whether it did something that its probes cannot vouch for, so that it must not be cached. */
  volatile: boolean;
}

export interface RunOptions {
  params: Record<string, unknown>;
  cache: boolean;
  /** Whether more runs will follow in this process. */
  again: boolean;
  types: boolean;
  timeout?: number;
  environment?: Record<string, string>;
  signal?: AbortSignal;
  onProbe?(probe: Probe): void;
}

/** A fresh run must equal one from the cache. */
const asCached = <T>(value: T): T => JSON.parse(JSON.stringify(value));

function addOutput(outputs: Output[], output: Output): void {
  const last = outputs.at(-1);
  if (output.output_type === "stream" && last?.output_type === "stream" && last.name === output.name)
    last.text += output.text;
  else outputs.push(output);
}

/** Runs the steps in a new process, which is gone by the time that this returns or throws. */
export async function runSteps(notebook: Notebook, steps: PlannedStep[], options: RunOptions): Promise<Run> {
  const { params, timeout, signal, environment, onProbe } = options;
  const run: Run = { results: steps.map(() => ({ outputs: [] })), probes: [], notes: [], seeds: [], volatile: false };
  if (steps.length === 0) return run;

  const total = steps.filter(({ step }) => !step.inline).length;
  let done = 0;
  const showProgress = (): void => {
    announce("progress", {
      task: `${basename(notebook.path)}, cell ${Math.min(done + 1, total)} of ${total}`,
      done,
      total,
    });
  };
  const addProbe = (probe: Probe): void => {
    run.probes.push(probe);
    onProbe?.(probe);
  };
  const onEvent = (event: SessionEvent, step: number): void => {
    // A step that is taken for each of several series need be told of only once.
    if (event.type === "note" && run.notes.includes(event.detail.message)) return;
    if (event.type === "output") addOutput(run.results[step].outputs, asCached(event.output));
    else if (event.type === "inline") run.results[step].value = asCached(event.value);
    else if (event.type === "probe") addProbe(event.probe);
    else if (event.type === "volatile") run.volatile = true;
    else announce(event.type, event.detail);
    if (event.type === "note") run.notes.push(event.detail.message);
    if (event.type === "seed") run.seeds.push(event.detail.seed);
    if (event.type === "progress" && event.detail.done >= event.detail.total) showProgress();
  };
  const fail = (failure: Failure, step: number): never => {
    // Someone who ran `volbook report` has no use for a line of a notebook that they never saw.
    if (isOurs(failure) && failure.frames.length > 0 && isTemplate(notebook.path))
      throw errorFor(failure, failure.message);
    const locate = (id: number) => ({ code: steps[id].step.code, place: steps[id].place });
    throw errorFor(failure, describeFailure(failure, step, locate).join("\n"));
  };

  const session = new Session({ folder: dirname(notebook.path), timeout, environment, onEvent });
  const types = checkTypes(notebook, steps, options);
  const typesHold = types.checked.then(({ failure, modules }) => {
    modules.forEach(addProbe);
    if (failure) fail(failure, 0);
  });
  const execute = async (): Promise<void> => {
    session.send({ type: "params", params });
    for (const [id, outcome] of steps.map(({ step }) => session.run(step)).entries()) {
      const { step } = steps[id];
      if (!step.inline) showProgress();
      const failure = await outcome;
      if (failure && (!step.tolerant || failure === session.ended)) {
        // A wrong type is the likelier cause, and the message must not depend on which thread was quicker.
        await typesHold;
        fail(failure, id);
      }
      if (failure) run.results[id].outputs.push(errorOutput(failure, [`${failure.name}: ${failure.message}`]));
      if (!step.inline) done++;
    }
  };
  let onAbort = (): void => {};
  const aborted = new Promise<never>((_, reject) => {
    onAbort = () => reject(new VolbookError(`${shownPath(notebook.path)}: interrupted.`));
    signal?.addEventListener("abort", onAbort);
  });
  try {
    if (signal?.aborted) onAbort();
    await Promise.race([Promise.all([execute(), typesHold]), aborted]);
  } finally {
    signal?.removeEventListener("abort", onAbort);
    types.close();
    await session.close();
    done = total;
    showProgress();
  }
  return run;
}

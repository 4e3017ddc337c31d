import { dirname, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { VolbookError } from "../../base/errors.js";
import { announce } from "../../base/events.js";
import { type ExecuteOptions, executeNotebook, type Memory } from "../../notebook/executor/execute.js";
import { planSteps } from "../../notebook/executor/plan.js";
import { readNotebook } from "../../notebook/formats/read.js";
import type { Notebook } from "../../notebook/types.js";
import { type CompileOptions, compileHtml } from "../html/compile.js";
import { Changes } from "./changes.js";
import { serve } from "./server.js";

/** Milliseconds between looks at the files. */
const INTERVAL = 60;
/** Milliseconds of work that the page need not hear of. */
const QUIET = 700;

export interface PreviewOptions extends CompileOptions, Pick<ExecuteOptions, "params" | "cache" | "timeout"> {
  /** By default 4848, or any that is free. */
  port?: number;
  /** Ends the preview. */
  signal: AbortSignal;
  onListening(url: string): void;
}

/** What a notebook executes, for telling a change of code from one of prose. */
function programOf(path: string): string {
  try {
    const notebook = readNotebook(path);
    return JSON.stringify([notebook.frontMatter.params, planSteps(notebook).map(({ step }) => step)]);
  } catch {
    return "";
  }
}

/** Serves a notebook's report, and makes it again whenever something that went into it changes. */
export async function preview(file: string, options: PreviewOptions): Promise<void> {
  const { port, signal, onListening, params, cache, timeout, ...style } = options;
  const path = resolve(file);
  const memory: Memory = { probes: [] };
  const changes = new Changes();
  let resources: string[] = [];
  let includes: string[] = [];
  let failed = false;

  const server = await serve(port);
  const read = (): Notebook => {
    includes = [];
    try {
      return readNotebook(path, includes);
    } finally {
      changes.add(includes);
    }
  };
  const build = async (stop: AbortSignal): Promise<void> => {
    const slow = setTimeout(() => server.show({ busy: true }), QUIET);
    try {
      const executed = await executeNotebook(read(), { params, cache, timeout, memory, again: true, signal: stop });
      const { html, warnings, files } = await compileHtml(executed, style);
      [resources, failed] = [files, false];
      for (const message of warnings) announce("note", { message });
      server.show({ busy: false, error: null, warnings }, html);
    } catch (error) {
      if (stop.aborted) return;
      const message = error instanceof VolbookError ? error.message : String((error as Error).stack);
      failed = true;
      announce("note", { message });
      server.show({ busy: false, error: message });
    } finally {
      clearTimeout(slow);
    }
  };
  // What was lacking may turn up as a new file beside the notebook.
  const changed = (): string[] =>
    changes.among([path, ...includes, ...resources, ...(failed ? [dirname(path)] : [])], memory.probes);

  try {
    onListening(server.url);
    changed();
    while (!signal.aborted) {
      const stop = new AbortController();
      const program = programOf(path);
      let building = true;
      const built = build(stop.signal).finally(() => {
        building = false;
      });
      // New code or data ends the run under way, which may be an endless loop. New prose waits for it.
      for (let due = false; !signal.aborted && (building || !due); ) {
        await sleep(INTERVAL);
        const paths = changed();
        due ||= paths.length > 0;
        if (
          building &&
          paths.some((other) => (other !== path && !includes.includes(other)) || programOf(path) !== program)
        )
          break;
      }
      stop.abort();
      await built;
    }
  } finally {
    server.close();
  }
}

import { realpathSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { UsageError } from "../../base/errors.js";
import { announce } from "../../base/events.js";
import { knownOptions } from "../../base/options.js";
import { cacheKey, recall, remember } from "../cache/cache.js";
import { holds, type Probe } from "../cache/probes.js";
import { declaredParams, resolveParams } from "../formats/params.js";
import type { ExecutedNotebook, Input, Notebook, NotebookCell } from "../types.js";
import { type PlannedStep, planSteps } from "./plan.js";
import { type Run, runSteps } from "./run.js";

/** What a caller that executes one notebook again and again keeps in between. */
export interface Memory {
  /** The last run that succeeded. It is used again if nothing that it depends on has changed, cache or no cache. */
  last?: { key: string; run: Run };
  /** What the latest run looked at, even if it failed. */
  probes: Probe[];
}

export interface ExecuteOptions {
  /** Values in place of the defaults of the notebook's parameters. */
  params?: Record<string, unknown>;
  /** Whether to use and fill the cache; true by default, unless the header has `execute: { cache: false }`. */
  cache?: boolean;
  /** Seconds that one cell may take; no limit by default. */
  timeout?: number;
  /** Stops the run. */
  signal?: AbortSignal;
  memory?: Memory;
  /** Whether another run will follow in this process, and should find the type checker warm; false by default. */
  again?: boolean;
  /**
   * Whether the types are checked; true by default, unless the header has `execute: { types: false }`. Only the check finds
   * the modules that hold nothing but types.
   */
  types?: boolean;
  /** Variables to add to the cells' environment. */
  environment?: Record<string, string>;
}

const OPTIONS = ["params", "cache", "timeout", "signal", "memory", "again", "types", "environment"];
const LONGEST_TIMEOUT = 2_000_000;

/** Data in the order of reading, then modules by path. */
function inputsOf(folder: string, probes: Probe[]): Input[] {
  // Node gives paths with links resolved. Callers compare them with the notebook's, which may be through a link.
  const real = realpathSync(folder);
  const found = new Map<string, Input>();
  for (const { kind, path: seen, digest } of probes) {
    if ((kind !== "data" && kind !== "module") || digest.length !== 64) continue;
    const viaFolder = join(folder, relative(real, seen));
    const path = relative(real, seen).startsWith("..") ? seen : viaFolder;
    if (found.get(path)?.role !== "module") found.set(path, { path, role: kind, sha256: digest });
  }
  const inputs = [...found.values()];
  const modules = inputs.filter(({ role }) => role === "module").sort((a, b) => (a.path < b.path ? -1 : 1));
  return [...inputs.filter(({ role }) => role === "data"), ...modules];
}

function assemble(notebook: Notebook, steps: PlannedStep[], run: Run): Omit<ExecutedNotebook, "params"> {
  const of = (cell: NotebookCell | null, inline: boolean) =>
    steps.filter((planned) => planned.cell === cell && !!planned.step.inline === inline).map(({ step }) => step);
  const inlineOf = (cell: NotebookCell | null) =>
    Object.fromEntries(
      of(cell, true).flatMap(({ id, code }) =>
        "value" in run.results[id] ? [[code, run.results[id].value ?? ""]] : [],
      ),
    );
  let count = 0;
  const cells = notebook.cells.map((cell): NotebookCell => {
    if (cell.type === "markdown") return { ...cell, inline: inlineOf(cell) };
    count++;
    const outputs = of(cell, false)
      .flatMap(({ id }) => run.results[id].outputs)
      .map((output) => (output.output_type === "execute_result" ? { ...output, execution_count: count } : output));
    return { ...cell, outputs, inline: inlineOf(cell) };
  });
  const inputs = inputsOf(dirname(notebook.path), run.probes);
  return { ...notebook, record: undefined, cells, inline: inlineOf(null), inputs, seeds: run.seeds };
}

/** Runs a notebook's cells and inline expressions. A failure is a `VolbookError` that names its line and cause. */
export async function executeNotebook(notebook: Notebook, options: ExecuteOptions = {}): Promise<ExecutedNotebook> {
  knownOptions("executeNotebook", options, OPTIONS);
  const { timeout, signal, memory, again = false, environment = {} } = options;
  if (timeout !== undefined && !(timeout > 0 && timeout <= LONGEST_TIMEOUT)) {
    throw new UsageError(`timeout cannot be ${timeout}. Use a number of seconds above 0 and up to ${LONGEST_TIMEOUT}.`);
  }
  const isOn = (name: "cache" | "types"): boolean =>
    options[name] !== false && Object(notebook.frontMatter.execute)[name] !== false;
  const [cache, types] = [isOn("cache"), isOn("types")];
  const params = resolveParams(notebook, options.params);
  const steps = planSteps(notebook);
  const code = steps.map(({ step }) => step);
  const key = cacheKey("run", dirname(notebook.path), declaredParams(notebook), params, code, types, environment);

  let run = memory?.last?.key === key && memory.last.run.probes.every(holds) ? memory.last.run : null;
  if (!run && cache) {
    run = recall<Run>(key);
    for (const message of run?.notes ?? []) announce("note", { message });
    for (const seed of run?.seeds ?? []) announce("seed", { seed });
  }
  if (!run) {
    if (memory) memory.probes = [];
    const onProbe = (probe: Probe) => memory?.probes.push(probe);
    run = await runSteps(notebook, steps, { params, cache, again, types, timeout, signal, environment, onProbe });
    if (cache && !run.volatile) remember(key, run);
  }
  if (memory) Object.assign(memory, { last: { key, run }, probes: run.probes });
  return { ...assemble(notebook, steps, run), params };
}

import { dirname, join, resolve } from "node:path";
import { UsageError } from "../base/errors.js";
import { writeWhole } from "../base/files.js";
import { interruptible } from "../base/interrupt.js";
import { storedOutputs } from "../notebook/cache/stored.js";
import { executeNotebook } from "../notebook/executor/execute.js";
import { readNotebook } from "../notebook/formats/read.js";
import { buildTime, settingsOf } from "./document/header/settings.js";
import { NoBrowserError } from "./pdf/browser.js";
import { kindOf, type OutputOptions, produce } from "./produce.js";

export interface RunOptions {
  /** Values for the notebook's parameters; its own by default. */
  params?: Record<string, unknown>;
  /** Whether an unchanged run may be taken from the cache; true by default. */
  cache?: boolean;
  /** Seconds that a cell may take; no limit by default. */
  timeout?: number;
  signal?: AbortSignal;
}

export interface RenderOptions extends RunOptions, OutputOptions {}

/** Writes nothing until everything is ready. Returns the reports' paths, and the folder of assets. */
export async function writeReport(...[running, options, signal]: Parameters<typeof produce>): Promise<string[]> {
  const { files, fault } = await produce(running, options, signal);
  signal.throwIfAborted();
  for (const [file, content] of files) writeWhole(file, content);
  const written = [...files.keys()].filter((file) => [options.output].flat().includes(file) || file.endsWith(".html"));
  const { assets } = options;
  if (
    assets !== undefined &&
    [...files.keys()].some((file) => !written.includes(file) && dirname(file) === dirname(join(assets, "file")))
  )
    written.push(assets);
  if (fault) throw new NoBrowserError(`${fault.message}\nWritten without it: ${written.join(", ")}`);
  return written;
}

/** Runs a notebook and writes its report. */
export async function render(path: string, options: RenderOptions): Promise<{ written: string[] }> {
  const { execute = true, params = {}, cache, timeout } = options;
  if (!execute && Object.keys(params).length > 0) {
    throw new UsageError("Parameters cannot change stored outputs. Leave out either -P or --no-execute.");
  }
  // A mistake in the options should not have to wait for a long run.
  for (const output of [options.output].flat()) kindOf(output);
  buildTime();
  const notebook = readNotebook(resolve(path));
  settingsOf(notebook, options);
  const written = await interruptible((signal) => {
    const running = execute ? executeNotebook(notebook, { params, cache, timeout, signal }) : storedOutputs(notebook);
    return writeReport(running, { ...options, output: [options.output].flat() }, signal);
  }, options.signal);
  return { written };
}

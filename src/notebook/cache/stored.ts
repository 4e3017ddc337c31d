// An .ipynb has a place for outputs, but none for inline values, inputs or seeds. Those go in its metadata.

import { dirname, relative, resolve, sep } from "node:path";
import { VolbookError } from "../../base/errors.js";
import { announce } from "../../base/events.js";
import { isRecord } from "../../base/options.js";
import { VEGA_LITE_MIME } from "../../present/bundle.js";
import { planSteps } from "../executor/plan.js";
import { declaredParams } from "../formats/params.js";
import { shownPath } from "../formats/place.js";
import type { ExecutedNotebook, InlineValue, InlineValues, Input, Notebook, NotebookCell, Output } from "../types.js";
import { sha256 } from "./probes.js";

const VERSION = 1;

interface RunRecord {
  version: number;
  /** Of the parameters, code and outputs that the rest belongs with. */
  digest: string;
  /** Each with the number of code cells before it, which an edit of the prose does not change. */
  inline: { after: number; code: string; value: InlineValue }[];
  /** With paths relative to the notebook. */
  inputs: Input[];
  seeds: number[];
}

/** A path from a folder, with the slashes that every system reads. */
export const portablePath = (folder: string, path: string): string => relative(folder, path).split(sep).join("/");

/** Without the picture that JupyterLab adds to each figure that it draws, or any front end's notes on an output. */
function asComputed(output: Output): Output {
  if (!("data" in output)) return output;
  const { "image/png": _, ...drawn } = output.data;
  return { ...output, data: VEGA_LITE_MIME in drawn ? drawn : output.data, metadata: {} };
}

/** Jupyter sorts keys and renumbers results when it saves, so neither counts. */
function digestOf(notebook: Notebook): string {
  const canonical = (key: string, value: unknown): unknown => {
    if (key === "execution_count") return undefined;
    return isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
  };
  const cells = planSteps(notebook).flatMap(({ step, cell }) =>
    cell?.type === "code" && !step.inline ? [[step.code, cell.outputs.map(asComputed)]] : [],
  );
  return sha256(JSON.stringify([declaredParams(notebook), cells], canonical));
}

/** Each inline expression, with the cell or notebook that holds its value. */
function expressionsOf(notebook: Notebook): { after: number; code: string; owner: NotebookCell | Notebook }[] {
  let after = 0;
  return planSteps(notebook).flatMap(({ step, cell }) => {
    if (step.inline) return { after, code: step.code, owner: cell ?? notebook };
    after++;
    return [];
  });
}

export function recordOf(executed: ExecutedNotebook): RunRecord {
  return {
    version: VERSION,
    digest: digestOf(executed),
    inline: expressionsOf(executed).map(({ after, code, owner }) => ({
      after,
      code,
      value: owner.inline?.[code] ?? "",
    })),
    inputs: executed.inputs.map((input) => ({ ...input, path: portablePath(dirname(executed.path), input.path) })),
    seeds: executed.seeds,
  };
}

function validRecord(notebook: Notebook): RunRecord | null {
  const record: RunRecord = Object(notebook.record);
  if (record.version > VERSION) {
    throw new VolbookError(
      `${shownPath(notebook.path)} was saved in format ${record.version}, and this volbook reads up to ${VERSION}. Upgrade volbook, or render it without --no-execute.`,
    );
  }
  const whole =
    [record.inline, record.inputs, record.seeds].every(Array.isArray) &&
    record.inline.every(isRecord) &&
    record.inputs.every((input) => typeof input?.path === "string" && typeof input.sha256 === "string");
  // Once the notebook has been changed and run in Jupyter, the recorded values would contradict its tables.
  return whole && record.digest === digestOf(notebook) ? record : null;
}

/** A finished progress bar leaves an empty output behind. */
function withoutBlanks(cell: NotebookCell): NotebookCell {
  if (cell.type === "markdown") return { ...cell };
  return {
    ...cell,
    outputs: cell.outputs.filter(
      (output) => !("data" in output) || Object.values(output.data).some((value) => value !== ""),
    ),
  };
}

/** The notebook as it was saved, for compiling without running anything. */
export function storedOutputs(saved: Notebook): ExecutedNotebook {
  const file = shownPath(saved.path);
  const notebook = { ...saved, cells: saved.cells.map(withoutBlanks) };
  const record = validRecord(notebook);
  const steps = planSteps(notebook);
  for (const { step, cell, place } of steps) {
    const error =
      cell?.type === "code" && !step.inline && cell.outputs.find((output) => output.output_type === "error");
    if (!error || step.tolerant) continue;
    throw new VolbookError(
      `${place(1)}: the cell failed when it was last run (${error.ename}: ${error.evalue}). Mend it, run it and save again.`,
    );
  }
  const cells = notebook.cells.filter((cell) => cell.type === "code");
  if (!record && cells.length > 0 && cells.every((cell) => cell.outputs.length === 0)) {
    announce("note", {
      message: `${file} holds no outputs, so the report has none. Leave out --no-execute to compute them.`,
    });
  }

  let missing = 0;
  for (const { after, code, owner } of expressionsOf(notebook)) {
    const entries = record?.inline.filter((entry) => entry.after === after && entry.code === code);
    // One that a false condition passed over is empty.
    const found = entries?.find(({ value }) => value !== "") ?? entries?.[0];
    if (!found) missing++;
    owner.inline = { ...owner.inline, [code]: found?.value ?? `[${code}]` } as InlineValues;
  }
  if (missing > 0) {
    announce("note", {
      message: `${file} holds no value for ${missing} of its inline expressions, as Jupyter does not evaluate them. They show as code in brackets; leave out --no-execute to compute them.`,
    });
  }
  const inputs = (record?.inputs ?? []).map((input) => ({ ...input, path: resolve(dirname(saved.path), input.path) }));
  return { ...notebook, params: declaredParams(notebook), inputs, seeds: record?.seeds ?? [] };
}

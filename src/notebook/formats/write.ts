import { dirname, resolve } from "node:path";
import { portablePath, recordOf } from "../cache/stored.js";
import type { ExecutedNotebook, Notebook } from "../types.js";
import { asWritten } from "./includes.js";
import { formatIpynb } from "./ipynb.js";
import { formatMarkdown } from "./markdown.js";
import type { NotebookFormat } from "./read.js";

/** The notebook as it would be at `path`, with the parameters that it ran with as its defaults. */
function movedTo(executed: ExecutedNotebook, path: string): ExecutedNotebook {
  const inputs = new Set(executed.inputs.map((input) => input.path));
  const moved = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(moved);
    const file = typeof value === "string" && resolve(dirname(executed.path), value);
    return file && inputs.has(file) ? portablePath(dirname(path), file) : value;
  };
  const params = Object.fromEntries(Object.entries(executed.params).map(([name, value]) => [name, moved(value)]));
  const frontMatter = { ...executed.frontMatter, ...(Object.keys(params).length > 0 && { params }) };
  return { ...executed, path, frontMatter };
}

/**
 * The text of a notebook's file. An executed notebook's .ipynb holds all that `storedOutputs` needs, included cells
 * too, and parameters that name its data become relative to `destination`, which is its own path by default.
 */
export function serializeNotebook(
  notebook: Notebook | ExecutedNotebook,
  format: NotebookFormat,
  destination = notebook.path,
): string {
  if (!("params" in notebook)) {
    const own = { ...notebook, cells: asWritten(notebook.cells) };
    return format === "md" ? formatMarkdown(own) : formatIpynb(own, false);
  }
  const moved = movedTo(notebook, resolve(destination));
  return format === "md" ? formatMarkdown(moved) : formatIpynb({ ...moved, record: recordOf(moved) }, true);
}

/** The notebook as it was before any run. */
export function withoutOutputs(notebook: Notebook): Notebook {
  const cells = notebook.cells.map((cell) => (cell.type === "code" ? { ...cell, outputs: [] } : cell));
  return { ...notebook, cells, record: undefined };
}

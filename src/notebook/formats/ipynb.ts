import { VolbookError } from "../../base/errors.js";
import { isRecord } from "../../base/options.js";
import type { MimeBundle, Notebook, NotebookCell, Output } from "../types.js";
import { copyComments, paramsCell, parseParamsCell } from "./params-cell.js";
import { placeOf, shownPath } from "./place.js";
import { headerText, parseMapping, parseOptions, splitHeader, updatedHeader } from "./yaml.js";

type Json = Record<string, unknown>;

export const KERNEL = { display_name: "volbook (TypeScript)", language: "typescript", name: "volbook" };

export const LANGUAGE_INFO = {
  // JupyterLab reads `mode`, and the classic Notebook the other two.
  codemirror_mode: { mode: "typescript", name: "javascript", typescript: true },
  file_extension: ".ts",
  mimetype: "text/typescript",
  name: "typescript",
};

/** Metadata about one session in an editor, not about the cell. */
const TRANSIENT = ["collapsed", "execution", "ExecuteTime", "scrolled", "trusted", "vscode"];

const isJsonType = (type: string): boolean => /[/+.]json$/.test(type);
const joined = (text: unknown): string => (Array.isArray(text) ? text.join("") : String(text ?? ""));
const split = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];
const mapBundle = (data: MimeBundle, change: (text: string) => unknown): MimeBundle =>
  Object.fromEntries(Object.entries(data).map(([type, v]) => [type, isJsonType(type) ? v : change(joined(v))]));

function parseOutput(output: unknown, place: string): Output {
  const { output_type, name, text, data, metadata, execution_count, ename, evalue, traceback } = Object(output);
  if (output_type === "stream") return { output_type, name: name === "stderr" ? name : "stdout", text: joined(text) };
  if (output_type === "error" && Array.isArray(traceback)) {
    return { output_type, ename: String(ename), evalue: String(evalue), traceback: traceback.map(String) };
  }
  if (isRecord(data)) {
    const shown = { data: mapBundle(data, (value) => value), metadata: isRecord(metadata) ? metadata : {} };
    if (output_type === "display_data") return { output_type, ...shown };
    if (output_type === "execute_result") return { output_type, ...shown, execution_count };
  }
  throw new VolbookError(`${place}: an output of this cell is damaged. Clear the outputs in Jupyter and save again.`);
}

/** Pictures pasted into a cell become data URLs, which both forms of notebook can hold. */
function withAttachments(source: string, attachments: unknown): string {
  return source.replace(/attachment:([^\s)"']+)/g, (link, name: string) => {
    const found = Object.entries(Object(attachments)).find(([key]) => key === name || encodeURI(key) === name);
    const [type, content] = Object.entries(Object(found?.[1]))[0] ?? [];
    // Some editors keep an SVG as its text.
    const data = joined(content).includes("<") ? Buffer.from(joined(content)).toString("base64") : joined(content);
    return type ? `data:${type};base64,${data.replace(/\s/g, "")}` : link;
  });
}

function parseFile(path: string, text: string): { cells: unknown[]; metadata: Json } {
  let file: Json;
  try {
    file = Object(JSON.parse(text));
  } catch (error) {
    const cause = (error as Error).message.replace(/\s+/g, " ");
    throw new VolbookError(
      `${shownPath(path)} is not valid JSON (${cause}). Restore it, or save it again from Jupyter.`,
    );
  }
  if (file.nbformat !== 4 || !Array.isArray(file.cells)) {
    throw new VolbookError(`${shownPath(path)} is not a notebook in nbformat 4. Open it in Jupyter and save it again.`);
  }
  const metadata = Object(file.metadata);
  const language = metadata.kernelspec?.language ?? "typescript";
  if (!/^(type|java)script$/i.test(language)) {
    throw new VolbookError(
      `${shownPath(path)} is a ${language} notebook, and volbook runs TypeScript. Change its kernel.`,
    );
  }
  return { cells: file.cells, metadata };
}

export function parseIpynb(path: string, text: string): Notebook {
  const file = parseFile(path, text);
  const notebook: Notebook = { path, frontMatter: {}, cells: [], record: file.metadata.volbook };
  for (const [i, stored] of file.cells.entries()) {
    const { cell_type, source: lines, metadata: all, outputs, attachments } = Object(stored);
    const where = { line: null, number: i + 1 };
    const place = (line?: number): string => placeOf(path, where, line);
    const kept = Object.entries(Object(all)).filter(([key, v]) => !TRANSIENT.includes(key) && String(v) !== "");
    const common = { ...where, ...(kept.length > 0 && { metadata: Object.fromEntries(kept) }) };
    let source = joined(lines).replace(/\r\n?/g, "\n");

    if (cell_type === "code" && Array.isArray(all?.tags) && all.tags.includes("parameters")) {
      const values = parseParamsCell(source);
      if (!values) {
        throw new VolbookError(
          `${place()}: the cell tagged "parameters" must hold only const params = { ... } with plain values. Move other code to the next cell.`,
        );
      }
      notebook.frontMatter.params = { ...Object(notebook.frontMatter.params), ...values };
      const header = updatedHeader(notebook.header, notebook.frontMatter);
      copyComments(source, header);
      notebook.header = header.toString({ lineWidth: 0 });
    } else if (cell_type === "code") {
      const parsed = [outputs ?? []].flat().map((output) => parseOutput(output, place()));
      notebook.cells.push({ type: "code", source, ...common, options: parseOptions(source, place), outputs: parsed });
    } else if (cell_type === "markdown" || cell_type === "raw") {
      const opening = i === 0 && splitHeader(source);
      if (opening) {
        notebook.header = opening.header;
        notebook.frontMatter = parseMapping(opening.header, (line) => place(line + 1));
        source = opening.rest;
        if (source.trim() === "") continue;
      }
      const raw = cell_type === "raw" && { raw: true };
      notebook.cells.push({ type: "markdown", source: withAttachments(source, attachments), ...common, ...raw });
    } else {
      throw new VolbookError(`${place()}: this cell is damaged. Open the notebook in Jupyter and save it again.`);
    }
  }
  return notebook;
}

function formatOutput(output: Output, count: number): Json {
  if (output.output_type === "stream") return { ...output, text: split(output.text) };
  if (output.output_type === "error") return output;
  const counted = output.output_type === "execute_result" && { execution_count: count };
  return { ...output, data: mapBundle(output.data, split), ...counted };
}

/** `executed` numbers the code cells, as a run in Jupyter would have. */
export function formatIpynb(notebook: Notebook, executed: boolean): string {
  const cells: NotebookCell[] = [...notebook.cells];
  const header = updatedHeader(notebook.header, notebook.frontMatter);
  if (isRecord(notebook.frontMatter.params)) {
    const metadata = { tags: ["parameters"] };
    cells.unshift({ type: "code", source: paramsCell(header), line: null, metadata, options: {}, outputs: [] });
    header.delete("params");
  }
  if (Object.keys(header.toJS()).length > 0 || splitHeader(cells[0]?.source ?? "")) {
    cells.unshift({ type: "markdown", raw: true, source: headerText(header), line: null });
  }
  let count = 0;
  const formatted = cells.map((cell, i) => {
    const common = { id: `cell-${i + 1}`, metadata: cell.metadata ?? {}, source: split(cell.source) };
    if (cell.type === "markdown") return { cell_type: cell.raw ? "raw" : "markdown", ...common };
    count++;
    const outputs = cell.outputs.map((output) => formatOutput(output, count));
    return { cell_type: "code", execution_count: executed || outputs.length > 0 ? count : null, ...common, outputs };
  });
  const metadata = { kernelspec: KERNEL, language_info: LANGUAGE_INFO, volbook: notebook.record };
  return `${JSON.stringify({ cells: formatted, metadata, nbformat: 4, nbformat_minor: 5 }, null, 1)}\n`;
}

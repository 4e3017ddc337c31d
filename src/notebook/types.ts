import type { Prose, Text } from "../present/types.js";

/** Representations of one value by MIME type, as Jupyter has them. JSON types hold objects, not strings. */
export type MimeBundle = Record<string, unknown>;

/** An output in nbformat 4's own shape, with multi-line text joined. */
export type Output =
  | { output_type: "stream"; name: "stdout" | "stderr"; text: string }
  | { output_type: "display_data"; data: MimeBundle; metadata: Record<string, unknown> }
  | { output_type: "execute_result"; data: MimeBundle; metadata: Record<string, unknown>; execution_count: number }
  | { output_type: "error"; ename: string; evalue: string; traceback: string[] };

/** What an inline expression came to. A plain string is text, never markup. */
export type InlineValue = Text | Prose;

/** The values of inline expressions, by the `code` that `findMarks` gives. */
export type InlineValues = Record<string, InlineValue>;

interface BaseCell {
  /** Its position in an .ipynb, from 1. The header and the parameters count there, though they are not in `cells`. */
  number?: number;
  /** Jupyter's tags and the like, kept for conversion. */
  metadata?: Record<string, unknown>;
  /** The included file that it comes from; absolute. */
  file?: string;
  /** Its source as it was before files were included in it. Null for the cells that this added. */
  written?: string | null;
  /** How many lines of the cell as written come before `source`, which then follows an included file. */
  skipped?: number;
}

export interface MarkdownCell extends BaseCell {
  type: "markdown";
  source: string;
  /** Whether Jupyter has it as a raw cell. A report sets it as Markdown, unless its metadata names a format. */
  raw?: boolean;
  /** Of the first line of `source` in a Markdown notebook; null in an .ipynb, where the cell's number is the place. */
  line: number | null;
  /** Of the expressions in `source`, once executed. */
  inline?: InlineValues;
}

export interface CodeCell extends BaseCell {
  type: "code";
  /** With its `//|` lines. */
  source: string;
  line: number | null;
  /** The `//|` lines, parsed: `label`, `tbl-cap`, `fig-cap`, `echo`, `include` and so on. */
  options: Record<string, unknown>;
  outputs: Output[];
  /** Of the expressions in the strings of `options`, such as captions, evaluated after the cell. */
  inline?: InlineValues;
}

export type NotebookCell = MarkdownCell | CodeCell;

export interface Notebook {
  /** Absolute. Paths in the notebook are relative to its folder. */
  path: string;
  /** The YAML header: `title`, `params` and so on. */
  frontMatter: Record<string, unknown>;
  cells: NotebookCell[];
  /** Of the expressions in the strings of `frontMatter` (but not its `params`), evaluated after the last cell. */
  inline?: InlineValues;
  /** The header as it was written, so that its comments outlive a conversion. */
  header?: string;
  /** What `render` recorded in an .ipynb besides the outputs; see `storedOutputs`. */
  record?: unknown;
  /** The files that it includes, at any depth; absolute. Their cells are among `cells`. */
  includes?: string[];
  /** What was passed over in reading those. */
  warnings?: string[];
}

/** A file that a run read. */
export interface Input {
  /** Absolute. */
  path: string;
  role: "data" | "module";
  sha256: string;
}

/** A notebook with its outputs, and all that they depend on. */
export interface ExecutedNotebook extends Notebook {
  /** The defaults with the caller's values over them. */
  params: Record<string, unknown>;
  inputs: Input[];
  seeds: number[];
}

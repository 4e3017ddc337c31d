// Turns a cell into the body of a function. Its top-level names become properties of one object that all cells share,
// so a function always sees the latest value of a variable, whichever cell set it.
import { SourceMap } from "node:module";

/** The function's parameters: the shared object, and a `Helpers`. */
export const SCOPE = "__scope";
export const HELPERS = "__cell";

export interface Import {
  specifier: string;
  /** Each local name with the export that it stands for, or `*`. */
  names: [string, string][];
}

/** One that has a `variable` is made only if an earlier cell has defined that. */
export type Edit = [start: number, end: number, text: string, variable?: string];

/** What is to be done to a cell, whatever came before it. It is plain data, so the build can work it out in advance. */
export interface Analysis {
  /** The cell without its types. All offsets are in this. */
  text: string;
  lineStarts: readonly number[];
  /** From the text to the cell, where there were types to remove. */
  sourceMap?: string;
  edits: Edit[];
  imports: (Import & { offset: number })[];
}

export interface Rewritten {
  body: string;
  imports: (Import & { line: number })[];
  /** The cell's line for a line and column of the body, all counted from 1; null outside the body. */
  lineOf(line: number, column: number): number | null;
}

function lineAt({ lineStarts, sourceMap }: Analysis, offset: number): number {
  const line = lineStarts.findLastIndex((start) => start <= offset);
  if (!sourceMap) return line + 1;
  const entry = new SourceMap(JSON.parse(sourceMap)).findEntry(line, offset - lineStarts[line]);
  return ((entry as { originalLine?: number }).originalLine ?? 0) + 1;
}

export function rewrite(analysis: Analysis, isDefined: (name: string) => boolean): Rewritten {
  const { text } = analysis;
  const edits = analysis.edits.filter(([, , , variable]) => variable === undefined || isDefined(variable));
  let body = "";
  let copied = 0;
  const resumptions: [inBody: number, inText: number][] = [[0, 0]];
  for (const [start, end, replacement] of edits) {
    body += text.slice(copied, start) + replacement;
    copied = end;
    resumptions.push([body.length, copied]);
  }
  body += text.slice(copied);

  return {
    body,
    imports: analysis.imports.map(({ offset, ...rest }) => ({ ...rest, line: lineAt(analysis, offset) })),
    lineOf(line, column) {
      const offset = body.split("\n", line - 1).reduce((sum, row) => sum + row.length + 1, column - 1);
      if (line < 1 || offset >= body.length) return null;
      const next = resumptions.findIndex(([inBody]) => inBody > offset);
      const [inBody, inText] = resumptions.at(next < 0 ? -1 : next - 1) as [number, number];
      return lineAt(analysis, Math.min(inText + offset - inBody, edits[next - 1]?.[0] ?? text.length));
    },
  };
}

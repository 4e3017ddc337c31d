import { tailRoom } from "../../present/typeset/cells.js";
import { alignedNumber } from "../../present/typeset/table-latex.js";
import type { Inline } from "../tree/inlines.js";
import { type FittedColumn, GUTTER } from "../writing/fit-table.js";
import { numbersIn, opensBlock, spansOf } from "../writing/grid.js";
import { escaped } from "./characters.js";

type Setter = (nodes: Inline[]) => string;

/** The preamble defines L, C and R, which wrap. */
const wrapping = (align: string, width: number): string => `${align[0].toUpperCase()}{${width.toFixed(1)}em}`;

const specOf = (column: FittedColumn): string =>
  column.wraps ? wrapping(column.align, column.width) : numbersIn(column).length > 0 ? "r" : column.align[0];

const rowOf = (cells: string[]): string => `${cells.join(" & ")} \\\\`;

function headOf(columns: FittedColumn[], set: Setter): string[] {
  if (!columns[0].heading) return ["\\toprule"];
  const spans = spansOf(columns);
  const spanning = spans.map(({ group, start, span }) => {
    const width = columns.slice(start, start + span).reduce((sum, column) => sum + column.width + GUTTER, -GUTTER);
    const words = set(group ?? []);
    return group
      ? `\\multicolumn{${span}}{${words.length > 1.8 * width ? wrapping("center", width) : "c"}}{${words}}`
      : "";
  });
  const rules = spans.flatMap(({ group, start, span }) =>
    group ? `\\cmidrule(lr){${start + 1}-${start + span}}` : [],
  );
  const headings = columns.map((column) => {
    const words = set(column.heading ?? []);
    if (column.headingWraps) return `\\heading{${column.width.toFixed(1)}em}{${column.align[0]}}{${words}}`;
    return specOf(column) === "r" && column.align === "center" ? `\\multicolumn{1}{c}{${words}}` : words;
  });
  return ["\\toprule", ...(spans.length > 0 ? [rowOf(spanning), rules.join(" ")] : []), rowOf(headings), "\\midrule"];
}

function bodyOf(columns: FittedColumn[], set: Setter): string[] {
  const tails = columns.map((column) => tailRoom(numbersIn(column)));
  return columns[0].cells.map((_, i) => {
    const cells = columns.map((column, j) => {
      const { children, number, tone } = column.cells[i];
      if (number) return alignedNumber(number, tails[j], escaped);
      const words = (tone ? `\\cellcolor{${tone}}` : "") + set(children);
      return words && specOf(column) === "r" && column.align === "center" ? `\\multicolumn{1}{c}{${words}}` : words;
    });
    return (opensBlock(columns, i) ? "\\addlinespace[0.3em]\n" : "") + rowOf(cells);
  });
}

export function tabular(columns: FittedColumn[], set: Setter): string {
  const lines = [...headOf(columns, set), ...bodyOf(columns, set), "\\bottomrule"];
  return [`\\fitted{\\begin{tabular}{${columns.map(specOf).join("")}}`, ...lines, "\\end{tabular}}"].join("\n");
}

/** A table that runs over pages. `opening` goes above its first headings, and `continued` above the later ones. */
export function longtable(columns: FittedColumn[], set: Setter, opening: string[], continued: string[]): string {
  const head = headOf(columns, set);
  return [
    `\\begin{longtable}{${columns.map(specOf).join("")}}`,
    ...[...opening, ...head, "\\endfirsthead"],
    ...[...continued, ...head, "\\endhead"],
    ...["\\bottomrule", "\\endfoot"],
    ...bodyOf(columns, set),
    "\\end{longtable}",
  ].join("\n");
}

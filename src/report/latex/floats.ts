import { plainText, term } from "../../present/typeset/text.js";
import type { Block, Columns, DataTable, Float, TextTable } from "../tree/blocks.js";
import type { Inline } from "../tree/inlines.js";
import { fitTable, linesOf } from "../writing/fit-table.js";
import { columnsOf } from "../writing/grid.js";
import { escaped } from "./characters.js";
import { formulaOf } from "./inlines.js";
import type { Project } from "./project.js";
import { longtable, tabular } from "./tables.js";

/** How floats write what they hold. */
export interface Pen {
  project: Project;
  inlines(nodes: Inline[]): string;
  blocks(blocks: Block[]): string;
}

/** Of the text's width that a long table is planned for: it cannot shrink, and small type is wider than is estimated. */
const SHARE = 0.95;
const ALIGNMENTS = { left: "\\raggedright", center: "\\centering", right: "\\raggedleft" };

export const environment = (name: string, options: string, ...lines: string[]): string =>
  [`\\begin{${name}}${options}`, ...lines.filter(Boolean), `\\end{${name}}`].join("\n");

const isTable = (block: Block): block is DataTable | TextTable => block.type === "table" || block.type === "text-table";

function captionOf(float: Float, { inlines }: Pen): string {
  if (!float.number) return "";
  const [long, short] = [inlines(float.caption), inlines(float.shortCaption)];
  return `\\caption${short === long ? "" : `[{${short}}]`}{${long}}\\label{${float.id}}`;
}

/** What goes above and below the rules, and the parts that the page's width makes of what is between. */
function laidOut(block: DataTable | TextTable, { project, inlines }: Pen) {
  const columns = columnsOf(block, project.document.settings.lang);
  const fitted = (share: number) => fitTable(columns, share * project.room.width, project.size - 1);
  const [equations, notes] = block.type === "table" ? [block.table.equations ?? [], block.notes] : [[], []];
  const boxed = fitted(1);
  const lines = boxed.parts.reduce((sum, part) => sum + linesOf(part), 2 * (equations.length + notes.length));
  const isLong = lines * 1.25 * boxed.size > 0.8 * project.room.height && !project.inArgument;
  const { size, parts } = isLong ? fitted(SHARE) : boxed;
  return {
    parts,
    type: `\\tablesize{${size}}`,
    isLong,
    above: equations.map((tex) => `\\fitted{$\\displaystyle ${formulaOf(tex)}$}`),
    below: () => notes.map((note) => `\\tablenote{${inlines(note)}}`),
  };
}

function boxedTable({ type, above, parts, below }: ReturnType<typeof laidOut>, { inlines }: Pen): string {
  const rows = [...above, ...parts.map((part) => tabular(part, inlines))];
  return [type, rows.join("\\par\\medskip\n"), ...below()].join("\n");
}

function runningTable({ type, above, parts, below }: ReturnType<typeof laidOut>, pen: Pen, float?: Float): string {
  const { lang } = pen.project.document.settings;
  const caption = float && captionOf(float, pen);
  const again = escaped(plainText(term("{0} (continued)", ""), lang));
  const continued = caption ? [`\\caption*{${escaped(float.name)}~\\ref{${float.id}}${again}}\\\\`] : [];
  const tables = parts.map((part, i) => {
    const equations = above.map((tex) => `\\multicolumn{${part.length}}{c}{\\makebox[0pt]{${tex}}}\\\\[1ex]`);
    const opening = i === 0 ? [...(caption ? [`${caption}\\\\`] : []), ...equations] : continued;
    // Every longtable counts itself, with a caption or without.
    return longtable(part, pen.inlines, opening, continued) + (i === 0 && caption ? "" : "\\addtocounter{table}{-1}");
  });
  return ["\\FloatBarrier", `\\begingroup${type}`, ...tables, ...below(), "\\endgroup"].join("\n");
}

/** A table that is not alone in a float. */
export function tableToLatex(block: DataTable | TextTable, pen: Pen): string {
  const isFree = !pen.project.heldNotes;
  return pen.project.holdingNotes(() => {
    const table = laidOut(block, pen);
    return table.isLong && isFree ? runningTable(table, pen) : environment("center", "", boxedTable(table, pen));
  });
}

function contentOf(float: Float, pen: Pen, caption: () => string): string[] {
  const [first] = float.content;
  const content = (): string =>
    float.content.length === 1 && isTable(first) ? boxedTable(laidOut(first, pen), pen) : pen.blocks(float.content);
  const alignment = ALIGNMENTS[float.align ?? "center"];
  return pen.project.within({ floatId: float.id }, () =>
    float.kind === "figure" ? [alignment, content(), caption()] : [alignment, caption(), content()],
  );
}

export function floatToLatex(float: Float, pen: Pen): string {
  const { project } = pen;
  const { kind, number, content } = float;
  if (/^[a-z]+$/.test(number)) {
    const lines = contentOf(float, pen, () => captionOf(float, pen));
    return environment(kind === "table" ? "subtable" : "subfigure", "[t]{\\linewidth}", ...lines);
  }
  const name = escaped(float.name);
  project.definitions.add(
    kind === "listing" ? `\\floatname{listing}{${name}}` : `\\captionsetup[${kind}]{name={${name}}}`,
  );
  const staysPut = project.inArgument || project.heldNotes !== null || !number;
  const write = (): string => {
    // Its code may run over pages, and so stays outside.
    if (kind === "listing")
      return `${environment(kind, "[H]", captionOf(float, pen))}\\vspace{-\\intextsep}\n${pen.blocks(content)}`;
    const table = content.length === 1 && isTable(content[0]) ? laidOut(content[0], pen) : null;
    if (table?.isLong) return runningTable(table, pen, float);
    const lines = contentOf(float, pen, () => captionOf(float, pen));
    return environment(kind, staysPut ? "[H]" : "[!htbp]", ...lines);
  };
  return project.count(kind, number) + project.holdingNotes(write);
}

export function columnsToLatex({ rows }: Columns, pen: Pen): string {
  const { project } = pen;
  const cell = ({ share, blocks }: Columns["rows"][number][number]): string => {
    const room = { ...project.room, width: 0.98 * share * project.room.width };
    const content = project.within({ room, inArgument: true }, () => pen.blocks(blocks));
    const width = `[t]{${(0.98 * share).toFixed(3)}\\linewidth}`;
    const isPanel = blocks.length === 1 && content.startsWith("\\begin{sub");
    return isPanel
      ? content.replace("[t]{\\linewidth}", width)
      : environment("minipage", width, "\\vspace{0pt}", content);
  };
  return project.holdingNotes(() =>
    rows.map((row) => `\\noindent${row.map(cell).join("\\hfill\n")}`).join("\n\n\\medskip\n"),
  );
}

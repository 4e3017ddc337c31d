import { sum } from "../../math/vectors.js";
import { plainNumber } from "../../present/typeset/numbers.js";
import type { Columns, DataTable, Float, TextTable } from "../tree/blocks.js";
import { type FittedColumn, fitTable, GUTTER, linesOf, numberRoom, widthOf } from "../writing/fit-table.js";
import { columnsOf, opensBlock, spansOf, TINTS } from "../writing/grid.js";
import { displayed } from "./equations.js";
import { countedNumber, type Place, runsOf, styled } from "./runs.js";
import { sizeOf } from "./styles.js";
import { border, cell, type Layout, paragraph, row, shading, table, textRun, valued, wrap } from "./xml.js";

/** A table of no more lines is kept on one page. */
const SHORT = 26;
/** Where there is room, columns are this much wider than they need be: a reader may lack our font, and get a wider one. */
const ROOMY = 1.3;

const RULED = wrap("w:tcBorders", border("bottom", 0.5));
const LOW = valued("w:vAlign", "bottom");

function gridToWord(columns: FittedColumn[], size: number, place: Place, keepNext: boolean): string {
  const needed = columns.map(({ width }) => (width + GUTTER) * size);
  const stretch = Math.min(ROOMY, place.room.width / sum(needed));
  const widths = needed.map((width) => width * stretch);
  const text = (j: number, layout: Layout, content = columns[j].heading ?? []): string => {
    const inside = { ...styled(place, { size }), room: { ...place.room, width: widths[j] } };
    const runs = runsOf(content, inside);
    // Alone in its paragraph, a formula would be displayed and centred.
    const anchor = runs.startsWith("<m:") ? textRun("\u200b", { size }) : "";
    return paragraph({ style: "TableText", align: columns[j].align, ...layout }, anchor, runs);
  };
  const spanning = spansOf(columns).map(({ group, start, span }) => {
    const width = sum(widths.slice(start, start + span));
    const rule = group && border("bottom", 0.5, 1);
    return cell(
      width,
      valued("w:gridSpan", span) + LOW,
      text(start, { keepNext: true, align: "center", borders: rule }, group ?? []),
    );
  });
  const head = [
    spanning,
    columns[0].heading ? columns.map((_, j) => cell(widths[j], RULED + LOW, text(j, { keepNext: true }))) : [],
  ];
  const rooms = columns.map(numberRoom);
  const [count, isShort] = [columns[0].cells.length, linesOf(columns) <= SHORT];
  const body = columns[0].cells.map((_, i) => {
    const layout = {
      keepNext: i === count - 1 ? keepNext : isShort || i === 0,
      before: opensBlock(columns, i) ? 4 : undefined,
    };
    const cells = columns.map((column, j) => {
      const { children, number, tone } = column.cells[i];
      if (!number) return cell(widths[j], shading(tone && TINTS[tone]), text(j, layout, children));
      // Word's decimal tab follows the reader's language, not the document's. So an indent makes up for missing decimals.
      const lacking = rooms[j].tail - widthOf(plainNumber({ ...number.parts, head: "" }) + number.closing);
      const right = size * (lacking - 0.3 * GUTTER) + (widths[j] - size * rooms[j].width) / 2;
      // In a wider font a number reaches out to the left, and does not break.
      return cell(widths[j], "", text(j, { ...layout, align: "right", left: -2 * size, right }, children));
    });
    return row(cells);
  });
  const rows = [...head.flatMap((cells) => (cells.length > 0 ? row(cells, true) : [])), ...body];
  return table("RuledTable", widths, rows, { padding: 0.3 * GUTTER * size, keepNext });
}

export function tableToWord(block: DataTable | TextTable, place: Place): string {
  const { settings } = place.parts.document;
  const { size, parts } = fitTable(columnsOf(block, settings.lang), place.room.width, sizeOf(settings) - 1);
  const [equations, notes] = block.type === "table" ? [block.table.equations ?? [], block.notes] : [[], []];
  const plain = { ...place, look: {} };
  return [
    ...equations.map((tex) => displayed(tex, { ...place, layout: { keepNext: true }, look: { size } })),
    ...parts.map((part, i) => gridToWord(part, size, plain, i === parts.length - 1 && notes.length > 0)),
    ...notes.map((note) => paragraph({ style: "TableNote" }, runsOf(note, plain))),
  ].join("");
}

function captionOf({ kind, id, name, number, caption }: Float, place: Place): string {
  if (!number) return "";
  const plain = { ...place, look: {} };
  const bold = styled(plain, { bold: true });
  const label = /^[a-z]+$/.test(number)
    ? place.parts.marked(id, textRun(`(${number}) `))
    : textRun(`${name}\u00a0`, bold.look) +
      countedNumber(name, number, id, bold) +
      textRun(caption.length > 0 ? ": " : "", bold.look);
  return paragraph(
    { style: "Caption", keepNext: kind !== "figure" || place.layout.keepNext },
    label,
    runsOf(caption, plain),
  );
}

export function floatToWord(float: Float, place: Place): string {
  const isAbove = float.kind === "figure" && float.number !== "";
  const layout = { ...place.layout, align: float.align ?? "center", keepNext: isAbove };
  const content = (): string => place.blocks(float.content, { ...place, layout });
  return isAbove ? content() + captionOf(float, place) : captionOf(float, place) + content();
}

export function columnsToWord({ rows }: Columns, place: Place): string {
  const padding = 3;
  const tables = rows.map((columns) => {
    const widths = columns.map(({ share }) => share * place.room.width);
    const cells = columns.map(({ blocks }, j) => {
      const content = place.blocks(blocks, { ...place, room: { ...place.room, width: widths[j] - 2 * padding } });
      return cell(widths[j], "", content || paragraph({}));
    });
    return table("LayoutTable", widths, [row(cells)], { padding, keepNext: place.layout.keepNext });
  });
  return tables.join("");
}

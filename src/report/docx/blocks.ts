import type { Block, Heading, List, Theorem } from "../tree/blocks.js";
import type { Inline } from "../tree/inlines.js";
import { isClaim } from "../tree/kinds.js";
import { chartToWord, pictureToWord } from "./drawings.js";
import { equationToWord } from "./equations.js";
import { columnsToWord, floatToWord, tableToWord } from "./floats.js";
import { countedNumber, type Place, runsOf, styled } from "./runs.js";
import { HEADINGS, INDENT } from "./styles.js";
import { border, type Layout, paragraph, run, SPACER, TAB, textRun } from "./xml.js";

export const PAGE_BREAK = paragraph({ style: "AfterTable" }, run('<w:br w:type="page"/>'));

const laidOut = (place: Place, layout: Layout): Place => ({ ...place, layout: { ...place.layout, ...layout } });

function indented(place: Place, style?: string): Place {
  const layout = { style: style ?? place.layout.style, left: (place.layout.left ?? 0) + INDENT };
  return { ...laidOut(place, layout), room: { ...place.room, width: place.room.width - INDENT } };
}

export function headingToWord({ level, id, number, appendix, unlisted, children }: Heading, place: Place): string {
  const depth = Math.min(level, 6);
  const list = { id: number ? HEADINGS[appendix ? "appendices" : "chapters"] : 0, level: depth - 1 };
  // The contents gather the styles of headings, and Word keeps one style out of them for this purpose.
  const layout =
    unlisted && !number
      ? { style: "TOCHeading" }
      : { style: `Heading${depth}`, list, ...(!number && { left: 0, hanging: 0 }) };
  return paragraph(layout, place.parts.marked(id, runsOf(children, { ...place, look: {} })));
}

/** A name and what it stands for, side by side. */
export const namedLine = (name: Inline[], value: Inline[], width: number, place: Place): string =>
  paragraph(
    { after: 2, left: width, hanging: width },
    runsOf(name, styled(place, { bold: true })),
    TAB,
    runsOf(value, place),
  );

function listToWord({ start, numerals, tight, items }: List, place: Place): string {
  const inside = indented(place, tight && place.layout.style === "BodyText" ? "ListParagraph" : undefined);
  const left = inside.layout.left as number;
  const level = Math.min(8, Math.floor(left / INDENT) - 1);
  const list = { id: HEADINGS.appendices + place.parts.lists.push({ start, numerals, level, left }), level };
  const closing = (i: number): Layout => (i === items.length - 1 && level === 0 ? { after: 7 } : {});
  return items.map((item, i) => blocksToWord(item, inside, "", { list, hanging: INDENT, ...closing(i) })).join("");
}

function theoremToWord({ kind, id, name, number, title, blocks }: Theorem, place: Place): string {
  const head = styled(place, kind === "proof" ? { italic: true } : { bold: true });
  const lead = [
    textRun(number ? `${name}\u00a0` : name, head.look),
    countedNumber(name, number, id, head),
    title.length > 0 ? textRun(" (", place.look) + runsOf(title, place) + textRun(")", place.look) : "",
    textRun(". ", head.look),
  ];
  const body = blocksToWord(blocks, isClaim(kind) ? styled(place, { italic: true }) : place, lead.join(""));
  return kind === "proof" ? body.replace(/<\/w:p>$/, `${textRun("\u00a0□")}$&`) : body;
}

function blockToWord(block: Block, place: Place): string {
  const { parts, layout, room } = place;
  const figure = { style: "Figure", keepNext: layout.keepNext, align: layout.align, left: layout.left };
  switch (block.type) {
    case "heading":
      return headingToWord(block, place);
    case "paragraph":
      // Word would stretch a line that ends in a break.
      return paragraph(
        block.children.some(({ type }) => type === "break") ? { align: "left", ...layout } : layout,
        runsOf(block.children, place),
      );
    case "equation":
      return equationToWord(block, place);
    case "list":
      return listToWord(block, place);
    case "definitions":
      return block.items
        .map(({ term, blocks }) => {
          const head = paragraph({ ...layout, keepNext: true, after: 0 }, runsOf(term, styled(place, { bold: true })));
          return head + blocksToWord(blocks, indented(place));
        })
        .join("");
    case "quote":
      return blocksToWord(block.blocks, indented(place, "Quote"));
    case "code": {
      const lines = block.text.replace(/\n+$/, "").replaceAll("\t", "  ").split("\n");
      return paragraph(
        { style: "SourceCode", left: layout.left },
        lines.map((line) => textRun(line)).join(run("<w:br/>")),
      );
    }
    case "float":
      return floatToWord(block, place);
    case "table":
    case "text-table":
      return tableToWord(block, place);
    case "chart":
      return paragraph(figure, chartToWord(block, room, parts));
    case "image":
      return paragraph(figure, pictureToWord(block, room, parts));
    case "columns":
      return columnsToWord(block, place);
    case "callout": {
      const inside = laidOut(place, { style: "Callout", left: (layout.left ?? 0) + 10 });
      const title = parts.marked(block.id, runsOf(block.title, styled(place, { bold: true })));
      return paragraph({ ...inside.layout, keepNext: true }, title) + blocksToWord(block.blocks, inside) + SPACER;
    }
    case "theorem":
      return theoremToWord(block, place);
    case "division":
      return blocksToWord(block.blocks, place, parts.marked(block.id, ""));
    case "bibliography":
      return block.entries
        .map(({ id, label, children }) => {
          const margin = label.length > 0 ? runsOf(label, place) + TAB : "";
          return paragraph({ style: "Bibliography" }, parts.marked(id, margin + runsOf(children, place)));
        })
        .join("");
    case "provenance":
      return block.facts.map(({ name, value }) => namedLine(name, value, 110, styled(place, { size: 8.5 }))).join("");
    case "raw":
      return block.text;
    case "rule":
      return paragraph({ borders: border("bottom", 0.5), after: 7 });
    case "page-break":
      return PAGE_BREAK;
  }
}

const leadsToEquation = (block: Block, next?: Block): boolean =>
  block.type === "paragraph" && next?.type === "equation";

export const blocksToWord: Place["blocks"] = (blocks, place, lead = "", first = undefined) => {
  const all = (some: Block[]): string =>
    some
      .map((block, i) =>
        blockToWord(block, leadsToEquation(block, some[i + 1]) ? laidOut(place, { keepNext: true }) : place),
      )
      .join("");
  if (!lead && !first) return all(blocks);
  const [opening, ...rest] = blocks;
  const layout = { ...place.layout, ...first };
  if (opening?.type === "paragraph") return paragraph(layout, lead, runsOf(opening.children, place)) + all(rest);
  return paragraph({ ...layout, keepNext: true }, lead) + all(blocks);
};

import type { Block } from "../tree/blocks.js";
import type { Inline, Reference, Style } from "../tree/inlines.js";
import { isCallout } from "../tree/kinds.js";
import type { Size } from "../writing/pictures.js";
import { pictureToWord } from "./drawings.js";
import { mathToWord } from "./math.js";
import type { Parts } from "./parts.js";
import { field, type Layout, type Look, run, tag, textRun } from "./xml.js";

/** Where something is being written. */
export interface Place {
  parts: Parts;
  /** In points. */
  room: Size;
  /** Of an ordinary paragraph here, and of its text. */
  layout: Layout;
  look: Look;
  /** Writes blocks. Their first paragraph begins with `lead`, and takes what `first` says. */
  blocks(blocks: Block[], place: Place, lead?: string, first?: Layout): string;
}

const LOOKS: Record<Exclude<Style, "emphasis">, Look> = {
  strong: { bold: true },
  underline: { underline: "single" },
  strikeout: { struck: true },
  smallcaps: { smallCaps: true },
  superscript: { position: "superscript" },
  subscript: { position: "subscript" },
  mark: { highlight: "yellow" },
};
const NOTE_MARK: Look = { style: "FootnoteReference" };

export const styled = (place: Place, look: Look): Place => ({ ...place, look: { ...place.look, ...look } });

/** A number that Word counts, and that references follow. The letter of an appendix before it is plain text. */
export function countedNumber(name: string, number: string, id: string | undefined, { parts, look }: Place): string {
  const [, before, own] = /^(.*?)(\d*)$/.exec(number) as string[];
  return parts.marked(id, textRun(before, look) + (own && field(parts.sequence(name, Number(own)), own, look)));
}

function reference({ id, kind, prefix, number }: Reference, place: Place): string {
  const [words, anchor] = [runsOf(prefix, place), place.parts.bookmarkOf(id)];
  const isHeading = ["chapter", "section", "appendix"].includes(kind);
  // Word does not count a panel's letter, or a callout.
  const isCounted = isHeading ? number !== "" : /\d$/.test(number) && !isCallout(kind);
  if (!isCounted) return tag("w:hyperlink", { anchor }, words, textRun(number, place.look));
  return words + field(`REF ${anchor}${isHeading ? " \\r" : ""} \\h \\* MERGEFORMAT`, number, place.look);
}

function footnote(number: number, repeated: boolean, place: Place): string {
  const { parts } = place;
  const id = `note ${number}`;
  if (repeated || parts.footnotes.has(number))
    return field(`NOTEREF ${parts.bookmarkOf(id)} \\f \\h`, String(number), NOTE_MARK);
  parts.inFootnote = true;
  const inside = { ...place, layout: { style: "FootnoteText" }, look: {} };
  const mark = run("<w:footnoteRef/>", NOTE_MARK) + textRun(" ");
  parts.footnotes.set(number, place.blocks(parts.document.footnotes[number - 1], inside, mark));
  parts.inFootnote = false;
  return parts.marked(id, run(tag("w:footnoteReference", { id: number }), NOTE_MARK));
}

function runOf(node: Inline, place: Place): string {
  const { parts, look } = place;
  switch (node.type) {
    case "text":
      return textRun(node.text, look);
    case "code":
      return textRun(node.text, { ...look, style: "Code" });
    case "math":
      return mathToWord(node.tex, { macros: parts.document.macros, size: look.size });
    case "number": {
      const { head, fraction, exponent, unit } = node.parts;
      const digits = (head + fraction).replace(" ", "\u00a0");
      if (exponent === null) return textRun(digits + unit, look);
      const power = textRun(String(exponent).replace("-", "−"), { ...look, position: "superscript" });
      return textRun(`${digits}\u00a0×\u00a010`, look) + power + textRun(unit, look);
    }
    case "span":
      return parts.marked(node.id, runsOf(node.children, place));
    case "citation":
      return runsOf(node.children, place);
    case "link": {
      const isInner = node.url.startsWith("#");
      const runs = runsOf(node.children, isInner ? place : styled(place, { style: "Hyperlink" }));
      if (runs.includes("<w:hyperlink")) return runs;
      if (isInner) return tag("w:hyperlink", { anchor: parts.bookmarkOf(node.url.slice(1)) }, runs);
      const address = node.url.replace(/[^!-~]|["<>\\^`{|}]/gu, encodeURIComponent);
      return tag("w:hyperlink", { "r:id": parts.link("hyperlink", address) }, runs);
    }
    case "reference":
      return reference(node, place);
    case "footnote":
      return footnote(node.number, node.repeated, place);
    case "picture":
      return pictureToWord(node, place.room, parts);
    case "break":
      return run("<w:br/>");
    case "raw":
      return node.text;
    case "unresolved":
      return textRun(node.text, { ...look, bold: true, color: "C00000" });
    default:
      return runsOf(
        node.children,
        styled(place, node.type === "emphasis" ? { italic: !look.italic } : LOOKS[node.type]),
      );
  }
}

export const runsOf = (nodes: Inline[], place: Place): string => nodes.map((node) => runOf(node, place)).join("");

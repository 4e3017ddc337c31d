import { plainNumber } from "../../present/typeset/numbers.js";
import { plainTex } from "../../present/typeset/plain-tex.js";
import type { Block } from "./blocks.js";
import type { Inline } from "./inlines.js";

/** Fields that hold data, or a copy of what is elsewhere in the tree. */
export const NOT_CONTENT = new Set(["spec", "table", "parts", "works", "shortCaption", "settings", "macros"]);

/** Every block and inline in any part of a document, in the order of reading, each before those within it. */
export function nodesIn(part: unknown, found: (Block | Inline)[] = []): (Block | Inline)[] {
  if (typeof part !== "object" || part === null) return found;
  if (Array.isArray(part)) {
    for (const item of part) nodesIn(item, found);
    return found;
  }
  const isNode = "type" in part && typeof part.type === "string";
  if (isNode) found.push(part as Block | Inline);
  for (const [key, value] of Object.entries(part)) {
    // The keys of a table's mentions are the author's, and might be any of those.
    if (!NOT_CONTENT.has(key)) nodesIn(key === "mentions" ? Object.values(value) : value, found);
  }
  return found;
}

export const plain = (text: string): Inline => ({ type: "text", text });

function wordsIn(inline: Inline): string {
  if (inline.type === "math") return plainTex(inline.tex);
  if (inline.type === "number") return plainNumber(inline.parts);
  if (inline.type === "reference") return wordsOf(inline.prefix) + inline.number;
  if (inline.type === "picture") return inline.alt;
  if (inline.type === "break") return " ";
  if ("children" in inline) return wordsOf(inline.children);
  return inline.type === "raw" || inline.type === "footnote" ? "" : inline.text;
}

/** As plain text, without footnotes. */
export const wordsOf = (inlines: Inline[]): string => inlines.map(wordsIn).join("");

/** A copy that can stand within a link elsewhere: it has no footnotes, links or ids. */
export function withoutLinks(inlines: Inline[]): Inline[] {
  return inlines.flatMap((inline): Inline[] => {
    if (inline.type === "footnote" || (inline.type === "raw" && /^<\/?a\b/i.test(inline.text))) return [];
    if (inline.type === "reference") return [...withoutLinks(inline.prefix), plain(inline.number)];
    if (inline.type === "link" || inline.type === "citation" || inline.type === "span")
      return withoutLinks(inline.children);
    return ["children" in inline ? { ...inline, children: withoutLinks(inline.children) } : inline];
  });
}

/** The runs one after another, with the words between each two. */
export const joined = (runs: Inline[][], between: string): Inline[] =>
  runs.flatMap((run, i) => (i > 0 ? [plain(between), ...run] : run));

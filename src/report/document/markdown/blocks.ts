import type { Block, Heading, List } from "../../tree/blocks.js";
import type { Reader } from "../reader.js";
import { type Node, withDivisions } from "../syntax/parse.js";
import { isPublished } from "./conditions.js";
import { readDivision } from "./divisions.js";
import { equationOf } from "./equations.js";
import { forPage, leftOut } from "./html.js";
import { ownClasses } from "./inlines.js";
import { readFence } from "./listings.js";
import { paragraphOf, readParagraph } from "./paragraphs.js";
import { captionIn, textTable } from "./tables.js";

const levelOf = ({ token }: Node): number => Number(token.tag[1]);

function heading(node: Node, reader: Reader): Heading {
  const { context } = reader;
  const { attributes, place } = node;
  context.allow(attributes, ["."], place);
  const classes = ownClasses(node);
  const origin = { place, label: attributes.id, counted: !classes.includes("unnumbered") };
  return context.from<Heading>(origin, {
    type: "heading",
    level: levelOf(node),
    id: "",
    number: "",
    appendix: false,
    unlisted: classes.includes("unlisted"),
    classes,
    children: reader.inlines(node.children),
  });
}

function listItem({ children }: Node, reader: Reader): Block[] {
  const blocks = reader.blocks(children);
  const first = blocks[0]?.type === "paragraph" ? blocks[0].children[0] : null;
  if (first?.type === "text")
    first.text = first.text.replace(/^\[([ xX])\] /, (_, mark) => (mark === " " ? "☐ " : "☒ "));
  return blocks;
}

function list({ type, token, children }: Node, reader: Reader): List {
  const tight = children.every((item) => item.children.every((node) => node.type !== "paragraph" || node.token.hidden));
  const start = type === "bullet_list" ? null : Number(token.attrGet("start") ?? 1);
  return { type: "list", start, tight, items: children.map((item) => listItem(item, reader)) };
}

/** What the markers of one list have in common: their brackets, and the case of their letters. */
const shapeOf = ({ token }: Node): string =>
  token.markup
    .replace(/[a-z]+/, "a")
    .replace(/[A-Z]+/, "A")
    .replace(/\d+/, "1");

/** How many items of `(@)` a document has had, since their count runs on from one list to the next. */
const examples = new WeakMap<Reader, number>();

function letteredList(items: Node[], reader: Reader): List {
  const { markup } = items[0].token;
  const before = markup === "(@)" ? (examples.get(reader) ?? 0) : 0;
  if (markup === "(@)") examples.set(reader, before + items.length);
  const numerals = (/[aAiI]/.exec(markup)?.[0] ?? "1") as List["numerals"];
  const tight = items.every(({ children }) => children.filter(({ type }) => type === "paragraph").length < 2);
  return { type: "list", start: before + 1, numerals, tight, items: items.map((item) => listItem(item, reader)) };
}

/** In a format that has no HTML, a block of it keeps only the pictures and words that stand in no other element. */
function html({ token: { content }, place }: Node, reader: Reader): Block[] {
  const { context } = reader;
  if (content.trim() === "<!---->") return [];
  const words = content.replace(/<(script|style|pre)\b.*?<\/\1>|<[^<>]*>/gis, " ");
  const [syntax] = /:::|\]\{[.#]|\*\*\S|\$\$|(^|[\s[])@\w|\]\(/m.exec(words) ?? [];
  if (syntax && context.isWeb)
    context.ignore(place, "Markdown within a block of HTML", "Leave a blank line after the tag.");
  if (context.isWeb)
    return /\{\.(content-|hidden)/.test(words) ? [] : [{ type: "raw", text: forPage(content, place, context) }];
  const inner = content.replace(/<\/?(div|p|center|section|span)\b[^<>]*>/gi, "");
  if (!/<(?!\/?(img|br|a|b|i|em|strong|su[bp])\b)/i.test(inner))
    return [paragraphOf(reader.words(inner, place)) ?? []].flat();
  leftOut("this block of HTML", place, context);
  return [];
}

function blockOf(node: Node, previous: Node | undefined, reader: Reader): Block | Block[] {
  const { context } = reader;
  const { type, token, meta, place } = node;
  switch (type) {
    case "paragraph":
      return readParagraph(node, previous?.meta.leads ?? false, reader);
    case "heading":
      return heading(node, reader);
    case "equation":
      return equationOf(meta.tex, node.attributes, place, context) ?? [];
    case "bullet_list":
    case "ordered_list":
      return list(node, reader);
    case "blockquote":
      return { type: "quote", blocks: reader.blocks(node.children) };
    case "fence":
      return readFence(node, reader);
    case "code_block":
      return { type: "code", role: "listing", text: context.fillPlain(token.content).replace(/\n$/, "") };
    case "hr":
      return { type: "rule" };
    case "html_block":
      return html(node, reader);
    case "division":
      return readDivision(node, reader);
    case "cell":
      return reader.cell(meta.index);
    case "other_table":
      context.ignore(place, "a grid table or a simple table", "Write it as a pipe table.");
      return { type: "code", role: "listing", text: context.fillPlain(meta.text) };
    case "other_header":
      context.ignore(place, "a header within the text", "Move its keys to the top of the notebook.");
      return [];
    case "definition":
      context.warn(place, "this line starts with a colon, but follows no term and no table. Write \\: for a colon.");
      return reader.blocks(node.children);
    default:
      return [];
  }
}

export function readBlocks(given: Node[], reader: Reader): Block[] {
  const { context } = reader;
  const nodes = withDivisions(given, (place, message) => context.warn(place, message));
  const blocks: Block[] = [];
  /** The nodes from `start` for as long as the test holds. */
  const runFrom = (start: number, test: (node: Node, index: number) => boolean): Node[] => {
    let end = start;
    while (end < nodes.length && test(nodes[end], end)) end++;
    return nodes.slice(start, end);
  };
  const isCaptionOfNext = (i: number): boolean =>
    !!captionIn(nodes[i]) && nodes[i + 1]?.type === "table" && !captionIn(nodes[i + 2]);
  const isDefinition = (node: Node, i: number): boolean => node.type === "definition" && !isCaptionOfNext(i);

  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i];
    const definitions = node.type === "paragraph" ? runFrom(i + 1, isDefinition) : [];
    if (node.type === "heading" && !isPublished(node.attributes, node.place, context)) {
      // A hidden heading takes its section with it.
      i += runFrom(i + 1, (next) => next.type !== "heading" || levelOf(next) > levelOf(node)).length;
    } else if (isCaptionOfNext(i)) {
      blocks.push(...textTable(nodes[++i], node, reader));
    } else if (node.type === "table") {
      blocks.push(...textTable(node, captionIn(nodes[i + 1]) ? nodes[++i] : undefined, reader));
    } else if (node.type === "item") {
      const items = runFrom(i, (next) => next.type === "item" && shapeOf(next) === shapeOf(node));
      blocks.push(letteredList(items, reader));
      i += items.length - 1;
    } else if (definitions.length > 0) {
      const shown = definitions.filter(({ attributes, place }) => isPublished(attributes, place, context));
      const item = {
        term: reader.inlines(node.children),
        blocks: shown.flatMap(({ children }) => reader.blocks(children)),
      };
      const last = blocks.at(-1);
      if (last?.type === "definitions") last.items.push(item);
      else blocks.push({ type: "definitions", items: [item] });
      i += definitions.length;
    } else {
      for (const block of [blockOf(node, nodes[i - 1], reader)].flat()) blocks.push(block);
    }
  }
  return blocks;
}

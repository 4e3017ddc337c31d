// Quarto's ::: divisions: callouts, theorems, floats with panels, columns, and the place of the bibliography.

import { sum } from "../../../math/vectors.js";
import { term } from "../../../present/typeset/text.js";
import type { Block, Callout, Columns, Float, Theorem } from "../../tree/blocks.js";
import type { CalloutKind, FloatKind, Inline, TheoremKind } from "../../tree/inlines.js";
import { CALLOUTS } from "../../tree/kinds.js";
import { nodesIn, wordsOf } from "../../tree/walk.js";
import type { Context } from "../context.js";
import { kindOf, nameOf } from "../labels.js";
import type { Reader } from "../reader.js";
import type { Node } from "../syntax/parse.js";
import { isPublished } from "./conditions.js";
import { arranged, floatOf, LAYOUT, PLACEMENT, placed } from "./floats.js";
import { ownClasses } from "./inlines.js";
import { lengthOf } from "./pictures.js";

const FLOATS: FloatKind[] = ["figure", "table", "listing"];
const THEOREMS: (TheoremKind | "proof")[] = [
  ...(["theorem", "lemma", "corollary", "proposition", "conjecture", "definition"] as const),
  ...(["example", "exercise", "solution", "remark", "proof"] as const),
];

/** The conditions that were judged before the division was parsed. */
const JUDGED = ["when", "unless"];

/** Blocks that are no part of the document's outline, so that their headings are small and have no numbers. */
function aside(nodes: Node[], reader: Reader): Block[] {
  const blocks = reader.blocks(nodes);
  for (const node of nodesIn(blocks)) {
    if (node.type !== "heading") continue;
    Object.assign(node, { unlisted: true, classes: [...node.classes, "minor"] });
    Object.assign(reader.context.origins.get(node) ?? {}, { counted: false });
  }
  return blocks;
}

/** A title is an attribute, or else a heading that comes first. */
function titled({ attributes, children, place }: Node, reader: Reader): { title: Inline[]; blocks: Block[] } {
  const given = attributes.keys.get("title") ?? attributes.keys.get("name");
  if (given !== undefined || children[0]?.type !== "heading") {
    return { title: reader.words(given ?? "", place), blocks: aside(children, reader) };
  }
  return { title: reader.inlines(children[0].children), blocks: aside(children.slice(1), reader) };
}

function callout(node: Node, kind: CalloutKind, reader: Reader): Callout {
  const { attributes, place } = node;
  // Ours have one appearance, which is plain and has no icon.
  reader.context.allow(
    attributes,
    ["title", "collapse", "icon", "appearance", ".callout", `.callout-${kind}`, ...JUDGED],
    place,
  );
  const collapsed = attributes.keys.get("collapse") === "true";
  const origin = { place, label: attributes.id };
  return reader.context.from<Callout>(origin, {
    type: "callout",
    kind,
    number: "",
    collapsed,
    ...titled(node, reader),
  });
}

function theorem(node: Node, kind: Theorem["kind"], reader: Reader): Theorem {
  const { context } = reader;
  context.allow(node.attributes, ["name", "title", `.${kind}`, ...JUDGED], node.place);
  const name = kind === "proof" ? wordsOf(context.say(term("Proof"))) : nameOf(kind, context.settings.lang);
  const origin = { place: node.place, label: node.attributes.id };
  return context.from<Theorem>(origin, { type: "theorem", kind, name, number: "", ...titled(node, reader) });
}

/** A lone picture or table is the float's own content, unless the author made it a panel by labelling it. */
function contentOf(blocks: Block[], context: Context): Block[] {
  const floats = blocks.filter((block) => block.type === "float");
  if (floats.length !== 1 || context.origins.get(floats[0])?.label) return blocks;
  return blocks.flatMap((block) => (block === floats[0] ? floats[0].content : block));
}

/** Its last paragraph is its caption. */
function float(node: Node, kind: FloatKind, reader: Reader): Float {
  const { context } = reader;
  const { attributes, place } = node;
  context.allow(attributes, [...LAYOUT, ...PLACEMENT, "fig-cap", "tbl-cap", ...JUDGED], place);
  const get = (key: string): string | undefined => attributes.keys.get(key);
  const words = (source: string): Inline[] => reader.words(source, place);
  const blocks = aside(node.children, reader);
  const given = get("fig-cap") ?? get("tbl-cap");
  const last = blocks.at(-1);
  const isCaption = given === undefined && last?.type === "paragraph" && blocks.length > 1;
  const inner = isCaption ? blocks.slice(0, -1) : blocks;
  const content = contentOf(inner, context);
  const own = content === inner ? [] : (inner.find((block) => block.type === "float")?.caption ?? []);
  const caption = isCaption ? last.children : given === undefined ? own : words(given);
  const made = floatOf(kind, caption, arranged(content, get, place, context), { place, label: attributes.id }, context);
  return placed(made, get, words, context);
}

function columns({ children, place }: Node, reader: Reader): Columns {
  const cells = children.map((child) => {
    const isColumn = child.type === "division" && child.attributes.classes.includes("column");
    const width = isColumn ? lengthOf(child.attributes.keys.get("width"), place, reader.context) : undefined;
    const share = width && "share" in width ? width.share : 1 / children.length;
    return { share, blocks: reader.blocks(isColumn ? child.children : [child]) };
  });
  const total = Math.max(1, sum(cells.map(({ share }) => share)));
  return { type: "columns", rows: [cells.map((cell) => ({ ...cell, share: cell.share / total }))] };
}

export function readDivision(node: Node, reader: Reader): Block | Block[] {
  const { context } = reader;
  const { attributes, children, place, meta } = node;
  const { id, classes, keys } = attributes;
  // The hidden ones are gone already, unless one stood where it was not looked for.
  if (!isPublished(attributes, place, context, JUDGED.some((key) => keys.has(key)) || undefined)) return [];
  if (!/^(\{.*\}|[\w-]+)$/s.test(meta.opening))
    context.warn(place, `::: ${meta.opening} is no division. Write ::: {.name}.`);
  const labelled = kindOf(id);
  const called = CALLOUTS.find((kind) => classes.includes(`callout-${kind}`) || kind === labelled);
  if (called || classes.includes("callout")) return callout(node, called ?? "note", reader);
  const floated = FLOATS.find((kind) => kind === labelled);
  if (floated) return float(node, floated, reader);
  const stated = THEOREMS.find((kind) => kind === labelled) ?? THEOREMS.find((kind) => classes.includes(kind));
  if (stated) return theorem(node, stated, reader);
  if (id === "refs")
    return [...reader.blocks(children), context.from<Block>({ place }, { type: "bibliography", entries: [] })];
  if (classes.includes("columns")) return columns(node, reader);

  context.allow(attributes, ["style", ".", ...LAYOUT, ...JUDGED], place);
  const [own, style] = [ownClasses(node), keys.get("style")];
  const blocks = arranged(reader.blocks(children), (key) => keys.get(key), place, context);
  if (!id && !style && own.length === 0) return blocks;
  return context.from<Block>({ place, label: id }, { type: "division", classes: own, ...(style && { style }), blocks });
}

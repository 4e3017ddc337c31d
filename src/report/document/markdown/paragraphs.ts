import type { Block } from "../../tree/blocks.js";
import type { Inline } from "../../tree/inlines.js";
import type { Reader } from "../reader.js";
import type { Node } from "../syntax/parse.js";
import { isPublished } from "./conditions.js";
import { equationOf } from "./equations.js";
import { floatOf, PLACEMENT, placed } from "./floats.js";
import { addressOf, pictureOf } from "./inlines.js";
import { missing } from "./pictures.js";

const isBlank = ({ type, token }: Node): boolean => type === "softbreak" || (type === "text" && !token.content.trim());

function figure(image: Node, reader: Reader): Block[] {
  const { context } = reader;
  const { attributes, place } = image;
  if (!isPublished(attributes, place, context)) return [];
  context.allow(attributes, ["width", "height", "fig-alt", "alt", ...PLACEMENT], place);
  const caption = reader.inlines(image.children);
  const picture = pictureOf(image, caption, context);
  const content: Block = picture
    ? { type: "image", ...picture }
    : { type: "paragraph", children: [missing(addressOf(image, context))] };
  const kind = attributes.id?.startsWith("tbl-") ? "table" : "figure";
  const float = floatOf(kind, caption, [content], { place, label: attributes.id }, context);
  return [
    placed(
      float,
      (key) => attributes.keys.get(key),
      (source) => reader.words(source, place),
      context,
    ),
  ];
}

/** Null if it has nothing but space. */
export function paragraphOf(inlines: Inline[], resumed = false): Block | null {
  const hasWords = (inline: Inline): boolean => inline.type !== "text" || /[^ \t\n]/.test(inline.text);
  const children = inlines.slice(Math.max(0, inlines.findIndex(hasWords)), inlines.findLastIndex(hasWords) + 1);
  const [first, last] = [children[0], children.at(-1)];
  if (first?.type === "text") first.text = first.text.replace(/^ +/, "");
  if (last?.type === "text") last.text = last.text.replace(/(?<! ) +$/, "");
  return first ? { type: "paragraph", children, ...(resumed && { resumed }) } : null;
}

/** Pandoc's line block, in which each line starts with a bar and stays a line. */
function lineBlock(nodes: Node[]): Node[] {
  return nodes.map((node, i) => {
    if (node.type === "softbreak") return { ...node, type: "hardbreak" };
    if (i > 0 && nodes[i - 1].type !== "softbreak") return node;
    node.token.content = node.token.content.replace(/^\| ?( *)/, (_, indent) => "\u00a0".repeat(indent.length));
    return node;
  });
}

/** A paragraph, cut at its equations and page breaks. Pictures that stand alone are figures. */
export function readParagraph({ children: [inline] }: Node, resumed: boolean, reader: Reader): Block[] {
  const { context } = reader;
  const { content } = inline.token;
  const computed = context.fillParagraphs(content);
  if (computed) return computed.flatMap((words) => paragraphOf(words) ?? []);
  const shown = inline.children.filter((node) => !isBlank(node));
  const isFigure = ({ type, attributes }: Node): boolean => type === "image" && (shown.length === 1 || !!attributes.id);
  if (shown.every(isFigure)) return shown.flatMap((image) => figure(image, reader));

  const isLines = content.split("\n").every((line) => /^\|( |$)/.test(line) && !/.\|\s*$/.test(line));
  const blocks: (Block | null)[] = [];
  let run: Node[] = [];
  const endRun = (): void => {
    blocks.push(paragraphOf(reader.inlines(run), blocks.length > 0 ? blocks.at(-1)?.type === "equation" : resumed));
    run = [];
  };
  for (const node of isLines ? lineBlock(inline.children) : inline.children) {
    if (node.type !== "equation" && node.type !== "page_break") {
      run.push(node);
      continue;
    }
    endRun();
    const { meta, attributes, place } = node;
    blocks.push(node.type === "equation" ? equationOf(meta.tex, attributes, place, context) : { type: "page-break" });
  }
  endRun();
  return blocks.filter((block) => block !== null);
}

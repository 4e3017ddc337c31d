import type { CitedWork, Inline, Picture, Style } from "../../tree/inlines.js";
import { plain, wordsOf } from "../../tree/walk.js";
import { CONDITIONAL, type Context } from "../context.js";
import type { Reader } from "../reader.js";
import type { Mention } from "../syntax/inlines.js";
import { type Node, parserFor } from "../syntax/parse.js";
import { isPublished, takesRaw } from "./conditions.js";
import { forPage, withoutTags } from "./html.js";
import { lengthOf, missing, readPicture } from "./pictures.js";

const STYLES: Record<string, Style> = {
  em: "emphasis",
  strong: "strong",
  s: "strikeout",
  sup: "superscript",
  sub: "subscript",
};
const SPAN_STYLES: Record<string, Style> = {
  smallcaps: "smallcaps",
  underline: "underline",
  ul: "underline",
  mark: "mark",
};

/** The classes that are for the author's style sheet. */
export const ownClasses = ({ attributes }: Node): string[] =>
  attributes.classes.filter((name) => !CONDITIONAL.includes(name));

export const addressOf = ({ token }: Node, context: Context): string =>
  context.fillPlain(String(token.attrGet("src") ?? token.attrGet("href")));

/** `caption` describes it, unless it has `fig-alt`. */
export function pictureOf(node: Node, caption: Inline[], context: Context): Picture | null {
  const { attributes, place } = node;
  const picture = readPicture(addressOf(node, context), place, context);
  const [width, height] = ["width", "height"].map((key) => lengthOf(attributes.keys.get(key), place, context));
  const alt = context.fillPlain(attributes.keys.get("fig-alt") ?? attributes.keys.get("alt") ?? wordsOf(caption));
  return picture && { ...picture, alt, ...(width && { width }), ...(height && { height }) };
}

function span(node: Node, reader: Reader): Inline {
  const { context } = reader;
  const { attributes, place } = node;
  context.allow(attributes, ["style", "."], place);
  const all = ownClasses(node);
  const styles = all.filter((name) => Object.hasOwn(SPAN_STYLES, name));
  const children = styles.reduce<Inline[]>(
    (inner, name) => [{ type: SPAN_STYLES[name], children: inner }],
    reader.inlines(node.children),
  );
  const [classes, style] = [all.filter((name) => !styles.includes(name)), attributes.keys.get("style")];
  return context.from({ place, label: attributes.id }, { type: "span", classes, ...(style && { style }), children });
}

function link(node: Node, reader: Reader): Inline[] {
  const { context } = reader;
  context.allow(node.attributes, [], node.place);
  const [address, children] = [addressOf(node, context), reader.inlines(node.children)];
  if (/^\s*(javascript|vbscript|data|file):/i.test(address)) {
    context.ignore(node.place, `a link to ${address.split(":")[0]}:`, "Link to a web page, or to a label with #.");
    return children;
  }
  const url = address.startsWith("#") ? address : parserFor("en").utils.lib.mdurl.encode(address);
  const title = context.fillPlain(String(node.token.attrGet("title") ?? ""));
  return [context.from({ place: node.place }, { type: "link", url, ...(title && { title }), children })];
}

function code({ token, attributes, place }: Node, context: Context): Inline[] {
  const format = attributes.classes.find((name) => name.startsWith("="))?.slice(1);
  if (format) return takesRaw(format, context) ? [{ type: "raw", text: rawText(token.content, place, context) }] : [];
  const language = /^\{(r|python|julia|ojs)\} /.exec(token.content)?.[1];
  if (language) context.ignore(place, `an inline expression in ${language}`, "Write it in TypeScript, after {ts}.");
  return [{ type: "code", text: context.fillPlain(token.content).replace(/^\{(\{\w+\})\}/, "$1") }];
}

export const rawText = (markup: string, place: string, context: Context): string =>
  context.isWeb ? forPage(markup, place, context) : context.fillPlain(markup);

function mention(mentions: Mention[], place: string, reader: Reader): Inline {
  const words = (source: string): Inline[] => reader.words(source.trim().replaceAll("@", "\\@"), place);
  const works = mentions.map(
    ({ key, form, prefix, suffix }): CitedWork => ({
      key,
      form,
      prefix: words(prefix),
      suffix: [...(/^\s+\S/.test(suffix) ? [plain(" ")] : []), ...words(suffix)],
    }),
  );
  return reader.context.later({ kind: "mention", works }, place);
}

function text({ token, place }: Node, context: Context): Inline[] {
  const [, note] = /(\[\^[^\]\s]+\])/.exec(token.content) ?? [];
  if (note) context.warn(place, `the footnote ${note} has no text. Add a paragraph that begins with ${note}:`);
  const [stray] = /:::+ *\{|\{\.content-(hidden|visible)/.exec(token.content) ?? [];
  if (stray) context.ignore(place, `${stray} here`, "Start a line with ::: for a division, or write [words]{.name}.");
  const [, label] = /(\{#[a-z]+-[^{}]*\})/.exec(token.content) ?? [];
  if (label) context.ignore(place, `${label} here`, "Put it right after a heading, picture, caption or equation.");
  return context.fill(token.content);
}

function inlineOf(node: Node, reader: Reader): Inline | Inline[] {
  const { context } = reader;
  const { type, token, meta, place, children } = node;
  if (Object.hasOwn(STYLES, type)) return { type: STYLES[type], children: reader.inlines(children) };
  switch (type) {
    case "inline":
      return reader.inlines(children);
    case "softbreak":
      return plain(" ");
    case "space":
      return plain("\u00a0");
    case "hardbreak":
      return { type: "break" };
    case "span":
      return span(node, reader);
    case "link":
      return link(node, reader);
    case "code_inline":
      return code(node, context);
    case "mention":
      return mention(meta.mentions, place, reader);
    case "number":
      return context.later({ kind: "number", label: meta.label as string, brackets: meta.brackets }, place);
    case "equation":
    case "math": {
      if (!isPublished(node.attributes, place, context)) return [];
      if (node.attributes.id)
        context.ignore(place, `the label ${node.attributes.id} here`, "Give the equation a paragraph of its own.");
      const tex = context.fillTex(context.macros.take(meta.tex)).trim();
      return tex ? context.math(type === "math" ? tex : `\\displaystyle ${tex}`, place) : [];
    }
    case "image": {
      const { id } = node.attributes;
      if (id) context.ignore(place, `the label ${id} here`, "Give the picture a paragraph of its own.");
      context.allow(node.attributes, ["width", "height", "fig-alt", "alt"], place);
      const picture = pictureOf(node, reader.inlines(children), context);
      return picture ? { type: "picture", ...picture } : missing(addressOf(node, context));
    }
    case "footnote_ref": {
      const blocks = reader.note(node.note as Node[]);
      if (!blocks) context.ignore(place, "a footnote within a footnote", "Move its text into the first.");
      return blocks ? context.later({ kind: "footnote", blocks }, place) : [];
    }
    case "page_break":
      context.ignore(place, "a page break here", "Give it a paragraph of its own.");
      return [];
    case "command":
      context.ignore(place, `the LaTeX command ${meta.name}`, "Use Markdown, $ for mathematics, or a {=latex} block.");
      return plain(meta.name);
    default:
      return token.content ? text(node, context) : [];
  }
}

export function readInlines(nodes: Node[], reader: Reader): Inline[] {
  const { context } = reader;
  const tags = new Set<Inline>();
  const inlines = nodes.flatMap((node) => {
    if (node.meta.attributes && !isPublished(node.attributes, node.place, context)) return [];
    if (node.type !== "html_inline") return inlineOf(node, reader);
    const { content } = node.token;
    const tag: Inline = { type: "raw", text: context.isWeb ? forPage(content, node.place, context) : content };
    tags.add(tag);
    return tag;
  });
  return context.isWeb || tags.size === 0 ? inlines : withoutTags(inlines, tags, nodes[0].place, context);
}

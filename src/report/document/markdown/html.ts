// HTML among the author's Markdown, or from a cell.
import { type Attributes, parseAttributes } from "../../../notebook/formats/attributes.js";
import { escapeHtml } from "../../../present/typeset/html.js";
import type { Inline, Style } from "../../tree/inlines.js";
import type { Context } from "../context.js";
import { parserFor } from "../syntax/parse.js";
import { lengthOf, missing, readPicture, sourceOf } from "./pictures.js";

const STYLES: Record<string, Style> = {
  b: "strong",
  strong: "strong",
  i: "emphasis",
  em: "emphasis",
  u: "underline",
  ins: "underline",
  s: "strikeout",
  del: "strikeout",
  sub: "subscript",
  sup: "superscript",
  mark: "mark",
};

const unescaped = (html: string): string =>
  html.replace(/&#?\w+;/g, (entity) => parserFor("en").utils.unescapeAll(entity));

/** HTML for a page: without comments, with its values filled in and its pictures embedded. */
export function forPage(html: string, place: string, context: Context): string {
  const filled = context.fillPlain(html.replace(/<!--.*?-->/gs, ""), (value) =>
    escapeHtml(value).replaceAll("'", "&#39;"),
  );
  return filled.replace(
    /<img\b([^<>]*?)\ssrc=(?:(["'])(.*?)\2|([^\s"'>]+))([^<>]*)>/gi,
    (tag, before, _, quoted, bare, after) => {
      const address = unescaped(quoted ?? bare);
      if (/^data:|^\{\{/.test(address)) return tag;
      const picture = readPicture(address, place, context);
      if (picture) return `<img${before} src="${sourceOf(picture)}"${after}>`;
      return `<span class="unresolved">${escapeHtml(missing(address).text)}</span>`;
    },
  );
}

function tagOf(html: string): { closes: boolean; name: string; attributes: Attributes } {
  const [, slash, name = "", rest] = /^<(\/?)([\w-]+)(.*?)\/?>$/s.exec(html) ?? [];
  return { closes: slash === "/", name: name.toLowerCase(), attributes: parseAttributes(rest) };
}

export const leftOut = (what: string, place: string, context: Context): void =>
  context.warn(
    place,
    `${what} is left out of ${context.format === "docx" ? "Word" : "LaTeX"}. Write it in Markdown, or mark it as for HTML only with {=html}.`,
  );

function pictureIn({ keys }: Attributes, place: string, context: Context): Inline {
  const [address, alt] = ["src", "alt"].map((key) => context.fillPlain(unescaped(keys.get(key) ?? "")));
  const picture = readPicture(address, place, context);
  const [width, height] = ["width", "height"].map((key) => lengthOf(keys.get(key), place, context));
  return picture ? { type: "picture", ...picture, alt, width, height } : missing(address);
}

/** For a format that has no HTML: the `raw` tags among some inlines become nodes, if they are ones that we know. */
export function withoutTags(inlines: Inline[], tags: Set<Inline>, place: string, context: Context): Inline[] {
  const open = [{ name: "", children: [] as Inline[] }];
  for (const inline of inlines) {
    const { children } = open[open.length - 1];
    if (inline.type !== "raw" || !tags.has(inline)) {
      children.push(inline);
      continue;
    }
    const { closes, name, attributes } = tagOf(inline.text);
    const url = name === "a" && attributes.keys.get("href");
    if (closes) open.length -= open.at(-1)?.name === name && name ? 1 : 0;
    else if (name === "br") children.push({ type: "break" });
    else if (name === "img") children.push(pictureIn(attributes, place, context));
    else if (url || Object.hasOwn(STYLES, name)) {
      const inner: Inline[] = [];
      children.push(
        url ? { type: "link", url: unescaped(url), children: inner } : { type: STYLES[name], children: inner },
      );
      open.push({ name, children: inner });
    } else if (name) leftOut(`the HTML tag <${name}>`, place, context);
  }
  return open[0].children;
}

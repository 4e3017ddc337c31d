import { escapeHtml, htmlSetter, STANDALONE } from "../../present/typeset/html.js";
import { sourceOf } from "../document/markdown/pictures.js";
import { setTex } from "../document/tex.js";
import type { Document } from "../tree/document.js";
import type { Inline, Length, Picture, Style } from "../tree/inlines.js";

const TAGS: Record<Exclude<Style, "smallcaps">, string> = {
  emphasis: "em",
  strong: "strong",
  underline: "u",
  strikeout: "s",
  superscript: "sup",
  subscript: "sub",
  mark: "mark",
};

/** Those that have a value, escaped, each with a space before it. */
export const attributes = (values: Record<string, string | undefined>): string =>
  Object.entries(values)
    .map(([name, value]) => (value ? ` ${name}="${escapeHtml(value)}"` : ""))
    .join("");

export const percent = (share: number): string => `${Number((100 * share).toFixed(2))}%`;

const cssLength = (length: Length): string =>
  "share" in length ? percent(length.share) : `${Number(length.points.toFixed(2))}pt`;

export function pictureHtml(picture: Picture): string {
  const { alt, width, height } = picture;
  const style = [width && `width:${cssLength(width)}`, height && `height:${cssLength(height)}`]
    .filter(Boolean)
    .join(";");
  return `<img src="${sourceOf(picture)}" alt="${escapeHtml(alt)}"${attributes({ style })}>`;
}

export function formulaHtml(tex: string, display: boolean, { macros }: Document): string {
  const html = setTex(tex, display, macros);
  return html instanceof Error ? `<code class="unresolved">${escapeHtml(tex)}</code>` : html;
}

const { number: numberHtml } = htmlSetter(STANDALONE);

function inlineHtml(inline: Inline, document: Document): string {
  const inner = "children" in inline ? inlinesHtml(inline.children, document) : "";
  switch (inline.type) {
    case "text":
      return escapeHtml(inline.text);
    case "smallcaps":
      return `<span class="smallcaps">${inner}</span>`;
    case "span":
      return `<span${attributes({ id: inline.id, class: inline.classes.join(" "), style: inline.style })}>${inner}</span>`;
    case "code":
      return `<code>${escapeHtml(inline.text)}</code>`;
    case "math":
      return formulaHtml(inline.tex, false, document);
    case "number":
      return numberHtml(inline.parts, 0);
    case "link":
      return `<a${attributes({ href: inline.url, title: inline.title })}>${inner}</a>`;
    case "reference":
      // The style keeps it on one line, and a plain space lets a reader search for it.
      return `<a class="ref" href="#${inline.id}">${inlinesHtml(inline.prefix, document).replace(/\u00a0$/, " ")}${escapeHtml(inline.number)}</a>`;
    case "citation":
      return inner;
    case "footnote": {
      const id = inline.repeated ? "" : ` id="fnref${inline.number}"`;
      return `<sup class="footnote-ref"><a href="#fn${inline.number}"${id}>${inline.number}</a></sup>`;
    }
    case "picture":
      return pictureHtml(inline);
    case "break":
      return "<br>\n";
    case "raw":
      return inline.text;
    case "unresolved":
      return `<span class="unresolved">${escapeHtml(inline.text)}</span>`;
    default:
      return `<${TAGS[inline.type]}>${inner}</${TAGS[inline.type]}>`;
  }
}

export const inlinesHtml = (inlines: Inline[], document: Document): string =>
  inlines.map((inline) => inlineHtml(inline, document)).join("");

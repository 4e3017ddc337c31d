// The author's own layout and style sheets. They are read with the document, whose provenance lists them.
import { basename, dirname, resolve } from "node:path";
import { VolbookError } from "../../../base/errors.js";
import type { Block } from "../../tree/blocks.js";
import type { Front } from "../../tree/document.js";
import type { Inline } from "../../tree/inlines.js";
import { joined } from "../../tree/walk.js";
import type { Context } from "../context.js";
import { forPage } from "../markdown/html.js";
import type { Reader } from "../reader.js";
import { dataUri, isRemote } from "../resources.js";
import { FRONT_KEYS, lineOf, passageOf } from "./front.js";

/** The slots for whole parts of a document. `{{meta.title}}` is the key of that name alone. */
const PARTS = ["lang", "head", "title", "abstract", "contents", "lists", "body"] as const;

export const SLOT = /\{\{(?:([\w.-]+)|<\s*meta\s+([\w-]+)\s*>)\}\}/g;

/** The name of a slot, however it is written. */
export const slotName = (name: string | undefined, key: string | undefined): string => name ?? `meta.${key}`;

export interface Design {
  /** With its pictures embedded; null for ours. */
  layout: string | null;
  styles: string[];
  /** What the layout's slots for keys of the header come to. */
  fields: { slot: string; inlines?: Inline[]; blocks?: Block[] }[];
}

/** A style sheet of the author's, with its fonts and pictures embedded. */
function ownStyles(path: string, context: Context): string {
  const refuse = (what: string): string => {
    context.warn(
      basename(path),
      `${what} is left out, since a report loads nothing. Use a local file, or list it under css.`,
    );
    return "";
  };
  const css = context.resources.read(path, "style sheet").toString();
  return css
    .replace(/@import\s+(url\([^)]*\)|"[^"]*"|'[^']*')[^;]*;/g, refuse)
    .replace(/url\(\s*(["']?)(?!["']?(?:data:|#))(.*?)\1\s*\)/g, (_, _quote, address) => {
      if (isRemote(address)) return refuse(address) || "none";
      const file = resolve(dirname(path), address.replace(/[?#].*/, ""));
      return `url(${dataUri(file, context.resources.read(file, "file in a style sheet"))})`;
    })
    .replaceAll("</", "<\\/");
}

/** A key as the front matter has it, so that it is read and its footnotes are counted once. */
function fieldOf(key: string, front: Front, reader: Reader): Omit<Design["fields"][number], "slot"> {
  const { title, subtitle, authors, institutions, date, titlePage, sections } = front;
  const logo: Inline[] = titlePage?.logo ? [{ type: "picture", ...titlePage.logo }] : [];
  const set = { title, subtitle, date, logo, author: joined(authors, ", "), institution: joined(institutions, ", ") };
  if (Object.hasOwn(set, key)) return { inlines: set[key as keyof typeof set] };
  const section = sections.find(({ name }) => name === key);
  if (section) return { blocks: section.blocks };
  const hasParagraphs = /\n\s*\n/.test(String(reader.context.header.get(key)).trim());
  return hasParagraphs ? { blocks: passageOf(reader, key) } : { inlines: lineOf(reader, key) };
}

export function readDesign(front: Front, reader: Reader): Design {
  const { context } = reader;
  const { layout: path, css } = context.settings;
  const styles = context.isWeb ? css.map((file) => ownStyles(file, context)) : [];
  if (!path) return { layout: null, styles, fields: [] };
  const source = context.resources
    .read(path, "layout")
    .toString()
    .replace(/<!--.*?-->/gs, "");
  const refuse = (fault: string): never => {
    const names = PARTS.map((name) => `{{${name}}}`).join(", ");
    throw new VolbookError(
      `${basename(path)}: ${fault}. A layout needs {{head}} and {{body}}, and may have ${names} and any key of the header.`,
    );
  };
  const slots = new Set([...source.matchAll(SLOT)].map(([, name, key]) => slotName(name, key)));
  for (const name of ["head", "body"]) if (!slots.has(name)) refuse(`{{${name}}} is missing`);
  for (const name of PARTS) slots.delete(name);
  const fields = [...slots].map((slot) => {
    const key = slot.replace(/^meta\./, "").replace(/^authors$/, "author");
    if (!FRONT_KEYS.includes(key) && context.header.get(key) === undefined) refuse(`there is no slot {{${slot}}}`);
    return { slot, ...fieldOf(key, front, reader) };
  });
  return context.isWeb
    ? { layout: forPage(source, basename(path), context), styles, fields }
    : { layout: null, styles, fields: [] };
}

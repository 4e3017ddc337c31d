import { isRecord } from "../../base/options.js";
import type { Span, Table } from "../../present/types.js";
import type { Exhibit } from "../assets/assets.js";
import type { Document } from "../tree/document.js";
import type { Inline } from "../tree/inlines.js";
import { nodesIn, wordsOf } from "../tree/walk.js";

/** A paper has other labels and keys than the report, so references and citations are written out. */
const spansOf = (inlines: Inline[]): Span[] =>
  inlines.flatMap((inline): Span | Span[] => {
    if (inline.type === "math") return { tex: inline.tex };
    if (inline.type === "strong") return { strong: spansOf(inline.children) };
    if (inline.type === "emphasis") return { emphasis: spansOf(inline.children) };
    return "children" in inline ? spansOf(inline.children) : wordsOf([inline]);
  });

/** The tables and figures that cells gave. */
export function exhibitsOf({ opening, body, settings: { lang } }: Document): Exhibit[] {
  return nodesIn([opening, body]).flatMap((float): Exhibit[] => {
    if (float.type !== "float") return [];
    const [name, content] = [float.id, float.content.find(({ type }) => type === "table" || type === "chart")];
    if (content?.type !== "table") return content?.type === "chart" ? [{ name, lang, svg: content.svg }] : [];
    const spelt = (value: unknown): unknown => {
      if (Array.isArray(value)) return value.map(spelt);
      if (!isRecord(value)) return value;
      const key = value.ref ?? value.cite;
      if (typeof key === "string") return wordsOf(content.mentions[key]);
      return Object.fromEntries(Object.entries(value).map(([field, item]) => [field, spelt(item)]));
    };
    const words = { label: name, caption: spansOf(float.caption), notes: content.notes.map(spansOf) };
    return [{ name, lang, table: { ...(spelt(content.table) as Table), ...words } }];
  });
}

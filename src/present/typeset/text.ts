import { VolbookError } from "../../base/errors.js";
import type { Span, Text } from "../types.js";
import { formatDate, type Lang, translate } from "./language.js";
import { type NumberParts, numberParts, plainNumber } from "./numbers.js";
import { plainTex } from "./plain-tex.js";

/** Joins words and spans: text`The mean is ${{ value: mean }}.` Strings stay plain text, and numbers are set as such. */
export function text(words: TemplateStringsArray, ...inserts: (Text | number)[]): Span[] {
  const spans = words.flatMap((word, i): Span[] => {
    if (i === inserts.length) return [word];
    const insert = inserts[i];
    return [word, typeof insert === "number" ? { value: insert } : insert].flat();
  });
  return spans.filter((span) => span !== "");
}

/** Wording of ours, which the document's language translates. `{0}` in it stands for the first of `args`. */
export const term = (wording: string, ...args: Text[]): Span =>
  args.length > 0 ? { term: wording, args } : { term: wording };

/** Text that is English in any document, so that its numbers and dates stay English too. */
export function inEnglish(content: Text): Span[] {
  return [content].flat().map((span): Span => {
    if (typeof span === "string") return span;
    if ("strong" in span) return { strong: inEnglish(span.strong) };
    if ("emphasis" in span) return { emphasis: inEnglish(span.emphasis) };
    return "value" in span || "date" in span ? { ...span, english: true } : span;
  });
}

/** How one output format writes each kind of span. */
export interface Setter {
  lang?: Lang;
  /** Short in table cells; long by default. */
  dates?: "long" | "short" | "iso";
  literal(words: string): string;
  number(parts: NumberParts, value: number): string;
  tex(source: string): string;
  ref(label: string): string;
  cite(key: string): string;
  strong(content: string): string;
  emphasis(content: string): string;
}

export function setText(content: Text, setter: Setter): string {
  if (typeof content === "string") return setter.literal(content);
  if (Array.isArray(content)) return content.map((span) => setText(span, setter)).join("");
  if (typeof content === "object" && content !== null) {
    if ("term" in content) {
      const pieces = translate(content.term, setter.lang).split(/\{(\d+)\}/);
      return pieces.map((piece, i) => setText(i % 2 ? (content.args ?? [])[Number(piece)] : piece, setter)).join("");
    }
    const lang = "english" in content ? "en" : setter.lang;
    if ("value" in content) return setter.number(numberParts(content.value, content.format, lang), content.value);
    if ("date" in content) {
      return setter.literal(setter.dates === "iso" ? content.date : formatDate(content.date, lang, setter.dates));
    }
    if ("tex" in content) return setter.tex(content.tex);
    if ("ref" in content) return setter.ref(content.ref);
    if ("cite" in content) return setter.cite(content.cite);
    if ("strong" in content) return setter.strong(setText(content.strong, setter));
    if ("emphasis" in content) return setter.emphasis(setText(content.emphasis, setter));
  }
  const shown = typeof content === "object" ? JSON.stringify(content) : String(content);
  throw new VolbookError(`${shown} cannot be set as text. Use a string, or a span such as { value: 1.5 }.`);
}

const same = (content: string): string => content;

export const PLAIN: Setter = {
  literal: same,
  number: plainNumber,
  tex: plainTex,
  ref: (label) => `@${label}`,
  cite: (key) => `@${key}`,
  strong: same,
  emphasis: same,
};

export const plainText = (content: Text, lang?: Lang): string => setText(content, { ...PLAIN, lang });

/** The field that says what kind of span an object is. */
export const SPAN_KEYS = ["term", "value", "date", "tex", "ref", "cite", "strong", "emphasis"];

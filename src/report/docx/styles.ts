// The styles and the numbering of a Word file. Those that Word has built in bear its names, so that its own tools find them.

import type { List } from "../tree/blocks.js";
import type { Settings } from "../tree/settings.js";
import { pageOf } from "../writing/pictures.js";
import { border, type Layout, type Look, paragraphProperties, runProperties, tag, twips, valued, wrap } from "./xml.js";

export const FONT = "Times New Roman";
/** The step by which lists and quotations are indented, in points. */
export const INDENT = 24;
export const HEADINGS = { chapters: 1, appendices: 2 };
const LEVELS = [1.55, 1.25, 1.1, 1, 1, 1];
const LOCALES = { en: "en-GB", cs: "cs-CZ", sk: "sk-SK", pl: "pl-PL" };

export const sizeOf = ({ fontSize }: Settings): number => fontSize ?? 11;

/** A style's id is its name in title case, without spaces. */
const idOf = (name: string): string => name.replace(/(?:^| )(.)/g, (_, letter) => letter.toUpperCase());

const style = (type: string, name: string, basedOn: string | undefined, ...properties: string[]): string =>
  tag(
    "w:style",
    { type, default: name === "Normal" ? 1 : undefined, styleId: idOf(name) },
    valued("w:name", name),
    valued("w:basedOn", basedOn),
    /^heading/.test(name) ? valued("w:next", "BodyText") : "",
    "<w:qFormat/>",
    ...properties,
  );

export function stylesXml(settings: Settings): string[] {
  const size = sizeOf(settings);
  const small = { size: size - 1 };
  const tabs = (number: number): string =>
    tag("w:tab", { val: "left", pos: twips(number) }) +
    tag("w:tab", { val: "right", leader: "dot", pos: twips(pageOf(settings).text.width) });
  const code = { font: "Courier New", size: size - 2.5 };
  const callout = { borders: border("left", 2, 8, "6B7785"), fill: "F3F4F6", keepLines: true };
  type Entry = [name: string, layout: Layout, look?: Look, basedOn?: string];
  const paragraphs: Entry[] = [
    ["Body Text", { after: 7, lines: settings.lineSpacing ?? 1.1, align: "both" }],
    ["List Paragraph", { after: 2, align: "left" }, {}, "BodyText"],
    ["Quote", { right: INDENT }, {}, "BodyText"],
    ["Callout", { ...callout, align: "left" }, {}, "BodyText"],
    ["Title", { after: 10, align: "center" }, { size: 2.1 * size, bold: true }],
    ["Subtitle", { after: 10, align: "center" }, { size: 1.35 * size }],
    ["Author", { after: 5, align: "center" }, { size: 1.15 * size }],
    ...LEVELS.map((scale, level): Entry => {
      const list = { id: HEADINGS.chapters, level };
      const layout = { keepNext: true, keepLines: true, list, before: 14 * scale, after: 6, outline: level };
      return [`heading ${level + 1}`, layout, { size: scale * size, bold: true }];
    }),
    ["TOC Heading", { keepNext: true, before: 20, after: 6 }, { size: LEVELS[0] * size, bold: true }],
    ...LEVELS.map((_, level): Entry => {
      const layout = { tabs: tabs(18 * level + 18 + 9 * level), before: level ? 0 : 5, left: 18 * level };
      return [`toc ${level + 1}`, layout, { bold: level === 0 }];
    }),
    ["table of figures", { tabs: tabs(0), after: 2, left: INDENT, hanging: INDENT }],
    ["caption", { keepLines: true, before: 8, after: 8, align: "center" }, small],
    ["Figure", { before: 6, align: "center" }],
    ["Equation", { before: 2, after: 4 }],
    ["Table Text", { before: 1, after: 1 }, small],
    ["Table Note", { keepLines: true, after: 5, align: "both" }, { size: size - 2 }],
    ["After Table", { after: 6 }, { size: 2 }],
    ["Source Code", { after: 7, fill: "F6F6F6" }, code],
    ["Bibliography", { after: 4, left: 28, hanging: 28 }],
    ["footnote text", { after: 2 }, { size: size - 2 }],
    ["footer", { align: "center" }, small],
  ];
  const language = valued("w:lang", /^\w\w-\w\w$/.test(settings.locale) ? settings.locale : LOCALES[settings.lang]);
  const defaults = runProperties({ font: FONT, size }).replace("</w:rPr>", `${language}$&`);
  return [
    wrap("w:docDefaults", wrap("w:rPrDefault", defaults), wrap("w:pPrDefault", wrap("w:pPr", "<w:widowControl/>"))),
    style("paragraph", "Normal", undefined),
    ...paragraphs.map(([name, layout, look = {}, basedOn = "Normal"]) =>
      style("paragraph", name, basedOn, paragraphProperties(layout), runProperties(look)),
    ),
    style("character", "footnote reference", undefined, runProperties({ position: "superscript" })),
    style("character", "Hyperlink", undefined, runProperties({ color: "1F4E79" })),
    style("character", "Code", undefined, runProperties({ font: code.font })),
    style(
      "table",
      "Ruled Table",
      undefined,
      wrap("w:tblPr", wrap("w:tblBorders", border("top", 1), border("bottom", 1))),
    ),
    style("table", "Layout Table", undefined),
  ];
}

const FORMATS = { "1": "decimal", a: "lowerLetter", A: "upperLetter", i: "lowerRoman", I: "upperRoman" };

/** Each list is numbered by itself. `left` is its text's indent, in points. */
export type Numbered = Pick<List, "start" | "numerals"> & { level: number; left: number };

/** The lists take the ids after those of the headings. */
export function numberingXml(lists: Numbered[]): string[] {
  const levelOf = (
    ilvl: number,
    start: number,
    format: string,
    pattern: string,
    layout: Layout,
    style?: string,
  ): string =>
    tag(
      "w:lvl",
      { ilvl },
      valued("w:start", start),
      valued("w:numFmt", format),
      valued("w:pStyle", style),
      valued("w:lvlText", pattern),
      paragraphProperties(layout),
    );
  const outline = (first: string, isLinked: boolean): string[] =>
    LEVELS.map((_, level) => {
      const pattern = Array.from({ length: level + 1 }, (_, i) => `%${i + 1}`).join(".");
      const room = 26 + 8 * level;
      const style = isLinked ? `Heading${level + 1}` : undefined;
      return levelOf(level, 1, level ? "decimal" : first, pattern, { left: room, hanging: room }, style);
    });
  const definitions = [
    outline("decimal", true),
    outline("upperLetter", false),
    ...lists.map(({ start, numerals = "1", level, left }) =>
      Array.from({ length: 9 }, (_, i) => {
        const [format, pattern] = start === null ? ["bullet", i % 2 ? "–" : "•"] : [FORMATS[numerals], `%${i + 1}.`];
        return levelOf(i, i === level ? (start ?? 1) : 1, format, pattern, {
          left: left + INDENT * (i - level),
          hanging: INDENT,
        });
      }),
    ),
  ];
  return [
    ...definitions.map((levels, i) =>
      tag("w:abstractNum", { abstractNumId: i }, valued("w:multiLevelType", "multilevel"), ...levels),
    ),
    ...definitions.map((_, i) => tag("w:num", { numId: i + 1 }, valued("w:abstractNumId", i))),
  ];
}

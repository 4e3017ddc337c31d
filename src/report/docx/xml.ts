// The little of XML that a Word file needs. Word minds the order of properties, so each function here keeps it.

type Attributes = Record<string, string | number | undefined>;

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** XML cannot hold control characters or half a surrogate pair, even as codes. */
export const escapeXml = (words: string): string =>
  words.replace(/[&<>"]|[^\P{Cc}\t\n]|[\p{Cs}\ufffe\uffff]/gu, (character) => ENTITIES[character] ?? "");

/** An attribute without a prefix takes the element's own, if that is Word's or its equations'. */
export function tag(name: string, attributes: Attributes = {}, ...children: string[]): string {
  const prefix = /^[wm]:/.exec(name)?.[0] ?? "";
  const given = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : ` ${key.includes(":") ? "" : prefix}${key}="${escapeXml(String(value))}"`,
  );
  const content = children.join("");
  return `<${name}${given.join("")}${content ? `>${content}</${name}>` : "/>"}`;
}

export const wrap = (name: string, ...children: string[]): string => tag(name, {}, ...children);

/** Nothing for no value. */
export const valued = (name: string, val: string | number | undefined): string =>
  val === undefined ? "" : tag(name, { val });

const flag = (name: string, on?: boolean): string => (on === undefined ? "" : tag(name, { val: on ? undefined : 0 }));
const group = (name: string, ...children: string[]): string => (children.some(Boolean) ? wrap(name, ...children) : "");

/** Twentieths of a point, in which Word measures. */
export const twips = (points: number): number => Math.round(20 * points);

export const shading = (fill?: string): string => (fill ? tag("w:shd", { val: "clear", color: "auto", fill }) : "");

/** `width` is in points. */
export const border = (side: string, width: number, space = 0, color = "auto"): string =>
  tag(`w:${side}`, { val: "single", sz: Math.round(8 * width), space, color });

/** How a run of text looks. Sizes are in points. */
export interface Look {
  style?: string;
  font?: string;
  bold?: boolean;
  italic?: boolean;
  smallCaps?: boolean;
  struck?: boolean;
  color?: string;
  size?: number;
  highlight?: string;
  underline?: string;
  position?: "superscript" | "subscript";
}

export const runProperties = ({ font, size, ...look }: Look): string =>
  group(
    "w:rPr",
    valued("w:rStyle", look.style),
    font ? tag("w:rFonts", { ascii: font, hAnsi: font, cs: font }) : "",
    flag("w:b", look.bold),
    flag("w:i", look.italic),
    flag("w:smallCaps", look.smallCaps),
    flag("w:strike", look.struck),
    valued("w:color", look.color),
    valued("w:sz", size && Math.round(2 * size)),
    valued("w:highlight", look.highlight),
    valued("w:u", look.underline),
    valued("w:vertAlign", look.position),
  );

export const run = (content: string, look: Look = {}): string => wrap("w:r", runProperties(look), content);

export const textRun = (words: string, look?: Look): string =>
  words && run(tag("w:t", { "xml:space": "preserve" }, escapeXml(words.replaceAll("\n", " "))), look);

export const TAB = run("<w:tab/>");

const fieldMark = (type: string, look?: Look): string => run(tag("w:fldChar", { fldCharType: type }), look);

export const fieldOpening = (code: string, look?: Look): string =>
  fieldMark("begin", look) +
  run(tag("w:instrText", { "xml:space": "preserve" }, ` ${escapeXml(code)} `), look) +
  fieldMark("separate", look);

export const FIELD_END = fieldMark("end");

/** Word shows `value` until it computes the field anew. */
export const field = (code: string, value: string, look?: Look): string =>
  fieldOpening(code, look) + textRun(value, look) + fieldMark("end", look);

/** How a paragraph is laid out. Lengths are in points. */
export interface Layout {
  style?: string;
  keepNext?: boolean;
  keepLines?: boolean;
  /** A list, or 0 to take a style's number away. */
  list?: { id: number; level: number };
  borders?: string;
  fill?: string;
  tabs?: string;
  before?: number;
  after?: number;
  /** A multiple of single spacing. */
  lines?: number;
  left?: number;
  right?: number;
  hanging?: number;
  align?: string;
  outline?: number;
}

function lengths(name: string, points: Record<string, number | undefined>, more: Attributes = {}): string {
  const given = Object.entries(points).flatMap(([key, value]) => (value === undefined ? [] : [[key, twips(value)]]));
  return given.length > 0 ? tag(name, { ...Object.fromEntries(given), ...more }) : "";
}

export const paragraphProperties = ({ list, before, after, lines, left, right, hanging, ...layout }: Layout): string =>
  group(
    "w:pPr",
    valued("w:pStyle", layout.style),
    flag("w:keepNext", layout.keepNext),
    flag("w:keepLines", layout.keepLines),
    list ? wrap("w:numPr", valued("w:ilvl", list.level), valued("w:numId", list.id)) : "",
    group("w:pBdr", layout.borders ?? ""),
    shading(layout.fill),
    group("w:tabs", layout.tabs ?? ""),
    lengths("w:spacing", { before, after, line: lines && 12 * lines }, lines ? { lineRule: "auto" } : {}),
    lengths("w:ind", { left, right, hanging }),
    valued("w:jc", layout.align),
    valued("w:outlineLvl", layout.outline),
  );

export const paragraph = (layout: Layout, ...runs: string[]): string =>
  wrap("w:p", paragraphProperties(layout), ...runs);

/** Keeps two shaded paragraphs from running together. */
export const SPACER = paragraph({ style: "AfterTable" });

export const cell = (width: number, properties: string, ...blocks: string[]): string =>
  wrap("w:tc", wrap("w:tcPr", tag("w:tcW", { w: twips(width), type: "dxa" }), properties), ...blocks);

/** A row stays on one page. */
export const row = (cells: string[], isHeading = false): string =>
  wrap("w:tr", wrap("w:trPr", "<w:cantSplit/>", isHeading ? "<w:tblHeader/>" : ""), ...cells);

/** `padding` is at each side of a cell. Two tables with nothing between them would be one, so a thin paragraph follows. */
export function table(
  style: string,
  widths: number[],
  rows: string[],
  { padding = 0, align = "center", keepNext = false } = {},
) {
  const properties = wrap(
    "w:tblPr",
    valued("w:tblStyle", style),
    tag("w:tblW", { w: widths.reduce((sum, width) => sum + twips(width), 0), type: "dxa" }),
    valued("w:jc", align),
    tag("w:tblLayout", { type: "fixed" }),
    wrap("w:tblCellMar", ...["w:left", "w:right"].map((side) => tag(side, { w: twips(padding), type: "dxa" }))),
  );
  const grid = wrap("w:tblGrid", ...widths.map((width) => tag("w:gridCol", { w: twips(width) })));
  return wrap("w:tbl", properties, grid, ...rows) + paragraph({ style: "AfterTable", keepNext });
}

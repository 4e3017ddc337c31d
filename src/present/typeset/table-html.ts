import type { Table, Text } from "../types.js";
import {
  groupsOf,
  hasGroups,
  isNumber,
  isNumeric,
  room,
  type SetCell,
  type SetNumber,
  setColumns,
  tailRoom,
  widest,
} from "./cells.js";
import { escapeHtml, type HtmlContext, htmlDigits, htmlSetter, htmlSuffix, STANDALONE } from "./html.js";
import { setText } from "./text.js";

/** What each class means where there is no style sheet. A report's own rules are in templates/base.css. */
const INLINE = {
  data: "border-collapse:collapse;border-top:2px solid;border-bottom:2px solid;font-variant-numeric:tabular-nums",
  words: "text-align:left;padding:2px 8px",
  number: "text-align:center;padding:2px 8px;white-space:nowrap",
  group: "text-align:center;border-bottom:1px solid",
  digits: "display:inline-block;box-sizing:border-box;text-align:right",
  tail: "display:inline-block;text-align:left;white-space:pre",
  unbroken: "white-space:nowrap",
  "tone-good": "background:#cdebd3;color:#111;padding:0 4px",
  "tone-warning": "background:#ffe79e;color:#111;padding:0 4px",
  "tone-bad": "background:#f5b0a8;color:#111;padding:0 4px",
  note: "font-size:90%;margin:2px 0",
};

const UNBROKEN = 12;

type Look = (name: keyof typeof INLINE, style?: string) => string;
const inline: Look = (name, style) => ` style="${INLINE[name]}${style ? `;${style}` : ""}"`;
const classed: Look = (name, style) => ` class="${name}"${style ? ` style="${style}"` : ""}`;

/**
 * CSS cannot align on a character. So each number is flush right in a box as wide as the column's widest, and is
 * followed by room for the decimals that it lacks, and for its suffix.
 */
function numberWriter(column: SetCell[], look: Look): (cell: SetNumber) => string {
  const numbers = column.filter(isNumber);
  const tail = tailRoom(numbers);
  const width = tail + widest(numbers.map((cell) => room(cell.parts.head)));
  const ch = (value: number): string => `${Number(value.toFixed(2))}ch`;
  return (cell) => {
    const rest = tail - room(cell.parts.fraction);
    const embolden = (html: string): string => (cell.bold && html ? `<strong>${html}</strong>` : html);
    const suffix = embolden(htmlSuffix(cell.parts)) + escapeHtml(cell.closing);
    const after = suffix && `<span${look("tail", `width:${ch(rest)}`)}>${suffix}</span>`;
    const padding = rest > 0 && !suffix ? `;padding-right:${ch(rest)}` : "";
    return `<span${look("digits", `min-width:${ch(width)}${padding}`)}>${embolden(htmlDigits(cell.parts))}${after}</span>`;
  };
}

/** The `<table>` element alone. With a context it is styled by class, and without one inline. */
export function gridToHtml(table: Table, context?: HtmlContext): string {
  const look = context ? classed : inline;
  const setter = { ...htmlSetter(context ?? STANDALONE), dates: "short" as const };
  const set = (content: Text): string => setText(content, setter);
  // A short name such as S&P 500 is not worth breaking to gain a few pixels.
  const words = (content: Text): string =>
    typeof content === "string" && content.length <= UNBROKEN && /[ -]/.test(content)
      ? `<span${look("unbroken")}>${set(content)}</span>`
      : set(content);
  const toned = ({ text, tone }: Exclude<SetCell, SetNumber>): string =>
    tone ? `<span${look(`tone-${tone}`)}>${words(text)}</span>` : words(text);
  const columns = setColumns(table, context?.lang);
  const kinds = columns.map((column) => (isNumeric(column) ? "number" : "words"));
  const writers = columns.map((column) => numberWriter(column, look));

  const groups = groupsOf(table).map(({ heading, span }) =>
    heading === undefined ? "<td></td>" : `<th scope="colgroup" colspan="${span}"${look("group")}>${set(heading)}</th>`,
  );
  const rule = context ? undefined : "border-bottom:1px solid";
  const headings = table.columns.map(({ heading }, j) => `<th scope="col"${look(kinds[j], rule)}>${set(heading)}</th>`);
  const rows = table.rows.map((_, i) =>
    columns.map(({ [i]: cell }, j) => `<td${look(kinds[j])}>${isNumber(cell) ? writers[j](cell) : toned(cell)}</td>`),
  );
  const head = (hasGroups(table) ? [groups, headings] : [headings]).map((row) => `<tr>${row.join("")}</tr>`).join("");
  // Rows without a name belong to the row above, and a little space sets each such block off.
  const opensBlock = (i: number): boolean => i > 0 && table.rows[i][0] !== "" && table.rows[i - 1][0] === "";
  const body = rows.map((row, i) => `<tr${context && opensBlock(i) ? ' class="opens"' : ""}>${row.join("")}</tr>`);
  return `<table${look("data")}><thead>${head}</thead>\n<tbody>${body.join("\n")}</tbody></table>`;
}

/** A table as a notebook shows it, with its caption, equations and notes. */
export function tableToHtml(table: Table): string {
  const set = (content: Text): string => setText(content, htmlSetter(STANDALONE));
  return [
    // These classes keep Jupyter's MathJax away from a column named $x$.
    '<div class="tex2jax_ignore mathjax_ignore">',
    ...(table.caption ? [`<p><strong>${set(table.caption)}</strong></p>`] : []),
    ...(table.equations ?? []).map((tex) => `<p>${set({ tex })}</p>`),
    gridToHtml(table),
    ...(table.notes ?? []).map((note) => `<p${inline("note")}>${set(note)}</p>`),
    "</div>",
  ].join("\n");
}

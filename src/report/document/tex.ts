import katex from "katex";
import { remembered } from "../../base/memo.js";
import type { Equation } from "../tree/blocks.js";

/** Kept for the HTML writer once a formula is checked, and between compilations for the preview's sake. */
const formulas = new Map<string, string | Error>();
const MOST_FORMULAS = 5000;

const spanOfDepth = (depth: number): string =>
  `<span[^>]*>(?:[^<]${depth > 1 ? `|${spanOfDepth(depth - 1)}` : ""})*</span>`;

/** A subscript or a superscript that stands alone, as KaTeX sets it: in a table of one cell, or of two rows. */
const LONE_SCRIPT = new RegExp(
  [
    '<span class="msupsub"><span class="vlist-t[^>]*><span class="vlist-r"><span class="vlist"[^>]*>',
    '<span style="top:(-?[\\d.]+)em;([^"]*)"><span class="pstrut" style="height:([\\d.]+)em;"></span>',
    `(${spanOfDepth(4)})</span></span>`,
    `(?:<span class="vlist-s">.</span></span>${spanOfDepth(3)}|</span>)</span></span>`,
  ].join(""),
  "g",
);

/** Such a script needs only to be raised or lowered, which spares the browser much of its work on a formula. */
const withPlainScripts = (html: string): string =>
  html.replace(LONE_SCRIPT, (_, top: string, margins: string, strut: string, script: string) => {
    const shift = Number((-top - Number(strut)).toFixed(4));
    return `<span style="line-height:0;vertical-align:${shift}em;${margins}">${script}</span>`;
  });

/** A formula as HTML, or why it cannot be set. */
export function setTex(tex: string, displayMode: boolean, macros: Record<string, string>): string | Error {
  if (formulas.size > MOST_FORMULAS) formulas.clear();
  return remembered(formulas, JSON.stringify([tex, displayMode, macros]), () => {
    try {
      return withPlainScripts(katex.renderToString(tex, { displayMode, strict: false, macros: { ...macros } }));
    } catch (error) {
      // A formula that is nested without end overflows the stack.
      return new Error(error instanceof katex.ParseError ? error.rawMessage : (error as Error).message);
    }
  });
}

/** An equation as one formula. A single row's number is left to the page; KaTeX aligns those of several. */
export function texOf({ layout, rows }: Equation): string {
  if (layout === "gather" && rows.length === 1) return rows[0].tex;
  const lines = rows.map(({ tex, number }) => (number ? `${tex} \\tag{${number}}` : tex));
  return `\\begin{${layout}*}${lines.join("\n\\\\{}")}\n\\end{${layout}*}`;
}

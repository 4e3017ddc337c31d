import type { Attributes } from "../../../notebook/formats/attributes.js";
import { plainTex } from "../../../present/typeset/plain-tex.js";
import type { Equation } from "../../tree/blocks.js";
import type { Context } from "../context.js";
import { isPublished } from "./conditions.js";

/** The environments that make a display by themselves. */
export const DISPLAYS = "equation|displaymath|multline|gather|align|flalign|alignat|eqnarray";

const WHOLE = new RegExp(String.raw`^\\begin\{(${DISPLAYS})(\*?)\}(?:(?<=at\*?\})\{\d+\})?(.*)\\end\{\1\2\}$`, "s");
const LABEL = /\\label\s*\{([^{}]*)\}/g;
const TAG = /\\tag\*?\s*\{((?:[^{}]|\{[^{}]*\})*)\}/;
const NO_NUMBER = /\\no(?:number|tag)(?![a-zA-Z])/g;

const SIGNS: Record<string, string> = { "\\ast": "*", "\\star": "*", "\\dagger": "†", "\\ddagger": "‡" };
/** A tag is text wherever it is shown. */
const signOf = (tex: string): string => plainTex(tex.replace(/\\[a-z]+/g, (name) => SIGNS[name] ?? name));

/** Cuts at each `\\` that is in no group and no inner environment. */
function rowsOf(tex: string): string[] {
  const rows: string[] = [];
  let [depth, from] = [0, 0];
  for (const { 0: token, index } of tex.matchAll(/\\\\\*?(?:\[[-\d.]+\s*[a-z]{2}\])?|\\(?:[a-zA-Z]+|.)|[{}]/g)) {
    if (token === "{" || token === "\\begin") depth++;
    if (token === "}" || token === "\\end") depth--;
    if (depth !== 0 || !token.startsWith("\\\\")) continue;
    rows.push(tex.slice(from, index));
    from = index + token.length;
  }
  return [...rows, ...(tex.slice(from).trim() ? [tex.slice(from)] : [])];
}

/**
 * Displayed mathematics, counted as LaTeX counts it: each row of an environment without a star. Quarto's `label` after
 * it gives one number to the whole. Null if it is hidden, or holds only definitions.
 */
export function equationOf(source: string, attributes: Attributes, place: string, context: Context) {
  const tex = context.fillTex(context.macros.take(source.replace(/(?<!\\)%.*/g, ""))).trim();
  if (!tex || !isPublished(attributes, place, context)) return null;
  context.allow(attributes, [], place);
  const label = attributes.id;
  const [, name = "displaymath", star, body = tex] = WHOLE.exec(tex) ?? [];
  let layout: Equation["layout"] = /align|eqnarray/.test(name) ? "align" : "gather";
  let lines = name === "equation" ? [body] : rowsOf(body);
  if (name === "eqnarray") lines = lines.map((line) => line.replace(/^([^&]*&[^&]*)&/, "$1 "));
  const isOne = /displaymath|multline/.test(name) || (label !== undefined && !/\\(label|tag)\b/.test(body));
  if (isOne) {
    const inner = layout === "align" ? "aligned" : "gathered";
    if (layout === "align" || lines.length > 1) lines = [`\\begin{${inner}}${lines.join("\\\\{}")}\\end{${inner}}`];
    layout = "gather";
  }
  const rows = lines.map((line, i) => {
    const own = [...line.matchAll(LABEL)][0]?.[1] ?? (i === 0 ? label : undefined);
    const tag = TAG.exec(line)?.[1].replace(/\$(.*?)\$|\\\w+/g, (all, inner) => signOf(inner ?? all));
    const counted = own !== undefined || (name !== "displaymath" && !star && line.search(NO_NUMBER) < 0);
    const row = { tex: line.replace(LABEL, "").replace(TAG, "").replace(NO_NUMBER, "").trim() };
    return context.from({ place, label: own, counted }, tag ? { ...row, number: tag, tagged: true } : row);
  });
  return rows.length > 0 ? context.from<Equation>({ place, label }, { type: "equation", layout, rows }) : null;
}

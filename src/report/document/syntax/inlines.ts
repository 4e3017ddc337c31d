// Pandoc's and LaTeX's inline syntax, as rules for markdown-it.
import type { MarkdownIt, StateInline } from "markdown-it";
import { ATTRIBUTES, parseAttributes } from "../../../notebook/formats/attributes.js";
import { kindOf } from "../labels.js";
import { DISPLAYS } from "../markdown/equations.js";
import { definitionEnd } from "../markdown/macros.js";

/** One `@key` of a citation or cross-reference, with the Markdown around it. */
export interface Mention {
  key: string;
  form: "narrative" | "listed" | "year";
  prefix: string;
  suffix: string;
}

const KEY = String.raw`(?:\{([^\s{}]+)\}|([\p{L}\p{N}_]+(?:(?:[-:.#%&+?~/]|:\/\/)[\p{L}\p{N}_]+)*))`;
const NARRATIVE = new RegExp(String.raw`(?<![\p{L}\p{N}_/])@${KEY}`, "uy");
const IN_BRACKETS = new RegExp(String.raw`^(.*?\s|)(-?)@${KEY}(.*)$`, "su");
const BRACKETS = /\[([^[\]]*)\](?![([{])/y;
const LOCATOR = /[ \n]?\[(?!\^)([^[\]]+)\](?![([{])/y;

/** The label and other attributes that may follow displayed mathematics, on the same line or the next. */
export const EQUATION_LABEL = String.raw`(?:[ \t]*\n?[ \t]*(?<given>\{[#.][^\s{}]+(?:\s[^{}]*)?\}))?`;
export const DISPLAY = String.raw`(?:\$\$(?<tex>(?:\\.|[^\\$]|\$(?!\$))+?)\$\$|(?<whole>\\begin\{(?<name>(?:${DISPLAYS})\*?)\}.*?\\end\{\k<name>\}))`;
const DISPLAYED = new RegExp(DISPLAY + EQUATION_LABEL, "sy");
// As in Pandoc, "$5 and $6" is not mathematics: no space inside either dollar, and no digit after the second.
export const MATH = /\$(?![\s$])((?:\\.|[^\\$`])+)(?<!\s)\$(?!\d)/sy;
// Jupyter allows the spaces, and so do we around what can only be a formula.
const SPACED_MATH = /(?<!\d ?)\$ +((?=[^$\n]*[\\_^=]|[a-zA-Z] +\$)[^$`\n]+) \$(?! ?\d)/y;
// In Markdown these are escaped brackets, so they too are mathematics only around what can only be a formula.
const BRACKETED = /\\\[(?<shown>.+?)\\\]|\\\((?<inline>.+?)\\\)/sy;

function matchAt(state: StateInline, pattern: RegExp, position = state.pos): RegExpExecArray | null {
  pattern.lastIndex = position;
  const match = pattern.exec(state.src);
  return match && pattern.lastIndex <= state.posMax ? match : null;
}

/** Takes so many characters as a token that knows where in its paragraph it is. */
function accept(state: StateInline, silent: boolean, length: number, type: string, meta: object): true {
  if (!silent) state.push(type, "", 0).meta = { ...meta, offset: state.pos };
  state.pos += length;
  return true;
}

function math(state: StateInline, silent: boolean): boolean {
  const shown = matchAt(state, DISPLAYED);
  const { tex, whole, given } = shown?.groups ?? {};
  if (shown)
    return accept(state, silent, shown[0].length, "equation", {
      tex: tex ?? whole,
      attributes: parseAttributes(given),
    });
  const bracketed = matchAt(state, BRACKETED);
  const inner = (bracketed?.groups?.shown ?? bracketed?.groups?.inline ?? "").trim();
  if (
    bracketed &&
    (/\\[a-zA-Z]{2}|(?<!\\)[_^=]/.test(inner) || (bracketed.groups?.inline && /^[a-zA-Z]$/.test(inner)))
  ) {
    return accept(state, silent, bracketed[0].length, bracketed.groups?.shown ? "equation" : "math", { tex: inner });
  }
  const match = matchAt(state, MATH) ?? matchAt(state, SPACED_MATH);
  // To TeX the sign in $5%$ opens a comment, which would take the rest of the formula with it.
  const formula = match?.[1].trim().replace(/(?<=\d ?)%/g, "\\%");
  return match !== null && accept(state, silent, match[0].length, "math", { tex: formula });
}

/** A semicolon ends a citation only after a key, so that [ADF; @said1984] keeps its first words. */
function mentionsIn(group: string): Mention[] | null {
  const parts = group.split(/(?<=@[^;]*);/).map((part) => IN_BRACKETS.exec(part.trim()));
  if (!parts.every((part) => part !== null)) return null;
  return parts.map(([, prefix, bare, braced, key, suffix]) => ({
    key: braced ?? key,
    form: bare ? "year" : "listed",
    prefix,
    suffix,
  }));
}

function mention(state: StateInline, silent: boolean): boolean {
  const narrative = matchAt(state, NARRATIVE);
  if (!narrative) {
    const group = matchAt(state, BRACKETS);
    const mentions = group?.[1].includes("@") && mentionsIn(group[1]);
    return !!mentions && accept(state, silent, (group as RegExpExecArray)[0].length, "mention", { mentions });
  }
  const key = narrative[1] ?? narrative[2];
  const after = matchAt(state, LOCATOR, state.pos + narrative[0].length);
  const locator = after && !after[1].includes("@") && !kindOf(key.toLowerCase()) ? after : ["", ""];
  const mentions = [{ key, form: "narrative", prefix: "", suffix: locator[1] && `, ${locator[1]}` }];
  return accept(state, silent, narrative[0].length + locator[0].length, "mention", { mentions });
}

const CITE = /\\(cite[pt]?|parencite|textcite|autocite|citeyearpar)\*?(?:\[([^\]]*)\])??(?:\[([^\]]*)\])?\{([^{}]+)\}/y;

/** The few commands of LaTeX that we act on. Any other is text, and a warning. */
function command(state: StateInline, silent: boolean): boolean {
  if (state.src[state.pos] !== "\\") return false;
  const take = (length: number, type: string, meta = {}): true => accept(state, silent, length, type, meta);
  if (state.src[state.pos + 1] === " ") return take(2, "space");
  const end = definitionEnd(state.src, state.pos);
  if (end > 0 && end <= state.posMax) return take(end - state.pos, "math", { tex: state.src.slice(state.pos, end) });
  const ref = matchAt(state, /\\(eq)?ref\{([^{}]+)\}/y);
  if (ref) return take(ref[0].length, "number", { label: ref[2], brackets: !!ref[1] });
  const cite = matchAt(state, CITE);
  if (cite) {
    const [, name, before = "", after, keys] = cite;
    const form = /^(citet|textcite)$/.test(name) ? "narrative" : name === "citeyearpar" ? "year" : "listed";
    const mentions = keys.split(",").map((key, i, all) => ({
      key: key.trim(),
      form: form === "narrative" && i > 0 ? "listed" : form,
      prefix: i === 0 ? before : "",
      suffix: after && i === all.length - 1 ? `, ${after.replaceAll("~", " ")}` : "",
    }));
    return take(cite[0].length, "mention", { mentions });
  }
  const other = matchAt(
    state,
    /\\(?:(newpage|clearpage|cleardoublepage|pagebreak)\b(?:\{\})?|[a-zA-Z]+(?=\{)|(?<![\w:.])[a-zA-Z]{2,})/y,
  );
  // A path on Windows is no command.
  const isPath = /(:|\\[\w.]+|\.)$/.test(state.src.slice(Math.max(0, state.pos - 40), state.pos));
  if (!other || (isPath && !other[1] && state.src[state.pos + other[0].length] !== "{")) return false;
  return take(other[0].length, other[1] ? "page_break" : "command", { name: other[0] });
}

function pageBreak(state: StateInline, silent: boolean): boolean {
  const match = matchAt(state, /\{\{<\s*pagebreak\s*>\}\}/y);
  return match !== null && accept(state, silent, match[0].length, "page_break", {});
}

/** Parses the source from `start` to `end` within a pair of tokens, and goes on at `next`. */
function enclose(state: StateInline, silent: boolean, type: string, [start, end, next]: number[], meta = {}): true {
  const { posMax } = state;
  if (!silent) {
    state.push(`${type}_open`, "", 1).meta = { ...meta, offset: state.pos };
    [state.pos, state.posMax] = [start, end];
    state.md.inline.tokenize(state);
    state.push(`${type}_close`, "", -1);
  }
  [state.pos, state.posMax] = [next, posMax];
  return true;
}

/** H~2~O and x^2^, which may hold no space. */
function script(state: StateInline, silent: boolean): boolean {
  const match = matchAt(state, /\^(?!\[)(?:\\ |[^\s^[\]$])+\^|(?<!~)~(?:\\ |[^\s~$])+~(?!~)/y);
  const end = state.pos + (match?.[0].length ?? 0);
  return match !== null && enclose(state, silent, match[0][0] === "^" ? "sup" : "sub", [state.pos + 1, end - 1, end]);
}

const ATTACHED = new RegExp(String.raw`${ATTRIBUTES}|\{=[\w-]+\}`, "y");

function span(state: StateInline, silent: boolean): boolean {
  if (state.src[state.pos] !== "[" || !state.src.includes("]{", state.pos)) return false;
  const end = state.md.helpers.parseLinkLabel(state, state.pos, false);
  const match = end < 0 ? null : matchAt(state, ATTACHED, end + 1);
  const meta = { attributes: parseAttributes(match?.[0]) };
  return match !== null && enclose(state, silent, "span", [state.pos + 1, end, end + 1 + match[0].length], meta);
}

/** Attributes right after a picture, a link or code. */
function attached(state: StateInline, silent: boolean): boolean {
  const last = state.tokens.at(-1);
  const match = !silent && !state.pending && matchAt(state, ATTACHED);
  if (!match || !last || !["image", "link_close", "code_inline"].includes(last.type)) return false;
  const owner = last.type === "link_close" ? state.tokens.findLast(({ type }) => type === "link_open") : last;
  Object.assign(owner ?? last, { meta: { ...owner?.meta, attributes: parseAttributes(match[0]) } });
  state.pos += match[0].length;
  return true;
}

export function addInlineRules({ inline: { ruler } }: MarkdownIt): void {
  for (const rule of [math, command, pageBreak, script, attached]) ruler.before("escape", rule.name, rule);
  ruler.before("link", "span", span);
  ruler.after("image", "mention", mention);
}

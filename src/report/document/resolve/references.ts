import { translate } from "../../../present/typeset/language.js";
import type { Equation } from "../../tree/blocks.js";
import type { CitedWork, Inline } from "../../tree/inlines.js";
import { plain, withoutLinks, wordsOf } from "../../tree/walk.js";
import type { Context } from "../context.js";
import { kindOf, nameOf, type Target } from "../labels.js";

/** `@Fig-a` is `@fig-a` at the start of a sentence. */
export const labelIn = (key: string): string => key[0]?.toLowerCase() + key.slice(1);

export function unknown(
  key: string,
  place: string,
  context: Context,
  isLabel = kindOf(labelIn(key)) !== undefined,
): Inline {
  const cure = isLabel
    ? "Check its spelling, and that its cell shows a table or figure."
    : context.settings.bibliography.length > 0
      ? "Check its spelling, or add it to the bibliography."
      : "Name a BibTeX file in the front matter (bibliography: references.bib), or write \\@ for a plain @.";
  context.warn(place, `unknown ${isLabel ? "label" : "citation key"} @${key}. ${cure}`);
  return { type: "unresolved", text: `?@${key}` };
}

const reference = ({ id, kind, number }: Target, prefix: Inline[]): Inline => ({
  type: "reference",
  id,
  kind,
  number,
  prefix,
});

/** The author's word before a key takes the place of ours, as in Quarto, unless it only leads up to the reference. */
const LEADS_UP =
  /(^|\s)(see|also|cf\.|e\.g\.|i\.e\.|in|and|or|as|from|compare|viz|pozri|zob\.|por\.|srov\.),?$|[,;:]$/i;

/** "Table 4", "Figures 3 and 4" or "Figures 3 to 6"; for what has no number, its title. */
export function refer(targets: Target[], { form, prefix, suffix }: CitedWork, context: Context): Inline[] {
  const { lang } = context.settings;
  const [first, last] = [targets[0], targets[targets.length - 1]];
  const isName = prefix.length > 0 && !LEADS_UP.test(wordsOf(prefix));
  const before = prefix.length === 0 || (isName && first.number) ? [] : [...prefix, plain(" ")];
  if (!first.number) {
    const title = withoutLinks(first.title ?? []);
    return [
      ...before,
      { type: "link", url: `#${first.id}`, children: title.length > 0 ? title : [plain(first.id)] },
      ...suffix,
    ];
  }
  const name = isName ? prefix : form === "year" ? [] : [plain(nameOf(first.kind, lang, targets.length > 1))];
  const joint = targets.length === 2 ? translate("and", lang) : translate("to", lang);
  const rest = targets.length > 1 ? [plain(` ${joint} `), reference(last, [])] : [];
  return [...before, reference(first, name.length > 0 ? [...name, plain("\u00a0")] : []), ...rest, ...suffix];
}

/** LaTeX's `\ref` and `\eqref` in the text. */
export function referByNumber(label: string, brackets: boolean, place: string, context: Context): Inline[] {
  const targets = context.labels.targets.get(label)?.slice(0, 1);
  if (!targets?.length) return [unknown(label, place, context, true)];
  const number = refer(targets, { key: label, form: "year", prefix: [], suffix: [] }, context);
  return brackets ? [plain("("), ...number, plain(")")] : number;
}

/** The same within a formula, where they become their numbers. */
export function referInTex(node: { tex: string } | Equation["rows"][number], place: string, context: Context): void {
  node.tex = node.tex.replace(/\\(eq)?ref\{([^{}]*)\}/g, (_, brackets, label) => {
    const [found] = referByNumber(label, false, place, context);
    const number = found.type === "reference" ? found.number : "?";
    return `\\text{${brackets ? `(${number})` : number}}`;
  });
}

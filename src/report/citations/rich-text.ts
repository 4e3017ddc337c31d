// CSL's rich text: a string with a few tags such as <i>. Works are kept in it, and the processor answers in it.
import type { Inline, Style } from "../tree/inlines.js";
import { plain } from "../tree/walk.js";

/** ASCII moves to the private area from here on, where no style changes its case or takes it for markup. */
const SHELTER = 0xe100;
const [MATH_OPENS, MATH_CLOSES] = ["\ue180", "\ue181"];
const FIRST_NODE = 0xe200;

export const verbatim = (words: string): string =>
  words.replace(/[ -~]/g, (character) => String.fromCharCode(SHELTER + character.charCodeAt(0)));

const restored = (words: string): string =>
  words.replace(/[\ue120-\ue17e]/g, (character) => String.fromCharCode(character.charCodeAt(0) - SHELTER));

export const formula = (tex: string): string => MATH_OPENS + verbatim(tex.replace(/\s+/g, " ")) + MATH_CLOSES;

/** An author's words as rich text. Whatever is not plain text joins `nodes`, and one character stands for it. */
export const richOf = (inlines: Inline[], nodes: Inline[]): string =>
  inlines
    .map((node) =>
      node.type === "text" ? node.text.replace(/</g, verbatim) : String.fromCharCode(FIRST_NODE + nodes.push(node) - 1),
    )
    .join("");

const TAG = /<(\/?)(i|b|sc|sup|sub|span)((?: (?:class|style)="[^"<>]*")*)>/;
const STYLES: [RegExp, Style][] = [
  [/^i$|italic|oblique/, "emphasis"],
  [/^b$|:\s*bold/, "strong"],
  [/^sc$|small-caps/, "smallcaps"],
  [/^sup$/, "superscript"],
  [/^sub$/, "subscript"],
  [/:\s*underline/, "underline"],
];
const ADDRESS = /(https?:\/\/(?:[^\s<>]|<\S+>)*[^\s<>.,;)\]])/;

export const plainOf = (rich = ""): string =>
  restored(rich.replace(new RegExp(TAG, "g"), "")).replace(/[\ue180\ue181]/g, "");

function leavesOf(text: string, nodes: Inline[]): Inline[] {
  return text.split(/(\ue180.*?\ue181|[\ue200-\uefff])/).flatMap((part, i): Inline[] => {
    if (part.startsWith(MATH_OPENS)) return [{ type: "math", tex: restored(part.slice(1, -1)) }];
    if (i % 2) return [nodes[part.charCodeAt(0) - FIRST_NODE] ?? plain(part)];
    return restored(part)
      .split(ADDRESS)
      .flatMap((url, j): Inline[] =>
        j % 2 ? [{ type: "link", url, children: [plain(url)] }] : url ? [plain(url)] : [],
      );
  });
}

/** Anything else that looks like markup is text. */
export function inlinesOf(rich: string, nodes: Inline[] = []): Inline[] {
  const parts = rich.split(TAG);
  const open: Inline[][] = [[]];
  for (let i = 0; i < parts.length; i += 4) {
    const [text, slash, tag, attributes] = parts.slice(i, i + 4);
    const siblings = open[open.length - 1];
    siblings.push(...leavesOf(text, nodes));
    if (slash && open.length > 1) open.pop();
    if (slash !== "") continue;
    const children: Inline[] = [];
    const type = STYLES.find(([pattern]) => pattern.test(tag) || pattern.test(attributes))?.[1];
    if (type) siblings.push({ type, children });
    open.push(type ? children : siblings);
  }
  return open[0];
}

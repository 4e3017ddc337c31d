// KaTeX's MathML as a tree, regrouped as Word would have it.

export interface Element {
  name: string;
  attributes: Record<string, string>;
  children: Element[];
  /** Still escaped. */
  text: string;
}

/** KaTeX's own markup, which is regular enough for this. */
export function parseMathml(markup: string): Element {
  const open: Element[] = [{ name: "mrow", attributes: {}, children: [], text: "" }];
  for (const [, closes, name, given, isEmpty, text] of markup.matchAll(/<(\/?)(\w+)([^>]*?)(\/?)>|([^<]+)/g)) {
    const parent = open[open.length - 1];
    if (text) parent.text += text.normalize("NFC").replace(/[\u2061-\u2064\p{Cc}]/gu, "");
    else if (closes) open.pop();
    else {
      const attributes = Object.fromEntries([...given.matchAll(/(\w+)\s*="([^"]*)"/g)].map(([, ...pair]) => pair));
      const element = { name, attributes, children: [], text: "" };
      if (name !== "annotation") parent.children.push(element);
      if (!isEmpty) open.push(element);
    }
  }
  return open[0];
}

export const PAIRS: Record<string, string> = {
  "(": ")",
  "[": "]",
  "{": "}",
  "⟨": "⟩",
  "⌊": "⌋",
  "⌈": "⌉",
  "∣": "∣",
  "∥": "∥",
};
export const PLAIN_BARS: Record<string, string> = { "∣": "|", "∥": "‖" };

export const only = (element: Element): Element =>
  /^(mrow|mstyle|mo)$/.test(element.name) && element.children.length === 1 ? only(element.children[0]) : element;

const isUpright = ({ name, text, attributes }: Element): boolean =>
  name === "mi" && attributes.mathvariant === "normal" && /^[a-z]+$/i.test(text);

export const signOf = (element: Element): string => (/^m[oi]$/.test(element.name) ? element.text : "");

/** A bar from `\mid`, as against one from `|` or `\lvert`. */
const isRelation = ({ name, text, attributes }: Element): boolean =>
  name === "mo" && text in PLAIN_BARS && attributes.stretchy === undefined;

/** Where the bracket that opens at `start` closes, with or without a script on it; -1 if it does not. */
function partnerOf(elements: Element[], start: number): number {
  const opening = signOf(elements[start]);
  if (!Object.hasOwn(PAIRS, opening) || (opening in PLAIN_BARS && isRelation(elements[start]))) return -1;
  for (let [i, depth] = [start + 1, 0]; i < elements.length; i++) {
    const base = /^msu/.test(elements[i].name) ? elements[i].children[0] : elements[i];
    const sign = isRelation(base) ? "" : signOf(base);
    if (depth === 0 && sign === PAIRS[opening]) return i;
    depth += Number(/^[([{⟨⌊⌈]$/.test(sign)) - Number(/^[)\]}⟩⌋⌉]$/.test(sign));
    if (depth < 0) break;
  }
  return -1;
}

/** MathML leaves brackets and sums beside what they govern, and Word wants it inside them. */
export function regrouped(elements: Element[]): Element[] {
  const groups: Element[] = [];
  for (let i = 0; i < elements.length; i++) {
    const end = partnerOf(elements, i);
    const previous = groups.at(-1);
    // KaTeX spells \mathrm{AIC} letter by letter.
    if (previous && isUpright(previous) && isUpright(elements[i]))
      groups[groups.length - 1] = { ...previous, text: previous.text + elements[i].text };
    else if (end < 0) groups.push(elements[i]);
    else {
      const [open, last] = [elements[i].text, elements[end]];
      const fence = { name: "mfenced", attributes: { open }, children: elements.slice(i + 1, end), text: "" };
      groups.push(/^msu/.test(last.name) ? { ...last, children: [fence, ...last.children.slice(1)] } : fence);
      i = end;
    }
  }
  return groups;
}

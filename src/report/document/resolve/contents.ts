import type { Text } from "../../../present/types.js";
import { term } from "../../../present/typeset/text.js";
import type { Block, Float, Heading } from "../../tree/blocks.js";
import type { Entry, FrontList } from "../../tree/document.js";
import type { Inline } from "../../tree/inlines.js";
import { nodesIn, plain, withoutLinks, wordsOf } from "../../tree/walk.js";
import type { Context } from "../context.js";

/** An unnumbered chapter that volbook adds. */
export function ownHeading(name: string, words: Text, context: Context): Heading {
  const [id, children] = [context.labels.claimId(name), context.say(words)];
  return { type: "heading", level: 1, id, number: "", appendix: false, unlisted: false, classes: [], children };
}

/** Cuts only after a whole word, which "vs." and "Fig." are not. */
function firstSentence(caption: Inline[]): Inline[] {
  const END = /(?<=\p{Ll}{4})\. (?=\p{Lu})/u;
  const index = caption.findIndex((inline) => inline.type === "text" && END.test(inline.text));
  return index < 0 ? caption : [...caption.slice(0, index), plain(wordsOf([caption[index]]).split(END)[0])];
}

/** Gives each float its short caption, and each chart without a description its caption for one. Returns all but panels. */
export function describeFloats(blocks: Block[]): Float[] {
  const floats = nodesIn(blocks).filter((node) => node.type === "float");
  const panels = new Set(floats.flatMap(({ content }) => nodesIn(content)));
  for (const float of floats) {
    float.shortCaption =
      float.shortCaption.length > 0 ? withoutLinks(float.shortCaption) : firstSentence(withoutLinks(float.caption));
    for (const block of float.content) {
      if (block.type === "chart") block.alt ||= wordsOf(float.caption) || `${float.name} ${float.number}`.trim();
    }
  }
  return floats.filter((float) => !panels.has(float));
}

/** The abbreviations that stand as words in some parts of a document, in its tables and formulas too. */
export function usedAmong<T extends { short: string }>(abbreviations: T[], parts: unknown): T[] {
  const words = JSON.stringify(parts, (key, value) =>
    ["spec", "base64", "entries", "facts"].includes(key) ? undefined : value,
  );
  // A pattern for each would take milliseconds to compile, with its classes of all letters.
  return abbreviations.filter(({ short }) => {
    for (let at = words.indexOf(short); at >= 0 && short; at = words.indexOf(short, at + 1)) {
      const end = at + short.length;
      if (!/\p{L}$/u.test(words.slice(Math.max(0, at - 2), at)) && /^s?(?!\p{L})/u.test(words.slice(end, end + 3)))
        return true;
    }
    return false;
  });
}

/** The lists of figures, tables and abbreviations that are wanted and not empty. */
export function listsOf(
  floats: Float[],
  abbreviations: { short: string; long: Inline[] }[],
  context: Context,
): FrontList[] {
  const { lof, lot } = context.settings;
  const listOf = (kind: "figure" | "table", wanted: boolean, title: Text): FrontList[] => {
    const entries = floats.flatMap(({ id, number, shortCaption, ...float }) =>
      wanted && float.kind === kind && number ? { id, level: 1, number, children: shortCaption } : [],
    );
    return entries.length > 0 ? [{ kind, heading: ownHeading(`list-of-${kind}s`, title, context), entries }] : [];
  };
  const lists = [...listOf("figure", lof, term("List of figures")), ...listOf("table", lot, term("List of tables"))];
  if (abbreviations.length === 0) return lists;
  const heading = ownHeading("abbreviations", term("Abbreviations"), context);
  return [...lists, { kind: "abbreviations", heading, entries: abbreviations }];
}

export const entriesOf = (parts: unknown, depth: number): Entry[] =>
  nodesIn(parts).flatMap((node) =>
    node.type === "heading" && !node.unlisted && node.level <= depth
      ? { id: node.id, level: node.level, number: node.number, children: withoutLinks(node.children) }
      : [],
  );

import type { Name } from "./item.js";
import { plainOf } from "./rich-text.js";

/** Splits at a separator wherever it is outside braces. */
export function splitOutside(tex: string, separator: RegExp): string[] {
  const parts = [""];
  let depth = 0;
  for (const [i, piece] of tex.split(new RegExp(`(${separator.source})`, "i")).entries()) {
    if (i % 2 === 1 && depth === 0) parts.push("");
    else parts[parts.length - 1] += piece;
    depth += piece.split("{").length - piece.split("}").length;
  }
  return parts.map((part) => part.trim()).filter(Boolean);
}

export const AND = /\s+and\s+/;
const BETWEEN_WORDS = /(?<!\\[a-z])\s+|(?<!\\)~/;

/** Reads "First von Last", "von Last, First", "von Last, Jr, First" and biblatex's "family=Last, given=First". */
export function namesOf(field: string, decode: (tex: string) => string, usesPrefix: boolean): Name[] {
  const isParticle = (word: string): boolean => !/^\{[^\\]/.test(word) && /^\P{L}*\p{Ll}/u.test(plainOf(decode(word)));
  const named = (parts: Record<string, string | undefined>, keepsPrefix = usesPrefix): Name => {
    const { prefix, family, given, suffix } = parts;
    const all = { family, given, suffix, [keepsPrefix ? "non-dropping-particle" : "dropping-particle"]: prefix };
    return Object.fromEntries(Object.entries(all).flatMap(([part, tex]) => (tex ? [[part, decode(tex)]] : [])));
  };
  return splitOutside(field, AND).map((name) => {
    const parts = splitOutside(name, /,/);
    if (parts.length > 0 && parts.every((part) => /^[\w-]+\s*=/.test(part))) {
      const given = Object.fromEntries(parts.map((part) => part.split(/\s*=\s*(.*)/s)));
      return named(given, given.useprefix ? given.useprefix === "true" : usesPrefix);
    }
    const words = splitOutside(parts[0] ?? "", BETWEEN_WORDS);
    if (parts.length < 2 && words.length < 2) return { literal: decode(name) };
    const lowered = words.slice(0, -1).map(isParticle);
    const first = parts.length > 1 ? 0 : lowered.includes(true) ? lowered.indexOf(true) : words.length - 1;
    const last = Math.max(first, lowered.lastIndexOf(true) + 1);
    return named({
      given: parts.length > 1 ? parts.at(-1) : words.slice(0, first).join(" "),
      prefix: words.slice(first, last).join(" "),
      family: words.slice(last).join(" "),
      suffix: parts.slice(1, -1).join(", "),
    });
  });
}

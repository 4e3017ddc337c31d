import { distinct, when, whole } from "../../present/tables/cells.js";
import type { NumberFormat, Prose, Span, Text } from "../../present/types.js";
import { inEnglish, plainText, text } from "../../present/typeset/text.js";
import type { Period } from "../sample/period.js";

/** A passage for the body of a report, and its gist for the abstract and the conclusions. */
export interface Passage extends Prose {
  headline: Text;
}

/** A sentence, or a value that leaves it out. */
export type Maybe = Text | false | null | undefined;

const joined = (parts: Text[], separator: string): Span[] =>
  parts.flatMap((part, i) => (i ? [separator, part].flat() : part));
const given = (parts: Maybe[]): Text[] => parts.filter((part) => part && [part].flat().length > 0) as Text[];

export const sentences = (...parts: Maybe[]): Span[] => joined(given(parts), " ");

/** The ready notebooks are written in English, so its numbers and dates are English under any labels. */
export const passage = (headline: Maybe, ...paragraphs: Maybe[]): Passage => ({
  kind: "prose",
  paragraphs: (given(paragraphs).length > 0 ? given(paragraphs) : [headline || ""]).map(inEnglish),
  headline: inEnglish(headline || ""),
});

/** `a`, `a and b`, `a, b and c`. */
export function list(items: Text[], last = " and "): Span[] {
  if (items.length < 2) return items.flat();
  return [...joined(items.slice(0, -1), ", "), last, items[items.length - 1]].flat();
}

const NUMBERS = ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"];
export const numeral = (count: number): Span => NUMBERS[count] ?? whole(count);
export const counted = (count: number, noun: string): Span[] =>
  text`${numeral(count)} ${noun}${count === 1 ? "" : "s"}`;

/** The most names that a sentence lists; beyond that it counts them, and the table has the rest. */
export const MOST_NAMES = 6;
const [BOTH, ALL] = ["both series", "all "];

/** Some of the series: `CL and HG`, `all four series`, `12 of the 30 series`. */
function who(names: string[], everyone: string[]): Span[] {
  const others = everyone.filter((name) => !names.includes(name));
  if (others.length === 0) return everyone.length === 2 ? [BOTH] : [ALL, numeral(everyone.length), " series"];
  if (names.length <= MOST_NAMES) return list(names);
  return others.length <= 3
    ? text`every series but ${list(others)}`
    : text`${numeral(names.length)} of the ${everyone.length} series`;
}

/** The series that a clause is about, as " for CL and HG". A study of one series need not keep naming it. */
export function scope(some: { name: string }[], all: { name: string }[]): Span[] {
  const [names, everyone] = [some, all].map((items) => distinct(items.map(({ name }) => name)));
  return everyone.length === 1 ? [] : [" for ", ...who(names, everyone)];
}

/** Puts a scope into a sentence: for `{for}`, for `{for any}` after a negative, or for `{For}` at its start. */
export function worded(template: string, them: Span[]): Span[] {
  const subject = them.slice(1);
  if (template.startsWith("{For} ")) {
    const clause = template.slice("{For} ".length);
    return subject.length > 0 ? text`For ${subject}, ${clause}` : [clause[0].toUpperCase() + clause.slice(1)];
  }
  const [before, any, after] = template.split(/ \{for( any)?\}/);
  const [lead, ...rest] = subject;
  const negative =
    lead === BOTH ? ["either series"] : lead === ALL && rest.length > 0 ? ["any of the ", ...rest] : null;
  return text`${before}${any && negative ? [" for ", ...negative] : them}${after}`;
}

/**
 * Returns a function that words a sentence about the items that pass a test, or gives false if none does. The sentence
 * is a template for `worded`, which must hold no text of a user's, or a function of the scope and those items.
 */
export const about =
  <T extends { name: string }>(all: T[]) =>
  (passes: (item: T) => boolean, sentence: string | ((scope: Span[], items: T[]) => Text)): Maybe => {
    const some = all.filter(passes);
    if (some.length === 0) return false;
    return typeof sentence === "string" ? worded(sentence, scope(some, all)) : sentence(scope(some, all), some);
  };

/** The items that share a key, in the order in which the keys first appear. */
export function inGroups<T>(items: T[], keyOf: (item: T) => string): T[][] {
  const keys = items.map(keyOf);
  return distinct(keys).map((key) => items.filter((_, i) => keys[i] === key));
}

/** The items by key, the largest group first. */
export const largestGroups = <T>(items: T[], keyOf: (item: T) => string): [string, T[]][] =>
  inGroups(items, keyOf)
    .map((group): [string, T[]] => [keyOf(group[0]), group])
    .sort((a, b) => b[1].length - a[1].length);

/** `0.98`, or else `between 0.98 and 0.99` or `0.98 to 0.99`. */
export function spread(values: number[], format: NumberFormat, form: "between" | "to" = "between"): Span[] {
  const [low, high] = [Math.min(...values), Math.max(...values)].map((value) => ({ value, format }));
  if (plainText(low) === plainText(high)) return [low];
  return form === "to" ? text`${low} to ${high}` : text`between ${low} and ${high}`;
}

/** `one day`, `1, 5 and 30 days`. */
export const horizons = (steps: number[], period: Period): Span[] =>
  inEnglish(steps.length === 1 ? counted(steps[0], period) : text`${list(steps.map(whole))} ${period}s`);

/** References to the figures or tables labelled `stem-1` to `stem-count`. */
export const range = (stem: string, count: number): Span[] =>
  count === 1
    ? [{ ref: `${stem}-1` }]
    : text`${{ ref: `${stem}-1` }} ${count === 2 ? "and" : "to"} ${{ ref: `${stem}-${count}` }}`;

/** Clauses that may hold an "and" of their own, so the last is set off by a comma, and long ones by semicolons. */
export function clauses(parts: Maybe[]): Span[] {
  const kept = given(parts);
  if (kept.length < 3 || !kept.some((part) => plainText(part).includes(", "))) return list(kept, ", and ");
  return [...joined(kept.slice(0, -1), "; "), "; and ", kept[kept.length - 1]].flat();
}

/** `once`, `twice`, `three times`. */
export const often = (count: number): Text => ["never", "once", "twice"][count] ?? text`${numeral(count)} times`;

/** `on 3 May 2020`, or `at observation 12` for the index 11. */
export const on = (place: string | number): Span[] =>
  text`${typeof place === "string" ? "on" : "at observation"} ${when(place)}`;

/** `3 May 2020`, or `observation 12`. */
export const dated = (place: string | number): Span[] =>
  typeof place === "string" ? [when(place)] : text`observation ${when(place)}`;

const MODEL_NAMES: Record<string, string> = { "Moving window": "the moving window", Constant: "the constant variance" };

/** A model as a sentence names it. */
export const modelName = (model: string): string => MODEL_NAMES[model] ?? model;

// Our own style, which needs no processor: "Engle (1982)".
import { type Lang, translate } from "../../present/typeset/language.js";
import type { BibliographyEntry } from "../tree/blocks.js";
import type { Citation, Cited } from "../tree/citing.js";
import type { CitedWork, Inline } from "../tree/inlines.js";
import { plain } from "../tree/walk.js";
import { familyOf, type Item, type Name, yearOf } from "./item.js";
import { inlinesOf, plainOf, verbatim } from "./rich-text.js";
import { sortedBy } from "./sort.js";
import type { Work } from "./works.js";

const authorsOf = (item: Item): Name[] =>
  [item.author, item.editor].find((names) => names?.length) ?? [
    { literal: (item.type === "report" && item.publisher) || item.title || "?" },
  ];

function joined(names: string[], lang: Lang): string {
  if (names.length === 1) return names[0];
  const joint = names.at(-1) === "others" ? translate("et al.", lang) : `${translate("and", lang)} ${names.at(-1)}`;
  return `${names.slice(0, -1).join(", ")} ${joint}`;
}

/** "Engle", "Engle and Ng" or "Glosten et al.", as rich text. */
export function shortNames(item: Item, lang: Lang): string {
  const families = authorsOf(item).map(familyOf);
  return joined(families.length > 2 ? [families[0], "others"] : families, lang);
}

function withInitials(name: Name): string {
  const given = plainOf(name.given).match(/-?\p{L}+/gu) ?? [];
  const initials = given.map((word) => (word.startsWith("-") ? `${word.slice(0, 2)}.` : ` ${word[0]}.`)).join("");
  return initials && name.family ? `${familyOf(name)}, ${initials.trim()}` : familyOf(name);
}

/** The title and where it appeared, as the sentences of a reference. Some may be empty. */
function publication(item: Item, lang: Lang): (string | undefined)[] {
  const { title, volume = "", issue, genre, edition, note, "container-title": container } = item;
  const listed = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join(", ");
  const pages = item.page?.replaceAll("-", "–");
  const issuer = listed(item.publisher, item["publisher-place"]);
  if (container && !["chapter", "paper-conference", "entry-encyclopedia"].includes(item.type))
    return [title, listed(`<i>${container}</i>`, volume + (issue ? `(${issue})` : ""), pages), note];
  if (container) {
    const book = translate("In {0}", lang).replace("{0}", () => `<i>${container}</i>`);
    return [title, listed(book, pages), issuer, note];
  }
  return [
    title && `<i>${title}</i>`,
    edition && translate("Edition: {0}", lang).replace("{0}", () => edition),
    listed(genre, item["collection-title"], item.number ?? item["collection-number"] ?? issue, issuer),
    note,
  ];
}

export interface Labelled {
  work: Work;
  names: string;
  /** With a letter, where works have the same names and year: 1982a. */
  year: string;
}

/** The works in the order of the bibliography. */
export function labelled(works: Work[], lang: Lang): Labelled[] {
  const year = (item: Item): string => yearOf(item) ?? translate("n.d.", lang);
  const sorted = sortedBy(works, ({ item }) =>
    plainOf([...authorsOf(item()).map(familyOf), year(item()), item().title].join("\t")),
  ).map((work) => ({ work, names: shortNames(work.item(), lang), year: year(work.item()) }));
  return sorted.map((own) => {
    const alike = sorted.filter((other) => other.names === own.names && other.year === own.year);
    const place = alike.indexOf(own);
    const letter = String.fromCharCode(97 + (place % 26)).repeat(1 + Math.floor(place / 26));
    return alike.length > 1 ? { ...own, year: own.year + (/\d$/.test(own.year) ? "" : "-") + letter } : own;
  });
}

function entryOf({ work, year }: Labelled, lang: Lang): BibliographyEntry {
  const item = work.item();
  const parts = [`${joined(authorsOf(item).map(withInitials), lang)} (${year})`, ...publication(item, lang)];
  const sentences = parts.flatMap((part) => (!part ? [] : /[.?!]$/.test(plainOf(part)) ? part : `${part}.`));
  const children = inlinesOf(sentences.join(" "));
  const url = item.DOI ? `https://doi.org/${item.DOI}` : (item.URL ?? "");
  if (/^https?:\/\//.test(url) && !sentences.some((sentence) => sentence.includes(verbatim(url))))
    children.push(plain(" "), { type: "link", url, children: [plain(url)] });
  return { key: work.key, id: work.id, label: [], children };
}

export function citeByAuthorYear(citations: Citation[], works: Work[], lang: Lang): Cited {
  const labels = new Map(labelled(works, lang).map((label) => [label.work.key, label]));
  const link = (key: string, rich: string): Inline => ({
    type: "link",
    url: `#${labels.get(key)?.work.id}`,
    children: inlinesOf(rich),
  });
  const set = ({ key, form, prefix, suffix }: CitedWork, i: number): Inline[] => {
    const { names, year } = labels.get(key) as Labelled;
    const label = { narrative: `${names} (${year}`, listed: `${names}, ${year}`, year }[form];
    return [
      ...(i > 0 ? [plain("; ")] : []),
      ...prefix,
      ...(prefix.length > 0 ? [plain(" ")] : []),
      link(key, label),
      ...suffix,
    ];
  };
  return {
    citations: citations.map(({ works: cited }) => ({
      text: [...(cited[0].form === "narrative" ? [] : [plain("(")]), ...cited.flatMap(set), plain(")")],
    })),
    entries: [...labels.values()].map((label) => entryOf(label, lang)),
  };
}

import { existsSync, statSync } from "node:fs";
import { isRecord } from "../../../base/options.js";
import type { Span } from "../../../present/types.js";
import { formatDate } from "../../../present/typeset/language.js";
import { term } from "../../../present/typeset/text.js";
import { sortedBy } from "../../citations/sort.js";
import type { Block } from "../../tree/blocks.js";
import type { Front, FrontSection, TitlePage } from "../../tree/document.js";
import type { Inline } from "../../tree/inlines.js";
import { joined, plain, wordsOf } from "../../tree/walk.js";
import type { Context } from "../context.js";
import { readPicture } from "../markdown/pictures.js";
import type { Piece } from "../markdown/source.js";
import type { Reader } from "../reader.js";
import type { Header } from "./header.js";
import { buildTime } from "./settings.js";

const DETAILS: [string[], Span][] = [
  [["supervisor", "advisor"], term("Supervisor")],
  [["consultant"], term("Consultant")],
  [["programme", "program"], term("Study programme")],
  [["academic-year"], term("Academic year")],
];

const SECTIONS: [FrontSection["name"], string[], Span][] = [
  ["declaration", [], term("Declaration")],
  ["acknowledgements", ["acknowledgments"], term("Acknowledgements")],
  ["abstract", [], term("Abstract")],
];

/** The keys of the title page and the front matter, each of which a layout has a slot for, given or not. */
export const FRONT_KEYS = [
  ...["title", "subtitle", "author", "institution", "date", "keywords"],
  ...["logo", "faculty", "department", "thesis-type", "place"],
  ...DETAILS.map(([[key]]) => key),
  ...SECTIONS.map(([key]) => key),
];

function pieceOf(key: string, source: string, { header, notebook }: Context): Piece {
  const lines = source.split("\n");
  return { source, values: notebook.inline, placeOf: (line) => header.placeOf(key, lines[line]) };
}

/** The values of the first of some keys that the header has, each as one line. */
function linesOf(reader: Reader, ...keys: string[]): Inline[][] {
  const key = reader.context.header.named(...keys);
  const lines = reader.context.header.list(key).map((source) => reader.line(pieceOf(key, source, reader.context)));
  return lines.filter((line) => line.length > 0);
}

export const lineOf = (reader: Reader, ...keys: string[]): Inline[] => joined(linesOf(reader, ...keys), ", ");

export const passageOf = (reader: Reader, key: string): Block[] =>
  reader.passage(pieceOf(key, reader.context.header.words(key), reader.context));

/** Authors and their institutions, in Quarto's several forms. */
function peopleOf(header: Header, key: string): { names: string[]; institutions: string[] } {
  /** Some fields of an entry, with a warning for any that is neither among them nor `also` known. */
  const fields = (entry: unknown, names: string[], also: string[] = []): unknown[] => {
    if (!isRecord(entry)) return [entry];
    for (const name of Object.keys(entry).filter((other) => !names.includes(other) && !also.includes(other))) {
      header.warn([key, name], `the header key ${key}.${name} has no effect in volbook. Remove it.`);
    }
    return names.map((name) => entry[name]);
  };
  const words = (parts: unknown[], between: string): string =>
    parts.flatMap((part) => header.words(key, part ?? "") || []).join(between);
  const shared = [header.get("affiliations") ?? []].flat();
  const people = [header.get(key) ?? []]
    .flat()
    .map((person) => fields(person, ["name", "affiliation", "affiliations"], ["id"]));
  const institutions = people
    .flatMap(([, ...affiliations]) => affiliations.flat())
    .map((entry) => shared.find((other) => Object(other).id === (Object(entry).ref ?? entry)) ?? entry)
    .concat(shared)
    .map((entry) =>
      words(fields(entry, ["department", "name", "address", "city", "state", "country"], ["id", "ref"]), ", "),
    );
  const names = people.map(([name]) =>
    words(fields(name, ["literal", "given", "non-dropping-particle", "family"]), " "),
  );
  return { names: names.filter(Boolean), institutions: institutions.filter(Boolean) };
}

/** SOURCE_DATE_EPOCH fixes the last change too, so that a report can be made again to the byte. */
function dateOf(reader: Reader): Inline[] {
  const { header, notebook, settings } = reader.context;
  const written = header.words("date");
  const files = [notebook.path, ...(notebook.includes ?? [])].filter((file) => existsSync(file));
  const changed = (): Date => new Date(Math.max(...files.map((file) => statSync(file).mtimeMs)));
  const isOfFiles = written === "last-modified" && !process.env.SOURCE_DATE_EPOCH && files.length > 0;
  const moment = /^(today|now|last-modified)$/.test(written) && (isOfFiles ? changed() : buildTime());
  const date = moment ? [plain(moment.toISOString().slice(0, 10))] : lineOf(reader, "date");
  const form = header.words("date-format") || "long";
  if (form !== "long" && form !== "iso")
    header.warn("date-format", `date-format ${form} has no effect in volbook. Use long or iso.`);
  const isIso = /^\d{4}-\d\d-\d\d/.test(wordsOf(date));
  return isIso && form !== "iso" ? [plain(formatDate(wordsOf(date), settings.lang))] : date;
}

function titlePageOf(reader: Reader): TitlePage | null {
  const { context } = reader;
  const address = context.header.words("logo");
  const picture = address ? readPicture(address, context.header.placeOf("logo"), context) : null;
  const page: TitlePage = {
    logo: picture && { ...picture, alt: "" },
    faculty: lineOf(reader, "faculty"),
    department: lineOf(reader, "department"),
    kind: lineOf(reader, "thesis-type"),
    details: DETAILS.flatMap(([keys, name]) => {
      const value = lineOf(reader, ...keys);
      return value.length > 0 ? { name: context.say(name), value } : [];
    }),
    place: lineOf(reader, "place"),
  };
  return Object.values(page).some((part) => (Array.isArray(part) ? part.length > 0 : part)) ? page : null;
}

export function readFront(reader: Reader): Front {
  const { context } = reader;
  const { header } = context;
  const key = header.named("author", "authors");
  const people = peopleOf(header, key);
  const each = (sources: string[]): Inline[][] => sources.map((source) => reader.line(pieceOf(key, source, context)));
  const institutions = [...each(people.institutions), ...linesOf(reader, "institution", "institute", "university")];
  const keywords = lineOf(reader, "keywords");
  return {
    title: lineOf(reader, "title"),
    subtitle: lineOf(reader, "subtitle"),
    authors: each(people.names),
    institutions: [...new Map(institutions.map((line) => [wordsOf(line), line])).values()],
    date: dateOf(reader),
    titlePage: titlePageOf(reader),
    sections: SECTIONS.flatMap(([name, others, title]) => {
      const [own, blocks] = [lineOf(reader, `${name}-title`), passageOf(reader, header.named(name, ...others))];
      return blocks.length > 0 ? { name, title: own.length > 0 ? own : context.say(title), blocks } : [];
    }),
    keywords: keywords.length > 0 ? [...context.say({ strong: [term("Keywords"), ":"] }), plain(" "), ...keywords] : [],
  };
}

export function readAbbreviations(reader: Reader): { short: string; long: Inline[] }[] {
  const { context } = reader;
  const pairs = context.header.get("abbreviations") ?? {};
  if (!isRecord(pairs))
    return context.header.refuse("abbreviations", "Give pairs such as AIC: Akaike information criterion.");
  return sortedBy(Object.entries(pairs), ([short]) => short).map(([short, long]) => ({
    short,
    long: reader.line(pieceOf("abbreviations", context.header.words("abbreviations", long ?? ""), context)),
  }));
}

// Citations in a CSL style, set by citeproc-js. We take it, unmodified, under the Common Public Attribution License.
import { createRequire } from "node:module";
import { basename } from "node:path";
import { VolbookError } from "../../base/errors.js";
import { announce } from "../../base/events.js";
import { once, remembered } from "../../base/memo.js";
import type { BibliographyEntry } from "../tree/blocks.js";
import type { Citation, Cited, LibraryOptions } from "../tree/citing.js";
import type { Inline } from "../tree/inlines.js";
import { plain } from "../tree/walk.js";
import { shortNames } from "./author-year.js";
import { type Item, ROLES } from "./item.js";
import { LOCATORS, takeLocator } from "./locator.js";
import { inlinesOf, richOf } from "./rich-text.js";
import { localeXml, readStyle, type Style } from "./style.js";
import type { Work } from "./works.js";

/** What is used of citeproc, which has no types. */
interface Engine {
  opt: { development_extensions: Record<string, boolean> };
  getTerm(name: string, form?: string, plural?: number): string | undefined;
  updateItems(ids: string[]): void;
  rebuildProcessorState(citations: object[], mode: "html", uncited: string[]): [string, number, string][];
  makeBibliography(): [{ entry_ids: string[][] }, string[]] | false;
}
// An import would first scan its megabyte of source for exports.
const CSL: { Engine: new (...given: unknown[]) => Engine; debug(message: string): void } = createRequire(
  import.meta.url,
)("citeproc");
CSL.debug = () => {};

/** The attribution that its licence asks for. */
const credit = once(() => {
  const phrase = "citeproc-js implements the Citation Style Language. (c) Frank Bennett, https://citationstyles.org/";
  announce("note", { message: phrase });
  return true;
});

/** Stands for BibTeX's "and others", which CSL lacks. */
const OTHERS = "\ue182";
const NO_FORM = /\[NO_PRINTED_FORM\]|\[CSL STYLE ERROR[^\]]*\]/g;

function withOthers(item: Item): Item {
  const lists = ROLES.flatMap((role) => {
    const names = item[role]?.map((name) => (name.literal === "others" ? { literal: OTHERS } : name));
    return names ? [[role, names]] : [];
  });
  return { ...item, ...Object.fromEntries(lists) };
}

/** The words for each kind of locator, in English and in the style's language. */
function locatorLabels(engine: Engine): Map<string, string> {
  const english =
    "p. page,pp. page,pages page,chap. chapter,ch. chapter,sec. section,§ section,fig. figure,vol. volume";
  const labels = new Map(english.split(",").map((pair) => pair.split(" ") as [string, string]));
  for (const name of LOCATORS.split(" ")) {
    const terms = ["long", "short", "symbol"].flatMap((form) => [0, 1].map((many) => engine.getTerm(name, form, many)));
    if (terms[0])
      for (const term of [name, ...terms]) if (term && !labels.has(term)) labels.set(term.toLowerCase(), name);
  }
  return labels;
}

function apply(style: Style, citations: Citation[], works: Work[], options: LibraryOptions): Cited {
  const [byId, byKey] = [new Map(works.map((work) => [work.id, work])), new Map(works.map((work) => [work.key, work]))];
  const system = {
    retrieveLocale: localeXml,
    retrieveItem: (id: string) => structuredClone({ ...withOthers((byId.get(id) as Work).item()), id }),
  };
  const engine = new CSL.Engine(system, style.xml, style.locale, true);
  // Else a note such as "type: working paper" would be read as a field.
  engine.opt.development_extensions.field_hack = false;
  const labels = locatorLabels(engine);
  const nodes: Inline[] = [];
  const others = new RegExp(
    `[,;]?\\s*(?:(?:&|${engine.getTerm("and")})\\s+)?((?:<[^>]*>)*)${OTHERS}((?:<[^>]*>)*)\\.?`,
    "g",
  );
  const read = (html = ""): Inline[] => {
    const rich = html
      .replace(/<\/?div[^>]*>|\n/g, " ")
      .replace(NO_FORM, "")
      .replace(/&#(\d+);/g, (_, code) => String.fromCodePoint(code === "60" ? 0xe13c : Number(code)))
      .replace(others, `$1$2 ${engine.getTerm("et-al")}`);
    return inlinesOf(rich.replace(/ +/g, " ").trim(), nodes);
  };

  // In a style of numbers or notes, the author who is a sentence's subject is ours to write.
  const namesAuthors =
    !style.usesNotes &&
    !/<citation[\s>].*"citation-(number|label)".*<\/citation>|citation-format="(numeric|label)"/s.test(style.xml);
  const isNarrative = ({ works: [first] }: Citation): boolean => first.form === "narrative";
  const clusters = citations.map((citation, i) => ({
    citationID: `c${i}`,
    citationItems: citation.works.map(({ key, form, prefix, suffix }) => ({
      id: byKey.get(key)?.id,
      prefix: prefix.length > 0 ? `${richOf(prefix, nodes)} ` : undefined,
      ...takeLocator(richOf(suffix, nodes), labels),
      "suppress-author": form === "year",
    })),
    properties: {
      noteIndex: style.usesNotes ? citation.note : 0,
      ...(isNarrative(citation) && namesAuthors && { mode: "composite", unsorted: true }),
    },
  }));
  const cited = new Set(citations.flatMap((citation) => citation.works.map(({ key }) => key)));
  const uncited = works.flatMap(({ key, id }) => (cited.has(key) ? [] : id));
  const results = new Map(engine.rebuildProcessorState(clusters, "html", uncited).map(([id, , html]) => [id, html]));

  const [{ entry_ids: ids }, references] = engine.makeBibliography() || [{ entry_ids: [] }, []];
  const entries = references.map((html, i): BibliographyEntry => {
    const { key, id } = byId.get(ids[i][0]) as Work;
    const [margin = "", label] = /<div class="csl-left-margin">(.*?)<\/div>/s.exec(html) ?? [];
    return { key, id, label: read(label), children: read(html.replace(margin, "")) };
  });
  const set = (citation: Citation, i: number): Cited["citations"][number] => {
    const html = results.get(`c${i}`) ?? "";
    const first = byKey.get(citation.works[0].key) as Work;
    const names = isNarrative(citation) && !namesAuthors ? inlinesOf(shortNames(first.item(), options.lang)) : [];
    if (!style.usesNotes) {
      if (names.length > 0 && !html.startsWith("<sup>")) names.push(plain("\u00a0"));
      const children = [...names, ...read(html)];
      return { text: entries.length > 0 ? [{ type: "link", url: `#${first.id}`, children }] : children };
    }
    if (!citation.inPlace) {
      const opensWithWords = citation.works[0].prefix.length > 0;
      return { text: names, note: read(opensWithWords ? html.replace(/^\p{Ll}/u, (c) => c.toUpperCase()) : html) };
    }
    const text = read(html.replace(/(?<!\b[iI]bid)\.([”’]?)$/, "$1"));
    return { text: isNarrative(citation) ? text : [plain("("), ...text, plain(")")] };
  };
  return { citations: citations.map(set), entries };
}

/** The last results. A preview, or a second format, mostly asks for the same again, and a style takes a second to build. */
let recent = new Map<string, Cited>();

export function openStyle(path: string, options: LibraryOptions) {
  const style = readStyle(path, options);
  credit();
  const cite = (citations: Citation[], works: Work[]): Cited => {
    const question = JSON.stringify([
      style,
      options.lang,
      citations,
      works.map((work) => [work.key, work.id, work.item()]),
    ]);
    if (!recent.has(question)) recent = new Map();
    try {
      return structuredClone(remembered(recent, question, () => apply(style, citations, works, options)));
    } catch (error) {
      const cause = error instanceof Error ? error.message : error;
      throw new VolbookError(
        `The style ${basename(path)} cannot be applied (${cause}). Check it at https://validator.citationstyles.org.`,
      );
    }
  };
  return { usesNotes: style.usesNotes, cite };
}

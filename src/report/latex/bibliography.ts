// In our own style the project cites with natbib, and BibTeX can take over. A CSL style has no like there, and is written out.
import { readFileSync } from "node:fs";
import { labelled } from "../citations/author-year.js";
import { MONTHS } from "../citations/bibtex.js";
import { TYPES } from "../citations/fields.js";
import { familyOf, type Item, type Name, ROLES, yearOf } from "../citations/item.js";
import { inlinesOf } from "../citations/rich-text.js";
import { readWorks, type Work } from "../citations/works.js";
import type { BibliographyEntry } from "../tree/blocks.js";
import type { Files } from "../tree/document.js";
import { environment, type Pen } from "./floats.js";
import { citationKey } from "./inlines.js";

export function bibliographyToLatex(entries: BibliographyEntry[], { project, inlines }: Pen): string {
  project.entries.push(...entries);
  if (!project.document.settings.csl) return `\\bibliography{${project.bibName()}}`;
  const items = entries.map(
    ({ id, label, children }) => `\\item[{${inlines(label)}}]\\phantomsection\\label{${id}}${inlines(children)}`,
  );
  return environment(entries.some(({ label }) => label.length > 0) ? "labelledworks" : "works", "", ...items);
}

function bibEntry(key: string, item: Item, set: (rich: string) => string): string {
  const name = (one: Name): string => {
    if (!one.family) return one.literal === "others" ? "others" : `{${set(familyOf(one))}}`;
    const parts = [familyOf({ ...one, suffix: undefined }), one.suffix, one.given];
    return parts.flatMap((part) => (part ? set(part).replace(/,| and /g, "{$&}") : [])).join(", ");
  };
  const type = TYPES[item.type]?.[0] ?? (item.type.startsWith("article") ? "article" : "misc");
  const issuer = { phdthesis: "school", techreport: "institution", misc: "howpublished" }[type] ?? "publisher";
  const words = {
    [type === "article" ? "journal" : "booktitle"]: item["container-title"],
    series: item["collection-title"],
    year: yearOf(item),
    volume: item.volume,
    number: item.issue ?? item.number ?? item["collection-number"],
    edition: item.edition,
    type: item.genre,
    [issuer]: item.publisher,
    address: item["publisher-place"],
    note: item.note,
    isbn: item.ISBN,
  };
  const fields = {
    ...Object.fromEntries(ROLES.map((role) => [role, item[role]?.map(name).join(" and ")])),
    // The inner braces keep its capitals.
    title: item.title && `{${set(item.title)}}`,
    ...Object.fromEntries(Object.entries(words).map(([field, value]) => [field, value && set(value)])),
    pages: item.page && set(item.page).replace(/[-–]/g, "--"),
    doi: item.DOI?.replace(/[\\{}]/g, ""),
    url: item.URL?.replace(/[\\{}\s]/g, encodeURIComponent),
  };
  const lines = Object.entries(fields).flatMap(([field, value]) => (value ? `  ${field} = {${value}}` : []));
  const month = MONTHS[Number(item.issued?.["date-parts"]?.[0]?.[1]) - 1];
  return `@${type}{${[citationKey(key), ...lines, ...(month ? [`  month = ${month}`] : [])].join(",\n")}\n}\n`;
}

/** The works that the document lists, as a .bib; and the list as BibTeX would leave it, so that pdflatex alone is enough. */
export function bibliographyFiles({ project, inlines }: Pen): Files {
  const { entries, host } = project;
  if (entries.length === 0) return new Map();
  const { bibliography, lang, csl } = project.document.settings;
  const works = readWorks({ bibliography, lang, csl: null, read: (path) => readFileSync(path), warn: () => {} });
  const listed = entries.map(({ key }) => works.get(key) as Work);
  // BibTeX counts every brace, escaped or not.
  const set = (rich: string): string =>
    inlines(inlinesOf(rich)).replace(
      /(\$.*?\$)|\\([{}])/g,
      (_, math, brace) => math ?? `\\textbrace${brace === "{" ? "left" : "right"}{}`,
    );
  const bib = listed.map((work) => bibEntry(work.key, work.item(), set)).join("\n");
  const files: Files = new Map([[project.beside(`${project.bibName()}.bib`), bib]]);
  if (csl) return files;
  const labels = new Map(labelled(listed, lang).map((label) => [label.work.key, label]));
  const items = entries.map(({ key, children }) => {
    const { names = "", year = "" } = labels.get(key) ?? {};
    return `\n\\bibitem[{{${set(names)}}({${set(year)}})}]{${citationKey(key)}}\n${inlines(children)}`;
  });
  return files.set(host.path.replace(/tex$/i, "bbl"), `${environment("thebibliography", "{}", ...items)}\n`);
}

// Reads a notebook's header/, its markdown/ (parsed by syntax/) and its cells/ into a tree, and then sets what had to
// wait for the whole of it (resolve/).
import { basename, extname } from "node:path";
import { VolbookError } from "../../base/errors.js";
import type { ExecutedNotebook } from "../../notebook/types.js";
import { term } from "../../present/typeset/text.js";
import { openLibrary } from "../citations/library.js";
import type { BibliographyEntry, Block } from "../tree/blocks.js";
import type { Document, Format, Front, Metadata } from "../tree/document.js";
import type { Inline } from "../tree/inlines.js";
import type { StyleOptions } from "../tree/settings.js";
import { joined, nodesIn, wordsOf } from "../tree/walk.js";
import { drawFigures } from "./cells/drawings.js";
import { Context } from "./context.js";
import { type Design, readDesign } from "./header/design.js";
import { lineOf, readAbbreviations, readFront } from "./header/front.js";
import { withoutPaths } from "./paths.js";
import { Prose } from "./prose.js";
import { provenance } from "./provenance.js";
import { describeFloats, entriesOf, listsOf, ownHeading, usedAmong } from "./resolve/contents.js";
import { levelHeadings, Numbering } from "./resolve/numbering.js";
import { checkFormulas, inOrder, resolveLinks, resolveMentions } from "./resolve/resolve.js";
import { tidy } from "./resolve/tidy.js";

export interface BuildOptions extends StyleOptions {
  /** `html` by default. */
  format?: Format;
  /** Whether a warning, such as an unknown label, is an error; false by default. */
  strict?: boolean;
  /** Whether the outputs were read from the notebook and not computed now; false by default. */
  stored?: boolean;
}

export interface Built {
  document: Document;
  design: Design;
  warnings: string[];
  /** The included files, bibliographies, styles and pictures that went into it; absolute. */
  files: string[];
  /** False if the document for HTML serves for the PDF too. */
  dependsOnFormat: boolean;
}

export function refuseWarnings(warnings: string[]): void {
  if (warnings.length === 0) return;
  throw new VolbookError([...warnings, "Under --strict these are errors, so no report was written."].join("\n"));
}

const isChapter = (block: Block): block is Block & { type: "heading" } => block.type === "heading" && block.level === 1;

/** The chapters with the class `summary`, which go before the contents, and all the rest. */
function summaryFirst(blocks: Block[]): [Block[], Block[]] {
  const parts: [Block[], Block[]] = [[], []];
  let inSummary = false;
  for (const block of blocks) {
    if (isChapter(block)) inSummary = block.classes.includes("summary");
    parts[inSummary ? 0 : 1].push(block);
  }
  return parts;
}

/** It goes in `::: {#refs}`, or else after the last chapter. A heading with nothing under it there is its heading. */
function placeBibliography(body: Block[], entries: BibliographyEntry[], title: Inline[], context: Context): void {
  const [marked, second] = nodesIn(body).filter((node) => node.type === "bibliography");
  if (second) context.ignore(context.origins.get(second)?.place as string, "a second {#refs}", "Remove it.");
  if (marked) marked.entries = entries;
  if (marked || entries.length === 0) return;
  const appendix = body.findIndex((block) => block.type === "heading" && block.appendix);
  // A page break before the appendices stays with them.
  const end = appendix < 0 ? body.length : appendix - Number(body[appendix - 1]?.type === "page-break");
  const last = body[end - 1];
  const isNamed = last?.type === "heading" && (last.level === 1 || !last.number) && title.length === 0;
  const heading = isNamed
    ? []
    : [{ ...ownHeading("references", term("References"), context), ...(title.length > 0 && { children: title }) }];
  body.splice(end, 0, ...heading, { type: "bibliography", entries });
}

function metadataOf(front: Front, description: Inline[], path: string): Metadata {
  const words = (inlines: Inline[]): string => wordsOf(inlines).replace(/\s+/g, " ").trim();
  return {
    title: words(front.title) || basename(path, extname(path)),
    author: words(joined(front.authors, ", ")),
    subject: words(description) || words(front.subtitle),
    keywords: words(front.keywords.slice(1)),
  };
}

/** The document of a notebook that has its outputs. */
export async function buildDocument(executed: ExecutedNotebook, options: BuildOptions = {}): Promise<Built> {
  const { format = "html", strict = false, stored = false } = options;
  const context = new Context(withoutPaths(executed), format, options);
  const { notebook, settings, header, resources } = context;
  const read = (path: string, role: string): Buffer => resources.read(path, role);
  const { bibliography, csl, lang, locale } = settings;
  const library = await openLibrary({
    bibliography,
    csl,
    lang,
    locale,
    read,
    warn: (...args) => context.warn(...args),
  });
  for (const path of notebook.includes ?? []) read(path, "included file");

  const reader = new Prose(context, await drawFigures(notebook, lang));
  const front = readFront(reader);
  const design = readDesign(front, reader);
  const abbreviations = readAbbreviations(reader);
  const [description, contentsTitle, referencesTitle] = ["description", "toc-title", "reference-section-title"].map(
    (key) => lineOf(reader, key),
  );
  const blocks = reader.body();
  levelHeadings(blocks);
  const [opening, body] = summaryFirst(blocks);

  const parts = [front, design.fields, opening, contentsTitle, abbreviations, body, referencesTitle];
  const found = inOrder(parts, context);
  const numbering = new Numbering(context);
  for (const { node } of found) numbering.add(node);
  const { footnotes, entries } = resolveMentions(found, library, context);
  placeBibliography(body, header.flag("suppress-bibliography") ? [] : entries, referencesTitle, context);
  body.push(ownHeading("provenance", term("Provenance"), context), provenance(context, stored));
  tidy([parts, footnotes]);
  const nodes = nodesIn([parts, footnotes]);
  resolveLinks(nodes, entries, context);
  checkFormulas(nodes, context);

  const listed =
    header.flag("unused-abbreviations") === false
      ? usedAmong(abbreviations, [front, opening, body, footnotes])
      : abbreviations;
  const lists = listsOf(describeFloats([...opening, ...body]), listed, context);
  const contents = {
    title: contentsTitle.length > 0 ? contentsTitle : context.say(term("Contents")),
    entries: entriesOf([opening, lists, body], settings.tocDepth),
  };
  const metadata = metadataOf(front, description, notebook.path);
  const document = {
    format,
    settings,
    metadata,
    front,
    opening,
    contents,
    lists,
    body,
    footnotes,
    macros: context.macros.bodies,
  };
  const warnings = [
    ...new Set([...(notebook.warnings ?? []), ...header.warnings, ...header.unused(), ...context.warnings]),
  ];
  if (strict) refuseWarnings(warnings);
  return { document, design, warnings, files: [...resources.hashes.keys()], dependsOnFormat: context.dependsOnFormat };
}

// What the parts of a Word file share while it is written, and the zip that they make.
import { strToU8 } from "fflate";
import { remembered } from "../../base/memo.js";
import { buildTime } from "../document/header/settings.js";
import { zip } from "../package/archive.js";
import type { Document, WriterHost } from "../tree/document.js";
import { pageOf } from "../writing/pictures.js";
import { type Numbered, numberingXml, stylesXml } from "./styles.js";
import { escapeXml, field, paragraph, run, tag, twips, valued, wrap } from "./xml.js";

const SCHEMAS = "http://schemas.openxmlformats.org";
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const NAMESPACES = {
  "xmlns:w": `${SCHEMAS}/wordprocessingml/2006/main`,
  "xmlns:m": `${SCHEMAS}/officeDocument/2006/math`,
  "xmlns:r": RELATIONS,
  "xmlns:wp": `${SCHEMAS}/drawingml/2006/wordprocessingDrawing`,
  "xmlns:a": `${SCHEMAS}/drawingml/2006/main`,
  "xmlns:pic": `${SCHEMAS}/drawingml/2006/picture`,
};
const MEDIA_TYPES = {
  rels: "application/vnd.openxmlformats-package.relationships+xml",
  xml: "application/xml",
  png: "image/png",
  jpeg: "image/jpeg",
  gif: "image/gif",
  svg: "image/svg+xml",
};

const relation = (Id: string, Type: string, Target: string, TargetMode?: string): string =>
  tag("Relationship", { Id, Type, Target, TargetMode });
const relations = (lines: string[]): string =>
  tag("Relationships", { xmlns: `${SCHEMAS}/package/2006/relationships` }, ...lines);

export class Parts {
  readonly lists: Numbered[] = [];
  /** The paragraphs of each, by its number. */
  readonly footnotes = new Map<number, string>();
  /** Whether what is being written goes in a footnote, whose links and pictures Word lists apart. */
  inFootnote = false;
  private readonly links = { document: [] as string[], footnotes: [] as string[] };
  private readonly media = new Map<string, () => Promise<Uint8Array> | Uint8Array>();
  private readonly bookmarks = new Map<string, string>();
  private readonly counters = new Map<string, number>();
  private lastId = 0;

  constructor(
    readonly document: Document,
    readonly host: WriterHost,
  ) {}

  nextId(): number {
    return ++this.lastId;
  }

  /** Word takes only short names of letters and digits, and hides those that begin with _. */
  bookmarkOf(id: string): string {
    return remembered(this.bookmarks, id, () => `_Ref${100_000_000 + this.bookmarks.size}`);
  }

  marked(id: string | undefined, runs: string): string {
    if (!id) return runs;
    const own = this.nextId();
    return tag("w:bookmarkStart", { id: own, name: this.bookmarkOf(id) }) + runs + tag("w:bookmarkEnd", { id: own });
  }

  /** The field code that counts on, or starts again where the document's numbers do. */
  sequence(name: string, value: number): string {
    const isNext = value === (this.counters.get(name) ?? 0) + 1;
    this.counters.set(name, value);
    return `SEQ ${sequenceName(name)} \\* ARABIC${isNext ? "" : ` \\r ${value}`}`;
  }

  /** Returns the id by which the text refers to an address, or to a file in the zip. */
  link(type: "hyperlink" | "image", target: string): string {
    const id = `rId${this.nextId()}`;
    const line = relation(id, `${RELATIONS}/${type}`, target, type === "image" ? undefined : "External");
    this.links[this.inFootnote ? "footnotes" : "document"].push(line);
    return id;
  }

  addImage(extension: string, make: () => Promise<Uint8Array> | Uint8Array): string {
    const path = `media/image${this.media.size + 1}.${extension}`;
    this.media.set(path, make);
    return this.link("image", path);
  }

  /** `hasContents` makes Word offer to fill in their page numbers, which only it can know. */
  async zipped(body: string, { hasTitlePage = false, hasContents = false }): Promise<Uint8Array> {
    const { settings, metadata } = this.document;
    const page = pageOf(settings);
    const margin = twips(page.margin);
    const section = wrap(
      "w:sectPr",
      tag("w:footerReference", { type: "default", "r:id": "footer" }),
      tag("w:pgSz", { w: twips(page.width), h: twips(page.height) }),
      tag("w:pgMar", { top: margin, right: margin, bottom: margin, left: margin, header: 720, footer: 720, gutter: 0 }),
      hasTitlePage ? "<w:titlePg/>" : "",
    );
    const rules = ["separator", "continuationSeparator"].map((type, i) =>
      tag("w:footnote", { type, id: i - 1 }, paragraph({}, run(`<w:${type}/>`))),
    );
    const mode = { name: "compatibilityMode", uri: "http://schemas.microsoft.com/office/word", val: 15 };
    const parts: Record<string, string[]> = {
      document: [wrap("w:body", body, section)],
      styles: stylesXml(settings),
      numbering: numberingXml(this.lists),
      footnotes: [...rules, ...[...this.footnotes].map(([id, content]) => tag("w:footnote", { id }, content))],
      footer: [paragraph({ style: "Footer" }, field("PAGE", "1"))],
      settings: [
        hasContents ? valued("w:updateFields", "true") : "",
        wrap("w:footnotePr", tag("w:footnote", { id: -1 }), tag("w:footnote", { id: 0 })),
        wrap("w:compat", tag("w:compatSetting", mode)),
        wrap("m:mathPr", valued("m:mathFont", "Cambria Math")),
      ],
    };
    const names = Object.keys(parts);
    const typeOf = (name: string): string =>
      `application/vnd.openxmlformats-officedocument.wordprocessingml.${name === "document" ? "document.main" : name}+xml`;
    const about = {
      "dc:title": metadata.title,
      "dc:subject": metadata.subject,
      "dc:creator": metadata.author,
      "cp:keywords": metadata.keywords,
    };
    const texts: Record<string, string> = {
      "[Content_Types].xml": tag(
        "Types",
        { xmlns: `${SCHEMAS}/package/2006/content-types` },
        ...Object.entries(MEDIA_TYPES).map(([Extension, ContentType]) => tag("Default", { Extension, ContentType })),
        ...names.map((name) => tag("Override", { PartName: `/word/${name}.xml`, ContentType: typeOf(name) })),
        tag("Override", {
          PartName: "/docProps/core.xml",
          ContentType: "application/vnd.openxmlformats-package.core-properties+xml",
        }),
      ),
      "_rels/.rels": relations([
        relation("document", `${RELATIONS}/officeDocument`, "word/document.xml"),
        relation("core", `${SCHEMAS}/package/2006/relationships/metadata/core-properties`, "docProps/core.xml"),
      ]),
      "docProps/core.xml": tag(
        "cp:coreProperties",
        {
          "xmlns:cp": `${SCHEMAS}/package/2006/metadata/core-properties`,
          "xmlns:dc": "http://purl.org/dc/elements/1.1/",
        },
        ...Object.entries(about).map(([name, value]) => wrap(name, escapeXml(value))),
      ),
      "word/_rels/document.xml.rels": relations([
        ...names.slice(1).map((name) => relation(name, `${RELATIONS}/${name}`, `${name}.xml`)),
        ...this.links.document,
      ]),
      "word/_rels/footnotes.xml.rels": relations(this.links.footnotes),
    };
    for (const name of names)
      texts[`word/${name}.xml`] = tag(name === "footer" ? "w:ftr" : `w:${name}`, NAMESPACES, ...parts[name]);
    const declaration = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
    const files = new Map<string, Uint8Array>(
      Object.entries(texts).map(([path, xml]) => [path, strToU8(declaration + xml)]),
    );
    for (const [path, make] of this.media) files.set(`word/${path}`, await make());
    return zip(this.host.path, files, buildTime());
  }
}

/** A caption's word as the name of its counter, which is how Word's own captions have it. */
export const sequenceName = (name: string): string => name.replace(/[^\p{L}\p{N}]+/gu, "_") || "Item";

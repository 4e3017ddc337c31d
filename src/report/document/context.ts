import { dirname } from "node:path";
import type { Attributes } from "../../notebook/formats/attributes.js";
import type { ExecutedNotebook, InlineValue } from "../../notebook/types.js";
import { spaced } from "../../present/tables/cells.js";
import type { Text } from "../../present/types.js";
import { textToLatex } from "../../present/typeset/latex.js";
import { plainText } from "../../present/typeset/text.js";
import type { Block } from "../tree/blocks.js";
import type { Format } from "../tree/document.js";
import type { CitedWork, Inline } from "../tree/inlines.js";
import type { Settings, StyleOptions } from "../tree/settings.js";
import { inlinesOf } from "../tree/spans.js";
import { plain } from "../tree/walk.js";
import { checkShape } from "./cells/shapes.js";
import { Header } from "./header/header.js";
import { settingsOf } from "./header/settings.js";
import { Labels } from "./labels.js";
import { Macros } from "./markdown/macros.js";
import { Resources } from "./resources.js";

/** Stands for an inline value while Markdown is parsed, so that the value is never read as markup. */
const VALUE = /\ue000(\d+)\ue001/g;

/** Classes that mean something to Quarto and nothing to us. Any other is the author's own. */
const QUARTO_CLASSES =
  /^(aside|landscape|lightbox|grid|notes|incremental|panel-.+|column-.+|g-col-.+|callout.*|.*margin-caption|quarto-.+)$/;

export const CONDITIONAL = ["content-visible", "content-hidden"];

export const paragraphsOf = (value: InlineValue): Text[] =>
  typeof value === "object" && "kind" in value ? value.paragraphs : [value];

const inOneLine = (value: InlineValue): Text => spaced(paragraphsOf(value));

/** What cannot be set until the whole document has been read and numbered. */
export type Pending =
  /** Each key is a label or a citation's. `inPlace` keeps a citation out of a footnote. */
  | { kind: "mention"; works: CitedWork[]; inPlace?: boolean }
  /** LaTeX's `\ref`, or with `brackets` its `\eqref`. */
  | { kind: "number"; label: string; brackets: boolean }
  /** The marks of one footnote have the same array. */
  | { kind: "footnote"; blocks: Block[] };

/** What the author said of a node. Floats with the same `group` share their label. */
export interface Origin {
  place: string;
  label?: string;
  group?: { label: string };
  /** False for a heading that takes no number; true for a row of an equation that takes one. */
  counted?: boolean;
}

/** What the parts of a document share while it is built. A `place` is where to tell the author to look. */
export class Context {
  readonly labels = new Labels();
  readonly resources = new Resources();
  readonly macros = new Macros();
  /** Conditions that have no stored value, and are taken to hold. */
  readonly presumed = new Set<string>();
  readonly warnings = new Set<string>();
  readonly origins = new Map<object, Origin>();
  /** By the empty span that holds its place. */
  readonly pending = new Map<object, Pending>();
  readonly header: Header;
  readonly settings: Settings;
  /** The notebook's. */
  readonly folder: string;
  /** Whether the format is one that a browser sets. */
  readonly isWeb: boolean;
  /** Whether the document would be another in another format. */
  dependsOnFormat: boolean;
  private readonly values: { value: InlineValue; place: string }[] = [];

  constructor(
    readonly notebook: ExecutedNotebook,
    readonly format: Format,
    options: StyleOptions,
  ) {
    this.header = new Header(notebook, format);
    this.settings = settingsOf(notebook, options, this.header);
    this.folder = dirname(notebook.path);
    this.isWeb = format === "html" || format === "pdf";
    this.dependsOnFormat = "format" in notebook.frontMatter;
  }

  warn(place: string, message: string): void {
    this.warnings.add(`${place}: ${message}`);
  }

  /** The one rule for what we do not act on. */
  ignore(place: string, what: string, cure = "Check its spelling, or remove it."): void {
    this.warn(place, `${what} has no effect in volbook. ${cure}`);
  }

  /** Warns of each key and class that is neither a condition nor among the `known`, where "." stands for any class. */
  allow({ keys, classes }: Attributes, known: string[], place: string): void {
    for (const name of classes) {
      const isOwn = known.includes(".") && !QUARTO_CLASSES.test(name);
      if (!isOwn && !known.includes(`.${name}`) && !CONDITIONAL.includes(name)) this.ignore(place, `the class ${name}`);
    }
    for (const key of keys.keys()) {
      const isCondition = /^(when|unless)-(format|meta|profile)$/.test(key);
      if (!known.includes(key) && !isCondition) this.ignore(place, `the attribute ${key}`);
    }
  }

  from<T extends object>(origin: Origin, node: T): T {
    this.origins.set(node, origin);
    return node;
  }

  later(pending: Pending, place: string): Inline {
    const holder = this.from({ place }, { type: "span" as const, classes: [], children: [] });
    this.pending.set(holder, pending);
    return holder;
  }

  math(tex: string, place: string): Inline {
    return this.from({ place }, { type: "math", tex });
  }

  /** Computed text, or our own wording. */
  say(content: Text, place = "The report", inPlace = false): Inline[] {
    return inlinesOf(content, {
      lang: this.settings.lang,
      math: (tex) => this.math(tex, place),
      mention: (key) => [
        this.later({ kind: "mention", works: [{ key, form: "narrative", prefix: [], suffix: [] }], inPlace }, place),
      ],
    });
  }

  /** What stands for a value in Markdown. */
  mark(value: InlineValue, place: string): string {
    checkShape(value, place);
    return `\ue000${this.values.push({ value, place }) - 1}\ue001`;
  }

  /** Text with values in the place of their marks. */
  fill(words: string): Inline[] {
    return words.split(VALUE).flatMap((part, i) => {
      if (i % 2 === 0) return part ? plain(part) : [];
      const { value, place } = this.values[Number(part)] ?? { value: "" };
      return this.say(inOneLine(value), place);
    });
  }

  /** The paragraphs of a value that stands alone; null for any other text. */
  fillParagraphs(words: string): Inline[][] | null {
    const found = this.values[Number(/^\ue000(\d+)\ue001$/.exec(words)?.[1])];
    return found ? paragraphsOf(found.value).map((paragraph) => this.say(paragraph, found.place)) : null;
  }

  fillPlain(words: string, escaped = (value: string): string => value): string {
    return this.filled(words, (value) => escaped(plainText(value, this.settings.lang)));
  }

  fillTex(tex: string): string {
    return this.filled(tex, (value) => `\\text{${textToLatex(value, this.settings.lang, this.format !== "latex")}}`);
  }

  private filled(words: string, set: (value: Text) => string): string {
    return words.replace(VALUE, (_, index) => set(inOneLine(this.values[index]?.value ?? "")));
  }
}

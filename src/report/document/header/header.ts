import { VolbookError } from "../../../base/errors.js";
import { isRecord } from "../../../base/options.js";
import { shownPath } from "../../../notebook/formats/place.js";
import type { Notebook } from "../../../notebook/types.js";
import type { Format } from "../../tree/document.js";

/** The names under `format` whose keys hold for each of our formats, the nearest first. */
const SECTIONS: Record<Format, string[]> = {
  html: ["html"],
  pdf: ["pdf"],
  docx: ["docx"],
  latex: ["latex", "pdf"],
};

/** Keys that are read before there is a document, and those that speak only to an editor. */
const READ_ELSEWHERE = ["params", "format-version", "eval", "error", "cache", "jupyter", "engine", "editor"];
/** Keys that ask for what is always so. */
const ALWAYS_TRUE = ["embed-resources", "self-contained", "link-citations", "link-bibliography", "standalone"];

/** A key of the header, or the keys that lead to one within it. */
export type Key = string | string[];

/** A notebook's header for one format. It remembers which keys were asked for, so that the others can be warned of. */
export class Header {
  private readonly asked = new Set([
    ...READ_ELSEWHERE,
    "execute.eval",
    "execute.error",
    "execute.cache",
    "execute.types",
  ]);
  private readonly sections: string[][];
  readonly warnings: string[] = [];

  constructor(
    private readonly notebook: Notebook,
    format: Format = "html",
  ) {
    this.sections = [...SECTIONS[format].map((name) => ["format", name]), []];
  }

  private at(path: string[]): unknown {
    const within = (value: unknown, key: string): unknown =>
      Object.hasOwn(Object(value), key) ? Object(value)[key] : undefined;
    return path.reduce(within, this.notebook.frontMatter);
  }

  /** Where the key is written, which may be under `format`. */
  pathOf(key: Key): string[] {
    return this.sections.map((section) => section.concat(key)).find((path) => this.at(path) != null) ?? [key].flat();
  }

  get(key: Key): unknown {
    this.asked.add([key].flat().join("."));
    return this.at(this.pathOf(key)) ?? undefined;
  }

  /** The first of some names for one thing that the header has, or else the first. */
  named(...keys: string[]): string {
    return keys.find((key) => this.at(this.pathOf(key)) != null) ?? keys[0];
  }

  /** The line of a key, or of some `words` of its value. YAML may have folded those; they then count as its first. */
  placeOf(key: Key, words = ""): string {
    return this.placeAt(this.pathOf(key), words);
  }

  private placeAt(path: string[], words = ""): string {
    const { header = "", path: file } = this.notebook;
    const lines = header.split("\n");
    const after = (start: number, test: (line: string) => boolean): number =>
      Math.max(
        start,
        lines.findIndex((line, i) => i >= start && test(line)),
      );
    const opens = (name: string, depth: number) => (line: string) =>
      depth === 0 ? line.replace(/["']/g, "").startsWith(`${name}:`) : line.includes(`${name}:`);
    const start = path.reduce((line, name, depth) => after(line, opens(name, depth)), 0);
    const line = after(start, (other) => other.includes(words.trim())) + 2;
    return `${shownPath(file)}, ${/\.ipynb$/i.test(file) ? "cell 1, " : ""}line ${line}`;
  }

  warn(key: Key, message: string): void {
    this.warnings.push(`${this.placeOf(key)}: ${message}`);
  }

  refuse(key: Key, cure: string): never {
    const [name, value] = [[key].flat().at(-1), JSON.stringify(this.get(key))];
    throw new VolbookError(`${this.placeOf(key)}: ${name} cannot be ${value}. ${cure}`);
  }

  words(key: Key, value = this.get(key)): string {
    if (typeof value === "object" && value !== null) this.refuse(key, "Write it as text, in quotation marks.");
    return String(value ?? "").trim();
  }

  list(key: string): string[] {
    return [this.get(key) ?? []].flat().flatMap((item) => this.words(key, item) || []);
  }

  flag(key: Key): boolean | undefined {
    const value = this.get(key);
    return typeof value === "boolean" || value === undefined ? value : this.refuse(key, "Use true or false.");
  }

  number(key: string, least: number, most: number, unit = ""): number | undefined {
    if (this.get(key) === undefined) return undefined;
    const value = Number(this.words(key).replace(unit, "") || Number.NaN);
    if (value >= least && value <= most) return value;
    this.warn(key, `${key}: ${this.words(key)} has no effect in volbook. Use ${least}${unit} to ${most}${unit}.`);
    return undefined;
  }

  /** A warning for each key that nothing has asked for. */
  unused(): string[] {
    const keysAt = (path: string[]): string[] => (isRecord(this.at(path)) ? Object.keys(Object(this.at(path))) : []);
    const warning = (path: string[]): string =>
      `${this.placeAt(path)}: the header key ${path.join(".")} has no effect in volbook. Check its spelling, or remove it.`;
    const within = (section: string[], path: string[]): string[] =>
      keysAt([...section, ...path]).flatMap((key) => {
        const [name, whole] = [[...path, key].join("."), [...section, ...path, key]];
        // The same cells run for every format.
        const isTooLate = section.length > 0 && /^(execute\.)?(eval|error|cache|types|params)$/.test(name);
        if (isTooLate) return warning(whole);
        if (name === "format" || this.asked.has(name) || (ALWAYS_TRUE.includes(name) && this.at(whole))) return [];
        const isEntered = [...this.asked].some((asked) => asked.startsWith(`${name}.`));
        return isEntered ? within(section, [...path, key]) : warning(whole);
      });
    const format = this.at(["format"]) ?? [];
    const formats = isRecord(format) ? Object.keys(format) : [format].flat().map(String);
    return [
      ...this.sections.toReversed().flatMap((section) => within(section, [])),
      ...formats.flatMap((name) => (Object.hasOwn(SECTIONS, name) ? [] : warning(["format", name]))),
    ];
  }
}

// What is done to Markdown before it is parsed. Hidden text goes here, so that no slip of the parser can publish it.
import { VolbookError } from "../../../base/errors.js";
import { type Attributes, parseAttributes } from "../../../notebook/formats/attributes.js";
import { conditionOf, findMarks, type Mark } from "../../../notebook/formats/inline.js";
import type { InlineValues } from "../../../notebook/types.js";
import type { Context } from "../context.js";
import { isPublished } from "./conditions.js";

/** A cell, a caption or a value in the header. `placeOf` takes a line from 0. */
export interface Piece {
  source: string;
  values?: InlineValues;
  placeOf(line: number): string;
}

const DEEPEST_META = 4;
const VOID_ELEMENTS = /^(img|br|hr|input|source|embed)$/i;

/** Markdown with marks for its values, without its comments and hidden parts, and the place of each of its lines. */
export class Source {
  text = "";
  readonly places: string[] = [];
  /** Whether the last piece ended within a comment. */
  inComment = false;
  /** Those that are open. `hides` is true from the outermost hidden one inwards. */
  private readonly divisions: { place: string; indent: number; hides: boolean; keepsMacros: boolean }[] = [];
  /** A hidden HTML element that is open. */
  private element: { name: string; depth: number; place: string } | null = null;
  private atLineStart = true;

  constructor(
    private readonly context: Context,
    private readonly depth = 0,
  ) {}

  get isHidden(): boolean {
    return this.element !== null || (this.divisions.at(-1)?.hides ?? false);
  }

  /** Adds text as it is. */
  write(words: string, placeOf: (line: number) => string): void {
    // Quarto's manual defines macros in a hidden division.
    if (this.divisions.at(-1)?.keepsMacros) this.context.macros.take(words);
    if (this.isHidden) return;
    for (const [i, line] of words.split(/(?<=\n)/).entries()) {
      if (!line) continue;
      if (this.atLineStart) this.places.push(placeOf(i));
      this.atLineStart = line.endsWith("\n");
    }
    this.text += words;
  }

  add({ source: given, values, placeOf }: Piece): this {
    const source = given.replace(/[\ue000-\ue004]/g, "\ufffd");
    let [from, line] = [0, 0];
    this.inComment = false;
    const moveTo = (end: number): string => {
      const passed = source.slice(from, end);
      [from, line] = [end, line + passed.split("\n").length - 1];
      return passed;
    };
    const copyTo = (end: number): void => {
      const first = line;
      const words = moveTo(end).replace(/\{(\{\{<[^\n>]*>\}\})\}/g, (_, code) => this.context.mark(code, ""));
      this.write(words, (i) => placeOf(first + i));
    };
    moveTo(this.elementEnd(source, 0));
    for (const mark of findMarks(source)) {
      if (mark.start < from) continue;
      copyTo(mark.start);
      const place = placeOf(line);
      const replace = (words: string): void => {
        this.write(words, () => place);
        moveTo(mark.end);
      };
      if (mark.kind === "open" || mark.kind === "close") {
        const wasHidden = this.isHidden;
        const indent = mark.start - source.lastIndexOf("\n", mark.start) - 1;
        // Colons that are indented as code close nothing, and must not let the rest of a hidden division out.
        if (wasHidden && mark.kind === "close" && indent >= (this.divisions.at(-1)?.indent ?? 0) + 4) continue;
        if (wasHidden) this.passOver(mark);
        if (mark.kind === "open") this.open(mark.attributes, values, place, indent);
        else this.divisions.pop();
        if (wasHidden && !this.isHidden) replace("");
      } else if (mark.kind === "comment") moveTo(this.commentEnd(source, mark, place));
      else if (this.isHidden) this.passOver(mark);
      else if (mark.kind === "expression") replace(this.value(mark.code, values, place));
      else if (mark.kind === "shortcode" && mark.name !== "pagebreak") replace(this.shortcode(mark, place));
      else if (mark.kind === "tag" && !this.isShown(source, mark, place)) moveTo(this.elementEnd(source, mark.start));
    }
    copyTo(source.length);
    return this;
  }

  /** Warns of what is hidden and never ends, which has taken all that follows with it. */
  end(): this {
    const open = this.element ?? this.divisions.find(({ hides }) => hides);
    if (open) this.context.warn(open.place, "this hidden part never ends, so all after it is left out. Close it.");
    return this;
  }

  /** A key of the header that only hidden text asks for is not a stray one. */
  private passOver(mark: Mark): void {
    const keys = mark.kind === "open" ? [...mark.attributes.keys].filter(([key]) => key.endsWith("-meta")) : [];
    for (const [, key] of keys) this.context.header.get(key.split("."));
    if (mark.kind === "shortcode") this.context.header.get(mark.argument.split("."));
  }

  private open(attributes: Attributes, values: InlineValues | undefined, place: string, indent: number): void {
    const code = conditionOf(attributes);
    const stored = code !== null && this.context.presumed.has(code) ? "true" : (values?.[code ?? ""] ?? "");
    const value = code === null || this.isHidden ? undefined : stored;
    if (value !== undefined && value !== "true" && value !== "false") {
      this.context.warn(place, "this condition has no stored value, so its content is left out. Run the notebook.");
    }
    const computed = value === undefined ? undefined : value === "true";
    const keepsMacros = !this.isHidden && attributes.classes.includes("hidden");
    const hides = this.isHidden || !isPublished(attributes, place, this.context, computed);
    this.divisions.push({ place, indent, hides, keepsMacros });
  }

  /** A comment on lines of its own takes them with it, but between blocks it still parts them, as two lists. */
  private commentEnd(source: string, { start, end }: Mark, place: string): number {
    this.inComment = !source.endsWith("-->", end);
    if (this.inComment) this.context.warn(place, "this comment never ends. Close it with -->.");
    const rest = /^[ \t]*\n?/.exec(source.slice(end))?.[0] ?? "";
    if (start > 0 && source[start - 1] !== "\n") return end;
    if (!rest.endsWith("\n") || !this.text.endsWith("\n\n")) return end + rest.length;
    this.write("<!---->", () => place);
    return end;
  }

  private isShown(source: string, { start, name }: Mark & { name: string }, place: string): boolean {
    const attributes = parseAttributes(source.slice(start + name.length + 1, source.indexOf(">", start)));
    const classes = attributes.keys.get("class")?.split(/\s+/) ?? [];
    if (attributes.keys.has("hidden") || attributes.classes.some((word) => /^hidden\/?$/.test(word)))
      classes.push("hidden");
    if (isPublished({ ...attributes, classes }, place, this.context)) return true;
    this.element = { name, depth: 0, place };
    return false;
  }

  /** Where the hidden element ends, which may be in a later piece. */
  private elementEnd(source: string, start: number): number {
    const { element } = this;
    if (!element) return start;
    for (const tag of source.slice(start).matchAll(new RegExp(`<(/?)${element.name}(?=[\\s>/])[^<>]*>`, "gi"))) {
      if (!tag[0].endsWith("/>") && !VOID_ELEMENTS.test(element.name)) element.depth += tag[1] ? -1 : 1;
      if (element.depth > 0) continue;
      this.element = null;
      return start + tag.index + tag[0].length;
    }
    return source.length;
  }

  private value(code: string, values: InlineValues | undefined, place: string): string {
    if (values && Object.hasOwn(values, code)) return this.context.mark(values[code], place);
    throw new VolbookError(`${place}: the inline expression ${code} has no stored value. Render without --no-execute.`);
  }

  private shortcode({ name, argument }: { name: string; argument: string }, place: string): string {
    const { context } = this;
    const path = argument.split(".");
    const isParam = path[0] === "params";
    const found = isParam ? path.reduce((at, key) => Object(at)[key], context.notebook) : context.header.get(path);
    const items = [name === "meta" ? found : undefined].flat().map((item) => Object(item).name ?? item);
    if (this.depth < DEEPEST_META && items.every((item) => ["string", "number", "boolean"].includes(typeof item))) {
      const source = items.join(", ").trim().replace(/\s*\n/g, " ");
      if (isParam) return context.mark(source, place);
      return new Source(context, this.depth + 1).add({ source, values: context.notebook.inline, placeOf: () => place })
        .text;
    }
    if (name === "meta")
      context.warn(place, `the header has no text under ${argument}. Add it, or check its spelling.`);
    else if (name === "include") context.warn(place, `${argument} is not included. Put this on a line of its own.`);
    else context.ignore(place, `the shortcode ${name}`, "It knows include, meta and pagebreak.");
    return context.mark(`?${name}:${argument}`, place);
  }
}

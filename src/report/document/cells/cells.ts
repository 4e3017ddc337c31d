// What a code cell shows, as its options and the header's defaults say.
import { placeOf } from "../../../notebook/formats/place.js";
import type { CodeCell, MimeBundle } from "../../../notebook/types.js";
import { term } from "../../../present/typeset/text.js";
import type { Block, Code, Float } from "../../tree/blocks.js";
import type { Inline } from "../../tree/inlines.js";
import { joined, wordsOf } from "../../tree/walk.js";
import type { Context } from "../context.js";
import { kindOf, prefixOf } from "../labels.js";
import { arranged, floatOf, LAYOUT, PLACEMENT, placed } from "../markdown/floats.js";
import type { Reader } from "../reader.js";
import { isShown, type Result, readOutput } from "./outputs.js";

/** The options that the header may set for all cells, and what each takes besides true and false. */
const SWITCHES = { echo: ["fenced"], output: ["asis"], warning: [], include: [], "code-fold": ["show"] };
const CAPTIONS = ["fig-cap", "fig-subcap", "fig-alt", "tbl-cap", "tbl-subcap", "lst-cap", "lst-label"];
const OPTIONS = [
  "label",
  "eval",
  "error",
  "code-summary",
  ...Object.keys(SWITCHES),
  ...CAPTIONS,
  ...LAYOUT,
  ...PLACEMENT,
];

/** Jupyter's tags, and the option that each turns off. */
const TAGS: Record<string, string> = { cell: "include", input: "echo", output: "output", stderr: "warning" };

export const hiddenByTags = ({ metadata }: Pick<CodeCell, "metadata">): string[] =>
  [metadata?.tags]
    .flat()
    .flatMap((tag) => TAGS[/^(?:remove|hide)[-_](cell|input|output|stderr)$/.exec(String(tag))?.[1] ?? ""] ?? []);

const OPTION_LINE = /^\s*\/\/ ?\|.*\n?/gm;

const isAllowed = (value: unknown, others: string[]): boolean =>
  value == null || typeof value === "boolean" || others.includes(value as string);

export function defaultsOf({ header }: Context): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries<string[]>(SWITCHES).map(([name, others]) => {
      const key = [[name], ["execute", name]].filter((path) => header.get(path) !== undefined)[0] ?? name;
      if (!isAllowed(header.get(key), others)) header.refuse(key, `Use ${["true or false", ...others].join(", or ")}.`);
      return [name, header.get(key)];
    }),
  );
}

class Cell {
  readonly options: Record<string, unknown>;
  private readonly context: Context;

  constructor(
    private readonly cell: CodeCell,
    defaults: Record<string, unknown>,
    private readonly reader: Reader,
  ) {
    this.context = reader.context;
    this.options = { ...defaults, ...Object.fromEntries(hiddenByTags(cell).map((name) => [name, false])) };
    for (const [key, value] of Object.entries(cell.options)) {
      const others = Object.hasOwn(SWITCHES, key) ? SWITCHES[key as keyof typeof SWITCHES] : null;
      if (!OPTIONS.includes(key)) this.context.ignore(this.place(key), `the cell option ${key}`);
      else if (others && !isAllowed(value, others)) {
        // "no" and "FALSE" are likelier than any word for yes.
        this.context.warn(
          this.place(key),
          `${key} cannot be ${JSON.stringify(value)}, and is taken as false. Use true or false.`,
        );
        this.options[key] = false;
      } else if (value != null) this.options[key] = value;
    }
  }

  /** Of an option, or of the cell. */
  place(key?: string): string {
    const line = key ? this.cell.source.split("\n").findIndex((words) => words.includes(`${key}:`)) : 0;
    return placeOf(this.context.notebook.path, this.cell, Math.max(0, line) + 1);
  }

  /** An option as Markdown; of a list, its entry for the result with this index. */
  words(key: string, index = 0): Inline[] | null {
    const given = this.options[key];
    const source = Array.isArray(given) ? given[index] : given;
    if (source == null || source === true) return null;
    return this.reader.line({
      source: String(source).trim(),
      values: this.cell.inline,
      placeOf: () => this.place(key),
    });
  }

  code(): Block[] {
    const { echo, include, "code-fold": fold, "lst-label": label } = this.options;
    const { source } = this.cell;
    const text =
      echo === "fenced"
        ? `\`\`\`{ts}\n${source.replace(/^.*echo: fenced\n/m, "")}\n\`\`\``
        : source.replace(OPTION_LINE, "").trim();
    if (echo === false || include === false || !text) return [];
    const code: Code = { type: "code", role: "source", language: "ts", text };
    const caption = this.words("lst-cap");
    if (caption || label != null) {
      return [
        floatOf("listing", caption ?? [], [code], { place: this.place(), label: label?.toString() }, this.context),
      ];
    }
    if (fold === "show" || (echo != null && fold !== true)) return [code];
    const folded = wordsOf(this.words("code-summary") ?? this.context.say(term("Code")));
    return this.context.isWeb ? [{ ...code, folded }] : [];
  }

  /** A list gives each result its caption. One caption goes before each one's own, unless they are pages of one. */
  private captionOf(results: Result[], i: number): Inline[] {
    const key = `${prefixOf(results[i].kind)}-cap`;
    const own = this.context.say(results[i].caption ?? [], this.place());
    const written = this.words(key, i);
    if (!written) return own;
    if (Array.isArray(this.options[key])) return written;
    const paged = results
      .slice(1)
      .every(({ caption }) => caption === undefined || Object(caption).term === "{0} (continued)");
    if (paged) return i === 0 ? written : [...written, ...this.context.say(term("{0} (continued)", ""))];
    return own.length > 0 ? joined([written, own], ": ") : written;
  }

  /** The floats for the results of one kind: one each, or with `fig-subcap` or `tbl-subcap` one that holds them all. */
  floats(results: Result[], isOnlyKind: boolean): Float[] {
    const { context, options } = this;
    const [{ kind }, place] = [results[0], this.place()];
    const [prefix, label] = [prefixOf(kind), options.label?.toString()];
    const group = label && (kindOf(label) === kind || (kindOf(label) && isOnlyKind)) ? { label } : undefined;
    const get = (key: string): unknown => options[key];
    const finished = (float: Float): Float => placed(float, get, () => this.words(`${prefix}-scap`) ?? [], context);
    for (const [i, { content }] of results.entries()) {
      if ("alt" in content) content.alt = wordsOf(this.words("fig-alt", i) ?? []);
    }
    if (!options[`${prefix}-subcap`]) {
      return results.map(({ content, label: own }, i) =>
        finished(floatOf(kind, this.captionOf(results, i), [content], { place, label: own, group }, context)),
      );
    }
    const panels = results.map(({ content, caption }, i) => {
      const words = this.words(`${prefix}-subcap`, i) ?? context.say(caption ?? [], place);
      return floatOf(kind, words, [content], { place, label: group && `${label}-${i + 1}`, counted: true }, context);
    });
    const content = arranged(panels, get, place, context);
    return [finished(floatOf(kind, this.words(`${prefix}-cap`) ?? [], content, { place, group }, context))];
  }
}

export function readCell(
  source: CodeCell,
  defaults: Record<string, unknown>,
  drawn: Map<MimeBundle, string>,
  reader: Reader,
): Block[] {
  const cell = new Cell(source, defaults, reader);
  const { options } = cell;
  const code = cell.code();
  const parts = source.outputs
    .filter((output) => isShown(cell, output))
    .flatMap((output) => {
      const svg = ("data" in output && drawn.get(output.data)) || "";
      return readOutput(output, svg, options.output === "asis", cell.place(), reader);
    })
    // A table or picture in a cell's Markdown is the cell's, unless it has a caption of its own.
    .map((part): Block | Result => {
      const isBare = "type" in part && part.type === "float" && part.kind !== "listing" && part.caption.length === 0;
      return isBare && !reader.context.origins.get(part)?.label
        ? { kind: part.kind as Result["kind"], content: part.content[0] }
        : part;
    });
  const results = parts.filter((part): part is Result => !("type" in part));
  const floats = new Map<Result, Float | undefined>();
  for (const kind of new Set(results.map((result) => result.kind))) {
    const alike = results.filter((result) => result.kind === kind);
    const made = cell.floats(alike, alike.length === results.length);
    for (const [i, result] of alike.entries()) floats.set(result, made[i]);
  }
  const blocks = parts.flatMap((part) => ("type" in part ? part : (floats.get(part) ?? [])));
  const hasPanels = options["fig-subcap"] || options["tbl-subcap"];
  return [
    ...code,
    ...(hasPanels ? blocks : arranged(blocks, (key) => options[key], cell.place("layout"), reader.context)),
  ];
}

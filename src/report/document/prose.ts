import { VolbookError } from "../../base/errors.js";
import { placeOf } from "../../notebook/formats/place.js";
import type { MimeBundle, NotebookCell } from "../../notebook/types.js";
import type { Block } from "../tree/blocks.js";
import type { Inline } from "../tree/inlines.js";
import { defaultsOf, hiddenByTags, readCell } from "./cells/cells.js";
import type { Context } from "./context.js";
import { readBlocks } from "./markdown/blocks.js";
import { presumeConditions } from "./markdown/conditions.js";
import { readInlines } from "./markdown/inlines.js";
import { rawBlock } from "./markdown/listings.js";
import { type Piece, Source } from "./markdown/source.js";
import type { Reader } from "./reader.js";
import { cellMark } from "./syntax/blocks.js";
import { type Node, parse } from "./syntax/parse.js";

/** The format that Jupyter's metadata gives a raw cell. Null for any other cell, and for one that is Markdown. */
function rawFormatOf(cell: NotebookCell): string | null {
  const type = cell.type === "markdown" && cell.raw && (cell.metadata?.format ?? cell.metadata?.raw_mimetype);
  const name = String(type || "markdown").replace(/^.*\//, "");
  return /^(markdown|-)$/.test(name) ? null : name;
}

/** Reads the Markdown and the cells of one document. */
export class Prose implements Reader {
  private readonly notes = new Map<Node[], Block[]>();
  private readonly defaults: Record<string, unknown>;
  private inNote = false;

  constructor(
    readonly context: Context,
    private readonly drawn: Map<MimeBundle, string>,
  ) {
    this.defaults = defaultsOf(context);
  }

  blocks(nodes: Node[]): Block[] {
    return readBlocks(nodes, this);
  }

  inlines(nodes: Node[]): Inline[] {
    return readInlines(nodes, this);
  }

  line(piece: Piece): Inline[] {
    return this.inlines(this.parsed(new Source(this.context).add(piece).end(), true));
  }

  passage(piece: Piece): Block[] {
    return this.blocks(this.parsed(new Source(this.context).add(piece).end()));
  }

  words(marked: string, place: string): Inline[] {
    return marked ? this.inlines(this.parsed({ text: marked, places: [place] }, true)) : [];
  }

  note(nodes: Node[]): Block[] | null {
    if (this.inNote) return null;
    this.inNote = true;
    this.notes.set(nodes, this.notes.get(nodes) ?? this.blocks(nodes));
    this.inNote = false;
    return this.notes.get(nodes) as Block[];
  }

  cell(index: number): Block[] {
    const { path, cells } = this.context.notebook;
    const cell = cells[index];
    if (cell.type === "code") return readCell(cell, this.defaults, this.drawn, this);
    return rawBlock(rawFormatOf(cell) as string, cell.source, placeOf(path, cell), this.context);
  }

  /** All cells as one piece of Markdown, so that divisions, footnotes and links reach across them. */
  body(): Block[] {
    const { path, cells } = this.context.notebook;
    presumeConditions(this.context);
    const source = new Source(this.context);
    const expected: number[] = [];
    const lost = (cell: NotebookCell): VolbookError =>
      new VolbookError(
        `${placeOf(path, cell)}: the text before this cell leaves a code fence or an HTML comment open. Close it.`,
      );
    for (const [index, cell] of cells.entries()) {
      const at = (line: number): string => placeOf(path, cell, line + 1);
      if (cell.type === "code" || rawFormatOf(cell)) {
        if (source.inComment) throw lost(cell);
        if (!source.isHidden) expected.push(index);
        source.write(cellMark(index), at);
      } else if (!hiddenByTags(cell).includes("include"))
        source.add({ source: cell.source, values: cell.inline, placeOf: at });
      source.write("\n\n", () => at(0));
    }
    const nodes = this.parsed(source.end());
    const found = new Set(nodes.map(({ type, meta }) => type === "cell" && meta.index));
    const first = expected.find((index) => !found.has(index));
    if (first !== undefined) throw lost(cells[first]);
    return this.blocks(nodes);
  }

  private parsed({ text, places }: Pick<Source, "text" | "places">, inline = false): Node[] {
    return parse(text, places, this.context.settings.lang, inline);
  }
}

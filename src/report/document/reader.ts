import type { Block } from "../tree/blocks.js";
import type { Inline } from "../tree/inlines.js";
import type { Context } from "./context.js";
import type { Piece } from "./markdown/source.js";
import type { Node } from "./syntax/parse.js";

/** Turns Markdown into the tree. Blocks, inlines, footnotes and captions hold one another, so each is read through this. */
export interface Reader {
  context: Context;
  blocks(nodes: Node[]): Block[];
  inlines(nodes: Node[]): Inline[];
  /** A caption or a value in the header, as one line or as blocks. */
  line(piece: Piece): Inline[];
  passage(piece: Piece): Block[];
  /** The value of an attribute, whose inline expressions are marked already. */
  words(marked: string, place: string): Inline[];
  /** The blocks of a footnote, the same each time; null within another footnote. */
  note(nodes: Node[]): Block[] | null;
  cell(index: number): Block[];
}

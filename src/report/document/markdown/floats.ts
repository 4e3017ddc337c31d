// Tables, figures and listings from any source, and their arrangement side by side.

import { sum } from "../../../math/vectors.js";
import type { Alignment, Block, Columns, Float } from "../../tree/blocks.js";
import type { FloatKind, Inline } from "../../tree/inlines.js";
import type { Context, Origin } from "../context.js";
import { kindOf, nameOf, prefixOf } from "../labels.js";

/** It gets its id and number later. A table's caption is above it, and so comes first in the order of reading. */
export function floatOf(kind: FloatKind, caption: Inline[], content: Block[], origin: Origin, context: Context): Float {
  const label = origin.label ?? origin.group?.label;
  const named = kindOf(label);
  if (named && named !== kind)
    context.warn(origin.place, `the label ${label} is on a ${kind}. Start it with ${prefixOf(kind)}-.`);
  const parts = kind === "figure" ? { content, caption } : { caption, content };
  const name = nameOf(kind, context.settings.lang);
  return context.from<Float>(origin, { type: "float", kind, id: "", name, number: "", shortCaption: [], ...parts });
}

/** The attributes of a float, which are options of a cell too. Where floats go is the layout's affair. */
export const PLACEMENT = ["fig-align", "fig-scap", "tbl-scap"];

export function placed(
  float: Float,
  get: (key: string) => unknown,
  words: (source: string) => Inline[],
  context: Context,
): Float {
  const [align, short] = [get("fig-align"), get(`${prefixOf(float.kind)}-scap`)];
  if (short != null) float.shortCaption = words(String(short));
  if (align === "left" || align === "right") float.align = align satisfies Alignment;
  else if (align != null && align !== "center" && align !== "default") {
    context.ignore(context.origins.get(float)?.place ?? "", `fig-align ${align}`, "Use left, center or right.");
  }
  return float;
}

export const LAYOUT = ["layout", "layout-ncol", "layout-nrow"];

/** Quarto's layout as rows of relative widths, in which a negative one is a gap. Null if none is given or it is wrong. */
function rowsOf(get: (key: string) => unknown, count: number): number[][] | null {
  const [layout, columns, rows] = LAYOUT.map(get);
  if (layout == null) {
    const across = columns == null ? Math.ceil(count / Number(rows)) : Number(columns);
    return Number.isInteger(across) && across > 0 && across <= 24 ? [Array(across).fill(1)] : null;
  }
  try {
    const given: unknown = typeof layout === "string" ? JSON.parse(layout) : layout;
    const grid = Array.isArray(given) && given.every(Array.isArray) ? given : [given];
    const isRow = (row: unknown): boolean => Array.isArray(row) && row.every(Number.isFinite) && row.some((w) => w > 0);
    const isGap = (row: number[]): boolean => row.length > 0 && row.every((width) => width < 0);
    const kept = (grid as number[][]).filter((row) => !isGap(row));
    return kept.length > 0 && kept.every(isRow) ? kept : null;
  } catch {
    return null;
  }
}

/** The blocks side by side if a layout is given, whose last row serves for all that are left. */
export function arranged(blocks: Block[], get: (key: string) => unknown, place: string, context: Context): Block[] {
  if (blocks.length === 0 || LAYOUT.every((key) => get(key) == null)) return blocks;
  const widths = rowsOf(get, blocks.length);
  if (!widths) {
    context.ignore(place, "this layout", 'Write layout-ncol=2, layout-nrow=2 or layout="[[1, 1], [1]]".');
    return blocks;
  }
  // A heading goes with what follows it.
  const cells: Block[][] = [];
  for (const [i, block] of blocks.entries()) {
    if (blocks[i - 1]?.type === "heading") cells[cells.length - 1].push(block);
    else cells.push([block]);
  }
  const rows: Columns["rows"] = [];
  while (cells.length > 0) {
    const row = widths[Math.min(rows.length, widths.length - 1)];
    const total = sum(row.map(Math.abs));
    const shares = row.filter((width) => width > 0).map((width) => width / total);
    rows.push(cells.splice(0, shares.length).map((some, i) => ({ share: shares[i], blocks: some })));
  }
  return [{ type: "columns", rows }];
}

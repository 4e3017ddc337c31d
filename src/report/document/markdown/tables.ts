import { sum } from "../../../math/vectors.js";
import type { Table } from "../../../present/types.js";
import type { Alignment, Block, DataTable, Float, TextTable } from "../../tree/blocks.js";
import type { Inline } from "../../tree/inlines.js";
import type { Context } from "../context.js";
import type { Reader } from "../reader.js";
import type { Node } from "../syntax/parse.js";
import { isPublished } from "./conditions.js";
import { floatOf, placed } from "./floats.js";

/** As in Pandoc, the dashes below the headings give the widths of a table that has a line longer than this. */
const LONGEST_LINE = 72;

/** The paragraph of a caption, if the node is one: `: Words` or `Table: Words`. */
export function captionIn(node: Node | undefined): Node | null {
  const paragraph = node?.type === "definition" && node.children.length === 1 ? node.children[0] : node;
  if (paragraph?.type !== "paragraph") return null;
  return node?.type === "definition" || /^[Tt]able: /.test(paragraph.children[0].token.content) ? paragraph : null;
}

function sharesOf(table: Node, caption: Node | undefined, count: number, context: Context): number[] {
  const given = caption?.attributes.keys.get("tbl-colwidths");
  const lines = table.meta.text.split("\n");
  const dashes = lines.some((line) => line.length > LONGEST_LINE) ? (lines[1].match(/[-:]+/g) ?? []) : [];
  const isEven = new Set(dashes.map((run) => run.replaceAll(":", "").length)).size < 2;
  const widths = given ? (given.match(/[\d.]+/g) ?? []).map(Number) : isEven ? [] : dashes.map((run) => run.length);
  const total = sum(widths);
  if (widths.length === count && total > 0) return widths.map((width) => width / total);
  if (given && !/^(auto|true|false)$/.test(given))
    context.ignore(table.place, `tbl-colwidths=${given}`, "Give one for each column.");
  return [];
}

/** A pipe table, with the caption that stands before or after it. */
export function textTable(table: Node, caption: Node | undefined, reader: Reader): Block[] {
  const { context } = reader;
  if (caption && !isPublished(caption.attributes, caption.place, context)) return [];
  const words = reader.inlines(captionIn(caption)?.children ?? []);
  if (caption?.type === "paragraph" && words[0]?.type === "text")
    words[0].text = words[0].text.replace(/^table: */i, "");
  const [headings, ...body] = table.children.flatMap(({ children }) => children.map((row) => row.children));
  const widthOf = (line: string): number =>
    line
      .trim()
      .replace(/^[> ]*\||\|$/g, "")
      .split(/(?<!\\)\|/).length;
  if (table.meta.text.split("\n").some((line) => widthOf(line) > headings.length)) {
    context.warn(
      table.place,
      "a row of this table has more cells than it has headings, and those are left out. Write \\| for a bar.",
    );
  }
  const cellsOf = (row: Node[]): Inline[][] => row.map(({ children }) => reader.inlines(children));
  const [head, shares] = [cellsOf(headings), sharesOf(table, caption, headings.length, context)];
  const columns = headings.map(({ token }, j) => ({
    align: (/left|center|right/.exec(String(token.attrGet("style")))?.[0] ?? "left") as Alignment,
    ...(shares[j] && { share: shares[j] }),
  }));
  const content: TextTable = {
    type: "text-table",
    columns,
    head: head.flat().length > 0 ? head : null,
    rows: body.map(cellsOf),
  };
  const origin = { place: caption?.place ?? table.place, label: caption?.attributes.id };
  const float: Float = floatOf("table", words, [content], origin, context);
  if (!caption) return [float];
  context.allow(caption.attributes, ["tbl-colwidths", "tbl-scap"], caption.place);
  return [
    placed(
      float,
      (key) => caption.attributes.keys.get(key),
      (source) => reader.words(source, caption.place),
      context,
    ),
  ];
}

/** The spans in a table's headings and cells that have the key: `ref`, `cite` or `tex`. */
export function spansIn(value: unknown, key: string, found = new Set<string>()): Set<string> {
  if (typeof value !== "object" || value === null) return found;
  if (typeof Object(value)[key] === "string") found.add(Object(value)[key]);
  else for (const item of Object.values(value)) spansIn(item, key, found);
  return found;
}

export function dataTable(given: Table, place: string, context: Context): DataTable {
  const { columns, rows, allRows, equations, notes = [] } = given;
  const table = { kind: "table" as const, columns, rows, ...(allRows && { allRows }), ...(equations && { equations }) };
  const keys = [...spansIn(table, "cite", spansIn(table, "ref"))];
  const mentions = Object.fromEntries(keys.map((ref) => [ref, context.say({ ref }, place, true)]));
  return context.from<DataTable>(
    { place },
    { type: "table", table, mentions, notes: notes.map((note) => context.say(note, place, true)) },
  );
}

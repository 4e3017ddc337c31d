// Fits a table to the page, from estimates of its words' widths: it wraps, then is set smaller, then splits by columns.

import { sum } from "../../math/vectors.js";
import { widest } from "../../present/typeset/cells.js";
import { plainNumber } from "../../present/typeset/numbers.js";
import { plainTex } from "../../present/typeset/plain-tex.js";
import type { Inline } from "../tree/inlines.js";
import { type GridColumn, numbersIn, spansOf } from "./grid.js";

/** The space between columns, in ems. */
export const GUTTER = 1;
const SMALLEST_TYPE = 8;
/** In ems. A column of words is not made narrower than this to gain room. */
const NARROWEST = 11;

const WIDTHS: [RegExp, number][] = [
  [/[\d*†‡–]/, 0.5],
  [/[.,\s]/, 0.25],
  [/[()]/, 0.333],
  [/[−×<+=]/, 0.6],
  [/[%mMW—]/, 0.85],
  [/[⁰¹²³⁴-⁹⁻₀-₉fijlrtI:;'’/-]/, 0.35],
  [/[\p{Lu}w&]/u, 0.73],
  [/[\u2e80-\uffff]/, 1],
];

/** In ems of a serif face: exact for what a number is made of, and on the generous side for the rest. */
export const widthOf = (words: string): number =>
  [...words].reduce((sum, c) => sum + (WIDTHS.find(([pattern]) => pattern.test(c))?.[1] ?? 0.52), 0);

/** What nodes look like as text, with no-break spaces where a line cannot break. */
function lookOf(nodes: Inline[]): string {
  const look = (node: Inline): string => {
    if (node.type === "number") return plainNumber(node.parts).replaceAll(" ", "\u00a0");
    if (node.type === "math") return `${plainTex(node.tex).replace(/[_^]/g, "")}..`.replaceAll(" ", "\u00a0");
    if (node.type === "reference") return lookOf(node.prefix) + node.number;
    if (node.type === "code") return node.text.replace(/\S/g, "+");
    if (node.type === "picture") return "—".repeat(8);
    return "children" in node ? lookOf(node.children) : "text" in node ? node.text : " ";
  };
  return nodes.map(look).join("");
}

/** From a column's decimal marks to its right edge, and its whole width, in ems. */
export function numberRoom(column: GridColumn): { tail: number; width: number } {
  const numbers = numbersIn(column);
  const tail = widest(numbers.map(({ parts, closing }) => widthOf(plainNumber({ ...parts, head: "" }) + closing)));
  return { tail, width: tail + widest(numbers.map(({ parts }) => widthOf(parts.head))) };
}

export interface FittedColumn extends GridColumn {
  /** In ems, without the gutter. */
  width: number;
  /** Whether its cells, and whether its heading, may need more than a line. */
  wraps: boolean;
  headingWraps: boolean;
}

interface Measured extends GridColumn {
  least: number;
  body: number;
  head: number;
}

function measured(column: GridColumn): Measured {
  const [heading, looks] = [lookOf(column.heading ?? []), column.cells.map(({ children }) => lookOf(children))];
  const word = widest([heading, ...looks].flatMap((look) => look.split(" ").map(widthOf)));
  const body = Math.max(numberRoom(column).width, widest(looks.map(widthOf)), 1);
  // A word too long for any column, such as a hash, has to break.
  const least = Math.max(Math.min(word, 2 * NARROWEST), Math.min(body, NARROWEST), numberRoom(column).width);
  return { ...column, least, body, head: widthOf(heading) };
}

const total = (widths: number[]): number => widths.reduce((sum, width) => sum + width + GUTTER, 0);

/** Room that is left over goes to cells, and then to as many headings as it can keep on one line. */
function widened(columns: Measured[], room: number): FittedColumn[] {
  const lacking = columns.map(({ least, body }) => Math.max(0, body - least));
  const spare = Math.max(0, room - total(columns.map(({ least }) => least)));
  const granted = Math.min(1, spare / (sum(lacking) || 1));
  const widths = columns.map(({ least }, j) => least + granted * lacking[j]);
  const wished = (j: number): number => columns[j].head - widths[j];
  for (const j of [...columns.keys()].sort((a, b) => wished(a) - wished(b)))
    if (wished(j) > 0 && total(widths) + wished(j) <= room) widths[j] = columns[j].head;
  return columns.map((column, j) => {
    const width = column.share ? Math.max(column.share * room - GUTTER, 1) : widths[j];
    return {
      ...column,
      width,
      wraps: !!column.share || column.body > width + 1e-6,
      headingWraps: column.head > width + 1e-6,
    };
  });
}

/** Each part after the first repeats the first column. Columns under one heading stay together if they can. */
function split([stub, ...rest]: Measured[], room: number): Measured[][] {
  const fits = (part: Measured[]): boolean => total([stub, ...part].map(({ least }) => least)) <= room;
  const spans = spansOf(rest).map(({ start, span }) => rest.slice(start, start + span));
  const units = (spans.length > 0 ? spans : [rest]).flatMap((unit) => (fits(unit) ? [unit] : unit.map((one) => [one])));
  const parts: Measured[][] = [[]];
  for (const unit of units) {
    const last = parts[parts.length - 1];
    if (last.length === 0 || fits([...last, ...unit])) last.push(...unit);
    else parts.push([...unit]);
  }
  return parts.map((part) => [stub, ...part]);
}

/** `room` and `size`, that of the type, are in points. */
export function fitTable(grid: GridColumn[], room: number, size: number): { size: number; parts: FittedColumn[][] } {
  const columns = grid.map(measured);
  for (const { group, start, span } of spansOf(columns)) {
    const under = columns.slice(start, start + span);
    const needed = Math.min(widthOf(lookOf(group ?? [])), 2 * NARROWEST) + GUTTER;
    const lacking = Math.max(0, needed - total(under.map(({ least }) => least)));
    for (const column of under) column.least += lacking / span;
  }
  const needed = total(columns.map(({ least }) => least));
  const fitting = columns.some(({ share }) => share) ? size : Math.min(size, Math.floor((2 * room) / needed) / 2);
  if (columns.length === 0) return { size, parts: [] };
  if (fitting >= Math.min(size, SMALLEST_TYPE)) return { size: fitting, parts: [widened(columns, room / fitting)] };
  const small = Math.min(size, SMALLEST_TYPE + 1);
  return { size: small, parts: split(columns, room / small).map((part) => widened(part, room / small)) };
}

/** About how many lines a table takes, with its headings. */
export function linesOf(columns: FittedColumn[]): number {
  const lines = ({ wraps, width, cells }: FittedColumn, i: number): number =>
    wraps ? Math.ceil(widthOf(lookOf(cells[i].children)) / width) : 1;
  return columns[0].cells.reduce((sum, _, i) => sum + Math.max(1, ...columns.map((column) => lines(column, i))), 3);
}

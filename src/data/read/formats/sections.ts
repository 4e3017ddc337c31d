// Tables that stand one below another in a file, each under a header of its own.

import { VolbookError } from "../../../base/errors.js";
import { option } from "../../../base/options.js";
import { listed, quoted } from "../../wording.js";
import { isDateText } from "../dates/text.js";
import { isMissing, isNumber } from "../numbers.js";
import { fold } from "../vocabulary.js";
import { type Cell, type Grid, isBlank, type Row, textOf } from "./grid.js";

/** The most rows of text that may lie between two tables, or that are kept from above the first. */
const MOST_TEXT = 100;

const numbered = (titles: string[]): string[] =>
  titles.map((title, i) => `${i + 1}${title ? ` (${quoted(title)})` : ""}`);

export const titlesOf = (titles: string[]): string => listed(numbered(titles), 12);

/** The position of the table that is asked for: by its title, by its number from 1, or by part of its title. */
export function chooseTable(name: string, titles: string[], wanted: string | number): number {
  const text = fold(String(wanted).trim());
  const exact = typeof wanted === "string" ? titles.findIndex((title) => fold(title) === text) : -1;
  if (exact >= 0) return exact;
  if (/^\d+$/.test(text) && titles[Number(text) - 1] !== undefined) return Number(text) - 1;
  const found = titles.flatMap((title, i) => (fold(title).includes(text) ? i : []));
  if (found.length === 1) return found[0];
  const cure =
    titles.length > 1
      ? `Give ${option("table")} one of ${titlesOf(titles)}`
      : `It holds one, so leave out ${option("table")}`;
  throw new VolbookError(
    `${name} has ${found.length > 0 ? "several tables like" : "no table"} ${quoted(wanted)}. ${cure}.`,
  );
}

export function tablesNote(name: string, titles: string[], chosen: number): string {
  const all = numbered(titles);
  const others = `${all.length > 2 ? "tables" : "table"} ${listed(all.toSpliced(chosen, 1), 12)}`;
  return `${name}: read table ${all[chosen]}, and not ${others}; ${option("table")} chooses.`;
}

const isData = (cells: Cell[]): boolean =>
  cells.filter(isNumber).length > Number(!cells.some(isDateText)) && (isNumber(cells[0]) || cells.some(isDateText));

const isHeader = (cells: Cell[], width: number): boolean => {
  const names = cells.slice(1).filter((cell) => !isMissing(cell));
  return (
    names.length >= (width - 1) / 2 && names.filter(isNumber).length < names.length && !/\d/.test(textOf(cells[0]))
  );
};

/** Visits each row with the number from 0 of its table. Returns the titles and the text above the first table. */
function walk(
  grid: Grid,
  visit: (cells: Cell[], line: number, table: number) => unknown,
): { titles: string[]; preamble: string; whole: boolean } {
  const wordsOf = ({ cells }: Row): string =>
    cells
      .map(textOf)
      .filter(Boolean)
      .join(grid.delimiter === " " ? " " : ", ");
  const titleOf = (rows: Row[]): string => {
    const [title, header] = rows.slice(-2);
    return header?.line === title?.line + 1 ? wordsOf(title) : "";
  };
  const titles = [""];
  const above: Row[] = [];
  /** What has come since a blank row, until it is plain whether a new table starts. */
  let held: Row[] | null = null;
  let [dataRows, last] = [0, 0];
  let whole = true;
  const pass = (cells: Cell[], line: number): boolean => {
    whole &&= visit(cells, line, titles.length - 1) !== false;
    return whole;
  };
  const release = (): boolean => (held ?? []).every(({ cells, line }) => pass(cells, line));
  const startsTable = (text: Row[], next: Cell[]): boolean => {
    // A header that is only repeated, as where downloads were joined, starts none.
    const known = new Set(above.map(wordsOf));
    const isNew = (row: Row): boolean => !known.has(wordsOf(row)) && !/^# /.test(textOf(row.cells[0]));
    return text.some(isNew) && isHeader(text[text.length - 1].cells, next.length);
  };
  grid.scan((cells, line) => {
    const blank = cells.every(isBlank);
    if (dataRows < 2) {
      if (above.length === MOST_TEXT) return pass(cells, line);
      if (isData(cells)) dataRows++;
      else if (!blank) above.push({ cells, line });
    } else if (blank || line > last + 1) held ??= [];
    last = line;
    if (!held) return pass(cells, line);
    const data = !blank && isData(cells);
    if (!data && held.length < MOST_TEXT) return held.push({ cells, line });
    const text = held.filter((row) => !row.cells.every(isBlank));
    if (data && text.length > 0 && startsTable(text, cells)) titles.push(text.slice(0, -1).map(wordsOf).join(" "));
    const goesOn = release() && pass(cells, line);
    held = null;
    return goesOn;
  });
  if (whole) release();
  titles[0] = titleOf(above);
  return { titles, preamble: above.map(wordsOf).join("\n"), whole };
}

/** One table of a grid, the first unless another is asked for. A note names the others when the last has been seen. */
export function sectionOf(grid: Grid, wanted?: string | number): Grid {
  let rows = 0;
  const { titles, preamble } = walk(grid, () => wanted !== undefined || ++rows < MOST_TEXT);
  const chosen = wanted === undefined ? 0 : chooseTable(grid.name, titles, wanted);
  const scan: Grid["scan"] = (visit) => {
    const { titles, whole } = walk(grid, (cells, line, table) => table !== chosen || visit(cells, line));
    const note = whole && titles.length > 1 && tablesNote(grid.name, titles, chosen);
    if (note && !grid.notes.includes(note)) grid.notes.push(note);
  };
  return { ...grid, section: { preamble, title: titles[chosen] }, scan };
}

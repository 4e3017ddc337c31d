// The numbers of a run as CSV files, and their comparison. What a referee reads is what `verify` checks.
import Papa from "papaparse";
import type { ExecutedNotebook, InlineValue, InlineValues } from "../../notebook/types.js";
import { fromBundle } from "../../present/bundle.js";
import type { Table } from "../../present/types.js";
import { exactText, rowsToCsv, tableToCsv } from "../../present/typeset/csv.js";
import { isShown } from "../document/cells/outputs.js";
import { paragraphsOf } from "../document/context.js";
import { Labels } from "../document/labels.js";
import { withoutPaths } from "../document/paths.js";

/** CSV text by path in the package. */
export type Results = Map<string, string>;

export const TOLERANCE = 1e-6;
/** Below this a difference is rounding, however small the numbers: a sum that should be 0, say. */
export const NOISE = 1e-14;

export const TEXT = "results/text.csv";

/** A cell that is now given in another form keeps the first release's beside it, as the log return of a value at risk. */
const asFirstGiven = (table: Table): Table => ({
  ...table,
  rows: table.rows.map((row) => row.map((cell) => Object(cell).formerly ?? cell)),
});

/**
 * Each table, and in one more file all computed text: inline values, sentences, notes and what cells print. `isFirst`
 * gives them for a package of format 1.
 */
export function resultsOf(executed: ExecutedNotebook, isFirst = false): Results {
  const notebook = withoutPaths(executed);
  const results: Results = new Map();
  const names = new Labels();
  const passages = [["Place", "Text"]];
  const addText = (place: string, value: InlineValue): void => {
    for (const paragraph of paragraphsOf(value)) passages.push([place, exactText(paragraph)]);
  };
  const addInline = (place: string, values: InlineValues = {}): void => {
    for (const [code, value] of Object.entries(values)) addText(`${place}: ${code}`, value);
  };
  for (const [index, cell] of notebook.cells.entries()) {
    const place = `cell ${index + 1}`;
    addInline(place, cell.inline);
    if (cell.type !== "code") continue;
    for (const output of cell.outputs.filter((candidate) => isShown(cell, candidate))) {
      if (output.output_type === "stream" && output.name === "stdout") addText(place, output.text);
      if (!("data" in output)) continue;
      const value = fromBundle(output.data);
      if (value?.kind === "table") {
        const label = /^tbl-/.test(String(cell.options.label)) ? String(cell.options.label) : value.label;
        const name = names.claimId(label ?? `table-in-cell-${index + 1}`);
        results.set(`results/tables/${name}.csv`, tableToCsv(isFirst ? asFirstGiven(value) : value));
        addText(name, {
          kind: "prose",
          paragraphs: [...(value.caption ? [value.caption] : []), ...(value.notes ?? [])],
        });
      } else if (value?.kind === "prose") addText(place, value);
      else if (!value) {
        const shown = ["text/markdown", "text/html", "text/plain"].map((type) => output.data[type]).find(Boolean);
        addText(place, String(shown ?? ""));
      }
    }
  }
  addInline("front matter", notebook.inline);
  return results.set(TEXT, rowsToCsv(passages));
}

export const NUMBER = /(-?\d+(?:\.\d+)?(?:e[+-]?\d+)?)/;

/** Words must be the same, and so must two whole numbers, which are counts or parts of a date. */
export function agree(stored: string, found: string, tolerance: number): boolean {
  const [a, b] = [stored.split(NUMBER), found.split(NUMBER)];
  const close = (x: number, y: number): boolean =>
    Number.isSafeInteger(x) && Number.isSafeInteger(y)
      ? x === y
      : Number.isFinite(x - y) && Math.abs(x - y) <= tolerance * Math.max(Math.abs(x), Math.abs(y)) + NOISE;
  return (
    a.length === b.length && a.every((part, i) => part === b[i] || (i % 2 === 1 && close(Number(part), Number(b[i]))))
  );
}

export const nameOf = (path: string): string => path.replace(/^.*\/|\.csv$/g, "");

export const gridOf = (csv: string): string[][] => Papa.parse<string[]>(csv.trimEnd(), { delimiter: "," }).data;

/** How many numbers the files hold, headings and the places of passages aside. */
export function countNumbers(results: Results): number {
  const fields = [...results].flatMap(([path, csv]) =>
    gridOf(csv)
      .slice(1)
      .flatMap((row) => row.slice(path === TEXT ? 1 : 0)),
  );
  return fields.reduce((count, field) => count + (field.split(NUMBER).length - 1) / 2, 0);
}

function compareGrids(
  name: string,
  stored: string[][],
  found: string[][],
  tolerance: number,
  sides: string[],
): string[] {
  const shown = (field?: string): string =>
    field === undefined ? "nothing" : field !== "" && !Number.isNaN(Number(field)) ? field : JSON.stringify(field);
  const indices = (a: unknown[], b: unknown[]): number[] => [...(a.length > b.length ? a : b).keys()];
  return indices(stored, found).flatMap((i) => {
    const [before, now] = [stored[i] ?? [], found[i] ?? []];
    const stub = now[0] ?? before[0];
    const row = i === 0 ? "headings" : `row ${i}${stub ? ` (${stub})` : ""}`;
    return indices(before, now).flatMap((j) => {
      if (before[j] !== undefined && now[j] !== undefined && agree(before[j], now[j], tolerance)) return [];
      const heading = found[0]?.[j] ?? stored[0]?.[j];
      const column = heading ? JSON.stringify(heading) : j + 1;
      return `${name}, ${row}, column ${column}: ${sides[0]} has ${shown(before[j])}, ${sides[1]} ${shown(now[j])}.`;
    });
  });
}

/** One line for each cell that differs. `sides` names the two sets of results. */
export function compareResults(stored: Results, found: Results, tolerance: number, sides: [string, string]): string[] {
  return [...new Set([...stored.keys(), ...found.keys()])].flatMap((path) => {
    const name = path === TEXT ? "Text" : `Table ${nameOf(path)}`;
    const [before, now] = [stored.get(path), found.get(path)];
    if (before === undefined || now === undefined)
      return `${name} is missing from ${sides[before === undefined ? 0 : 1]}.`;
    return compareGrids(name, gridOf(before), gridOf(now), tolerance, sides);
  });
}

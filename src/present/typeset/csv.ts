import { createRequire } from "node:module";
import { VolbookError } from "../../base/errors.js";
import type { Cell, Table, Text } from "../types.js";
import { numberIn } from "./cells.js";
import type { Lang } from "./language.js";
import { PLAIN, setText } from "./text.js";

const require = createRequire(import.meta.url);

/** To import it would have Node scan it for its exports, which slows every import of the library. */
const papa = (): typeof import("papaparse") => require("papaparse");

/** What a spreadsheet would run. Papa Parse puts an apostrophe before text, but not a number, that begins so. */
const FORMULA = /^(\s*[=+\-@]|[\t\r])/;

/** Plain text with its numbers at full precision and its dates in ISO 8601. */
export const exactText = (content: Text, lang?: Lang): string =>
  setText(content, { ...PLAIN, lang, dates: "iso", number: (_, value) => String(value) });

export const rowsToCsv = (rows: (string | number | boolean | null)[][]): string =>
  `${papa().unparse(rows, { newline: "\n", escapeFormulae: FORMULA, quotes: (value) => /[;\t]/.test(value) })}\n`;

/** A table as plain values under plain headings. An empty cell is null. */
function tableValues(
  { columns, rows }: Table,
  lang?: Lang,
): { headings: string[]; rows: (string | number | null)[][] } {
  const headings = columns.map(({ group, heading }) =>
    [group ?? "", heading]
      .map((part) => exactText(part, lang))
      .filter(Boolean)
      .join(": "),
  );
  const words = (cell: Cell): Text =>
    typeof cell === "object" && cell && "tone" in cell ? cell.text : ((cell as Text | null) ?? "");
  const value = (cell: Cell): string | number | null =>
    numberIn(cell)?.number ?? (exactText(words(cell), lang) || null);
  return { headings, rows: rows.map((row) => row.map(value)) };
}

/** As `tableValues`, with every row of a table that shows only its ends. */
export function allValues(table: Table): ReturnType<typeof tableValues> {
  const shown = tableValues(table);
  if (table.allRows) {
    const dynamicTyping = (column: string | number): boolean => typeof shown.rows[0][Number(column)] === "number";
    return {
      ...shown,
      rows: papa().parse<(string | number)[]>(table.allRows.trimEnd(), { delimiter: ",", dynamicTyping }).data,
    };
  }
  if (!table.rows.some((row) => row.includes("…") && row.at(-1) === "")) return shown;
  throw new VolbookError(
    "This table holds only the ends of its data. Pass the series or result that it was made from.",
  );
}

/** Every row of a table as CSV, those that it does not show included. */
export const csvLines = (table: Table, lang?: Lang): string =>
  table.allRows ?? rowsToCsv(tableValues(table, lang).rows);

/** One row of headings, then the cells that are shown. Numbers are at full precision, with a decimal point in every language. */
export function tableToCsv(table: Table, lang?: Lang): string {
  const { headings, rows } = tableValues(table, lang);
  return rowsToCsv([headings, ...rows]);
}

/** As `tableToCsv`, with every row of a table that shows only its ends. */
export const wholeTableToCsv = (table: Table, lang?: Lang): string =>
  table.allRows ? tableToCsv({ ...table, rows: [] }, lang) + table.allRows : tableToCsv(table, lang);

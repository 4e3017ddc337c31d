import type { BatchRow } from "../../batch/job.js";
import type { Cell, NumberFormat, Table } from "../types.js";
import { rowsToCsv } from "../typeset/csv.js";
import { decimals, digits, distinct } from "./cells.js";

/** Every row with every column, and the message last. */
export function withEveryColumn(rows: BatchRow[]): Record<string, string | number | boolean | null>[] {
  const columns = [...distinct(rows.flatMap(Object.keys)).filter((column) => column !== "message"), "message"];
  return rows.map((row) => Object.fromEntries(columns.map((column) => [column, row[column] ?? null])));
}

export function batchCsv(rows: BatchRow[]): string {
  const all = withEveryColumn(rows);
  return rowsToCsv([
    Object.keys(all[0]),
    ...all.map((row) => Object.values(row).map((value) => (typeof value === "boolean" ? `${value}` : (value ?? "")))),
  ]);
}

const ON_SCREEN: Record<string, NumberFormat | undefined> = {
  series: undefined,
  model: undefined,
  status: undefined,
  horizon: "integer",
  n: "integer",
  logLikelihood: decimals(2),
  bic: decimals(2),
  persistence: decimals(4),
  nextVolatility: digits(3),
  qlike: decimals(4),
  level: { percent: 1 },
  side: undefined,
  exceedances: "integer",
  expected: decimals(1),
  zone: undefined,
};

/** What a reader would rank the models by. */
const SCORES = ["logLikelihood", "bic", "persistence", "nextVolatility", "qlike", "zone"];

function cell(row: BatchRow, column: string): Cell {
  if (column === "status" && row.status === "ok") return row.usable ? `ok${row.message && " *"}` : "unusable";
  return !row.usable && SCORES.includes(column) ? null : (row[column] ?? null);
}

/** As many columns as a terminal has room for. */
export function batchTable(rows: BatchRow[]): Table {
  const says = (row: BatchRow, column: string): boolean => column in row && (column !== "side" || row.side !== "long");
  const shown = Object.entries(ON_SCREEN).filter(([column]) => rows.some((row) => says(row, column)));
  const withheld = rows.some(({ status, usable }) => status !== "failed" && !usable);
  return {
    kind: "table",
    columns: shown.map(([heading, format]) => ({ heading, format })),
    rows: rows.map((row) => shown.map(([column]) => cell(row, column))),
    notes: [
      "* marks a row with warnings. Give -o or --json for those, the estimates and the other losses.",
      ...(withheld
        ? ["The scores of a fit that cannot be relied on are left out, so that it wins no comparison."]
        : []),
    ],
  };
}

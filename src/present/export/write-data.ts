import { extname } from "node:path";
import { UsageError, VolbookError } from "../../base/errors.js";
import { writeWhole } from "../../base/files.js";
import { isSeries, type Series } from "../../data/series.js";
import type { MultivariatePaths } from "../../models/correlation/types.js";
import type { ForecastPanel } from "../../models/forecasting/types.js";
import { type Result, sharedKind } from "../results.js";
import { isResultKind } from "../table.js";
import type { Table } from "../types.js";
import { rowsToCsv } from "../typeset/csv.js";
import { panelSheet } from "./parts.js";
import { resultSheets, tableSheet } from "./results.js";
import { fromColumns, isDate, isList, type Row, type Sheet } from "./sheet.js";
import { unfolded } from "./unfold.js";
import { workbookOf } from "./xlsx.js";

/** Of a JSON file. Fields may be added within a version; none is removed or changes its meaning. */
const FORMAT_VERSION = 1;

const FORMATS = [".csv", ".xlsx", ".json"];

/** The format that a path asks for. */
export function formatOf(path: string): string {
  const format = typeof path === "string" ? extname(path).toLowerCase() : "";
  if (FORMATS.includes(format)) return format;
  if (typeof path !== "string")
    throw new UsageError('writeData takes the path first, such as writeData("returns.csv", returns).');
  throw new UsageError(`${path}: data is written as .csv, .xlsx or .json. End the name in one of those.`);
}

const kindOf = (value: unknown): string | undefined => sharedKind([value].flat(3));
const isOurs = (value: unknown): boolean => isResultKind(kindOf(value)) || kindOf(value) === "table";
const isPanel = (value: object): value is ForecastPanel =>
  ["origins", "horizons", "method"].every((key) => key in value);
const isRows = (value: unknown): boolean => Array.isArray(value) && typeof value[0] === "object" && !isDate(value[0]);

/** The parts of the content, each as its sheets. A CSV file has room for one part, and takes its first sheet. */
function partsOf(content: object, details: boolean): Sheet[][] {
  const items: unknown[] = [content].flat(3);
  const kind = sharedKind(items);
  if (kind === "multivariate-paths")
    return partsOf(
      (items as MultivariatePaths[]).flatMap(({ margins }) => margins),
      details,
    );
  if (isResultKind(kind)) return [resultSheets(items as Result[], details)];
  if (isPanel(content)) return [[panelSheet(content)]];
  if (kind === "table") return (items as Table[]).map((table) => [tableSheet(table)]);
  if (kind === "figure" || kind === "prose")
    throw new VolbookError(
      `writeData saves data, and this is ${kind === "figure" ? "a figure" : "prose"}. Pass the result that it was made from.`,
    );
  if (isList(content)) {
    if (items.every(isOurs) && Array.isArray(content)) {
      return [...new Set(items.map(kindOf))].flatMap((own) =>
        partsOf(
          items.filter((item) => kindOf(item) === own),
          details,
        ),
      );
    }
    if (!isRows(content)) return [[fromColumns("Data", [["value", content]])]];
    return content.every(isList)
      ? [unfolded("Data", [{ data: content }])]
      : unfolded("Data", content as Row[]).map((sheet) => [sheet]);
  }
  const entries = Object.entries(content);
  if (entries.every(([, value]) => isSeries(value)))
    return partsOf(
      entries.map(([name, series]): Series => ({ ...series, name })),
      details,
    );
  if (entries.every(([, value]) => isOurs(value) || isRows(value))) {
    const named = (name: string, sheets: Sheet[]): Sheet[] =>
      sheets.map((sheet, i) => ({ ...sheet, name: i === 0 ? name : `${name} ${sheet.name.toLowerCase()}` }));
    return entries.flatMap(([name, value]) => partsOf(value, details).map((sheets) => named(name, sheets)));
  }
  return unfolded("Data", [content as Row]).map((sheet) => [sheet]);
}

function jsonOf(content: object): string {
  const body = isList(content) ? { results: content } : content;
  const plain = (key: string, value: unknown): unknown => {
    if (Number.isNaN(value))
      throw new VolbookError(`writeData: the value of "${key}" is NaN. Use null for a missing value.`);
    return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
  };
  return `${JSON.stringify({ formatVersion: FORMAT_VERSION, ...body }, plain)}\n`;
}

function csvOf(path: string, content: object): string {
  const parts = partsOf(content, false);
  if (parts.length === 1) return rowsToCsv([parts[0][0].headings, ...parts[0][0].rows]);
  throw new VolbookError(
    `${path}: a CSV file holds one table, and this data makes ${parts.length}. Write a .xlsx file, or each part to its own file.`,
  );
}

/**
 * Saves a series, any result, a list of them, or your own rows as `.csv`, `.xlsx` or `.json`, at full precision. In a
 * workbook, `{ Returns: series, Model: fit }` names the sheets. The file is written whole or not at all.
 */
export function writeData(path: string, content: object): void {
  const format = formatOf(path);
  if (typeof (content as Promise<unknown> | null)?.then === "function") {
    throw new VolbookError(`${path}: the data is a promise. Put await before the call that gives it.`);
  }
  if (typeof content !== "object" || content === null || Object.keys(content).length === 0) {
    throw new VolbookError(
      `${path}: there is nothing to write. Give a series, a result, or a list of them or of rows.`,
    );
  }
  if (format === ".json") writeWhole(path, jsonOf(content));
  else writeWhole(path, format === ".csv" ? csvOf(path, content) : workbookOf(partsOf(content, true).flat()));
}

import { VolbookError } from "../../../base/errors.js";
import { isRecord } from "../../../base/options.js";
import { quoted } from "../../wording.js";
import { isDateText } from "../dates/text.js";
import { roleOf } from "../vocabulary.js";
import { type Cell, type Grid, LIMITS, tooLong } from "./grid.js";
import { fromTables, type Records } from "./json-tables.js";
import { chooseTable } from "./sections.js";

type Fields = Record<string, unknown>;

const isScalar = (value: unknown): boolean => typeof value !== "object" || value === null;
const isColumn = (value: unknown): value is unknown[] =>
  Array.isArray(value) && value.length > 0 && value.every(isScalar);
const isIndexKey = (key: string): boolean => isDateText(key) || /^-?\d+$/.test(key);
const isIndexed = (value: unknown): value is Fields =>
  isRecord(value) && Object.keys(value).length > 0 && Object.keys(value).every(isIndexKey);
const own = (fields: Fields, key: string): unknown => (Object.hasOwn(fields, key) ? fields[key] : null);

function keysOf(name: string, records: Fields[]): string[] {
  const keys = new Set<string>();
  for (const record of records) for (const key of Object.keys(record)) keys.add(key);
  if (keys.size > LIMITS.rows) throw tooLong(name);
  return [...keys];
}

function fromList(name: string, list: unknown[]): Records {
  if (!list.every(isRecord)) return { header: [], count: list.length, row: (i) => [list[i]].flat() };
  const keys = keysOf(name, list);
  // A record may hold its prices or the parts of its date in another, and MongoDB wraps a date as { "$date": ... }.
  const inner = keys.flatMap((key) => {
    const fields = own(list[0], key);
    return isRecord(fields)
      ? Object.keys(fields).map((part) => ({ key, part, heading: part === "$date" ? key : part }))
      : [];
  });
  const meaning = (key: string): string | undefined => (/^[ohlc]$/.test(key) ? key : roleOf(key));
  const roles = [...keys, ...inner.map(({ part }) => part)].map(meaning);
  const isOnly = (key: string): boolean => !!meaning(key) && roles.filter((role) => role === meaning(key)).length === 1;
  const opened = inner.filter(({ part }) => part === "$date" || isOnly(part));
  const flat = keys.filter((key) => !opened.some((each) => each.key === key));
  return {
    header: [...flat, ...opened.map(({ heading }) => heading)],
    count: list.length,
    row: (i) => [
      ...flat.map((key) => own(list[i], key)),
      ...opened.map(({ key, part }) => own(Object(own(list[i], key)), part)),
    ],
  };
}

function fromColumns(name: string, columns: [string, unknown[]][]): Records {
  const [first, { length }] = columns[0];
  const uneven = columns.find(([, values]) => values.length !== length);
  if (uneven) {
    throw new VolbookError(
      `${name}: ${quoted(first)} has ${length} values and ${quoted(uneven[0])} has ${uneven[1].length}. Write null for each missing one.`,
    );
  }
  return { header: columns.map(([key]) => key), count: length, row: (i) => columns.map(([, values]) => values[i]) };
}

/** The table in a JSON value: records, rows, columns, pandas' layouts, or one of them inside a wrapper. */
function recordsIn(name: string, value: unknown, wanted?: string | number, depth = 0): Records | undefined {
  if (depth > 8 || isScalar(value)) return undefined;
  if (Array.isArray(value)) {
    const wrapped = value.length === 1 ? recordsIn(name, value[0], wanted, depth + 1) : undefined;
    return wrapped ?? fromList(name, value);
  }
  const fields = value as Fields;
  const entries = Object.entries(fields);
  const { columns = fields.column_names, data, index, timestamp, indicators } = fields;
  if (isColumn(columns) && Array.isArray(data)) {
    const lead = (i: number): unknown[] => (Array.isArray(index) ? [i < 0 ? "" : index[i]] : []);
    return { header: [...lead(-1), ...columns], count: data.length, row: (i) => [...lead(i), ...[data[i]].flat()] };
  }
  if (isColumn(timestamp) && isRecord(indicators)) {
    // Yahoo's chart service.
    const quotes = Object.values(indicators).flat().filter(isRecord).flatMap(Object.entries);
    return fromColumns(name, [["timestamp", timestamp], ...quotes.filter(([, values]) => isColumn(values))]);
  }
  if (isIndexed(fields)) {
    const body = fromList(name, Object.values(fields));
    return {
      ...body,
      header: body.header.length ? ["", ...body.header] : [],
      row: (i) => [entries[i][0], ...body.row(i)],
    };
  }
  const indexed = entries.filter(
    (entry): entry is [string, Fields] => isIndexed(entry[1]) && isColumn(Object.values(entry[1])),
  );
  if (indexed.length > 0) {
    const keys = keysOf(
      name,
      indexed.map(([, column]) => column),
    );
    const row = (i: number): unknown[] => [keys[i], ...indexed.map(([, column]) => own(column, keys[i]))];
    return { header: ["", ...indexed.map(([key]) => key)], count: keys.length, row };
  }
  const tables = entries.flatMap(([key, inner]) => {
    const records =
      isColumn(inner) || key === "schema" || key === "meta" ? undefined : recordsIn(name, inner, wanted, depth + 1);
    return records && records.count > 1 ? { key, records } : [];
  });
  const lists = entries.filter((entry): entry is [string, unknown[]] => isColumn(entry[1]));
  if (tables.length === 0) return lists.length > 0 ? fromColumns(name, lists) : undefined;
  return tables.length === 1 ? tables[0].records : fromTables(name, tables, wanted);
}

function parsed(name: string, text: string): unknown {
  // Python writes a missing number as NaN, which JSON lacks.
  const strict = text.includes("NaN")
    ? text.replace(/"(?:[^"\\]|\\.)*"|\bNaN\b/g, (token) => (token === "NaN" ? "null" : token))
    : text;
  try {
    return JSON.parse(strict);
  } catch (error) {
    try {
      return strict.split(/[\r\n]+/).flatMap((line) => (line.trim() ? [JSON.parse(line)] : []));
    } catch {
      throw new VolbookError(
        `${name} is not valid JSON: ${(error as Error).message.replace(/\p{Cc}+/gu, " ")}. Correct it.`,
      );
    }
  }
}

const cellOf = (value: unknown): Cell =>
  typeof value === "number" || typeof value === "string"
    ? value
    : isScalar(value)
      ? String(value ?? "")
      : "a nested value";

/** JSON, or JSON Lines, as a grid. */
export function jsonGrid(name: string, text: string, wanted?: string | number): Grid {
  const records = recordsIn(name, parsed(name, text), wanted);
  if (!records) {
    throw new VolbookError(
      `${name} holds no table. Write a list of records, such as [{"date": "2003-01-02", "close": 31.85}].`,
    );
  }
  const scan: Grid["scan"] = (visit) => {
    if (visit(records.header.map(cellOf), 0) === false) return;
    for (let i = 0; i < records.count; i++) if (visit(records.row(i).map(cellOf), i + 1) === false) return;
  };
  if (wanted !== undefined && !records.note) chooseTable(name, [""], wanted);
  return {
    name,
    lineWord: "record",
    notes: records.note ? [records.note] : [],
    exceeds: (rows) => records.count > rows,
    scan,
  };
}

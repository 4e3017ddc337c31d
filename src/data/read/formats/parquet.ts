import { createRequire } from "node:module";
import type { Compressors, FileMetaData, RowGroup, SchemaTree } from "hyparquet";
import { VolbookError } from "../../../base/errors.js";
import { DAY, isoDay } from "../../calendar.js";
import { type Zone, zoneOf } from "../../zones.js";
import { type Cell, checkMemory, type Grid, LIMITS, overLimit, tooLarge, tooLong, tooWide } from "./grid.js";
import { checkPages } from "./parquet-pages.js";

const require = createRequire(import.meta.url);

/** Keeps times as milliseconds, since a Date for each of millions would fill the memory. */
const PARSERS = {
  timestampFromMilliseconds: Number,
  timestampFromMicroseconds: (micros: bigint) => Number(micros / 1000n),
  timestampFromNanoseconds: (nanos: bigint) => Number(nanos / 1_000_000n),
  dateFromDays: (days: number) => days * DAY,
};

/** What pandas records of a frame: which columns were its index, and the zone of their times. */
interface Frame {
  index_columns?: unknown[];
  columns?: { field_name?: string; metadata?: { timezone?: string } | null }[];
}

const frameOf = ({ key_value_metadata: pairs }: FileMetaData): Frame =>
  JSON.parse(pairs?.find(({ key }) => key === "pandas")?.value ?? "{}");

function timeText(time: number, zone?: Zone): string {
  const offset = zone?.(time) ?? 0;
  if (!zone && time % DAY === 0) return isoDay(time / DAY);
  const ahead = zone ? `${offset < 0 ? "-" : "+"}${new Date(Math.abs(offset)).toISOString().slice(11, 16)}` : "";
  return new Date(time + offset).toISOString().slice(0, 23) + ahead;
}

/** How the values of a column become cells. */
function cellMaker({ element }: SchemaTree, frame: Frame): (value: unknown) => Cell {
  const { type, converted_type: converted = "", logical_type: logical, name } = element;
  if (type === "INT96" || /^(DATE|TIMESTAMP)/.test(logical?.type ?? converted)) {
    const given = frame.columns?.find(({ field_name }) => field_name === name)?.metadata?.timezone;
    const isInstant = logical?.type === "TIMESTAMP" && logical.isAdjustedToUTC;
    const zone = isInstant ? zoneOf(given?.replace(/^dateutil\//, "") ?? "UTC") : undefined;
    // A date that is marked in the newer way alone comes as a number of days.
    const unit = logical?.type === "DATE" && converted === "" ? DAY : 1;
    return (value) =>
      Math.abs(Number(value) * unit) < 1e15 && value !== null ? timeText(Number(value) * unit, zone) : "";
  }
  return (value) => {
    if (typeof value === "number" || typeof value === "bigint") return Number.isNaN(value) ? "" : Number(value);
    return typeof value === "object" && value !== null ? "a nested value" : String(value ?? "");
  };
}

/** pandas writes an index without a name as `__index_level_0__`, and a name in two levels as `('Close', 'AAPL')`. */
const headerOf = (name: string): string =>
  name
    .replace(/^__index_level_\d+__$/, "")
    .replace(/^\('(.*)', '(.*)'\)$/, "$1 $2")
    .trim();

/** The values of some columns in one group of rows. The library's own way to them is asynchronous. */
function readGroup(
  bytes: Buffer,
  schema: SchemaTree,
  group: RowGroup,
  columns: SchemaTree[],
  compressors: Compressors,
): unknown[][] {
  const { readColumn } = require("hyparquet/src/column.js") as typeof import("hyparquet/src/column.js");
  const { DEFAULT_PARSERS } = require("hyparquet/src/convert.js") as typeof import("hyparquet/src/convert.js");
  const rows = Number(group.num_rows);
  const chunks = new Map(group.columns.map(({ meta_data: chunk }) => [chunk?.path_in_schema[0], chunk]));
  return columns.map((column) => {
    const { element } = column;
    const chunk = chunks.get(element.name);
    if (!chunk) throw new Error(`it lacks the column ${element.name}`);
    const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
    // A copy, since the library takes the data to be aligned.
    const own = new Uint8Array(bytes.subarray(start, start + Number(chunk.total_compressed_size)));
    checkPages(own, chunk, { rows, isOptional: element.repetition_type !== "REQUIRED", compressors });
    const { data } = readColumn(
      { view: new DataView(own.buffer), offset: 0 },
      { groupStart: 0, selectStart: 0, selectEnd: rows, groupRows: rows },
      {
        ...chunk,
        pathInSchema: chunk.path_in_schema,
        element,
        schemaPath: [schema, column],
        compressors,
        parsers: { ...DEFAULT_PARSERS, ...PARSERS },
      },
    );
    const values = data.flatMap((page) => Array.from(page as ArrayLike<unknown>));
    if (values.length !== rows) throw new Error(`the column ${element.name} is cut short`);
    return values;
  });
}

function open(name: string, bytes: Buffer, guarded: <T>(step: () => T) => T): Grid {
  const { parquetMetadata, parquetSchema } = require("hyparquet") as typeof import("hyparquet");
  const { compressors } = require("hyparquet-compressors") as { compressors: Compressors };
  const footer = bytes.subarray(-8 - bytes.readUInt32LE(bytes.length - 8));
  const metadata = parquetMetadata(new Uint8Array(footer).buffer);
  const schema = parquetSchema(metadata);
  const frame = frameOf(metadata);
  const isIndex = ({ element }: SchemaTree): number => Number(frame.index_columns?.includes(element.name) ?? false);
  const columns = schema.children
    .filter(({ children, element }) => children.length === 0 && element.repetition_type !== "REPEATED")
    .sort((a, b) => isIndex(b) - isIndex(a));
  const groups = metadata.row_groups;
  const rows = groups.reduce((sum, { num_rows }) => sum + Math.abs(Number(num_rows)), 0);
  const unpacked = groups
    .flatMap((group) => group.columns)
    .reduce((sum, { meta_data }) => sum + Number(meta_data?.total_uncompressed_size), 0);
  if (rows > LIMITS.rows) throw tooLong(name);
  if (columns.length > LIMITS.columns) throw tooWide(name);
  if (rows * columns.length > LIMITS.values) throw overLimit(name, "the table", "values", "Save fewer columns.");
  if (unpacked > LIMITS.bytes) throw tooLarge(name, "the unpacked file");
  const largest = groups.reduce((most, { num_rows }) => Math.max(most, Number(num_rows)), 0);
  checkMemory(name, 50 * largest * columns.length, "Save it in smaller row groups, or as CSV.");

  const header = columns.map(({ element }) => headerOf(element.name));
  const makers = columns.map((column) => cellMaker(column, frame));
  // The first rows are gone through several times, so the last group read is kept.
  let kept: { group: RowGroup; values: unknown[][] } | undefined;
  const scan: Grid["scan"] = (visit) => {
    let line = 0;
    if (visit([...header], line) === false) return;
    for (const group of groups) {
      if (kept?.group !== group) {
        kept = undefined;
        kept = { group, values: guarded(() => readGroup(bytes, schema, group, columns, compressors)) };
      }
      const { values } = kept;
      for (let row = 0; row < (values[0]?.length ?? 0); row++) {
        if (
          visit(
            makers.map((make, c) => make(values[c][row])),
            ++line,
          ) === false
        )
          return;
      }
    }
  };
  const nested = schema.children.length - columns.length;
  return {
    name,
    lineWord: "record",
    notes: nested > 0 ? [`${name}: did not read its columns of lists or records.`] : [],
    scan,
  };
}

/** The flat columns of a Parquet file as a grid. */
export function parquetGrid(name: string, bytes: Buffer): Grid {
  const guarded = <T>(step: () => T): T => {
    try {
      return step();
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (error instanceof VolbookError || /MODULE|ESM/.test(code ?? "")) throw error;
      const reason = String(message)
        .replace(/\p{C}+/gu, " ")
        .slice(0, 100);
      throw new VolbookError(
        `${name} is damaged, or a form of Parquet that volbook cannot read (${reason}). Save it again, or as CSV.`,
      );
    }
  };
  return guarded(() => open(name, bytes, guarded));
}

import { gunzipSync } from "node:zlib";
import { VolbookError } from "../../../base/errors.js";
import { option } from "../../../base/options.js";
import { quoted } from "../../wording.js";
import { LIMITS, tooLarge } from "./grid.js";
import { chooseTable, titlesOf } from "./sections.js";
import type { Archive } from "./zip.js";

export function gunzipped(name: string, bytes: Buffer): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: LIMITS.bytes, chunkSize: 1 << 20 });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE") throw tooLarge(name, "the unpacked file");
    throw new VolbookError(`${name} is damaged or incomplete. Download or compress it again.`);
  }
}

const CLUTTER = /\/$|(^|\/)(__MACOSX\/|\.|read_?me|licen[cs]e|metadata_)/i;
/** Beside a file with one of the first endings, a `.txt` is a description. */
const ENDINGS = [/\.(csv|tsv|jsonl?|xlsx?|parquet|gz)$/i, /\.(txt|dat|prn)$/i, /./];

/** The table in a zip archive. `wanted` chooses among several, and is otherwise handed on to that one. */
export function memberOf(
  name: string,
  { sizes, unpack }: Archive,
  wanted?: string | number,
): { bytes: Buffer; note: string; table?: string | number } {
  if (sizes.has("mimetype") || sizes.has("[Content_Types].xml")) {
    throw new VolbookError(`${name} is an office document but no xlsx workbook. Save it as xlsx or CSV.`);
  }
  const files = [...sizes.keys()].filter((path) => !CLUTTER.test(path));
  const tables = ENDINGS.map((ending) => files.filter((path) => ending.test(path))).find(({ length }) => length > 0);
  if (!tables) throw new VolbookError(`${name} is an archive with no data in it. Download it again.`);
  if (tables.length > 1 && wanted === undefined) {
    throw new VolbookError(`${name} holds several files: ${titlesOf(tables)}. Choose one with ${option("table")}.`);
  }
  const path = tables[tables.length > 1 ? chooseTable(name, tables, wanted as string) : 0];
  if ((sizes.get(path) as number) > LIMITS.bytes) throw tooLarge(name, "the unpacked file");
  return {
    bytes: unpack(path),
    note: `${name}: read its file ${quoted(path)}.`,
    table: tables.length > 1 ? undefined : wanted,
  };
}

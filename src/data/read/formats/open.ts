import { readFileSync, readSync, statSync } from "node:fs";
import { basename } from "node:path";
import { UsageError, VolbookError } from "../../../base/errors.js";
import { option } from "../../../base/options.js";
import type { FormatOptions } from "../../options.js";
import { isNumber } from "../numbers.js";
import { delimitedGrid } from "./delimited.js";
import { decode, decoded, encodingOf } from "./encoding.js";
import { type Grid, headOf, isBlank, LIMITS, textOf, tooLarge, tooLong } from "./grid.js";
import { jsonGrid } from "./json.js";
import { checkJsonSize } from "./json-size.js";
import { parquetGrid } from "./parquet.js";
import { sectionOf } from "./sections.js";
import { gunzipped, memberOf } from "./unpack.js";
import { xlsGrid } from "./xls.js";
import { isWorkbook, xlsxGrid } from "./xlsx.js";
import { openZip } from "./zip.js";

let piped: Buffer | undefined;

/** All of standard input. It is kept, since it may be both the data and the realized volatility. */
export function standardInput(): Buffer {
  if (piped) return piped;
  const chunks: Buffer[] = [];
  const buffer = Buffer.allocUnsafe(1 << 16);
  for (let size = 0, count = -1; count !== 0; ) {
    try {
      count = readSync(0, buffer);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EOF") break;
      if (code !== "EAGAIN") throw new VolbookError(`Standard input cannot be read (${code}). Pipe a file into it.`);
      // A pipe that does not block has nothing yet.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
      continue;
    }
    size += count;
    if (size > LIMITS.bytes) throw tooLarge("stdin");
    chunks.push(Buffer.from(buffer.subarray(0, count)));
  }
  piped = Buffer.concat(chunks);
  return piped;
}

export function bytesOf(file: string): Buffer {
  if (file === "-") return standardInput();
  try {
    if (statSync(file).size > LIMITS.bytes) throw tooLarge(basename(file));
    return readFileSync(file);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    if (/^https?:/.test(file))
      throw new VolbookError(`${file}: volbook reads files, and fetches nothing. Download it first.`);
    if (code === "ENOENT" || code === "ENOTDIR")
      throw new VolbookError(`${file}: there is no such file. Check the path.`);
    if (code === "EISDIR") throw new VolbookError(`${file} is a folder. Name the files in it.`);
    throw new VolbookError(
      `${file} cannot be read (${code}). Check its permissions, and that no program has locked it.`,
    );
  }
}

/** Whether text has more lines than this that are not empty. Counting them is far quicker than parsing them. */
function hasMoreLines(bytes: Buffer, most: number): boolean {
  if (bytes.length <= most) return false;
  const end = bytes.includes(10) ? 10 : 13;
  let count = 0;
  for (let from = 0, at = bytes.indexOf(end); at >= 0 && count <= most; at = bytes.indexOf(end, from)) {
    if (at - from > Number(bytes[from] === 13)) count++;
    from = at + 1;
  }
  return count > most;
}

/** Formats that are not read, by how they start. */
const FOREIGN: [RegExp, string][] = [
  [/^%PDF/, "a PDF. Get the data as CSV, xlsx or JSON"],
  [/^(BZh\d1AY|ý7zXZ|7z¼¯|Rar!|\(µ\/ý)/, "compressed in a way other than gzip or zip. Unpack it first"],
  [/^.{257}ustar/s, "a tar archive. Unpack it first"],
  [
    /^(ARROW1|FEA1|<stata_dta>|SQLite format|RD[XA]\d\n)/,
    "in a format of Arrow, Stata, SQLite or R. Save the table as CSV or Parquet",
  ],
];

/** A spreadsheet that expects another delimiter puts each whole line of a CSV file into its first column. */
function unwrapped(grid: Grid): Grid {
  const head = headOf(grid, 20);
  const isLine = ({ cells: [first, ...rest] }: (typeof head)[0]): boolean =>
    rest.every(isBlank) && /[,;\t]/.test(textOf(first)) && !isNumber(first);
  if (head.length < 2 || !head.every(isLine)) return grid;
  const lines: string[] = [];
  let split = false;
  grid.scan(([first, ...rest], line) => {
    while (lines.length < line - 1) lines.push("\n");
    lines.push(`${textOf(first)}\n`);
    split ||= !rest.every(isBlank);
  });
  if (split) return grid;
  return { ...delimitedGrid(grid.name, () => lines), lineWord: grid.lineWord, notes: grid.notes };
}

function textGrid(name: string, bytes: Buffer, options: FormatOptions): Grid {
  const foreign = FOREIGN.find(([start]) => start.test(bytes.toString("latin1", 0, 300)));
  if (foreign) throw new VolbookError(`${name} is ${foreign[1]}.`);
  const { encoding, notes } = encodingOf(name, bytes, options.encoding);
  const start = decode(bytes.subarray(0, 2000), encoding).trimStart();
  if (start.includes("\0"))
    throw new VolbookError(
      `${name} holds zero bytes, so it is damaged or not text. Save the data as CSV, xlsx or JSON.`,
    );
  if (/^<(!doctype|html|\?xml|table)\b/i.test(start)) {
    throw new VolbookError(
      `${name} is a web page or XML, as a failed download often is. Get the data as CSV, xlsx or JSON.`,
    );
  }
  if (/^(```|\/\/|\/\*|#).*[\r\n]+[[{]/.test(start)) {
    throw new VolbookError(`${name}, line 1: JSON cannot have a comment or a code fence. Remove it.`);
  }
  if (!/^(\{\s*["}]|\[\s*([-\d"[{\]]|null|NaN))/.test(start)) {
    if (hasMoreLines(bytes, LIMITS.rows)) throw tooLong(name);
    const exceeds = (rows: number): boolean => hasMoreLines(bytes, rows);
    return { ...delimitedGrid(name, () => decoded(bytes, encoding), options.delimiter), notes, exceeds };
  }
  checkJsonSize(name, bytes);
  const grid = jsonGrid(name, decode(bytes, encoding), options.table);
  return { ...grid, notes: [...notes, ...grid.notes] };
}

/** An archive may hold a compressed file or a workbook, but must not hold itself. */
const MOST_LAYERS = 3;

function gridOf(name: string, bytes: Buffer, options: FormatOptions, layer = 0): Grid {
  if (layer > MOST_LAYERS) throw new VolbookError(`${name} holds archives within archives. Unpack it first.`);
  const magic = bytes.toString("hex", 0, 4);
  if (magic.startsWith("1f8b")) return gridOf(name, gunzipped(name, bytes), options, layer + 1);
  const archive = magic === "504b0304" || magic === "504b0506" ? openZip(name, bytes) : undefined;
  if (archive && !isWorkbook(archive)) {
    const { bytes: member, note, table } = memberOf(name, archive, options.table);
    const inner = gridOf(name, member, { ...options, table }, layer + 1);
    inner.notes.unshift(note);
    return inner;
  }
  let grid: Grid;
  if (archive) grid = xlsxGrid(name, archive, options.sheet);
  else if (magic === "d0cf11e0") grid = xlsGrid(name, bytes, options.sheet);
  else grid = magic === "50415231" ? parquetGrid(name, bytes) : textGrid(name, bytes, options);
  if (options.sheet !== undefined && grid.lineWord !== "row")
    grid.notes.push(`${name} is no workbook, so ${option("sheet")} does not apply to it.`);
  return grid.lineWord === "record" ? grid : sectionOf(unwrapped(grid), options.table);
}

/** A file, or standard input for `-`, as a grid. Its content decides the format, not its extension. */
export function openGrid(file: string, options: FormatOptions): Grid {
  if (typeof file !== "string" || file === "") throw new UsageError("Give the path of a file to read, as text.");
  return gridOf(file === "-" ? "stdin" : basename(file), bytesOf(file), options);
}

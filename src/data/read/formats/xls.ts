import { createRequire } from "node:module";
import { VolbookError } from "../../../base/errors.js";
import { serialTime } from "../dates/numbers.js";
import { type Cell, checkMemory, type Grid } from "./grid.js";
import { chooseSheet, dateText } from "./sheets.js";

const require = createRequire(import.meta.url);

/** What is used of xls-reader. A cell may also be a date, a truth value or an error such as #N/A. */
interface XlsReader {
  readXls(bytes: Uint8Array): { sheets: { name: string; visibility: string; rows: unknown[][] }[] };
}

function cellOf(value: unknown): Cell {
  if (!(value instanceof Date)) return typeof value === "number" ? value : String(value ?? "");
  // A bare time of day is dated at the start of the workbook's calendar, which may be that of 1904.
  const serial = (value.getTime() - serialTime(0)) / (serialTime(1) - serialTime(0));
  return dateText(Math.floor(serial) === 1462 ? serial - 1462 : serial, false);
}

/** Whether the file's own table of sectors counts on one beyond its end. The library would read that as zeros. */
function isCutShort(bytes: Buffer): boolean {
  const size = 2 ** bytes.readUInt16LE(30);
  const numbers = (start: number, count: number): number[] =>
    Array.from({ length: count }, (_, i) => bytes.readInt32LE(start + 4 * i));
  const sector = (id: number): number[] => numbers((id + 1) * size, size / 4);
  // The header lists the table's first sectors, and a chain of others lists the rest.
  const listed = numbers(76, 109);
  for (
    let next = bytes.readInt32LE(68);
    next > 0 && listed.length < bytes.readUInt32LE(44);
    next = listed.pop() as number
  ) {
    if (listed.push(...sector(next)) > bytes.length) return true;
  }
  const table = listed.slice(0, bytes.readUInt32LE(44)).flatMap((id) => (id < 0 ? [] : sector(id)));
  const lacking = (table.findLastIndex((entry) => entry !== -1) + 2) * size - bytes.length;
  // Some programs do not fill the last sector, and stop at the record that ends a sheet.
  return lacking > 0 && (lacking >= size || !/\n\0{3,}$/.test(bytes.toString("latin1", bytes.length - size)));
}

/** One sheet of a workbook of Excel 97 to 2003 as a grid. */
export function xlsGrid(name: string, bytes: Buffer, wanted?: string | number): Grid {
  // Excel 95 names its stream Book, and writes text in a way that would be misread.
  const isReadable = bytes.includes("Workbook", 0, "utf16le");
  checkMemory(name, 60 * bytes.length, "Save the sheet as CSV.");
  const { readXls } = require("xls-reader") as XlsReader;
  let sheets: ReturnType<XlsReader["readXls"]>["sheets"] = [];
  try {
    if (isReadable && !isCutShort(bytes)) ({ sheets } = readXls(bytes));
  } catch {
    // The library's reasons speak of sectors and records, and the cure is the same for all.
  }
  if (sheets.length === 0) {
    throw new VolbookError(
      `${name} is damaged or cut short, locked by a password, or no workbook of Excel 97 or later. Save it as xlsx or CSV, without a password.`,
    );
  }
  const gridOf = (rows: unknown[][]): Grid => ({
    name,
    lineWord: "row",
    notes: [],
    scan(visit) {
      for (let i = 0; i < rows.length; i++) if (visit(rows[i].map(cellOf), i + 1) === false) return;
    },
  });
  const all = sheets.map(({ name: title, visibility, rows }) => ({
    title,
    hidden: visibility !== "visible",
    open: () => gridOf(rows),
  }));
  return chooseSheet(name, all, wanted);
}

import { createRequire } from "node:module";
import { UsageError, VolbookError } from "../../../base/errors.js";
import { optionName } from "../../../base/options.js";
import { numberedDates } from "../dates/numbers.js";
import { isClockText, isDateText } from "../dates/text.js";
import { isMissing, isNumber } from "../numbers.js";
import { type Grid, LIMITS, overLimit } from "./grid.js";

const require = createRequire(import.meta.url);

/** Stands for the delimiter of a file with one column. */
const NONE = "\x1f";

interface Parsed {
  data: string[][];
  errors: { row?: number }[];
  meta: { cursor: number };
}

/** The complete rows of the text, which is the start or the rest of a file. */
function parse(text: string, delimiter: string): Parsed {
  const { Parser } = require("papaparse") as typeof import("papaparse");
  return new Parser({ delimiter, newline: "\n" }).parse(text, 0, true);
}

/** Removes the padding that would hide an opening quote or, between spaces, make empty cells. */
function unpadded(text: string, delimiter: string): string {
  if (delimiter === " ") return text.replace(/[ \t]+/g, " ").replace(/^ | $/gm, "");
  return text.includes(`${delimiter} "`) ? text.replaceAll(`${delimiter} "`, `${delimiter}"`) : text;
}

const isValue = (cell: string): boolean => isNumber(cell) || isDateText(cell) || isClockText(cell) || isMissing(cell);

/** Whether lines such as `1,234` are two columns, going by a header of two names or a first column that counts. */
function splitsAtCommas(rows: string[][]): boolean {
  const start = rows.findIndex((row) => row.every(isValue));
  const body = rows.slice(start).filter((row) => row.every(isValue));
  if (start < 0 || body.some((row) => row.length < 2)) return false;
  if (start > 0) return rows[start - 1].length === body[0].length && !isNumber(rows[start - 1].join());
  const firsts = body.map((row) => Number(row[0]));
  const steady = [1, -1].some((sign) => firsts.every((value, i) => i === 0 || sign * (value - firsts[i - 1]) > 0));
  return steady && (numberedDates(firsts) !== undefined || firsts.every((value, i) => value === firsts[0] + i));
}

/** The delimiter that leaves the least text that is neither date nor number. */
function delimiterOf(start: string): string {
  const lines = start.split("\n").filter((line) => line.trim() !== "");
  const sample = lines.slice(0, 200);
  const rowsUnder = (delimiter: string): string[][] =>
    sample.map((line) => {
      const text = unpadded(line, delimiter);
      return text.includes('"') ? (parse(`${text}\n`, delimiter).data[0] ?? [line]) : text.split(delimiter);
    });
  const score = (delimiter: string): number => {
    const rows = rowsUnder(delimiter);
    // Spaces also part the words of titles and names, so they count only in rows that they split cleanly.
    const counted =
      delimiter === " " ? rows.filter((row) => row.slice(1).every(isValue) && !/[,;|]/.test(row[0])) : rows;
    return counted.flat().reduce((digits, cell) => digits + (isValue(cell) ? cell.replace(/\D/g, "").length : 0), 0);
  };
  const candidates = [NONE, "\t", ";", "|", ",", " "].filter((mark) => mark === NONE || start.includes(mark));
  const scores = candidates.map(score);
  // The earliest of those that do about as well as the best, so that digits in a title decide nothing.
  const best = candidates[scores.findIndex((value) => value >= 0.9 * Math.max(...scores))];
  return best === NONE && splitsAtCommas(rowsUnder(",")) ? "," : best;
}

function* withUnixLineEnds(pieces: Iterable<string>): Generator<string> {
  let held = "";
  let last = "";
  for (const piece of pieces) {
    const text = held + piece;
    held = text.endsWith("\r") ? "\r" : "";
    last = text.slice(0, text.length - held.length).replace(/\r\n?/g, "\n");
    yield last;
  }
  if (held || !last.endsWith("\n")) yield "\n";
}

/** Delimited text as a grid. `pieces` gives the text from its start each time that it is called. */
export function delimitedGrid(name: string, pieces: () => Iterable<string>, given?: string): Grid {
  let start = "";
  for (const piece of withUnixLineEnds(pieces())) {
    start += piece;
    if (start.length > 30_000) break;
  }
  const declared = /^"?sep=(.)"?\s*$/i.exec(start.split("\n", 1)[0])?.[1];
  const delimiter =
    given === "tab" || given === "\\t" ? "\t" : given === "space" ? " " : (given ?? declared ?? delimiterOf(start));
  if (!/^[^"\r\n]$/.test(delimiter)) {
    throw new UsageError(`${optionName("delimiter")} cannot be "${given}". Use one character, or tab or space.`);
  }
  const scan: Grid["scan"] = (visit) => {
    let rest = "";
    let line = 1;
    const unclosed = (): VolbookError =>
      new VolbookError(`${name}, line ${line}: a quotation mark opens a cell and does not close it. Correct the line.`);
    for (const piece of withUnixLineEnds(pieces())) {
      const whole = rest + piece;
      const end = whole.lastIndexOf("\n") + 1;
      const text = unpadded(whole.slice(0, end), delimiter);
      const { data, errors, meta } = parse(text, delimiter);
      const hasQuotes = text.includes('"');
      for (let i = 0; i < data.length; i++) {
        if (errors[0]?.row === i) throw unclosed();
        if (!(declared && line === 1) && visit(data[i], line) === false) return;
        line++;
        if (hasQuotes) for (const cell of data[i]) if (cell.includes("\n")) line += cell.split("\n").length - 1;
      }
      rest = text.slice(meta.cursor) + whole.slice(end);
      if (rest.length <= LIMITS.lineLength) continue;
      throw rest.includes("\n")
        ? unclosed()
        : overLimit(name, `line ${line}`, "lineLength", "Check that the file is a table.");
    }
    if (rest.trim() !== "") throw unclosed();
  };
  return { name, lineWord: "line", delimiter, notes: [], scan };
}

import { VolbookError } from "../../../base/errors.js";
import { option } from "../../../base/options.js";
import { times } from "../../../math/vectors.js";
import { quoted } from "../../wording.js";
import { isClockText, isDateText } from "../dates/text.js";
import { type Cell, type Grid, isBlank, placeIn, type Row, textOf } from "../formats/grid.js";
import { anyNumberIn, isMissing, isNumber } from "../numbers.js";
import { isAmong, roleOf } from "../vocabulary.js";

export type Kind = "missing" | "number" | "date" | "clock" | "text";

function kindOf(cell: Cell | undefined): Kind {
  if (isMissing(cell)) return "missing";
  if (isNumber(cell)) return "number";
  return isDateText(cell) ? "date" : isClockText(cell) ? "clock" : "text";
}

/** A row of units may hold "(1000)", which elsewhere is an accountant's −1000. */
const isUnits = (cells: Cell[]): boolean =>
  cells.every((cell) => !isNumber(cell) || /^\(10{3,}\)$/.test(textOf(cell))) && !cells.some(isDateText);

export const mode = <T>(values: T[]): T | undefined => {
  const counts = new Map<T, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce<[T, number] | undefined>(
    (best, entry) => (best && best[1] > entry[1] ? best : entry),
    undefined,
  )?.[0];
};

/** What each column mostly holds. Text with a fifth or more of numbers is a number column with faults. */
function columnKinds(rows: Kind[][]): Kind[] {
  return times(Math.max(...rows.map((row) => row.length)), (column) => {
    const kinds = rows.map((row) => row[column] ?? "missing").filter((kind) => kind !== "missing");
    const usual = mode(kinds) ?? "missing";
    return usual === "text" && kinds.filter((kind) => kind === "number").length >= kinds.length / 5 ? "number" : usual;
  });
}

/** Parts the first rows of a file into those above the data and the data, and says what each column holds. */
export function findBody(grid: Grid, head: Row[]): { above: Row[]; body: Row[]; kinds: Kind[] } {
  if (head.length === 0) throw new VolbookError(`${grid.name} is empty. Export or download it again.`);
  const rows = head.map(({ cells }) =>
    cells.map(isUnits(cells) ? (cell) => (isNumber(cell) ? "text" : kindOf(cell)) : kindOf),
  );
  const dated = rows.filter((row) => row.includes("date") && row.filter((kind) => kind !== "missing").length > 1);
  const numeric = rows.filter((row) => row.includes("number"));
  if (numeric.length + dated.length === 0) {
    throw new VolbookError(
      head.length === 1
        ? `${grid.name} has only the ${grid.lineWord} ${quoted(head[0].cells.join(grid.delimiter?.replace(/\p{Cc}/u, " ")))}, and no rows of data. Export or download it again.`
        : `${grid.name} has no rows of numbers. Check that the export worked${grid.delimiter ? `; if its columns are parted unusually, give ${option("delimiter")}` : ""}.`,
    );
  }
  const across = rows.findIndex((row) => row.filter((kind) => kind === "date").length > Math.max(3, 0.7 * row.length));
  if (across >= 0 && dated.length <= numeric.length) {
    throw new VolbookError(
      `${placeIn(grid, head[across].line)}: the dates run across the table. Transpose it, to one row for each date.`,
    );
  }
  const kinds = columnKinds(dated.length > numeric.length / 2 ? dated : numeric);
  const date = kinds.indexOf("date");
  const numbers = kinds.flatMap((kind, column) => (kind === "number" ? column : []));
  const has = (row: Kind[], kind: Kind): boolean => numbers.some((column) => row[column] === kind);
  const isDated = (row: Kind[]): boolean => date >= 0 && row[date] === "date";
  const namesAll = (row: Kind[]): boolean =>
    !isDated(row) && [date, ...numbers].every((at) => at < 0 || row[at] === "text");

  // From the first row that is plainly data, back over those that are data with gaps or faults.
  let start = rows.findIndex((row) => (date < 0 ? !has(row, "text") : isDated(row)) && has(row, "number"));
  if (start < 0) start = rows.findIndex((row) => isDated(row) || has(row, "number"));
  for (; start > 0; start--) {
    const row = rows[start - 1];
    const lead = textOf(head[start - 1].cells[Math.max(date, 0)]);
    // Names may be numbers, as maturities and some tickers are, and so may a vendor's details under the names.
    const isHeader = isAmong(roleOf(lead), ["date", "time"]) || (date >= 0 && !/\d/.test(lead) && lead !== "");
    const underNames = rows.slice(0, start - 1).some(namesAll);
    const [own, next] = [start - 1, start].map((at) => numbers.map((column) => anyNumberIn(head[at].cells[column])));
    const continues = own.some((value, i) => value !== 1 && Math.abs(value / next[i] - 1) < 0.2);
    const faulty =
      has(row, "number") &&
      (isHeader ? underNames && continues && !roleOf(lead) : underNames || (date >= 0 && lead !== ""));
    const gap = date < 0 && start > 1 && row.every((kind) => kind === "missing");
    if (!isDated(row) && !faulty && !gap) break;
  }
  // pandas names the columns of an array 0, 1, 2, after an empty cell for the index.
  const [first, ...rest] = head[start].cells;
  if (rest.length > 0 && isBlank(first) && rest.every((cell, i) => textOf(cell) === String(i))) start++;
  if (start === head.length)
    throw new VolbookError(`${grid.name} has a header and no rows of numbers. Export it again.`);
  return {
    above: head.slice(0, start),
    body: head.slice(start),
    kinds: columnKinds(rows.slice(start).filter((row) => (date < 0 ? has(row, "number") : row.includes("date")))),
  };
}

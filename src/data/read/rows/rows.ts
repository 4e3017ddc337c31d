import { VolbookError } from "../../../base/errors.js";
import { option } from "../../../base/options.js";
import { counted, listed } from "../../wording.js";
import { Stamps } from "../dates/stamps.js";
import {
  type Cell,
  isBlank,
  LIMITS,
  linesIn,
  NumberList,
  overLimit,
  placeIn,
  type Row,
  textOf,
  tooLong,
} from "../formats/grid.js";
import type { Column } from "../layout/column.js";
import { spoil, type Table, widthFault } from "../layout/table.js";
import { isMissing, isNumber, numberIn } from "../numbers.js";
import { fold, TOTAL } from "../vocabulary.js";
import { decimalMarks } from "./decimal-marks.js";
import { PeriodFaults } from "./period-faults.js";
import { notData, notNumber } from "./row-faults.js";
import { Tickers } from "./tickers.js";

/** Columns that share their dates, in the file's order. */
export interface Rows {
  lines: Float64Array;
  /** For each column, with NaN where it is missing. */
  values: Float64Array[];
  /** For each column, whether its numbers have percent signs. */
  percent: boolean[];
  /** The position in `tickers` of each row's ticker. */
  groups: Float64Array;
  tickers: string[];
  times: Float64Array | null;
  offsets: Float64Array | null;
}

/** More rows of numbers than this below the data are no summary of it. */
const MOST_TOTALS = 12;

const isTotal = (cells: Cell[]): boolean => cells.some((cell) => TOTAL.test(fold(textOf(cell))));

/** Reads columns that share their dates, refusing whatever is neither data, a gap nor a note below the data. */
export function readRows(table: Table, columns: Column[]): Rows {
  const { grid, header, body, all, ticker, notes } = table;
  const { dates } = columns[0];
  const stamps = dates && new Stamps(dates);
  const counts = columns.filter((column) => !table.spare?.has(column)).length;
  const tooMany = (): VolbookError =>
    overLimit(grid.name, "the data", "values", `Choose fewer series with ${option("column")}.`);
  if (grid.exceeds?.(LIMITS.values / counts + body[0].line + MOST_TOTALS)) throw tooMany();
  const marks = decimalMarks(table, columns);
  const waiting = new PeriodFaults(stamps ? table.options : null);
  const dropped = new Set<number>();
  const refuse = (row: number, hasDate: boolean, error: Error): void => {
    waiting.add(row, hasDate, () => {
      throw error;
    });
    if (hasDate) dropped.add(row);
  };
  const [lines, groups] = [new NumberList(), new NumberList()];
  const values = columns.map(() => new NumberList());
  const tickers = new Tickers();
  const signed = columns.map(() => ({ percent: 0, bare: 0, odd: 0 }));
  const faults = new Map<number, VolbookError>();
  const passed = { empty: 0, repeats: [] as number[], short: [] as number[], below: [] as number[], totals: 0 };
  let firstBelow: Row | undefined;
  const filledWidth = all.findLastIndex(({ kind, text }) => kind !== "missing" || text !== "") + 1;
  const alwaysFull =
    all.some(({ role }) => role === "high") &&
    body.slice(0, -1).filter(({ cells }) => cells.length < filledWidth).length < 2;
  const sideBySide = table.columns.some((column) => column.dates !== dates);
  const headerText = new Set(header.map(({ cells }) => cells.map(textOf).join()));

  const isUndatedData = (cells: Cell[]): boolean =>
    table.columns.every(({ index }) => isMissing(cells[index]))
      ? cells.every(isMissing)
      : table.columns.some(({ index }) => isNumber(cells[index])) && !isTotal(cells);

  const passOver = (cells: Cell[], line: number): void => {
    const hasNumbers = columns.some(({ index }) => isNumber(cells[index]));
    if (headerText.has(cells.map(textOf).join()) || /^# /.test(textOf(cells[0]))) passed.repeats.push(line);
    else if (!(sideBySide && !hasNumbers && isMissing(cells[dates?.index ?? 0]))) {
      // A row of totals may sum dates that are numbers too.
      const isSum = isNumber(cells[dates?.index ?? 0]) && isTotal(cells);
      if (hasNumbers && dates && /^\d/.test(textOf(cells[dates.index])) && !isSum) {
        refuse(lines.length, false, notData(table, columns, { cells, line }));
        return;
      }
      firstBelow ??= { cells, line };
      passed.below.push(line);
      if (hasNumbers && ++passed.totals > MOST_TOTALS) throw notData(table, columns, firstBelow);
    }
  };

  const shapeFault = (cells: Cell[], line: number): VolbookError | undefined => {
    if (cells.length > filledWidth) return widthFault(grid, { cells, line }, all.length);
    if (cells.length === filledWidth || !grid.delimiter) return undefined;
    if (!alwaysFull || !cells.some(isNumber)) return void passed.short.push(line);
    return new VolbookError(
      `${placeIn(grid, line)} has ${counted(cells.length, "cell")}, and the table has ${filledWidth} columns. Complete or remove the line.`,
    );
  };

  let lastLine = body[0].line - 1;
  let blanks = 0;
  grid.scan((cells, line) => {
    if (line > LIMITS.rows) throw tooLong(grid.name);
    if (line <= lastLine) return;
    // Among dated rows, one of dashes with no date is as empty as a blank one.
    if (cells.every(stamps ? isMissing : isBlank)) return void blanks++;
    if (!(stamps ? stamps.add(cells, line) : isUndatedData(cells))) return passOver(cells, line);
    const row = lines.length;
    if (firstBelow) {
      refuse(row, false, notData(table, columns, firstBelow));
      [firstBelow, passed.below, passed.totals] = [undefined, [], 0];
    }
    const misshapen = cells.length !== filledWidth && shapeFault(cells, line);
    if (misshapen) refuse(row, true, misshapen);
    if (row * counts > LIMITS.values) throw tooMany();
    [passed.empty, blanks, lastLine] = [passed.empty + blanks, 0, line];
    lines.push(line);
    let group = -1;
    if (ticker) {
      const name = textOf(cells[ticker.column.index]);
      if (name === "" && ticker.certain)
        refuse(
          row,
          true,
          new VolbookError(`${placeIn(grid, line, ticker.column.label)}: the ticker is missing. Fill it in.`),
        );
      else if (!misshapen) group = tickers.idOf(name);
      groups.push(group);
    }
    for (let c = 0; c < columns.length; c++) {
      const column = columns[c];
      const cell = cells[column.index];
      const value = numberIn(cell, marks[c]);
      values[c].push(column.decode ? column.decode(value, cells) : value);
      if (!Number.isNaN(value)) {
        const form = typeof cell === "string" && cell.includes("%") ? "percent" : "bare";
        if (value !== 0 && signed[c][form]++ === 0) signed[c].odd = line;
      } else if (!isMissing(cell) && !column.codes?.test(textOf(cell)) && !faults.has(c) && !table.spare?.has(column)) {
        waiting.add(row, true, () => {
          const fault = notNumber(placeIn(grid, line, column.label), cell, marks[c]);
          // A column that began empty may turn out to hold only remarks.
          if (column.kind === "missing" && columns.length > 1) faults.set(c, faults.get(c) ?? fault);
          else spoil(table, fault, column, tickers.names[group]);
        });
      }
    }
  });

  if (lines.length === 0 && firstBelow) throw notData(table, columns, firstBelow);
  const stamped = stamps?.finish(
    table.options.dateOrder,
    (line) => placeIn(grid, line, dates?.label),
    (row, error) => refuse(row, true, error),
  );
  if (stamped) waiting.settle(stamped.times, stamped.offsets !== null);
  for (const [c, fault] of faults) if (values[c].values.some(Number.isFinite)) spoil(table, fault, columns[c]);
  signed.forEach(({ percent, bare, odd }, c) => {
    if (percent === 0 || bare === 0) return;
    const message = `${placeIn(grid, odd, columns[c].label)}: some numbers have a percent sign and some do not. Write them all alike.`;
    spoil(table, new VolbookError(message), columns[c]);
  });
  const note = (found: number[], what: string): void => {
    if (found.length > 0)
      notes.push(`${grid.name}: ${what.replace("#", counted(found.length, "row"))} (${linesIn(grid, found)}).`);
  };
  note(passed.below, "skipped # of notes or totals below the data");
  note(passed.repeats, "skipped # of comments or repeated headers");
  note(passed.short, "took the last cells as missing in # shorter than the header");
  if (passed.empty > 0) notes.push(`${grid.name}: skipped ${counted(passed.empty, "empty row")} within the data.`);
  if (ticker?.certain && tickers.respelled.length > 0) notes.push(`${grid.name}: took ${listed(tickers.respelled)}.`);
  for (const column of columns) if (column.note && !table.spare?.has(column)) notes.push(column.note);
  if (marks.includes("comma")) notes.push(`${grid.name}: numbers were read with a decimal comma.`);

  if (stamped?.reading) notes.push(`${grid.name}: dates were read as ${stamped.reading}.`);
  if (stamped?.partlyZoned)
    notes.push(`${grid.name}: only some times give a zone, so all were read as written, without it.`);
  const kept = (list: Float64Array): Float64Array =>
    dropped.size > 0 ? list.filter((_, row) => !dropped.has(row)) : list;
  return {
    lines: kept(lines.values),
    values: values.map((list) => kept(list.values)),
    percent: signed.map(({ percent }) => percent > 0),
    groups: kept(groups.values),
    tickers: tickers.names,
    times: stamped ? kept(stamped.times) : null,
    offsets: stamped?.offsets ? kept(stamped.offsets) : null,
  };
}

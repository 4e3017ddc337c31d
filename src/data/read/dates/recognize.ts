// Whether a column holds dates, judged by its values alone.
import { DAY, dayNumber, usualStep } from "../../calendar.js";
import { type Row, textOf } from "../formats/grid.js";
import type { Column } from "../layout/column.js";
import { anyNumberIn, isMissing } from "../numbers.js";
import { fold, monthOf } from "../vocabulary.js";
import { type NumberedDates, numberedDates } from "./numbers.js";
import { daysUnder, ORDERS, unevenness } from "./order.js";
import { bareDigits, dayIn, spreadDigits } from "./text.js";

export const numbersIn = (body: Row[], { index }: Column): number[] =>
  body.map(({ cells }) => anyNumberIn(cells[index])).filter((value) => !Number.isNaN(value));

/** Of the steps between distinct values, the shares that are near the usual one and that go its way. */
function progressOf(values: number[]): { count: number; usual: number; steady: number; forward: number } {
  const distinct = [...new Set(values)];
  const usual = usualStep(distinct);
  const steps = distinct.slice(1).map((value, i) => (value - distinct[i]) / usual);
  const share = (holds: (step: number) => boolean): number => steps.filter(holds).length / steps.length;
  return {
    count: steps.length,
    usual,
    steady: share((step) => step > 0.8 && step < 1.2),
    forward: share((step) => step > 0),
  };
}

/** Whether numbers that no header calls dates advance as dates do, and as prices do not. */
export function advancesLikeDates(times: number[]): boolean {
  const { count, usual, steady, forward } = progressOf(times);
  return count >= 2 && steady >= 0.6 && forward >= 0.95 && Math.abs(usual) < 370 * DAY;
}

/**
 * Dates written as `yymmdd`, `ddmmyy` or `ddmmyyyy`, or with the month first: their number of digits, and their times
 * under each order that is possible. `rival` is another form that the numbers have, which they must fit better.
 */
export function digitDates(
  body: Row[],
  column: Column,
  rival?: NumberedDates,
): { digits: number; times: number[][] } | undefined {
  const texts = body.map(({ cells }) => bareDigits(textOf(cells[column.index]))).filter((text) => /^\d/.test(text));
  const fitting = texts.filter((text) => /^\d{5,8}$/.test(text));
  if (fitting.length <= 0.8 * texts.length) return undefined;
  const digits = fitting.filter((text) => text.length > 6).length > fitting.length / 2 ? 8 : 6;
  const padded = fitting.some((text) => text.startsWith("0"));
  const seen = [...new Set(fitting)].flatMap((text) => dayIn(spreadDigits(text, digits)) ?? []);
  const orders = digits === 8 ? ORDERS.slice(0, 2) : rival && !padded ? ORDERS.slice(2) : ORDERS;
  const readings = orders
    .map((order) => daysUnder(seen, order).filter((day) => !Number.isNaN(day)))
    .filter((days) => days.length > (rival && !padded ? 0.98 : 0.8) * seen.length);
  if (readings.length === 0) return undefined;
  if (rival && !padded) {
    const times = fitting.map((text) => rival.time(Number(text)));
    if (!times.some(Number.isNaN) && !(unevenness(readings[0]) < unevenness(times) / 2)) return undefined;
  }
  return { digits, times: readings.map((days) => days.map((day) => day * DAY)) };
}

/** Neighbouring columns of year, month and perhaps day, in that order or the reverse, whatever they are called. */
export function partsByValue(body: Row[], columns: Column[]): Column[] | undefined {
  const holds = (column: Column | undefined, least: number, most: number): boolean =>
    column?.kind === "number" && numbersIn(body, column).every((x) => Number.isInteger(x) && x >= least && x <= most);
  const year = columns.find((column) => holds(column, 1700, 2200));
  for (const side of year ? [1, -1] : []) {
    const [month, day] = [1, 2].map((step) => columns[(year as Column).index + side * step]);
    if (!holds(month, 1, 12)) continue;
    const parts = [year as Column, month, ...(holds(day, 1, 31) ? [day] : [])];
    const times = body.map(({ cells }) => {
      const [y, m, d = 1] = parts.map(({ index }) => anyNumberIn(cells[index]));
      return dayNumber(y, m, d) * DAY;
    });
    if (advancesLikeDates(times.filter(Number.isFinite))) return parts;
  }
  return undefined;
}

/** Arabic, Indian, Thai and Chinese numerals. To judge the look of a date, any number will do for each. */
const OTHER_DIGITS = /[^\P{Nd}\d]|[〇零一二三四五六七八九十]/gu;

const hasDateParts = (text: string): boolean =>
  text.length <= 100 &&
  (/\d\D+\d|\d{8}|(?<!\d)(1[7-9]|2[01])\d\d(?!\d)/.test(text) ||
    (/\d/.test(text) &&
      fold(text)
        .split(/\P{L}+/u)
        .some((word) => word.length > 2 && monthOf(word) > 0)));

/** Whether a column that was not read as dates has their look, so that passing over it might reverse time. */
export function looksLikeDates(body: Row[], column: Column): boolean {
  if (column.kind === "clock") return true;
  if (column.kind === "text") {
    const texts = body
      .map(({ cells }) =>
        textOf(cells[column.index])
          .normalize("NFKC")
          .replace(OTHER_DIGITS, (digit) => `${digit.charCodeAt(0) % 100}`),
      )
      .filter((text) => !isMissing(text));
    const dated = texts.filter(hasDateParts);
    return dated.length >= 0.8 * texts.length && new Set(dated).size > Math.min(4, texts.length / 2);
  }
  const values = numbersIn(body, column);
  const { count, usual, steady, forward } = progressOf(values);
  if (count < 10 || forward < 0.95) return false;
  // Days counted from some other start, which leap over weekends.
  const leaps = values.filter((value, i) => value - values[i - 1] === 3 * usual).length / count;
  if (Math.abs(usual) === 1 && steady >= 0.7 && leaps >= 0.12) return true;
  // Years with a fraction, or Unix times of ticks, which keep no steady step.
  if (values.every((value) => value >= 1700 && value < 2200)) return steady >= 0.6 && Math.abs(usual) <= 1;
  const form = Math.abs(usual) > 1 ? numberedDates(values) : undefined;
  return Boolean(
    form?.utc && values.every((value) => form.time(value) > Date.UTC(1990, 0) && form.time(value) < Date.UTC(2050, 0)),
  );
}

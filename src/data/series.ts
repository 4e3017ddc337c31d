import { VolbookError } from "../base/errors.js";
import { sum, toArray } from "../math/vectors.js";

/** Observations of one quantity, oldest first, with no missing values: a gap is an absent date. */
export interface Series {
  kind: "series";
  name: string;
  values: number[];
  /** One for each value, as `2003-01-02` or `2003-01-02T09:30:00`; null for undated data. */
  dates: string[] | null;
  /** `rates`, such as a yield, a spread or a dummy, are levels that may be negative, and change by differences. */
  quantity: "prices" | "rates" | "returns" | "volatility" | "variance";
  /** Of rates, and of returns and of their volatility or variance. Prices and their differences are in `level`. */
  unit: "decimal" | "percent" | "level";
  /** The observed frequency, for annualising; null for undated data. */
  periodsPerYear: number | null;
  /** What was read, assumed and noticed, as plain sentences. */
  notes: string[];
  /** Of returns: how they relate to prices. Default: `log`. */
  returnKind?: "log" | "simple" | "difference";
  /** Of returns: what the option `percent` multiplied them by. Default: 1. */
  scale?: number;
  /** Of a volatility that is given for a year, and not for one period. */
  annualized?: true;
  /** Of intraday returns from which those over nights and other pauses in trading were left out. */
  overnight?: "exclude";
  /** Of intraday returns that were divided by their daily pattern: its factor at each time, such as `09:35`. */
  timeOfDay?: { times: string[]; factors: number[] };
  /** Of a series that was renamed as it was read: the name by which other files know it. */
  nameInFile?: string;
  /** Of timestamps, where the file says: the minutes by which their clock is ahead of UTC, from each change on. */
  utcOffsets?: { from: string; minutes: number }[];
}

/** The open, high, low and close of one instrument, oldest first. */
export interface Bars {
  kind: "bars";
  name: string;
  dates: string[];
  open: number[];
  high: number[];
  low: number[];
  close: number[];
  notes: string[];
}

/** What the statistics and models take: a series or bare numbers. */
export type Data = Series | ArrayLike<number>;

export const isSeries = (data: unknown): data is Series => (data as Series | null)?.kind === "series";

/** Whether the series is a level, whose changes are returns. */
export const isLevel = ({ quantity }: Series): boolean => quantity === "prices" || quantity === "rates";

/** What a return of 100% is written as. */
export function wholeOf({ unit, scale = 1, returnKind }: Series): number {
  if (unit === "percent") return 100;
  // Returns that one scaling took out of both units were in percent before it.
  return unit === "level" && returnKind !== "difference" && scale === 100 ? 100 * scale : scale;
}

/** The return over several periods, from theirs: simple returns compound, and the other kinds add. */
export function compounded(series: Series, returns: number[]): number {
  if (returns.length === 1) return returns[0];
  if (series.returnKind !== "simple") return sum(returns);
  const whole = wholeOf(series);
  return whole * (returns.reduce((growth, value) => growth * (1 + value / whole), 1) - 1);
}

/** The name that messages and tables give to the data. */
export const nameOf = (data: Data): string => (isSeries(data) ? data.name : "series");

/** A warning where prices are given to something that is meant for returns. */
export const priceWarnings = (data: unknown, purpose: string): string[] =>
  isSeries(data) && data.quantity === "prices"
    ? [`${data.name} holds prices, and ${purpose} is meant for returns. Pass toReturns of it.`]
    : [];

const ordered = new WeakSet<string[]>();

/** Refuses a series that was put together wrongly, as by cutting its values and not its dates. */
export function checkDates({ name, dates, values }: Series): void {
  if (!dates) return;
  if (dates.length !== values?.length) {
    throw new VolbookError(
      `${name} has ${dates.length} dates and ${values?.length ?? "no"} values. Cut a series with between(series, { from, to }), or make one with series({ dates, values }).`,
    );
  }
  if (ordered.has(dates)) return;
  for (let i = 0; i < dates.length; i++) {
    if (typeof dates[i] === "string" && (i === 0 || dates[i] > dates[i - 1])) continue;
    throw new VolbookError(
      `${name}: the dates must be text such as 2003-01-02, oldest first and each once, but at index ${i} is ${dates[i]}. Make the series with series({ dates, values }), which puts them in order.`,
    );
  }
  ordered.add(dates);
}

/** Every kind of array comes here. Read as `values[i]`, one of boxed numbers would have the engine box all later ones. */
function firstFault(values: number[]): number {
  // The engine's own loops need no warming up. The first passes over holes.
  if (values.every(Number.isFinite) && !(values as unknown[]).includes(undefined)) return -1;
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values.at(i))) return i;
  return -1;
}

export function checkLength(data: Data, purpose: string, least: number): void {
  const { length } = isSeries(data) ? data.values : data;
  if (length >= least) return;
  throw new VolbookError(
    `${nameOf(data)}: ${purpose} needs at least ${least} observations, and there are ${length}. Use a longer sample.`,
  );
}

/** The numbers of the data, checked: all finite, at least `least` of them. `purpose` is what needs them. */
export function valuesOf(data: Data, purpose: string, least = 1): number[] {
  if (isSeries(data)) checkDates(data);
  const source: unknown = isSeries(data) ? data.values : data;
  if (!Array.isArray(source) && !ArrayBuffer.isView(source)) {
    throw new VolbookError(`${purpose} needs a series or an array of numbers as its first argument.`);
  }
  const values: number[] = Array.isArray(source)
    ? source
    : source instanceof Float64Array
      ? toArray(source)
      : Array.from(source as Int32Array);
  const i = firstFault(values);
  if (i >= 0) {
    if (isSeries(values[i])) throw new VolbookError(`${purpose} takes one series, not a list. Pass one of them.`);
    const place = (isSeries(data) && data.dates?.[i]) || `index ${i}`;
    const fault =
      typeof values[i] === "string"
        ? `the text "${values[i]}". Make it a number.`
        : `${values[i]}. Remove or replace it.`;
    throw new VolbookError(`${nameOf(data)}: the value at ${place} is ${fault}`);
  }
  checkLength(data, purpose, least);
  return values;
}

/** As `valuesOf`, for a calculation that divides by the spread. */
export function varyingValuesOf(data: Data, purpose: string, least = 2): number[] {
  const values = valuesOf(data, purpose, least);
  const first = values[0];
  // Steady growth gives returns that differ by rounding alone.
  if (values.some((value) => Math.abs(value - first) > 1e-10 * Math.abs(first))) return values;
  throw new VolbookError(
    `${nameOf(data)}: the series is constant (every value is ${Number(first.toPrecision(10))}), and ${purpose} needs variation. Choose another column or period.`,
  );
}

/** The returns from index `start` to `end`. */
export function cut(series: Series, start: number, end: number): Series {
  const { values, dates } = series;
  return { ...series, values: values.slice(start, end + 1), dates: dates?.slice(start, end + 1) ?? null };
}

/** The series with only the observations that pass a test. */
export function keepOnly(series: Series, isKept: (value: number, index: number) => boolean): Series {
  const { values, dates } = series;
  return { ...series, values: values.filter(isKept), dates: dates?.filter((_, t) => isKept(values[t], t)) ?? null };
}

/** An observation's date, or its index in undated data. */
export const placeOf = ({ dates }: Series, index: number): string | number => dates?.[index] ?? index;

import { UsageError } from "../base/errors.js";
import { knownOptions, oneOf, option, optionName } from "../base/options.js";
import { dayNumber } from "./calendar.js";
import { dayEndOf, zoneOf } from "./zones.js";

/** How a file is laid out. Each is inferred, and a message names the one to give where the file is ambiguous. */
export interface FormatOptions {
  /** The sheet of a workbook, by name or by number from 1. Default: the only sheet that holds data. */
  sheet?: string | number;
  /** One of several tables in a file, or files in a zip archive, by title or by number from 1. Default: the first. */
  table?: string | number;
  /** Such as `windows-1250`. Default: inferred. */
  encoding?: string;
  /** One character, or `tab` or `space`. Default: inferred. */
  delimiter?: string;
  /** The decimal mark. Default: inferred. */
  decimal?: "point" | "comma";
  /** The order of day, month and year. Default: decided from the whole column. */
  dateOrder?: "dmy" | "mdy" | "ymd";
  /** The column of dates, by name or by number from 1, or `none`. Default: the first that holds dates. */
  dateColumn?: string | number;
}

/** A span of dates, each as `2003-01-02`, `2003-01`, `2003` or `2003-01-02T09:30:00`. Both ends are included. */
export interface Period {
  /** Default: the start of the data. */
  from?: string;
  /** Default: the end of the data. */
  to?: string;
}

export type Frequency = "daily" | "weekly" | "monthly";

export interface SeriesOptions extends FormatOptions, Period {
  /** Columns or tickers, by name or by number from 1. Default: the adjusted close, else the close, else every series. */
  column?: string | number | (string | number)[];
  /** What to call the series, one name for each in the order read. Default: the ticker, the header or the file's name. */
  name?: string | string[];
  /** What the columns hold. Default: inferred. */
  input?: "prices" | "returns";
  /** The unit of the returns in the file. Default: inferred. */
  inputUnit?: "decimal" | "percent";
  /** Keep the last price of each period, or compound its returns. Default: every row. */
  resample?: Frequency;
  /** For annualising. Default: the observed frequency. */
  periodsPerYear?: number;
  /** The zone in which timestamps are written, which tells apart the hour that autumn repeats. Default: none. */
  sourceTimeZone?: string;
}

export interface ReturnOptions {
  /** How prices become returns; for a file of returns, which kind it holds. Default: `log`, and `difference` for rates. */
  returns?: "log" | "simple" | "difference";
  /** Multiply the returns by 100. Default: false. */
  percent?: boolean;
  /** Whether intraday returns over a night, or another pause in trading, count. Default: `include`. */
  overnight?: "exclude" | "include";
  /** `remove` divides intraday returns by the daily pattern of their volatility, which forecasts put back. Default: `keep`. */
  timeOfDay?: "keep" | "remove";
}

export interface ReadOptions extends SeriesOptions, ReturnOptions {}

/** How intraday prices are cut into trading days and sampled. */
export interface IntradayOptions {
  /** Minutes between sampled prices. Default: 5. */
  grid?: number;
  /** The zone whose clock defines the trading day, such as `America/New_York`. Default: the clock of the timestamps. */
  timeZone?: string;
  /** The zone in which the timestamps are written, such as `UTC` or `-05:00`. Default: `timeZone`. */
  sourceTimeZone?: string;
  /** When one trading day ends and the next begins. Default: `24:00`. */
  dayEnd?: string;
  /** Whether the return from the previous day's last price counts. Default: `exclude`. */
  overnight?: "exclude" | "include";
  /** Leave out a day with less than this share of the median day's returns; 0 keeps all. Default: 0.5. */
  minCoverage?: number;
}

export type RangeEstimator = "parkinson" | "garman-klass" | "rogers-satchell" | "yang-zhang";

export interface RealizedOptions extends FormatOptions, IntradayOptions {
  /** One column or ticker for each series of returns, in their order. Default: matched by name. */
  column?: string | number | (string | number)[];
  /** What the file holds: daily `volatility` or `variance`, intraday `prices`, or daily `bars`. Default: inferred. */
  input?: "volatility" | "variance" | "prices" | "bars";
  /** The unit of the volatility, or of the root of the variance. Default: that of the returns. */
  unit?: "decimal" | "percent";
  /** The days in a year, such as 252, if the values are annualised. Default: they are daily. */
  annualized?: number;
  /** For daily bars. Default: `garman-klass`. */
  estimator?: RangeEstimator;
}

export const FORMAT_KEYS = ["sheet", "table", "encoding", "delimiter", "decimal", "dateOrder", "dateColumn"] as const;
export const SERIES_KEYS = [
  ...FORMAT_KEYS,
  ...(["column", "name", "input", "inputUnit", "from", "to", "resample", "periodsPerYear", "sourceTimeZone"] as const),
];
export const RETURN_KEYS = ["returns", "percent", "overnight", "timeOfDay"] as const;
export const READ_KEYS = [...SERIES_KEYS, ...RETURN_KEYS];
export const INTRADAY_KEYS = ["grid", "timeZone", "sourceTimeZone", "dayEnd", "overnight", "minCoverage"] as const;
export const REALIZED_KEYS = [
  ...FORMAT_KEYS,
  ...INTRADAY_KEYS,
  ...(["column", "input", "unit", "annualized", "estimator"] as const),
];

/** Of some options, those that say how a file is laid out. */
export const formatOptionsOf = (options: FormatOptions): FormatOptions =>
  Object.fromEntries(FORMAT_KEYS.map((key) => [key, options[key]]));

export const CHOICES = {
  decimal: ["point", "comma"],
  dateOrder: ["dmy", "mdy", "ymd"],
  inputUnit: ["decimal", "percent"],
  unit: ["decimal", "percent"],
  resample: ["daily", "weekly", "monthly"],
  returns: ["log", "simple", "difference"],
  measure: ["volatility", "variance", "bipower", "downside", "upside"],
  overnight: ["exclude", "include"],
  timeOfDay: ["keep", "remove"],
  estimator: ["parkinson", "garman-klass", "rogers-satchell", "yang-zhang"],
} as const;
export const INPUTS = ["prices", "returns"] as const;
export const REALIZED_INPUTS = ["volatility", "variance", "prices", "bars"] as const;

/** Refuses unknown keys and impossible values, before any file is opened. */
export function checkOptions(caller: string, options: object, keys: readonly string[]): void {
  knownOptions(caller, options, keys);
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (key in CHOICES) oneOf(key, value, CHOICES[key as keyof typeof CHOICES]);
    if (["periodsPerYear", "annualized", "grid"].includes(key) && !(Number.isFinite(value) && value > 0)) {
      throw new UsageError(`${optionName(key)} cannot be ${value}. Use a number above 0.`);
    }
    if (key === "minCoverage" && !(typeof value === "number" && value >= 0 && value <= 1)) {
      throw new UsageError(`${optionName(key)} cannot be ${value}. Use a share from 0 to 1.`);
    }
    if (key === "from" || key === "to") checkBound(key, value);
    if (key === "name" && ![value].flat().every((name) => ["string", "number"].includes(typeof name))) {
      throw new UsageError(
        `name cannot be ${JSON.stringify(value)}. Use text, or a list with one name for each series.`,
      );
    }
    if (key === "dayEnd") dayEndOf(value);
    if (key === "timeZone" || key === "sourceTimeZone") zoneOf(value);
    if (key === "percent" && typeof value !== "boolean") {
      throw new UsageError(`percent cannot be ${JSON.stringify(value)}. Use true or false.`);
    }
  }
  const { from, to } = options as Period;
  if (from && to && boundOf(from).slice(0, String(to).length) > boundOf(to)) {
    throw new UsageError(`${option("from", from)} is after ${option("to", to)}. Exchange them.`);
  }
}

/** An end of a period in the form of a series' dates. YAML and `-P` give a bare year as a number. */
export const boundOf = (bound: string): string => String(bound).replace(" ", "T");

function checkBound(key: string, bound: string): void {
  if (bound === "") return;
  const parts = /^(\d{4})(?:-(\d\d)(?:-(\d\d)(?:T([01]\d|2[0-3]):[0-5]\d(?::[0-5]\d)?)?)?)?$/.exec(boundOf(bound));
  if (parts && !Number.isNaN(dayNumber(Number(parts[1]), Number(parts[2] ?? 1), Number(parts[3] ?? 1)))) return;
  throw new UsageError(`${optionName(key)} cannot be "${bound}". Use a date such as 2003-01-31, 2003-01 or 2003.`);
}

import { type Command, Option } from "commander";
import { UsageError } from "../../base/errors.js";
import {
  CHOICES,
  checkOptions,
  INPUTS,
  INTRADAY_KEYS,
  READ_KEYS,
  REALIZED_INPUTS,
  REALIZED_KEYS,
  type ReadOptions,
  type RealizedOptions,
} from "../../data/options.js";
import { addGroup, choice } from "./options.js";
import { number, repeated } from "./values.js";

const formatOptions = (prefix: string): Option[] => [
  new Option(`--${prefix}sheet <name>`, "sheet of a workbook, by name or number"),
  new Option(`--${prefix}table <name>`, "one of several tables in the file, by title or number"),
  new Option(`--${prefix}date-column <name>`, "column of dates, or none"),
  choice(`--${prefix}date-order <order>`, "order of day, month and year", CHOICES.dateOrder),
  choice(`--${prefix}decimal <mark>`, "decimal mark", CHOICES.decimal),
  new Option(`--${prefix}delimiter <character>`, "field separator: a character, tab or space"),
  new Option(`--${prefix}encoding <name>`, "text encoding, such as windows-1250"),
];

/** Adds the flags of every command that reads data. */
export function addDataOptions(command: Command): Command {
  addGroup(command, "Data:", [
    new Option("--column <name>", "column or ticker to read; repeat it for several").argParser(repeated),
    new Option("--name <name>", "what to call the series; repeat it for several").argParser(repeated),
    choice("--input <kind>", "what the file holds (default: inferred)", INPUTS),
    choice("--input-unit <unit>", "unit of the returns in the file (default: inferred)", CHOICES.inputUnit),
    choice("--returns <kind>", "how prices become returns (default: log)", CHOICES.returns),
    new Option("--percent", "multiply returns by 100"),
    new Option("--from <date>", "first date to read, such as 2003-01-02"),
    new Option("--to <date>", "last date to read"),
    choice("--resample <frequency>", "keep the last price of each period", CHOICES.resample),
    choice(
      "--overnight <rule>",
      "whether returns over the night count (default: include in intraday returns, exclude in realized volatility)",
      CHOICES.overnight,
    ),
    choice("--time-of-day <rule>", "the daily pattern of intraday volatility (default: keep)", CHOICES.timeOfDay),
    new Option("--source-time-zone <zone>", "zone in which timestamps are written, such as UTC"),
    new Option("--periods-per-year <n>", "for annualising (default: the observed frequency)").argParser(number),
  ]);
  return addGroup(command, "File format (inferred unless given):", formatOptions(""));
}

/** Adds `--realized` and the flags that say how to read it. */
export function addRealizedOptions(command: Command): Command {
  return addGroup(
    command,
    "Realized volatility (each flag of the file format has a twin for it, as --realized-sheet):",
    [
      new Option("--realized <file>", "daily volatility or variance, intraday prices, or daily bars"),
      new Option("--realized-column <name>", "its column for each series, in order; repeat it").argParser(repeated),
      choice("--realized-input <kind>", "what it holds (default: inferred)", REALIZED_INPUTS),
      choice("--realized-unit <unit>", "its unit (default: that of the returns)", CHOICES.unit),
      new Option("--realized-annualized <days>", "it is annualised by this many days, such as 252").argParser(number),
      new Option("--grid <minutes>", "minutes between sampled intraday prices (default: 5)").argParser(number),
      new Option("--time-zone <zone>", "zone of the trading day, such as America/New_York"),

      new Option("--day-end <time>", "when a trading day ends (default: 24:00)"),
      new Option("--min-coverage <share>", "leave out days this much thinner than usual (default: 0.5)").argParser(
        number,
      ),
      choice("--estimator <name>", "for daily bars (default: garman-klass)", CHOICES.estimator),
      // Hidden, since each would repeat a line of the help.
      ...formatOptions("realized-").map((option) => option.hideHelp()),
    ],
  );
}

const given = (entries: [string, unknown][]): object =>
  Object.fromEntries(entries.filter(([, value]) => value !== undefined));

/** The reader's options among a command's flags, checked, and fit for JSON. */
export function readOptionsFrom(flags: object): ReadOptions {
  // Realized volatility goes with daily returns, so beside it the overnight return can only be its own.
  const keys = READ_KEYS.filter((key) => key !== "overnight" || !Reflect.get(flags, "realized"));
  const options = given(keys.map((key) => [key, Reflect.get(flags, key)]));
  checkOptions("readReturns", options, READ_KEYS);
  return options;
}

/** The options of `readRealized` among a command's flags, checked, and fit for JSON. The file is `flags.realized`. */
export function realizedOptionsFrom(flags: object): RealizedOptions {
  const unprefixed: string[] = [...INTRADAY_KEYS, "estimator"];
  const flagOf = (key: string): string =>
    unprefixed.includes(key) ? key : `realized${key[0].toUpperCase()}${key.slice(1)}`;
  const options = given(REALIZED_KEYS.map((key) => [key, Reflect.get(flags, flagOf(key))]));
  if (!Reflect.get(flags, "realized")) {
    const first = Object.keys(options).find((key) => key !== "sourceTimeZone" && key !== "overnight");
    if (!first) return {};
    const flag = flagOf(first).replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    throw new UsageError(`--${flag} says how to read the file of --realized. Give that file too.`);
  }
  checkOptions("readRealized", options, REALIZED_KEYS);
  return options;
}

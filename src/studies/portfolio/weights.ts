// The weights of a portfolio, as a report is given them: a list, numbers by name, or a file of either.
import { existsSync } from "node:fs";
import { UsageError, VolbookError } from "../../base/errors.js";
import { optionName } from "../../base/options.js";
import { type Weights, weightsOf } from "../../data/derived/portfolio.js";
import { type Cell, isBlank, textOf } from "../../data/read/formats/grid.js";
import { bytesOf, openGrid } from "../../data/read/formats/open.js";
import { isNumber, markShown, numberIn } from "../../data/read/numbers.js";
import { listed, quoted, rounded } from "../../data/wording.js";
import { MOST_LEVERAGE } from "../../evaluation/portfolio/holdings.js";
import { sum } from "../../math/vectors.js";
import type { PortfolioFindings } from "./types.js";

export interface WeightParams {
  /** A list, numbers by name, either as text (`0.6,0.4` or `CL=0.6,GC=0.4`), or a file; equal weights by default. */
  weights?: Weights | string | number | null;
  /** The portfolio's value in money. */
  position?: number | null;
}

export interface Allocation {
  /** Shares of `position`, by name; null for equal weights. */
  shares: Map<string, number> | null;
  given: PortfolioFindings["weights"];
  position: number | null;
}

/** A name, if there is one, and its number as it was written. */
type Entry = [name: string | null, number: Cell];

const FORMS =
  "Give a list such as 0.6,0.4, names such as CL=0.6,GC=0.4, or a file with a name and a number on each row.";

/** Rows of a name and a number, or names over one row of numbers, or numbers alone. A heading is passed over. */
function fileEntries(file: string): Entry[] {
  const grid = openGrid(file, {});
  const rows: Cell[][] = [];
  grid.scan(
    (cells) =>
      void (cells.every(isBlank) || rows.push(cells.slice(0, cells.findLastIndex((cell) => !isBlank(cell)) + 1))),
  );
  const [first = [], second = []] = rows;
  if (
    rows.length === 2 &&
    !first.every(isNumber) &&
    first.length === second.length &&
    second.length > 1 &&
    second.every(isNumber)
  ) {
    return first.map((name, i) => [textOf(name), second[i]]);
  }
  const body = first.length > 0 && /^\P{N}*$/u.test(textOf(first.at(-1))) ? rows.slice(1) : rows;
  if (body.length === 1 && body[0].every(isNumber)) return body[0].map((cell) => [null, cell]);
  if (body.length === 0 || body.some(({ length }) => length > 2 || length !== body[0].length)) {
    throw new VolbookError(
      `${grid.name} is no list of weights. Give it two columns: the name of each series, and its weight.`,
    );
  }
  return body.map((cells) => (cells.length === 2 ? [textOf(cells[0]), cells[1]] : [null, cells[0]]));
}

/** A JSON file's list of numbers, or numbers by name. Null for any other file, which is read as a table. */
function plainJson(file: string): Weights | null {
  if (!/\.json$/i.test(file)) return null;
  const text = bytesOf(file).toString("utf8").trim();
  try {
    const value = JSON.parse(text);
    return Object.values(value).every((item) => typeof item !== "object") ? value : null;
  } catch {
    // The reader of tables says where the file is broken.
    return null;
  }
}

function entriesOf(weights: Weights | string | number): { entries: Entry[]; isFile: boolean } {
  if (typeof weights === "object") {
    const isList = Array.isArray(weights) || ArrayBuffer.isView(weights);
    return { entries: Object.entries(weights).map(([name, value]) => [isList ? null : name, value]), isFile: false };
  }
  const text = String(weights).trim();
  const json = plainJson(text);
  if (json && typeof json === "object") return entriesOf(json);
  if (existsSync(text) || /\.(csv|tsv|txt|json|xlsx?)$/i.test(text))
    return { entries: fileEntries(text), isFile: true };
  const entries = text.split(",").map((part): Entry => {
    const at = part.lastIndexOf("=");
    return [at < 0 ? null : part.slice(0, at).trim(), part.slice(at + 1)];
  });
  return { entries, isFile: false };
}

function numbersOf(entries: Entry[], isFile: boolean): number[] {
  const marks = entries.map(([, cell]) => markShown(cell));
  // 0,250 proves nothing by its digits, but no thousands begin with a zero.
  const hasComma = marks.includes("comma") || entries.some(([, cell]) => /^\D*0,/.test(textOf(cell)));
  return entries.map(([name, cell]) => {
    const value = numberIn(typeof cell === "number" ? cell : textOf(cell), isFile && hasComma ? "comma" : "point");
    if (Number.isFinite(value)) return value;
    throw new UsageError(
      `${optionName("weights")}: ${quoted(textOf(cell))}${name ? `, for ${name},` : ""} is not a number. ${FORMS}`,
    );
  });
}

/** `unread` are the series of the file that could not be read, and `ownUnits` says that the weights are units held. */
export function allocationOf(params: WeightParams, names: string[], unread: string[], ownUnits: boolean): Allocation {
  const { weights, position = null } = params;
  const flag = optionName("weights");
  if (position !== null && !(Number.isFinite(position) && position > 0)) {
    throw new UsageError(
      `${optionName("position")} cannot be ${position}. Give the portfolio's value, such as 1000000.`,
    );
  }
  if (weights === undefined || weights === null || weights === "") return { shares: null, given: "equal", position };
  const { entries, isFile } = entriesOf(weights);
  const numbers = numbersOf(entries, isFile);
  const named = entries.flatMap(([name]) => name ?? []);
  const repeated = named.find((name, i) => named.indexOf(name) < i);
  if (repeated !== undefined)
    throw new UsageError(`${flag} names ${quoted(repeated)} twice. Give each series one weight.`);
  if (named.length > 0 && named.length < entries.length)
    throw new UsageError(`${flag} names some series and not others. ${FORMS}`);
  if (named.length === 0 && unread.length > 0) {
    throw new UsageError(
      `${listed(unread)} could not be read, so a list of weights is ambiguous. Give them by name, as in ${flag} ${names[0]}=0.6.`,
    );
  }
  const all = [...names, ...unread];
  const values = weightsOf(
    all,
    named.length > 0 ? Object.fromEntries(named.map((name, i) => [name, numbers[i]])) : numbers,
  );
  const [net, gross] = [sum(values), sum(values.map(Math.abs))];
  const signs = entries.filter(([, cell]) => textOf(cell).includes("%")).length;
  if (signs > 0 && signs < numbers.filter(Boolean).length) {
    throw new UsageError(`${flag} has a percent sign on some numbers and not on others. Write them all alike.`);
  }
  const isLarge = !ownUnits && gross > MOST_LEVERAGE;
  const given =
    signs > 0 || (isLarge && Math.abs(net - 100) <= 0.5 && gross < 1000) ? "percent" : isLarge ? "money" : "shares";
  if (given === "money" && (position !== null || gross < 1000)) {
    const reading =
      position === null ? "too little for money" : `money, which leaves no use for ${optionName("position")}`;
    throw new UsageError(
      `${flag}: the numbers sum to ${rounded(net, 7)}, which is neither 1 nor 100, and ${reading}. Give shares such as 0.6, or write 60%.`,
    );
  }
  const whole = { shares: 1, percent: 100, money: gross }[given];
  const held = all.flatMap((name, i): [string, number][] => (values[i] === 0 ? [] : [[name, values[i] / whole]]));
  return { shares: new Map(held), given, position: given === "money" ? gross : position };
}

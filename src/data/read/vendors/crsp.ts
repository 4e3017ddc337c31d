// The stock and index files of the Center for Research in Security Prices, in its old layout and in that of 2022.

import { type Row, textOf } from "../formats/grid.js";
import type { Column } from "../layout/column.js";
import { anyNumberIn } from "../numbers.js";
import { keyOf, type Role } from "../vocabulary.js";

/** By name or by label, in order of preference: with dividends, then without. */
const STOCK_RETURNS = [/^((dly|mth)?ret|returns)$/, /^((dly|mth)?retx|returnswithoutdividends)$/];
const INDEX_RETURNS = /^([ve]wret[dx]|sprtrn)$/;
const PRICES: [RegExp, Role][] = [
  [/^((dly|mth)?prc|priceorbidaskaverage)$/, "price"],
  [/^dlyclose$/, "close"],
  [/^(openprc|dlyopen)$/, "open"],
  [/^(askhi|dlyhigh)$/, "high"],
  [/^(bidlo|dlylow)$/, "low"],
];
const OWN_NAMES = /^(perm[nc]o|prc|comnam|n?cusip|shrout|retx|(dly|mth)(retx?|prc|close)|[ve]wret[dx]|sprtrn)$/;
/** Why there is no return, as a letter or as the number that stands for it. */
const LETTER = /^([A-EPST]|\.[A-Za-z])$/;
const NUMBERS = [-33, -44, -55, -66, -77, -88, -99];

/** If the table is CRSP's, says how its columns are read, and returns those of returns that are read by default. */
export function asCrsp(name: string, all: Column[], body: Row[]): Column[] | undefined {
  const matching = (pattern: RegExp): Column[] => all.filter(({ text }) => pattern.test(keyOf(text)));
  const stock = STOCK_RETURNS.flatMap(matching);
  const hasLetters = stock.some(({ index }) => body.some(({ cells }) => LETTER.test(textOf(cells[index]))));
  const isShouted = ["TICKER", "RET"].every((wanted) => all.some(({ text }) => text === wanted));
  if (matching(OWN_NAMES).length === 0 && !hasLetters && !isShouted) return undefined;

  const indices = matching(INDEX_RETURNS);
  for (const column of [...stock, ...indices]) {
    if (column === stock[0]) column.role = "return";
    column.holds = { kind: "simple", usual: "log" };
    column.codes = LETTER;
    column.decode = (value) => (NUMBERS.includes(value) ? Number.NaN : value);
    if (column.kind === "text") column.kind = "number";
  }
  const [factor] = matching(/^(cfacpr|dlycumfacpr)$/);
  const splits = factor ? `were divided by ${factor.label}, to undo splits` : "are not adjusted for splits";
  const prices = PRICES.flatMap(([pattern, role]) =>
    matching(pattern).map((column) => {
      column.role = role;
      column.decode = (value, cells) => {
        const price = Math.abs(value) / (factor ? anyNumberIn(cells[factor.index]) : 1);
        return price > 0 && Number.isFinite(price) ? price : Number.NaN;
      };
      column.note = `${name}: CRSP's prices leave out dividends and ${splits}. A negative one is the midpoint of bid and ask, and 0 is missing.`;
      return column;
    }),
  );
  // A company's ticker changes, and may be blank. Its number does neither.
  if (matching(/^permno$/).length > 0) {
    for (const column of all) if (column.role === "ticker" && keyOf(column.text) !== "permno") column.role = undefined;
  }
  if (stock.length > 0) return stock.slice(0, 1);
  return prices.length === 0 && indices.length > 0 ? indices : undefined;
}

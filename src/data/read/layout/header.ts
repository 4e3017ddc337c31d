import { times } from "../../../math/vectors.js";
import { isBlank, type Row, textOf } from "../formats/grid.js";
import { isNumber } from "../numbers.js";
import { FIELDS, isAmong, MEASURES, type Role, roleOf, type StatedUnit, unitOf } from "../vocabulary.js";
import type { Kind } from "./body.js";

export interface Heading {
  /** The column's name in the file, or "". */
  text: string;
  role?: Role;
  /** Whose open, close or volume it is, in a table of several instruments. */
  instrument?: string;
  /** What the header or a row of units says that returns are in. */
  unit?: StatedUnit;
}

const UNIT = /^[([].*[)\]]$|^(%|\p{Sc}|percent|units?|points|USD|EUR|CZK|PLN|GBP)$/iu;

/** `AAPL.Close` and `Close_AAPL` as instrument and field. */
function splitName(text: string): { instrument: string; role: Role } | undefined {
  const splits = [...text.slice(0, 100).matchAll(/[._ :]+/g)].flatMap(({ 0: gap, index }) => {
    const [left, right] = [text.slice(0, index), text.slice(index + gap.length)];
    return [
      { instrument: left, role: roleOf(right) },
      { instrument: right, role: roleOf(left) },
    ];
  });
  const fields = splits.filter(({ instrument, role }) => instrument !== "" && isAmong(role, FIELDS));
  return fields.sort((a, b) => a.instrument.length - b.instrument.length)[0] as ReturnType<typeof splitName>;
}

/** Names such as `AAPL.Close` are fields only where the same instrument has another field too. */
function withSplitNames(headings: Heading[]): Heading[] {
  if (headings.some(({ role }) => role === "close" || role === "adjusted")) return headings;
  const splits = headings.map(({ text, role }) => (role ? undefined : splitName(text)));
  const roles = new Map<string, Set<Role>>();
  for (const split of splits)
    if (split) roles.set(split.instrument, (roles.get(split.instrument) ?? new Set<Role>()).add(split.role));
  return headings.map((heading, i) =>
    (roles.get(splits[i]?.instrument ?? "")?.size ?? 0) > 1 ? { ...heading, ...splits[i] } : heading,
  );
}

const LETTERS: Record<string, Role> = { o: "open", h: "high", l: "low", c: "close", v: "volume", t: "date", d: "date" };

/** Single letters are the fields of a bar where o, h, l and c all stand, in a table too narrow to be one of tickers. */
function withLetters(headings: Heading[], kinds: Kind[]): Heading[] {
  const letters = headings.map(({ text }) => text.toLowerCase());
  if (headings.length > 20 || ![..."ohlc"].every((letter) => letters.includes(letter))) return headings;
  return headings.map((heading, i) => {
    // Polygon has T for the ticker beside t for the time, and Alpaca S for the symbol.
    const isTicker = kinds[i] === "text" && /^[TS]$/.test(heading.text);
    return letters[i].length === 1
      ? { ...heading, role: isTicker ? "ticker" : (LETTERS[letters[i]] ?? heading.role) }
      : heading;
  });
}

/** Among many tickers, LOW, NAV and DAY are tickers too. */
function withTickersAsNames(headings: Heading[], kinds: Kind[]): Heading[] {
  const isTicker = ({ text }: Heading, i: number): boolean =>
    i > 0 && kinds[i] === "number" && /^[A-Z.-]{1,5}$/.test(text);
  const tickers = headings.filter(isTicker);
  const unknown = tickers.filter(({ role }) => !role).length;
  const hasClose = headings.some(({ role }) => role === "close" || role === "adjusted");
  if (hasClose || unknown < 3 || unknown < tickers.length / 2) return headings;
  return headings.map((heading, i) =>
    isTicker(heading, i) && !/^(DATE|TIME|YEAR|MONTH|PRICE|PRC|RET|VALUE)$/.test(heading.text)
      ? { ...heading, role: undefined }
      : heading,
  );
}

/** The row that names the columns: the one with most known words and distinct names, and the nearest of equals. */
function nameRow(rows: Row[], kinds: Kind[]): Row | undefined {
  const values = kinds.flatMap((kind, i) => (kind === "number" ? i : []));
  const score = ({ cells }: Row): number => {
    const names = (values.length > 0 ? values.map((i) => cells[i]) : cells.slice(1))
      .map(textOf)
      .filter((text) => text !== "");
    const lead = kinds.includes("date") ? textOf(cells[kinds.indexOf("date")]) : "";
    if (names.length === 0 || lead.endsWith(":")) return 0;
    const roles = new Set(names.map(roleOf).filter((role) => isAmong(role, [...FIELDS, ...MEASURES, "return"])));
    const namesDates = cells.some((cell) => isAmong(roleOf(textOf(cell)), ["date", "time"]));
    const plain = names.filter((name) => !UNIT.test(name) && !isNumber(name));
    const distinct = (new Set(names).size + new Set(plain).size / 10) / Math.max(values.length, 1);
    return (roles.size > 1 ? 4 : roles.size / 4) + (namesDates ? 1 : lead === "" ? 0.05 : 0) + distinct;
  };
  return rows.reduce<Row | undefined>(
    (best, row) => (score(row) > 0 && (!best || score(row) >= score(best)) ? row : best),
    undefined,
  );
}

/** The heading of each column, from the rows above the data, and the rows that gave them. */
export function readHeader(above: Row[], kinds: Kind[], inWorkbook: boolean): { headings: Heading[]; used: Row[] } {
  const near = above.slice(-15);
  const names = nameRow(near, kinds);
  const below = names ? near.slice(near.indexOf(names) + 1) : [];
  const used = new Set(names ? [names] : []);
  const written = times(Math.max(kinds.length, names?.cells.length ?? 0), (i): Heading => {
    let text = textOf(names?.cells[i]).normalize();
    // yfinance writes "Price" above its dates, and "Date" on a row of its own.
    const lower =
      kinds[i] === "date" || text === "" ? below.find(({ cells }) => roleOf(textOf(cells[i])) === "date") : undefined;
    if (lower) text = textOf(lower.cells[i]);
    if (lower) used.add(lower);
    const units = [text, ...below.map(({ cells }) => textOf(cells[i]))].map((label) => unitOf(label, inWorkbook));
    return { text, role: roleOf(text), unit: units.find(Boolean) };
  });

  const headings = withLetters(written, kinds);
  const tickers = near.find((row) => row !== names && roleOf(textOf(row.cells[0])) === "ticker");
  const fields = headings.flatMap(({ role }) => (isAmong(role, [...FIELDS, "return"]) ? (role as Role) : []));
  const repeated = headings.flatMap(({ role }, i) =>
    role && fields.indexOf(role) !== fields.lastIndexOf(role) ? i : [],
  );
  // A name in merged cells is stored once, at their left.
  const filled = ({ cells }: Row, i: number): string =>
    textOf(cells.slice(0, i + 1).findLast((cell) => !isBlank(cell)));
  const tellsApart = (row: Row): boolean =>
    new Set(repeated.map((i) => `${headings[i].role} ${filled(row, i)}`)).size === repeated.length;
  const owners =
    repeated.length > 0
      ? [tickers, ...near.toReversed()].find((row) => row && row !== names && tellsApart(row))
      : tickers;
  if (!owners || fields.length === 0)
    return { headings: withSplitNames(withTickersAsNames(headings, kinds)), used: [...used] };
  return {
    headings: headings.map((heading, i) => ({ ...heading, instrument: filled(owners, i) })),
    used: [...used, owners],
  };
}

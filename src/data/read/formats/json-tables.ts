import { VolbookError } from "../../../base/errors.js";
import { option } from "../../../base/options.js";
import { times } from "../../../math/vectors.js";
import { CLOSES, isAmong, roleOf } from "../vocabulary.js";
import { chooseTable, tablesNote, titlesOf } from "./sections.js";

export interface Records {
  header: unknown[];
  count: number;
  row(index: number): unknown[];
  /** Which of several tables it is. */
  note?: string;
}

const hasSeries = (names: unknown[]): boolean =>
  names.some((text) => isAmong(roleOf(String(text)), [...CLOSES, "return"]));

/** Tables one after another, each with its key as the ticker. */
function stacked(tables: { key: string; records: Records }[]): Records {
  const header = [...new Set(tables.flatMap(({ records }) => records.header))];
  const places = tables.map(({ records }) => header.map((name) => records.header.indexOf(name)));
  const ownTicker = header.indexOf("ticker");
  const starts = [0];
  for (const { records } of tables) starts.push(starts[starts.length - 1] + records.count);
  let at = 0;
  const row = (i: number): unknown[] => {
    if (i < starts[at]) at = 0;
    while (i >= starts[at + 1]) at++;
    const cells = tables[at].records.row(i - starts[at]);
    return [...(ownTicker < 0 ? [tables[at].key] : []), ...places[at].map((place) => cells[place] ?? null)];
  };
  return { header: [...(ownTicker < 0 ? ["ticker"] : []), ...header], count: starts[tables.length], row };
}

/** Several tables under keys: those of like form as one, and otherwise the one asked for or the one with prices. */
export function fromTables(name: string, all: { key: string; records: Records }[], wanted?: string | number): Records {
  const isPairs = ({ header, row }: Records): boolean => header.length === 0 && row(0).length === 2;
  const tables = all.map(({ key, records }) => ({
    key,
    records: isPairs(records) ? { ...records, header: ["time", key] } : records,
  }));
  const keys = tables.map(({ key }) => key);
  const only = (chosen: number): Records => ({ ...tables[chosen].records, note: tablesNote(name, keys, chosen) });
  if (wanted !== undefined) return only(chooseTable(name, keys, wanted));

  const { header, count, row } = all[0].records;
  const sharesTimes = ({ records }: (typeof all)[0]): boolean =>
    isPairs(records) && records.count === count && times(count, (i) => records.row(i)[0] === row(i)[0]).every(Boolean);
  if (all.every(sharesTimes)) {
    return {
      header: ["time", ...keys],
      count,
      row: (i) => [row(i)[0], ...all.map(({ records }) => records.row(i)[1])],
    };
  }
  const priced = tables.flatMap(({ records }, i) => (hasSeries(records.header) ? i : []));
  const isAlike = ({ records }: (typeof all)[0]): boolean =>
    String(records.header.toSorted()) === String(header.toSorted());
  if (header.length > 0 && (all.every(isAlike) || priced.length === all.length)) return stacked(all);
  if (priced.length === 1) return only(priced[0]);
  throw new VolbookError(`${name} holds several tables: ${titlesOf(keys)}. Choose one with ${option("table")}.`);
}

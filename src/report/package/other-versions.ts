// Another volbook may lay a table out otherwise, or say more, or say it in other words. What a package stores must
// still be found in the rerun, under the same names.
import Papa from "papaparse";
import { agree, gridOf, NUMBER, nameOf, type Results, TEXT } from "./results.js";

type Grid = string[][];

/** Each row's name, with a count where names repeat. A row without one, as of standard errors, goes with the row above. */
function rowNames(rows: Grid): string[] {
  const seen = new Map<string, number>();
  let name = "";
  return rows.map(([stub]) => {
    name = stub || name;
    seen.set(name, (seen.get(name) ?? 0) + 1);
    return `${name}\n${seen.get(name)}`;
  });
}

/** The rerun's table with only the stored rows and columns, in their order. A heading may have gained a group. */
function byName([headings, ...rows]: Grid, [now, ...found]: Grid): Grid {
  const free = new Set(now.keys());
  const columns = headings.map((heading, place) => {
    const j =
      [...free].find((k) => now[k] === heading) ?? [...free].find((k) => now[k].endsWith(`: ${heading}`)) ?? place;
    free.delete(j);
    return j;
  });
  const names = rowNames(found.map((row) => [row[columns[0]]]));
  const picked = rowNames(rows).map((name, i) => found[names.indexOf(name)] ?? found[i] ?? []);
  const shown = columns.map((j, place) => (now[j]?.endsWith(headings[place]) ? headings[place] : (now[j] ?? "")));
  return [shown, ...picked.map((row) => columns.map((j) => row[j] ?? ""))];
}

/** The same for a table whose rows have become its columns. `words` is where a row's name may have gone: the caption. */
function turned([headings, ...rows]: Grid, [now, ...found]: Grid, words: string): Grid {
  const names = rowNames(found);
  let [column, line] = [0, 0];
  const picked = rows.map(([stub]) => {
    [column, line] = stub ? [column + 1, 1] : [column, line + 1];
    const cells = headings.slice(1).map((heading) => found[names.indexOf(`${heading}\n${line}`)]?.[column] ?? "");
    const isNamed = words.includes(stub) || now[column]?.startsWith(`${stub}: `);
    return [isNamed ? stub : (now[column] ?? ""), ...cells];
  });
  return [headings, ...picked];
}

/** Why a stored cell cannot be checked, if it is one of those that today's volbook gives by another rule. */
function whyUnchecked([headings]: Grid, [now]: Grid, column: number, stored: string, found: string): string | null {
  if (headings[column] === "Zone" && headings.includes("p-value: UC") && /^(Zone|green|yellow|red)$/.test(stored))
    return found && now.includes("Basel: Zone") ? null : "a zone is now given for the 1% level on daily data alone";
  const butJumps = (notes: string): string =>
    `${notes.split(/(?<=\.) /).filter((sentence) => !/jumps? that may be news/.test(sentence))}`;
  const isOfJumps = headings[column] === "Notes" && stored !== found && butJumps(stored) === butJumps(found);
  return isOfJumps ? "jumps in a turbulent time are now listed too" : null;
}

const numbersIn = (words: string): string[] => words.split(NUMBER).filter((_, i) => i % 2);

const SPELT = "zero one two three four five six seven eight nine ten eleven twelve".split(" ");

/** The numbers that a passage gives, in digits or in words. A half-life also gives the persistence that it comes from. */
function numbersGiven(words: string): string[] {
  const digits = numbersIn(words.normalize("NFKC"));
  const spelt = words.split(/\P{L}+/u).flatMap((word) => (SPELT.includes(word) ? String(SPELT.indexOf(word)) : []));
  const halfLives = [...words.matchAll(/is gone after (\d+\.\d+)/g)];
  return [...digits, ...spelt, ...halfLives.map(([, periods]) => String(0.5 ** (1 / Number(periods))))];
}

/** A date, a name such as S&P 500, and a number with more digits than chance would match. */
const DISTINCT = /\d{4}-\d\d-\d\d|(?<=[\p{L}&,] ?)\p{Lu}\p{L}* \d+(?![.\d])|-?\d+\.\d{8,}(?:e[+-]?\d+)?/gu;

/** Whether each number of a stored passage is in today's, or has moved to another passage or a table, among `all`. */
function keepsNumbers(stored: string, now: string, all: string, tolerance: number): boolean {
  const isAmong = (number: string, others: string[]): boolean =>
    others.some((other) => agree(number, other, tolerance));
  const hasMoved = (part: string): boolean => (part.includes(".") ? isAmong(part, numbersIn(all)) : all.includes(part));
  const given = numbersGiven(now);
  // The notes on missing forecasts at each horizon have become one, which gives the most days lost.
  const most = Math.max(
    ...Array.from(now.matchAll(/up to (\d+) of \d+ days are left out/g), ([, days]) => Number(days)),
  );
  const rest = stored
    .replace(/(\d+) of \d+ days are left out/, (part, days) => (Number(days) <= most ? " " : part))
    .replace(DISTINCT, (part) => (hasMoved(part) ? " " : part));
  return numbersIn(rest).every((number) => isAmong(number, given));
}

/** The wording of a table's caption and notes is volbook's, and so is that of `say`, `tell` and `portfolio`. */
const isOurs = (place: string): boolean =>
  !/^(cell \d|front matter)/.test(place) || /: (say|tell|portfolio)\./.test(place);

/** The rerun's results in the shape of the stored ones, and the passages that have the same numbers in other words. */
export function inStoredShape(
  stored: Results,
  found: Results,
  tolerance: number,
): { results: Results; reworded: string[] } {
  const passages = gridOf(found.get(TEXT) ?? "");
  const at = (place: string): string[] => passages.flatMap(([where, words]) => (where === place ? words : []));
  const all = [...found.values()].join("\n");
  const reworded: string[] = [];
  const passageFor = ([place, words = ""]: string[]): string[] => {
    if (at(place).some((other) => agree(words, other, tolerance))) return [place, words];
    const now = at(place).join(" ");
    if (!isOurs(place) || !now || !keepsNumbers(words, now, all, tolerance)) return [place, now];
    reworded.push(`${place}: the package has ${JSON.stringify(words)}, the rerun ${JSON.stringify(now)}.`);
    return [place, words];
  };
  const results: Results = new Map();
  for (const [path, csv] of stored) {
    if (!found.has(path)) continue;
    const [before, now] = [gridOf(csv), gridOf(found.get(path) as string)];
    if (before.length === 0 || now.length === 0) continue;
    const misses = (grid: Grid): number =>
      before.flatMap((row, i) => row.filter((field, j) => !agree(field, grid[i][j] ?? "", tolerance))).length;
    const name = nameOf(path);
    const caption = at(name).join(" ");
    const grids = path === TEXT ? [before.map(passageFor)] : [byName(before, now), turned(before, now, caption)];
    const [grid] = grids.sort((a, b) => misses(a) - misses(b));
    for (const [i, row] of before.entries()) {
      row.forEach((field, j) => {
        const reason = whyUnchecked(before, now, j, field, grid[i][j] ?? "");
        if (!reason) return;
        grid[i][j] = field;
        if (i > 0)
          reworded.push(
            `${name}, row ${i}: the package has ${JSON.stringify(field)}, which is not checked: ${reason}.`,
          );
      });
    }
    results.set(path, Papa.unparse(grid));
  }
  return { results, reworded };
}

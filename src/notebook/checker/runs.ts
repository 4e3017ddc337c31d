// A cell may declare a name again, which one file may not.
import { bindNames, parseCell } from "./compiler.js";

/** Cuts the cells into runs that declare each name once. A run is its first index, and the one after its last. */
export function runsOf(cells: string[]): [number, number][] {
  const starts = [0];
  let taken = new Set<string>();
  for (const [i, code] of cells.entries()) {
    const names = [...bindNames(parseCell(code)).keys()];
    if (names.some((name) => taken.has(name))) {
      starts.push(i);
      taken = new Set();
    }
    for (const name of names) taken.add(name);
  }
  return starts.map((from, k) => [from, starts[k + 1] ?? cells.length]);
}

// Compustat's files of securities, whose prices are as traded, beside a factor that undoes splits.
import type { Column } from "../layout/column.js";
import { anyNumberIn } from "../numbers.js";
import { keyOf } from "../vocabulary.js";

/** If the table has that factor, its prices are divided by it. */
export function undoSplits(name: string, all: Column[]): void {
  const factor = all.find(({ text }) => /^ajex(di|m)$/.test(keyOf(text)));
  if (!factor) return;
  for (const column of all.filter(({ text }) => /^prc[cohl][dm]$/.test(keyOf(text)))) {
    column.decode = (value, cells) => value / (anyNumberIn(cells[factor.index]) || Number.NaN);
    column.note = `${name}: Compustat's prices leave out dividends and were divided by ${factor.label}, to undo splits.`;
  }
}

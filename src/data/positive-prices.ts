import { VolbookError } from "../base/errors.js";
import { option } from "../base/options.js";
import { median } from "../math/vectors.js";
import type { Series } from "./series.js";
import { rounded } from "./wording.js";

/** Cures that are open to any series with a bad value at these indices: to end before them, or to start after them. */
export function periodCures({ dates }: Series, bad: number[]): string[] {
  const [first, after] = [bad[0], dates?.[bad[bad.length - 1] + 1]];
  if (dates && first >= 2) return [`end the sample earlier with ${option("to", dates[first - 1].slice(0, 19))}`];
  return dates && after && bad[bad.length - 1] + 2 < dates.length
    ? [`start the sample later with ${option("from", after.slice(0, 19))}`]
    : [];
}

export const sentenceOf = (cures: string[]): string =>
  `${cures.join(", or ").replace(/^./, (letter) => letter.toUpperCase())}.`;

/** What to do about values that are not positive. Differences are offered only if those values are levels too. */
function valueCure(values: number[], bad: number[]): string {
  const positive = values.filter((value) => value > 0);
  const usualMove = median(positive.slice(1).map((value, i) => Math.abs(value - positive[i])));
  const crossings = values.flatMap((value, i) => (i > 0 && value > 0 !== values[i - 1] > 0 ? i : []));
  const leap = (of: (value: number) => number): number =>
    median(crossings.map((i) => Math.abs(of(values[i]) - of(values[i - 1]))));
  const [signed, unsigned] = [leap((value) => value), leap(Math.abs)];
  const isAbrupt = signed > 10 * usualMove && signed > 0.5 * median(positive);
  if (isAbrupt && bad.every((i) => /^(0|-1|-9+(\.9+)?)$/.test(String(values[i])))) {
    return `empty the cell, as ${values[bad[0]]} seems to stand for a missing price`;
  }
  if (isAbrupt && unsigned < 0.1 * signed)
    return "remove the minus signs, which seem to flag prices and not to be part of them";
  if (!isAbrupt && crossings.length > 0.3 * values.length)
    return `if these are returns, give ${option("input", "returns")}`;
  return `model price changes with ${option("returns", "difference")}`;
}

/** Refuses a price that is not positive. `place` names where the value at an index came from. */
export function checkPositive(series: Series, kind: string, place: (index: number) => string): void {
  const { values, dates } = series;
  if (values.every((price) => price > 0)) return;
  const bad = values.flatMap((price, i) => (price > 0 ? [] : i));
  const [index] = bad;
  const fault = kind === "log" ? "has no logarithm" : "is not positive, so it gives no simple return";
  const when = dates ? ` on ${dates[index]}` : "";
  const cure = sentenceOf([...periodCures(series, bad), valueCure(values, bad)]);
  throw new VolbookError(`${place(index)}: the price ${rounded(values[index], 7)}${when} ${fault}.\n${cure}`);
}

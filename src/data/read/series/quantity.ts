import { VolbookError } from "../../../base/errors.js";
import { option, optionName } from "../../../base/options.js";
import type { ReadOptions } from "../../options.js";
import { periodCures, sentenceOf } from "../../positive-prices.js";
import { type Series, wholeOf } from "../../series.js";
import { type Finding, rounded } from "../../wording.js";
import type { Column } from "../layout/column.js";
import { isAmong, MEASURES } from "../vocabulary.js";
import { inferQuantity, inferUnit, isErratic, MISSING_CODES } from "./infer.js";
import type { Track } from "./select.js";

const SIMPLE = /simple|change|chg|zmiana|zmena|variation|variaci|fark|изм|涨跌幅|漲跌幅|変化率|騰落率|변동|등락률/i;

/** Settles whether the series holds prices or returns, and in which unit. Returns what is worth a note. */
export function settle(
  { series, track, place: placeAt }: { series: Series; track: Track; place(index: number): string },
  place: string,
  options: ReadOptions,
): Finding[] {
  const { column, block } = track;
  const { name, values } = series;
  series.periodsPerYear = options.resample ? series.periodsPerYear : (options.periodsPerYear ?? series.periodsPerYear);
  series.quantity =
    options.input ?? (options.inputUnit || column.holds ? "returns" : inferQuantity(values, column.role, place));
  if (series.quantity === "prices") {
    if (options.input || !(isAmong(column.role, MEASURES) || isErratic(values))) return [];
    const text = `${name} was taken as prices, but looks like a volatility or a volume; realized volatility goes with ${optionName("readRealized", "--realized")}.`;
    return [{ name, topic: "the look of a volatility", text }];
  }
  const code = options.returns === "difference" ? -1 : values.findIndex((value) => MISSING_CODES.includes(value));
  if (code >= 0)
    throw new VolbookError(
      `${placeAt(code)}: ${values[code]} is a vendor's code for a missing return. Empty the cell.`,
    );
  const isDifference = options.returns === "difference";
  series.returnKind =
    (isDifference ? undefined : column.holds?.kind) ?? options.returns ?? (SIMPLE.test(column.text) ? "simple" : "log");
  if (isDifference) return [];

  const stated = options.inputUnit ?? (block.percent[block.columns.indexOf(column)] ? "percent" : column.unit);
  const { unit, doubtful, yearly } = inferUnit(values, series.periodsPerYear);
  series.unit = stated === "basis points" ? "percent" : (stated ?? unit);
  if (stated === "basis points") {
    series.values = values.map((value) => value / 100);
    return [{ name, topic: "basis points", text: `${name} is in basis points, and was divided by 100, into percent.` }];
  }
  if (stated === "percent" && yearly < 0.5 && !options.inputUnit && !column.holds) {
    const text = `${name} is marked as percent, which makes its volatility only ${rounded(yearly, 2)}% a year; give ${option("inputUnit", "decimal")} if the mark is wrong.`;
    return [{ name, topic: "a doubtful unit", text }];
  }
  if (stated || !doubtful || series.unit === "level") return [];
  const text = `${name}: the size of the returns hardly tells decimals from percent; give ${option("inputUnit")} to be sure.`;
  return [{ name, topic: "a doubtful unit", text }];
}

/** A vendor's simple returns as log returns, where those are asked for or are usual. */
export function inKindWanted(
  series: Series,
  { holds }: Column,
  options: ReadOptions,
  place: (index: number) => string,
): Series {
  if (series.returnKind !== "simple" || !holds || (options.returns ?? holds.usual) !== "log") return series;
  const whole = wholeOf(series);
  const bad = series.values.flatMap((value, i) => (value <= -whole ? i : []));
  if (bad.length > 0) {
    const cure = sentenceOf([...periodCures(series, bad), `keep simple returns with ${option("returns", "simple")}`]);
    throw new VolbookError(
      `${place(bad[0])}: the return ${series.values[bad[0]]} loses everything, and has no logarithm.\n${cure}`,
    );
  }
  return {
    ...series,
    values: series.values.map((value) => whole * Math.log1p(value / whole)),
    returnKind: "log",
    notes: [...series.notes, "Simple returns became log returns."],
  };
}

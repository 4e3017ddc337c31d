// What the sentences of the first page share, and where its figures come from.
import { median } from "../../math/vectors.js";
import { distinct } from "../../present/tables/cells.js";
import type { Span } from "../../present/types.js";
import { text } from "../../present/typeset/text.js";
import { type Answer, isAnswer, type SeriesFindings, type Volatility } from "../findings/types.js";
import { size } from "./numbers.js";
import { list, MOST_NAMES, type Passage, passage } from "./words.js";

/** Series without figures have no part in these sentences. */
export const answersOf = (all: (SeriesFindings | Answer)[]): Answer[] =>
  all.filter((found): found is Answer => !("verdict" in found) || isAnswer(found));

/** What the sentences on the forecast need of an answer. */
export type Heading = Pick<Answer, "name" | "period" | "ownUnits"> & { volatility: Pick<Volatility, "later"> };

/** A figure for each of a few series, or the range of many. Those in their own units cannot be ranked with the others. */
export function across<T extends Heading>(
  rows: T[],
  value: (row: T) => number,
  unit: (row: T) => string = () => "",
): Span[] {
  const comparable = rows.filter((row) => !row.ownUnits && unit(row) === unit(rows[0]));
  const shown = (row: T, withUnit: boolean): Span[] =>
    text`${size(value(row), row)}${withUnit && unit(row) ? ` ${unit(row)}` : ""}`;
  if (rows.length <= MOST_NAMES) {
    const isNew = (i: number): boolean => i === 0 || unit(rows[i]) !== unit(rows[i - 1]);
    return list(rows.map((row, i) => text`${shown(row, isNew(i))} for ${row.name}`));
  }
  if (comparable.length < rows.length) return ["given for each series in the table"];
  const sorted = comparable.toSorted((a, b) => value(a) - value(b));
  const [low, high] = [sorted[0], sorted[sorted.length - 1]];
  return text`between ${shown(low, true)} (${low.name}) and ${shown(high, false)} (${high.name}), with a median of ${size(median(sorted.map(value)), low)}`;
}

/** What the figures come from. */
export function source(all: SeriesFindings[]): Passage {
  const models = all.flatMap(({ model }) => model ?? []);
  if (models.length === 0) return passage("");
  if (models[0].label !== "Auto") return passage(text`The figures come from one model, ${models[0].label}.`);
  const members = distinct(models.flatMap(({ members }) => members.map(({ model }) => model)));
  if (members.length === 1) {
    return passage(
      text`The figures come from the recommended forecast, here called Auto, of whose models only ${members[0]} could be used.`,
    );
  }
  const alike = models.every((model) => model.members.length === members.length);
  return passage(
    text`The figures come from the recommended forecast, here called Auto, which combines a fixed set of models: ${list(members)}${alike ? "" : ", as far as each series allows"}.`,
  );
}

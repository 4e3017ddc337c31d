import { distinct, field, nameField, tabulate, when, whole } from "../../present/tables/cells.js";
import type { Cell, Span, Table } from "../../present/types.js";
import { term } from "../../present/typeset/text.js";
import type { SeriesFindings, TrackRecord } from "../findings/types.js";
import { expectation, size } from "../wording/numbers.js";

/** Every breach of the headline value at risk: a row for each where there is one series, else a row for each series. */
export function breachesTable(all: SeriesFindings[]): Table | null {
  const rows = all.filter(({ record }) => record && record.breaches.length > 0);
  if (rows.length === 0) return null;
  const caption = term("Breaches of the value at risk");
  if (all.length === 1) {
    const [scale] = rows;
    return tabulate(caption, scale.record?.breaches ?? [], [
      field(scale.date ? term("Date") : term("Observation"), ({ place }) => when(place)),
      field(scale.ownUnits ? term("Fall") : term("Loss"), ({ outcome }) => size(-outcome, scale)),
      field(term("Value at risk"), ({ valueAtRisk }) => size(-valueAtRisk, scale)),
      field(term("Ratio"), ({ outcome, valueAtRisk }) => (valueAtRisk < 0 ? outcome / valueAtRisk : null), {
        decimals: 2,
      }),
    ]);
  }
  const listed = (row: SeriesFindings): Span[] =>
    (row.record?.breaches ?? []).flatMap(({ place, outcome, valueAtRisk }, i) => [
      ...(i ? ["; "] : []),
      ...[when(place), ": ", size(-outcome, row), " (", size(-valueAtRisk, row), ")"],
    ]);
  return tabulate(caption, rows, [nameField(), field(term("Date: loss (value at risk)"), listed)]);
}

const TONES = { right: "good", high: "bad", low: "warning" } as const;
const MARKS = { right: "", high: " (+)", low: " (−)" };

/** The count of each model's breaches, from each series' records at one level. */
export function challengersTable(records: TrackRecord[][]): Table {
  const [breaches, last] = [term("Breaches"), (own: TrackRecord[]) => own[own.length - 1]];
  const headline = distinct(records.map((own) => last(own).model));
  const others = distinct(records.flatMap((own) => own.map(({ model }) => model))).filter(
    (model) => !headline.includes(model),
  );
  const count =
    (model: string) =>
    (own: TrackRecord[]): Cell => {
      const record = own.find((one) => one.model === model);
      return record ? { text: [whole(record.exceedances), MARKS[record.rate]], tone: TONES[record.rate] } : null;
    };
  return tabulate<TrackRecord[]>(
    term("The value at risk and its challengers"),
    records,
    [
      field(term("Series"), ([{ name }]) => name),
      field(term("Periods"), (own) => whole(last(own).periods)),
      field(term("Expected"), (own) => expectation(last(own).expected), undefined, breaches),
      ...[...headline, ...others].map((model) => field(model, count(model), "integer", breaches)),
    ],
    [term("By Kupiec's test, (+) marks too many breaches and (−) too few.")],
  );
}

// The table that a risk committee could use alone.

import { ZONE_TONES, ZONES } from "../../present/tables/backtest.js";
import { distinct, field, nameField, spaced, tabulate, when, whole } from "../../present/tables/cells.js";
import type { Cell, Span, Table, Text, Tone } from "../../present/types.js";
import { term } from "../../present/typeset/text.js";
import type { SeriesFindings, TrackRecord, Verdict, Volatility } from "../findings/types.js";
import { expectation, size } from "../wording/numbers.js";

const VERDICTS: Record<Verdict, [Span, Tone]> = {
  sound: [term("sound"), "good"],
  caution: [term("caution"), "warning"],
  unusable: [term("unusable"), "bad"],
};

export const verdictCell = (verdict: Verdict): Cell => ({ text: VERDICTS[verdict][0], tone: VERDICTS[verdict][1] });

/** The colour, the word and the count. */
const lightCell = ({ zone, exceedances }: TrackRecord["recent"]): Cell =>
  zone && { text: [ZONES[zone], " (", whole(exceedances), ")"], tone: ZONE_TONES[zone] };

type Row = Omit<SeriesFindings, "doubts" | "clustering" | "model">;

function notesOf(rows: Row[]): Text[] {
  const answered = rows.filter(({ volatility }) => volatility);
  const only = <T>(of: (row: Row) => T | null | undefined): T | null => {
    const values = distinct(answered.map(of).filter((value) => value !== undefined));
    return values.length === 1 ? (values[0] ?? null) : null;
  };
  const [date, horizon] = [only((row) => row.volatility?.later.date), only((row) => row.volatility?.later.horizon)];
  const [periods, expected] = [only((row) => row.record?.periods), only((row) => row.record?.expected)];
  const lit = distinct(rows.flatMap(({ record }) => (record?.recent.zone ? record.recent.periods : [])));
  const daily = answered.every(({ period }) => period === "day");
  const mixed = distinct(answered.map(({ periodsPerYear }) => periodsPerYear === null)).length > 1;
  const parts: (Span | false | null | 0)[] = [
    date
      ? term("The forecast is for {0}.", when(date))
      : horizon && term("The forecast is {0} periods ahead.", whole(horizon)),
    term("The rank is the share of the past in which volatility was lower."),
    daily
      ? term("Losses are those of a long position over one day.")
      : term("Losses are those of a long position over one period."),
    periods !== null && expected !== null
      ? daily
        ? term(
            "Breaches are counted over the last {0} days, in which {1} are expected.",
            whole(periods),
            expectation(expected),
          )
        : term(
            "Breaches are counted over the last {0} periods, in which {1} are expected.",
            whole(periods),
            expectation(expected),
          )
      : rows.some(({ record }) => record) && term("One breach of the value at risk is expected in 100 periods."),
    lit.length > 0 && term("The Basel light counts those of the last {0} days at most.", whole(Math.max(...lit))),
    rows.some(({ ownUnits }) => ownUnits) && term("Figures without a percent sign are in the series' own units."),
    mixed && term("The volatility of an undated series is for one period."),
    answered.some(({ volatility }) => volatility?.longRun === null) &&
      term("A dash under Long run means that the data show no such level."),
  ];
  return answered.length > 0 ? [spaced(parts.filter((part): part is Span => !!part))] : [];
}

/** A row for each series. Columns that no series has are left out. */
export function summaryTable(rows: Row[]): Table {
  const answered = rows.filter(({ volatility }) => volatility);
  const any = answered.length > 0;
  const yearly = answered.some(({ periodsPerYear }) => periodsPerYear);
  const [swings, loss, past] = [
    yearly ? term("Volatility, a year") : term("Volatility"),
    term("Loss, 1 in 100"),
    term("Track record"),
  ];
  const volatility = (heading: Text, of: (found: Volatility) => number | null) =>
    any &&
    field<Row>(
      heading,
      (row) => {
        const value = row.volatility && of(row.volatility);
        return value === null ? null : size(value, row);
      },
      undefined,
      swings,
    );
  const rank = ({ volatility }: Row): Cell =>
    volatility && volatility.level !== "constant" ? Math.min(0.99, Math.floor(100 * volatility.rank) / 100) : null;
  const alike = distinct(rows.flatMap(({ record }) => record?.periods ?? [])).length === 1;
  const breaches = ({ record }: Row): Cell =>
    record && (alike ? record.exceedances : term("{0} in {1}", whole(record.exceedances), whole(record.periods)));
  return tabulate<Row>(
    term("Risk at a glance"),
    rows,
    [
      nameField(),
      field(term("Verdict"), ({ verdict }) => verdictCell(verdict)),
      distinct(answered.map(({ date }) => date)).length > 1 && field(term("As of"), ({ date }) => date && when(date)),
      volatility(term("Now"), ({ now }) => now),
      volatility(term("Forecast"), ({ later }) => later.value),
      answered.some((row) => row.volatility?.longRun !== undefined) &&
        volatility(term("Long run"), ({ longRun }) => longRun ?? null),
      any && field(term("Rank"), rank, { percent: 0 }, swings),
      any && field(term("Value at risk"), (row) => row.risk && size(-row.risk.valueAtRisk, row), undefined, loss),
      any && field(term("Shortfall"), (row) => row.risk && size(-row.risk.expectedShortfall, row), undefined, loss),
      rows.some(({ record }) => record) && field(term("Breaches"), breaches, "integer", past),
      rows.some(({ record }) => record?.recent.zone) &&
        field(term("Light"), ({ record }) => record && lightCell(record.recent), undefined, past),
    ],
    notesOf(rows),
  );
}

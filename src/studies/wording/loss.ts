// What could be lost.
import type { Span } from "../../present/types.js";
import { text } from "../../present/typeset/text.js";
import type { Answer, SeriesFindings } from "../findings/types.js";
import { sharedPeriod } from "../sample/period.js";
import { across, answersOf } from "./answer.js";
import { size } from "./numbers.js";
import { type Maybe, type Passage, passage, sentences } from "./words.js";

function lossOfOne(row: Answer, named: boolean): [Span[], Maybe] {
  const { risk, ownUnits, period, name } = row;
  const [limit, beyond] = [risk.valueAtRisk, risk.expectedShortfall].map((value) => size(-value, row));
  const event = ownUnits
    ? text`${named ? name : "it"} falls`
    : text`a long position${named ? text` in ${name}` : ""} loses`;
  const short = risk.short && [risk.short.valueAtRisk, risk.short.expectedShortfall].map((value) => size(-value, row));
  if (risk.valueAtRisk >= 0) {
    return [
      text`Even in the worst ${period} of a hundred, ${named ? name : "it"} is expected to gain ${size(risk.valueAtRisk, row)}.`,
      false,
    ];
  }
  return [
    text`There is a 1 in 100 chance that ${event} ${ownUnits ? "by " : ""}more than ${limit} in the next ${period} (the value at risk), and such a ${ownUnits ? "fall" : "loss"} would average ${beyond} (the expected shortfall).`,
    short && text`For ${ownUnits ? "a rise" : "a short position"} the two figures are ${short[0]} and ${short[1]}.`,
  ];
}

/** The value at risk and the expected shortfall of the next period. */
export function loss(all: (SeriesFindings | Answer)[]): Passage {
  const rows = answersOf(all);
  if (rows.length === 0) return passage("");
  const period = sharedPeriod(rows.map((row) => row.period));
  // A day's loss must not read as smaller than a month's.
  const within = (row: Answer): string => (row.period === period ? "" : `in a ${row.period}`);
  const [limits, beyond] = (["valueAtRisk", "expectedShortfall"] as const).map((key) =>
    all.length === 1 ? size(-rows[0].risk[key], rows[0]) : across(rows, (row) => -row.risk[key], within),
  );
  const headline = text`The 1% value at risk for the next ${period} is ${limits}${all.length === 1 ? text`, and the expected shortfall ${beyond}` : ""}.`;
  if (rows.length === 1) return passage(headline, sentences(...lossOfOne(rows[0], all.length > 1)));
  const event = rows.some(({ ownUnits }) => ownUnits) ? "fall" : "loss on a long position";
  return passage(
    headline,
    sentences(
      text`The value at risk is the ${event} that has a 1 in 100 chance of being exceeded in the next ${period}. It is ${limits}.`,
      text`The average loss beyond it (the expected shortfall) is ${beyond}.`,
    ),
  );
}

// Where volatility stands, and where it is heading.
import { DAY, timeOf } from "../../data/calendar.js";
import { distinct, fixed, percent, when } from "../../present/tables/cells.js";
import type { Span, Text } from "../../present/types.js";
import { text } from "../../present/typeset/text.js";
import type { Answer, SeriesFindings, Volatility } from "../findings/types.js";
import { across, answersOf, type Heading } from "./answer.js";
import { size, spanOf, volatilityText } from "./numbers.js";
import {
  about,
  clauses,
  counted,
  list,
  type Maybe,
  MOST_NAMES,
  numeral,
  type Passage,
  passage,
  sentences,
} from "./words.js";

const LEVELS: Record<Exclude<Volatility["level"], "constant">, string> = {
  exceptional: "exceptionally high",
  high: "higher than usual",
  usual: "about usual",
  low: "lower than usual",
};
const TRENDS = { rise: "to rise", fall: "to fall", steady: "to stay about the same" };

const isConstant = ({ volatility }: Answer): boolean => volatility.level === "constant";

function asOf(rows: Answer[]): Text {
  const dates = distinct(rows.map(({ date }) => date));
  return dates.length === 1 && dates[0] ? text`As of ${when(dates[0])}` : "At the end of the data";
}

/** The series whose figures are of an earlier day than the rest, by more than a holiday or one of their own periods. */
function endedEarly(rows: Answer[]): Maybe {
  const dated = rows.flatMap((row) => (row.date ? { ...row, date: row.date, time: timeOf(row.date) } : []));
  const latest = Math.max(...dated.map(({ time }) => time));
  const early = dated.filter(({ time, periodsPerYear }) => (latest - time) / DAY > 14 + 365 / (periodsPerYear ?? 365));
  if (early.length === 0) return false;
  const which =
    early.length <= MOST_NAMES
      ? list(early.map(({ name, date }) => text`${name} (${when(date)})`))
      : text`${numeral(early.length)} series`;
  return text`The data end early for ${which}, whose figures are not today's.`;
}

function byWhen(rows: Heading[]): Text {
  const [{ volatility, period }] = rows;
  const differ = (of: (row: Heading) => unknown): boolean => distinct(rows.map(of)).length > 1;
  if (volatility.later.date && !differ((row) => row.volatility.later.date))
    return text`by ${when(volatility.later.date)}`;
  if (differ((row) => `${row.volatility.later.horizon} ${row.period}`)) return "over the horizon of the forecast";
  return text`over the next ${counted(volatility.later.horizon, period)}`;
}

function besideLongRun(row: Answer): Text {
  const { now, longRun } = row.volatility;
  if (!longRun) return "";
  const ratio = now / longRun;
  const relation =
    ratio >= 1.75 ? text`${fixed(ratio, 1)} times` : ratio > 1.1 ? "above" : ratio < 0.9 ? "below" : "close to";
  return text`, ${relation} its long-run ${size(longRun, row)}`;
}

/** The share is rounded down, so that the sentence stays true. */
function inHistory({ volatility: { rank }, period }: Answer): Span[] {
  if (rank >= 0.995 || rank <= 0.005) return text`it has hardly ever been ${rank > 0.5 ? "higher" : "lower"}`;
  const share = percent(Math.floor(100 * Math.max(rank, 1 - rank)) / 100);
  return text`it was ${rank >= 0.5 ? "lower" : "higher"} ${period === "day" ? "on" : "in"} ${share} of past ${period}s`;
}

/** `16.3% a year (1.0% a day)`. */
function inFull(value: number, row: Answer): Span[] {
  const { periodsPerYear, period, ownUnits } = row;
  const each =
    periodsPerYear && periodsPerYear > 1 && text`${size(value / Math.sqrt(periodsPerYear), row)} a ${period}`;
  const aside = [each, ownUnits && "in the series' own units"].filter(Boolean) as Text[];
  return text`${volatilityText(value, row)}${aside.length > 0 ? text` (${list(aside, ", ")})` : ""}`;
}

function ofOne(row: Answer, named: boolean): [Span[], ...Maybe[]] {
  const { now, sample, level, later, longRun } = row.volatility;
  const subject = named ? text`the volatility of ${row.name}` : "volatility";
  if (level === "constant") {
    return [
      text`As far as the tests can tell, ${subject} is constant, at about ${inFull(sample, row)}.`,
      "Large moves do not come in clusters, so there is nothing to forecast, and any differences between today's figure and later ones are noise.",
    ];
  }
  const ahead = later.trend === "steady" ? "to be much the same, at" : `${TRENDS[later.trend]} to`;
  return [
    text`${asOf([row])}, ${subject} is ${inFull(now, row)}${besideLongRun(row)}, and is forecast ${ahead} ${size(later.value, row)}${later.trend === "steady" ? "," : ""} ${byWhen([row])}.`,
    text`That is ${LEVELS[level]}: ${inHistory(row)}.`,
    longRun === null &&
      (row.doubts?.some(({ kind }) => kind === "short")
        ? "The record is too short to show a long-run level."
        : "The data show no long-run level to which it returns."),
  ];
}

export function levels(rows: Answer[], all: { name: string }[]): Maybe {
  const some = about(all);
  const parts = Object.entries(LEVELS).map(([level, words]) =>
    some(({ name }) => rows.some((row) => row.name === name && row.volatility.level === level), `${words} {for}`),
  );
  return parts.some(Boolean) && clauses(parts);
}

function trends(rows: Heading[], all: { name: string }[]): Span[] {
  const some = about(all);
  const parts = Object.entries(TRENDS).map(([trend, words]) => {
    const own = rows.filter((row) => row.volatility.later.trend === trend);
    if (own.length === 0 || rows.length > MOST_NAMES || trend === "steady") {
      return some(({ name }) => own.some((row) => row.name === name), `${words} {for}`);
    }
    const values =
      all.length === 1 ? size(own[0].volatility.later.value, own[0]) : across(own, (row) => row.volatility.later.value);
    return text`${words} to ${values}`;
  });
  return text`is forecast ${clauses(parts)}`;
}

const capitalized = ([first, ...rest]: Span[]): Span[] =>
  typeof first === "string" ? [first[0].toUpperCase() + first.slice(1), ...rest] : [first, ...rest];

/** Where volatility is heading. */
export const outlook = (rows: Heading[], all: { name: string }[], subject = "it"): Span[] =>
  text`${capitalized([byWhen(rows)].flat())}, ${subject} ${trends(rows, all)}.`;

const unitsNote = (rows: Answer[]): Maybe =>
  about(rows)(({ ownUnits }) => ownUnits, "{For} the figures are changes in the series' own units.");

/** Now, against its history, and ahead. A constant volatility is said first. */
export function volatility(all: (SeriesFindings | Answer)[]): Passage {
  const rows = answersOf(all);
  if (rows.length === 0) return passage("");
  const unproven = about(all)(
    ({ name }) => rows.some((row) => row.name === name && row.clustering?.found === false && !isConstant(row)),
    "There is no significant clustering of volatility {for any}. Its ups and downs may be noise.",
  );
  if (rows.length === 1) {
    const said = ofOne(rows[0], all.length > 1);
    return passage(sentences(unproven, said[0]), sentences(unproven, ...said));
  }
  const moving = rows.filter((row) => !isConstant(row));
  const mood = levels(moving, all);
  const today = sentences(
    about(all)(
      ({ name }) => rows.some((row) => row.name === name && isConstant(row)),
      "As far as the tests can tell, volatility is constant {for}.",
    ),
    unproven,
    text`${asOf(rows)}, volatility is ${across(rows, (row) => row.volatility.now, spanOf)}.`,
    endedEarly(rows),
    unitsNote(rows),
  );
  const ahead = moving.length > 0 && outlook(moving, all);
  return passage(
    sentences(today, ahead),
    sentences(today, mood && text`Against each series' own past, that is ${mood}.`, ahead),
  );
}

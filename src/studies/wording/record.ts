// How a value at risk fared out of sample.
import { distinct, fixed, percent, whole } from "../../present/tables/cells.js";
import type { Span, Text } from "../../present/types.js";
import { text } from "../../present/typeset/text.js";
import type { Records } from "../findings/record.js";
import type { SeriesFindings, TrackRecord } from "../findings/types.js";
import { type Period, sharedPeriod } from "../sample/period.js";
import { expectation } from "./numbers.js";
import {
  about,
  clauses,
  dated,
  largestGroups,
  list,
  type Maybe,
  MOST_NAMES,
  numeral,
  often,
  on,
  type Passage,
  passage,
  scope,
  sentences,
  spread,
} from "./words.js";

const RATES = { right: "in line with chance", high: "significantly too many", low: "significantly too few" };

const breaches = (count: number): Text => (count === 1 ? "one breach" : text`${numeral(count)} breaches`);

const bunched = ({ bunch }: TrackRecord): Maybe =>
  bunch ? text`${numeral(bunch.count)} came between ${dated(bunch.from)} and ${dated(bunch.to)}` : false;

/** Basel's light, with the count that it rests on. */
export function lights(records: Pick<TrackRecord, "name" | "recent">[], all: { name: string }[] = records): Maybe {
  const lit = records.filter(({ recent }) => recent.zone);
  if (lit.length === 0) return false;
  const stretch = text`the last ${spread(
    lit.map(({ recent }) => recent.periods),
    "integer",
    "to",
  )} days`;
  if (all.length === 1) {
    const { zone, exceedances } = lit[0].recent;
    return text`With ${breaches(exceedances)} in ${stretch}, the Basel traffic light is ${zone ?? ""}.`;
  }
  const parts = (["red", "yellow", "green"] as const).map((zone) => {
    const own = lit.filter(({ recent }) => recent.zone === zone);
    const counts = own.map(({ recent }) => recent.exceedances);
    return own.length > 0 && text`${zone}${scope(own, all)} (${spread(counts, "integer", "to")})`;
  });
  return text`By the breaches of ${stretch}, the Basel traffic light is ${clauses(parts)}.`;
}

function countOfOne(record: TrackRecord, period: Period, subject: Text): Span[] {
  const { periods, exceedances, expected, rate } = record;
  const breached = exceedances === 0 ? "never breached" : text`breached ${often(exceedances)}`;
  const bunch = bunched(record);
  return text`In the last ${whole(periods)} ${period}s, ${subject} was ${breached}, against ${expectation(expected)} expected. That is ${RATES[rate]}${bunch ? text`, ${rate === "high" ? "and" : "but"} ${bunch}` : ""}.`;
}

function countsOfMany(records: TrackRecord[], period: Period, subject: Text, all: { name: string }[]): Span[] {
  const range = (of: (record: TrackRecord) => number): Span[] => spread(records.map(of), "integer", "to");
  const expected = distinct(records.map((record) => record.expected));
  const parts = Object.entries(RATES).map(([rate, words]) => {
    const own = records.filter((record) => record.rate === rate);
    const counts =
      rate !== "right" && own.length <= MOST_NAMES ? text` (${list(own.map((one) => whole(one.exceedances)))})` : "";
    return own.length > 0 && text`${words}${scope(own, all)}${counts}`;
  });
  return text`In the last ${range(({ periods }) => periods)} ${period}s, ${subject} was breached ${range(({ exceedances }) => exceedances)} times, against ${expected.length === 1 ? expectation(expected[0]) : spread(expected, { decimals: 1 }, "to")} expected. That is ${clauses(parts)}.`;
}

/** Of one record for each series, all at one level. */
export function counts(records: TrackRecord[], period: Period, all: { name: string }[] = records): Span[] {
  if (records.length === 0) return [];
  const subject = text`the ${percent(records[0].level)} value at risk`;
  return records.length === 1
    ? countOfOne(records[0], period, all.length > 1 ? text`${subject} of ${records[0].name}` : subject)
    : countsOfMany(records, period, subject, all);
}

const weakness = (records: TrackRecord[]): Maybe =>
  about(records)(
    ({ weak, rate }) => weak && rate === "right",
    "{For} so few breaches are expected that the record proves little.",
  );

/** The headline model's record at 1%. */
export function record(all: SeriesFindings[]): Passage {
  const records = all.flatMap(({ record }) => record ?? []);
  const period = sharedPeriod(all.filter(({ record }) => record).map((found) => found.period));
  const [count, light] = [counts(records, period, all), lights(records, all)];
  const headline = light && records.every(({ rate }) => rate === "right") ? light : sentences(count, light);
  return passage(headline, sentences(count, weakness(records), light));
}

const FAULTS = {
  independence: ["the test of independence", "one breach changes the chance of another in the next period"],
  dynamicQuantile: ["the dynamic quantile test", "the breaches could have been foreseen better than by chance"],
  shortfallTest: ["the test of expected shortfall", "the losses in the tail are not of the size or number expected"],
} as const;

/** The tests beyond the count, of one record for each series at one level. */
export function otherTests(records: TrackRecord[]): Span[] {
  const some = about(records);
  const keys = Object.keys(FAULTS) as (keyof typeof FAULTS)[];
  const passed = keys.filter((key) => records.every(({ fails }) => !fails.includes(key))).map((key) => FAULTS[key][0]);
  const bunches = records.filter(({ bunch }) => bunch);
  return sentences(
    ...keys.map((key) =>
      some(({ fails }) => fails.includes(key), `{For} ${FAULTS[key][0]} finds that ${FAULTS[key][1]}.`),
    ),
    records.length > 1 &&
      bunches.length > 0 &&
      (bunches.length <= 3
        ? text`Breaches came in bunches: ${clauses(bunches.map((one) => text`for ${one.name}, ${bunched(one) || ""}`))}.`
        : text`Breaches came in bunches${scope(bunches, records)}.`),
    some(
      ({ shock }) => shock !== null,
      (them, own) => {
        const [{ name, shock }] = own.toSorted((a, b) => (b.shock?.ratio ?? 0) - (a.shock?.ratio ?? 0));
        return text`The deepest breach${them.length > 0 ? text`, that of ${name}` : ","} ${on(shock?.place ?? 0)}, was ${fixed(shock?.ratio ?? 0, 1)} times its value at risk.`;
      },
    ),
    passed.length > 0 && text`No fault is found by ${list(passed, " or ")}.`,
  );
}

function briefly(records: TrackRecord[], subject: string): Span[] {
  const [{ exceedances, expected, rate }] = records;
  if (records.length === 1) {
    return text`${subject} has ${breaches(exceedances)}, against ${expectation(expected)} expected, which is ${RATES[rate]}.`;
  }
  const some = about(records);
  const rates = {
    right: "about as often as it should be",
    high: "significantly too often",
    low: "significantly too seldom",
  };
  return text`${subject} is breached ${clauses(Object.entries(rates).map(([key, words]) => some((one) => one.rate === key, `${words} {for}`)))}.`;
}

/** The other tests that reject where the count passes. */
function alsoFails(records: TrackRecord[]): Maybe {
  return about(records)(
    ({ rate, fails }) => rate === "right" && fails.length > 0,
    (them, own) => {
      const failed = distinct(own.flatMap(({ fails }) => fails)).map((key) => FAULTS[key][0]);
      return text`Yet it fails ${list(failed, own.length > 1 ? " or " : " and ")}${them}.`;
    },
  );
}

export function tests(rows: Records[], period: Period): Passage {
  const [long, wide, short] = (["long", "wide", "short"] as const).map((key) => rows.map((row) => row[key]));
  return passage(
    "",
    sentences(counts(long, period), weakness(long), lights(long), otherTests(long)),
    sentences(
      briefly(wide, "The 5% value at risk"),
      alsoFails(wide),
      briefly(short, "That of a short position, at 1%,"),
      alsoFails(short),
    ),
  );
}

const share = (some: unknown[], all: unknown[]): Span[] =>
  some.length === 0 ? ["none"] : some.length === all.length ? ["all"] : [numeral(some.length)];

/** From each series' records at 1%, of which the last is the headline model's. */
export function challengers(records: TrackRecord[][]): Passage {
  if (records.length === 0) return passage("");
  const headline = records.map((own) => own[own.length - 1]);
  const [{ model }] = headline;
  const others = largestGroups(
    records.flatMap((own) => own.slice(0, -1)),
    (one) => one.model,
  );
  if (others.length === 0) return passage("None of the challengers could be used.");
  const failing = (own: TrackRecord[]): TrackRecord[] => own.filter(({ rate }) => rate !== "right");
  const better = records.flatMap((own, i) => {
    const passing = own.filter(({ rate }) => rate === "right");
    return headline[i].rate === "high" && passing.length > 0 ? { name: headline[i].name, passing } : [];
  });
  const overview =
    records.length === 1
      ? text`Against ${expectation(headline[0].expected)} expected, ${model} has ${breaches(headline[0].exceedances)}, where ${list(others.map(([name, [one]]) => text`${name} has ${numeral(one.exceedances)}`))}.`
      : text`Kupiec's test rejects ${model} for ${share(failing(headline), headline)} of the ${numeral(headline.length)} series, ${list(others.map(([name, own]) => text`${name} for ${share(failing(own), own)}`))}.`;
  return passage(
    sentences(
      overview,
      records.length === 1 &&
        (failing(records[0]).length > 0
          ? text`Kupiec's test rejects ${list(failing(records[0]).map((one) => one.model))}.`
          : "Kupiec's test rejects none of them."),
      ...better
        .slice(0, 3)
        .map(
          ({ name, passing }) =>
            text`${records.length > 1 ? text`For ${name}, ` : ""}${list(passing.map((one) => one.model))} would have passed where ${model} did not, and should be watched beside it.`,
        ),
    ),
  );
}

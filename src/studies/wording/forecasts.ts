import { distinct, percent } from "../../present/tables/cells.js";
import type { Span, Text } from "../../present/types.js";
import { plainText, text } from "../../present/typeset/text.js";
import { type Contest, relativeLoss } from "../findings/forecasts.js";
import type { Period } from "../sample/period.js";
import {
  about,
  clauses,
  counted,
  horizons,
  largestGroups,
  list,
  type Maybe,
  modelName,
  numeral,
  type Passage,
  passage,
  scope,
  sentences,
} from "./words.js";

/** What is said of each horizon's contests, with the horizons of which the same is said taken together. */
function perHorizon(contests: Contest[], period: Period, describe: (rows: Contest[]) => Span[]) {
  const each = distinct(contests.map(({ horizon }) => horizon)).map((horizon) => {
    const said = describe(contests.filter((row) => row.horizon === horizon));
    return { horizon, said, key: plainText(said) };
  });
  return distinct(each.map(({ key }) => key)).map((key) => {
    const alike = each.filter((row) => row.key === key);
    const steps = alike.map(({ horizon }) => horizon);
    return { at: horizons(steps, period), said: alike[0].said, longest: Math.max(...steps) };
  });
}

export const losses = (scores: { loss: string }[]): Text =>
  list(distinct(scores.map(({ loss }) => loss.toUpperCase())), " or ");

/** Which loss is lowest, which is a fact about the table and no claim that a model is better. */
export function wholeSample(contests: Contest[], period: Period): Passage {
  const loss = distinct(contests.map((row) => row.loss)).length === 1 ? losses(contests) : "loss";
  const lowest = perHorizon(contests, period, (rows) =>
    clauses(
      largestGroups(rows, (row) => modelName(row.lowest)).map(([model, won]) => text`${model}${scope(won, rows)}`),
    ),
  );
  const last = lowest.reduce((a, b) => (b.longest > a.longest ? b : a));
  return passage(
    text`Over the whole sample, the lowest ${loss} at ${last.at} is that of ${last.said}; this measures fit, and proves no skill.`,
    sentences(
      ...lowest.map(({ at, said }, i) =>
        i ? text`At ${at} it is that of ${said}.` : text`At ${at} the lowest ${loss} is that of ${said}.`,
      ),
      contests.some((row) => row.loss === "mape") &&
        "The ranking should be read with care: MAPE rewards low forecasts, and the native forecasts of TGARCH and EGARCH run low by construction.",
    ),
  );
}

const excludedIn = ({ models }: Contest): string[] =>
  models.flatMap(({ model, inSet }) => (inSet ? [] : modelName(model)));

function confidenceSets(contests: Contest[]): Span[] {
  const some = about(contests);
  const isSplit = (contest: Contest): boolean => contest.tested && !contest.winner && excludedIn(contest).length > 0;
  const winners = largestGroups(
    contests.filter(({ winner }) => winner),
    ({ winner }) => modelName(winner ?? ""),
  );
  const split = contests.filter(isSplit);
  const kept = ({ models }: Contest): string[] => models.flatMap(({ model, inSet }) => (inSet ? modelName(model) : []));
  const describe = (contest: Contest): string =>
    plainText(
      kept(contest).length < excludedIn(contest).length
        ? text`keeps only ${list(kept(contest))}`
        : text`excludes ${list(excludedIn(contest))}`,
    );
  const kinds = largestGroups(split, describe);
  return clauses([
    ...winners.map(([model, won]) => text`holds ${model} alone${scope(won, contests)}`),
    ...(kinds.length <= 2
      ? kinds.map(([what, own]) => text`${what}${scope(own, contests)}`)
      : [some(isSplit, "keeps several models but not all {for}")]),
    some((row) => row.tested && excludedIn(row).length === 0, "keeps every model {for}"),
    some((row) => !row.tested, "cannot be formed {for any}"),
  ]);
}

/** How often the Diebold-Mariano test tells each model from the benchmark. */
export function duelsOf(contests: Contest[]): { model: string; better: number; worse: number }[] {
  const rows = contests.flatMap(({ models }) => models).filter(({ against }) => against);
  return distinct(rows.map(({ model }) => model)).map((model) => {
    const count = (outcome: string): number =>
      rows.filter((row) => row.model === model && row.against === outcome).length;
    return { model: modelName(model), better: count("better"), worse: count("worse") };
  });
}

function duels(contests: Contest[], benchmark: string): Maybe {
  const records = duelsOf(contests);
  if (records.length === 0) return false;
  const level = records.filter(({ better, worse }) => better + worse === 0);
  if (level.length === records.length) return text`The Diebold-Mariano test tells no model from ${benchmark}.`;
  const record = ({ model, better, worse }: (typeof records)[0]): Maybe =>
    better + worse > 0 &&
    text`${model} ${list([...(better ? [text`better in ${numeral(better)}`] : []), ...(worse ? [text`worse in ${numeral(worse)}`] : [])])}`;
  return sentences(
    text`Against ${benchmark}, over the ${counted(contests.length, "row")} of the table, the Diebold-Mariano test finds ${clauses(records.map(record))}.`,
    level.length > 0 &&
      text`It never tells ${list(
        level.map(({ model }) => model),
        " or ",
      )} from ${benchmark}.`,
    "Taken one at a time, about one such test in twenty rejects by chance.",
  );
}

const casesOf = (contests: Contest[]): string =>
  distinct(contests.map(({ name }) => name)).length === 1 ? "horizons" : "combinations of series and horizon";

/** `two of the three horizons`. */
export function ofAll(count: number, contests: Contest[]): Span[] {
  if (contests.length === 1) return ["the one case tested"];
  if (count === contests.length)
    return text`${count === 2 ? "both" : text`all ${numeral(count)}`} ${casesOf(contests)}`;
  return text`${count === 0 ? "none" : numeral(count)} of the ${numeral(contests.length)} ${casesOf(contests)}`;
}

/** `12% below`, `within 1% of`. */
export function beside(ratio: number): Span[] {
  const change = Math.round(100 * Math.abs(ratio - 1)) / 100;
  return change === 0 ? ["within 1% of"] : text`${percent(change)} ${ratio < 1 ? "below" : "above"}`;
}

/** How the recommended forecast fared, where it took part. */
function recommended(contests: Contest[], period: Period): Maybe {
  const taken = contests.filter(
    ({ models, benchmark }) => benchmark !== "Auto" && models.some(({ model }) => model === "Auto"),
  );
  const own = taken.filter(({ name }) => !taken.some((other) => other.name === name && other.freak));
  const freak = about(taken)(
    (row) => !own.includes(row),
    `{For} one ${period} holds most of the loss out of sample, so the forecasts cannot be ranked.`,
  );
  if (own.length === 0) return freak;
  const steps = distinct(own.map(({ horizon }) => horizon));
  const ratios = steps.map(
    (step, i) =>
      text`${beside(
        relativeLoss(
          own.filter(({ horizon }) => horizon === step),
          "Auto",
        ),
      )} ${i === 0 ? `${own[0].benchmark}'s` : "it"} at ${counted(step, period)}`,
  );
  const tested = own.filter((contest) => contest.tested);
  const kept = tested.filter(({ models }) => models.some(({ model, inSet }) => model === "Auto" && inSet));
  return sentences(
    text`Out of sample, the recommended forecast's loss is ${own.length > steps.length ? "on average " : ""}${list(ratios)}.`,
    tested.length > 0 &&
      (kept.length === tested.length
        ? "No other forecast is significantly better."
        : text`It is beaten by more than chance at ${ofAll(tested.length - kept.length, tested)}.`),
    freak,
  );
}

/** A model is called best only where the model confidence set has excluded all the others. */
export function outOfSample(contests: Contest[], period: Period): Passage {
  if (contests.length === 0) return passage("");
  const decided = contests.filter(({ winner }) => winner);
  const at = casesOf(contests) === "horizons" && contests.length > 1 ? "at" : "in";
  let best: Text = "Out of sample there were too few forecasts for a test, so no model is called best.";
  if (decided.length > 0) {
    const wins = largestGroups(decided, ({ winner }) => modelName(winner ?? "")).map(([model, won], i) =>
      i
        ? text`${model} ${at} ${numeral(won.length)}`
        : text`${model} is significantly better than every other model ${at} ${ofAll(won.length, contests)}`,
    );
    best = text`Out of sample, ${clauses(wins)}${decided.length < contests.length ? "; elsewhere no single model can be called best" : ""}.`;
  } else if (contests.some(({ tested }) => tested)) {
    best = "Out of sample, no model is significantly better than all the others at any horizon.";
  }
  return passage(
    recommended(contests, period) || best,
    recommended(contests, period),
    sentences(
      text`The lowest loss in a row may be luck, so a model is called best only where it is alone in the ${percent(1 - contests[0].significance)} model confidence set.`,
      ...perHorizon(contests, period, confidenceSets).map(({ at, said }) => text`At ${at} the set ${said}.`),
    ),
    duels(contests, modelName(contests[0].benchmark)),
  );
}

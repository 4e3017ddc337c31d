// What follows from the findings, for someone who has to act on them.
import { median } from "../../math/vectors.js";
import type { Span } from "../../present/types.js";
import { plainText, text } from "../../present/typeset/text.js";
import { type Contest, relativeLoss } from "../findings/forecasts.js";
import type { StudyFindings } from "../findings/study.js";
import type { SeriesFindings } from "../findings/types.js";
import { sharedPeriod } from "../sample/period.js";
import { cureOf } from "./doubts.js";
import { beside, duelsOf, ofAll } from "./forecasts.js";
import { lifetime } from "./numbers.js";
import { about, inGroups, type Maybe, MOST_NAMES, type Passage, passage, scope, sentences } from "./words.js";

const ASYMMETRIC = ["GJR-GARCH", "TGARCH", "EGARCH"];

const headed = (question: string, ...parts: Maybe[]): Maybe =>
  sentences(...parts).length > 0 && sentences({ strong: question }, ...parts);

function memory(all: SeriesFindings[], { persistence, shifts }: StudyFindings): Span[] {
  const fading = persistence.filter(({ state }) => state === "fades");
  const lives = fading.map(({ halfLife }) => 2 * (halfLife ?? 0));
  // The median of a few that lie far apart describes none of them.
  const isWide = lives.length <= MOST_NAMES && Math.max(...lives) > 3 * Math.min(...lives);
  const life = isWide
    ? text`${lifetime(Math.min(...lives))} to ${lifetime(Math.max(...lives))}`
    : lifetime(median(lives));
  const period = sharedPeriod(fading.map((row) => row.period));
  const among = (rows: { name: string }[]) => (found: SeriesFindings) => rows.some(({ name }) => name === found.name);
  const endless = persistence.filter(({ state, interval }) => state === "permanent" || interval?.upper === null);
  const some = about(all);
  return sentences(
    some(
      ({ verdict, clustering }) => verdict !== "unusable" && !clustering?.found,
      "{For} no lasting effect can be found, so the standard deviation of the sample is as good a guide as any model.",
    ),
    fading.length > 0 &&
      text`A quarter of it is ${fading.length > 1 && !isWide ? "typically " : ""}still there after ${life} ${period}s${fading.length < all.length ? scope(fading, all) : ""}, so limits and margins for a shorter time should start from today's volatility and not from its average.`,
    some(
      among(endless),
      "{For} the data cannot show that a shock ever fades, so little weight should be put on a long-run level.",
    ),
    some(
      among(shifts.filter(({ matters }) => matters.includes("breaks"))),
      "{For} part of the memory is lasting changes in the level of volatility, so the model should be estimated afresh as data comes in.",
    ),
  );
}

function direction(all: SeriesFindings[], { asymmetry, outOfSample }: StudyFindings): Span[] {
  // Not every series has a model, so "both" and "all" must be counted among all of them.
  const some = (passes: (row: (typeof asymmetry)[number]) => boolean, sentence: string): Maybe =>
    about(all)(({ name }) => asymmetry.some((row) => row.name === name && passes(row)), sentence);
  const skewed = asymmetry.filter(({ verdict }) => verdict === "falls" || verdict === "rises");
  const trials = outOfSample.filter(
    ({ name, benchmark, tested }) => tested && benchmark === "GARCH" && skewed.some((row) => row.name === name),
  );
  const wins = trials.filter(({ models }) => {
    const outcomes = models.filter(({ model }) => ASYMMETRIC.includes(model)).map(({ against }) => against);
    return outcomes.filter((outcome) => outcome === "better").length >= 2;
  });
  return sentences(
    some(
      ({ verdict }) => verdict === "falls",
      "{For} it does: a holder who has just lost money also faces more risk than one who has just gained as much.",
    ),
    some(
      ({ verdict }) => verdict === "rises",
      "{For} it is rises that unsettle the market more, which bears hardest on a short position.",
    ),
    some(
      ({ verdict }) => verdict === "neither",
      "{For} only the size of a move matters, and a symmetric model will do.",
    ),
    some(({ verdict }) => verdict === "unclear" || verdict === "untested", "{For} the data does not say."),
    trials.length > 0 &&
      text`Where there is an asymmetry, modelling it ${wins.length > trials.length / 2 ? "pays" : wins.length > 0 ? "sometimes pays" : "brings no proven gain"} out of sample${wins.length > 0 ? text`: at least two of the three asymmetric models beat GARCH at ${ofAll(wins.length, trials)}` : ""}.`,
  );
}

function choice(contests: Contest[]): Span[] {
  const tested = contests.filter((contest) => contest.tested && !contest.freak);
  const isOpen = ({ models }: Contest): boolean =>
    models.every(({ inSet, against }) => inSet && against !== "better" && against !== "worse");
  if (tested.every(isOpen)) {
    const isAuto = contests.some(({ models }) => models.some(({ model }) => model === "Auto"));
    return contests.length > 0
      ? [
          `The held-out data cannot tell the forecasts apart${isAuto ? ", so there is no reason to leave the one in the summary" : ""}.`,
        ]
      : [];
  }
  const has = (contest: Contest, name: string, inSet: boolean): boolean =>
    contest.models.some((row) => row.model === name && row.inSet === inSet);
  const withAuto = tested.filter((contest) => has(contest, "Auto", true) || has(contest, "Auto", false));
  const beaten = withAuto.filter((contest) => has(contest, "Auto", false));
  const shortest = withAuto.filter(({ horizon }) => horizon === tested[0].horizon);
  const constant = tested.filter(({ models }) =>
    models.some((row) => row.model === "Constant" && (!row.inSet || row.against === "worse")),
  );
  const leaders = duelsOf(beaten)
    .filter(({ model }) => model !== "Auto")
    .toSorted((a, b) => b.better - a.better);
  return sentences(
    withAuto.length > 0 &&
      (beaten.length <= withAuto.length / 3
        ? text`Auto, the one in the summary. It needs no choice of model, and is among the forecasts that cannot be told from the best at ${ofAll(withAuto.length - beaten.length, withAuto)}.`
        : text`On this data Auto is beaten at ${ofAll(beaten.length, withAuto)}${leaders[0]?.better ? text`, so ${leaders[0].model} deserves to be run beside it` : ""}. A winner that is picked after the event seldom wins by as much again.`),
    shortest.length > 0 &&
      shortest.every((contest) => has(contest, "Constant", true) || has(contest, "Constant", false)) &&
      text`One period ahead, its loss is ${beside(relativeLoss(shortest, "Auto") / relativeLoss(shortest, "Constant"))} that of assuming a constant variance.`,
    constant.length === 0 &&
      tested.some((contest) => has(contest, "Constant", true)) &&
      "No test shows that any model improves on a constant variance in the held-out data.",
  );
}

function reliance(all: SeriesFindings[]): Span[] {
  const some = about(all);
  const isLate = ({ record }: SeriesFindings): boolean =>
    record?.bunch != null || record?.fails.includes("independence") || record?.recent.zone === "red";
  const passes = ({ record }: SeriesFindings): boolean => record?.rate === "right" && !record.weak;
  const isShort = ({ record }: SeriesFindings): boolean => record?.rate === "right" && record.weak;
  const hasFault = ({ record }: SeriesFindings): boolean =>
    Boolean(record?.shock || record?.bunch || record?.fails.length);
  return sentences(
    some((found) => passes(found) && !isLate(found), "It can {for}, as far as its past shows."),
    some(
      (found) => passes(found) && isLate(found),
      "{For} it is right on average, but its breaches come in bunches, so a limit set by it needs a margin.",
    ),
    some(
      ({ record }) => record?.rate === "right" && record.fails.includes("shortfallTest"),
      "{For} the expected shortfall deserves less trust, for the losses in the tail were not of the size that it forecast.",
    ),
    some(
      ({ record }) => record?.shock != null,
      "{For} one loss was many times the value at risk, so it is no guide to the worst case.",
    ),
    some(({ record }) => record?.rate === "high", "{For} it has been too low, and should be read as a floor."),
    some(
      ({ record }) => record?.rate === "low",
      "{For} it errs on the safe side, and ties up more capital than it need.",
    ),
    some(
      (found) => isShort(found) && !hasFault(found),
      "{For} nothing speaks against it, but the record is too short to vouch for it.",
    ),
    some((found) => isShort(found) && hasFault(found), "{For} the record is too short to vouch for it."),
    some(({ record, verdict }) => !record && verdict !== "unusable", "{For} it could not be tested."),
  );
}

function remedies(all: SeriesFindings[]): Span[] {
  const failed = all.filter(({ verdict }) => verdict === "unusable");
  const curable = all.filter((found) => cureOf(found));
  const cures = inGroups(curable, (found) => plainText(cureOf(found) ?? "")).map((own) =>
    sentences(all.length > 1 && { emphasis: text`For${scope(own, all).with(0, " ")}:` }, cureOf(own[0])),
  );
  return sentences(
    failed.length > 0 && text`No model should be built on the data as it stands${scope(failed, all)}.`,
    ...(cures.length <= MOST_NAMES ? cures : ["The summary says what to try for each series that is in doubt."]),
  );
}

export const conclusions = (all: SeriesFindings[], study: StudyFindings): Passage =>
  passage(
    "",
    headed("How long does a shock last?", memory(all, study)),
    headed("Does the direction of a move matter?", direction(all, study)),
    headed("Which forecast should be used?", choice(study.outOfSample)),
    headed("Can the value at risk be relied on?", reliance(all)),
    headed("What should be done about the data?", remedies(all)),
  );

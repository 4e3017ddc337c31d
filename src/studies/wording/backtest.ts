// How the forecasts were put to the test, and against which simple rules.
import { sum } from "../../math/vectors.js";
import { decimals, distinct } from "../../present/tables/cells.js";
import { text } from "../../present/typeset/text.js";
import type { Trial } from "../findings/forecasts.js";
import type { Period } from "../sample/period.js";
import { about, list, modelName, numeral, type Passage, passage, sentences, spread, worded } from "./words.js";

export function design(trials: Trial[], period: Period): Passage {
  const [{ window }] = trials;
  const refits = trials.flatMap(({ refitEvery, holdOut }) =>
    refitEvery !== null && refitEvery < holdOut ? refitEvery : [],
  );
  const held = spread(
    trials.map(({ holdOut }) => holdOut),
    "integer",
    "to",
  );
  const from = window === null ? "all the data up to that point" : text`the latest ${window} returns`;
  const [failed, windows] = [sum(trials.map((row) => row.failed)), sum(trials.map((row) => row.windows))];
  const scales = trials.flatMap(({ scale }) => (scale === 1 ? [] : scale));
  return passage(
    sentences(
      text`The last ${held} returns${trials.length > 1 ? " of each series" : ""} are held out.`,
      refits.length === 0
        ? "The models are estimated once, on the returns before them."
        : text`The models are estimated on the returns before them, and again every ${spread(refits, "integer", "to")} ${period}s on ${from}.`,
      failed > 0 &&
        text`Of the ${numeral(windows)} estimations, ${numeral(failed)} failed or gave an unusable fit, and the last good parameters stayed in use.`,
      ...distinct(trials.flatMap(({ leftOut }) => leftOut)).map((model) =>
        about(trials)(
          ({ leftOut }) => leftOut.includes(model),
          (them) => text`The forecasts of ${modelName(model)} broke down${them}, and it is left out.`,
        ),
      ),
      scales.length > 0 &&
        text`The measured variance is multiplied by ${spread(scales, decimals(3), "to")}, the ratio of squared returns to it before the held-out ${period}s, so that no model gains from a bias in the measure.`,
    ),
  );
}

export function rivals(trials: Trial[]): Passage {
  const simple = [
    "an exponentially weighted moving average of squared returns (EWMA)",
    "a moving window",
    ...(trials.some((row) => row.rivals.includes("Constant")) ? ["a constant variance"] : []),
  ];
  const har = text`the HAR regression of ${{ cite: "corsi2009" }}, which forecasts the measure of volatility from its own past`;
  return passage(
    sentences(
      text`They face simple rules: ${list(simple)}.`,
      about(trials)(
        (row) => row.rivals.includes("HAR"),
        (them, rows) =>
          rows.length === trials.length
            ? text`They also face ${har}.`
            : text`${worded("{For} they also face", them)} ${har}.`,
      ),
    ),
  );
}

// Sentences straight from results, as the notebooks of the published studies and copies of version 0.1's call them. Each
// applies a rule of `find` and the words of `tell`.
import type { Backtest, Diagnosis, ForecastScores } from "../../evaluation/types.js";
import { type Fit, forecast, type OrderSelection } from "../../models/index.js";
import { isUsable } from "../../models/usable.js";
import type { Text } from "../../present/types.js";
import { text } from "../../present/typeset/text.js";
import type { Description, TestResult } from "../../stats/types.js";
import * as find from "../find.js";
import { clustering as findClustering } from "../findings/data.js";
import { trendOf } from "../findings/outlook.js";
import { trackRecords } from "../findings/record.js";
import { type Period, periodOf, sharedPeriod } from "../sample/period.js";
import * as tell from "../tell.js";
import { counts, lights, otherTests } from "../wording/record.js";
import { levels, outlook as tellOutlook } from "../wording/volatility.js";
import { type Passage, passage, sentences } from "../wording/words.js";
import { answerOf, type Standing } from "./standing.js";

export { fitAgainstForecast } from "../papers/rankings.js";
export { correlograms, densities, forwards, published, unitRoots } from "../papers/sentences.js";
export { asymmetry, data, horizons, losses, measure, range, subject } from "../tell.js";

export const moments = (descriptions: Description[], normality: TestResult[]): Passage =>
  tell.moments(descriptions.map((description, i) => find.moments(description, normality[i])));

/** From each series' `clusteringTests`. */
export const clustering = (tests: TestResult[][]): Passage => tell.clustering(tests.map(findClustering));

export const stationarity = (unitRoots: TestResult[]): Passage => tell.stationarity(unitRoots.map(find.stationarity));

/** From the Ljung-Box tests of every series, and of the residuals of those that were given an AR(1) term. */
export const mean = (tests: TestResult[], residualTests: TestResult[]): Passage =>
  tell.mean(tests.map((test) => find.mean(test, residualTests)));

export const order = (selections: OrderSelection[]): Passage => tell.order(selections.map(find.order));

/** The headline is empty where every fit can be used. */
export const convergence = (fits: Fit[][]): Passage => tell.usability(fits.map(find.choice));

export const preference = (fits: Fit[][]): Passage => tell.preference(fits.map(find.choice));

/** A note for each fit that is unusable. */
export const unconverged = (fits: Fit[]): Text[] =>
  fits.flatMap((fit) =>
    isUsable(fit) ? [] : `${fit.series.name}: the fit is unusable, so these figures are unreliable.`,
  );

/** Of one fit for each series. */
export const persistence = (fits: Fit[]): Passage =>
  tell.persistence(fits.map((fit) => find.persistence(fit, fit.spec.model === "garch" ? fit : undefined)));

/** Of one fit for each series. */
export const longRun = (fits: Fit[]): Passage => tell.longRun(fits.map(find.longRun));

export const diagnostics = (diagnoses: Diagnosis[]): Passage => tell.diagnostics(diagnoses.map(find.diagnostics));

export const wholeSample = (scores: ForecastScores[], period: Period): Passage =>
  tell.wholeSample(scores.flatMap(find.contests), period);

export const outOfSample = (scores: ForecastScores[], period: Period): Passage =>
  tell.outOfSample(scores.flatMap(find.contests), period);

export const design = (backtests: Backtest[], period: Period): Passage =>
  tell.design(backtests.map(find.trial), period);

export const rivals = (backtests: Backtest[]): Passage => tell.rivals(backtests.map(find.trial));

/** Whether each usable fit expects one period's volatility to rise or to fall between the next period and the horizon. */
export function outlook(fits: Fit[], horizon: number, period: Period): Passage {
  const rows = fits.flatMap((fit) => {
    const { name, unit, usable, volatility } = forecast(fit, { horizon });
    const [now, value] = [volatility[0], volatility[horizon - 1]].map((sigma) =>
      unit === "percent" ? sigma / 100 : sigma,
    );
    const later = { horizon, date: null, value, trend: trendOf(now, value) };
    return usable && horizon > 1 ? { name, period, ownUnits: unit === "level", volatility: { later } } : [];
  });
  return passage(
    rows.length > 0 &&
      tellOutlook(
        rows,
        fits.map(({ series }) => series),
        `one ${period}'s volatility`,
      ),
  );
}

/** Of the first model of each backtest, one period ahead. */
export function risk(backtests: Backtest[]): Passage {
  const period = sharedPeriod(backtests.map(({ series }) => periodOf(series)));
  const chances = [...new Set(backtests.flatMap(({ risk }) => risk.map(({ level }) => level)))].sort((a, b) => a - b);
  const [lowest, ...others] = chances.map((level) => backtests.flatMap((run) => trackRecords(run, level).slice(0, 1)));
  const headline = sentences(counts(lowest, period), lights(lowest));
  return passage(
    headline,
    sentences(headline, ...others.map((records) => counts(records, period))),
    otherTests(lowest),
  );
}

const answersOf = (rows: Standing[], period: Period) => rows.map((row) => answerOf(row, period));

export function today(rows: Standing[], period: Period): Passage {
  const doubts = rows.flatMap(({ name, converged }) =>
    converged ? [] : `The model of ${name} is unusable, so its figures are unreliable.`,
  );
  const answers = answersOf(rows, period);
  const headline = text`At the end of the data, volatility is ${levels(answers, answers) || ""}.`;
  return passage(sentences(headline, ...doubts), ...tell.volatility(answers).paragraphs);
}

export const ahead = (rows: Standing[], period: Period): Passage =>
  passage(tellOutlook(answersOf(rows, period), rows, `one ${period}'s volatility`));

export const loss = (rows: Standing[], period: Period): Passage =>
  passage(tell.loss(answersOf(rows, period)).paragraphs[0]);

export function record(rows: Standing[], period: Period): Passage {
  const records = answersOf(rows, period).flatMap((row) => row.record ?? []);
  return passage(sentences(counts(records, period), lights(records)));
}

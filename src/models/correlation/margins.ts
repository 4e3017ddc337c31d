// The first step: a fit for each series, on the dates that all share.

import { UsageError, VolbookError } from "../../base/errors.js";
import { announce } from "../../base/events.js";
import { remembered } from "../../base/memo.js";
import { notesGained, sideBySide } from "../../data/align.js";
import { withPattern } from "../../data/intraday/treat.js";
import { namedSeries } from "../../data/named.js";
import type { Data, Series } from "../../data/series.js";
import { announceNotes, listed } from "../../data/wording.js";
import { sameValues } from "../../math/vectors.js";
import { estimate, returnsOf } from "../fit.js";
import { REGRESSOR_OPTIONS } from "../regressors/columns.js";
import type { Fit, FitOptions, RegressorOptions, Regressors } from "../types.js";
import { doubtsOf } from "../usable.js";
import type { MultivariateOptions } from "./types.js";

/** From this many series on, the fits take long enough to show progress. */
const MANY = 50;

export const isFit = (value: unknown): value is Fit => (value as Fit | null)?.kind === "fit";

/** A list of series as named returns, not yet aligned. Bare numbers are named by their place. */
export function assetsOf(given: readonly (Data | Fit)[], caller: string): Series[] {
  if (!Array.isArray(given) || given.length < 2 || given.some((item) => typeof item !== "object" || item === null)) {
    throw new VolbookError(`${caller} needs a list of 2 or more series of returns, such as readReturns gives.`);
  }
  const data = given.map((item) => (isFit(item) ? item.series : item));
  return namedSeries(data, "returns", caller).map((series) => withPattern(returnsOf(series, "each margin")));
}

/** For each series, its options or its fit. */
export function choicesOf(
  given: readonly (Data | Fit)[],
  margins: MultivariateOptions["margins"],
): (FitOptions | Fit)[] {
  if (margins !== undefined && given.some(isFit)) {
    throw new UsageError("The series are given as fits, which are the margins. Leave out the option margins.");
  }
  if (Array.isArray(margins) && margins.length !== given.length) {
    throw new UsageError(`margins has ${margins.length} entries for ${given.length} series. Give one for each.`);
  }
  return given.map((item, i) => {
    const choice = isFit(item) ? item : Array.isArray(margins) ? margins[i] : (margins ?? {});
    if (typeof choice === "object" && choice !== null && (Array.isArray(margins) || choice === item || !isFit(choice)))
      return choice;
    throw new UsageError(
      'margins must be options of fit, such as { model: "gjr" }, or a list with one for each series.',
    );
  });
}

/** What makes the same model on other dates. */
export function optionsOf({ spec, regressors, series, realized, driver }: Fit): FitOptions {
  const [meanRegressors, varianceRegressors] = [regressors.mean, regressors.variance].map((part): Regressors => {
    return Object.fromEntries(Object.entries(part).map(([name, values]) => [name, { ...series, name, values }]));
  });
  const measured = realized && { ...series, values: realized, quantity: "variance" as const };
  return {
    ...spec,
    meanRegressors,
    varianceRegressors,
    ...(measured && { realized: measured }),
    ...(driver && { driver }),
  };
}

/** The margins, with notes on how their dates were made to agree. */
export function fitMargins(
  assets: Series[],
  choices: (FitOptions | Fit)[],
  inference: boolean,
): { margins: Fit[]; notes: string[] } {
  const all = sideBySide(assets, "fitMultivariate");
  const refitted: string[] = [];
  const margins = all.map((series, i) => {
    const choice = choices[i];
    if (all.length >= MANY) announce("progress", { task: "Fitting the margins", done: i + 1, total: all.length });
    if (!isFit(choice)) return estimate(series, choice, inference);
    if (sameValues(choice.series.values, series.values)) return { ...choice, ...doubtsOf(choice), series };
    if (!sameValues(withPattern(choice.series).values, assets[i].values)) {
      throw new VolbookError(
        `margins[${i}] is a fit of other returns than those of ${series.name}. Give the fits in the order of the series.`,
      );
    }
    refitted.push(series.name);
    return estimate(series, optionsOf(choice), inference);
  });
  const again =
    refitted.length > 0
      ? [`The margins of ${listed(refitted)} were fitted again, on the returns as they stand beside the others.`]
      : [];
  announceNotes(again);
  const { dates } = all[0];
  const isCut = assets.some((series) => series.dates?.[0] !== dates?.[0] || series.dates?.at(-1) !== dates?.at(-1));
  const span = isCut
    ? [`The series are taken from ${dates?.[0]} to ${dates?.at(-1)}, when all of them have returns.`]
    : [];
  announceNotes(span);
  return { margins, notes: [...span, ...notesGained(assets, all), ...again] };
}

/** The warnings of each series' results, each once and led by the names that it concerns. The unusable come first. */
export function marginWarnings(names: string[], results: Pick<Fit, "usable" | "warnings">[]): string[] {
  const concerned = new Map<string, string[]>();
  const order = [...names.keys()].sort((i, j) => Number(results[i].usable) - Number(results[j].usable));
  for (const i of order)
    for (const warning of results[i].warnings) remembered(concerned, warning, () => []).push(names[i]);
  return [...concerned].map(([warning, who]) => `${listed(who, 8)}: ${warning}`);
}

/** Of the regressors given for all the margins, those that one of them has. */
export function outsideInputs({ regressors }: Fit, options: RegressorOptions): RegressorOptions {
  const own = [regressors.mean, regressors.variance];
  return Object.fromEntries(
    REGRESSOR_OPTIONS.map((option, k) => {
      const given = Object.entries(options[option as keyof RegressorOptions] ?? {});
      return [option, Object.fromEntries(given.filter(([name]) => Object.hasOwn(own[k], name)))];
    }),
  );
}

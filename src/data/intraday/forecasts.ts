// What a model of intraday returns needs to know of how they were treated.
import { option } from "../../base/options.js";
import { mean } from "../../math/vectors.js";
import { isIntraday, timesOf } from "../calendar.js";
import { datesAfter } from "../dates-ahead.js";
import type { Series } from "../series.js";
import { counted, rounded } from "../wording.js";
import { pausesBefore } from "./pauses.js";
import { extremesOf, factorsAt, patternOf } from "./treat.js";

/** Enough of the latest returns to show a pattern. */
const RECENT = 30_000;
/** With fewer days than this, a pattern that is not found may well be there. */
const FEWEST_DAYS = 10;

/** The time-of-day factors of the next periods, or null if no pattern was removed from the series. */
export function factorsAhead({ timeOfDay, dates }: Series, horizon: number): number[] | null {
  const ahead = timeOfDay && datesAfter(dates, horizon);
  return ahead ? factorsAt(timeOfDay, ahead) : null;
}

/** Puts the pattern back, in place, into simulated returns or volatility that lie path after path. */
export function restorePaths(series: Series, horizon: number, ...all: Float64Array[]): void {
  const factors = factorsAhead(series, horizon);
  if (!factors) return;
  for (const values of all) for (let i = 0; i < values.length; i++) values[i] *= factors[i % horizon];
}

/** Forecasts for each period after the series, with its pattern put back. */
export function restoreForecast<T extends { mean: number[]; volatility: number[]; cumulativeVariance: number[] }>(
  series: Series,
  forecast: T,
): T {
  const factors = factorsAhead(series, forecast.volatility.length);
  if (!factors) return forecast;
  const scaled = (values: number[]): number[] => values.map((value, h) => value * factors[h]);
  let total = 0;
  // Each period's addition is scaled by its own factor, which is exact unless the mean has ARMA terms.
  const cumulativeVariance = forecast.cumulativeVariance.map((variance, h, all) => {
    total += factors[h] ** 2 * (variance - (all[h - 1] ?? 0));
    return total;
  });
  return { ...forecast, mean: scaled(forecast.mean), volatility: scaled(forecast.volatility), cumulativeVariance };
}

/** What a model of these returns ignores, if they are intraday: the night, and the time of day. */
export function intradayWarnings(series: Series): string[] {
  if (!isIntraday(series.dates) || (series.overnight && series.timeOfDay)) return [];
  const [dates, values] = [(series.dates as string[]).slice(-RECENT), series.values.slice(-RECENT)];
  const times = timesOf(dates);
  const pauses = series.overnight ? new Uint8Array(times.length) : pausesBefore(times);
  const [nights, others] = [1, 0].map((side) => values.filter((_, i) => pauses[i] === side));
  const size = (returns: number[]): number => Math.sqrt(mean(returns.map((value) => value * value)));
  const ratio = size(nights) / size(others);
  const warnings: string[] = [];
  // A pattern that was removed may have brought the nights to the size of the rest.
  if (nights.length > 0 && !(series.timeOfDay && ratio < 1.5)) {
    const large = ratio >= 1.5 && Number.isFinite(ratio) ? `, though they are ${rounded(ratio, 2)} times as large` : "";
    warnings.push(
      `The model takes the overnight returns for ordinary periods${large}. Leave them out with ${option("overnight", "exclude")} when the returns are made.`,
    );
  }
  if (series.timeOfDay) return warnings;
  const pattern = patternOf(
    times.filter((_, i) => !pauses[i]),
    others,
    new Uint8Array(others.length),
  );
  const days = new Set(dates.map((date) => date.slice(0, 10))).size;
  const isFound = days > 1 && Math.max(...pattern.factors) > 1.25 * Math.min(...pattern.factors);
  if (!isFound && days >= FEWEST_DAYS) return warnings;
  const evidence = isFound
    ? `Volatility runs ${extremesOf(pattern)}`
    : `Intraday volatility usually has a daily cycle, which ${counted(days, "day")} of returns cannot rule out`;
  const cure = days > 1 ? "Remove it" : "Use more days, and remove it";
  return [
    ...warnings,
    `${evidence}. The model ignores this time-of-day pattern, which distorts its persistence and its forecasts. ${cure} with ${option("timeOfDay", "remove")} when the returns are made.`,
  ];
}

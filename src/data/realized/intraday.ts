import { VolbookError } from "../../base/errors.js";
import { optionName } from "../../base/options.js";
import { dot, median } from "../../math/vectors.js";
import { datesOf } from "../align.js";
import { DAY, dayOf, frequencyOf, HOUR, isIntraday, isoDay, MINUTE, timeOf, timesOf, usualStep } from "../calendar.js";
import { checkOptions, INTRADAY_KEYS, type IntradayOptions } from "../options.js";
import { type Series, valuesOf } from "../series.js";
import { announceNotes, counted, listed, rounded } from "../wording.js";
import { dayEndOf, offsetsOf, zoneOf } from "../zones.js";

export interface MeasureOptions extends IntradayOptions {
  /** All but `volatility` are variances; `downside` and `upside` are the semivariances. Default: `volatility`. */
  measure?: "volatility" | "variance" | "bipower" | "downside" | "upside";
}

const squares = (returns: number[]): number => dot(returns, returns);

const MEASURES: Record<NonNullable<MeasureOptions["measure"]>, (returns: number[]) => number> = {
  volatility: (returns) => Math.sqrt(squares(returns)),
  variance: squares,
  /** Barndorff-Nielsen and Shephard (2004): (π/2) Σ |r_i| |r_{i−1}|, to which a lone jump adds little. */
  bipower: (returns) =>
    (Math.PI / 2) * returns.reduce((sum, r, i) => sum + (i > 0 ? Math.abs(r * returns[i - 1]) : 0), 0),
  /** Barndorff-Nielsen, Kinnebrock and Shephard (2010): Σ r_i² over the falls, or over the rises. */
  downside: (returns) => squares(returns.filter((r) => r < 0)),
  upside: (returns) => squares(returns.filter((r) => r > 0)),
};

/** How far each timestamp is ahead of UTC; all 0 where no zone is known, and the clock is taken as it stands. */
function sourceOffsets({ name, dates, utcOffsets }: Series, written: Float64Array, zone?: string): Float64Array {
  const offsets = new Float64Array(written.length);
  if (utcOffsets) {
    let at = 0;
    const changes = utcOffsets.map(({ from }) => timeOf(from));
    return offsets.map((_, i) => {
      while (changes[at + 1] <= written[i]) at++;
      return utcOffsets[at].minutes * MINUTE;
    });
  }
  if (!zone) return offsets;
  offsets.set(offsetsOf(written, zoneOf(zone)));
  const skipped = offsets.findIndex(Number.isNaN);
  if (skipped < 0) return offsets;
  throw new VolbookError(
    `${name}: the clocks of ${zone} skipped ${dates?.[skipped]}. Give the zone of the timestamps as sourceTimeZone.`,
  );
}

/** For each trading day, the log returns from its first price through the last price of each interval of the grid. */
function* tradingDays(
  prices: Series,
  written: Float64Array,
  options: IntradayOptions,
): Generator<{ day: number; returns: number[]; overnight?: number }> {
  const { grid = 5, timeZone = options.sourceTimeZone, sourceTimeZone = timeZone, dayEnd = "24:00" } = options;
  const offsets = sourceOffsets(prices, written, sourceTimeZone);
  const zone = timeZone ? zoneOf(timeZone) : undefined;
  const end = dayEndOf(dayEnd);
  // A day is named after the date on which most of it falls.
  const shift = end >= 12 * HOUR ? DAY - end : -end;
  const { values } = prices;
  let current: { day: number; returns: number[]; overnight?: number } | undefined;
  let [interval, anchor] = [Number.NaN, Number.NaN];
  for (let i = 0; i < values.length; i++) {
    const instant = written[i] - offsets[i];
    let clock = (zone ? instant + zone(instant) : written[i]) + shift;
    // A price stamped at the very end of a day, with which trading stops, is that day's close.
    if (clock % DAY === 0 && written[i] - written[i - 1] < HOUR && !(written[i + 1] - written[i] < HOUR)) clock--;
    const day = dayOf(clock);
    // Intervals are told apart by the instant at which they start, since a clock may repeat an hour.
    const start = instant - ((clock - day * DAY) % (grid * MINUTE));
    if (!current || day > current.day) {
      if (current) yield current;
      current = { day, returns: [], overnight: i > 0 ? Math.log(values[i] / values[i - 1]) : undefined };
      [interval, anchor] = [start, values[i]];
      continue;
    }
    const { returns } = current;
    if (start !== interval || returns.length === 0) {
      [interval, anchor] = [start, values[i - 1]];
      returns.push(0);
    }
    returns[returns.length - 1] = Math.log(values[i] / anchor);
  }
  if (current) yield current;
}

/** `realizedMeasure` without announcements, for the reader, which has the times and knows the line of each price. */
export function measureIntraday(
  prices: Series,
  options: MeasureOptions,
  times?: Float64Array | null,
  place = (_index: number) => prices.name,
): Series {
  const { measure = "volatility", grid = 5, dayEnd = "24:00", overnight = "exclude", minCoverage = 0.5 } = options;
  const timeZone = options.timeZone ?? options.sourceTimeZone;
  const { name } = prices;
  const dates = datesOf(prices, "a realized measure");
  if (prices.quantity !== "prices" || !isIntraday(dates)) {
    throw new VolbookError(`${name} holds no intraday prices, and a realized measure needs several prices a day.`);
  }
  const bad = valuesOf(prices, "a realized measure", 3).findIndex((price) => price <= 0);
  if (bad >= 0)
    throw new VolbookError(
      `${place(bad)}: the price ${prices.values[bad]} at ${dates[bad]} has no logarithm. Correct or remove it.`,
    );

  const written = times ?? timesOf(dates);
  const days = Array.from(tradingDays(prices, written, options), ({ day, returns, overnight: gap }) => {
    const all = overnight === "include" && gap !== undefined ? [gap, ...returns] : returns;
    return {
      day,
      count: returns.length,
      whole: overnight === "exclude" || gap !== undefined,
      value: MEASURES[measure](all),
    };
  });
  const usual = median(days.map(({ count }) => count));
  if (usual < 2)
    throw new VolbookError(
      `${name}: a usual day has ${counted(usual, "return")} on a grid of ${grid} minutes. Use a finer ${optionName("grid")}, or more frequent prices.`,
    );
  const least = Math.max(2, Math.ceil(minCoverage * usual));
  const thin = days.filter(({ count }) => count < least).map(({ day }) => isoDay(day));
  const kept = days.filter(({ count, whole }) => count >= least && whole);

  const step = usualStep(written) / MINUTE;
  const isUtc = prices.utcOffsets?.every(({ minutes }) => minutes === 0);
  const clock = timeZone ? `in ${timeZone}` : isUtc ? "in UTC" : "on the clock of the timestamps";
  const notes = [
    ...prices.notes,
    `Realized measures sum ${rounded(Math.max(grid, step))}-minute log returns${step > grid ? ", the finest that the prices allow," : ""} over days that end at ${dayEnd} ` +
      `${clock}, ${overnight === "include" ? "with the overnight return, which the first day lacks" : "without the overnight return"}.`,
  ];
  if (thin.length > 0)
    notes.push(
      `${name}: left out ${counted(thin.length, "thin day")} with fewer than ${least} returns, where ${usual} are usual: ${listed(thin)}.`,
    );
  return {
    kind: "series",
    name,
    values: kept.map(({ value }) => value),
    dates: kept.map(({ day }) => isoDay(day)),
    quantity: measure === "volatility" ? "volatility" : "variance",
    unit: "decimal",
    periodsPerYear: frequencyOf(Float64Array.from(kept, ({ day }) => day * DAY)).periodsPerYear,
    notes,
  };
}

/** Daily realized volatility, variance, bipower variation or semivariance from intraday prices, in decimals. */
export function realizedMeasure(prices: Series, options: MeasureOptions = {}): Series {
  checkOptions("realizedMeasure", options, ["measure", ...INTRADAY_KEYS]);
  datesOf(prices, "realizedMeasure");
  const result = measureIntraday(prices, options);
  announceNotes(result.notes.slice(prices.notes.length));
  return result;
}

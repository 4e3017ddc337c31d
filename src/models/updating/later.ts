// Returns that are to follow a fit's sample must be more of the same series.
import { VolbookError } from "../../base/errors.js";
import { DAY, frequencyOf, timeOf, timesOf } from "../../data/calendar.js";
import { treatedLike } from "../../data/intraday/treat.js";
import { type Data, isSeries, type Series, valuesOf, wholeOf } from "../../data/series.js";
import { median, rootMeanSquare } from "../../math/vectors.js";
import type { Fit } from "../types.js";
import { brief, counted, multiple } from "../wording.js";

function unitOf(series: Series): string {
  if (series.unit === "level") return "price changes";
  const whole = wholeOf(series);
  return `${series.returnKind ?? "log"} returns ${whole === 1 ? "in decimals" : whole === 100 ? "in percent" : `times ${whole}`}`;
}

/** Bare numbers, which a fit wraps in a series, say nothing of their unit. */
const statesUnit = ({ name, dates }: Series): boolean => name !== "series" || dates !== null;

function checkKind(own: Series, later: Series): void {
  if (later.quantity !== "returns") {
    const cure = later.quantity === "prices" || later.quantity === "rates" ? "Pass toReturns of them" : "Pass returns";
    throw new VolbookError(`later: ${later.name} holds ${later.quantity}, and the fit is of returns. ${cure}.`);
  }
  if (statesUnit(own) && statesUnit(later) && unitOf(later) !== unitOf(own)) {
    throw new VolbookError(
      `later: ${later.name} holds ${unitOf(later)}, and the fit is of ${unitOf(own)}. Read both with the same options.`,
    );
  }
  if (!own.dates || !later.dates) return;
  const [theirs, ours] = [later.dates, own.dates].map((dates) => frequencyOf(timesOf(dates.slice(-250))).name);
  const differ = later.dates.length >= 10 && theirs !== ours && ours !== "irregular";
  if (differ || (later.dates.length > 0 && later.dates[0].length > 10 !== own.dates[0].length > 10)) {
    throw new VolbookError(`later: ${later.name} is ${theirs}, and the fit is of ${ours} returns. Give them alike.`);
  }
}

/** Dates that both have may have been revised, but not out of recognition. */
function checkOverlap(own: Series, dates: string[], values: number[]): void {
  const byDate = new Map(own.dates?.map((date, t) => [date, own.values[t]]));
  const pairs = dates.flatMap((date, i) => (byDate.has(date) ? [[byDate.get(date) as number, values[i]]] : []));
  if (pairs.length < 5 || rootMeanSquare(pairs.map(([a, b]) => a - b)) <= 0.5 * rootMeanSquare(pairs.map(([a]) => a)))
    return;
  throw new VolbookError(
    `later: on the ${counted(pairs.length)} dates that it shares with the fit, its returns are not those of ${own.name}. Pass the same series, in the same units.`,
  );
}

/** Prices, and percent in place of decimals or the reverse, are far from any volatility that the fit has seen. */
function checkSize({ series, volatility }: Fit, values: number[], least: number): void {
  const moves = values.filter((value) => value !== 0).map(Math.abs);
  if (moves.length < least) return;
  const [given, usual] = [
    rootMeanSquare(moves),
    Math.max(rootMeanSquare(series.values), volatility[volatility.length - 1]),
  ];
  const isLarge = given > 20 * usual && median(moves) > 10 * usual;
  const isSmall =
    moves.length >= 3 && given < volatility.reduce((a, b) => Math.min(a, b)) / (moves.length < 10 ? 30 : 5);
  if (!isLarge && !isSmall) return;
  const [ratio, cause] = isLarge
    ? [`${multiple(given / usual)} times`, "prices or percent"]
    : [`${brief((100 * given) / usual, 2)}% of`, "decimals in place of percent"];
  throw new VolbookError(
    `later: these values are ${ratio} the size of the fitted returns, as ${cause} would be. Pass returns in the fit's units; if they are right, the fit no longer holds, so fit again.`,
  );
}

/** The new returns among `later`, checked, as a series like the fit's. It is undated unless both have dates. */
export function laterReturns(fit: Fit, later: Data): Series {
  const own = fit.series;
  if (!isSeries(later) && !Array.isArray(later) && !ArrayBuffer.isView(later)) {
    throw new VolbookError("later must be a series of returns, or an array of them.");
  }
  const checked = valuesOf(
    isSeries(later) ? later : { ...own, name: "later", dates: null, values: later as number[] },
    "later",
    0,
  );
  if (isSeries(later)) checkKind(own, later);
  const given = isSeries(later) ? treatedLike(own, later) : null;
  const all = given?.values ?? checked;
  const last = own.dates?.at(-1);
  if (!given?.dates || last === undefined) {
    checkSize(fit, all, given ? 3 : 1);
    return { ...own, values: all.slice(), dates: null, notes: [] };
  }
  const seen = given.dates.findLastIndex((date) => date <= last) + 1;
  if (seen > 0) checkOverlap(own, given.dates.slice(0, seen), all);
  const [values, dates] = [all.slice(seen), given.dates.slice(seen)];
  checkSize(fit, values, 3);
  return { ...own, values, dates, notes: seen === 0 && dates.length > 0 ? gapNotes(own, dates[0]) : [] };
}

/** A wait far longer than any in the recent sample means that returns are missing. */
function gapNotes({ dates }: Series, first: string): string[] {
  const times = timesOf(dates?.slice(-500) ?? []);
  const longest = times.reduce((most, time, i) => Math.max(most, time - (times[i - 1] ?? time)), 0);
  const wait = timeOf(first) - times[times.length - 1];
  if (wait <= Math.max(1.5 * longest, 5 * DAY)) return [];
  return [
    `The returns between ${dates?.at(-1)} and ${first} seem to be missing, so volatility after that gap starts from a stale value.`,
  ];
}

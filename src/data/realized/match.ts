import { VolbookError } from "../../base/errors.js";
import { remembered } from "../../base/memo.js";
import { option } from "../../base/options.js";
import { dot, variance } from "../../math/vectors.js";
import { datesOf, onCommonDates } from "../align.js";
import { frequencyOf, isIntraday, timesOf } from "../calendar.js";
import { keepOnly, type Series } from "../series.js";
import { counted, grouped, listed, quoted } from "../wording.js";
import { type Claim, chooseReading, converter, readingText } from "./units.js";

/** A study matches one measure to the same returns many times. */
const frequencies = new WeakMap<string[], string>();

function checkFrequencies(returns: Series, measure: Series, place: string): void {
  const [own, theirs] = [returns, measure].map((series) => {
    const dates = datesOf(series, "realized volatility");
    return remembered(frequencies, dates, () => frequencyOf(timesOf(dates)).name);
  });
  const unclear = [own, theirs].some((name) => name === "irregular" || name === "dated");
  if (own === theirs || (unclear && !isIntraday(returns.dates))) return;
  const cure = isIntraday(returns.dates)
    ? `Make them daily with ${option("resample", "daily")}.`
    : "Give both at one frequency.";
  throw new VolbookError(`${place} gives ${theirs} volatility, and the returns of ${returns.name} are ${own}. ${cure}`);
}

/** Whether the measure's own log changes follow the returns, as only their prices' do. */
function isPriceOf(returns: number[], measure: number[]): boolean {
  const changes = measure.slice(1).map((value, i) => Math.log(value / measure[i]));
  const later = returns.slice(1);
  return changes.length >= 10 && dot(changes, later) > 0.9 * Math.sqrt(variance(changes, 1) * variance(later, 1));
}

/** A daily measure from `source` as volatility in the units of the returns, or undefined if they share no date. */
export function inUnitsOf(returns: Series, measure: Series, claim: Claim, source: string): Series | undefined {
  const place = source === measure.name ? source : `${source} (${quoted(measure.name)})`;
  checkFrequencies(returns, measure, source);
  const zeros = (measure.dates ?? []).filter((_, i) => measure.values[i] === 0);
  const positive = keepOnly(measure, (value) => value > 0);
  const [shared, matched] = onCommonDates(returns, positive);
  if (shared.values.length === 0) return undefined;
  if (!claim.computed && !claim.quantity && isPriceOf(shared.values, matched.values)) {
    throw new VolbookError(
      `${place} holds daily prices, not their volatility. Give daily volatility or variance, intraday prices or daily bars.`,
    );
  }
  const [reading, doubts] = chooseReading(returns, shared.values.map(Math.abs), matched.values, claim, place);
  const { name, unit, periodsPerYear } = returns;
  const from = measure.name === name ? "" : ` from ${quoted(measure.name)}`;
  const [some, all] = [shared, returns].map(({ values }) => grouped(values.length));
  const notes = [
    ...(claim.computed ? [] : [`${source}: read as ${readingText(reading)}, which fits the size of the returns.`]),
    ...measure.notes,
    ...doubts,
    `${name} has realized volatility${from} on ${some} of its ${all} dates, ${shared.dates?.[0]} to ${shared.dates?.at(-1)}.`,
  ];
  if (zeros.length > 0) {
    notes.push(
      `${name}: left out ${counted(zeros.length, "day")} of zero volatility, against which no relative error exists: ${listed(zeros)}.`,
    );
  }
  const values = positive.values.map(converter(returns, reading));
  return { kind: "series", name, values, dates: positive.dates, quantity: "volatility", unit, periodsPerYear, notes };
}

/**
 * A realized measure in memory as volatility in the units of the returns. Its `quantity` and `unit` are checked against
 * the size of the returns, and a mismatch is refused. Applying it twice changes nothing.
 */
export function matchRealized(realized: Series, returns: Series): Series {
  datesOf(realized, "realized volatility");
  const { name, quantity, unit, values } = realized;
  if (quantity === "returns" || quantity === "rates" || values.some((value) => !(value >= 0))) {
    throw new VolbookError(`${name} is no realized volatility or variance. Read one with readRealized.`);
  }
  const declared = quantity !== "prices";
  const claim: Claim = declared ? { quantity, unit: unit === "level" ? undefined : unit } : {};
  const against = declared && unit === "level" ? { ...returns, scale: undefined } : returns;
  const matched = inUnitsOf(against, realized, claim, name);
  if (!matched)
    throw new VolbookError(`${name} shares no date with the returns of ${returns.name}. Give it for their period.`);
  return declared ? { ...matched, notes: realized.notes } : matched;
}

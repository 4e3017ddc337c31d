import { VolbookError } from "../base/errors.js";
import { onCommonDates } from "../data/align.js";
import { type Data, isSeries, nameOf, type Series, valuesOf } from "../data/series.js";
import { announceNotes, rounded } from "../data/wording.js";
import { dot, median } from "../math/vectors.js";

/** Forecasts this many times too large or too small are in another unit. Annualising multiplies by about 16. */
const OUT_OF_SCALE = 10;
/** Beyond any annualising of daily figures, and well short of 100. */
const OTHER_UNIT = 40;

/** `valuesOf`, with a fault in bare numbers laid at the named argument. */
export function argumentValues(data: Data, argument: string, purpose: string, least = 1): number[] {
  if (isSeries(data)) return valuesOf(data, purpose, least);
  if (!Array.isArray(data) && !ArrayBuffer.isView(data)) {
    throw new VolbookError(`${purpose} needs a series or an array of numbers as ${argument}.`);
  }
  return valuesOf({ kind: "series", name: argument, values: data, dates: null } as Series, purpose, least);
}

/** The values of two inputs side by side: joined by date if both are dated, else by position. */
export function paired(first: Data, second: Data, purpose: string, least = 1): [number[], number[]] {
  const isDated = isSeries(first) && isSeries(second) && first.dates && second.dates;
  const a = argumentValues(first, "the first argument", purpose, isDated ? 1 : least);
  const b = argumentValues(second, "the second argument", purpose, isDated ? 1 : least);
  if (isDated) {
    const [one, other] = onCommonDates(first, second);
    if (one.values.length >= least) return [one.values, other.values];
    throw new VolbookError(
      `${first.name} and ${second.name} share ${one.values.length} dates, and ${purpose} needs ${least}. Check their periods.`,
    );
  }
  if (a.length === b.length) return [a, b];
  throw new VolbookError(
    `${nameOf(first)}: ${purpose} cannot pair ${a.length} values with ${b.length}. Give equal lengths, or two dated series.`,
  );
}

/** Refuses a series that holds one of these quantities, where `wanted` is needed. */
export function refuseQuantity(data: Data, wrong: Series["quantity"][], purpose: string, wanted: string): void {
  if (!isSeries(data) || !wrong.includes(data.quantity)) return;
  throw new VolbookError(`${data.name} holds ${data.quantity}, and ${purpose} needs ${wanted} in its place.`);
}

const typicalSize = (values: number[]): number => median(values.filter((value) => value !== 0).map(Math.abs));

/**
 * Notes forecasts that are of quite another size than the outcomes. Unless their units were `checked`, those that are as far
 * off as percent is from decimals are refused. `usual` is the ratio to expect.
 */
export function checkScale(
  name: string,
  outcomes: number[],
  forecasts: number[],
  { checked, usual = 1, what = "forecasts" }: { checked: boolean; usual?: number; what?: string },
): void {
  const ratio = Math.sqrt(dot(forecasts, forecasts) / dot(outcomes, outcomes));
  const isOff = (by: number, times: number): boolean => Math.abs(Math.log(by / usual)) > Math.log(times);
  if (!Number.isFinite(ratio) || !isOff(ratio, OUT_OF_SCALE)) return;
  // One wild value moves the first ratio, and not this one. A wild outcome is no fault of the forecasts.
  const typical = typicalSize(forecasts) / typicalSize(outcomes);
  if (ratio < usual && !isOff(typical, OUT_OF_SCALE)) return;
  const fault = `${name}: the ${what} are ${rounded(ratio, 2)} times the size of the outcomes.`;
  if (!checked && isOff(ratio, OTHER_UNIT) && isOff(typical, OTHER_UNIT)) {
    throw new VolbookError(
      `${fault} One may be in percent, or a variance. Convert it, or say what each is with series({ values, quantity, unit }).`,
    );
  }
  announceNotes([`${fault} Check that both are in one unit, and for one period.`]);
}

/** Refuses two series in different units, or of different frequencies. */
export function checkSameUnit(first: Data, second: Data): void {
  if (!isSeries(first) || !isSeries(second)) return;
  if (Boolean(first.annualized) !== Boolean(second.annualized)) {
    throw new VolbookError(
      `Only the ${first.annualized ? "first" : "second"} of ${first.name} and ${second.name} is annualised. Give both for one period, or both for a year.`,
    );
  }
  const [own, other] = [first.periodsPerYear, second.periodsPerYear];
  if (own && other && Math.max(own / other, other / own) > 3) {
    throw new VolbookError(
      `${first.name} has ${own} periods to a year, and ${second.name} has ${other}. Give both at one frequency.`,
    );
  }
  if (first.unit === second.unit) return;
  throw new VolbookError(
    `The unit of ${first.name} is ${first.unit}, and that of ${second.name} is ${second.unit}. Convert one of them.`,
  );
}

/** Measured and forecast volatility side by side. A series of variances gives its square roots. */
export function pairedVolatility(actual: Data, forecast: Data, purpose: string, least = 1): [number[], number[]] {
  for (const data of [actual, forecast]) refuseQuantity(data, ["prices", "rates"], purpose, "volatility");
  checkSameUnit(actual, forecast);
  const [y, f] = paired(actual, forecast, purpose, least);
  if (y.some((value) => value < 0) || y.every((value) => value === 0)) {
    throw new VolbookError(
      `${nameOf(actual)}: the outcomes are negative or all zero. Give realized volatility or absolute returns first.`,
    );
  }
  if (f.some((value) => value <= 0)) {
    throw new VolbookError(
      `${nameOf(forecast)}: some forecasts are not positive. Give forecasts of volatility second.`,
    );
  }
  const rooted = (data: Data, values: number[]): number[] =>
    isSeries(data) && data.quantity === "variance" ? values.map(Math.sqrt) : values;
  const pair: [number[], number[]] = [rooted(actual, y), rooted(forecast, f)];
  checkScale(nameOf(actual), ...pair, { checked: isSeries(actual) && isSeries(forecast) });
  return pair;
}

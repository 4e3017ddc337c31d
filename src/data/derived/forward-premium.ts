import { UsageError, VolbookError } from "../../base/errors.js";
import { knownOptions, oneOf } from "../../base/options.js";
import { median } from "../../math/vectors.js";
import { datesOf } from "../align.js";
import { type Series, valuesOf } from "../series.js";
import { announceNotes, counted, rounded } from "../wording.js";

/** Dated quotes of one forward contract. Exchange rates are in home currency for a unit of the foreign one. */
export interface ForwardQuotes {
  spot: Series;
  /** The outright forward rate. Give this or `points`. */
  forward?: Series;
  /** The forward rate less the spot rate, in units of `pointSize`. */
  points?: Series;
  /** The home interest rate for the tenor, per year. */
  rate: Series;
  foreignRate: Series;
}

export interface ForwardPremiumOptions {
  /** Days (of 360 to a year), weeks, months or years, such as `90D`, `1W`, `3M` or `1Y`. */
  tenor: string;
  /** What one point is worth, such as 0.0001. It differs between markets, so `points` needs it. */
  pointSize?: number;
  /** Of the two interest rates; `percent` by default. */
  rateUnit?: "percent" | "decimal";
  /** How the interest rates accrue: `continuous` (the default), or `simple` as money markets quote them. */
  compounding?: "continuous" | "simple";
  /** The forward's by default. */
  name?: string;
}

const YEARS = { D: 1 / 360, W: 7 / 360, M: 1 / 12, Y: 1 };
/** A median premium beyond this many percent a year is a mistake of units, not a price of risk. */
const MOST_PLAUSIBLE = 50;

export function yearsOf(tenor: unknown): number {
  const [, count, unit] = /^([1-9]\d*)([DWMY])$/.exec(String(tenor).toUpperCase()) ?? [];
  if (unit) return Number(count) * YEARS[unit as keyof typeof YEARS];
  throw new UsageError(`tenor cannot be ${JSON.stringify(tenor)}. Use a count and a unit, such as 90D, 1W, 3M or 1Y.`);
}

/** The quotes on each date that all the series have. */
function joined(all: Series[]): { dates: string[]; rows: number[][]; unmatched: number } {
  const byDate = all.map((series) => {
    const dates = datesOf(series, "a forward premium");
    return new Map(valuesOf(series, "a forward premium").map((value, i) => [dates[i], value]));
  });
  const dates = [...byDate[0].keys()].filter((date) => byDate.every((values) => values.has(date)));
  if (dates.length === 0) {
    throw new VolbookError(`${all.map(({ name }) => name).join(", ")} share no date. Check their periods.`);
  }
  const rows = dates.map((date) => byDate.map((values) => values.get(date) as number));
  return { dates, rows, unmatched: new Set(byDate.flatMap((values) => [...values.keys()])).size - dates.length };
}

/** The forward risk premium r − r* − (ln F − ln S)/τ, in percent a year. It is 0 under covered interest parity. */
export function forwardPremium(quotes: ForwardQuotes, options: ForwardPremiumOptions): Series {
  knownOptions("forwardPremium", quotes, ["spot", "forward", "points", "rate", "foreignRate"]);
  knownOptions("forwardPremium", options ?? {}, ["tenor", "pointSize", "rateUnit", "compounding", "name"]);
  const years = yearsOf(options?.tenor);
  const { spot, forward, points, rate, foreignRate } = quotes;
  const { pointSize = 0 } = options;
  const quote = forward ?? points;
  if (!quote || (forward && points)) throw new UsageError("forwardPremium needs either forward or points. Give one.");
  if (points ? !(pointSize > 0) : options.pointSize !== undefined) {
    throw new UsageError("pointSize goes with points, and only with them. Give what a point is worth, such as 0.0001.");
  }
  const rateUnit = oneOf("rateUnit", options.rateUnit ?? "percent", ["percent", "decimal"]);
  const compounding = oneOf("compounding", options.compounding ?? "continuous", ["continuous", "simple"]);
  const growth = (quoted: number): number => {
    const interest = (years * quoted) / (rateUnit === "percent" ? 100 : 1);
    return compounding === "simple" ? Math.log1p(interest) : interest;
  };

  const name = options.name ?? quote.name;
  const { dates, rows, unmatched } = joined([spot, quote, rate, foreignRate]);
  const values = rows.map(([s, quoted, home, foreign], i) => {
    const f = points ? s + pointSize * quoted : quoted;
    const premium = (100 * (growth(home) - growth(foreign) - Math.log(f / s))) / years;
    if (s > 0 && Number.isFinite(premium)) return premium;
    throw new VolbookError(
      `${name}, ${dates[i]}: a spot rate of ${s}, a forward rate of ${rounded(f, 7)} and interest of ${home} and ${foreign} give no premium. Check the row, and whether the forward is in points.`,
    );
  });
  const typical = median(values.map(Math.abs));
  if (typical > MOST_PLAUSIBLE) {
    throw new VolbookError(
      `${name}: the premium would be about ${rounded(typical)}% a year. Check the tenor, rateUnit, and whether the forward is outright or in points of another size.`,
    );
  }
  const notes = [
    `${name} is the ${options.tenor} forward risk premium in percent a year, from ${points ? `points of ${pointSize}` : "outright forwards"} and ${compounding} interest in ${rateUnit === "percent" ? "percent" : "decimals"} a year.`,
    ...(unmatched > 0 ? [`${name}: left out ${counted(unmatched, "date")} that lack one of the four quotes.`] : []),
  ];
  announceNotes(notes);
  const { periodsPerYear } = spot;
  return { kind: "series", name, values, dates, quantity: "rates", unit: "percent", periodsPerYear, notes };
}

import { VolbookError } from "../../base/errors.js";
import { option, optionName, together } from "../../base/options.js";
import { mean, typed, variance } from "../../math/vectors.js";
import type { Series } from "../series.js";
import { wholeOf } from "../series.js";
import { rounded } from "../wording.js";

type Quantity = "volatility" | "variance";

/** What is said of a measure before its numbers are looked at. */
export interface Claim {
  /** It was computed here from prices, and so is daily volatility in decimals. */
  computed?: boolean;
  /** What the user says that it is. */
  quantity?: Quantity;
  /** What its header says that it is. */
  header?: Quantity;
  unit?: "decimal" | "percent";
  annualized?: number;
}

/** One way to understand the numbers. */
interface Reading {
  quantity: Quantity;
  unit: Series["unit"];
  /** 1 for daily values. */
  days: number;
}

const UNITS = { decimal: " in decimals", percent: " in percent", level: "" };
export const readingText = ({ quantity, unit, days }: Reading): string =>
  `${days > 1 ? "annualised" : "daily"} ${quantity}${UNITS[unit]}${quantity === "variance" && unit === "percent" ? " squared" : ""}`;

/** Turns a number so understood into daily volatility in the units of the returns. */
export function converter(returns: Series, { quantity, unit, days }: Reading): (value: number) => number {
  const factor = wholeOf(returns) / (unit === "percent" ? 100 : 1) / Math.sqrt(days);
  return (value) => factor * (quantity === "variance" ? Math.sqrt(value) : value);
}

/**
 * Whether the size of returns grows as the measure or as its root, whatever their units: a comparison of Laplace
 * likelihoods with the scale c·x^p, for p = 1, 1/2 and 0. It is undecided if neither is 4 units ahead.
 */
function shapeOf(sizes: number[], measure: number[]): Quantity | undefined {
  const meanLog = mean(measure.map(Math.log));
  const [linear, root, flat] = [1, 0.5, 0].map(
    (p) => -sizes.length * (Math.log(mean(sizes.map((size, i) => size / measure[i] ** p))) + p * meanLog),
  );
  return linear > root + 4 ? "volatility" : root > Math.max(linear, flat) + 4 ? "variance" : undefined;
}

const optionsFor = ({ quantity, unit, days }: Reading): string =>
  together([
    option("input", quantity, "--realized-input"),
    ...(unit === "level" ? [] : [option("unit", unit, "--realized-unit")]),
    ...(days > 1 ? [option("annualized", days, "--realized-annualized")] : []),
  ]);

/** The reading that is claimed, or the only one in the returns' own units that fits. Any other is named and refused. */
export function chooseReading(
  returns: Series,
  sizes: number[],
  measure: number[],
  claim: Claim,
  place: string,
): [Reading, string[]] {
  const isRelative = returns.unit !== "level" || (returns.returnKind !== "difference" && returns.scale !== undefined);
  if (claim.computed && !isRelative) {
    throw new VolbookError(
      `${place} gives the volatility of log returns, and ${returns.name} holds price changes. Model log returns instead.`,
    );
  }
  const units: Series["unit"][] = isRelative ? ["decimal", "percent"] : ["level"];
  // `percent` scales the returns after they are read, so the file may be in the unit from before it or after.
  const own = units.filter((unit) =>
    claim.unit && isRelative ? unit === claim.unit : unit === returns.unit || returns.scale !== undefined,
  );
  const stated = claim.quantity ?? claim.header;
  const year = claim.annualized ?? returns.periodsPerYear ?? 252;
  const all = (["volatility", "variance"] as const).flatMap((quantity) =>
    units.flatMap((unit) => [...new Set([1, year])].map((days): Reading => ({ quantity, unit, days }))),
  );
  const allowed = claim.computed
    ? [all[0]]
    : all.filter(
        ({ quantity, unit, days }) =>
          quantity === (stated ?? quantity) && own.includes(unit) && days === (claim.annualized ?? 1),
      );

  // Under normality E|r| = σ√(2/π). A measure that omits the night is smaller than σ; few dates prove little.
  const means = { volatility: mean(measure), variance: mean(typed(measure).map(Math.sqrt)) };
  const sigma = mean(sizes) * Math.sqrt(Math.PI / 2);
  const ratio = (reading: Reading): number => (converter(returns, reading)(1) * means[reading.quantity]) / sigma;
  const misfit = (reading: Reading): number => Math.abs(Math.log(ratio(reading) / 0.9));
  const fits = (reading: Reading): boolean => misfit(reading) < 1 + 1.5 / Math.sqrt(sizes.length);
  const shape = shapeOf(sizes, measure);
  const rank = (reading: Reading): number => misfit(reading) + (shape && shape !== reading.quantity ? 0.7 : 0);
  const best = (readings: Reading[]): Reading[] => readings.filter(fits).sort((a, b) => rank(a) - rank(b));
  const [chosen] = best(allowed);
  const [likeliest] = claim.computed ? [] : best(all);

  if (!chosen) {
    const [nearest] = allowed.toSorted(
      (a, b) => Number(a.quantity === "variance") - Number(b.quantity === "variance") || misfit(a) - misfit(b),
    );
    const size = `as ${readingText(nearest)} it is ${rounded(ratio(nearest), 2)} times the volatility of the returns of ${returns.name}, which are${UNITS[returns.unit] || " in their own units"}`;
    const cure = likeliest
      ? `It looks like ${readingText(likeliest)}: if so, give ${optionsFor(likeliest)}.`
      : `Check that it is the realized volatility of the same asset${claim.computed ? `, and the returns' unit (${optionName("inputUnit")})` : ", and not its price"}.`;
    throw new VolbookError(`${place} does not match the units of the returns: ${size}.\n${cure}`);
  }
  if (claim.computed) return [chosen, []];
  // The logarithm of a daily volatility has a standard deviation of about 0.4, and that of a variance twice as much.
  // Noise can make either pass for the other in shape, so a verdict needs the spread to agree.
  const spread = Math.sqrt(variance(measure.map(Math.log)));
  const proven = (shape === "variance" ? spread > 0.7 : spread < 0.5) ? shape : undefined;
  const threatens = (other: Reading): boolean => {
    const lead = misfit(other) - misfit(chosen);
    if (other.quantity === chosen.quantity) return lead < 0;
    if (shape === other.quantity) return lead < (proven ? 0.8 : 0.3);
    if (proven) return lead < -0.7;
    const presumed =
      stated !== undefined ||
      (chosen.quantity === "volatility" && (shape || spread < 0.45) && !allowed.includes(other));
    return lead < (presumed ? -0.3 : 0.6);
  };
  const rival = best(all).find((other) => other !== chosen && threatens(other));
  if (!rival) return [chosen, []];
  if (claim.quantity)
    return [
      chosen,
      [`${place} was taken as ${readingText(chosen)}, as asked, but looks more like ${readingText(rival)}.`],
    ];
  throw new VolbookError(
    `${place} may be ${readingText(chosen)} or ${readingText(rival)}, to judge by the returns of ${returns.name}.\nGive ${optionsFor(chosen)}, or ${optionsFor(rival)}.`,
  );
}

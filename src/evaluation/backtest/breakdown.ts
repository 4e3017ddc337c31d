// A fit that is sound on its window can still run away on later returns, as an EGARCH does whose filter is unstable.
import { typed } from "../../math/vectors.js";
import { OVERREACTION } from "../../models/usable.js";

export const BREAKDOWN = "The forecast of volatility was out of all proportion to the returns before it.";

const RECENT = 20;
/** A forecast has collapsed if most of the recent returns were over this many times its size. */
const COLLAPSE = 10;

/** A test of the volatility that is forecast for the period after an origin. It uses no later return. */
export function breakdownTest(returns: number[]): (origin: number, volatility: number) => boolean {
  const sizes = typed(returns).map(Math.abs);
  const largest = sizes.slice();
  for (let t = 1; t < largest.length; t++) largest[t] = Math.max(largest[t], largest[t - 1]);
  return (origin, volatility) => {
    let beyond = 0;
    for (let t = Math.max(0, origin + 1 - RECENT); t <= origin; t++) if (sizes[t] > COLLAPSE * volatility) beyond++;
    return beyond > RECENT / 2 || volatility > OVERREACTION * largest[origin];
  };
}

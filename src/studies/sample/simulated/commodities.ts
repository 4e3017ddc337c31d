import type { Series } from "../../../data/series.js";
import { Random } from "../../../math/random.js";
import { dot } from "../../../math/vectors.js";
import { fit } from "../../../models/fit.js";
import { simulate } from "../../../models/forecasting/simulate.js";
import { dailySeries, weekdays } from "./calendar.js";

/** The EGARCH estimates of Jurka (2018), with the AR(1) terms of its GARCH fits. */
export const COMMODITIES = {
  CL: { mu: -0.000132, ar1: -0.0746, omega: -0.0649, alpha1: -0.041, beta1: 0.9918, gamma1: 0.1078, shape: 21 },
  CN: { mu: 0.000061, ar1: 0, omega: -0.0844, alpha1: 0.0021, beta1: 0.9898, gamma1: 0.128, shape: 6.62 },
  GC: { mu: 0.000125, ar1: 0, omega: -0.0764, alpha1: 0.0239, beta1: 0.9915, gamma1: 0.1045, shape: 5.4 },
  HG: { mu: 0.000146, ar1: -0.0693, omega: -0.0661, alpha1: -0.0307, beta1: 0.9919, gamma1: 0.1384, shape: 7.04 },
};
const DAYS = 2955;
/** Five-minute intervals in a session of 23 hours. */
const INTERVALS = 276;

/**
 * Five-minute returns that add up to the day's. A t innovation is a normal one whose variance w is drawn afresh each
 * day, and given z, (ν − 2 + z²)/w is χ²(ν + 1). The path is a Brownian bridge with the variance wσ².
 */
export function intradayPath(total: number, sigma: number, z: number, shape: number, random: Random): Float64Array {
  const w = (shape - 2 + z * z) / (2 * random.gamma((shape + 1) / 2));
  const step = sigma * Math.sqrt(w / INTERVALS);
  const path = new Float64Array(INTERVALS);
  let miss = total;
  for (let i = 0; i < INTERVALS; i++) {
    path[i] = step * random.normal();
    miss -= path[i];
  }
  for (let i = 0; i < INTERVALS; i++) path[i] += miss / INTERVALS;
  return path;
}

/** Four series like those of the thesis behind the standard report, each with its realized volatility. */
export function simulatedCommodities(): { returns: Series; realized: Series }[] {
  const dates = weekdays("2003-01-02", DAYS);
  const random = new Random(Object.keys(COMMODITIES).length + 1);
  return Object.entries(COMMODITIES).map(([name, fixed], i) => {
    const spec = { model: "egarch", ar: 1, dist: "t", fixed } as const;
    const { returns, volatility } = simulate(spec, { n: DAYS, seed: i + 1 });
    const { residuals } = fit(returns, spec);
    const realized = returns.values.map((total, t) => {
      const path = intradayPath(total, volatility[t], residuals[t] / volatility[t], fixed.shape, random);
      return Math.sqrt(dot(path, path));
    });
    const common = { name, dates, unit: "decimal" } as const;
    const measured = `Measured from ${INTERVALS} simulated five-minute returns a day.`;
    return {
      returns: dailySeries({ ...common, quantity: "returns", values: returns.values, notes: returns.notes }),
      realized: dailySeries({ ...common, quantity: "volatility", values: realized, notes: [measured] }),
    };
  });
}

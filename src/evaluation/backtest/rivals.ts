// Simple forecasts that a model ought to beat.
import { variancesAlong } from "../../data/realized/along.js";
import { sumOfFirst, zeros } from "../../math/vectors.js";
import { harEquation, harPaths, harTerms } from "../../models/har/regression.js";
import { CONSTANT, EWMA } from "../refit.js";
import type { Estimate, Forecaster } from "./forecaster.js";
import { modelForecaster } from "./forecasters.js";
import type { Plan } from "./plan.js";
import type { Rival } from "./types.js";

/** HAR says nothing of the mean, which is taken as zero, or of the distribution. */
function harForecaster({ series, realized, horizons, scale, riskMethod }: Plan): Forecaster {
  const terms = harTerms({ variance: realized ? variancesAlong(realized, series) : [] }, false);
  const names = ["intercept", ...terms.names];
  return {
    label: "HAR",
    rival: true,
    method: riskMethod,
    estimate(start, end) {
      const equations = horizons.map((horizon) => harEquation(terms, horizon, start, end));
      const pathFrom = harPaths(terms, Math.max(...horizons), start, end);
      const predict: Estimate["predict"] = (first, last) => {
        const count = last + 1 - first;
        const columns = horizons.map((horizon) => ({
          horizon,
          mean: zeros(count),
          volatility: zeros(count).fill(Number.NaN),
          cumulativeVariance: zeros(count),
        }));
        for (let origin = first; origin <= last; origin++) {
          if (!terms.known[origin]) continue;
          const path = pathFrom(origin);
          columns.forEach(({ horizon, volatility, cumulativeVariance }, i) => {
            const variance = equations[i].variance(origin);
            volatility[origin - first] = Math.sqrt(scale * variance);
            cumulativeVariance[origin - first] = scale * (sumOfFirst(path, horizon - 1) + variance);
          });
        }
        return { columns, prospects: [] };
      };
      const params = equations.flatMap(({ coefficients }, i) =>
        names.map((name, k) => [`${name}:${horizons[i]}`, coefficients[k]]),
      );
      return { params: Object.fromEntries(params), flaw: null, predict };
    },
  };
}

/** RiskMetrics' average, a month's window and the whole window, each with a zero mean and normal innovations. */
const SIMPLE = {
  ewma: EWMA,
  "moving-window": { label: "Moving window(20)", options: { model: "moving-window", arch: 20 } },
  constant: CONSTANT,
} as const;

export function rivalForecaster(plan: Plan, rival: Rival): Forecaster {
  if (rival === "har") return harForecaster(plan);
  const { label, options } = SIMPLE[rival];
  const constant = plan.riskMethod === "parametric" && rival !== "constant";
  return { ...modelForecaster(plan, { ...options, mean: "zero" }, plan.riskMethod, true), label, constant };
}

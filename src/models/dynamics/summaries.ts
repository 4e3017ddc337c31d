// What simulated paths say of each step ahead.
import { mean, rootMeanSquare, sortedQuantile, times, variance } from "../../math/vectors.js";
import type { Forecast } from "../forecasting/types.js";
import type { Paths } from "./run.js";

/** The values of every path at one step. */
function crossSection(values: Float64Array, horizon: number, step: number): Float64Array {
  const section = new Float64Array(values.length / horizon);
  for (let path = 0; path < section.length; path++) section[path] = values[path * horizon + step];
  return section;
}

export function intervalsOf(paths: Paths, horizon: number, coverages: number[]): Forecast["intervals"] {
  const tails = coverages.flatMap((coverage) => [(1 - coverage) / 2, (1 + coverage) / 2]);
  const [returns, volatility] = [paths.returns, paths.volatility].map((values) => {
    const quantiles = times(tails.length > 0 ? horizon : 0, (step) => {
      const sorted = crossSection(values, horizon, step).sort();
      return tails.map((tail) => sortedQuantile(sorted, tail));
    });
    return coverages.map((_, i) => ({
      lower: quantiles.map((row) => row[2 * i]),
      upper: quantiles.map((row) => row[2 * i + 1]),
    }));
  });
  return coverages.map((coverage, i) => ({ coverage, returns: returns[i], volatility: volatility[i] }));
}

export function averagesOf(
  { returns, volatility }: Paths,
  horizon: number,
): Pick<Forecast, "mean" | "volatility" | "cumulativeVariance"> {
  const totals = new Float64Array(returns.length / horizon);
  return {
    mean: times(horizon, (step) => mean(crossSection(returns, horizon, step))),
    volatility: times(horizon, (step) => rootMeanSquare(crossSection(volatility, horizon, step))),
    cumulativeVariance: times(horizon, (step) => {
      for (let path = 0; path < totals.length; path++) totals[path] += returns[path * horizon + step];
      return variance(totals);
    }),
  };
}

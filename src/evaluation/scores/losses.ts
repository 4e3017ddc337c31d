import { type Data, nameOf } from "../../data/series.js";
import { combination, dot, mean, products, rootMeanSquare, typed, variance } from "../../math/vectors.js";
import { pairedVolatility } from "../pairs.js";
import type { Losses, LossName } from "../types.js";

export const LOSS_NAMES: readonly LossName[] = ["qlike", "mse", "mae", "mape"];

function qlikeSeries(y: Float64Array, forecast: Float64Array): Float64Array {
  // The term ln y² is the same for every model, so where y = 0 it can take the mean square and change no comparison.
  const typical = rootMeanSquare(y);
  const each = new Float64Array(y.length);
  for (let t = 0; t < each.length; t++) {
    const ratio = y[t] / forecast[t];
    each[t] = ratio * ratio - 2 * Math.log((y[t] || typical) / forecast[t]) - 1;
  }
  return each;
}

/** The loss of each forecast. */
export function lossSeries(y: Float64Array, forecast: Float64Array, loss: LossName): Float64Array {
  if (loss === "qlike") return qlikeSeries(y, forecast);
  const each = combination(1, y, -1, forecast);
  if (loss === "mse") return products(each, each);
  for (let t = 0; t < each.length; t++) each[t] = Math.abs(each[t]) / (loss === "mape" ? y[t] : 1);
  return each;
}

/** The losses of forecasts that have been paired and checked. */
export function averageLosses(y: Float64Array, f: Float64Array): Omit<Losses, "kind" | "name" | "n"> {
  const n = y.length;
  const average = (loss: LossName): number => mean(lossSeries(y, f, loss));
  const me = mean(combination(1, y, -1, f));
  const mse = average("mse");
  const bias = (me * me) / mse;
  const spread = (Math.sqrt(variance(y, n)) - Math.sqrt(variance(f, n))) ** 2 / mse;
  return {
    me,
    mae: average("mae"),
    mape: y.includes(0) ? null : average("mape"),
    mse,
    rmse: Math.sqrt(mse),
    qlike: average("qlike"),
    theilU1: Math.sqrt(n * mse) / (Math.sqrt(dot(y, y)) + Math.sqrt(dot(f, f))),
    theilI2: (n * mse) / dot(y, y),
    shares: mse > 0 ? { bias, variance: spread, covariance: Math.max(0, 1 - bias - spread) } : null,
  };
}

/** How far volatility forecasts were from what was measured. Two dated series are joined by date. */
export function losses(actual: Data, forecast: Data): Losses {
  const [y, f] = pairedVolatility(actual, forecast, "losses");
  return { kind: "losses", name: nameOf(actual), n: y.length, ...averageLosses(typed(y), typed(f)) };
}

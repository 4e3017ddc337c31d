import type { Series } from "../../data/series.js";
import type { Forecast } from "../../models/forecasting/types.js";
import type { Params } from "../../models/types.js";
import type { ValueAtRisk } from "../risk/types.js";

export interface AutoMember {
  /** Its label, such as `TGARCH(1,1)-t` or `Log-HAR`. */
  model: string;
  /** Its share of the variance forecast for the next period. The weights add to 1. */
  weight: number;
  /** Its own forecast for the next period. */
  volatility: number;
  params: Params;
}

/** The recommended forecast. It serves wherever a forecast does. */
export interface AutoForecast extends Forecast {
  /** Value at risk and expected shortfall. */
  risk: ValueAtRisk;
  members: AutoMember[];
  /** The models that were tried and would not do. */
  leftOut: { model: string; reason: string }[];
  /** The indices of the returns that stand alone as jumps, largest first. For the volatility each counts as one bad period. */
  loneJumps: number[];
  /** The returns' standard deviation with those cut down, which distant forecasts approach; null if they are under 250, or it is unusable. */
  longRunVolatility: number | null;
  /** The volatility of each return, as forecast one period before it at today's parameters. */
  history: Series;
}

// What a backtest needs of a model.
import type { ForecastPanel } from "../../models/forecasting/types.js";
import type { Fit, Params } from "../../models/types.js";
import type { Outcomes } from "../risk/tails.js";
import type { RiskMethod } from "../risk/types.js";
import type { Plan } from "./plan.js";

/** The forecasts at one horizon, from origin after origin. The volatility is NaN where there is none. */
export type Column = ForecastPanel["horizons"][number];

/** The distribution of the return over the `horizon` periods after an origin, an index of the whole series. */
export interface Prospect extends Outcomes {
  origin: number;
  horizon: number;
}

/** A model as estimated on one window. */
export interface Estimate {
  params: Params;
  /** Why it is unusable; null if it is not. */
  flaw: string | null;
  /** A fit of the window, where it has one. */
  fit?: Fit;
  /** What it says at each origin from `first` to `last`, none of them before the end of its window. */
  predict(first: number, last: number): { columns: Column[]; prospects: Prospect[] };
}

export interface Forecaster {
  label: string;
  rival: boolean;
  method: RiskMethod;
  /** Whether a new window would change nothing. */
  constant?: boolean;
  /** Estimates on the returns from index `start` to `end`, searching first from the previous parameters. */
  estimate(start: number, end: number, previous?: Params): Estimate;
}

/** The risk horizons that begin at an origin. Periods do not overlap, for the tests need independent exceedances. */
export const periodsFrom = ({ levels, riskHorizons, firstOrigin }: Plan, origin: number): number[] =>
  levels.length > 0 ? riskHorizons.filter((horizon) => (origin - firstOrigin) % horizon === 0) : [];

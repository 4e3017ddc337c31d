import { VolbookError } from "../../base/errors.js";
import { horizonList, knownOptions, wholeNumber } from "../../base/options.js";
import { factorsAhead, restoreForecast } from "../../data/intraday/forecasts.js";
import { series as seriesOf } from "../../data/make.js";
import { variancesAlong } from "../../data/realized/along.js";
import { matchRealized } from "../../data/realized/match.js";
import { wildNote } from "../../data/realized/wild.js";
import { type Data, isSeries, type Series, varyingValuesOf } from "../../data/series.js";
import { times } from "../../math/vectors.js";
import { returnsOf } from "../../models/fit.js";
import { calendarOf } from "../../models/forecasting/forecast.js";
import { runningTotals } from "../../models/har/regression.js";
import { argumentValues, checkScale, refuseQuantity } from "../pairs.js";
import { riskLevels } from "../risk/coverage.js";
import { type PositionOptions, positionOf, riskRows } from "../risk/position.js";
import { combine, weightsOf } from "./combination.js";
import { doubtsAbout } from "./doubts.js";
import { AUTO, termsOf } from "./recipe.js";
import type { AutoForecast } from "./types.js";

export interface AutoForecastOptions extends PositionOptions {
  /** Periods ahead; 1 by default. */
  horizon?: number;
  /**
   * Daily realized or range volatility, or variance, joined by date; for undated returns, one for each. It may miss the
   * night. None by default.
   */
  realized?: Data | null;
  /** Of value at risk; [0.01, 0.05] by default, and [] for none. */
  levels?: number[];
  /** Periods that the position is held; [1] by default. */
  riskHorizons?: number[];
  /** Simulated paths behind a risk horizon above 1; 20,000 by default. */
  paths?: number;
  /** 1 by default. */
  seed?: number;
}

const OPTIONS = ["horizon", "realized", "levels", "riskHorizons", "sides", "position", "paths", "seed"];
const FEWEST_RETURNS = 30;
/** Fewer returns than these show no long run. */
const LONG_RUN = 250;
const LONGEST = 5000;

/** Bare numbers say nothing of their unit, and a loss of 3% must not be taken for one of 95%. */
const inItsUnit = (given: Data, returns: Series): Series =>
  isSeries(given) ? returns : seriesOf({ values: returns.values, quantity: "returns" });

function variancesOf(realized: Data, returns: Series): number[] {
  if (returns.dates || (isSeries(realized) && realized.dates))
    return variancesAlong(matchRealized(realized as Series, returns), returns);
  refuseQuantity(realized, ["returns", "prices", "rates"], "autoForecast", "realized volatility");
  const values = argumentValues(realized, "realized", "autoForecast");
  if (values.length !== returns.values.length || values.some((value) => value < 0)) {
    throw new VolbookError(
      `realized has no dates, so it needs one volatility, not below 0, for each of the ${returns.values.length} returns. It has ${values.length} values.`,
    );
  }
  const isVariance = isSeries(realized) && realized.quantity === "variance";
  const volatility = isVariance ? values.map(Math.sqrt) : values;
  checkScale("realized", returns.values, volatility, { what: "realized volatilities", checked: false });
  return volatility.map((sigma) => sigma * sigma || Number.NaN);
}

/** The recommended forecast of volatility, with value at risk and expected shortfall. It leaves no model to choose. */
export function autoForecast(returns: Data, options: AutoForecastOptions = {}): AutoForecast {
  knownOptions("autoForecast", options, OPTIONS);
  const horizon = wholeNumber("horizon", options.horizon ?? 1, 1, LONGEST);
  const request = { levels: riskLevels(options.levels), ...positionOf(options) };
  const riskHorizons = horizonList("riskHorizons", options.riskHorizons ?? [1], LONGEST);
  const simulation = { paths: wholeNumber("paths", options.paths ?? 20_000, 2), seed: options.seed };
  refuseQuantity(returns, ["volatility", "variance"], "autoForecast", "returns");
  const series = inItsUnit(returns, returnsOf(returns, "autoForecast"));
  const end = varyingValuesOf(series, "autoForecast", FEWEST_RETURNS).length - 1;

  const terms = options.realized ? termsOf(variancesOf(options.realized, series), series) : null;
  const auto = combine({ series, start: 0, end }, terms);
  const [path] = auto.paths(end, end, Math.max(horizon, ...riskHorizons));
  const variances = Array.from(path.variances.subarray(0, horizon));
  const { mean, volatility, cumulativeVariance } = restoreForecast(series, {
    mean: times(horizon, () => auto.mean),
    volatility: variances.map(Math.sqrt),
    cumulativeVariance: runningTotals(variances),
  });
  const weights = weightsOf(auto.members, path.parts);
  const members = auto.members.map(({ model, params }, i) => ({
    model,
    weight: weights[i],
    volatility: Math.sqrt(path.parts[i]),
    params,
  }));
  const stale = members
    .filter(({ weight }) => weight === 0)
    .map(({ model }) => ({ model, reason: "There is no realized volatility for the last week of the returns." }));
  const byHorizon = (request.levels.length > 0 ? riskHorizons : []).map((held) => ({
    horizon: held,
    ...auto.outcomes(path, held, { ...simulation, factors: factorsAhead(series, held) }),
  }));

  const { name, unit, dates, periodsPerYear } = series;
  const about = { label: AUTO, name, origin: dates?.at(-1) ?? null, unit, ...doubtsAbout(auto) };
  if (terms?.wild.length) about.warnings.push(wildNote(series, terms.wild));
  const rows = riskRows(series, byHorizon, request);
  return {
    kind: "forecast",
    ...about,
    target: "variance",
    method: "closed-form",
    ...calendarOf(series, volatility),
    mean,
    volatility,
    cumulativeVariance,
    intervals: [],
    risk: { kind: "value-at-risk", ...structuredClone(about), method: auto.method, position: request.position, rows },
    members: members.filter(({ weight }) => weight > 0),
    leftOut: [...auto.leftOut, ...stale],
    loneJumps: auto.jumps,
    longRunVolatility: about.usable && end + 1 >= LONG_RUN ? Math.sqrt(auto.longRunVariance) : null,
    history: {
      kind: "series",
      name,
      values: auto.history,
      dates,
      quantity: "volatility",
      unit,
      periodsPerYear,
      notes: [],
    },
  };
}

import { causeOf, UsageError, VolbookError } from "../../base/errors.js";
import { horizonList } from "../../base/options.js";
import type { Series } from "../../data/series.js";
import { placeOf } from "../../data/series.js";
import { sameValues, times } from "../../math/vectors.js";
import { targetOf } from "../../models/dynamics/outlook.js";
import { forecastEach } from "../../models/forecasting/forecast.js";
import type { ForecastTarget } from "../../models/forecasting/types.js";
import { numberRepeats } from "../../models/labels.js";
import type { Fit } from "../../models/types.js";
import { doubtsOf } from "../../models/usable.js";
import { sampleWarnings } from "../refit.js";
import type { Backtest } from "../types.js";

/** Several models' forecasts of one series, laid out for scoring. */
export interface ForecastGrid {
  series: Series;
  models: string[];
  /** Along `models`. */
  usable: boolean[];
  target: ForecastTarget;
  /** `volatility[model][t]` is the forecast of return t from `horizon` periods before, or 0 if there is none. A cumulative one covers all those periods. */
  horizons: { horizon: number; volatility: Float64Array[] }[];
  warnings: string[];
}

export function gridOfBacktest(run: Backtest, cumulative: boolean): ForecastGrid {
  const { series, models: all, target, horizons, forecasts } = run;
  const n = series.values.length;
  if (cumulative && forecasts[0].cumulativeVariance === undefined) {
    throw new VolbookError(`${series.name}: this backtest was saved without cumulative variances. Run it again.`);
  }
  const models = [...new Set(forecasts.map(({ model }) => model))];
  const indices = new Map(times(n, (t) => [placeOf(series, t), t]));
  const grid = horizons.map((horizon) => ({ horizon, volatility: models.map(() => new Float64Array(n)) }));
  for (const row of forecasts) {
    grid[horizons.indexOf(row.horizon)].volatility[models.indexOf(row.model)][indices.get(row.target) ?? n] = cumulative
      ? Math.sqrt(row.cumulativeVariance)
      : row.volatility;
  }
  const warnings = all.flatMap(({ model }) =>
    models.includes(model) ? [] : [`${model} made no forecast, and is left out.`],
  );
  const usable = models.map((label) => all.find(({ model }) => model === label)?.usable !== false);
  return { series, models, usable, target, horizons: grid, warnings };
}

/** Each fit's forecasts from every day of its own sample. */
export function gridOfFits(
  fits: Fit[],
  options: { horizons?: number[]; target?: ForecastTarget; seed?: number },
  cumulative: boolean,
): ForecastGrid {
  if (fits.length === 0 || fits.some((model) => model?.kind !== "fit")) {
    throw new UsageError("scoreForecasts needs a backtest, a fit or a list of fits as its first argument.");
  }
  const [{ series }] = fits;
  const other = fits.find((model) => !sameValues(model.series.values, series.values));
  if (other) {
    throw new VolbookError(
      `${series.name}: ${other.label} was fitted to other returns (${other.series.name}). Score each series on its own.`,
    );
  }
  const horizons = horizonList("horizons", options.horizons ?? [1]);
  const target = targetOf(options.target);
  const n = series.values.length;
  const panels = fits.map((model) => {
    const { mean, variance } = model.regressors;
    if (Object.keys({ ...mean, ...variance }).length === 0)
      return forecastEach(model, { horizons, target, seed: options.seed });
    if (horizons.at(-1) === 1) {
      const volatility = model.volatility.slice(1);
      return { horizons: [{ volatility, cumulativeVariance: volatility.map((sigma) => sigma * sigma) }] };
    }
    throw new UsageError(`${model.label} has regressors, which are known only one period ahead. Use a horizon of 1.`);
  });
  const grid = horizons.map((horizon, i) => ({
    horizon,
    volatility: panels.map((panel) => {
      const byTarget = new Float64Array(n + horizon);
      const { volatility, cumulativeVariance } = panel.horizons[i];
      byTarget.set(cumulative ? cumulativeVariance.map(Math.sqrt) : volatility, horizon);
      return byTarget;
    }),
  }));
  const models = numberRepeats(fits.map(({ label }) => label));
  const doubts = fits.map(doubtsOf);
  const reasons =
    doubts
      .find(({ usable }) => !usable)
      ?.warnings.slice(0, 1)
      .map(causeOf) ?? [];
  const warnings = [...reasons, ...sampleWarnings(fits[0], reasons)];
  return { series, models, usable: doubts.map(({ usable }) => usable), target, horizons: grid, warnings };
}

import { VolbookError } from "../../base/errors.js";
import { variancesAlong } from "../../data/realized/along.js";
import { cut } from "../../data/series.js";
import { mean, sumOfFirst, times } from "../../math/vectors.js";
import { panelOf } from "../../models/forecasting/forecast.js";
import { observedWithin } from "../../models/observed/observed.js";
import { sampleRegressors } from "../../models/regressors/columns.js";
import { resolveSpec } from "../../models/spec.js";
import type { Fit, FitOptions, Params, RegressorOptions } from "../../models/types.js";
import { combine } from "../auto/combination.js";
import { doubtsAbout } from "../auto/doubts.js";
import { AUTO, termsOf } from "../auto/recipe.js";
import { refit } from "../refit.js";
import { innovationTail, simulatedOutcomes } from "../risk/methods.js";
import type { RiskMethod } from "../risk/types.js";
import { BREAKDOWN, breakdownTest } from "./breakdown.js";
import { type Estimate, type Forecaster, type Prospect, periodsFrom } from "./forecaster.js";
import { modelLabel, type Plan } from "./plan.js";

export function modelForecaster(plan: Plan, options: FitOptions, method: RiskMethod, rival = false): Forecaster {
  const { series, target, levels, paths, seed } = plan;
  const columns = sampleRegressors(options, series);
  const regressors = (from: number, to: number): RegressorOptions => {
    const [meanRegressors, varianceRegressors] = [columns.mean, columns.variance].map((part) =>
      Object.fromEntries(Object.entries(part).map(([name, column]) => [name, column.slice(from, to + 1)])),
    );
    return { meanRegressors, varianceRegressors };
  };
  const observed = observedWithin(
    resolveSpec(options),
    { ...options, realized: options.realized ?? plan.realized },
    series,
  );
  // A simple rival is there to be beaten, however badly it does.
  const breaksDown = rival ? null : breakdownTest(series.values);
  const horizons = [...new Set([1, ...plan.horizons])];

  function predictor(model: Fit, start: number, end: number): Estimate["predict"] {
    const tail = levels.length > 0 ? innovationTail(model, method) : null;
    const rounding = 1e-6 * mean(model.volatility.slice(-250));
    const upTo = (origin: number) => ({
      later: cut(series, end + 1, origin),
      ...regressors(end + 1, origin + 1),
      ...observed(end + 1, origin),
      seed,
    });
    return (first, last) => {
      const panel = panelOf(model, { ...upTo(last), horizons, target, from: first - start });
      const [next] = panel.horizons;
      if (next.volatility.some((sigma, i) => breaksDown?.(first + i, sigma))) throw new VolbookError(BREAKDOWN);
      if (panel.horizons.some(({ volatility }) => volatility.some((sigma) => !(sigma > rounding)))) {
        throw new VolbookError("The forecast of volatility fell to zero, as it does after unchanged prices.");
      }
      const prospects: Prospect[] = [];
      for (let origin = first, i = 0; tail && origin <= last; origin++, i++) {
        for (const horizon of periodsFrom(plan, origin)) {
          const outcomes =
            horizon === 1
              ? { centre: next.mean[i], scale: next.volatility[i], tail }
              : simulatedOutcomes(model, method, tail, { ...upTo(origin), horizon, paths });
          prospects.push({ origin, horizon, ...outcomes });
        }
      }
      return { columns: panel.horizons.filter(({ horizon }) => plan.horizons.includes(horizon)), prospects };
    };
  }

  return {
    label: modelLabel(options),
    rival,
    method,
    estimate(start, end, previous) {
      const model = refit(
        cut(series, start, end),
        { ...options, ...regressors(start, end), ...observed(start, end) },
        previous,
      );
      const flaw = model.usable ? null : model.warnings[0];
      return { params: model.params, flaw, fit: model, predict: predictor(model, start, end) };
    },
  };
}

/** Auto's parameters are those of its members, named as `TGARCH(1,1)-t:omega`. */
function byMember(params: Params = {}): Record<string, Params> {
  const members: Record<string, Params> = {};
  for (const [key, value] of Object.entries(params)) {
    const [model, name] = key.split(":");
    members[model] = { ...members[model], [name]: value };
  }
  return members;
}

export function autoForecaster(plan: Plan): Forecaster {
  const { series, horizons, riskHorizons, paths, seed } = plan;
  const terms = plan.realized && termsOf(variancesAlong(plan.realized, series), series);
  return {
    label: AUTO,
    rival: false,
    method: "extreme-value",
    estimate(start, end, previous) {
      const auto = combine({ series, start, end }, terms, byMember(previous));
      const { usable, warnings } = doubtsAbout(auto);
      const entries = auto.members.flatMap(({ model, params }) =>
        Object.entries(params).map(([name, value]) => [`${model}:${name}`, value]),
      );
      const predict: Estimate["predict"] = (first, last) => {
        const ahead = auto.paths(first, last, Math.max(...horizons, ...riskHorizons));
        const columns = horizons.map((horizon) => ({
          horizon,
          mean: times(ahead.length, () => auto.mean),
          volatility: times(ahead.length, (i) => Math.sqrt(ahead[i].variances[horizon - 1])),
          cumulativeVariance: times(ahead.length, (i) => sumOfFirst(ahead[i].variances, horizon)),
        }));
        const prospects = ahead.flatMap((path) =>
          periodsFrom(plan, path.origin).map((horizon) => ({
            origin: path.origin,
            horizon,
            ...auto.outcomes(path, horizon, { paths, seed }),
          })),
        );
        return { columns, prospects };
      };
      return {
        params: Object.fromEntries(entries),
        flaw: usable ? null : warnings[0],
        fit: auto.members[0].fit,
        predict,
      };
    },
  };
}

import { UsageError, VolbookError } from "../../base/errors.js";
import { flag, horizonList, knownOptions, oneOf, option, optionName, wholeNumber } from "../../base/options.js";
import { matchRealized } from "../../data/realized/match.js";
import type { Data, Series } from "../../data/series.js";
import { targetOf } from "../../models/dynamics/outlook.js";
import { FIT_OPTIONS, returnsOf } from "../../models/fit.js";
import type { ForecastTarget } from "../../models/forecasting/types.js";
import { labelOf, MODELS, resolveSpec } from "../../models/spec.js";
import type { FitOptions, ModelName } from "../../models/types.js";
import { AUTO } from "../auto/recipe.js";
import { riskLevels } from "../risk/coverage.js";
import { riskMethodOf } from "../risk/methods.js";
import { positionOf } from "../risk/position.js";
import { nightScale } from "../scores/night.js";
import type { RiskMethod, Rival, Side } from "../types.js";

export const RIVALS: Rival[] = ["har", "ewma", "moving-window", "constant"];
const LEAST_WINDOW = 30;

/** One model of a backtest: the recommended forecast, or the options of a fit with a risk method of its own. */
export type ModelOptions = { model: "auto" } | (FitOptions & { riskMethod?: RiskMethod });

export const isAuto = (options: ModelOptions): options is { model: "auto" } => options.model === "auto";

export const modelLabel = (options: ModelOptions): string => (isAuto(options) ? AUTO : labelOf(resolveSpec(options)));

/** The options of `fit` describe the one model, or what all of `models` have in common. */
export interface BacktestOptions extends Omit<FitOptions, "model"> {
  /** The variance equation, or `auto` for the recommended forecast, which takes no other option of `fit`. */
  model?: ModelName | "auto";
  /** How many of the last returns are forecast. */
  holdOut: number;
  /** Several models, by name or by their own options; by default the one that the other options describe. */
  models?: (ModelName | "auto" | ModelOptions)[];
  /** Simple forecasts to beat, of which `har` needs `realized`; none by default. */
  rivals?: Rival[];
  /** Realized volatility or variance, for the models that use it and for `scoreForecasts`; none by default. */
  realized?: Series | null;
  /** Whether HAR and the scores scale realized variance to the returns before the hold-out; by default only beside `auto`. */
  scale?: boolean;
  /** Periods between estimates; by default there is one estimate. */
  refitEvery?: number;
  /** Returns in a moving window; by default the window expands from the first return. */
  window?: number;
  /** Periods ahead; [1] by default. */
  horizons?: number[];
  /** `variance` by default. */
  target?: ForecastTarget;
  /** Of value at risk; [0.01, 0.05] by default, and [] for none. */
  levels?: number[];
  /** Of value at risk; ["long"] by default. */
  sides?: Side[];
  /** Periods that the position is held; [1] by default. */
  riskHorizons?: number[];
  /** `parametric` by default. */
  riskMethod?: RiskMethod;
  /** Simulated paths behind each value at risk of several periods; 10,000 by default. */
  paths?: number;
}

export const BACKTEST_OPTIONS = [
  "holdOut",
  "models",
  "rivals",
  "realized",
  "scale",
  "refitEvery",
  "window",
  "horizons",
  "target",
  "levels",
  "sides",
  "riskHorizons",
  "riskMethod",
  "paths",
];

/** The options, checked and completed. */
export interface Plan
  extends Required<
    Omit<BacktestOptions, keyof FitOptions | "models" | "realized" | "scale" | "refitEvery" | "window">
  > {
  series: Series;
  models: ModelOptions[];
  realized: Series | null;
  scale: number;
  refitEvery: number | null;
  window: number | null;
  seed?: number;
  /** The index of the last return before those held out. */
  firstOrigin: number;
}

export function modelsOf(options: Omit<BacktestOptions, "holdOut" | "realized">): ModelOptions[] {
  const common: FitOptions = Object.fromEntries(
    Object.entries(options).filter(([key]) => FIT_OPTIONS.includes(key) && key !== "realized"),
  );
  const { models = [{}] } = options;
  if (!Array.isArray(models))
    throw new UsageError('models must be a list, such as ["garch", { model: "gjr", ar: 1 }].');
  const list = models.map((given): ModelOptions => {
    const own = (typeof given === "object" && given ? given : { model: given }) as ModelOptions;
    const model = { ...common, ...own } as ModelOptions;
    oneOf("model", model.model ?? "garch", [...MODELS, "auto"]);
    knownOptions(
      isAuto(model) ? 'The model "auto"' : "A model",
      own,
      isAuto(model) ? ["model"] : [...FIT_OPTIONS, "riskMethod"],
    );
    if (isAuto(model)) return { model: "auto" };
    riskMethodOf("riskMethod", model.riskMethod);
    return model;
  });
  // A command line always says that a model is stationary.
  const { model: _model, seed: _seed, stationary, ...choices } = common;
  const idle =
    stationary === false ? "stationary" : Object.entries(choices).find(([, value]) => value !== undefined)?.[0];
  if (idle && list.length > 0 && list.every(isAuto)) {
    throw new UsageError(
      `The model "auto" makes its own choices, so ${optionName(idle)} has no effect. Leave it out, or name another model.`,
    );
  }
  return list;
}

export function planOf(returns: Data, options: BacktestOptions): Plan {
  if (options?.holdOut === undefined) {
    throw new UsageError("backtest needs holdOut, the number of returns to forecast, such as { holdOut: 500 }.");
  }
  knownOptions("backtest", options, [...BACKTEST_OPTIONS, ...FIT_OPTIONS]);
  const holdOut = wholeNumber("holdOut", options.holdOut, 1);
  const window = options.window === undefined ? null : wholeNumber("window", options.window, LEAST_WINDOW);
  const [horizons, riskHorizons] = (["horizons", "riskHorizons"] as const).map((option) => {
    const list = horizonList(option, options[option] ?? [1]);
    if (list.every((horizon) => horizon <= holdOut)) return list;
    throw new UsageError(`A horizon of ${list.at(-1)} reaches past the ${holdOut} returns held out. Hold out more.`);
  });
  const models = modelsOf(options);
  const rivals = [...new Set([options.rivals ?? []].flat())].map((rival) => oneOf("A rival", rival, RIVALS));
  if (models.length + rivals.length === 0) throw new UsageError("models is empty. Give at least one model or rival.");
  if (rivals.includes("har") && !options.realized) {
    throw new UsageError(
      `HAR is a model of realized variance. Give that with ${option("realized")}, or leave HAR out.`,
    );
  }
  const hasRegressors = models.some(
    (model) => !isAuto(model) && Object.keys({ ...model.meanRegressors, ...model.varianceRegressors }).length > 0,
  );
  if (hasRegressors && Math.max(...horizons, ...riskHorizons) > 1) {
    throw new UsageError(
      "A regressor is known only one period ahead, so a longer horizon would see the future. Use a horizon of 1.",
    );
  }
  const series = returnsOf(returns, "each model of a backtest");
  const before = series.values.length - holdOut;
  if (before < (window ?? LEAST_WINDOW)) {
    throw new VolbookError(
      `${series.name}: holding out ${holdOut} of ${series.values.length} returns leaves ${Math.max(0, before)}, and the first window needs ${window ?? LEAST_WINDOW}. Hold out fewer${window ? ", or use a shorter window" : ""}.`,
    );
  }
  const realized = options.realized ? matchRealized(options.realized, series) : null;
  const isScaled = flag("scale", options.scale ?? models.some(isAuto));
  return {
    series,
    realized,
    scale: isScaled && realized ? nightScale(realized, series, before, options.scale === true) : 1,
    sides: positionOf({ sides: options.sides }).sides,
    models,
    rivals,
    holdOut,
    firstOrigin: before - 1,
    refitEvery: options.refitEvery === undefined ? null : wholeNumber("refitEvery", options.refitEvery, 1),
    window,
    horizons,
    target: targetOf(options.target),
    levels: riskLevels(options.levels),
    riskHorizons,
    riskMethod: riskMethodOf("riskMethod", options.riskMethod),
    paths: wholeNumber("paths", options.paths ?? 10_000, 2),
    seed: options.seed,
  };
}

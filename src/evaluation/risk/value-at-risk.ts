import { horizonList, knownOptions, oneOf, wholeNumber } from "../../base/options.js";
import type { Series } from "../../data/series.js";
import { variance } from "../../math/vectors.js";
import { checkFit } from "../../models/dynamics/resume.js";
import { forecast } from "../../models/forecasting/forecast.js";
import type { Forecast } from "../../models/forecasting/types.js";
import { forecastHar, isHar } from "../../models/har/forecast.js";
import type { HarFit } from "../../models/har/types.js";
import { REGRESSOR_OPTIONS } from "../../models/regressors/columns.js";
import type { Fit, RegressorOptions } from "../../models/types.js";
import type { RiskMethod, ValueAtRisk } from "../types.js";
import { riskLevels } from "./coverage.js";
import { harOutcomes } from "./har.js";
import { innovationTail, riskMethodOf, simulatedOutcomes } from "./methods.js";
import { type PositionOptions, positionOf, riskRows } from "./position.js";
import type { Outcomes } from "./tails.js";

export interface ValueAtRiskOptions extends RegressorOptions, PositionOptions {
  /** Chances of an exceedance; [0.01, 0.05] by default. */
  levels?: number[];
  /** Periods that the position is held; [1] by default. */
  horizons?: number[];
  /** `parametric` by default, and `filtered-historical` for HAR. */
  method?: RiskMethod;
  /** Simulated paths behind a horizon above 1; 100,000 by default, and fewer beyond 50 periods. */
  paths?: number;
  /** 1 by default. */
  seed?: number;
}

const OPTIONS = ["levels", "horizons", "method", "sides", "position"];

interface Outlook {
  tomorrow: Forecast;
  method: RiskMethod;
  byHorizon: (Outcomes & { horizon: number })[];
}

function ofFit(model: Fit, horizons: number[], options: ValueAtRiskOptions): Outlook {
  checkFit("valueAtRisk", model);
  knownOptions("valueAtRisk", options, [...OPTIONS, "paths", "seed", ...REGRESSOR_OPTIONS]);
  const { meanRegressors, varianceRegressors, seed } = options;
  const future = { meanRegressors, varianceRegressors };
  const method = riskMethodOf("method", options.method);
  const tomorrow = forecast(model, future);
  const tail = innovationTail(model, method);
  const byHorizon = horizons.map((horizon) => {
    const paths = wholeNumber("paths", options.paths ?? Math.min(100_000, Math.ceil(5e6 / horizon)), 2);
    if (horizon === 1) return { horizon, centre: tomorrow.mean[0], scale: tomorrow.volatility[0], tail };
    return { horizon, ...simulatedOutcomes(model, method, tail, { ...future, horizon, paths, seed }) };
  });
  return { tomorrow, method, byHorizon };
}

function ofHar(model: HarFit, horizons: number[], options: ValueAtRiskOptions): Outlook {
  knownOptions("valueAtRisk of a HAR model", options, OPTIONS);
  const method = oneOf("method", options.method ?? "filtered-historical", [
    "filtered-historical",
    "extreme-value",
  ] as const);
  const tomorrow = forecastHar(model);
  const byHorizon = horizons.map((horizon) => ({ horizon, ...harOutcomes(model, method, horizon) }));
  const level = Math.min(...riskLevels(options.levels));
  const rough = byHorizon.find(({ stretches }) => stretches * level < 2);
  if (rough) {
    tomorrow.warnings.push(
      `At a horizon of ${rough.horizon} the sample holds only ${rough.stretches} separate periods, so the risk at the level ${level} is rough.`,
    );
  }
  return { tomorrow, method, byHorizon };
}

/** No market moves by this share of its value in an ordinary period. */
const TOO_LARGE = 0.3;

/** Bare numbers are taken for decimals, which turns a loss of 3% into one of 95%. */
function unitWarnings({ dates, unit, returnKind, values }: Series): string[] {
  if (dates || returnKind || unit !== "decimal" || variance(values) < TOO_LARGE ** 2) return [];
  return [
    'The returns are too large for decimals, so the losses as simple returns and in money are wrong. If they are in percent, fit series({ values, unit: "percent" }).',
  ];
}

/** Value at risk and expected shortfall from the end of a fit's sample, as returns, so that a loss is negative. */
export function valueAtRisk(model: Fit | HarFit, options: ValueAtRiskOptions = {}): ValueAtRisk {
  const horizons = horizonList("horizons", options?.horizons ?? [1]);
  const { tomorrow, method, byHorizon } = isHar(model)
    ? ofHar(model, horizons, options)
    : ofFit(model, horizons, options);
  const { name, label, origin, unit, usable, warnings } = tomorrow;
  const request = { levels: riskLevels(options.levels), ...positionOf(options) };
  const rows = riskRows(model.series, byHorizon, request);
  const { position } = request;
  return {
    kind: "value-at-risk",
    name,
    label,
    origin,
    unit,
    method,
    position,
    rows,
    usable,
    warnings: [...warnings, ...(usable ? unitWarnings(model.series) : [])],
  };
}

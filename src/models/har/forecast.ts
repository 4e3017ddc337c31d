import { VolbookError } from "../../base/errors.js";
import { knownOptions } from "../../base/options.js";
import { horizonOf } from "../dynamics/outlook.js";
import { calendarOf } from "../forecasting/forecast.js";
import type { Forecast } from "../forecasting/types.js";
import { termsOfHar } from "./fit.js";
import { harPaths, runningTotals } from "./regression.js";
import type { HarFit } from "./types.js";

export const isHar = (fit: unknown): fit is HarFit => (fit as HarFit | null)?.kind === "har-fit";

/** A function from each day of the sample to its variance forecasts for 1 to `horizon` days. */
export function harOutlook(fit: HarFit, horizon: number): (origin: number) => Float64Array {
  const from = harPaths(termsOfHar(fit), horizon, 0, fit.volatility.length - 1);
  return (origin) => from(origin).map((variance) => (fit.scale ?? 1) * variance);
}

/** HAR says nothing of the mean, which is taken as zero. */
export function forecastHar(fit: HarFit, options: { horizon?: number } = {}): Forecast {
  knownOptions("forecast of a HAR model", options, ["horizon"]);
  const { name, label, series, warnings } = fit;
  const variances = Array.from(harOutlook(fit, horizonOf("horizon", options.horizon ?? 1))(series.values.length - 1));
  if (Number.isNaN(variances[0])) {
    throw new VolbookError(
      `${name}: ${label} has no value of some measure in its last week. End the sample where all of them end.`,
    );
  }
  const volatility = variances.map(Math.sqrt);
  return {
    kind: "forecast",
    label,
    name,
    origin: series.dates?.at(-1) ?? null,
    unit: series.unit,
    target: "variance",
    method: "closed-form",
    ...calendarOf(series, volatility),
    mean: volatility.map(() => 0),
    volatility,
    cumulativeVariance: runningTotals(variances),
    intervals: [],
    usable: true,
    warnings: [...warnings],
  };
}

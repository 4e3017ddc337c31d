// A measure of trading hours misses the night, and so runs below the variance of close-to-close returns.

import { VolbookError } from "../../base/errors.js";
import { option } from "../../base/options.js";
import { variancesAlong } from "../../data/realized/along.js";
import type { Series } from "../../data/series.js";
import { closeToClose } from "../../models/har/regression.js";

const LEAST_DAYS = 20;
/** A ratio further from 1 than this, over a year or more, is no accident. */
const FAR = { ratio: 1.25, days: 250 };

function measure(realized: Series, returns: Series, count: number): { scale: number; days: number } {
  const variances = variancesAlong(realized, returns).slice(0, count);
  const scale = closeToClose(returns.values, variances, 0, count - 1);
  return { scale, days: scale > 0 ? variances.filter((variance) => variance > 0).length : 0 };
}

/** Σr²/Σ realized variance on the first `count` returns. Where those are too few it is 1, unless it was `required`. */
export function nightScale(realized: Series, returns: Series, count: number, required: boolean): number {
  const { scale, days } = measure(realized, returns, count);
  if (days >= LEAST_DAYS) return scale;
  if (!required) return 1;
  throw new VolbookError(
    `${returns.name}: scaling realized volatility needs ${LEAST_DAYS} days of it before the hold-out, and there are ${days}. Hold out fewer days, or leave out ${option("scale")}.`,
  );
}

/** For a measure that was not scaled. */
export function nightWarnings(realized: Series, returns: Series, count: number): string[] {
  const { scale, days } = measure(realized, returns, count);
  if (days < FAR.days || scale < FAR.ratio) return [];
  return [
    `Realized variance is only ${Math.round(100 / scale)}% of that of the returns, as when it misses the night, which favours forecasts that run low. Correct that with ${option("scale", true)}.`,
  ];
}

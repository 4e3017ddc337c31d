// The series, other than returns and regressors, that some models read.
import { UsageError } from "../../base/errors.js";
import { option } from "../../base/options.js";
import { isSeries, type Series } from "../../data/series.js";
import { REGRESSOR_OPTIONS } from "../regressors/columns.js";
import { labelOf, MODELS, type Spec } from "../spec.js";
import type { Fit, ObservedOptions } from "../types.js";
import { VARIANCE_MODELS } from "../variance/registry.js";
import { driverAlong, extended, type Monthly, monthlyDriver } from "./driver.js";
import { realizedAlong, sampleRealized } from "./realized.js";

const OBSERVED_OPTIONS = ["realized", "driver"] as const;
/** Every option that holds data. */
export const DATA_OPTIONS = [...REGRESSOR_OPTIONS, ...OBSERVED_OPTIONS];

export type Observed = Pick<Fit, "realized" | "driver">;

export const observedBy = ({ model }: Pick<Spec, "model">): keyof Observed | undefined =>
  VARIANCE_MODELS[model].observes;

export function refuseUnread(spec: Spec, options: ObservedOptions): void {
  const unread = OBSERVED_OPTIONS.find((name) => options[name] != null && name !== observedBy(spec));
  if (!unread) return;
  const reader = MODELS.find((model) => observedBy({ model }) === unread);
  throw new UsageError(
    `${labelOf(spec)} does not read ${option(unread)}. Leave it out, or use ${option("model", reader)}.`,
  );
}

/** What the model reads beside these returns. */
export function sampleObserved(spec: Spec, options: ObservedOptions, returns: Series): Observed {
  refuseUnread(spec, options);
  const { realized, driver } = options;
  if (observedBy(spec) !== "realized") return driver ? { driver: driverAlong(driver, returns) } : {};
  if (realized) return { realized: sampleRealized(realized, returns) };
  throw new UsageError(
    `${labelOf(spec)} needs a realized variance for the returns. Give it with ${option("realized")}.`,
  );
}

/** What a fit has read, and what it reads beside later returns. */
export function laterObserved(fit: Fit, options: ObservedOptions, later: Series): Observed {
  const { realized, driver } = fit;
  const name = realized ? "realized" : "driver";
  const given = options[name];
  if (given && !fit[name]) throw new UsageError(`${fit.label} was fitted without a driver. Leave it out here too.`);
  if (!fit[name]) return {};
  if (later.values.length === 0) return realized ? { realized } : { driver };
  // A monthly driver may already reach far enough.
  if (!given && driver?.dates) return { driver };
  if (!given) throw new UsageError(`${fit.label} reads ${option(name)}, so give it for the later returns too.`);
  return realized
    ? { realized: realized.concat(realizedAlong(given, later)) }
    : { driver: extended(driver as Series, driverAlong(given, later)) };
}

/** The driver by month, in a model that has one. */
export function monthlyOf({
  spec,
  series,
  driver,
  updated = 0,
}: Pick<Fit, "spec" | "series" | "driver" | "updated">): Monthly | undefined {
  return observedBy(spec) === "driver"
    ? monthlyDriver(series, driver, spec.arch, series.values.length - updated)
    : undefined;
}

/** For a model that is run over parts of the returns: what it reads beside those from index `from` to `to`. */
export function observedWithin(
  spec: Pick<Spec, "model">,
  options: ObservedOptions,
  returns: Series,
): (from: number, to: number) => ObservedOptions {
  const name = observedBy(spec);
  const given = name && options[name];
  if (!name || !given) return () => ({});
  // A dated driver keeps its earlier months, and none of its later ones is read.
  if (name === "driver" && isSeries(given) && given.dates && returns.dates) return () => ({ driver: given });
  const rows = name === "driver" ? driverAlong(given, returns).values : sampleRealized(given, returns);
  return (from, to) => ({ [name]: rows.slice(from, to + 1) });
}

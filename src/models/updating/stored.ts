// A fit in a file is its own JSON, with `formatVersion` added; one without that field is of version 1.
import { VolbookError } from "../../base/errors.js";
import { bytesOf } from "../../data/read/formats/open.js";
import { valuesOf } from "../../data/series.js";
import { fitDynamics } from "../dynamics/dynamics.js";
import { checkFit } from "../dynamics/resume.js";
import { observedBy } from "../observed/observed.js";
import { regressorNames } from "../regressors/columns.js";
import { resolveSpec } from "../spec.js";
import { structureOf } from "../structure.js";
import type { Fit } from "../types.js";
import { doubtsOf } from "../usable.js";

/** A fit from any release, with the fields that were added since. */
export function upToDate(stored: Fit): Fit {
  const { formatVersion: _, ...fit } = stored as Fit & { formatVersion?: number };
  return {
    ...fit,
    spec: resolveSpec(fit.spec),
    // JSON has no infinity.
    persistence: fit.persistence ?? fitDynamics(fit).persistence,
    persistenceStdError: fit.persistenceStdError ?? null,
    ...doubtsOf(fit),
  };
}

/** The first field that is missing, or does not agree with the others. */
function damageOf(fit: Fit): string | undefined {
  const { series, regressors, params } = fit;
  const isRecord = (value: unknown): boolean => typeof value === "object" && value !== null;
  const fields = ["spec", "series", "regressors", "params", "stdErrors", "estimated", "warnings", "equations"] as const;
  const absent = fields.find((field) => !isRecord(fit[field]));
  if (absent || !isRecord(regressors.mean) || !isRecord(regressors.variance)) return absent ?? "regressors";
  if (series.kind !== "series") return "series";
  const { length } = valuesOf(series, "a saved fit");
  const spec = resolveSpec(fit.spec);
  const columns = {
    residuals: fit.residuals,
    volatility: fit.volatility,
    ...regressors.mean,
    ...regressors.variance,
    ...(observedBy(spec) === "realized" && { realized: fit.realized ?? [] }),
  };
  const isWhole = (column: number[]): boolean =>
    Array.isArray(column) && column.length === length && column.every(Number.isFinite);
  const short = Object.entries(columns).find(([, column]) => !isWhole(column));
  const { names } = structureOf(spec, regressorNames(regressors));
  return short?.[0] ?? names.find((name) => !Number.isFinite(params[name]));
}

/** A fit that `writeData` or `JSON.stringify` saved. */
export function readFit(file: string): Fit {
  if (typeof file !== "string" || file === "") throw new VolbookError("Give readFit the path of a file, as text.");
  const text = bytesOf(file)
    .toString("utf8")
    .replace(/^\ufeff/, "");
  const cure = 'Save the fit with writeData("fit.json", fit).';
  let stored: Fit;
  try {
    stored = JSON.parse(text);
  } catch {
    throw new VolbookError(`${file} is not JSON, or was cut short. ${cure}`);
  }
  if (stored?.kind !== "fit") {
    const isSummary = stored?.params && stored.spec && !stored.series;
    throw new VolbookError(
      isSummary
        ? `${file} holds a fit's estimates without its returns. Filter the returns at them: fit(returns, { ...saved.spec, fixed: saved.params }).`
        : `${file} holds no fit. ${cure}`,
    );
  }
  checkFit(file, stored);
  const damage = damageOf(stored);
  if (damage) throw new VolbookError(`${file} is damaged: its "${damage}" is missing or incomplete. ${cure}`);
  return upToDate(stored);
}

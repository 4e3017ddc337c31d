// Whether one fitted model is a special case of another, and what that does to the likelihood ratio's distribution.
import { sameValues } from "../../math/vectors.js";
import type { DistributionName, Fit, ModelName } from "../../models/types.js";

/** The variance equations that each one is directly a special case of. */
const WIDER_MODELS: Partial<Record<ModelName, ModelName[]>> = {
  garch: ["gjr", "qgarch", "nagarch", "narch"],
  gjr: ["aparch"],
  tgarch: ["aparch"],
  "ts-garch": ["tgarch", "narch"],
  narch: ["aparch"],
  igarch: ["garch"],
  ewma: ["igarch"],
  "linear-arch": ["garch"],
};
const WIDER_DISTRIBUTIONS: Partial<Record<DistributionName, DistributionName[]>> = {
  normal: ["t", "ged", "skew-t", "skew-normal", "skew-ged", "johnson-su", "nig"],
  t: ["skew-t"],
  ged: ["skew-ged"],
  "skew-normal": ["skew-t", "skew-ged"],
};
/** In these the weights may have either sign, so a weight of 0 is no boundary. */
const IN_LOGS: ModelName[] = ["egarch", "log-garch", "realized-garch"];

const isWithin = (model: ModelName, wider: ModelName): boolean =>
  model === wider || (WIDER_MODELS[model] ?? []).some((next) => isWithin(next, wider));

/** The value at which the restricted fit holds a parameter of the general one; NaN where it does not hold it. */
function heldValue(name: string, restricted: Fit, general: Fit): number {
  const { model } = restricted.spec;
  const isRewritten = model !== general.spec.model && ["gjr", "linear-arch"].includes(model);
  if (restricted.estimated.includes(name) || (isRewritten && /^(alpha|gamma)/.test(name))) return Number.NaN;
  if (name in restricted.params) return restricted.params[name];
  if (name === "delta") return model === "tgarch" ? 1 : 2;
  if (name === "shape") return general.spec.dist.endsWith("ged") ? 2 : Number.POSITIVE_INFINITY;
  return name === "skew" && general.spec.dist.startsWith("skew") ? 1 : 0;
}

/** What keeps the first fit from being a special case of the second; null if nothing does. */
export function obstacleToNesting(restricted: Fit, general: Fit): string | null {
  const [a, b] = [restricted.spec, general.spec];
  const hasWindow = ["linear-arch", "moving-window", "garch-midas", "mf2-garch"].includes(b.model);
  if (!isWithin(a.model, b.model) || (hasWindow && a.arch !== b.arch)) return "its variance equation";
  if (a.arch > b.arch || a.garch > b.garch) return "its lags of shocks and variance";
  if (a.dist !== b.dist && !WIDER_DISTRIBUTIONS[a.dist]?.includes(b.dist)) return "its distribution";
  if (a.kernel !== b.kernel || a.kernelResiduals !== b.kernelResiduals) return "its kernel";
  const hasOtherMean = (a.mean === "constant" && b.mean === "zero") || ![b.inMean, "none"].includes(a.inMean);
  if (a.ar > b.ar || a.ma > b.ma || hasOtherMean) return "its mean";
  if (!a.stationary && b.stationary && restricted.persistence > 1) return "its persistence above 1";
  for (const part of ["mean", "variance"] as const) {
    for (const [name, column] of Object.entries(restricted.regressors[part])) {
      if (!sameValues(column, general.regressors[part][name])) return `its regressor ${name}`;
    }
  }
  const clash = Object.keys(b.fixed).find((name) => heldValue(name, restricted, general) !== b.fixed[name]);
  return clash === undefined ? null : `${clash}, which the other holds at ${b.fixed[clash]}`;
}

/** How many of the restrictions lie on the edge of the general model's parameter space. */
export function boundaryCount(restricted: Fit, general: Fit): number {
  const { model, stationary } = general.spec;
  const onEdge = general.estimated.filter((name) => {
    const value = heldValue(name, restricted, general);
    if (name === "d") return value === 0 || value === 1;
    if (name === "shape") return value === Number.POSITIVE_INFINITY;
    if (/^gamma/.test(name)) return Math.abs(value) === 1 && ["tgarch", "aparch"].includes(model);
    return value === 0 && /^(omega|alpha|beta)/.test(name) && !IN_LOGS.includes(model);
  });
  const isIntegrated = ({ spec }: Fit): boolean => ["igarch", "ewma"].includes(spec.model);
  return onEdge.length + Number(stationary && isIntegrated(restricted) && !isIntegrated(general));
}

/** Whether some parameter of the general model has no effect under the null, which breaks the χ² theory (Davies, 1977). */
export function hasIdleParameter(restricted: Fit, general: Fit): boolean {
  const isAdded = (pattern: RegExp): boolean =>
    general.estimated.some((name) => pattern.test(name) && heldValue(name, restricted, general) === 0);
  const gammaActsThroughAlpha = ["tgarch", "aparch", "qgarch", "nagarch"].includes(general.spec.model);
  const skewActsThroughShape = ["johnson-su", "nig"].includes(general.spec.dist);
  if (skewActsThroughShape && isAdded(/^skew/)) return true;
  return (isAdded(/^ar\d/) && isAdded(/^ma\d/)) || (isAdded(/^alpha/) && (isAdded(/^beta/) || gammaActsThroughAlpha));
}

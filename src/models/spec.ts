import { UsageError } from "../base/errors.js";
import { flag, oneOf, option, wholeNumber } from "../base/options.js";
import { FAMILIES } from "./distributions/registry.js";
import type { DistributionName, Init, InMean, KernelName, ModelName, ModelSpec, Params } from "./types.js";
import type { Orders } from "./variance/model.js";
import { VARIANCE_MODELS } from "./variance/registry.js";

export type Spec = Required<ModelSpec>;

export const MODELS = Object.keys(VARIANCE_MODELS) as ModelName[];
export const DISTRIBUTIONS = Object.keys(FAMILIES) as DistributionName[];
export const INITS: Init[] = ["presample", "sample", "backcast", "first-square"];
export const IN_MEAN: InMean[] = ["none", "variance", "volatility", "log-variance"];
export const KERNELS: KernelName[] = ["normal", "epanechnikov", "triangular"];
export const KERNEL_RESIDUALS: Spec["kernelResiduals"][] = ["standardized", "raw"];

const USUAL_ORDERS = { arch: [1, 1, 40], garch: [1, 0, 10] } as const;
const MOST_ARMA_LAGS = 20;

/** A copy of named numbers, checked. */
export function namedNumbers(option: string, values: unknown): Params {
  if (typeof values !== "object" || values === null || Array.isArray(values)) {
    throw new UsageError(`${option} must give numbers by parameter name, such as { mu: 0 }.`);
  }
  for (const [name, value] of Object.entries(values)) {
    if (!Number.isFinite(value)) throw new UsageError(`${option}: ${name} is ${value}. Give it a finite number.`);
  }
  return { ...values };
}

/** Checks a spec and fills in its defaults. */
export function resolveSpec(given: ModelSpec): Spec {
  const model = oneOf("model", given.model ?? "garch", MODELS);
  const order = (name: keyof Orders): number => {
    const [usual, least, most] = VARIANCE_MODELS[model].orders?.[name] ?? USUAL_ORDERS[name];
    return wholeNumber(`With model "${model}", ${name}`, given[name] ?? usual, least, most);
  };
  const spec: Spec = {
    model,
    arch: order("arch"),
    garch: order("garch"),
    ar: wholeNumber("ar", given.ar ?? 0, 0, MOST_ARMA_LAGS),
    ma: wholeNumber("ma", given.ma ?? 0, 0, MOST_ARMA_LAGS),
    mean: oneOf("mean", given.mean ?? "constant", ["constant", "zero"]),
    inMean: oneOf("inMean", given.inMean ?? "none", IN_MEAN),
    dist: oneOf("dist", given.dist ?? "normal", DISTRIBUTIONS),
    init: oneOf("init", given.init ?? "presample", INITS),
    burn: wholeNumber("burn", given.burn ?? 0, 0),
    fixed: namedNumbers("fixed", given.fixed ?? {}),
    stationary: flag("stationary", given.stationary ?? true),
    varianceTargeting: flag("varianceTargeting", given.varianceTargeting ?? false),
    kernel: oneOf("kernel", given.kernel ?? "normal", KERNELS),
    kernelResiduals: oneOf("kernelResiduals", given.kernelResiduals ?? "standardized", KERNEL_RESIDUALS),
  };
  if (spec.varianceTargeting && (VARIANCE_MODELS[model].integrated || !spec.stationary)) {
    const cause = spec.stationary
      ? `model "${model}" has none`
      : `${option("stationary", false)} allows there to be none`;
    throw new UsageError(`Variance targeting needs a long-run variance, and ${cause}. Leave out one of the two.`);
  }
  if (spec.dist === "kernel" && VARIANCE_MODELS[model].observes === "realized") {
    throw new UsageError(
      `A kernel density cannot be estimated together with the realized variance of "${model}". Choose another distribution.`,
    );
  }
  if (spec.dist !== "kernel" && (spec.kernel !== "normal" || spec.kernelResiduals !== "standardized")) {
    throw new UsageError(
      `The settings of a kernel have no effect with ${option("dist", spec.dist)}. Use ${option("dist", "kernel")}.`,
    );
  }
  return spec;
}

export const SPEC_FIELDS = Object.keys(resolveSpec({}));

/** Such as `AR(1)-GJR-GARCH(1,1)-t`. */
export function labelOf(spec: Spec): string {
  const { ar, ma, arch, garch } = spec;
  const { title, orders } = VARIANCE_MODELS[spec.model];
  const isChosen = (name: keyof Orders): boolean => !orders?.[name] || orders[name][1] < orders[name][2];
  const shown = [...(isChosen("arch") ? [arch] : []), ...(isChosen("garch") ? [garch] : [])];
  const variance =
    spec.model === "garch" && garch === 0 ? `ARCH(${arch})` : shown.length ? `${title}(${shown})` : title;
  const mean = ar && ma ? `ARMA(${ar},${ma})-` : ar ? `AR(${ar})-` : ma ? `MA(${ma})-` : "";
  return `${mean}${variance}${spec.inMean === "none" ? "" : "-M"}${FAMILIES[spec.dist].suffix}`;
}

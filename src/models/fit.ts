import { UsageError, VolbookError } from "../base/errors.js";
import { knownOptions, option, wholeNumber } from "../base/options.js";
import { checkLength, type Data, isLevel, isSeries, nameOf, type Series, varyingValuesOf } from "../data/series.js";
import { toArray } from "../math/vectors.js";
import { fitDynamics } from "./dynamics/dynamics.js";
import { longRun } from "./dynamics/long-run.js";
import { checkFit } from "./dynamics/resume.js";
import { bindingAt } from "./estimation/binding.js";
import { bootstrapErrors } from "./estimation/bootstrap.js";
import { checkNames } from "./estimation/fixed.js";
import { maximize } from "./estimation/maximize.js";
import { readingsOf, sampleOf } from "./estimation/sample.js";
import { noErrors, standardErrors } from "./estimation/std-errors.js";
import { taskOf } from "./estimation/task.js";
import {
  dataWarnings,
  kernelWarnings,
  longRunWarnings,
  NOT_STATIONARY,
  parameterWarnings,
} from "./estimation/warnings.js";
import { flawWarning } from "./flaws.js";
import { meanTex } from "./mean.js";
import { type Monthly, unknownMonthWarnings } from "./observed/driver.js";
import { DATA_OPTIONS, monthlyOf, sampleObserved } from "./observed/observed.js";
import { gapWarnings } from "./observed/realized.js";
import { regressorNames, sampleRegressors } from "./regressors/columns.js";
import { labelOf, namedNumbers, resolveSpec, SPEC_FIELDS, type Spec } from "./spec.js";
import type { Fit, FitOptions, StdErrors } from "./types.js";
import { flawsOf } from "./usable.js";
import { VARIANCE_MODELS } from "./variance/registry.js";

export const FIT_OPTIONS = [...SPEC_FIELDS, ...DATA_OPTIONS, "start", "optimizer", "evolution", "bootstrap", "seed"];

const OWN_FUNCTIONS = new Map([
  ["auto", "autoForecast"],
  ["har", "fitHar"],
  ["dcc", "fitMultivariate"],
]);

const FEWEST_RETURNS = 30;
const KERNEL_REFITS = 100;
/** A model's own burn takes at most this share of the returns. */
const MOST_BURNT = 1 / 3;

/** The returns as a series of the fit's own, so that a later change to the caller's data cannot reach it. */
export function returnsOf(data: Data, label: string): Series {
  const values = varyingValuesOf(data, label).slice();
  if (!isSeries(data)) {
    return {
      kind: "series",
      name: nameOf(data),
      values,
      dates: null,
      quantity: "returns",
      unit: "decimal",
      periodsPerYear: null,
      notes: [],
    };
  }
  if (isLevel(data)) {
    throw new VolbookError(
      `${data.name}: these are ${data.quantity}, and ${label} is a model of returns. Pass toReturns(${data.quantity}).`,
    );
  }
  return { ...data, values };
}

/** An additive τ can dip below zero while the variance does not. */
export const trendVolatility = (trend: number): number => Math.sqrt(Math.max(trend, 0));

export const criteriaOf = (logLikelihood: number, k: number, n: number): Pick<Fit, "aic" | "bic" | "hq"> => ({
  aic: -2 * logLikelihood + 2 * k,
  bic: -2 * logLikelihood + k * Math.log(n),
  hq: -2 * logLikelihood + (k > 0 ? 2 * k * Math.log(Math.log(n)) : 0),
});

function usualBurn({ model }: Spec, { values }: Series, monthly?: Monthly): number {
  return Math.min(monthly?.unknown ?? VARIANCE_MODELS[model].burn ?? 0, Math.floor(MOST_BURNT * values.length));
}

/** How many of the first returns `fit` would leave out of the likelihood as `burn`. */
export function burnOf(returns: Data, options: FitOptions): number {
  const spec = resolveSpec(options);
  const series = returnsOf(returns, labelOf(spec));
  return options.burn ?? usualBurn(spec, series, monthlyOf({ spec, series, ...sampleObserved(spec, options, series) }));
}

/** Estimates a model of the returns' mean and volatility by maximum likelihood. */
export function fit(returns: Data, options: FitOptions = {}): Fit {
  const own = OWN_FUNCTIONS.get(options?.model ?? "");
  if (own) throw new UsageError(`fit does not estimate model "${options.model}". Use ${own}.`);
  return estimate(returns, options, true);
}

/** `fit`. Without `inference` there are no standard errors, and the only warnings are the reasons why it is unusable. */
export function estimate(returns: Data, options: FitOptions, inference: boolean): Fit {
  knownOptions("fit", options, FIT_OPTIONS);
  const spec = resolveSpec(options);
  const label = labelOf(spec);
  const series = returnsOf(returns, label);
  const regressors = sampleRegressors(options, series);
  const observed = sampleObserved(spec, options, series);
  const monthly = monthlyOf({ spec, series, ...observed });
  spec.burn = options.burn ?? usualBurn(spec, series, monthly);
  const readings = readingsOf(observed.realized, monthly);
  const task = taskOf(spec, regressorNames(regressors), sampleOf(series.values, regressors, spec, readings));
  const { structure, coordinates, sample } = task;
  const estimated = coordinates.free.map(({ name }) => name);
  const k = estimated.length;
  const fewest = k > 0 ? Math.max(FEWEST_RETURNS, 3 * k) : 1;
  if (k > 0) checkLength(series, `estimating ${label}`, fewest);
  if (spec.burn > 0 && sample.n - spec.burn < fewest) {
    throw new VolbookError(
      `${series.name}: a burn of ${spec.burn} leaves ${Math.max(0, sample.n - spec.burn)} of the ${sample.n} returns, and ${label} needs ${fewest}. Lower ${option("burn")}, or use a longer sample.`,
    );
  }
  if (options.start) checkNames("start", namedNumbers("start", options.start), structure);
  const isKernel = spec.dist === "kernel";
  const usualRefits =
    isKernel && spec.kernelResiduals === "standardized" && !options.start && k > 0 ? KERNEL_REFITS : 0;
  const refits = wholeNumber("bootstrap", inference ? (options.bootstrap ?? usualRefits) : 0, 0);

  const maximum = maximize(task, options, series.name);
  const values = coordinates.at(maximum.x, true).params;
  const summary = inference && !isKernel ? task.likelihood.summary(values, sample) : null;
  const filtered = summary ?? task.likelihood.filter(false)(values, sample);
  const params = { ...coordinates.named(values), ...(structure.targeted && { omega: filtered.omega }) };
  const binding = inference ? bindingAt(task, maximum.x, params, filtered) : [];
  const none = (): StdErrors => noErrors(structure.names);
  const errors = summary
    ? standardErrors(task, maximum, binding, summary.outer, params)
    : {
        stdErrors: { hessian: none(), opg: none(), robust: none() },
        persistenceStdError: null,
        warnings: kernelWarnings(spec, refits),
      };

  const n = sample.n - sample.skipped;
  const toLogLikelihood = (objective: number): number => -objective - sample.n * Math.log(sample.sd);
  const logLikelihood = isKernel ? toLogLikelihood(maximum.value) : filtered.logLikelihood;
  const paths = { residuals: toArray(filtered.residuals), volatility: toArray(filtered.volatility) };
  const dynamics = fitDynamics({ spec, params, regressors, ...paths });
  const hasRegressors = (part: "mean" | "variance"): boolean => structure.regressors[part].length > 0;
  const result: Fit = {
    kind: "fit",
    label,
    spec,
    n,
    converged: maximum.converged,
    usable: true,
    logLikelihood,
    params,
    estimated,
    stdErrors: errors.stdErrors,
    ...criteriaOf(logLikelihood, k, n),
    persistence: dynamics.persistence,
    persistenceStdError: errors.persistenceStdError,
    halfLife: null,
    longRunVolatility: null,
    unconditionalVariance: null,
    warnings: [],
    equations: {
      mean: meanTex(spec, hasRegressors("mean")),
      variance: structure.model
        .tex(spec)
        .replace(/(?=, \\quad| \\\\ |$)/, hasRegressors("variance") ? " + v_t' c" : ""),
    },
    series,
    regressors,
    ...observed,
    ...paths,
  };
  if (observed.realized) result.jointLogLikelihood = filtered.joint;
  if (filtered.trend) result.longRunComponent = toArray(filtered.trend.map(trendVolatility));
  Object.assign(result, longRun(result, dynamics));
  const flaws = flawsOf(result, dynamics);
  result.usable = flaws.length === 0;
  result.warnings = flaws.map(flawWarning);
  if (inference) {
    const isSaid = (code: string): boolean => flaws.some((flaw) => flaw.code === code);
    result.warnings.push(
      ...(k > 0 ? dataWarnings(task, series, isSaid("zeros")) : []),
      ...gapWarnings(observed.realized),
      ...(monthly ? unknownMonthWarnings(monthly, spec) : []),
      ...new Set(binding.flatMap(({ parameter = "", warning }) => (isSaid(parameter) ? [] : warning))),
      ...(dynamics.persistence >= 1 && !structure.model.integrated ? [NOT_STATIONARY] : []),
      ...(k > 0 && result.usable ? longRunWarnings(result, sample.sd) : []),
      ...parameterWarnings(task, params),
      ...errors.warnings,
    );
  }
  if (maximum.trace) {
    result.trace = maximum.trace.map(({ evaluations, best, worst }) => ({
      evaluations,
      best: toLogLikelihood(best),
      worst: toLogLikelihood(worst),
    }));
  }
  if (refits > 0) {
    const { errors, warnings } = bootstrapErrors(result, task, refits, options.seed);
    result.stdErrors.bootstrap = errors;
    result.warnings.push(...warnings);
  }
  return result;
}

/** z_t = ε_t/σ_t, one for each return. */
export function standardizedResiduals(fit: Fit): number[] {
  checkFit("standardizedResiduals", fit);
  return fit.residuals.map((e, t) => e / fit.volatility[t]);
}

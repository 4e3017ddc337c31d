// One series by one model. A job is plain data, so it can go to a thread or to another machine.
import type { Series } from "../data/series.js";
import { autoForecast } from "../evaluation/auto/auto-forecast.js";
import { backtest } from "../evaluation/backtest/backtest.js";
import { type BacktestOptions, isAuto, type ModelOptions, modelLabel, planOf } from "../evaluation/backtest/plan.js";
import type { RiskRecord } from "../evaluation/risk/types.js";
import { scoreForecasts } from "../evaluation/scores/score.js";
import { fit } from "../models/fit.js";
import { forecast } from "../models/forecasting/forecast.js";
import { resolveSpec } from "../models/spec.js";
import type { FitOptions } from "../models/types.js";
import { VARIANCE_MODELS } from "../models/variance/registry.js";

/** What the jobs of one series have in common. */
export interface Task {
  series: Series;
  realized: Series | null;
  /** Null for a fit. */
  design: Omit<BacktestOptions, keyof FitOptions | "realized"> | null;
  /** Whether `auto` is among the models. All of them are then scored against the proxy as it scales it. */
  withAuto: boolean;
  seed?: number;
}

export interface Job {
  task: Task;
  spec: ModelOptions;
}

interface Columns {
  series: string;
  model: string;
  status: "ok" | "not converged" | "failed";
  /** Why it failed, or else its warnings. */
  message: string;
  [column: string]: string | number | null;
}

/** A fit, or a backtest at one horizon, level and side. Its other columns are numbers, words or null. */
export type BatchRow = Columns & {
  /** False where no conclusion may rest on the row, so leave it out of a ranking. The reasons are in `message`. */
  usable: boolean;
};

type Outcome = Pick<BatchRow, "status" | "usable" | "message"> & Record<string, string | number | boolean | null>;

export const needsRealized = (spec: ModelOptions): boolean =>
  !isAuto(spec) && VARIANCE_MODELS[resolveSpec(spec).model].observes === "realized";

function fitRow({ series, realized }: Task, spec: FitOptions): Outcome {
  const model = fit(series, { ...spec, ...(needsRealized(spec) && realized && { realized }) });
  const { n, logLikelihood, aic, bic, persistence, halfLife, params, stdErrors } = model;
  const errors = stdErrors.bootstrap ?? stdErrors.robust;
  const estimates = Object.entries(params).flatMap(([name, value]) => [
    [name, value],
    [`${name}StdError`, errors[name]],
  ]);
  const next = forecast(model, { horizon: 1 });
  return {
    status: model.converged ? "ok" : "not converged",
    usable: model.usable && next.usable,
    ...{ n, logLikelihood, aic, bic, persistence, halfLife, nextVolatility: next.volatility[0] },
    ...Object.fromEntries(estimates),
    message: [...new Set([...model.warnings, ...next.warnings])].join(" "),
  };
}

function autoRow({ series, realized, seed }: Task): Outcome {
  const { usable, warnings, volatility, members } = autoForecast(series, { realized, seed });
  return {
    status: "ok",
    usable,
    n: series.values.length,
    nextVolatility: volatility[0],
    members: members.map(({ model, weight }) => `${model} ${Math.round(100 * weight)}%`).join("; "),
    message: warnings.join(" "),
  };
}

const riskColumns = (record: RiskRecord): Record<string, string | number> => ({
  level: record.level,
  side: record.side,
  exceedances: record.exceedances,
  expected: record.expected,
  kupiecPValue: record.kupiec.pValue,
  conditionalCoveragePValue: record.conditionalCoverage.pValue,
  zone: record.trafficLight.zone,
});

function backtestRows({ task, spec }: Job, design: NonNullable<Task["design"]>): Outcome[] {
  const { series, realized, withAuto } = task;
  const options = { ...design, realized, seed: isAuto(spec) ? task.seed : spec.seed };
  const scale = design.scale ?? (withAuto && planOf(series, { ...options, models: ["auto"] }).scale !== 1);
  const run = backtest(series, { ...options, scale, models: [spec] });
  const scores = scoreForecasts(run);
  const [{ failures, usable }] = run.models;
  const failedWindows = failures.length;
  const message = [...new Set([...run.warnings, ...scores.warnings])].join(" ");
  const horizons = [...new Set([...run.horizons, ...run.risk.map(({ horizon }) => horizon)])].sort((a, b) => a - b);
  return horizons.flatMap((horizon) => {
    const scored = scores.horizons.find((other) => other.horizon === horizon);
    const { qlike = null, mse = null, mae = null, mape = null, usable: isScored = true } = scored?.rows[0] ?? {};
    const losses = { horizon, n: scored?.n ?? null, against: scores.against, qlike, mse, mae, mape, failedWindows };
    const risks = run.risk.filter((record) => record.horizon === horizon).map(riskColumns);
    const verdict = { status: failedWindows > 0 ? "not converged" : "ok", usable: usable && isScored } as const;
    return (risks.length > 0 ? risks : [{}]).map((risk) => ({ ...verdict, ...losses, ...risk, message }));
  });
}

export const failedRow = (series: string, model: string, message: string): BatchRow =>
  ({ series, model, status: "failed", usable: false, message }) as BatchRow;

function outcomes(job: Job): Outcome[] {
  const { task, spec } = job;
  if (task.design) return backtestRows(job, task.design);
  return [isAuto(spec) ? autoRow(task) : fitRow(task, spec)];
}

/** Whatever goes wrong with this series becomes a row that says so. */
export function runJob(job: Job): BatchRow[] {
  const [series, model] = [job.task.series.name, modelLabel(job.spec)];
  try {
    return outcomes(job).map((row) => ({ series, model, ...row }) as BatchRow);
  } catch (error) {
    return [failedRow(series, model, (error as Error).message)];
  }
}

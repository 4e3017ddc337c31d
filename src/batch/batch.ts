import { createHash } from "node:crypto";
import { availableParallelism } from "node:os";
import { UsageError, VolbookError } from "../base/errors.js";
import { announce } from "../base/events.js";
import { version } from "../base/installation.js";
import { interrupts } from "../base/interrupt.js";
import { knownOptions, option, optionName, wholeNumber } from "../base/options.js";
import { isSeries, type Series } from "../data/series.js";
import { counted } from "../data/wording.js";
import {
  BACKTEST_OPTIONS,
  type BacktestOptions,
  isAuto,
  type ModelOptions,
  modelLabel,
  modelsOf,
} from "../evaluation/backtest/plan.js";
import { FIT_OPTIONS } from "../models/fit.js";
import { REGRESSOR_OPTIONS } from "../models/regressors/columns.js";
import { type BatchRow, type Job, needsRealized, type Task } from "./job.js";
import { Journal } from "./journal.js";
import type { Keys, Runner } from "./runner.js";

/** The options of `backtest`. Without `holdOut`, each model is only fitted. */
export interface BatchOptions
  extends Partial<Omit<BacktestOptions, "realized" | "rivals" | "meanRegressors" | "varianceRegressors">> {
  /** One for each series, as `readRealized` gives them; none by default. */
  realized?: (Series | null)[];
  /** One for each core by default. */
  threads?: number;
  /** The address of a Redis server, whose workers run the jobs in place of this machine's threads. */
  queue?: string;
  /** A file that keeps each finished job, so that a later call does only the rest; none by default. */
  journal?: string;
  /** Stops the batch, and its threads. */
  signal?: AbortSignal;
}

const DESIGN_OPTIONS = BACKTEST_OPTIONS.filter((key) => !["models", "rivals", "realized"].includes(key));
const SPEC_OPTIONS = FIT_OPTIONS.filter((key) => !REGRESSOR_OPTIONS.includes(key));

const digest = (...parts: unknown[]): string => createHash("sha256").update(JSON.stringify(parts)).digest("hex");

/** Each job with its keys, by series and then by model. */
function jobsOf(returns: Series[], options: BatchOptions): { job: Job; keys: Keys }[] {
  if (!Array.isArray(returns) || !returns.every(isSeries)) {
    throw new UsageError("batch needs a list of series, such as readReturns gives.");
  }
  const { realized, ...rest } = options;
  const specs: ModelOptions[] = modelsOf(rest);
  if (specs.length === 0) throw new UsageError("models is empty. Give at least one model.");
  // A wrong model is wrong for every series, and is said at once.
  specs.forEach(modelLabel);
  const design = Object.entries(options).filter(([key, value]) => DESIGN_OPTIONS.includes(key) && value !== undefined);
  const withAuto = specs.some(isAuto);
  const idle = design[0]?.[0] ?? (realized && !withAuto && !specs.some(needsRealized) && "realized");
  if (options.holdOut === undefined && idle) {
    throw new UsageError(`${optionName(idle)} is for a backtest. Give ${option("holdOut")} too, or leave it out.`);
  }
  if (realized && realized.length !== returns.length) {
    throw new UsageError("realized needs an entry for each series, which is null where it has none.");
  }
  // Results are reused only within one version.
  const release = version();
  return returns.flatMap((whole, i) => {
    const [series, measured] = [whole, realized?.[i]].map((one) => one && { ...one, notes: [] }) as Series[];
    const own = design.length > 0 ? (Object.fromEntries(design) as Task["design"]) : null;
    const task = { series, realized: measured ?? null, design: own, withAuto, seed: options.seed };
    // A fit is the same whatever other models there are, and so is a backtest with no proxy to scale.
    const key = digest(release, { ...task, withAuto: withAuto && !!own && !!measured });
    return specs.map((spec) => ({ job: { task, spec }, keys: { task: key, job: digest(key, spec) } }));
  });
}

async function runnerFor({ queue, threads }: BatchOptions, jobs: number): Promise<Runner> {
  if (queue !== undefined) return (await import("./queue.js")).redisQueue(queue);
  return (await import("./pool.js")).threadPool(Math.min(threads ?? availableParallelism(), jobs));
}

/**
 * Fits or backtests each series by each model, in parallel. The rows are in the order of the series and then of the
 * models, however many threads there are. A series that fails gets a row that says why, and stops nothing.
 */
export async function batch(returns: Series[], options: BatchOptions = {}): Promise<BatchRow[]> {
  const own = ["models", "realized", "threads", "queue", "journal", "signal"];
  knownOptions("batch", options, [...own, ...DESIGN_OPTIONS, ...SPEC_OPTIONS]);
  if (options.threads !== undefined) wholeNumber("threads", options.threads, 1, 1024);
  if (options.threads !== undefined && options.queue !== undefined) {
    throw new UsageError("A queue's workers choose their own threads. Leave out threads.");
  }
  const jobs = jobsOf(returns, options);
  const journal = options.journal === undefined ? null : new Journal(options.journal);
  const finished = journal?.finished ?? new Map<string, BatchRow[]>();
  const left = new Map(jobs.filter(({ keys }) => !finished.has(keys.job)).map((entry) => [entry.keys.job, entry]));
  const earlier = jobs.filter(({ keys }) => finished.has(keys.job)).length;
  if (earlier > 0) announce("note", { message: `Resuming: ${earlier} of ${counted(jobs.length, "job")} are done.` });
  else if (finished.size > 0) {
    const message = `The jobs in ${options.journal} are of other data or models, or of another version, so none is reused.`;
    announce("note", { message });
  }

  let interrupt = (): void => {};
  const interrupted = new Promise<never>((_, reject) => {
    interrupt = () => reject(new VolbookError("The batch was interrupted."));
  });
  // It may come while the runner starts, before anything waits for it.
  interrupted.catch(() => {});
  interrupts.subscribe(interrupt);
  options.signal?.addEventListener("abort", interrupt);
  if (options.signal?.aborted) interrupt();

  let runner: Runner | undefined;
  let done = jobs.length - left.size;
  try {
    runner = left.size > 0 ? await runnerFor(options, left.size) : undefined;
    const running = [...left.values()].map(async ({ job, keys }) => {
      const rows = await (runner as Runner).run(job, keys);
      journal?.add(keys.job, rows);
      finished.set(keys.job, rows);
      announce("progress", { task: "Batch", done: ++done, total: jobs.length });
    });
    await Promise.race([interrupted, Promise.all(running)]);
  } catch (error) {
    if (error instanceof VolbookError && journal && runner) {
      error.message += ` The journal ${options.journal} is kept, with ${done} of ${counted(jobs.length, "job")}, so another run does only the rest.`;
    }
    throw error;
  } finally {
    interrupts.unsubscribe(interrupt);
    options.signal?.removeEventListener("abort", interrupt);
    await runner?.close();
    journal?.close();
  }
  return jobs.flatMap(({ keys }) => structuredClone(finished.get(keys.job) as BatchRow[]));
}

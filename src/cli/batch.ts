import { rmSync } from "node:fs";
import { type Command, Option } from "commander";
import { UsageError, VolbookError } from "../base/errors.js";
import { writeWhole } from "../base/files.js";
import { type BatchOptions, batch } from "../batch/batch.js";
import { type BatchRow, failedRow } from "../batch/job.js";
import type { Failure } from "../data/read/failures.js";
import { readSoundReturns } from "../data/read/read.js";
import { readSoundRealized } from "../data/read/realized.js";
import type { Series } from "../data/series.js";
import { announceNotes, counted } from "../data/wording.js";
import { batchCsv, batchTable, withEveryColumn } from "../present/tables/batch.js";
import { tableToText } from "../present/typeset/table-text.js";
import { addBacktestOptions, backtestOptionsFrom } from "./flags/backtest.js";
import { addDataOptions, addRealizedOptions, readOptionsFrom, realizedOptionsFrom } from "./flags/data.js";
import { addModelOptions, modelSpecFrom } from "./flags/model.js";
import { refuseOwnInput } from "./flags/output.js";
import { count } from "./flags/values.js";
import { rangeServes } from "./input/model-data.js";
import { asJson } from "./json.js";

interface Flags extends Pick<BatchOptions, "threads" | "queue"> {
  output?: string;
  json?: boolean;
  realized?: string;
  range?: boolean;
  model?: string;
  models?: string[];
}

export function define(command: Command): void {
  command
    .argument("<file...>", "prices or returns; - for standard input")
    .option("-o, --output <file>", "a .csv or .json to write; with it, a run that is killed can resume")
    .addOption(new Option("--json", "print every column as JSON").conflicts("output"))
    .addOption(new Option("--threads <n>", "threads on this machine (default: one for each core)").argParser(count))
    .option("--queue <url>", "leave the jobs to workers, through Redis at redis://host:port")
    .option("--no-range", "do not give auto the range of daily bars")
    .addHelpText("after", "\nWith --hold-out each model is backtested, and without it fitted.");
  addRealizedOptions(addDataOptions(addModelOptions(addBacktestOptions(command), { auto: true }))).action(run);
}

/** The series, but for those whose realized volatility is refused. */
function withRealized(
  returns: Series[],
  flags: Flags,
  failures: Failure[],
): { returns: Series[]; realized?: (Series | null)[] } {
  const options = realizedOptionsFrom(flags);
  const file = flags.realized;
  if (file === undefined || returns.length === 0) return { returns };
  const realized = readSoundRealized(file, returns, options, failures);
  const kept = returns.flatMap((series, i) => (failures.some(({ name }) => name === series.name) ? [] : i));
  return { returns: kept.map((i) => returns[i]), realized: kept.map((i) => realized[i]) };
}

function servingRanges(returns: Series[], ranges: (Series | null)[]): (Series | null)[] {
  const serving = ranges.map((range, i) => (rangeServes(range, returns[i]) ? range : null));
  const count = serving.filter(Boolean).length;
  if (count > 0) {
    announceNotes([
      `The range of the daily bars measures the volatility of ${count} series; --no-range leaves it out.`,
    ]);
  }
  return serving;
}

async function run(files: string[], flags: Flags, command: Command): Promise<void> {
  const { output, threads, queue } = flags;
  if (output !== undefined && !/\.(csv|json)$/i.test(output)) {
    throw new UsageError(`The output cannot be "${output}". End its name with .csv or .json.`);
  }
  if (output !== undefined) refuseOwnInput(command, output);
  const byRange = flags.range && flags.realized === undefined && (flags.models ?? [flags.model]).includes("auto");
  const { returns: read, ranges, failures } = readSoundReturns(files, readOptionsFrom(flags), byRange);
  const { returns, realized = byRange ? servingRanges(read, ranges) : undefined } = withRealized(read, flags, failures);
  const journal = output && `${output}.journal`;
  const options = { ...modelSpecFrom(flags), ...backtestOptionsFrom(flags), realized, threads, queue, journal };
  const rows: BatchRow[] = [
    ...(await batch(returns, options)),
    ...failures.map(({ name, message }) => failedRow(name, "", message)),
  ];

  const failed = rows.filter(({ status }) => status === "failed");
  const doubtful = rows.filter(({ status }) => status === "not converged").length;
  const unusable = rows.filter(({ status, usable }) => status === "ok" && !usable).length;
  const warned = rows.filter(({ status, usable, message }) => status === "ok" && usable && message).length;
  announceNotes([
    ...failed.map(({ series, message }) => (message.includes(series) ? message : `${series}: ${message}`)),
    ...(doubtful > 0 ? [`In ${counted(doubtful, "row")} a fit did not converge: see the column status.`] : []),
    ...(unusable > 0 ? [`No conclusion may rest on ${counted(unusable, "row")}: see the column usable.`] : []),
    ...(warned > 0 ? [`There are warnings in ${counted(warned, "row")}: see the column message.`] : []),
  ]);
  const json = (): string => asJson({ rows: withEveryColumn(rows) });
  const nothing = failed.length === rows.length;
  if (output && !nothing) writeWhole(output, /json$/i.test(output) ? `${json()}\n` : batchCsv(rows));
  if (journal) rmSync(journal, { force: true });
  if (nothing) throw new VolbookError("No series gave a result, so nothing was written.");
  if (failed.length > 0) announceNotes([`${failed.length} of ${counted(rows.length, "row")} failed.`]);
  console.log(output ?? (flags.json ? json() : tableToText(batchTable(rows))));
}

import { type Command, Option } from "commander";
import { announceNotes } from "../data/wording.js";
import { backtest } from "../evaluation/backtest/backtest.js";
import { type BacktestOptions, RIVALS } from "../evaluation/backtest/plan.js";
import { LOSS_NAMES } from "../evaluation/scores/losses.js";
import { scoreForecasts } from "../evaluation/scores/score.js";
import type { LossName } from "../evaluation/types.js";
import { backtestTable } from "../present/tables/backtest.js";
import { scoresTable } from "../present/tables/scores.js";
import { tableToText } from "../present/typeset/table-text.js";
import { addBacktestOptions, backtestOptionsFrom } from "./flags/backtest.js";
import { addDataOptions, addRealizedOptions } from "./flags/data.js";
import { addModelOptions, addRegressorOptions, modelSpecFrom } from "./flags/model.js";
import { addGroup } from "./flags/options.js";
import { addOutputOption, type OutputFlags, writeOutputs } from "./flags/output.js";
import { words } from "./flags/values.js";
import { type ModelDataFlags, rangeServes, readModelData } from "./input/model-data.js";
import { asJson } from "./json.js";

export function define(command: Command): void {
  command.argument("<file>", "prices or returns; - for standard input").option("--json", "print the results as JSON");
  addOutputOption(command, "also write each forecast beside what happened, as .csv, .xlsx or .json");
  addBacktestOptions(command, { needsHoldOut: true });
  addGroup(command, "Backtest:", [
    new Option("--rivals <list>", `simple forecasts to beat: ${RIVALS.join(",")}`).argParser(words),
    new Option("--loss <name>", "what ranks and tests the models (default: qlike)").choices(LOSS_NAMES),
    new Option("--cumulative", "score the volatility of the whole horizon, not of its last period"),
    new Option("--no-range", "do not measure volatility by the file's own daily bars"),
  ]);
  addRealizedOptions(addDataOptions(addRegressorOptions(addModelOptions(command, { auto: true })))).action(run);
}

interface Flags extends Omit<BacktestOptions, keyof ModelDataFlags>, ModelDataFlags, OutputFlags {
  range?: boolean;
  cumulative?: boolean;
  loss?: LossName;
  json?: boolean;
}

function run(file: string, flags: Flags): void {
  const { returns, regressors, realized, range } = readModelData(file, flags, "backtest");
  const { holdOut, loss, cumulative, seed } = flags;
  const byRange = !realized && flags.range && rangeServes(range, returns);
  if (byRange) announceNotes(["The range of the daily bars measures volatility; --no-range leaves it out."]);
  const result = backtest(returns, {
    ...modelSpecFrom(flags),
    ...regressors,
    ...backtestOptionsFrom(flags),
    holdOut,
    realized: byRange ? range : realized,
    scale: flags.scale ?? (byRange || undefined),
  });
  const scores = scoreForecasts(result, { loss, cumulative, seed });
  writeOutputs(flags, { ...result, scores });
  announceNotes([...result.warnings, ...scores.warnings]);
  if (flags.json) {
    const { kind: _kind, series, realized: _realized, ...rest } = result;
    console.log(asJson({ ...rest, unit: series.unit, scores }));
  } else {
    const tables = [scoresTable([{ ...scores, warnings: [] }]), backtestTable([{ ...result, warnings: [] }])];
    console.log(tables.map((table) => tableToText(table)).join("\n\n"));
  }
}

import { type Command, Option } from "commander";
import { UsageError, VolbookError } from "../base/errors.js";
import type { Series } from "../data/series.js";
import { withoutShutDays } from "../data/shut-days.js";
import { announceNotes, counted, listed } from "../data/wording.js";
import { autoForecast } from "../evaluation/auto/auto-forecast.js";
import { RISK_METHODS } from "../evaluation/risk/methods.js";
import { valueAtRisk } from "../evaluation/risk/value-at-risk.js";
import type { RiskMethod, Side, ValueAtRisk } from "../evaluation/types.js";
import { forecast } from "../models/forecasting/forecast.js";
import type { Forecast, ForecastTarget } from "../models/forecasting/types.js";
import type { Fit } from "../models/types.js";
import { readFit } from "../models/updating/stored.js";
import { update } from "../models/updating/update.js";
import { table } from "../present/table.js";
import { tableToText } from "../present/typeset/table-text.js";
import { addDataOptions, addRealizedOptions } from "./flags/data.js";
import { addModelOptions, addRegressorOptions, modelSpecFrom } from "./flags/model.js";
import { addGroup } from "./flags/options.js";
import { addOutputOption, type OutputFlags, writeOutputs } from "./flags/output.js";
import { count, money, numbers, words } from "./flags/values.js";
import { fitFromFlags, type ModelData, type ModelDataFlags, measureFor, readModelData } from "./input/model-data.js";
import { asJson } from "./json.js";

const USUAL_HORIZON = 10;

export function define(command: Command): void {
  command.argument("<file>", "prices or returns; - for standard input").option("--json", "print the forecast as JSON");
  addOutputOption(command, "also write the forecast, as .csv, .xlsx or .json");
  addGroup(command, "Forecast:", [
    new Option("--horizon <n>", `periods ahead (default: ${USUAL_HORIZON})`).argParser(count),
    new Option("--position <value>", "the value of your position in money, negative if it is short").argParser(money),
    new Option("--sides <list>", "long, short or long,short (default: that of the position)").argParser(words),
    new Option("--levels <list>", "levels of value at risk (default: 0.01,0.05)").argParser(numbers),
    new Option("--risk-horizons <list>", "periods that value at risk covers (default: 1 and the horizon)").argParser(
      numbers,
    ),
    new Option("--fit <file>", "use the fit in this .json file, carried on through the new returns"),
    new Option(
      "--paths <n>",
      "simulations behind a risk horizon above 1 (default: 20000; up to 100000 with a model)",
    ).argParser(count),
    new Option("--risk-method <name>", "with a model (default: parametric)").choices(RISK_METHODS),
    new Option("--target <kind>", "with a model: what is forecast (default: variance)").choices(["variance", "native"]),
  ]);
  addModelOptions(command, { auto: true, usual: "auto, or garch if another flag describes a model" });
  addRealizedOptions(addDataOptions(addRegressorOptions(command))).action(run);
}

interface Flags extends ModelDataFlags, OutputFlags {
  json?: boolean;
  model?: string;
  periodsPerYear?: number;
  fit?: string;
  horizon?: number;
  position?: number;
  sides?: Side[];
  levels?: number[];
  riskHorizons?: number[];
  paths?: number;
  seed?: number;
  riskMethod?: RiskMethod;
  target?: ForecastTarget;
}

type Outlook = Forecast & { risk: ValueAtRisk };

/** Which of these options were given, as flags. */
const givenFlags = (command: Command, keys: string[]): string[] =>
  command.options.flatMap((option) => {
    const key = option.attributeName();
    return keys.includes(key) && command.getOptionValueSource(key) === "cli" ? (option.long as string) : [];
  });

/** Whether the flags ask for the automatic forecast. A flag that would have no effect is refused. */
function isAuto(command: Command, flags: Flags): boolean {
  const spec = Object.keys(modelSpecFrom(flags)).filter((key) => key !== "seed" && key !== "model");
  const [redefined] = flags.fit === undefined ? [] : givenFlags(command, ["model", ...spec]);
  if (redefined) throw new UsageError(`The model is that of --fit, so ${redefined} does not apply. Leave one out.`);
  const [single] = givenFlags(command, [
    ...spec,
    "fit",
    "meanRegressors",
    "varianceRegressors",
    "driver",
    "riskMethod",
    "target",
  ]);
  if (flags.model === "auto" && single) {
    throw new UsageError(
      `--model auto makes its own choices, so ${single} does not apply. Name a model, or leave it out.`,
    );
  }
  return (flags.model ?? "auto") === "auto" && !single;
}

function requestOf({ horizon = USUAL_HORIZON, riskHorizons, levels, sides, position, paths, seed }: Flags) {
  return {
    horizon,
    riskHorizons: riskHorizons ?? [...new Set([1, horizon])],
    risk: { levels, sides, position, paths, seed },
  };
}

function byAuto({ returns: given, realized, range }: ModelData, flags: Flags): Outlook {
  // As in the reports, so that both give one answer.
  const returns = withoutShutDays(given, flags.periodsPerYear !== undefined);
  const { horizon, riskHorizons, risk } = requestOf(flags);
  if (range && !realized) announceNotes([`The forecast also uses the range of the daily bars of ${returns.name}.`]);
  return autoForecast(returns, { horizon, riskHorizons, ...risk, realized: realized ?? range });
}

/** A fit that was saved, carried on through the file's new returns. */
function savedFit(path: string, data: ModelData): Fit {
  const saved = readFit(path);
  const realized = measureFor(saved.spec.model, data);
  const model = update(saved, data.returns, { ...data.regressors, ...(realized && { realized }) });
  const added = model.series.values.length - saved.series.values.length;
  announceNotes([
    `${path}: ${saved.label} of ${saved.series.name}, carried on through ${counted(added, "new return")}.`,
  ]);
  return model;
}

/** Refuses regressors that do not reach to the end of the forecast. */
function checkKnownAhead(regressors: Series[], returns: Series, periods: number): void {
  for (const { name, dates } of regressors) {
    const known = dates?.filter((date) => date > (returns.dates?.at(-1) ?? date)).length ?? 0;
    if (known >= periods) continue;
    const cure = dates
      ? `Add rows for the dates ahead${known > 0 ? `, or use --horizon ${known}` : ""}.`
      : "Add a column of dates, and rows for the dates ahead.";
    throw new VolbookError(
      `The forecast needs ${name} for ${counted(periods, "period")} after the last return, and it is known for ${known}. ${cure}`,
    );
  }
}

function byModel(data: ModelData, flags: Flags): Outlook {
  const { horizon, riskHorizons, risk } = requestOf(flags);
  const { driver: _, ...regressors } = data.regressors;
  const columns = Object.values(regressors).flatMap((named) => Object.values(named));
  const names = listed(columns.map(({ name }) => name));
  checkKnownAhead(columns, data.returns, Math.max(horizon, ...riskHorizons));
  const model = flags.fit === undefined ? fitFromFlags(data, flags) : savedFit(flags.fit, data);
  if (columns.length > 0) announceNotes([`The forecast takes the coming values of ${names} as known.`]);
  return {
    ...forecast(model, { horizon, target: flags.target, seed: flags.seed, ...regressors }),
    risk: valueAtRisk(model, { ...risk, horizons: riskHorizons, method: flags.riskMethod, ...regressors }),
  };
}

function run(file: string, flags: Flags, command: Command): void {
  const outlook = (isAuto(command, flags) ? byAuto : byModel)(readModelData(file, flags, "forecast"), flags);
  announceNotes([...outlook.warnings, ...outlook.risk.warnings]);
  writeOutputs(flags, outlook);
  if (flags.json) {
    const { kind, history, ...rest } = outlook as Outlook & { history?: unknown };
    console.log(asJson(rest));
    return;
  }
  // Warnings have gone to stderr, but figures that cannot be used must not be seen without the reason.
  const quiet = <T extends { usable: boolean; warnings: string[] }>(result: T): T => ({
    ...result,
    warnings: result.usable ? [] : [`These figures cannot be relied on. ${result.warnings[0] ?? ""}`],
  });
  console.log([quiet(outlook), quiet(outlook.risk)].map((result) => tableToText(table(result))).join("\n\n"));
}

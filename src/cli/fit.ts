import { type Command, Option } from "commander";
import { announce } from "../base/events.js";
import { fitTable, type StdErrorKind } from "../present/tables/fit.js";
import { tableToText } from "../present/typeset/table-text.js";
import { addDataOptions, addRealizedOptions } from "./flags/data.js";
import { addModelOptions, addRegressorOptions, bootstrapOption } from "./flags/model.js";
import { addOutputOption, type OutputFlags, writeOutputs } from "./flags/output.js";
import { fitFromFlags, type ModelDataFlags, readModelData } from "./input/model-data.js";
import { asJson } from "./json.js";

export function define(command: Command): void {
  command
    .argument("<file>", "prices or returns; - for standard input")
    .option("--json", "print the fit as JSON")
    .addOption(
      new Option("--std-errors <kind>", "which the table shows (default: robust)").choices([
        "robust",
        "hessian",
        "opg",
        "bootstrap",
      ]),
    );
  addOutputOption(
    command,
    "also write the estimates (.csv), those and the volatility (.xlsx), or the whole fit (.json)",
  );
  addRealizedOptions(addDataOptions(addRegressorOptions(addModelOptions(command).addOption(bootstrapOption())))).action(
    run,
  );
}

function run(file: string, flags: ModelDataFlags & OutputFlags & { json?: boolean; stdErrors?: StdErrorKind }): void {
  const model = fitFromFlags(readModelData(file, flags, "fit"), flags);
  for (const message of model.warnings) announce("note", { message });
  writeOutputs(flags, model);
  if (flags.json) {
    const { kind, series, regressors, residuals, volatility, trace, realized, driver, longRunComponent, ...summary } =
      model;
    console.log(asJson({ name: series.name, ...summary }));
  } else {
    console.log(tableToText(fitTable({ ...model, warnings: [] }, flags.stdErrors)));
  }
}

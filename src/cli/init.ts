import { type Command, Option } from "commander";
import { initNotebook } from "../notebook/ready/init.js";
import { templateNames } from "../notebook/ready/templates.js";
import {
  addDataOptions,
  addRealizedOptions,
  exampleOption,
  readOptionsFrom,
  realizedOptionsFrom,
} from "./flags/data.js";

interface Flags {
  output: string;
  template: string;
  example?: string;
  realized?: string;
  force?: boolean;
}

export function define(command: Command): void {
  command
    .argument("[file...]", "prices or returns (default: the template's example)")
    .option("-o, --output <notebook>", "the .md or .ipynb file to write", "study.md")
    .addOption(
      new Option("--template <name>", "the notebook to start from").choices(templateNames()).default("standard"),
    )
    .addOption(exampleOption())
    .option("--force", "replace the notebook if it exists");
  addRealizedOptions(addDataOptions(command)).action((data: string[], flags: Flags) => {
    const { output, template, example, realized, force } = flags;
    const reading = { read: readOptionsFrom(flags), readRealized: realizedOptionsFrom(flags) };
    for (const path of initNotebook(output, { template, data, example, realized, force, ...reading }))
      console.log(path);
  });
}

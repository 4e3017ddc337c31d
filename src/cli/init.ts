import type { Command } from "commander";
import { initNotebook } from "../notebook/ready/init.js";
import { addDataOptions, addRealizedOptions, readOptionsFrom, realizedOptionsFrom } from "./flags/data.js";
import { addTemplateOptions, type TemplateFlags } from "./flags/template.js";

interface Flags extends TemplateFlags {
  output: string;
  force?: boolean;
}

export function define(command: Command): void {
  command
    .argument("[file...]", "prices or returns (default: the template's example)")
    .option("-o, --output <notebook>", "the .md or .ipynb file to write", "study.md")
    .option("--force", "replace the notebook if it exists");
  addTemplateOptions(command, "the notebook to start from");
  addRealizedOptions(addDataOptions(command)).action((data: string[], flags: Flags) => {
    const { output, template, example, realized, weights, position, force } = flags;
    const reading = { read: readOptionsFrom(flags), readRealized: realizedOptionsFrom(flags) };
    const written = initNotebook(output, { template, data, example, realized, weights, position, force, ...reading });
    for (const path of written) console.log(path);
  });
}

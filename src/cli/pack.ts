import { existsSync } from "node:fs";
import type { Command } from "commander";
import { templateNames, templatePath } from "../notebook/ready/templates.js";
import { pack } from "../report/package/pack.js";
import { addRenderOptions, defaultOutput, renderOptionsFrom } from "./flags/render.js";

export function define(command: Command): void {
  addRenderOptions(command.option("-o, --output <file>", "the .zip to write; reports/NAME.zip by default"))
    .argument("<notebook>", "a Markdown or .ipynb notebook, or the name of a ready one such as standard")
    .option("--no-data", "pack the hashes of the data files, and not the files: for licensed data")
    .action(async (notebook: string, flags) => {
      const path = !existsSync(notebook) && templateNames().includes(notebook) ? templatePath(notebook) : notebook;
      const output = flags.output ?? defaultOutput(path, ".zip");
      await pack(path, { ...renderOptionsFrom(flags), output, data: flags.data });
      console.log(output);
    });
}

import type { Command } from "commander";
import { addRenderOptions, addRenderOutputs, defaultOutput, renderAndPrint } from "./flags/render.js";

export function define(command: Command): void {
  addRenderOptions(addRenderOutputs(command))
    .argument("<notebook>", "a Markdown or .ipynb notebook")
    .option("--no-execute", "compile the outputs stored in the notebook, and run nothing")
    .addHelpText(
      "after",
      "\nWithout -o the report is reports/NAME.html. A notebook is a program, and runs with your rights.",
    )
    .action((notebook, flags) => renderAndPrint(notebook, flags, { defaultOutput: defaultOutput(notebook, ".html") }));
}

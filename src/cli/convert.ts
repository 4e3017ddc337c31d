import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Command } from "commander";
import { VolbookError } from "../base/errors.js";
import { announce } from "../base/events.js";
import { writeWhole } from "../base/files.js";
import { formatOf, readNotebook } from "../notebook/formats/read.js";
import { serializeNotebook } from "../notebook/formats/write.js";

export function define(command: Command): void {
  command
    .argument("<notebook>", "a .md or .ipynb file")
    .option("-o, --output <notebook>", "the file to write (default: the same name in the other form)")
    .action((file: string, flags: { output?: string }) => {
      const output = flags.output ?? file.replace(/\.\w+$/, formatOf(file) === "md" ? ".ipynb" : ".md");
      const format = formatOf(output);
      const notebook = readNotebook(file);
      if (flags.output === undefined && existsSync(output)) {
        throw new VolbookError(`${output} exists already. To replace it, name it: -o ${output}`);
      }
      writeWhole(output, serializeNotebook(notebook, format));
      if (format === "md" && notebook.cells.some((cell) => cell.type === "code" && cell.outputs.length > 0)) {
        announce("note", { message: `${output} has the cells without their outputs, which Markdown does not keep.` });
      }
      if (resolve(dirname(output)) !== dirname(notebook.path)) {
        announce("note", { message: `${output} is in another folder. Check any relative paths in it.` });
      }
      console.log(output);
    });
}

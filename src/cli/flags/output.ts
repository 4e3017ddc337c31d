import { statSync } from "node:fs";
import { type Command, Option } from "commander";
import { UsageError } from "../../base/errors.js";
import { announce } from "../../base/events.js";
import { formatOf, writeData } from "../../present/export/write-data.js";
import { repeated } from "./values.js";

export interface OutputFlags {
  output?: string[];
}

/** Adds `-o`. A wrong name is refused before any work is done. */
export function addOutputOption(command: Command, help: string): Command {
  return command
    .addOption(new Option("-o, --output <file>", `${help}; repeatable`).argParser(repeated))
    .hook("preAction", () => {
      for (const path of command.opts<OutputFlags>().output ?? []) {
        formatOf(path);
        refuseOwnInput(command, path);
      }
    });
}

/** Refuses an output that is one of the files which the command reads. */
export function refuseOwnInput(command: Command, path: string): void {
  const { output: _, ...flags } = command.opts();
  // A source of regressors is a path, perhaps with a name before it and a column or a lag after it.
  const words = [...command.args, ...Object.values(flags).flat()].filter((word) => typeof word === "string");
  const inputs = words.flatMap((word) => [word, ...word.split(/[=:@,]/)]).map(identityOf);
  const identity = identityOf(path);
  if (identity && inputs.includes(identity))
    throw new UsageError(`${path} is read by this command, and -o would replace it. Choose another name.`);
}

/** What two paths to one file share; null if there is no such file. */
function identityOf(path: string): string | null {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev} ${ino}`;
  } catch {
    return null;
  }
}

export function writeOutputs({ output = [] }: OutputFlags, result: object): void {
  for (const path of output) {
    writeData(path, result);
    announce("note", { message: `Wrote ${path}.` });
  }
}

import { Command, CommanderError } from "commander";
import { UsageError, VolbookError } from "../base/errors.js";
import { manifestIn, ROOT } from "../base/installation.js";
import { speakInFlags } from "../base/options.js";
import { COMMANDS } from "./commands.js";
import { showEvents } from "./terminal.js";

async function programFor(words: string[]): Promise<Command> {
  const { version, description } = manifestIn(ROOT);
  const program = new Command("volbook").description(description).version(version).exitOverride();
  program.showHelpAfterError("Run with --help to see the options.");
  program.hook("preAction", (_, { options }) => {
    const flags = options.flatMap(({ long }) => long ?? []);
    // A command that reads no data itself runs the user's own cells, and those pass options.
    speakInFlags(flags.includes("--column") ? flags : []);
  });
  for (const { name, summary, load } of COMMANDS) {
    const command = program.command(name).description(summary);
    // Only the command that runs is loaded, which keeps the start quick.
    if (words.slice(0, 2).includes(name)) (await load()).define(command);
  }
  return program;
}

/** Runs the words after `volbook`. A fault is printed, and gives the status to exit with: 2 for wrong usage, or else 1. */
export async function runCommand(words: string[]): Promise<number> {
  const stopShowing = showEvents();
  try {
    await (await programFor(words)).parseAsync(words, { from: "user" }).finally(stopShowing);
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if (!(error instanceof VolbookError)) throw error;
    console.error(error.message);
    return error instanceof UsageError ? 2 : 1;
  }
}

#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { UsageError, VolbookError } from "../base/errors.js";
import { speakInFlags } from "../base/options.js";
import { keepCompiledCode } from "../base/vendored.js";
import { COMMANDS } from "./commands.js";
import { showEvents } from "./terminal.js";

const { version, description } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
const program = new Command("volbook").description(description).version(version).exitOverride();
program.showHelpAfterError("Run with --help to see the options.");
program.hook("preAction", (_, { options }) => {
  const flags = options.flatMap(({ long }) => long ?? []);
  // A command that reads no data itself runs the user's own cells, and those pass options.
  speakInFlags(flags.includes("--column") ? flags : []);
});

// A reader such as `head` may close the pipe before the output ends.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  process.exit();
});

process.on("exit", keepCompiledCode);

async function run(): Promise<void> {
  const words = process.argv.slice(2, 4);
  for (const { name, summary, load } of COMMANDS) {
    const command = program.command(name).description(summary);
    // Only the command that runs is loaded, which keeps the start quick.
    if (words.includes(name)) (await load()).define(command);
  }
  await program.parseAsync();
}

const clearProgress = showEvents();
run().catch((error) => {
  clearProgress();
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (error instanceof VolbookError) {
    console.error(error.message);
    process.exitCode = error instanceof UsageError ? 2 : 1;
  } else {
    throw error;
  }
});

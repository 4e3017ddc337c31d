#!/usr/bin/env node
import { keepCompiledCode } from "../base/vendored.js";
import { runCommand } from "./run.js";

// A reader such as `head` may close the pipe before the output ends.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  process.exit();
});

process.on("exit", keepCompiledCode);

// A command that finds faults without failing, as `verify` does, has set the status itself.
void runCommand(process.argv.slice(2)).then((status) => (process.exitCode ||= status));

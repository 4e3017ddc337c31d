import { availableParallelism } from "node:os";
import { type Command, Option } from "commander";
import { interruptible } from "../base/interrupt.js";
import { wholeNumber } from "../base/options.js";
import { serveQueue } from "../batch/worker.js";
import { count } from "./flags/values.js";

export function define(command: Command): void {
  command
    .requiredOption("--queue <url>", "the Redis server, as redis://host:port")
    .addOption(new Option("--threads <n>", "jobs to run at once (default: one for each core)").argParser(count))
    .addHelpText("after", "\nIt runs until Ctrl-C, and then finishes the jobs that it has begun.")
    .action(({ queue, threads = availableParallelism() }: { queue: string; threads?: number }) =>
      interruptible((signal) => serveQueue(queue, wholeNumber("--threads", threads, 1, 1024), signal)),
    );
}

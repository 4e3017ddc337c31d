import type { ChildProcess } from "node:child_process";
import type { Socket } from "node:net";
import { setImmediate as nextTurn } from "node:timers/promises";
import { VolbookError } from "../../base/errors.js";
import { toBundles } from "../../present/bundle.js";
import {
  COMMAND_FD,
  type Command,
  encode,
  type Failure,
  onMessages,
  REPORT_FD,
  type Report,
  type Step,
  type Traced,
} from "../runtime/protocol.js";
import type { Output } from "../types.js";
import { Allowance } from "./allowance.js";
import { refusal } from "./failure.js";
import { startProcess } from "./start.js";

/** Milliseconds to wait for the pipes of a process that has ended, which one that it started may hold open. */
const LAST_WORDS = 2000;

export type SessionEvent =
  Exclude<Report, { type: "ready" | "stream" | "display" | "done" }> | { type: "output"; output: Output };

export interface SessionOptions {
  /** The folder that the cells' paths are relative to. */
  folder: string;
  /** Whether variables must outlive an interrupt. If not, as by default, it ends the process, and cells may read stdin. */
  live?: boolean;
  /** Seconds after which a step is interrupted; no limit by default. */
  timeout?: number;
  /** Variables to add to the cells' environment. */
  environment?: Record<string, string>;
  /** Hears of everything in the order in which it happened. `step` is the one that caused it, though it may have ended. */
  onEvent(event: SessionEvent, step: number): void;
}

interface Pending {
  step: Step;
  settle(failure: Failure | null): void;
  /** Set when the host has given up on the step, whatever the process goes on to say. */
  failure?: Failure;
  interrupted?: boolean;
}

/** A process that runs cells, and keeps their variables. Figures are drawn here while it gets on with the next cell. */
export class Session {
  /** Why the process has ended, and its variables with it; null while it lives. */
  ended: Failure | null = null;
  private readonly child: ChildProcess;
  private readonly exited: Promise<unknown>;
  private readonly pending: Pending[] = [];
  private latest = 0;
  private delivery: Promise<unknown> = Promise.resolve();
  private timer?: NodeJS.Timeout;
  private allowance = new Allowance();
  private lastWords = "";
  private ready = false;
  private closed = false;

  constructor(private readonly options: SessionOptions) {
    this.child = startProcess(options.folder, options.live ?? false, options.environment);
    for (const pipe of this.child.stdio) pipe?.on("error", () => {});
    for (const name of ["stdout", "stderr"] as const) {
      this.child[name]?.setEncoding("utf8").on("data", (text: string) => {
        if (name === "stderr") this.lastWords = (this.lastWords + text).slice(-10_000);
        this.receive({ type: "stream", name, text }, 0);
      });
    }
    onMessages<Traced>(this.child.stdio[REPORT_FD] as Socket, (message, bytes) => this.receive(message, bytes));
    this.exited = new Promise((resolve) => this.child.on("exit", resolve).on("error", resolve));
    this.child.on("exit", () => {
      this.kill();
      setTimeout(() => this.closePipes(), LAST_WORDS).unref();
    });
    this.child.on("error", (error) => this.end(`Cells cannot be run in ${options.folder} (${error.message}).`));
    this.child.on("close", (status, signal) => this.end(this.causeOfExit(status, signal)));
  }

  send(command: Command): void {
    (this.child.stdio[COMMAND_FD] as Socket).write(encode(command));
  }

  /** Queues a step. The promise gives its failure, if any, once all its events have been delivered. */
  run(step: Step): Promise<Failure | null> {
    if (this.ended) return Promise.resolve(this.ended);
    this.send({ type: "run", step });
    return new Promise((settle) => {
      if (this.pending.push({ step, settle }) === 1) this.begin();
    });
  }

  /** Stops the running step, which fails for this reason. */
  interrupt(reason: Failure): void {
    const [current] = this.pending;
    if (!current || current.interrupted) return;
    Object.assign(current, { interrupted: true, failure: reason });
    if (this.options.live) {
      this.send({ type: "interrupt", reason });
    } else {
      this.kill();
      this.ended ??= reason;
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    this.kill();
    await this.exited;
    this.closePipes();
  }

  private closePipes(): void {
    for (const pipe of this.child.stdio) pipe?.destroy();
  }

  private kill(): void {
    clearTimeout(this.timer);
    const { pid } = this.child;
    try {
      if (pid && !this.ended) process.kill(process.platform === "win32" ? pid : -pid, "SIGKILL");
    } catch {
      // It has gone already.
    }
  }

  private causeOfExit(status: number | null, signal: string | null): string {
    if (this.lastWords.includes("heap out of memory")) {
      return "The cell ran out of memory. Keep less in it, or allow more with NODE_OPTIONS=--max-old-space-size=8192.";
    }
    if (signal) return `The process that runs the cells was ended by ${signal}. It may have run out of memory.`;
    if (!this.ready) return `The process that runs the cells did not start. It said:\n${this.lastWords.trim()}`;
    return `The cell ended the process, with status ${status}. Remove the call to process.exit, or throw an error instead.`;
  }

  private end(cause: string): void {
    this.ended ??= refusal(cause);
    for (const entry of this.pending.splice(0)) this.deliver(() => entry.settle(entry.failure ?? this.ended));
  }

  private begin(): void {
    const [current] = this.pending;
    const { timeout } = this.options;
    clearTimeout(this.timer);
    this.allowance = new Allowance();
    if (!current) return;
    this.latest = current.step.id;
    if (timeout === undefined || !this.ready) return;
    this.timer = setTimeout(async () => {
      // The step may have ended while this process was busy drawing.
      await nextTurn();
      if (this.pending[0] !== current) return;
      this.interrupt(refusal(`The cell was stopped after ${timeout} s. Look for an endless loop, or raise --timeout.`));
    }, timeout * 1000);
  }

  private deliver(task: () => unknown): void {
    this.delivery = this.delivery.then(() => this.closed || task());
  }

  private receive(message: Traced, bytes: number): void {
    const excess = this.allowance.spend(message, bytes);
    if (excess) {
      this.interrupt(
        refusal(`The cell was stopped for putting out more than ${excess}. Show less, or write it to a file.`),
      );
      return;
    }
    const [current] = this.pending;
    const step = message.origin ?? this.latest;
    const emit = (output: Output): void => this.options.onEvent({ type: "output", output }, step);
    if (message.type === "ready") {
      this.ready = true;
      this.begin();
    } else if (message.type === "done") {
      this.pending.shift();
      this.deliver(() => current.settle(current.failure ?? message.failure));
      this.begin();
    } else if (message.type === "stream") {
      this.deliver(() => emit({ output_type: "stream", name: message.name, text: message.text }));
    } else if (message.type === "display") {
      this.deliver(() => this.draw(message, emit, current?.step.id === step ? current : undefined));
    } else {
      this.deliver(() => this.options.onEvent(message, step));
    }
  }

  private async draw({ shown, last }: Report & { type: "display" }, emit: (output: Output) => void, entry?: Pending) {
    try {
      const parts = typeof shown === "string" ? [shown] : shown;
      for (const [i, part] of parts.entries()) {
        const bundles = typeof part === "string" ? [{ "text/plain": part }] : ((await toBundles(part)) ?? []);
        for (const data of bundles) {
          const isResult = last && i === parts.length - 1 && data === bundles.at(-1);
          if (isResult) emit({ output_type: "execute_result", data, metadata: {}, execution_count: 0 });
          else emit({ output_type: "display_data", data, metadata: {} });
        }
        // Keeps the pipe drained, or the cells would wait for the drawing after all.
        if (typeof part !== "string") await nextTurn();
      }
    } catch (error) {
      const { name, message } = error as Error;
      const cause = error instanceof VolbookError ? message : `A value cannot be displayed (${name}: ${message}).`;
      if (entry) entry.failure ??= refusal(cause);
      else emit({ output_type: "stream", name: "stderr", text: `${cause}\n` });
    }
  }
}

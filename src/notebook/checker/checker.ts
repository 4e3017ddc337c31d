import { Worker } from "node:worker_threads";
import { built } from "../../base/installation.js";
import type { Purpose, TypeService } from "./service.js";

/** A `TypeService` on a thread of its own, so that it works while cells run. */
export class Checker {
  private readonly thread: Worker;
  private readonly waiting: { resolve(result: never): void; reject(error: unknown): void }[] = [];
  private crash: unknown;

  constructor() {
    this.thread = new Worker(built("notebook", "checker", "thread.js"), {
      execArgv: [],
      // Nearly all that the compiler allocates survives, so collecting it often is wasted work.
      resourceLimits: { maxYoungGenerationSizeMb: 192 },
    });
    this.thread.on("message", ({ result, error }) => {
      const caller = this.waiting.shift();
      if (error) caller?.reject(error);
      else caller?.resolve(result as never);
    });
    this.thread.on("error", (error) => {
      this.crash = error;
      for (const caller of this.waiting.splice(0)) caller.reject(error);
    });
  }

  /** Starts afresh, for the cells of a folder. */
  open(folder: string, purpose: Purpose): this {
    this.thread.ref();
    this.thread.postMessage({ folder, purpose });
    return this;
  }

  /** Lets the process end while it waits to be opened again. */
  rest(): void {
    this.thread.unref();
  }

  call<M extends keyof TypeService>(
    method: M,
    ...args: Parameters<TypeService[M]>
  ): Promise<ReturnType<TypeService[M]>> {
    if (this.crash) return Promise.reject(this.crash);
    this.thread.postMessage({ method, args });
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  close(): void {
    void this.thread.terminate();
  }
}

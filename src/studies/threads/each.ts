// Shares a list of calls with other threads, and never waits for them. This thread works from the front of the list and
// they from the back, so it finds their results ready, and does itself whatever they have not finished or cannot do.
import { availableParallelism } from "node:os";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { announce, type Events } from "../../base/events.js";
import { built } from "../../base/installation.js";
import { forgetWords, packed, unpacked } from "./packing.js";

/** A thread must compile all its code afresh, which fewer calls than this do not repay. */
const CALLS_PER_THREAD = 8;
/** Each takes about 100 MB. */
const MOST_THREADS = 2;
/** Calls that a thread has in hand, so that it is not idle while this one is busy. */
const IN_HAND = 2;
/** Milliseconds after which idle threads end. */
const IDLE = 10_000;

export interface Request {
  id: number;
  /** The function's place in `shared`. */
  work: number;
  args: unknown;
}

export interface Reply {
  id: number;
  /** Absent if the call failed. */
  done?: { result: unknown; events: ["note" | "seed", Events["note" | "seed"]][] };
}

const helpers: { thread: Worker; port: MessagePort; inHand: number }[] = [];
let firstFreeId = 0;
let idle: NodeJS.Timeout | undefined;

function startHelper(): void {
  const { port1, port2 } = new MessageChannel();
  const options = { workerData: port2, transferList: [port2], execArgv: [] };
  const thread = new Worker(built("studies", "threads", "helper.js"), options).on("error", () => {});
  thread.unref();
  helpers.push({ thread, port: port1, inHand: 0 });
}

function endHelpers(): void {
  for (const { thread } of helpers.splice(0)) void thread.terminate();
  forgetWords();
}

type Work = (data: never, options: never) => unknown;

/** The functions that another thread can run. shared.ts lists them, since some of them call `each`. */
export const shared: Work[] = [];

/**
 * Calls a function on each item, with the same options or with its own. The results, errors and notes are those of a plain
 * loop. On many items the slow functions of a study, such as `fit` and `backtest`, use other cores too, and their
 * results may then hold copies of the items.
 */
export function each<F extends Work, T extends Parameters<F>[0]>(
  work: F,
  items: T[],
  options?: Parameters<F>[1] | ((item: T, index: number) => Parameters<F>[1]),
): ReturnType<F>[] {
  const calls = items.map((item, i) => [
    item,
    typeof options === "function" ? Reflect.apply(options, null, [item, i]) : options,
  ]);
  const place = shared.indexOf(work);
  const wanted =
    place < 0 ? 0 : Math.min(MOST_THREADS, availableParallelism() - 1, Math.floor(calls.length / CALLS_PER_THREAD));
  while (helpers.length < wanted) startHelper();
  const base = firstFreeId;
  firstFreeId += calls.length;
  const ready = new Map<number, Reply["done"]>();
  let unsent = wanted > 0 ? calls.length : 0;

  const exchange = (next: number): void => {
    for (const helper of helpers) {
      for (let reply = receiveMessageOnPort(helper.port); reply; reply = receiveMessageOnPort(helper.port)) {
        const { id, done }: Reply = reply.message;
        helper.inHand--;
        ready.set(id - base, done);
      }
      for (; helper.inHand < IN_HAND && unsent > next + 1 + helper.inHand; helper.inHand++) {
        unsent--;
        try {
          helper.port.postMessage({ id: base + unsent, work: place, args: packed(calls[unsent]) } satisfies Request);
        } catch {
          // An argument cannot be copied.
          unsent = 0;
          return;
        }
      }
    }
  };

  clearTimeout(idle);
  idle = setTimeout(endHelpers, IDLE).unref();
  return calls.map((args, i) => {
    exchange(i);
    const done = ready.get(i);
    for (const [event, detail] of done?.events ?? []) announce(event, detail);
    const result = done ? unpacked(done.result) : Reflect.apply(work, null, args);
    announce("progress", { task: "Working through the series", done: i + 1, total: calls.length });
    idle?.refresh();
    return result as ReturnType<F>;
  });
}

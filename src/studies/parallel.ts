// Shares a list of calls with other threads, and never waits for them. This thread works from the front of the list and
// they from the back, so it finds their results ready, and does itself whatever they have not finished or cannot do.
import { availableParallelism } from "node:os";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { announce, type Events } from "../base/events.js";
import { built } from "../base/installation.js";
import { remembered } from "../base/memo.js";
import { toArray } from "../math/vectors.js";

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
  /** The function's source, which unlike its name no other function has. */
  work: string;
  args: unknown[];
}

export interface Reply {
  id: number;
  /** Absent if the call failed, or the thread does not have that function. */
  done?: { result: unknown; events: ["note" | "seed", Events["note" | "seed"]][] };
}

const helpers: { thread: Worker; port: MessagePort; inHand: number }[] = [];
let firstFreeId = 0;
let idle: NodeJS.Timeout | undefined;

function startHelper(): void {
  const { port1, port2 } = new MessageChannel();
  const options = { workerData: port2, transferList: [port2], execArgv: [] };
  const thread = new Worker(built("studies", "parallel-thread.js"), options).on("error", () => {});
  thread.unref();
  helpers.push({ thread, port: port1, inHand: 0 });
}

/** Short texts, such as dates, of which each copy from another thread would otherwise take room of its own. */
const words = new Map<string, string>();

function endHelpers(): void {
  for (const { thread } of helpers.splice(0)) void thread.terminate();
  words.clear();
}

/** A value from another thread as it was there. It arrives with each number of a list in a box, which is slow to read. */
export function unboxed<T>(value: T, seen = new Map<unknown, unknown>()): T {
  if (typeof value === "string" && value.length < 40) return remembered(words, value, () => value) as T;
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
  if (seen.has(value)) return seen.get(value) as T;
  if (Array.isArray(value) && value.every((item) => typeof item === "number")) {
    const numbers = toArray(value);
    seen.set(value, numbers);
    return numbers as T;
  }
  seen.set(value, value);
  const parts = value as Record<string, unknown>;
  for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
    if (typeof parts[key] !== "number") parts[key] = unboxed(parts[key], seen);
  }
  return value;
}

type Work = (data: never, options: never) => unknown;

/**
 * Calls a function on each item, with the same options or with its own. The results, errors and notes are those of a plain
 * loop. On many items `fit`, `selectOrder`, `backtest`, `scoreForecasts` and `challenge` use other cores too, and their
 * results may then hold copies of the items.
 */
export function each<F extends Work, T extends Parameters<F>[0]>(
  work: F,
  items: T[],
  options: Parameters<F>[1] | ((item: T, index: number) => Parameters<F>[1]),
): ReturnType<F>[] {
  const calls = items.map((item, i) => [
    item,
    typeof options === "function" ? Reflect.apply(options, null, [item, i]) : options,
  ]);
  const wanted = Math.min(MOST_THREADS, availableParallelism() - 1, Math.floor(calls.length / CALLS_PER_THREAD));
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
          helper.port.postMessage({ id: base + unsent, work: String(work), args: calls[unsent] } satisfies Request);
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
    const result = done ? unboxed(done.result) : Reflect.apply(work, null, args);
    announce("progress", { task: "Working through the series", done: i + 1, total: calls.length });
    idle?.refresh();
    return result as ReturnType<F>;
  });
}

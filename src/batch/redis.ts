import type { Redis } from "ioredis";
import { UsageError, VolbookError } from "../base/errors.js";

/** Milliseconds to wait for a first answer. */
const FIRST_ANSWER = 3000;
/** Tries, a second apart, to get back a connection that is lost. */
const RETRIES = 10;

/** BullMQ, and an open connection to Redis. */
export interface Link {
  bullmq: typeof import("bullmq");
  connection: Redis;
  /** The answer to a request. It fails, in plain words, if Redis is gone, silent or full. */
  ask<T>(request: Promise<T>): Promise<T>;
}

/** The address without its password. */
function hostOf(url: string): string {
  const parts = URL.canParse(url) ? new URL(url) : null;
  if (parts?.hostname && /^rediss?:$/.test(parts.protocol)) return `${parts.hostname}:${parts.port || 6379}`;
  throw new UsageError("The queue must be the address of a Redis server, such as redis://localhost:6379.");
}

function refusal(host: string, { message }: Error): VolbookError {
  if (/\bOOM\b/.test(message)) {
    return new VolbookError(`Redis at ${host} is full. Raise its maxmemory, or free some of it, and run this again.`);
  }
  return new VolbookError(`Redis at ${host} refused a request (${message}). Mend that, and run this again.`);
}

/** `patience` is the seconds for which Redis may leave a request unanswered. */
export async function connect(url: string, patience = 20): Promise<Link> {
  const host = hostOf(url);
  const [bullmq, { Redis }] = await Promise.all([import("bullmq"), import("ioredis")]).catch(() => {
    throw new VolbookError("A queue needs two optional packages. Install them with: npm install bullmq ioredis");
  });
  let reached = false;
  const connection = new Redis(url, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    // The process would wait this long to end, for a connection that has failed to be closed.
    disconnectTimeout: 100,
    retryStrategy: (tries) => (reached && tries <= RETRIES ? 1000 : null),
  });
  let cause = "it does not answer";
  connection.on("error", (error: NodeJS.ErrnoException) => {
    cause = error.code ?? error.message;
  });
  const silence = new Promise((_, reject) => setTimeout(reject, FIRST_ANSWER).unref());
  try {
    await Promise.race([connection.connect().then(() => connection.ping()), silence]);
  } catch {
    connection.disconnect();
    if (/^(NOAUTH|WRONGPASS)/.test(cause)) {
      throw new VolbookError(`Redis at ${host} wants a valid password. Give it as redis://:PASSWORD@${host}.`);
    }
    throw new VolbookError(`Redis at ${host} cannot be reached (${cause}). Start it, or correct the address.`);
  }
  reached = true;

  const gone = (how: string) => new VolbookError(`${how}. Run this again when it is back.`);
  const lost = (): VolbookError => gone(`The connection to Redis at ${host} was lost`);
  const unanswered = new Set<(error: Error) => void>();
  connection.once("end", () => {
    for (const fail of unanswered) fail(lost());
  });
  const ask = <T>(request: Promise<T>): Promise<T> =>
    new Promise<T>((resolve, reject) => {
      const timer = setTimeout(() => fail(gone(`Redis at ${host} gave no answer for ${patience} s`)), 1000 * patience);
      const forget = (): void => {
        clearTimeout(timer);
        unanswered.delete(fail);
      };
      const fail = (error: Error): void => {
        forget();
        reject(error);
      };
      unanswered.add(fail);
      request.then(resolve, (error) => fail(connection.status === "end" ? lost() : refusal(host, error))).then(forget);
    });
  return { bullmq, connection, ask };
}

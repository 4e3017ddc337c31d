// The other end of `each`.
import { type MessagePort, workerData } from "node:worker_threads";
import { listen } from "../../base/events.js";
import type { Reply, Request } from "./each.js";
import { packed, unpacked } from "./packing.js";
import { shared } from "./shared.js";

const port: MessagePort = workerData;
let events: NonNullable<Reply["done"]>["events"] = [];
for (const event of ["note", "seed"] as const) listen(event, (detail) => events.push([event, detail]));

port.on("message", ({ id, work, args }: Request) => {
  events = [];
  try {
    const done = { result: packed(Reflect.apply(shared[work], null, unpacked(args) as unknown[])), events };
    port.postMessage({ id, done } satisfies Reply);
  } catch {
    // The first thread will meet the same error, in its place.
    port.postMessage({ id } satisfies Reply);
  }
});

import { type MessagePort, parentPort } from "node:worker_threads";
import { tuneEngine } from "../../base/engine.js";
import { keepCompiledCode } from "../../base/vendored.js";
import type { Purpose, TypeService } from "./service.js";

tuneEngine();
const { TypeService: Service } = await import("./service.js");

type Message = { folder: string; purpose: Purpose } | { method: keyof TypeService; args: unknown[] };

const port = parentPort as MessagePort;
let service: TypeService;

port.on("message", (message: Message) => {
  if ("folder" in message) {
    service = new Service(message.folder, message.purpose);
    return;
  }
  try {
    const result = Reflect.apply(service[message.method], service, message.args);
    // Before the answer, after which the thread may be ended.
    keepCompiledCode();
    port.postMessage({ result });
  } catch (error) {
    port.postMessage({ error });
  }
});

import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { keepCompiledCode } from "../../base/vendored.js";
import { TypeService } from "./service.js";

const service = new TypeService(workerData.folder, workerData.purpose);
const port = parentPort as MessagePort;

port.on("message", ({ method, args }: { method: keyof TypeService; args: unknown[] }) => {
  try {
    const result = Reflect.apply(service[method], service, args);
    // Before the answer, after which the thread may be ended.
    keepCompiledCode();
    port.postMessage({ result });
  } catch (error) {
    port.postMessage({ error });
  }
});

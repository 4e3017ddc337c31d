// Starts the process in which cells run, for the kernel and the renderer alike. See session.ts for the other end.
import "node:child_process";
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { tuneEngine } from "../../base/engine.js";
import { fromProgram } from "../../base/vendored.js";

const taken = new Int32Array(new SharedArrayBuffer(4));
const supervisor = new Worker(new URL("./supervisor.js", import.meta.url), { workerData: taken, execArgv: [] });

// Node's own compiled code has no flags, so its modules and the thread start first.
await once(supervisor, "online");
// Left to itself, the heap grows to several times what cells keep.
tuneEngine("--heap-growing-percent=60");
const { serve } = fromProgram("notebook/runtime/serve") as typeof import("./serve.js");
serve(supervisor, taken);

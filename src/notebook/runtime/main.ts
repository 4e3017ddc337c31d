// Starts the process in which cells run, for the kernel and the renderer alike. See session.ts for the other end.
import "node:child_process";
import { once } from "node:events";
import { setFlagsFromString } from "node:v8";
import { Worker } from "node:worker_threads";
import { ENGINE_FLAGS } from "../../base/engine.js";
import { fromProgram } from "../../base/vendored.js";

const taken = new Int32Array(new SharedArrayBuffer(4));
const supervisor = new Worker(new URL("./supervisor.js", import.meta.url), { workerData: taken, execArgv: [] });

// Compiled code is good only under the flags that it was saved with. Node's own has none, so its modules and the thread
// start before they are set; the program's has ours, so it loads after.
await once(supervisor, "online");
for (const flag of ENGINE_FLAGS) setFlagsFromString(flag);
const { serve } = fromProgram("notebook/runtime/serve") as typeof import("./serve.js");
serve(supervisor, taken);

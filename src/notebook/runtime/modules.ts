import { createRequire, isBuiltin, register } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import { ENTRY_POINTS, LENT_PACKAGES } from "../../base/installation.js";
import { remembered } from "../../base/memo.js";
import { fromProgram, importAny } from "../../base/vendored.js";
import { holds, isUsersFile, type Probe, probe } from "../cache/probes.js";
import { FROM_CELL, LIBRARIES } from "./hooks.js";
import { recordModule } from "./reads.js";

type Namespace = Record<string, unknown>;

const folder = process.cwd();
const notebookUrl = pathToFileURL(join(folder, "notebook")).href;
const requireThere = createRequire(notebookUrl);

/** What a cell sees as `import.meta`. */
export const meta = { url: notebookUrl };

function isInstalled(name: string): boolean {
  try {
    return !!requireThere.resolve(name);
  } catch {
    return false;
  }
}

const libraries = new Map<string, Namespace>();

/** Always this process's copy of the library, whatever is installed beside the notebook, so that `instanceof` holds. */
function library(specifier: string): Namespace | undefined {
  if (!ENTRY_POINTS.has(specifier)) return undefined;
  return remembered(libraries, specifier, () =>
    Object.freeze({ ...fromProgram(`${specifier}/index`.replace("volbook/", "")) }),
  );
}

export function requireModule(name: string): unknown {
  const isLent = LENT_PACKAGES.includes(name) && !isInstalled(name);
  return library(name) ?? (isLent ? createRequire(import.meta.url) : requireThere)(name);
}

let loads: MessagePort | undefined;
let local: Probe[] = [];
let edition = 0;

/** Hooks slow every later import, so a notebook that needs only volbook and Node goes without. */
function startHooks(): MessagePort {
  const { port1, port2 } = new MessageChannel();
  const all = Object.fromEntries([...ENTRY_POINTS.keys()].map((name) => [name, library(name) as Namespace]));
  Reflect.set(globalThis, Symbol.for(LIBRARIES), all);
  const names = Object.fromEntries(Object.entries(all).map(([name, exports]) => [name, Object.keys(exports)]));
  register("./hooks.js", { parentURL: import.meta.url, data: { port: port2, names }, transferList: [port2] });
  process.setSourceMapsEnabled(true);
  return port1;
}

/** Records the modules loaded since the last call, by cells or by other modules. */
export function recordLoads(): void {
  for (let load = loads && receiveMessageOnPort(loads); load; load = receiveMessageOnPort(loads as MessagePort)) {
    recordModule(load.message);
    if (isUsersFile(load.message)) local.push(probe("module", load.message));
  }
}

/** `import()` as from the notebook's folder. Local modules are loaded afresh once any of them has been edited. */
export async function importModule(specifier: string): Promise<Namespace> {
  const own = library(specifier);
  if (own) return own;
  if (isBuiltin(specifier)) return importAny(specifier);
  loads ??= startHooks();
  if (!local.every(holds)) {
    for (const { path } of local) delete requireThere.cache[path];
    local = [];
    edition++;
  }
  try {
    return await importAny(`${FROM_CELL}${notebookUrl}?edition=${edition} ${specifier}`);
  } finally {
    recordLoads();
  }
}

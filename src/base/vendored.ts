// Loads the program and the packages that the build bundles, with the code that V8 compiled for them in an earlier run.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { cachedDataVersionTag } from "node:v8";
import { Script } from "node:vm";
import { isMainThread } from "node:worker_threads";
import { writeWhole } from "./files.js";
import { built, userCache } from "./installation.js";
import { once, remembered } from "./memo.js";

const MONTH = 30 * 86_400_000;

const files = once((): Record<string, string> => JSON.parse(readFileSync(built("vendor", "files.json"), "utf8")));
const loaded = new Map<string, unknown>();
/** With the `effort` of the run that last saved each, and the tag of the engine and flags that it was loaded under. */
const scripts: { path: string; source: Buffer; script: Script; saved: number; tag: number }[] = [];

export const compiledFolder = (): string => join(userCache(), "compiled");

/** Only functions that have run are compiled. A run that works this many times as long has met more, and saves again. */
const RICHER = 1.5;
const effort = (): number => process.cpuUsage().user;

/** V8 checks only the length of the source, and nothing of the compiled code, which would crash it if it were damaged. */
const seal = (source: Buffer, rest: Buffer): Buffer => createHash("sha1").update(source).update(rest).digest();
/** A file has the seal, the effort, and then the code. */
const [SEAL_BYTES, EFFORT_BYTES] = [20, 8];

function savedCode(path: string, source: Buffer): { cachedData: Buffer; saved: number } | undefined {
  try {
    const file = readFileSync(path);
    const rest = file.subarray(SEAL_BYTES);
    if (!seal(source, rest).equals(file.subarray(0, SEAL_BYTES))) return undefined;
    return { cachedData: rest.subarray(EFFORT_BYTES), saved: rest.readDoubleLE() };
  } catch {
    return undefined;
  }
}

function evaluate(filename: string, substitutes: Record<string, unknown>): unknown {
  const source = readFileSync(filename);
  // Compiled code holds its file's name. And a thread runs other functions.
  const tag = cachedDataVersionTag();
  const variant = createHash("sha1").update(`${filename} ${tag} ${isMainThread}`).digest("hex");
  const path = join(compiledFolder(), `${basename(filename)}-${variant.slice(0, 12)}`);
  const { cachedData, saved = 0 } = savedCode(path, source) ?? {};
  const script = new Script(`(function (module, exports, require, __filename, __dirname) {${source}\n})`, {
    filename,
    cachedData,
  });
  scripts.push({ path, source, script, saved: script.cachedDataRejected ? 0 : saved, tag });
  const require = (id: string): unknown =>
    substitutes[id] ?? (id in files() ? loadVendored(id) : createRequire(filename)(id));
  const module = { exports: {} };
  script.runInThisContext()(module, module.exports, require, filename, dirname(filename));
  return module.exports;
}

/** The exports of a package. `substitutes` stand in for packages that it requires. */
export const loadVendored = <T>(name: string, substitutes: Record<string, unknown> = {}): T =>
  remembered(loaded, name, () => evaluate(built("vendor", files()[name]), substitutes)) as T;

/** `import()`, which a script does not have. */
export const importAny = (specifier: string): Promise<Record<string, unknown>> => import(specifier);

const program = once(() => {
  const loader = { compiledFolder, fromProgram, importAny, keepCompiledCode, loadVendored };
  return evaluate(built("bundle", "program.cjs"), { loader }) as Record<string, () => Record<string, unknown>>;
});

/** Runs a module of the program, named as `cli/main`, and gives its exports. */
export const fromProgram = (name: string): Record<string, unknown> => program()[name]();

/** Each installation and each version of Node leaves its own files. One that is still in use is made again. */
function removeOldCode(): void {
  for (const name of readdirSync(compiledFolder())) {
    const path = join(compiledFolder(), name);
    if (Date.now() - statSync(path).mtimeMs > MONTH) rmSync(path);
  }
}

/** Saves what has been compiled so far. A host calls it once its packages have done some work. */
export function keepCompiledCode(): void {
  const now = effort();
  for (const entry of scripts.filter(({ saved, tag }) => now > RICHER * saved && tag === cachedDataVersionTag())) {
    const { path, source, script } = entry;
    entry.saved = now;
    const rest = Buffer.concat([Buffer.alloc(EFFORT_BYTES), script.createCachedData()]);
    rest.writeDoubleLE(now);
    try {
      writeWhole(path, Buffer.concat([seal(source, rest), rest]));
      removeOldCode();
    } catch {
      // A cache that cannot be written costs only time.
    }
  }
}

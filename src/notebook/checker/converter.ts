// tslab's converter takes no settings, and resolves modules in a way that cannot see `exports`. It is pinned exactly,
// so it is loaded here with a view of its compiler that supplies both.
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type TypeScript from "@tslab/typescript-for-tslab";
import type * as Tslab from "tslab/dist/converter.js";
import { built, ENTRY_POINTS, LENT_PACKAGES, manifestIn, ROOT } from "../../base/installation.js";
import { loadVendored } from "../../base/vendored.js";
import { withChoices } from "./choices.js";
import { COMPILER, ts } from "./compiler.js";
import { programBuilder } from "./program.js";

// The converter exports every name of a cell, which clashes with an `export` of the user's own (2323, 2484), and an
// import may end in ".ts" (5097) or lead out of the notebook's folder (6059).
const NO_FAULT = [2323, 2484, 5097, 6059];

function packageFolder(name: string, from: string): string | undefined {
  const folders = createRequire(join(from, "_")).resolve.paths(name) ?? [];
  return folders.map((folder) => join(folder, name)).find((folder) => existsSync(folder));
}

/** The types of a package that we lend. jstat has none of its own, wherever it is installed. */
function lentTypes(name: string, folder: string): string[] {
  if (name === "jstat")
    return packageFolder("@types/jstat", folder) ? [] : [built("notebook", "checker", "jstat.d.ts")];
  if (packageFolder(name, folder)) return [];
  const ours = packageFolder(name, ROOT) as string;
  const { exports, types } = manifestIn(ours);
  return [join(ours, exports["."].types ?? types)];
}

function settings(folder: string, types: string[]): TypeScript.CompilerOptions {
  const lent = LENT_PACKAGES.flatMap((name) => lentTypes(name, folder).map((file) => [name, [file]]));
  const entries = [...ENTRY_POINTS].map(([name, types]) => [name, [types]]);
  return {
    lib: ["lib.es2023.d.ts"],
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    customConditions: ["node"],
    disableTopLevelAwait: false,
    checkJs: false,
    // Only the checks are wanted: runtime/rewrite.ts makes the JavaScript, and keeps track of its lines.
    emitDeclarationOnly: true,
    types,
    typeRoots: [dirname(packageFolder("@types/node", ROOT) as string)],
    pathsBasePath: ROOT,
    paths: Object.fromEntries([...entries, ["volbook/*", ["./*"]], ...lent]),
  };
}

let current: TypeScript.CompilerOptions;
const internals = ts as unknown as { getPreEmitDiagnosticsOfFiles(...args: unknown[]): TypeScript.Diagnostic[] };
const view = {
  ...ts,
  transpileModule: () => ({ outputText: "" }),
  createWatchCompilerHost: (files: string[], options: object, system: TypeScript.System, _: null, ...rest: []) =>
    ts.createWatchCompilerHost(files, { ...options, ...current }, system, programBuilder(), ...rest),
  getPreEmitDiagnosticsOfFiles(program: TypeScript.Program, files: TypeScript.SourceFile[]) {
    // A file with `await (...)` at its top is parsed twice, and TypeScript 5.0 trips over the link to the first parse.
    for (const file of files) Reflect.set(file, "original", undefined);
    return internals
      .getPreEmitDiagnosticsOfFiles(program, files)
      .filter(({ code }) => !NO_FAULT.includes(code))
      .map((diagnostic) => withChoices(diagnostic, program));
  },
};
const tslab = loadVendored<typeof Tslab>("tslab/dist/converter.js", { [COMPILER]: view });

export const { isCompleteCode } = tslab;
const { readFile } = ts.sys;

/**
 * A converter for cells in a folder. It never notices a changed file, but `onRead` hears of each that it reads, and gives
 * the text to use.
 */
export function createConverter(
  folder: string,
  types: string[],
  onRead: (path: string, text?: string) => string | undefined,
): Tslab.Converter {
  // Watching would walk the whole tree under the folder, which may be a home directory.
  const unwatched = (): TypeScript.FileWatcher => ({ close() {} });
  Object.assign(ts.sys, {
    getCurrentDirectory: () => folder.replaceAll("\\", "/"),
    watchFile: unwatched,
    watchDirectory: unwatched,
    readFile: (path: string, encoding?: string) => onRead(path, readFile(path, encoding)),
  });
  current = settings(folder, types);
  return tslab.createConverter();
}

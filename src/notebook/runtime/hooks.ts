// Node's module hooks, which run on a thread of their own: "volbook" from any folder, and local TypeScript and JSON.
import { readFileSync, statSync } from "node:fs";
import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import type { MessagePort } from "node:worker_threads";
import { ENTRY_POINTS, LENT_PACKAGES } from "../../base/installation.js";
import { isUsersFile } from "../cache/probes.js";

/** Precedes the URL of the notebook, a space and what a cell imports. */
export const FROM_CELL = "volbook-cell:";

/** Names the global that holds the exports of "volbook" and its subpaths, and precedes those in a URL. */
export const LIBRARIES = "volbook-library:";

interface Setup {
  /** Hears of each file that is loaded. */
  port: MessagePort;
  /** What each of the libraries exports. */
  names: Record<string, string[]>;
}

let setup: Setup;

export const initialize: InitializeHook<Setup> = (data) => {
  setup = data;
};

const isUsers = (url = ""): boolean => url.startsWith("file:") && isUsersFile(fileURLToPath(url));

/** The file that TypeScript would take a relative path to mean. */
function localFile(specifier: string, parent: string): string {
  const candidates = [
    specifier.replace(/\.(m?)js$/, ".$1ts"),
    specifier,
    ...[".ts", ".js", "/index.ts", "/index.js"].map((ending) => specifier + ending),
  ];
  return candidates.find((name) => statSync(new URL(name, parent), { throwIfNoEntry: false })?.isFile()) ?? specifier;
}

export const resolve: ResolveHook = async (request, context, next) => {
  let [specifier, parentURL = ""] = [request, context.parentURL];
  if (request.startsWith(FROM_CELL)) [, parentURL, specifier] = /^[^:]*:(\S*) (.*)$/s.exec(request) as string[];
  else if (!ENTRY_POINTS.has(specifier) && !isUsers(parentURL)) return next(request, context);

  if (ENTRY_POINTS.has(specifier)) return { url: LIBRARIES + specifier, shortCircuit: true };
  try {
    const found = await next(specifier.startsWith(".") ? localFile(specifier, parentURL) : specifier, {
      ...context,
      parentURL,
    });
    // Node never loads a URL twice. The query changes when the user edits a module.
    return isUsers(found.url) ? { ...found, url: found.url.split("?")[0] + new URL(parentURL).search } : found;
  } catch (error) {
    if (LENT_PACKAGES.includes(specifier)) return next(specifier, { ...context, parentURL: import.meta.url });
    throw error;
  }
};

export const load: LoadHook = async (url, context, next) => {
  const asModule = (source: string) => ({ format: "module" as const, source, shortCircuit: true });
  if (url.startsWith(LIBRARIES)) {
    const name = url.slice(LIBRARIES.length);
    return asModule(`export const { ${setup.names[name]} } = globalThis[Symbol.for("${LIBRARIES}")]["${name}"];`);
  }
  if (!url.startsWith("file:")) return next(url, context);
  const path = fileURLToPath(url);
  setup.port.postMessage(path);
  if (path.endsWith(".json"))
    return asModule(`export default JSON.parse(${JSON.stringify(readFileSync(path, "utf8"))})`);
  if (!/\.m?ts$/.test(path)) return next(url, context);
  const { transpile } = await import("../checker/compiler.js");
  return asModule(transpile(readFileSync(path, "utf8"), basename(path), { inlineSourceMap: true }).outputText);
};

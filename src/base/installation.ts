import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { isAbsolute, join, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";

/** The folder that volbook is installed in. */
export const ROOT = resolve(fileURLToPath(new URL("../..", import.meta.url)));

/** A compiled file, for starting a process or thread, which cannot run the TypeScript beside this file. */
export const built = (...parts: string[]): string => join(ROOT, "dist", ...parts);

export const manifestIn = (folder: string) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

export const version = (): string => manifestIn(ROOT).version;

/** The types of "volbook" and its subpaths, by the name that imports them. */
export const ENTRY_POINTS = new Map(
  Object.entries<{ types?: string }>(manifestIn(ROOT).exports).flatMap(([subpath, { types }]) =>
    types ? [[`volbook${subpath.slice(1)}`, join(ROOT, types)]] : [],
  ),
);

/** Dependencies of ours that a notebook may import without installing them. */
export const LENT_PACKAGES = ["vega", "vega-lite", "ml-matrix", "jstat"];

/** The user's own folder for what can be made again. */
export function userCache(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const usual = process.platform === "darwin" ? join(homedir(), "Library", "Caches") : join(homedir(), ".cache");
  return join(XDG_CACHE_HOME || LOCALAPPDATA || usual, "volbook");
}

export const cacheFolder = (): string => process.env.VOLBOOK_CACHE || join(userCache(), "cache");

export function isInside(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route.split(sep)[0] !== ".." && !isAbsolute(route);
}

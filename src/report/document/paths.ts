import { existsSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, isAbsolute, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { built, isInside, ROOT } from "../../base/installation.js";
import { portablePath } from "../../notebook/cache/stored.js";
import type { ExecutedNotebook } from "../../notebook/types.js";

/** Whether a file comes with volbook, as the example does. */
export const isBuiltIn = (path: string): boolean => isInside(built(), path);

/** A file's name in a report: its path from the notebook's folder if it lies there, and else its last part alone. */
export const publicName = (path: string, notebook: string): string =>
  isInside(dirname(notebook), path) && !isBuiltIn(path) ? portablePath(dirname(notebook), path) : basename(path);

/** A JSON value with a function applied to each of its strings. */
export function mapStrings<T>(value: T, change: (words: string) => string): T {
  if (typeof value === "string") return change(value) as T;
  if (typeof value !== "object" || value === null) return value;
  // Figures hold much data, so only what changes is copied.
  if (Array.isArray(value) && value.every(Number.isFinite)) return value;
  let result = value;
  for (const key in value) {
    const item = mapStrings(value[key], change);
    if (Object.is(item, value[key])) continue;
    if (result === value) result = (Array.isArray(value) ? [...value] : { ...value }) as typeof value;
    result[key] = item;
  }
  return result;
}

/** The ways in which a path may be written: as it is and with its links resolved, each also as a URL has it. */
function spellings(path: string): string[] {
  const real = existsSync(path) ? realpathSync(path) + (path.endsWith(sep) ? sep : "") : path;
  return [path, real]
    .flatMap((one) => [one, pathToFileURL(one).pathname, encodeURI(one)])
    .flatMap((one) => [one, encodeURIComponent(one)]);
}

/** The notebook with the author's folders taken out of all that a report shows: parameters, code and outputs. */
export function withoutPaths(notebook: ExecutedNotebook): ExecutedNotebook {
  const folder = dirname(notebook.path);
  const shown = [
    [homedir() + sep, "~/"],
    [ROOT + sep, ""],
    [folder + sep, ""],
    [folder, "."],
    ...notebook.inputs.map(({ path }) => [path, publicName(path, notebook.path)]),
  ];
  const names = new Map(shown.flatMap(([path, name]) => spellings(path).map((spelling) => [spelling, name] as const)));
  // The root, or a folder such as /tmp, is too common a string to replace by itself.
  const known = [...names.keys()]
    .filter((path) => path.split(/[/\\]|%2F/).length > 2)
    .sort((a, b) => b.length - a.length);
  const pattern = known.map(
    (path) => path.replace(/[^\w/]/g, "\\$&") + (/([/\\]|%2F)$/.test(path) ? "" : "(?![\\w-])"),
  );
  const anyPath = new RegExp(`(?:file://|file%3A%2F%2F|(?<![\\w.]))(${pattern.join("|")})`, "g");
  const scrub = (words: string): string => words.replace(anyPath, (_, path) => names.get(path) as string);

  const inputs = new Set(notebook.inputs.map(({ path }) => path));
  const scrubParam = (words: string): string => {
    const path = resolve(folder, words);
    return inputs.has(path) || isAbsolute(words) ? publicName(path, notebook.path) || "." : scrub(words);
  };
  return {
    ...notebook,
    params: mapStrings(notebook.params, scrubParam),
    inline: mapStrings(notebook.inline, scrub),
    // Prose is left as written, since it may name a picture by its path.
    cells: notebook.cells.map((cell) =>
      cell.type === "code"
        ? { ...mapStrings(cell, scrub), file: cell.file }
        : { ...cell, inline: mapStrings(cell.inline, scrub) },
    ),
  };
}

// Gathers a notebook's files into a tree that works anywhere and names none of the author's folders.

import { existsSync, readFileSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, posix, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { VolbookError } from "../../base/errors.js";
import { isInside } from "../../base/installation.js";
import { isRecord } from "../../base/options.js";
import { portablePath } from "../../notebook/cache/stored.js";
import { parseIpynb } from "../../notebook/formats/ipynb.js";
import { shownPath } from "../../notebook/formats/place.js";
import type { NotebookFormat } from "../../notebook/formats/read.js";
import { formatOf } from "../../notebook/formats/read.js";
import { readText } from "../../notebook/formats/text.js";
import { serializeNotebook, withoutOutputs } from "../../notebook/formats/write.js";
import type { ExecutedNotebook, Notebook } from "../../notebook/types.js";
import { isBuiltIn, mapStrings } from "../document/paths.js";
import type { StyleOptions } from "../tree/settings.js";
import type { ListedFile } from "./manifest.js";

export interface Source {
  /** In the package. */
  path: string;
  role: ListedFile["role"];
  content: Uint8Array;
}

const real = (path: string): string => (existsSync(path) ? realpathSync(path) : path);

/** The front matter with the run's parameters and options in it, so that the notebook alone gives the report. */
function settled({ frontMatter, params }: ExecutedNotebook, { theme, lang, paper, css, layout }: StyleOptions) {
  const given = {
    params: Object.keys(params).length > 0 ? params : undefined,
    theme,
    lang,
    papersize: paper,
    css: css?.map((file) => resolve(file)),
    layout: layout && resolve(layout),
  };
  return { ...frontMatter, ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)) };
}

/** Stored outputs may hold licensed data, or the author's paths. */
const bareFile = (notebook: Notebook, format: NotebookFormat): Buffer =>
  Buffer.from(serializeNotebook(withoutOutputs(notebook), format));

const PATH_KEYS = ["params", "bibliography", "csl", "css", "layout", "logo"];

/** The header with a function applied to whatever in it may be a path, under `format:` too. */
function withPaths(header: Record<string, unknown>, change: (path: string) => string): Record<string, unknown> {
  const changed = ([key, value]: [string, unknown]) =>
    PATH_KEYS.includes(key) ? mapStrings(value, change) : isRecord(value) ? withPaths(value, change) : value;
  return Object.fromEntries(Object.entries(header).map((entry) => [entry[0], changed(entry)]));
}

/** `resources` are the files that compiling the report read. */
export function gatherSources(
  notebook: Notebook,
  run: ExecutedNotebook,
  resources: string[],
  options: StyleOptions,
): Source[] {
  const folder = dirname(notebook.path);
  const roles = new Map<string, Source["role"]>([
    ...resources.map((path) => [path, "resource"] as const),
    // An included file may have cells, and so is code.
    ...(notebook.includes ?? []).map((path) => [path, "module"] as const),
    ...run.inputs.filter(({ path }) => !isBuiltIn(path)).map(({ path, role }) => [path, role] as const),
  ]);
  roles.delete(notebook.path);
  /** From the notebook's folder. */
  const routes = new Map([...roles.keys()].map((path) => [path, portablePath(folder, path)]));

  // A file or folder elsewhere that a setting names moves to data/, under its own name, which may name its series.
  const moved = new Map<string, string>();
  const isTaken = (route: string): boolean =>
    [...routes.values()].some((other) => `${other}/`.toLowerCase().startsWith(`${route}/`.toLowerCase()));
  const relocate = (value: string): string => {
    const named = resolve(folder, value);
    const held = [...roles.keys()].filter((path) => isInside(real(named), real(path)));
    if (held.length === 0 || isInside(named, folder))
      return isAbsolute(value) && held.length > 0 ? portablePath(folder, named) || "." : value;
    if (isInside(folder, named)) return isAbsolute(value) ? portablePath(folder, named) : value;
    if (!moved.has(named)) {
      let route = `data/${basename(named)}`;
      for (let count = 2; isTaken(route); count++) route = `data/${count}/${basename(named)}`;
      for (const path of held) routes.set(path, posix.join(route, portablePath(real(named), real(path))));
      moved.set(named, route);
    }
    return moved.get(named) as string;
  };
  const frontMatter = withPaths(settled(run, options), relocate);

  const format = formatOf(notebook.path);
  const asWritten = format === "md" && isDeepStrictEqual(frontMatter, notebook.frontMatter);
  const content = asWritten ? readFileSync(notebook.path) : bareFile({ ...notebook, frontMatter }, format);

  // Code may reach out with "../". The notebook then lies deep enough for that to stay inside the package.
  const depth = Math.max(0, ...[...routes.values()].map((route) => route.split("../").length - 1));
  const home = `source/${"notebook/".repeat(depth)}`;
  const sources: Source[] = [
    { path: home + basename(notebook.path), role: "notebook", content },
    ...[...roles].map(([path, role]) => ({
      path: posix.join(home, routes.get(path) as string),
      role,
      content:
        /\.ipynb$/i.test(path) && notebook.includes?.includes(path)
          ? bareFile(parseIpynb(path, readText(path)), "ipynb")
          : readFileSync(path),
    })),
  ];
  const code = sources
    .filter(({ role }) => role === "notebook" || role === "module")
    .map((source) => Buffer.from(source.content));
  const fixed = [...roles.keys()].find((path) =>
    code.some((text) => new RegExp(`["'\`(]${path.replace(/\W/g, "\\$&")}`).test(text.toString())),
  );
  if (fixed) throw absolutePathError(notebook.path, fixed);
  return sources;
}

export const absolutePathError = (notebook: string, path: string): VolbookError =>
  new VolbookError(
    `${shownPath(notebook)} reads ${path} by a path that holds only on this machine. Give it relative to the notebook, or as a parameter.`,
  );

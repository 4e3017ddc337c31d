import { existsSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { UsageError, VolbookError } from "../../base/errors.js";
import { writeWhole } from "../../base/files.js";
import { portablePath } from "../cache/stored.js";
import { declaredParams } from "../formats/params.js";
import { formatOf, readNotebook } from "../formats/read.js";
import { serializeNotebook, withoutOutputs } from "../formats/write.js";
import { templatePath } from "./templates.js";

export interface InitOptions {
  /** The name of a notebook in notebooks/. */
  template: string;
  /** Files of prices or returns; with none, the template keeps its example. */
  data: string[];
  /** The name of the built-in data to use in their place. */
  example?: string;
  realized?: string;
  /** Of a portfolio: its weights as text or in a file, and its value in money. */
  weights?: string;
  position?: number;
  /** Options of `readReturns` and of `readRealized`, laid over the template's. */
  read: object;
  readRealized: object;
  /** Whether an existing notebook may be replaced; false by default. */
  force?: boolean;
}

/** A name with an extension counts even if there is no such file, so that a wrong path is reported at once. */
const namesFile = (weights: string): boolean => existsSync(weights) || /\.[a-z]+$/i.test(weights);

const isFreeFor = (source: string, path: string): boolean =>
  !existsSync(path) || (statSync(path).isFile() && readFileSync(path).equals(readFileSync(source)));

/** A place in the folder for a file of the template's, where it replaces nothing of the user's. */
function placeFor(source: string, folder: string): string {
  for (let copy = 1; ; copy++) {
    const path = join(folder, copy === 1 ? basename(source) : basename(source).replace(/(\.\w+)?$/, `-${copy}$1`));
    if (isFreeFor(source, path)) return path;
  }
}

/** Writes a copy of a ready notebook, set up for the user's data, and the files that it needs. Returns the paths written. */
export function initNotebook(output: string, options: InitOptions): string[] {
  const format = formatOf(output);
  const template = readNotebook(templatePath(options.template));
  const folder = dirname(output);
  if (existsSync(output) && !options.force) {
    throw new VolbookError(`${output} exists already. Choose another name with -o, or replace it with --force.`);
  }

  const fromNotebook = (file: string): string => {
    if (statSync(file, { throwIfNoEntry: false })?.isFile()) return portablePath(folder, file);
    throw new VolbookError(`${file} is not a file. Check the path; a notebook needs its data saved in a file.`);
  };
  const params = { ...declaredParams(template) };
  const set = (name: string, what: string, value: unknown): void => {
    if (!Object.hasOwn(params, name))
      throw new UsageError(`The template ${options.template} takes no ${what}. Leave that out.`);
    params[name] = value;
  };
  const data = options.data.map(fromNotebook);
  if (data.length > 0) set("data", "data file", data.length === 1 ? data[0] : data);
  if (options.example) set("example", "--example", options.example);
  if (options.realized) set("realized", "--realized", fromNotebook(options.realized));
  const { weights, position } = options;
  if (weights) set("weights", "--weights", namesFile(weights) ? fromNotebook(weights) : weights);
  if (position !== undefined) set("position", "--position", position);
  for (const name of ["read", "readRealized"] as const) {
    const flags = Object.keys(options[name]).join(", ");
    if (flags) set(name, `options for its data (${flags})`, { ...Object(params[name]), ...options[name] });
  }

  const frontMatter = { ...template.frontMatter, ...(Object.keys(params).length > 0 && { params }) } as Record<
    string,
    unknown
  >;
  const sources = [frontMatter.bibliography ?? []].flat().map((name) => resolve(dirname(template.path), String(name)));
  const copies = sources.map((source) => placeFor(source, folder));
  if (copies.length > 0)
    frontMatter.bibliography = copies.length === 1 ? basename(copies[0]) : copies.map((path) => basename(path));

  // These keep their places beside the notebook, which names them in its text.
  const home = dirname(template.path);
  const logos = [frontMatter.logo ?? []].flat().map((name) => resolve(home, String(name)));
  for (const source of [...(template.includes ?? []), ...logos]) {
    const copy = join(folder, relative(home, source));
    if (!options.force && !isFreeFor(source, copy)) {
      throw new VolbookError(`${copy} exists already. Choose another folder with -o, or replace it with --force.`);
    }
    sources.push(source);
    copies.push(copy);
  }

  for (const [i, source] of sources.entries()) writeWhole(copies[i], readFileSync(source));
  writeWhole(output, serializeNotebook(withoutOutputs({ ...template, frontMatter }), format));
  return [output, ...copies];
}

import { existsSync } from "node:fs";
import { basename, extname, join, resolve } from "node:path";
import { type Command, Option } from "commander";
import { parse } from "yaml";
import { UsageError } from "../../base/errors.js";
import { LANGS } from "../../present/typeset/language.js";
import { mapStrings } from "../../report/document/paths.js";
import { type RenderOptions, render } from "../../report/render.js";
import { PAPERS, type StyleOptions, THEMES } from "../../report/tree/settings.js";
import { repeated } from "./values.js";

export interface RenderFlags extends StyleOptions {
  param?: string[];
  strict?: boolean;
  cache?: boolean;
  timeout?: number;
}

export interface RenderOutputFlags {
  output?: string[];
  assets?: string;
}

function seconds(value: string): number {
  if (Number(value) > 0) return Number(value);
  throw new UsageError(`--timeout cannot be "${value}". Use a number of seconds above 0.`);
}

export const timeoutOption = (): Option =>
  new Option("--timeout <seconds>", "stop if a cell runs for longer than this").argParser(seconds);

export function addRenderOptions(command: Command): Command {
  return command
    .option("-P, --param <key=value>", "set a parameter of the notebook, in YAML; repeatable", repeated)
    .addOption(new Option("--theme <name>", "the look of the report").choices(THEMES))
    .addOption(new Option("--lang <code>", "the language of labels, headings, dates and numbers").choices(LANGS))
    .addOption(new Option("--paper <size>", "the PDF's paper").choices(PAPERS))
    .option("--css <file>", "a style sheet to apply after the theme; repeatable", repeated)
    .option("--layout <file>", "an HTML layout in place of the built-in one")
    .option("--strict", "fail on a warning, such as an unknown label or citation key")
    .option("--no-cache", "run every cell, even if nothing has changed")
    .addOption(timeoutOption());
}

export function addRenderOutputs(command: Command): Command {
  return command
    .option(
      "-o, --output <file>",
      "a .pdf, .html, .docx, .tex or .ipynb to write, a .json of a ready notebook's findings, or a .zip as pack writes; repeatable",
      repeated,
    )
    .option("--assets <folder>", "also export each table as LaTeX and CSV, and each figure as SVG and PDF");
}

/** Numbers, booleans, lists and mappings are YAML. Anything else is text as it was typed, `#` and `:` included. */
function paramValue(source: string): unknown {
  try {
    const value = parse(source, { logLevel: "error" });
    if (/^[[{"']/.test(source)) return value;
    const isText =
      typeof value === "string" || (typeof value === "object" && source !== "null") || /^0\d|#/.test(source);
    return isText ? source : value;
  } catch {
    return source;
  }
}

/** A notebook's paths start at its folder, and the command line's at the shell's. A file's name is told by its form. */
const fromShell = (value: string): string =>
  /[/\\]|\.[a-z]\w*$/i.test(value) && existsSync(value) ? resolve(value) : value;

function paramsFrom(pairs: string[]): Record<string, unknown> {
  return Object.fromEntries(
    pairs.map((pair) => {
      const [, key, source] = /^([^=:]+)[=:](.*)$/s.exec(pair) ?? [];
      if (!key) throw new UsageError(`-P cannot be "${pair}". Write a name, = and a value, as in -P horizon=30.`);
      return [key, mapStrings(paramValue(source), fromShell)];
    }),
  );
}

export function renderOptionsFrom(flags: RenderFlags): Omit<RenderOptions, "output"> {
  const { param = [], theme, lang, paper, css, layout, strict, cache, timeout } = flags;
  return { params: paramsFrom(param), theme, lang, paper, css, layout, strict, cache, timeout };
}

/** Where a notebook's output goes when no -o is given. */
export const defaultOutput = (notebook: string, extension: string): string =>
  join("reports", basename(notebook, extname(notebook)) + extension);

/** Renders as the flags say, and prints the paths written. -P takes the place of a value in `params`. */
export async function renderAndPrint(
  notebook: string,
  flags: RenderFlags & RenderOutputFlags & { execute?: boolean },
  given: { params?: Record<string, unknown>; defaultOutput: string | string[] },
): Promise<void> {
  const options = renderOptionsFrom(flags);
  options.params = { ...given.params, ...options.params };
  const { assets, execute } = flags;
  const outputs = [flags.output ?? given.defaultOutput].flat();
  const [output, packages] = [false, true].map((zipped) => outputs.filter((path) => /\.zip$/i.test(path) === zipped));
  if (packages.length > 0 && execute === false) {
    throw new UsageError("A package is made by running the notebook. Leave out --no-execute.");
  }
  if (output.length > 0 || assets !== undefined) {
    const { written } = await render(notebook, { ...options, output, assets, execute });
    for (const path of written) console.log(path);
  }
  for (const path of packages) {
    const { pack } = await import("../../report/package/pack.js");
    await pack(notebook, { ...options, output: path });
    console.log(path);
  }
}

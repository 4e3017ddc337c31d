import { existsSync } from "node:fs";
import { join, parse, resolve } from "node:path";
import type { Command } from "commander";
import { UsageError } from "../base/errors.js";
import { declaredParams } from "../notebook/formats/params.js";
import { readNotebook } from "../notebook/formats/read.js";
import { templatePath } from "../notebook/ready/templates.js";
import { addDataOptions, addRealizedOptions, readOptionsFrom, realizedOptionsFrom } from "./flags/data.js";
import {
  addRenderOptions,
  addRenderOutputs,
  type RenderFlags,
  type RenderOutputFlags,
  renderAndPrint,
} from "./flags/render.js";
import { addTemplateOptions, type TemplateFlags } from "./flags/template.js";
import { savedInput } from "./input/stdin.js";

type Flags = RenderFlags & RenderOutputFlags & TemplateFlags;

/** What on the command line gives each parameter. */
const SOURCES = {
  data: "a file of data",
  read: "options for reading data",
  example: "--example",
  realized: "--realized",
  readRealized: "--realized",
  weights: "--weights",
  position: "--position",
};

/** The parameters that the arguments set. Those left out keep the notebook's defaults. */
function paramsFrom(files: string[], flags: Flags): Record<string, unknown> {
  const paths = files.map((file) => resolve(savedInput(file)));
  const all = {
    data: paths.length > 1 ? paths : paths[0],
    read: readOptionsFrom(flags),
    example: flags.example,
    realized: flags.realized && resolve(savedInput(flags.realized)),
    readRealized: realizedOptionsFrom(flags),
    weights: flags.weights && (existsSync(flags.weights) ? resolve(flags.weights) : flags.weights),
  };
  const given = Object.entries(all).filter(([, value]) => value && Object.keys(value).length > 0);
  return { ...Object.fromEntries(given), ...(flags.position !== undefined && { position: flags.position }) };
}

export function define(command: Command): void {
  command.argument("[file...]", "prices or returns; - for standard input (default: the built-in example)");
  addTemplateOptions(command, "the ready-made notebook to render");
  addRealizedOptions(addDataOptions(addRenderOptions(addRenderOutputs(command))));
  command.action(async (files: string[], flags: Flags) => {
    const notebook = templatePath(flags.template);
    const params = paramsFrom(files, flags);
    const declared = declaredParams(readNotebook(notebook));
    for (const [key, source] of Object.entries(SOURCES)) {
      if (key in params && !(key in declared)) {
        throw new UsageError(
          `The template "${flags.template}" has no use for ${source}. Leave it out, or choose another template.`,
        );
      }
    }
    const stem =
      files.length === 0
        ? ["example", flags.example ?? []].flat().join("-")
        : files[0] === "-"
          ? "stdin"
          : parse(files[0].replace(/\.(gz|zip)$/i, "")).name;
    const name = flags.template === "standard" ? stem : `${stem}-${flags.template}`;
    await renderAndPrint(notebook, flags, {
      params,
      defaultOutput: ["html", "pdf"].map((format) => join("reports", `${name}.${format}`)),
    });
  });
}

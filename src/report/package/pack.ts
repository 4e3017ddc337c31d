import { basename, dirname, resolve } from "node:path";
import { UsageError, VolbookError } from "../../base/errors.js";
import { announce } from "../../base/events.js";
import { writeWhole } from "../../base/files.js";
import { version } from "../../base/installation.js";
import { interruptible } from "../../base/interrupt.js";
import { sha256 } from "../../notebook/cache/probes.js";
import { executeNotebook } from "../../notebook/executor/execute.js";
import { shownPath } from "../../notebook/formats/place.js";
import { readNotebook } from "../../notebook/formats/read.js";
import type { ExecutedNotebook } from "../../notebook/types.js";
import { buildTime, settingsOf } from "../document/header/settings.js";
import { isBuiltIn } from "../document/paths.js";
import { type Compiled, compileHtml } from "../html/compile.js";
import { NoBrowserError } from "../pdf/browser.js";
import { Printer } from "../pdf/print.js";
import type { RunOptions } from "../render.js";
import type { StyleOptions } from "../tree/settings.js";
import { type Files, zip } from "./archive.js";
import { type Installed, importedPackages } from "./imported.js";
import { softwareFiles } from "./lock.js";
import { FORMAT_VERSION, jsonFile, MANIFEST, type Manifest, PDF } from "./manifest.js";
import { refereeReadme } from "./readme.js";
import { rerun } from "./rerun.js";
import { compareResults, resultsOf, TOLERANCE } from "./results.js";
import { absolutePathError, gatherSources, type Source } from "./sources.js";

export interface PackOptions extends RunOptions, StyleOptions {
  /** The zip to write. */
  output: string;
  /** False packs the data's hashes alone, and a report whose figures do not carry it; true by default. */
  data?: boolean;
  /** Whether a warning is an error; false by default. */
  strict?: boolean;
}

const MOST_SHOWN = 5;

function checkRepeats(first: ExecutedNotebook, second: ExecutedNotebook): void {
  const differences = compareResults(resultsOf(first), resultsOf(second), TOLERANCE, ["the first run", "the second"]);
  if (differences.length === 0) return;
  const cause = "Give random numbers a seed, and show nothing that depends on the clock or the machine.";
  const summary = `${shownPath(first.path)} gives other results in a clean folder, so its package would not verify. ${cause}`;
  throw new VolbookError([...differences.slice(0, MOST_SHOWN), summary].join("\n"));
}

/** Everything but the PDF. */
function contentsOf(
  sources: Source[],
  run: ExecutedNotebook,
  report: Compiled,
  installed: Installed[],
  data: boolean,
): Files {
  const packages = Object.fromEntries(installed.map((found) => [found.name, found.version]));
  const listed = ({ path, role, content }: Source) => ({
    path,
    role,
    sha256: sha256(content),
    included: data || role !== "data",
  });
  const entries: Source[] = [
    ...sources,
    ...[...resultsOf(run)].map(([path, csv]) => ({ path, role: "result" as const, content: Buffer.from(csv) })),
    { path: "report.html", role: "document", content: Buffer.from(report.html) },
    ...softwareFiles(installed),
  ];
  const manifest: Manifest = {
    formatVersion: FORMAT_VERSION,
    volbook: version(),
    node: process.versions.node,
    created: buildTime().toISOString().replace(/\.\d+/, ""),
    packages,
    params: run.params,
    seeds: run.seeds,
    builtIn: run.inputs
      .filter(({ path }) => isBuiltIn(path))
      .map((input) => ({ name: basename(input.path), sha256: input.sha256 })),
    files: entries.map(listed),
  };
  entries.push({
    path: "README.md",
    role: "document",
    content: Buffer.from(refereeReadme(report.metadata.title, manifest)),
  });
  const included = entries
    .filter(({ role }) => data || role !== "data")
    .map(({ path, content }) => [path, content] as const);
  return new Map([[MANIFEST, jsonFile({ ...manifest, files: entries.map(listed) })], ...included]);
}

async function addPdf(files: Files, report: Compiled, printer: Printer): Promise<void> {
  try {
    const pdf = await printer.report(report.html, report.metadata);
    files.set(PDF.path, pdf).set(PDF.hash, Buffer.from(`${sha256(pdf)}  ${PDF.path}\n`));
  } catch (error) {
    if (!(error instanceof NoBrowserError)) throw error;
    announce("note", { message: `The package holds the report as HTML only. ${error.message}` });
  }
}

/**
 * Writes a reproducibility package. The notebook runs twice: in place, to learn what it reads, and from the packed
 * files, which proves them complete and gives the report and numbers that are stored.
 */
export async function pack(path: string, options: PackOptions): Promise<void> {
  const { output, data = true, params, cache, timeout } = options;
  if (!/\.zip$/i.test(output)) throw new UsageError(`The package cannot be "${output}". End its name with .zip.`);
  const notebook = readNotebook(resolve(path));
  settingsOf(notebook, options);
  const files = await interruptible(async (signal) => {
    const first = await executeNotebook(notebook, { params, cache, timeout, signal, again: true });
    const { warnings, files: resources } = await compileHtml(first, { ...options, interactive: false });
    for (const message of warnings) announce("note", { message });
    const sources = gatherSources(notebook, first, resources, options);
    const modules = sources
      .filter(({ role }) => role === "module")
      .map(({ content }) => Buffer.from(content).toString());
    const code = [...notebook.cells.flatMap((cell) => (cell.type === "code" ? cell.source : [])), ...modules];
    const packages = importedPackages(code.join("\n"), dirname(notebook.path));

    announce("note", { message: "Running the packed files in a clean folder." });
    const printer = new Printer(signal);
    try {
      return await rerun(sources, packages, { timeout, signal }, async ({ executed, strays }) => {
        if (strays.length > 0) throw absolutePathError(notebook.path, strays[0]);
        checkRepeats(first, executed);
        const report = await compileHtml(executed, { interactive: data });
        const contents = contentsOf(sources, executed, report, packages, data);
        await addPdf(
          contents,
          report.dependsOnFormat ? await compileHtml(executed, { format: "pdf" }) : report,
          printer,
        );
        signal.throwIfAborted();
        return contents;
      });
    } finally {
      await printer.close();
    }
  }, options.signal);
  writeWhole(output, zip(output, files, buildTime()));
}

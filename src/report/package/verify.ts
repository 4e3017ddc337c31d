import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join, posix, resolve } from "node:path";
import { VolbookError } from "../../base/errors.js";
import { announce } from "../../base/events.js";
import { isFile } from "../../base/files.js";
import { interruptible } from "../../base/interrupt.js";
import { once } from "../../base/memo.js";
import { UNTAMED } from "../../base/options.js";
import { sha256 } from "../../notebook/cache/probes.js";
import { isBuiltIn } from "../document/paths.js";
import { type RunOptions, writeReport } from "../render.js";
import { type Files, unzip } from "./archive.js";
import { findPackage, type Installed } from "./imported.js";
import { type ListedFile, MANIFEST, type Manifest, PDF, readManifest } from "./manifest.js";
import { inStoredShape } from "./other-versions.js";
import { excuseFor, isOwn } from "./releases.js";
import { type Rerun, rerun } from "./rerun.js";
import { compareResults, countNumbers, type Results, resultsOf, TOLERANCE } from "./results.js";
import type { Source } from "./sources.js";

export interface VerifyOptions extends Pick<RunOptions, "timeout" | "signal"> {
  /** Files, or folders of them, that hold the data which was left out; the zip's folder by default. */
  data?: string[];
  /** The largest relative difference between two numbers that agree; 1e-6 by default. */
  tolerance?: number;
  /** Where to write the rerun's own report; nowhere by default. */
  output?: string[];
}

export interface Verdict {
  /** Empty if the package verifies. */
  faults: string[];
  files: number;
  tables: number;
  numbers: number;
  /** Passages of volbook's own that another volbook words otherwise, with the same numbers. They are no faults. */
  reworded: string[];
  /** Numbers that are right by the first release's rule for wild residuals, each with today's. They are no faults either. */
  corrected: string[];
  /** Why the fault may not be the author's: the files are whole, and another volbook made them. Otherwise null. */
  excuse: string | null;
}

const decoded = (content?: Uint8Array): string => new TextDecoder().decode(content);

/** A zip, or the folder that it was unpacked in, of which only the listed files are read. */
function openPackage(path: string): { files: Files; manifest: Manifest; folder: string } {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    const files = unzip(path);
    return { files, manifest: readManifest(path, files), folder: dirname(path) };
  }
  const read = (names: string[]): Files =>
    new Map(names.flatMap((name) => (isFile(join(path, name)) ? [[name, readFileSync(join(path, name))]] : [])));
  const manifest = readManifest(path, read([MANIFEST]));
  return { files: read([...manifest.files.map((file) => file.path), PDF.path, PDF.hash]), manifest, folder: path };
}

/** A withheld file: one with its hash, whatever it is called, or else one with its name. */
function findData({ path, sha256: hash }: ListedFile, places: string[], name: string): Uint8Array {
  const candidates = places.flatMap((place) => {
    const stats = statSync(place, { throwIfNoEntry: false });
    if (!stats) throw new VolbookError(`--data ${place}: there is no such file or folder.`);
    if (!stats.isDirectory()) return place;
    const parts = path.split("/");
    const routes = parts.map((_, i) => join(place, ...parts.slice(i)));
    const alike = readdirSync(place).filter((file) => posix.extname(file) === posix.extname(path));
    return [...routes, ...alike.map((file) => join(place, file))];
  });
  const files = candidates.filter(isFile);
  const found =
    files.find((file) => sha256(readFileSync(file)) === hash) ??
    files.find((file) => basename(file) === basename(path));
  if (found) return readFileSync(found);
  throw new VolbookError(
    `${name} was packed without its data, and ${basename(path)} (SHA-256 ${hash}) is not in ${places.join(", ")}. ` +
      "Get it from the author or the vendor, and name it or its folder with --data.",
  );
}

function checkHashes(manifest: Manifest, files: Files): { file: ListedFile; fault: string }[] {
  const pdf: ListedFile = {
    path: PDF.path,
    role: "document",
    sha256: decoded(files.get(PDF.hash)).slice(0, 64),
    included: true,
  };
  const listed = files.has(PDF.path) || files.has(PDF.hash) ? [...manifest.files, pdf] : manifest.files;
  const known = new Set([MANIFEST, PDF.hash, ...listed.map(({ path }) => path)]);
  for (const path of files.keys()) {
    if (!known.has(path))
      announce("note", { message: `${path} is not in the manifest, and is neither checked nor used.` });
  }
  return listed.flatMap((file) => {
    const content = files.get(file.path);
    if (!content) return { file, fault: `${file.path} is missing from the package.` };
    const hash = sha256(content);
    if (hash === file.sha256) return [];
    return {
      file,
      fault: `${file.path} has changed: its SHA-256 is ${hash}, and was ${file.sha256 || "not recorded"}.`,
    };
  });
}

function findPackages({ packages, formatVersion }: Manifest, name: string, folder: string): Installed[] {
  return Object.entries(packages).map(([wanted, pinned]) => {
    const found = findPackage(wanted, resolve(folder)) ?? findPackage(wanted, process.cwd());
    if (!found) {
      const cure =
        formatVersion === 1
          ? `Install it here with: npm install ${wanted}@${pinned}`
          : "Unpack it, and follow its README.";
      throw new VolbookError(`${name} imports ${wanted}, which is not installed. ${cure}`);
    }
    if (found.version !== pinned)
      announce("note", { message: `${name} was made with ${wanted} ${pinned}; this is ${found.version}.` });
    return found;
  });
}

function checkInputs({ executed, strays }: Rerun, { builtIn }: Manifest): string[] {
  const examples = executed.inputs.filter(({ path }) => isBuiltIn(path));
  const changed = examples.filter((input) => !builtIn.some((listed) => listed.sha256 === input.sha256));
  return [
    ...strays.map((path) => `The notebook read ${path}, which is not in the package.`),
    ...changed.map(
      ({ path }) => `${basename(path)}, which comes with volbook, is not the file that the package was made from.`,
    ),
  ];
}

/** The results when a wild residual counts in full; null if the forecasts then overflow. */
async function untamedResults(
  sources: Source[],
  packages: Installed[],
  options: Pick<RunOptions, "timeout" | "signal">,
): Promise<Results | null> {
  try {
    return await rerun(sources, packages, { ...options, types: false, environment: UNTAMED }, async ({ executed }) =>
      resultsOf(executed, true),
    );
  } catch (error) {
    if (options.signal?.aborted || !(error instanceof VolbookError)) throw error;
    return null;
  }
}

const placeOf = (fault: string): string => fault.split(": the package has ")[0];

/** Checks a package's hashes, runs its code, and compares the results with those that it stores. */
export async function verify(path: string, options: VerifyOptions = {}): Promise<Verdict> {
  const { files, manifest, folder } = openPackage(path);
  const { data = [folder], tolerance = TOLERANCE, timeout, output = [] } = options;
  for (const file of manifest.files.filter(({ included }) => !included))
    files.set(file.path, findData(file, data, path));
  const changed = checkHashes(manifest, files);
  const present = manifest.files.filter((file) => files.has(file.path));
  const results = present.filter(({ role }) => role === "result");
  const stored: Results = new Map(results.map((file) => [file.path, decoded(files.get(file.path))]));
  const verdict: Verdict = {
    faults: changed.map(({ fault }) => fault),
    files: manifest.files.length,
    tables: results.filter((file) => file.path.startsWith("results/tables/")).length,
    numbers: countNumbers(stored),
    reworded: [],
    corrected: [],
    excuse: null,
  };
  // Changed data or results are worth a rerun, which shows what they touch. Changed code is not run.
  if (changed.some(({ file }) => file.role === "notebook" || file.role === "module")) return verdict;

  const sources = present
    .filter(({ role }) => !["result", "document", "software"].includes(role))
    .map((file): Source => ({ ...file, content: files.get(file.path) as Uint8Array }));
  const packages = findPackages(manifest, path, folder);
  const isByAnother = once(() => !isOwn(manifest));
  const isFirst = manifest.formatVersion === 1;
  const compared = (found: Results): Pick<Verdict, "faults" | "reworded"> => {
    const differences = (results: Results) => compareResults(stored, results, tolerance, ["the package", "the rerun"]);
    const faults = differences(found);
    if (faults.length === 0 || !isByAnother()) return { faults, reworded: [] };
    const { results, reworded } = inStoredShape(stored, found, tolerance);
    return { faults: differences(results), reworded };
  };
  await interruptible(async (signal) => {
    let ran = false;
    try {
      // The types passed when it was packed, and change no result. Only a report needs the list of all modules.
      await rerun(sources, packages, { timeout, signal, types: output.length > 0 }, async (run) => {
        ran = true;
        const today = compared(resultsOf(run.executed, isFirst));
        const asThen =
          isFirst && today.faults.length > 0 ? await untamedResults(sources, packages, { timeout, signal }) : null;
        const then = asThen && compared(asThen);
        const { faults, reworded } = then && then.faults.length < today.faults.length ? then : today;
        verdict.faults = [...verdict.faults, ...checkInputs(run, manifest), ...faults];
        verdict.reworded = reworded;
        verdict.corrected = today.faults.filter((fault) => !faults.some((other) => placeOf(other) === placeOf(fault)));
        if (output.length > 0) await writeReport(run.executed, { output }, signal);
      });
    } catch (error) {
      if (ran || signal.aborted || !(error instanceof VolbookError)) throw error;
      verdict.faults.push(`The rerun failed: ${error.message}`);
    }
  }, options.signal);
  if (verdict.faults.length > 0 && changed.length === 0 && isByAnother())
    verdict.excuse = excuseFor(manifest, verdict.faults);
  return verdict;
}

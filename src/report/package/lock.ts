// The npm project in a package: volbook itself, and a lock of every dependency at the version that the author ran.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { announce } from "../../base/events.js";
import { built, manifestIn, ROOT, version } from "../../base/installation.js";
import { findPackage, type Installed } from "./imported.js";
import { jsonFile } from "./manifest.js";
import type { Source } from "./sources.js";
import { tarballOf } from "./tarball.js";

type Versions = Record<string, string>;

/** A package as npm's lock describes it. */
interface Entry {
  /** Only where it is installed under another. */
  name?: string;
  version: string;
  resolved?: string;
  integrity?: string;
  optional?: boolean;
  dependencies?: Versions;
  optionalDependencies?: Versions;
  bin?: Versions | string;
  os?: string[];
  cpu?: string[];
  libc?: string[];
}

export const VOLBOOK_TARBALL = "software/volbook.tgz";

/** By `name@version`, the entries of volbook's own lock and of the locks of the projects around the folders. */
function knownEntries(folders: string[]): Map<string, Entry> {
  const around = (folder: string): string[] => [folder, ...(dirname(folder) === folder ? [] : around(dirname(folder)))];
  const locks = [...new Set(folders.flatMap(around))].flatMap((folder) =>
    ["package-lock.json", "node_modules/.package-lock.json"].map((name) => join(folder, name)),
  );
  const entriesOf = (lock: string): [string, Entry][] => {
    try {
      return Object.entries(JSON.parse(readFileSync(lock, "utf8")).packages);
    } catch {
      // A lock only adds hashes to the versions, which are read from the packages themselves.
      return [];
    }
  };
  const entries = [built("lock.json"), ...locks].filter(existsSync).flatMap(entriesOf);
  return new Map(
    entries.map(([path, entry]) => [`${entry.name ?? path.split("node_modules/").at(-1)}@${entry.version}`, entry]),
  );
}

/** Whether a package came from a folder, a file or git. Its name in the registry may then be anybody's. */
const isUnpublished = (folder: string, { resolved }: Partial<Entry>): boolean =>
  !folder.split(sep).includes("node_modules") || (resolved !== undefined && !/^https?:.*\/-\/.*\.tgz/.test(resolved));

/** The path in the lock at which the package at `from` finds a name, if it does. */
function lookUp(tree: Map<string, Entry>, from: string, name: string): string | undefined {
  const path = `${from && `${from}/`}node_modules/${name}`;
  if (tree.has(path)) return path;
  return from ? lookUp(tree, from.replace(/\/?node_modules\/(@[^/]+\/)?[^/]+$/, ""), name) : undefined;
}

/** Marks what only optional dependencies lead to, which npm may then skip on another platform. */
function markOptional(tree: Map<string, Entry>): void {
  const needed = new Set([""]);
  for (const path of needed) {
    for (const name of Object.keys(tree.get(path)?.dependencies ?? {})) needed.add(lookUp(tree, path, name) as string);
  }
  for (const [path, entry] of tree) if (!needed.has(path)) entry.optional = true;
}

/** package.json, its lock, and a tarball of each package that no registry has. They name no registry and no folder. */
export function softwareFiles(imported: Installed[]): Source[] {
  const wanted = [{ name: "volbook", version: version(), folder: ROOT }, ...imported];
  const known = knownEntries(wanted.map(({ folder }) => folder));
  const root = { name: "volbook-package", version: "1.0.0", dependencies: {} as Versions };
  const tree = new Map<string, Entry>([["", root]]);
  const tarballs = new Map<string, Uint8Array>();
  const pending: { path: string; folder: string }[] = [];

  function entryOf(name: string, folder: string): Entry {
    const { name: own, version, bin, os, cpu, libc } = manifestIn(folder);
    const listed: Partial<Entry> = known.get(`${own}@${version}`) ?? {};
    const entry = { name: own === name ? undefined : own, version, bin, os, cpu, libc };
    if (own !== "volbook" && !isUnpublished(folder, listed)) return { ...entry, integrity: listed.integrity };
    const path = own === "volbook" ? VOLBOOK_TARBALL : `software/${own.replace("/", "+")}-${version}.tgz`;
    const content = tarballs.get(path) ?? tarballOf(folder);
    if (own !== "volbook" && !tarballs.has(path))
      announce("note", { message: `${own} does not come from npm's registry, so the package holds its files.` });
    tarballs.set(path, content);
    const integrity = `sha512-${createHash("sha512").update(content).digest("base64")}`;
    return { ...entry, resolved: `file:${path}`, integrity };
  }

  /** Puts a dependency at the top, or below its dependent if another version is in the way. Returns its exact range. */
  function place(from: string, name: string, entry: Entry, folder?: string): string {
    const found = lookUp(tree, from, name);
    if (!found || tree.get(found)?.version !== entry.version) {
      const path = `${found ? `${from}/` : ""}node_modules/${name}`;
      tree.set(path, entry);
      if (folder) pending.push({ path, folder });
    }
    return entry.name ? `npm:${entry.name}@${entry.version}` : entry.version;
  }

  for (const { name, folder: link } of wanted) {
    const folder = link === ROOT ? ROOT : realpathSync(link);
    const entry = entryOf(name, folder);
    const range = place("", name, entry, folder);
    root.dependencies[name] = entry.resolved ?? range;
  }
  for (const { path, folder } of pending) {
    const { dependencies, optionalDependencies = {}, bundleDependencies = [], ...rest } = manifestIn(folder);
    const { peerDependencies, peerDependenciesMeta } = rest;
    const entry = tree.get(path) as Entry;
    for (const name of Object.keys({ ...peerDependencies, ...dependencies, ...optionalDependencies }).sort()) {
      if (bundleDependencies === true || [bundleDependencies].flat().includes(name)) continue;
      const kind = name in optionalDependencies ? "optionalDependencies" : "dependencies";
      // An optional peer is for its user to install, and is locked where that user is.
      if (!(name in { ...dependencies, ...optionalDependencies }) && peerDependenciesMeta?.[name]?.optional) continue;
      const found = findPackage(name, folder);
      const home = found && realpathSync(found.folder);
      // The binary for another platform is not installed here, and the referee may need it.
      const { version, integrity, os, cpu, libc } = known.get(`${name}@${optionalDependencies[name]}`) ?? {};
      const dependency = home ? entryOf(name, home) : version && os && { version, integrity, os, cpu, libc };
      if (dependency) entry[kind] = { ...entry[kind], [name]: place(path, name, dependency, home ?? undefined) };
    }
  }
  markOptional(tree);
  const project = { ...root, private: true, scripts: { verify: "volbook verify ." } };
  const lock = { name: root.name, version: root.version, lockfileVersion: 3, packages: Object.fromEntries(tree) };
  const files = [["package.json", jsonFile(project)], ["package-lock.json", jsonFile(lock)], ...tarballs] as const;
  return files.map(([path, content]) => ({ path, role: "software", content }));
}

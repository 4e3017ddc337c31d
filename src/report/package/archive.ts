import { readFileSync, statSync } from "node:fs";
import { type UnzipFileInfo, unzipSync, zipSync } from "fflate";
import { VolbookError } from "../../base/errors.js";

/** Contents by path, with forward slashes. */
export type Files = Map<string, Uint8Array>;

const LIMITS = { bytes: 2 ** 30, entries: 10_000 };

/** Whether a path stays inside the folder that it is unpacked in, on every system. */
export const isSafePath = (path: string): boolean =>
  !/^[a-z]:|[\\\p{Cc}]/iu.test(path) && path.split("/").every((part) => !/^[. ]*$/.test(part));

/** Refuses what cannot be a package, from the sizes and names alone. */
function checkEntries(name: string, entries: { path: string; bytes: number }[]): void {
  if (entries.length > LIMITS.entries) {
    throw new VolbookError(`${name} has too many files: a package may hold ${LIMITS.entries}. Combine the data files.`);
  }
  const bytes = entries.reduce((sum, entry) => sum + entry.bytes, 0);
  if (bytes > LIMITS.bytes) {
    throw new VolbookError(
      `${name} is too large: it unpacks to ${Math.ceil(bytes / 2 ** 20)} MiB, and the limit is ${LIMITS.bytes / 2 ** 20}. ` +
        "Pack it with --no-data, and send the data separately.",
    );
  }
  const seen = new Set<string>();
  for (const { path } of entries) {
    const shown = JSON.stringify(path);
    if (!isSafePath(path.replace(/\/$/, ""))) {
      throw new VolbookError(`${name}: the entry ${shown} could land outside the package's folder, so it is refused.`);
    }
    if (seen.has(path.toLowerCase())) {
      throw new VolbookError(`${name}: the entry ${shown} is there twice, letter case aside, so it is refused.`);
    }
    seen.add(path.toLowerCase());
  }
}

export function zip(name: string, files: Files, time: Date): Uint8Array {
  checkEntries(
    name,
    [...files].map(([path, { length }]) => ({ path, bytes: length })),
  );
  // A zip's times have no zone and begin in 1980. fflate reads the local clock, so it is given UTC's reading.
  const year = Math.min(2099, Math.max(1980, time.getUTCFullYear()));
  const entries = [...files].map(([path, content]) => [path, [content, { level: path.endsWith(".tgz") ? 0 : 6 }]]);
  return zipSync(Object.fromEntries(entries), { mtime: new Date(year, time.getUTCMonth(), time.getUTCDate(), 12) });
}

/** Every entry is checked before any is inflated, and none is inflated beyond the size that it declares. */
export function unzip(path: string): Files {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile())
    throw new VolbookError(
      `${path}: there is no such file. Give the zip that volbook pack wrote, or its unpacked folder.`,
    );
  checkEntries(path, [{ path: "archive", bytes: stats.size }]);
  try {
    const archive = readFileSync(path);
    const entries: Parameters<typeof checkEntries>[1] = [];
    const list = ({ name, size, originalSize }: UnzipFileInfo): boolean => {
      if (entries.push({ path: name, bytes: Math.max(size, originalSize) }) > LIMITS.entries)
        checkEntries(path, entries);
      return false;
    };
    unzipSync(archive, { filter: list });
    checkEntries(path, entries);
    return new Map(Object.entries(unzipSync(archive, { filter: ({ name }) => !name.endsWith("/") })));
  } catch (error) {
    if (error instanceof VolbookError) throw error;
    throw new VolbookError(`${path} cannot be read as a zip (${(error as Error).message}). Get a fresh copy.`);
  }
}

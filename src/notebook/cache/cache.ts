import { readdirSync, readFileSync, rmSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { writeWhole } from "../../base/files.js";
import { built, cacheFolder, version } from "../../base/installation.js";
import { once } from "../../base/memo.js";
import { holds, type Probe, sha256 } from "./probes.js";

const FORMAT = 1;
const SIZE_LIMIT = 200_000_000;
const ENTRY = /^[0-9a-f]{64}\.entry$/;

/** Work that is good for as long as its probes hold. */
export interface Cached {
  probes: Probe[];
}

const program = once(() => readFileSync(built("digest.txt"), "utf8"));

/** Includes volbook's code as well as its version, since two builds from git may share a version. */
export function cacheKey(...parts: unknown[]): string {
  const exact = (_: string, value: unknown) =>
    typeof value === "number" && !Number.isFinite(value) ? [`${value}`, 0] : value;
  return sha256(JSON.stringify([FORMAT, version(), process.version, program(), parts], exact));
}

const entryPath = (key: string): string => join(cacheFolder(), `${key}.entry`);

/** Null if the entry is missing, damaged or out of date. Its first line is a checksum of the key and the rest. */
export function recall<T extends Cached>(key: string): T | null {
  try {
    const text = readFileSync(entryPath(key), "utf8");
    const json = text.slice(65);
    if (text.slice(0, 64) !== sha256(key + json)) return null;
    const entry: T = JSON.parse(json);
    if (!entry.probes.every(holds)) return null;
    utimesSync(entryPath(key), new Date(), new Date());
    return entry;
  } catch {
    return null;
  }
}

/** Stores an entry, and removes those least recently used beyond the size limit. */
export function remember(key: string, entry: Cached): void {
  try {
    const json = JSON.stringify(entry);
    writeWhole(entryPath(key), `${sha256(key + json)}\n${json}`);
    const paths = readdirSync(cacheFolder()).flatMap((name) => (ENTRY.test(name) ? join(cacheFolder(), name) : []));
    let total = 0;
    for (const { path, stats } of paths
      .map((path) => ({ path, stats: statSync(path) }))
      .sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs)) {
      total += Math.max(stats.size, SIZE_LIMIT / 1000);
      if (total > SIZE_LIMIT) rmSync(path, { force: true });
    }
  } catch {
    // A cache that cannot be written costs only time.
  }
}

import { mkdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { VolbookError } from "./errors.js";

const CAUSES: Record<string, string> = {
  EACCES: "permission is denied",
  EBUSY: "another program has it open",
  EEXIST: "a part of its path is a file, not a folder",
  EISDIR: "it is a folder",
  ENOSPC: "the disk is full",
  ENOTDIR: "a part of its path is a file, not a folder",
  EPERM: "permission is denied, or another program has it open",
  EROFS: "the disk is read-only",
};

/** Writes a file whole or not at all, making its folder if need be. An earlier file survives any failure. */
export function writeWhole(path: string, content: string | Uint8Array): void {
  const draft = join(dirname(path), `.${basename(path).slice(0, 60)}.${process.pid}.tmp`);
  try {
    mkdirSync(dirname(path), { recursive: true });
    try {
      writeFileSync(draft, content);
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new VolbookError(`${path} cannot be written: ${CAUSES[code] ?? message}. Mend that, or choose another path.`);
  }
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

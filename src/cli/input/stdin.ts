import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { standardInput } from "../../data/read/formats/open.js";

let saved: string | undefined;

/** The path itself; for `-`, that of a copy of standard input, which another process can read until this one ends. */
export function savedInput(file: string): string {
  if (file !== "-") return file;
  if (!saved) {
    const content = standardInput();
    const folder = mkdtempSync(join(tmpdir(), "volbook-"));
    process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
    saved = join(folder, "stdin");
    writeFileSync(saved, content);
  }
  return saved;
}

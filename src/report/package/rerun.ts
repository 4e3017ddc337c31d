import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { VolbookError } from "../../base/errors.js";
import { writeWhole } from "../../base/files.js";
import { isInside } from "../../base/installation.js";
import { type ExecuteOptions, executeNotebook } from "../../notebook/executor/execute.js";
import { readNotebook } from "../../notebook/formats/read.js";
import type { ExecutedNotebook } from "../../notebook/types.js";
import { isBuiltIn } from "../document/paths.js";
import type { Installed } from "./imported.js";
import type { Source } from "./sources.js";

export interface Rerun {
  executed: ExecutedNotebook;
  /** Files that it read from outside its folder. */
  strays: string[];
}

/** Runs the sources in a new folder, without the cache. The folder lasts as long as `use` does. */
export async function rerun<T>(
  sources: Source[],
  packages: Installed[],
  options: Pick<ExecuteOptions, "timeout" | "signal" | "types" | "environment">,
  use: (rerun: Rerun) => Promise<T>,
): Promise<T> {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "volbook-package-")));
  try {
    for (const { path, content } of sources) writeWhole(join(folder, path), content);
    for (const installed of packages) {
      const link = join(folder, "node_modules", installed.name);
      mkdirSync(dirname(link), { recursive: true });
      symlinkSync(installed.folder, link, "junction");
    }
    const { path } = sources.find(({ role }) => role === "notebook") as Source;
    const executed = await executeNotebook(readNotebook(join(folder, path)), { cache: false, ...options });
    const homes = [folder, ...packages.map((installed) => realpathSync(installed.folder))];
    const strays = executed.inputs
      .map((input) => input.path)
      .filter((file) => !homes.some((home) => isInside(home, file)) && !isBuiltIn(file));
    return await use({ executed, strays });
  } catch (error) {
    if (error instanceof VolbookError) error.message = error.message.replaceAll(join(folder, "/"), "");
    throw error;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

import { existsSync, readFileSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { VolbookError } from "../../base/errors.js";
import { writeWhole } from "../../base/files.js";
import { built } from "../../base/installation.js";
import { KERNEL } from "../formats/ipynb.js";

/** Where Jupyter and VS Code look for one user's kernels. */
function userFolder(): string {
  const { JUPYTER_DATA_DIR, XDG_DATA_HOME, APPDATA } = process.env;
  if (JUPYTER_DATA_DIR) return JUPYTER_DATA_DIR;
  if (process.platform === "darwin") return join(homedir(), "Library", "Jupyter");
  if (process.platform === "win32" && APPDATA) return join(APPDATA, "jupyter");
  return join(XDG_DATA_HOME || join(homedir(), ".local", "share"), "jupyter");
}

/** Registers the kernel, for the user or under a prefix such as a virtual environment. Returns the kernelspec's folder. */
export function installKernel(prefix?: string): string {
  const { name, ...names } = KERNEL;
  const folder = resolve(prefix === undefined ? userFolder() : join(prefix, "share", "jupyter"), "kernels", name);
  // Absolute, because an editor seldom has the PATH of the shell that installed Node.
  const argv = [process.execPath, built("cli", "main.js"), "kernel", "start", "{connection_file}"];
  writeWhole(
    join(folder, "kernel.json"),
    `${JSON.stringify({ argv, ...names, interrupt_mode: "message" }, null, 2)}\n`,
  );
  return folder;
}

/** Jupyter's folders, in the order in which it looks. */
function searchedFolders(): string[] {
  const { JUPYTER_PATH, VIRTUAL_ENV, CONDA_PREFIX, PROGRAMDATA } = process.env;
  const under = (...prefixes: (string | undefined)[]): string[] =>
    prefixes.flatMap((prefix) => (prefix ? join(prefix, "share", "jupyter") : []));
  const system = PROGRAMDATA ? [join(PROGRAMDATA, "jupyter")] : under("/usr/local", "/usr");
  const chosen = JUPYTER_PATH ? JUPYTER_PATH.split(delimiter) : [];
  return [...chosen, ...under(VIRTUAL_ENV, CONDA_PREFIX), userFolder(), ...system];
}

function faultOf(spec: string): string | null {
  let paths: string[];
  try {
    paths = JSON.parse(readFileSync(spec, "utf8")).argv.slice(0, 2);
  } catch {
    return "is damaged";
  }
  const gone = paths.find((path) => !existsSync(path));
  if (gone) return `names ${gone}, which is gone`;
  const isThis = paths[1] && realpathSync(paths[1]) === realpathSync(built("cli", "main.js"));
  return isThis ? null : `starts another volbook, ${paths[1]}`;
}

/** The kernelspec that Jupyter would use, or null. It is an error if that would not start this volbook. */
export function registeredKernel(): string | null {
  const specIn = (folder: string): string => join(folder, "kernels", KERNEL.name, "kernel.json");
  const folder = searchedFolders().find((candidate) => existsSync(specIn(candidate)));
  if (!folder) return null;
  const fault = faultOf(specIn(folder));
  if (!fault) return specIn(folder);
  const cure = folder === userFolder() ? "Run" : "Remove its folder, and run";
  throw new VolbookError(`${specIn(folder)} ${fault}. ${cure}: volbook kernel install`);
}

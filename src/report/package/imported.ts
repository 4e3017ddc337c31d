// The npm packages, other than volbook's own, that a notebook imports.
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { LENT_PACKAGES, manifestIn } from "../../base/installation.js";
import { PACKAGE_NAME } from "./manifest.js";

export interface Installed {
  name: string;
  version: string;
  folder: string;
}

/** The package as code in a folder would find it. */
export function findPackage(name: string, from: string): Installed | null {
  const homes = createRequire(join(from, "notebook.js")).resolve.paths(`${name}/package.json`) ?? [];
  const folder = homes.map((home) => join(home, name)).find((path) => existsSync(join(path, "package.json")));
  if (!folder) return null;
  return { name, folder, version: manifestIn(folder).version };
}

export function importedPackages(code: string, from: string): Installed[] {
  const imports = code.matchAll(/\b(?:from|import|require)\s*\(?\s*["']((?:@[^/"']+\/)?[^/"']+)/g);
  const names = new Set([...imports].map(([, name]) => name));
  return [...names]
    .filter((name) => PACKAGE_NAME.test(name) && !["volbook", ...LENT_PACKAGES].includes(name))
    .sort()
    .flatMap((name) => findPackage(name, from) ?? []);
}

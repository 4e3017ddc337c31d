import { VolbookError } from "../../base/errors.js";
import { isRecord } from "../../base/options.js";
import { type Files, isSafePath } from "./archive.js";

/** Format 1 held no software: it named volbook's version alone. */
export const FORMAT_VERSION = 2;
export const MANIFEST = "manifest.json";
/** The PDF's hash is kept beside it, since its bytes depend on the browser and the manifest's must not. */
export const PDF = { path: "report.pdf", hash: "report.pdf.sha256" };

const ROLES = ["notebook", "module", "data", "resource", "result", "document", "software"] as const;

export interface ListedFile {
  path: string;
  role: (typeof ROLES)[number];
  sha256: string;
  /** False for data that was left out. */
  included: boolean;
}

export interface Manifest {
  formatVersion: number;
  /** The versions that made the package. */
  volbook: string;
  node: string;
  created: string;
  /** Other npm packages that the notebook imports, with their versions. */
  packages: Record<string, string>;
  /** For the record: the packed notebook has them as its defaults. */
  params: Record<string, unknown>;
  seeds: number[];
  /** Data that comes with volbook, and so is not packed. */
  builtIn: { name: string; sha256: string }[];
  files: ListedFile[];
}

export const jsonFile = (value: unknown): Buffer => Buffer.from(`${JSON.stringify(value, null, 2)}\n`);

export const PACKAGE_NAME = /^(@[\w-][\w.-]*\/)?[\w-][\w.-]*$/;

const isListedFile = (file: ListedFile): boolean =>
  isRecord(file) &&
  typeof file.path === "string" &&
  ROLES.includes(file.role) &&
  /^[\da-f]{64}$/.test(file.sha256) &&
  (file.included === true || (file.included === false && file.role === "data"));

export function readManifest(name: string, files: Files): Manifest {
  const damaged = (fault: string): VolbookError =>
    new VolbookError(`${name} is not a whole volbook package: ${fault}. Ask its author for the zip that pack wrote.`);
  if (!files.has(MANIFEST)) throw damaged(`it has no ${MANIFEST}`);
  let manifest: Manifest;
  try {
    manifest = Object(JSON.parse(new TextDecoder().decode(files.get(MANIFEST))));
  } catch {
    throw damaged(`${MANIFEST} is not JSON`);
  }
  if (manifest.formatVersion > FORMAT_VERSION) {
    throw new VolbookError(
      `${name} is in format version ${manifest.formatVersion}, which is newer than this volbook reads (${FORMAT_VERSION}). Upgrade volbook.`,
    );
  }
  const whole =
    [1, FORMAT_VERSION].includes(manifest.formatVersion) &&
    typeof manifest.volbook === "string" &&
    isRecord(manifest.packages) &&
    Object.keys(manifest.packages).every((key) => PACKAGE_NAME.test(key)) &&
    Array.isArray(manifest.builtIn) &&
    manifest.builtIn.every(isRecord) &&
    Array.isArray(manifest.files) &&
    manifest.files.every(isListedFile) &&
    manifest.files.filter(({ role }) => role === "notebook").length === 1;
  if (!whole) throw damaged(`${MANIFEST} has a field that is missing or wrong`);
  const unsafe = manifest.files.find(({ path }) => !isSafePath(path));
  if (!unsafe) return manifest;
  throw new VolbookError(
    `${name}: its manifest lists ${JSON.stringify(unsafe.path)}, which could land outside the package's folder, so it is refused.`,
  );
}

import { chmodSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

export const [SOURCE, STRIPPED] = ["src", ".stripped"].map((name) =>
  fileURLToPath(new URL(`../../${name}`, import.meta.url)),
);

function stripTypes() {
  const files = readdirSync(SOURCE, { recursive: true }).filter((file) => /(?<!\.d)\.ts$/.test(file));
  rmSync(STRIPPED, { recursive: true, force: true });
  buildSync({
    entryPoints: files.map((file) => join(SOURCE, file)),
    outdir: STRIPPED,
    sourcemap: true,
    sourcesContent: false,
  });
}

/** Strips the source of its types. Makes the folder that holds every `scratch` of a run, and removes it at the end. */
export default function setup() {
  // Each project of a run calls this.
  if (process.env.VOLBOOK_TEST_FOLDER) return undefined;
  stripTypes();
  const folder = mkdtempSync(join(tmpdir(), "volbook-run-"));
  // Some tests act as another user.
  chmodSync(folder, 0o755);
  process.env.VOLBOOK_TEST_FOLDER = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}

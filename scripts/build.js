// Compiles src/ to dist/, bundles it, and copies in what the program reads.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundle } from "./bundle.js";
import { pageScripts } from "./page-scripts.js";
import { readyCells } from "./ready-cells.js";
import { vendor } from "./vendor.js";

rmSync("dist", { recursive: true, force: true });
// By its path: the compiler that checks notebook cells also installs a `tsc`, and npm links either one.
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
await pageScripts();
const vendored = await vendor();
await readyCells();
await bundle(vendored);
chmodSync("dist/cli/main.js", 0o755);
mkdirSync("dist/example");
copyFileSync("node_modules/vega-datasets/data/sp500-2000.csv", "dist/example/sp500-2000.csv");
copyFileSync("src/notebook/checker/jstat.d.ts", "dist/notebook/checker/jstat.d.ts");
// A global install has no lock of its own, and pack needs the hashes of the dependencies.
copyFileSync("package-lock.json", "dist/lock.json");

// Caches are keyed by this digest, since two builds from git may share a version.
const digest = createHash("sha256").update(readFileSync("dist/lock.json"));
for (const name of readdirSync("dist/bundle").sort()) digest.update(readFileSync(join("dist/bundle", name)));
writeFileSync("dist/digest.txt", digest.digest("hex"));

// Puts what we use of some packages in dist/vendor/, one file each, with their licences. Some are too large to have
// users install, and the rest are slow to load from many files. src/base/vendored.ts loads them.
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

const COMPILER = "@tslab/typescript-for-tslab";

/**
 * `required` marks what only `loadVendored` reaches, and no import. `unused` matches the imports of code that we
 * do not need, and `instead` is what stands for it. The browser's edition of Vega reads no files.
 */
const PACKAGES = {
  [COMPILER]: { required: true, unused: /^source-map-support$/ },
  "tslab/dist/converter.js": { required: true },
  // It would load the compiler to look for directives in a source that we leave empty.
  "tslab/dist/executor.js": { required: true, unused: /^\.\/metadata$/, instead: "{ getCodeMetadata: () => ({}) }" },
  "tslab/dist/inspect.js": { required: true },
  "puppeteer-core": { unused: /^(chromium-bidi|proxy-agent|extract-zip|tar-fs|yargs|progress)\b/ },
  vega: { platform: "browser" },
  "vega-format": {},
  "vega-scale": {},
  "vega-lite": { platform: "browser" },
  commander: {},
  katex: {},
  "markdown-it": {},
  "ml-matrix": {},
  yaml: {},
};

const KEPT = "node_modules/.cache/volbook";
const RECIPE = createHash("sha256")
  .update(readFileSync(new URL(import.meta.url)))
  .digest("hex");

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));
const fileOf = (name) => `${name.replace(/\W+/g, "-").replace(/^-/, "")}.cjs`;
const versionIn = (folder) => existsSync(folder) && readJson(join(folder, "package.json")).version;

async function make(name, { required, unused, instead = "{}", platform = "node" }) {
  const exported = required ? [] : Object.keys(await import(name));
  const names = exported.filter((key) => /^[\w$]+$/.test(key) && key !== "__esModule");
  const imports = {
    name: "imports",
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /./ }, ({ path }) => {
        if (path !== name && path in PACKAGES) return { path, external: true };
        return unused?.test(path) ? { path, namespace: "unused" } : undefined;
      });
      onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: `module.exports = ${instead};` }));
    },
  };
  const contents = required ? `module.exports = require("${name}");` : `export { ${names} } from "${name}";`;
  const { metafile } = await build({
    stdin: { contents, resolveDir: "." },
    outfile: join(KEPT, fileOf(name)),
    bundle: true,
    minify: true,
    lineLimit: 400,
    format: "cjs",
    platform,
    supported: { "dynamic-import": false },
    metafile: true,
    logLevel: "error",
    plugins: [imports],
  });
  const folders = Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/(?:@.+?\/)?[^/]+/.exec(path) ?? []);
  return { recipe: RECIPE, names, sources: Object.fromEntries(folders.map((folder) => [folder, versionIn(folder)])) };
}

/** Made again only when this script, or a package that went into it, has changed. */
async function upToDate(name) {
  const note = join(KEPT, `${fileOf(name)}.json`);
  const kept = existsSync(note) && readJson(note);
  const isCurrent = ([folder, version]) => versionIn(folder) === version;
  if (kept.recipe === RECIPE && Object.entries(kept.sources).every(isCurrent)) return kept;
  const made = await make(name, PACKAGES[name]);
  writeFileSync(note, JSON.stringify(made));
  return made;
}

function notice(folder) {
  const { name, version, license } = readJson(join(folder, "package.json"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|thirdpartynotice)/i.test(file));
  const texts = files.sort().map((file) => readFileSync(join(folder, file), "utf8").trim());
  const otherwise = "Its copyright notices are at the end of its bundle.";
  return `${"=".repeat(80)}\n${name} ${version}, ${license}\n\n${texts.join("\n\n") || otherwise}\n`;
}

/** Gives the names that each package exports. */
export async function vendor() {
  mkdirSync("dist/vendor");
  const exports = new Map();
  const folders = new Set();
  const files = {};
  for (const name of Object.keys(PACKAGES)) {
    const { names, sources } = await upToDate(name);
    files[name] = fileOf(name);
    copyFileSync(join(KEPT, files[name]), join("dist/vendor", files[name]));
    if (!PACKAGES[name].required) exports.set(name, names);
    for (const folder of Object.keys(sources)) folders.add(folder);
  }
  // The compiler looks beside itself for the types of the language.
  const library = join("node_modules", COMPILER, "lib");
  for (const file of readdirSync(library).filter((name) => /^lib\..*d\.ts$/.test(name))) {
    copyFileSync(join(library, file), join("dist/vendor", file));
  }
  writeFileSync("dist/vendor/files.json", JSON.stringify(files, null, 2));
  writeFileSync("dist/vendor/LICENSES.txt", [...new Set([...folders].sort().map(notice))].join("\n"));
  return exports;
}

// Joins the compiler's modules into a few files in dist/bundle/, which Node loads in a fraction of the time.
import { readFileSync, writeFileSync } from "node:fs";
import { posix, relative, resolve, sep } from "node:path";
import { build } from "esbuild";

/** What a user imports, and what a small thread starts from. Each is replaced by a link to its bundle, an ES module. */
const MODULES = [
  "index",
  "studies/index",
  "base/vendored",
  "batch/job",
  "notebook/checker/thread",
  "notebook/runtime/hooks",
  "notebook/runtime/main",
  "notebook/runtime/supervisor",
];

/**
 * What starts from the program: one script with all of volbook, whose compiled code can be kept, as that of an ES module
 * cannot. Each is replaced by a call of `fromProgram`.
 */
const STARTS = ["cli/main", "studies/threads/helper"];
/** The process that runs cells takes these from the program too. */
const FOR_CELLS = ["notebook/runtime/serve", "index", "studies/index"];

const bundleName = (entry) => entry.replaceAll("/", "-");

/** A bundled module keeps the address that it has in dist/, so that the paths which it builds stay right. */
const ownAddress = (bundleUrl) => ({
  name: "own-address",
  setup({ onLoad }) {
    onLoad({ filter: /\.js$/, namespace: "file" }, ({ path }) => {
      const address = `new URL("../${relative("dist", path).split(sep).join("/")}", ${bundleUrl}).href`;
      return { contents: readFileSync(path, "utf8").replaceAll("import.meta.url", address) };
    });
  },
});

/** An import of a vendored package becomes a call of `loadVendored`. */
const vendoredImports = (exports) => ({
  name: "vendored-imports",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^[^./]/ }, ({ path }) => (exports.has(path) ? { path, namespace: "vendored" } : undefined));
    onLoad({ filter: /./, namespace: "vendored" }, ({ path }) => ({
      resolveDir: resolve("dist"),
      contents: [
        'import { loadVendored } from "./base/vendored.js";',
        `const pick = (name) => loadVendored("${path}")[name];`,
        ...exports.get(path).map((name) => `const _${name} = /* @__PURE__ */ pick("${name}");`),
        ...exports.get(path).map((name) => `export { _${name} as ${name} };`),
      ].join("\n"),
    }));
  },
});

/** The program is handed the module that loaded it, in place of a copy. */
const handedLoader = {
  name: "handed-loader",
  setup({ onResolve }) {
    onResolve({ filter: /\/vendored\.js$/ }, () => ({ path: "loader", external: true }));
  },
};

function replace(entry, statement, target) {
  const shebang = /^#!.*\n/.exec(readFileSync(`dist/${entry}.js`, "utf8")) ?? "";
  const path = posix.relative(posix.dirname(entry), `bundle/${bundleName(target)}.js`).replace(/^\w/, "./$&");
  writeFileSync(`dist/${entry}.js`, `${shebang}${statement(path)}\n`);
}

/** `exports` has the names that each vendored package exports. */
export async function bundle(exports) {
  const common = { bundle: true, platform: "node", packages: "external" };
  const parts = [...STARTS, ...FOR_CELLS].map((entry) => `"${entry}": () => require("./dist/${entry}.js")`);
  await Promise.all([
    build({
      ...common,
      entryPoints: Object.fromEntries(MODULES.map((entry) => [bundleName(entry), `dist/${entry}.js`])),
      outdir: "dist/bundle",
      splitting: true,
      format: "esm",
      plugins: [vendoredImports(exports), ownAddress("import.meta.url")],
    }),
    build({
      ...common,
      stdin: { contents: `module.exports = { ${parts} };`, resolveDir: "." },
      outfile: "dist/bundle/program.cjs",
      format: "cjs",
      minifyWhitespace: true,
      lineLimit: 200,
      banner: { js: '"use strict"; const PROGRAM_URL = require("node:url").pathToFileURL(__filename);' },
      supported: { "dynamic-import": false },
      plugins: [handedLoader, vendoredImports(exports), ownAddress("PROGRAM_URL")],
    }),
  ]);
  for (const entry of MODULES) replace(entry, (path) => `export * from "${path}";`, entry);
  for (const entry of STARTS) {
    replace(entry, (path) => `import { fromProgram } from "${path}";\n\nfromProgram("${entry}");`, "base/vendored");
  }
  // The other modules serve the benchmark, and are not published.
  const published = ["bundle/*", ...MODULES, ...STARTS].map((name) => `!/${name}.js\n`);
  writeFileSync("dist/.npmignore", `*.js\n${published.join("")}`);
}

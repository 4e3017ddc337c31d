import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { built, manifestIn, ROOT } from "../src/base/installation.js";
import { scratch } from "./support/cli.js";

const { dependencies, optionalDependencies } = manifestIn(ROOT);
const packageOf = (specifier) => /^(@.+?\/)?[^/]+/.exec(specifier)[0];
const isInstalled = (specifier) =>
  isBuiltin(specifier) || packageOf(specifier) in { volbook: "", ...dependencies, ...optionalDependencies };
const specifiersIn = (file, pattern) => [...readFileSync(file, "utf8").matchAll(pattern)].map(([, name]) => name);

test("the bundles load only what users have installed", () => {
  const pattern = /(?:^(?:import|\}).* from |\b(?:import|require\d*|resolveModule)\()"([^."][^"]*)"/gm;
  const names = readdirSync(built("bundle")).flatMap((file) => specifiersIn(built("bundle", file), pattern));
  expect(names).toContain("zeromq");
  // The program is handed its loader.
  expect(names.filter((name) => !isInstalled(name) && name !== "loader")).toEqual([]);
});

test("and so do the public types", () => {
  const files = new Set([built("index.d.ts"), built("studies", "index.d.ts")]);
  for (const file of files) {
    for (const name of specifiersIn(file, /(?:^(?:import|export).* from |\bimport\()"([^"]+)"/gm)) {
      if (name.startsWith(".")) files.add(join(dirname(file), name.replace(/\.js$/, ".d.ts")));
      else expect(isInstalled(name), `${file} imports ${name}`).toBe(true);
    }
  }
  expect(files.size).toBeGreaterThan(20);
});

test("each module that a thread or a process starts from is published", () => {
  const sources = readdirSync(join(ROOT, "src"), { recursive: true }).filter((file) => file.endsWith(".ts"));
  const started = sources.flatMap((file) => specifiersIn(join(ROOT, "src", file), /\bbuilt\(("[^)]*\.js")\)/g));
  expect(started.length).toBeGreaterThan(2);
  const published = readFileSync(built(".npmignore"), "utf8").split("\n");
  for (const parts of started) expect(published).toContain(`!/${JSON.parse(`[${parts}]`).join("/")}`);
});

test("each vendored package has its licence beside it", () => {
  const notices = readFileSync(built("vendor", "LICENSES.txt"), "utf8");
  for (const name of Object.keys(JSON.parse(readFileSync(built("vendor", "files.json"), "utf8")))) {
    expect(notices).toContain(`=\n${packageOf(name)} `);
  }
  expect(notices).toContain("Apache License");
  expect(notices).not.toMatch(/^\S+ [\d.]+, .*GPL/m);
});

test("compiled code is kept, and is made again if it is damaged", () => {
  const home = scratch();
  const script = `const { loadVendored, keepCompiledCode } = await import("./dist/base/vendored.js");
    console.log(loadVendored("yaml").parse("a: 1").a);
    keepCompiledCode();`;
  const options = { cwd: ROOT, env: { XDG_CACHE_HOME: home }, encoding: "utf8" };
  const run = () => spawnSync(process.execPath, ["--input-type=module", "-e", script], options).stdout;
  expect(run()).toBe("1\n");
  const folder = join(home, "volbook", "compiled");
  const path = join(folder, readdirSync(folder)[0]);
  const damaged = readFileSync(path).fill(255, 2000, 60_000);
  writeFileSync(path, damaged);
  expect(run()).toBe("1\n");
  expect(readFileSync(path).equals(damaged)).toBe(false);
});

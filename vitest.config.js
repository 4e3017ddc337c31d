import { dirname, resolve, sep } from "node:path";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";
import { ENGINE_FLAGS } from "./src/base/engine.ts";
import { SOURCE, STRIPPED } from "./test/support/run.ts";

/** These replace or reload a module, which the files after them must not see. */
const ALONE = [
  "test/models/without-webassembly.test.ts",
  "test/report/browser.test.ts",
  "test/report/browser-start.test.ts",
];

/** Has Node load the source itself, with its types stripped. Under Vitest's loader, numerical code takes half as long again. */
const natively = {
  name: "natively",
  enforce: "pre",
  resolveId(id, importer) {
    const path = importer && id.startsWith(".") ? resolve(dirname(importer), id) : "";
    return path.startsWith(SOURCE + sep) ? path.replace(SOURCE, STRIPPED) : null;
  },
};

/** These take longest. Left to the end, one would keep a single core busy. */
const SLOW = /(docs|studies.report|jupyter|cli.batch|papers|contract|writers|package)\.test\.ts$/;

class SlowFirst extends BaseSequencer {
  async sort(files) {
    // A process that is ended to make way for one that runs alone loses all that it has compiled.
    const urgency = ({ project, moduleId }) => (project.name === "alone" ? 2 : Number(SLOW.test(moduleId)));
    return (await super.sort(files)).sort((a, b) => urgency(b) - urgency(a));
  }
}

export default defineConfig({
  test: {
    globalSetup: ["test/support/run.ts"],
    setupFiles: ["test/support/setup.ts"],
    // A test process may spend memory to save time.
    execArgv: [...ENGINE_FLAGS, "--heap-growing-percent=200", "--enable-source-maps"],
    sequence: { sequencer: SlowFirst },
    testTimeout: 180_000,
    hookTimeout: 180_000,
    maxWorkers: 3,
    // Biome cannot do this check here, for it takes our `fit` for a focused test.
    allowOnly: false,
    projects: [
      { extends: true, test: { name: "alone", include: ALONE } },
      {
        extends: true,
        plugins: [natively],
        // The others share a process, so the library is loaded and its models are compiled once.
        // The test of the install needs the registry, and has a command of its own.
        test: {
          name: "shared",
          include: ["test/**/*.test.ts"],
          exclude: [...ALONE, "test/install/**"],
          isolate: false,
          server: { deps: { external: [/[\\/]\.stripped[\\/]/] } },
        },
      },
    ],
  },
});

// Runs the examples of the manual. The `ts` blocks are cells of a notebook, so they are type-checked too, and a page's `sh`
// blocks are one script. A block with any other word after its language is not run.
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { fit, simulate } from "../src/index.js";
import { MODELS } from "../src/models/spec.js";
import { VARIANCE_MODELS } from "../src/models/variance/registry.js";
import { installedBrowsers } from "../src/report/pdf/browser.js";
import { serial, weekdays, workbook } from "./data/files.js";
import { specOf } from "./models/cases.js";
import { CLI, scratch, volbook } from "./support/cli.js";
import { describeWith, ROOT } from "./support/needs.js";
import { STRIPPED } from "./support/run.js";

const PAGES = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)];
const read = (page) => readFileSync(join(ROOT, page), "utf8");
const blocks = (page, info) =>
  [...read(page).matchAll(/^(`{3,})(.*)\n([\s\S]*?)^\1$/gm)].flatMap(([, , own, code]) => (own === info ? code : []));

/** A folder with the files that the examples name. */
function workplace() {
  const folder = scratch();
  const dates = weekdays(400);
  const prices = (seed, start = 100) => {
    let price = start;
    return simulate(specOf("gjr", "t"), { n: 800, seed }).returns.values.map((r) => (price *= Math.exp(r / 100)));
  };
  const csv = (columns, days = weekdays(800)) =>
    [
      ["date", ...Object.keys(columns)],
      ...days.map((date, t) => [date, ...Object.values(columns).map((values) => values[t])]),
    ].join("\n");
  const files = {
    "prices.csv": csv({ close: prices(1) }),
    "wig.csv": csv({ close: prices(2) }, dates),
    "portfolio.csv": csv({ oil: prices(3), gold: prices(4) }),
    "quotes.csv": csv({ spot: prices(5, 25), points: prices(6), rate: prices(7, 3), foreign: prices(8, 2) }, dates),
    "oil.xlsx": workbook({ Oil: [["Date", "Close"], ...dates.map((date, t) => [serial(date), 50 + (t % 7)])] }),
    "gold.json": JSON.stringify(dates.map((date, t) => ({ date, close: 900 + (t % 11) }))),
    "oil.md": blocks("docs/notebooks.md", "md")[0],
    volbook: `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`,
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  chmodSync(join(folder, "volbook"), 0o755);
  return folder;
}

describe("the code of the manual", () => {
  const pages = PAGES.filter((page) => blocks(page, "ts").length > 0);

  // One notebook includes them all, since starting one costs far more than a page's code. An error names its page.
  test("runs", () => {
    const cwd = workplace();
    const includes = pages.map((page) => {
      const cells = blocks(page, "ts").map((code) => `\`\`\`{ts}\n${code}\`\`\`\n`);
      writeFileSync(join(cwd, basename(page)), cells.join("\n"));
      return `{{< include ${basename(page)} >}}\n`;
    });
    writeFileSync(join(cwd, "manual.md"), includes.join("\n"));
    const { status, stderr } = volbook(["render", "manual.md", "-o", "manual.ipynb"], { cwd });
    expect(status, stderr).toBe(0);
  });

  test("of each page compiles alone, with no name from another page", () => {
    const cwd = scratch();
    for (const page of pages) writeFileSync(join(cwd, `${basename(page, ".md")}.mts`), blocks(page, "ts").join("\n"));
    const modules = join(ROOT, "node_modules");
    const compilerOptions = {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      module: "preserve",
      types: ["node"],
      typeRoots: [join(modules, "@types")],
      paths: {
        volbook: [join(ROOT, "dist/index.d.ts")],
        "volbook/studies": [join(ROOT, "dist/studies/index.d.ts")],
        "*": [join(modules, "*")],
      },
    };
    writeFileSync(join(cwd, "tsconfig.json"), JSON.stringify({ compilerOptions }));
    const { status, stdout } = spawnSync(process.execPath, [join(modules, "typescript/bin/tsc")], {
      cwd,
      encoding: "utf8",
    });
    expect(status, stdout).toBe(0);
  });
});

describeWith("a shell and a browser", process.platform !== "win32" && installedBrowsers().length > 0)(
  "the commands of the manual",
  () => {
    test.each(PAGES.filter((page) => blocks(page, "sh").length > 0))("%s", (page) => {
      const cwd = workplace();
      const env = { ...process.env, PATH: `${cwd}:${process.env.PATH}` };
      const { status, stderr } = spawnSync("sh", ["-e", "-c", blocks(page, "sh").join("")], {
        cwd,
        env,
        encoding: "utf8",
      });
      expect(status, stderr).toBe(0);
    });
  },
);

test("the model that the manual adds is GJR without its alpha", async () => {
  const file = join(scratch(), "downside.ts");
  const [source] = blocks("docs/architecture.md", "ts model");
  writeFileSync(
    file,
    source.replace(
      /from "(.*)\.js"/g,
      (_, path) => `from ${JSON.stringify(join(STRIPPED, "models/variance", `${path}.js`))}`,
    ),
  );
  VARIANCE_MODELS.downside = (await import(file)).downside;
  MODELS.push("downside");
  onTestFinished(() => {
    MODELS.pop();
    delete VARIANCE_MODELS.downside;
  });
  const { returns } = simulate(specOf("gjr", "skew-t"), { n: 1000 });
  const [own, gjr] = [{ model: "downside" }, { model: "gjr", fixed: { alpha1: 0 } }].map((spec) =>
    fit(returns, { ...spec, dist: "skew-t" }),
  );
  expect([own.logLikelihood, own.persistence]).toEqual([
    expect.closeTo(gjr.logLikelihood, 6),
    expect.closeTo(gjr.persistence, 5),
  ]);
});

test("every link in the manual leads to a file, and to a heading in it", () => {
  const anchors = (text) =>
    [...text.matchAll(/^#+ (.*)/gm)].map(([, words]) =>
      words
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const links = PAGES.flatMap((page) =>
    [
      ...read(page)
        .replace(/^(`{3,})[\s\S]*?^\1$|`[^`\n]*`/gm, "")
        .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g),
    ].map(([, file, anchor]) => ({
      page,
      target: file ? join(dirname(page), file) : page,
      anchor,
    })),
  );
  expect(links.length).toBeGreaterThan(20);
  expect(
    links.filter(
      ({ target, anchor }) => !existsSync(join(ROOT, target)) || (anchor && !anchors(read(target)).includes(anchor)),
    ),
  ).toEqual([]);
});

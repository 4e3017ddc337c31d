import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { storedOutputs } from "../../src/notebook/cache/stored.js";
import { checkTypes } from "../../src/notebook/checker/notebook.js";
import { planSteps } from "../../src/notebook/executor/plan.js";
import { readNotebook } from "../../src/notebook/formats/read.js";
import { serializeNotebook } from "../../src/notebook/formats/write.js";
import { templateNames, templatePath } from "../../src/notebook/ready/templates.js";
import { command } from "../support/command.js";
import { folderWith } from "../support/folders.js";
import { ROOT } from "../support/needs.js";
import { cell, runIn } from "./support.js";

const sources = (path) => readNotebook(path).cells.map(({ source }) => source);

test("init points the notebook at the data from its own folder, and replaces nothing", async () => {
  const cwd = folderWith({ "a.csv": "", "b.csv": "", "rv.csv": "", "paper/references.bib": "mine" });
  const args = ["init", "a.csv", "b.csv", "--realized", "rv.csv", "--percent", "--grid", "10", "-o", "paper/n.ipynb"];
  expect((await command(args, { cwd })).stdout).toBe("paper/n.ipynb\npaper/references-2.bib\n");
  expect(readNotebook(join(cwd, "paper/n.ipynb")).frontMatter).toMatchObject({
    bibliography: "references-2.bib",
    params: {
      data: ["../a.csv", "../b.csv"],
      realized: "../rv.csv",
      read: { percent: true },
      readRealized: { grid: 10 },
    },
  });
  expect(readFileSync(join(cwd, "paper/references.bib"), "utf8")).toBe("mine");

  expect(await command(args, { cwd })).toMatchObject({ status: 1, stderr: expect.stringContaining("--force") });
  expect((await command([...args, "--force"], { cwd })).status).toBe(0);
  expect(await command(["init", "none.csv"], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("none.csv"),
  });
  expect((await command(["init", "--template", "none"], { cwd })).status).toBe(2);
  expect(readdirSync(cwd)).not.toContain("study.md");
});

test.each(templateNames())("init starts from %s, and convert keeps all of it", async (name) => {
  const cwd = folderWith({});
  expect((await command(["init", "--template", name, "-o", "n.ipynb"], { cwd })).status).toBe(0);
  expect((await command(["convert", "n.ipynb"], { cwd })).stdout).toBe("n.md\n");
  expect(sources(join(cwd, "n.md"))).toEqual(sources(templatePath(name)));
  expect(readNotebook(join(cwd, "n.md")).frontMatter).toEqual(readNotebook(templatePath(name)).frontMatter);
});

// They are checked only once edited. So each is given one more cell, whose module shows that the check reached the end.
test.each(templateNames())("the types of %s hold", async (name) => {
  const folder = folderWith({ "end.ts": "export type End = 0;" });
  const notebook = { ...readNotebook(templatePath(name)), path: join(folder, "n.md") };
  const steps = [...planSteps(notebook), { step: { code: 'import type { End } from "./end.js";' } }];
  const { failure, modules } = await checkTypes(notebook, steps, { cache: false, again: true }).checked;
  expect([failure, modules[0].path]).toEqual([null, join(folder, "end.ts")]);
});

test("convert replaces only a file that is named", async () => {
  const cwd = folderWith({ "n.md": "Prose", "n.ipynb": "mine" });
  expect((await command(["convert", "n.md"], { cwd })).status).toBe(1);
  expect(readFileSync(join(cwd, "n.ipynb"), "utf8")).toBe("mine");
  expect((await command(["convert", "n.md", "-o", "n.ipynb"], { cwd })).status).toBe(0);
  expect(sources(join(cwd, "n.ipynb"))).toEqual(["Prose"]);
});

test("an executed notebook names its data from where it is written, and gives back all that the run knew", async () => {
  const code = 'require("node:fs").readFileSync(params.data, "utf8")';
  const folder = folderWith({
    "n.md": `---\ntitle: "\`{ts} 1 / 4\`"\nparams: { data: "" }\n---\n${cell(code)}`,
    "a.txt": "a",
    "out/keep": "",
  });
  const executed = await runIn(folder, { params: { data: join(folder, "a.txt") } });
  const path = join(folder, "out", "n.ipynb");
  const text = serializeNotebook(executed, "ipynb", path);
  const reread = (content) => {
    writeFileSync(path, content);
    return storedOutputs(readNotebook(path));
  };
  expect(text).not.toContain(folder);
  const { inputs, inline, cells } = executed;
  expect(reread(text)).toMatchObject({
    params: { data: "../a.txt" },
    inputs,
    inline,
    cells: [{ outputs: [{ data: cells[0].outputs[0].data }] }],
  });

  expect(() => reread(text.replace('"version": 1', '"version": 2'))).toThrow("Upgrade volbook");
  const failed = JSON.parse(text);
  failed.cells[2].outputs = [{ output_type: "error", ename: "Error", evalue: "no", traceback: [] }];
  expect(() => reread(JSON.stringify(failed))).toThrow(
    "cell 3, line 1: the cell failed when it was last run (Error: no)",
  );
});

test("the tour is kept with small outputs and no path of a machine", () => {
  const text = readFileSync(templatePath("tour"), "utf8");
  const shown = readNotebook(templatePath("tour")).cells.flatMap((part) => part.outputs ?? []);
  expect(shown.filter(({ data }) => data?.["image/svg+xml"]).length).toBeGreaterThan(0);
  expect(text.length).toBeLessThan(400_000);
  expect(text).not.toMatch(/"\/(tmp|home|Users|work)\//);
  expect(text).not.toContain(ROOT);
});

test("a notebook of a later format is refused", async () => {
  const cwd = folderWith({ "n.md": "---\nformat-version: 2\n---\nText" });
  const { status, stderr } = await command(["render", "n.md"], { cwd });
  expect([status, stderr]).toEqual([1, "n.md has format-version 2, and this volbook reads 1. Upgrade volbook.\n"]);
});

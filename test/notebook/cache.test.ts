import { readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { storedOutputs } from "../../src/notebook/cache/stored.js";
import { checkTypes } from "../../src/notebook/checker/notebook.js";
import { planSteps } from "../../src/notebook/executor/plan.js";
import { readNotebook } from "../../src/notebook/formats/read.js";
import { serializeNotebook } from "../../src/notebook/formats/write.js";
import { templatePath } from "../../src/notebook/ready/templates.js";
import { folderWith } from "../support/folders.js";
import { cell, runIn, texts } from "./support.js";

const NOTEBOOK = `---
params: { k: 1 }
---
Prose.
${cell(`//| label: first
import * as fs from "node:fs";
import { m } from "./m.js";
const seen = [fs.readFileSync("data.txt", "utf8"), params.k, m, fs.readdirSync("more").length, fs.existsSync("flag")];
display(seen.join(), Math.random());`)}`;

describe("the cache", () => {
  let folder = "";
  let stamp = "";
  const write = (name, content) => writeFileSync(join(folder, name), content);
  /** What the notebook saw, and whether it ran: only then does its random number change. */
  const next = async (options = {}) => {
    const [seen, random] = texts(await runIn(folder, options))[0].split("|");
    const ran = random !== stamp;
    if (options.cache !== false) stamp = random;
    return `${seen} ${ran ? "ran" : "cached"}`;
  };
  beforeAll(async () => {
    folder = folderWith({ "n.md": NOTEBOOK, "data.txt": "a", "m.js": "export const m = 1;", "more/one": "" });
    process.env.VOLBOOK_CACHE = folderWith({});
    expect(await next()).toBe("a,1,1,1,false ran");
  });

  test("serves a notebook whose prose and options alone have changed", async () => {
    write("n.md", NOTEBOOK.replace("Prose.", "Other\n\nprose.").replace("first", "second\n//| echo: false"));
    expect(await next()).toBe("a,1,1,1,false cached");
  });

  test("notices one byte of data, even with the file's size and time unchanged", async () => {
    const { atime, mtime } = statSync(join(folder, "data.txt"));
    write("data.txt", "b");
    utimesSync(join(folder, "data.txt"), atime, mtime);
    expect(await next()).toBe("b,1,1,1,false ran");
  });

  test("notices a module, a new file in a listed folder, and a file that was looked for", async () => {
    write("m.js", "export const m = 2;");
    expect(await next()).toBe("b,1,2,1,false ran");
    write("more/two", "");
    expect(await next()).toBe("b,1,2,2,false ran");
    write("flag", "");
    expect(await next()).toBe("b,1,2,2,true ran");
  });

  test("rebuilds a damaged entry, even one that is still valid JSON", async () => {
    for (const name of readdirSync(process.env.VOLBOOK_CACHE)) {
      const path = join(process.env.VOLBOOK_CACHE, name);
      const text = readFileSync(path, "utf8");
      if (text.includes("b,1,2")) writeFileSync(path, text.replace("b,1,2", "b,9,2"));
    }
    expect(await next()).toBe("b,1,2,2,true ran");
    expect(await next()).toBe("b,1,2,2,true cached");
  });

  test("can be skipped", async () => {
    expect(await next({ cache: false })).toBe("b,1,2,2,true ran");
  });

  test("notices a parameter", async () => {
    expect(await next({ params: { k: 5 } })).toBe("b,5,2,2,true ran");
  });

  test("does not stand in for a notebook that writes a file, and may be unwritable", async () => {
    write("n.md", cell('require("node:fs").writeFileSync("out.txt", "made")'));
    await runIn(folder);
    rmSync(join(folder, "out.txt"));
    await runIn(folder);
    expect(readFileSync(join(folder, "out.txt"), "utf8")).toBe("made");

    process.env.VOLBOOK_CACHE = join(folder, "data.txt", "cache");
    write("n.md", cell("1 + 1"));
    expect(texts(await runIn(folder))).toEqual(["2"]);
  });
});

test("the cache notices an edited file of an installed package, of either kind, and of its types", async () => {
  const folder = folderWith({
    "n.md": cell('import { a } from "modern";\n[a + 0, require("old").b].join()'),
    "node_modules/modern/package.json": '{ "type": "module", "main": "index.js" }',
    "node_modules/modern/index.js": 'export { a } from "./inner.js";',
    "node_modules/modern/index.d.ts": "export const a: number;",
    "node_modules/modern/inner.js": "export const a = 1;",
    "node_modules/old/index.js": 'exports.b = require("./inner.js");',
    "node_modules/old/inner.js": "module.exports = 1;",
  });
  process.env.VOLBOOK_CACHE = folderWith({});
  const after = async (file, content) => {
    writeFileSync(join(folder, "node_modules", file), content);
    return texts(await runIn(folder))[0];
  };
  expect(await after("old/unused.js", "")).toBe("1,1");
  expect(await after("modern/inner.js", "export const a = 2;")).toBe("2,1");
  expect(await after("old/inner.js", "module.exports = 3;")).toBe("2,3");
  await expect(after("modern/index.d.ts", "export const a: symbol;")).rejects.toThrow("TypeError");
});

test("an executed notebook keeps its record when JupyterLab adds a PNG to a figure, but not when a figure changes", async () => {
  const figure = 'require("node:fs").readFileSync("data.txt");\n({ mark: "point", data: { values: [{ x: 1 }] } })';
  const folder = folderWith({ "n.md": `${cell(figure)}\nIt is \`{ts} 6 * 7\`.`, "data.txt": "a" });
  const path = join(folder, "n.ipynb");
  const saved = JSON.parse(serializeNotebook(await runIn(folder), "ipynb", path));
  const [output] = saved.cells.flatMap(({ outputs = [] }) => outputs);
  const reopened = () => {
    writeFileSync(path, JSON.stringify(saved));
    const { cells, inputs } = storedOutputs(readNotebook(path));
    return [cells.at(-1).inline["6 * 7"], inputs.length];
  };
  output.data["image/png"] = "iVBORw0KGgo=";
  output.metadata["image/png"] = { width: 1 };
  expect(reopened()).toEqual(["42", 1]);
  output.data["application/vnd.vegalite.v5+json"].mark = "bar";
  expect(reopened()).toEqual(["[6 * 7]", 0]);
});

test("the types of a ready notebook's copy are checked only once it has been edited", async () => {
  const text = readFileSync(templatePath("brief"), "utf8");
  const check = async (content) => {
    const notebook = readNotebook(join(folderWith({ "n.md": content }), "n.md"));
    return checkTypes(notebook, planSteps(notebook), { cache: false, again: true }).checked;
  };
  expect(await check(`${text}\nMore prose.`)).toEqual({ failure: null, modules: [] });
  expect((await check(`${text}\n\`{ts} absent\``)).failure.message).toContain("absent");
});

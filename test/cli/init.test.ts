import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readNotebook } from "../../src/notebook/formats/read.js";
import { command } from "../support/command.js";
import { folderWith } from "../support/folders.js";

const PORTFOLIO = ["init", "a.csv", "--template", "portfolio", "-o", "paper/n.md"];

test.each([
  [["--weights", "CL=0.6,GC=0.4", "--position", "1e6"], { weights: "CL=0.6,GC=0.4", position: 1e6 }],
  [["--weights", "0.6,0.4"], { weights: "0.6,0.4", position: null }],
  [["--weights", "w.csv"], { weights: "../w.csv" }],
])("init gives a portfolio's notebook %j", async (flags, params) => {
  const cwd = folderWith({ "a.csv": "", "w.csv": "" });
  expect((await command([...PORTFOLIO, ...flags], { cwd })).status).toBe(0);
  expect(readNotebook(join(cwd, "paper/n.md")).frontMatter.params).toMatchObject(params);
});

test("init refuses a missing file of weights, and weights for a template that has none", async () => {
  const cwd = folderWith({ "a.csv": "" });
  expect(await command([...PORTFOLIO, "--weights", "none.csv"], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("none.csv is not a file"),
  });
  expect(await command(["init", "--weights", "0.6,0.4"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("takes no --weights"),
  });
  expect(readdirSync(cwd)).toEqual(["a.csv"]);
});

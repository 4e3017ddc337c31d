import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { examplePath } from "../../src/index.js";
import { command } from "../support/command.js";
import { folderWith } from "../support/folders.js";

test("batch does not write its table over a file that it reads", async () => {
  const prices = readFileSync(examplePath(), "utf8");
  const cwd = folderWith({ "prices.csv": prices });
  expect(await command(["batch", "prices.csv", "-o", "./prices.csv"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("-o would replace it"),
  });
  expect(readFileSync(join(cwd, "prices.csv"), "utf8") === prices).toBe(true);
});

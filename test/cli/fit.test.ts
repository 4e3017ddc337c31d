import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fit } from "../../src/models/index.js";
import { draw, specOf } from "../models/cases.js";
import { scratch } from "../support/cli.js";
import { command } from "../support/command.js";

const returns = draw(specOf("gjr", "t"), 600);
const file = join(scratch(), "two.csv");
writeFileSync(file, `oil,gold\n${returns.map((value) => `${value},${-value}`).join("\n")}\n`);

test("fit prints the library's numbers as JSON, or a table", async () => {
  const args = [
    "fit",
    file,
    "--column",
    "oil",
    "--input",
    "returns",
    "--model",
    "gjr",
    "--dist",
    "t",
    "--ar",
    "1",
    "--fixed",
    "mu=0",
  ];
  const { params, stdErrors, logLikelihood, n, converged } = fit(returns, {
    model: "gjr",
    dist: "t",
    ar: 1,
    fixed: { mu: 0 },
  });
  expect(JSON.parse((await command([...args, "--json"])).stdout)).toMatchObject({
    params,
    stdErrors,
    logLikelihood,
    n,
    converged,
  });
  const { stdout, stderr, status } = await command(args);
  expect(status).toBe(0);
  expect(stdout).toMatch(/AR\(1\)-GJR-GARCH\(1,1\)-t.*gamma1/s);
  expect(stderr).toContain("μ is fixed");
});

test.each([
  [[file], 2, "Choose one with --column"],
  [[file, "--column", "oil", "--fixed", "mu"], 2, "Use name=number"],
  [[file, "--column", "oil", "--model", "arma"], 2, "Allowed choices"],
  [[file, "--column", "tin"], 1, '"tin"'],
  [["absent.csv"], 1, "absent.csv"],
])("a fault gives one message, with no stack (%#)", async (args, code, message) => {
  const { stdout, stderr, status } = await command(["fit", ...args]);
  expect([status, stdout]).toEqual([code, ""]);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

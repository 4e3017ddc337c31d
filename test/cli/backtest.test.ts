import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { backtest } from "../../src/evaluation/index.js";
import { scratch } from "../support/cli.js";
import { expectClose } from "../support/close.js";
import { command } from "../support/command.js";
import { dated, garchSample, realizedOf } from "../support/samples.js";

const sample = garchSample(700);
const returns = dated(sample.returns);
const folder = scratch();

function csv(name, header, values) {
  writeFileSync(join(folder, name), [header, ...values.map((value, t) => `${returns.dates[t]},${value}`)].join("\n"));
  return join(folder, name);
}

const file = csv("returns.csv", "date,fund", sample.returns);
const run = (flags) => command(["backtest", file, "--input", "returns", ...flags.split(" ")]);

test("--json holds the library's forecasts and risk tests", async () => {
  const flags = "--model gjr --hold-out 100 --refit-every 40 --window 500 --horizons 1,5 --levels 0.025,0.1 --json";
  const { status, stdout } = await run(flags);
  expect(status).toBe(0);
  const { forecasts, risk, scores } = JSON.parse(stdout);
  const options = { model: "gjr", holdOut: 100, refitEvery: 40, window: 500, horizons: [1, 5], levels: [0.025, 0.1] };
  const expected = backtest(returns, options);
  expect(forecasts).toEqual(expected.forecasts);
  expect(forecasts[0]).toMatchObject({ origin: "2021-08-22", target: "2021-08-23", horizon: 1 });
  expect(risk.map(({ level, exceedances }) => [level, exceedances])).toEqual(
    expected.risk.map((r) => [r.level, r.exceedances]),
  );
  expectClose(risk[1].conditionalCoverage.pValue, expected.risk[1].conditionalCoverage.pValue, 0);
  expect(scores.against).toBe("absolute-returns");
});

test("several models and rivals are tabled against realized volatility", async () => {
  const realized = csv("realized.csv", "date,fund", realizedOf(sample.volatility).values);
  const flags = ["--hold-out", "200", "--models", "garch,egarch", "--rivals", "har,ewma", "--loss", "mape"];
  const args = ["backtest", file, "--input", "returns", "--realized", realized, ...flags];
  // Near 1, and noisy, a volatility cannot be told from its square.
  expect((await command(args)).stderr).toContain("or --realized-input volatility");
  const { status, stdout } = await command([...args, "--realized-input", "volatility"]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/MAPE of forecasts out of sample[\s\S]*GARCH +EGARCH +HAR +EWMA[\s\S]*value at risk/);
  expect(stdout).not.toMatch(/NaN|undefined/);
});

test("a file of bars is scored against its own range, scaled to the returns", async () => {
  let close = 100;
  const bars = sample.returns.map((r, t) => {
    const open = close * Math.exp(r / 200);
    close *= Math.exp(r / 100);
    const reach = Math.exp((sample.volatility[t] * (1.2 + Math.sin(t))) / 400);
    return [open, Math.max(open, close) * reach, Math.min(open, close) / reach, close].join();
  });
  const args = ["backtest", csv("bars.csv", "date,open,high,low,close", bars), "--hold-out", "100", "--json"];
  const { scores, scale, models } = JSON.parse((await command([...args, "--model", "auto", "--cumulative"])).stdout);
  expect(scores).toMatchObject({ against: "realized", scale, cumulative: true });
  expect(scale).toBeGreaterThan(1.5);
  expect(Object.keys(models[0].estimates[0].params)).toContain("Log-HAR:daily");
  expect(JSON.parse((await command([...args, "--no-range"])).stdout).scores.against).toBe("absolute-returns");
});

test.each([
  ["--json", 2, /--hold-out/],
  ["--hold-out 50 --horizons 1,x", 2, /--horizons/],
  ["--hold-out 50 --levels 0.99", 2, /such as 0.01/],
  ["--hold-out 50 --rivals har", 2, /realized/],
  ["--hold-out 690", 1, /Hold out fewer/],
])("%s ends with status %d and a message", async (flags, code, message) => {
  const { status, stdout, stderr } = await run(flags);
  expect([status, stdout]).toEqual([code, ""]);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});

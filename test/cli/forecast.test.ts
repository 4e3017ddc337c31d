import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { autoForecast, between, dummy, fit, forecast, lag, readReturns, update, valueAtRisk } from "../../src/index.js";
import { calendar, seriesOf, simulated } from "../present/support.js";
import { scratch } from "../support/cli.js";
import { command } from "../support/command.js";

const cwd = scratch();
const { returns: made, realized } = simulated("oil", "falls", 500);
const save = (name, lines) => writeFileSync(join(cwd, name), `${lines.join("\n")}\n`);
save("oil.csv", ["date,oil,fear", ...made.dates.map((date, t) => `${date},${made.values[t]},${realized.values[t]}`)]);
const strike = dummy(calendar(510), { from: "2016-06", name: "strike" });
save("events.csv", ["date,strike", ...strike.dates.map((date, t) => `${date},${strike.values[t]}`)]);
const [returns] = readReturns(join(cwd, "oil.csv"), { column: "oil" });

const run = (line) => command(line.split(" "), { cwd });
async function printed(line) {
  const { stdout, stderr, status } = await run(`${line} --json`);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

test("forecast is the automatic one, with the risk of a position, and is written as well as printed", async () => {
  const { volatility, dates, risk, members } = autoForecast(returns, {
    horizon: 10,
    riskHorizons: [1, 10],
    position: -2e6,
  });
  expect(await printed("forecast oil.csv --column oil --position -2e6 -o out.csv")).toMatchObject({
    formatVersion: 1,
    volatility,
    dates,
    risk,
    members,
  });
  expect(readFileSync(join(cwd, "out.csv"), "utf8")).toContain(`${dates[9]},10,`);
  expect((await run("forecast oil.csv --column oil --horizon 1 --position 1000")).stdout).toMatch(
    /Annualised.*Value at risk.*amount/s,
  );
});

test("a model's regressors come from a file by date, those of the coming days too", async () => {
  const regressors = { varianceRegressors: { strike } };
  const model = fit(returns, { dist: "t", ...regressors });
  expect(
    await printed(
      "forecast oil.csv --column oil --dist t --horizon 4 --risk-horizons 1 --variance-regressors events.csv",
    ),
  ).toMatchObject({
    volatility: forecast(model, { horizon: 4, ...regressors }).volatility,
    risk: { rows: valueAtRisk(model, regressors).rows },
  });
});

test("a column of the file is a regressor, lagged on request, and is not taken for the series", async () => {
  const fear = lag(seriesOf("fear", realized.values));
  const { params } = fit(between(returns, { from: returns.dates[1] }), { meanRegressors: { "fear (lag 1)": fear } });
  expect((await printed("fit oil.csv --mean-regressors fear@1 -o fit.json")).params).toEqual(params);
  expect(JSON.parse(readFileSync(join(cwd, "fit.json"), "utf8")).volatility).toHaveLength(499);
});

test("a file of daily bars supplies its range", async () => {
  let close = 100;
  const bars = made.values.map((value, t) => {
    const open = close;
    close *= Math.exp(value);
    const reach = Math.exp(realized.values[t] / 3);
    return [made.dates[t], open, Math.max(open, close) * reach, Math.min(open, close) / reach, close].join(",");
  });
  save("bars.csv", ["date,open,high,low,close", ...bars]);
  expect((await printed("forecast bars.csv --horizon 1")).members.map(({ model }) => model).join()).toContain("HAR");
});

test.each([
  ["forecast oil.csv --column oil --model auto --dist t", 2, "--dist does not apply"],
  ["forecast oil.csv --column oil --position 1,000", 2, "no separators"],
  ["forecast oil.csv --column oil --horizon 0", 2, "--horizon cannot be 0"],
  [
    "forecast oil.csv --horizon 3 --variance-regressors fear@1",
    1,
    "known for 1. Add rows for the dates ahead, or use --horizon 1",
  ],
  ["fit oil.csv --column oil -o oil.csv", 2, "-o would replace it"],
  ["fit oil.csv --column oil -o fit.pdf", 2, ".csv, .xlsx or .json"],
  ["fit oil.csv --column oil --mean-regressors absent.csv", 1, "no such file"],
  ["fit oil.csv --column oil --std-errors bootstrap", 1, "Fit it with --bootstrap 200"],
])("%s is refused", async (line, code, message) => {
  const { stdout, stderr, status } = await run(line);
  expect([status, stdout]).toEqual([code, ""]);
  expect(stderr.trimEnd().split("\n").slice(-2).join(" ")).toContain(message);
});

test("a saved fit is carried on through the new returns", async () => {
  await printed("fit oil.csv --column oil --to 2016-09 --dist t -o saved.json");
  const today = update(fit(between(returns, { to: "2016-09" }), { dist: "t" }), returns);
  expect((await printed("forecast oil.csv --column oil --fit saved.json --horizon 1")).volatility).toEqual(
    forecast(today).volatility,
  );
  expect((await run("forecast oil.csv --fit saved.json --dist t")).stderr).toContain("--dist does not apply");
});

test("the models that read another series take it by a flag", async () => {
  const flags = "--realized oil.csv --realized-column fear --realized-input volatility";
  expect((await printed(`fit oil.csv --column oil --model realized-garch ${flags}`)).logLikelihood).toBeCloseTo(
    fit(returns, { model: "realized-garch", realized }).logLikelihood,
    6,
  );
  expect((await run(`fit oil.csv --column oil ${flags}`)).stderr).toContain("garch makes no use of --realized");
  const midas = fit(returns, { model: "garch-midas", arch: 3, driver: { ...realized, quantity: "rates" } });
  expect((await printed("forecast oil.csv --model garch-midas --arch 3 --driver fear --horizon 1")).volatility).toEqual(
    forecast(midas).volatility,
  );
});

test("a column that serves as a regressor is not said to be unread", async () => {
  const rows = made.dates.map((date, t) => [date, 100 * Math.exp(made.values[t]), Number(t % 5 === 0), t]);
  save("bars.csv", ["date,Close,monday,other", ...rows.map((row) => row.join(","))]);
  expect((await run("fit bars.csv --input prices --variance-regressors monday")).stderr).toMatch(
    /did not read "other";/,
  );
});

test("flat weekends change no automatic forecast", async () => {
  const later = (date, days) => new Date(Date.parse(date) + days * 864e5).toISOString().slice(0, 10);
  const rows = made.dates.flatMap((date, t) => [
    `${date},${made.values[t]}`,
    ...(t % 5 === 4 ? [1, 2].map((days) => `${later(date, days)},0`) : []),
  ]);
  save("filled.csv", ["date,oil", ...rows]);
  expect((await printed("forecast filled.csv --horizon 1")).annualized).toEqual(autoForecast(returns).annualized);
});

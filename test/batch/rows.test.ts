import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runJob } from "../../src/batch/job.js";
import { Journal } from "../../src/batch/journal.js";
import { readWithRanges } from "../../src/data/read/read.js";
import { autoForecast, backtest, batch, examplePath, fit, readReturns, scoreForecasts } from "../../src/index.js";
import { batchCsv, batchTable } from "../../src/present/tables/batch.js";
import { scratch } from "../support/cli.js";
import { command } from "../support/command.js";

const [sp] = readReturns(examplePath(), { from: "2018" });
/** A measure that misses half of each day's variance. */
const realized = { ...sp, quantity: "volatility", values: sp.values.map((r) => 0.7 * Math.hypot(r, 0.003)) };

test("a row carries the doubts of its fit, and an unusable one shows no score", () => {
  const stale = { ...sp, values: sp.values.map((value, t) => (t % 40 < 28 ? 0 : value)) };
  const spec = { dist: "t", mean: "zero" };
  const model = fit(stale, spec);
  expect(model.usable).toBe(false);
  const rowsOf = (series, design) => runJob({ task: { series, realized: null, design, withAuto: false }, spec });
  const rows = [...rowsOf(sp, null), ...rowsOf(stale, null)];
  expect(rows).toMatchObject([
    { usable: true },
    { usable: false, message: expect.stringContaining(model.warnings[0]) },
  ]);
  expect(rowsOf(stale, { holdOut: 50 })[0].usable).toBe(false);
  expect(batchCsv(rows)).toMatch(/status,usable,.*,true,.*,false,/s);
  const { columns, rows: cells } = batchTable(rows);
  const bic = columns.findIndex(({ heading }) => heading === "bic");
  expect(cells.map((row) => row[bic])).toEqual([fit(sp, spec).bic, null]);
});

test("auto is a model, which uses realized volatility", async () => {
  const rows = await batch([sp], { models: ["auto", "garch"], realized: [realized], threads: 1 });
  const auto = autoForecast(sp, { realized });
  expect(rows).toMatchObject([
    { model: "Auto", usable: true, nextVolatility: auto.volatility[0], members: expect.stringContaining("HAR") },
    { bic: fit(sp).bic },
  ]);
});

test("on the command line auto takes the range of daily bars, as in a forecast", async () => {
  const args = ["batch", examplePath(), "--from", "2018", "--json", "--model", "auto"];
  const rowOf = async (...flags) => JSON.parse((await command([...args, ...flags])).stdout).rows[0];
  const row = await rowOf();
  expect(row.members).toContain("HAR");
  expect(row.nextVolatility).toBe(
    autoForecast(sp, { realized: readWithRanges([examplePath()], { from: "2018" }).ranges[0] }).volatility[0],
  );
  expect((await rowOf("--no-range")).members).not.toContain("HAR");
});

test("a model of realized variance is given it", () => {
  const spec = { model: "realized-garch" };
  const [row] = runJob({ task: { series: sp, realized, design: null, withAuto: false }, spec });
  expect(row.logLikelihood).toBe(fit(sp, { ...spec, realized }).logLikelihood);
});

test("beside auto, every model is scored against the same proxy, as in one backtest", async () => {
  const options = { models: ["auto", "garch"], holdOut: 40, levels: [] };
  const together = backtest(sp, { ...options, realized });
  expect(together.scale).not.toBe(1);
  const expected = scoreForecasts(together).horizons[0].rows.map(({ model, qlike }) => [model, qlike]);
  const rows = await batch([sp], { ...options, realized: [realized], threads: 1 });
  expect(Object.fromEntries(rows.map(({ model, qlike }) => [model, qlike]))).toEqual(Object.fromEntries(expected));
});

test("a journal in format 1 opens whole, and is added to", async () => {
  const journal = join(scratch(), "old.journal");
  copyFileSync(new URL("fixtures/format-1.journal", import.meta.url), journal);
  const before = readFileSync(journal, "utf8");
  const old = new Journal(journal);
  old.close();
  const stored = [...old.finished.values()].flat().find(({ model }) => model === "GARCH(1,1)");
  expect(old.finished.size).toBe(2);
  const [row] = await batch([sp], { journal });
  expect(row.logLikelihood).toBeCloseTo(stored.logLikelihood, 5);
  expect(row.usable).toBe(true);
  expect(readFileSync(journal, "utf8").startsWith(`${before}\n`)).toBe(true);
});

test("a signal stops a batch, and the error says that the journal is kept", async () => {
  const options = { holdOut: 400, refitEvery: 1, model: "aparch", signal: AbortSignal.timeout(50) };
  await expect(batch([sp], { ...options, journal: join(scratch(), "j") })).rejects.toThrow(
    /interrupted\. The journal .* is kept, with 0 of 1 job/,
  );
});

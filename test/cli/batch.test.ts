import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { queueName } from "../../src/batch/keys.js";
import { backtest, batch, fit, scoreForecasts } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { CLI, scratch, volbook } from "../support/cli.js";
import { command } from "../support/command.js";
import { describeWith, runs } from "../support/needs.js";
import { freePort } from "../support/ports.js";
import { dated, garchSample } from "../support/samples.js";

const folder = scratch();
const random = new Random(5);
const series = [..."abcdefgh"].map((name) => dated(garchSample(600, {}, random).returns, { name }));
const { dates } = series[0];
const PATIENCE = { timeout: 60_000, interval: 10 };

function csv(name, rows) {
  writeFileSync(join(folder, name), rows.map((row) => row.join(",")).join("\n"));
  return join(folder, name);
}
const wide = (name, columns) =>
  csv(name, [
    ["date", ...Object.keys(columns)],
    ...dates.map((date, t) => [date, ...Object.values(columns).map((values) => values[t] ?? "")]),
  ]);
const file = wide("all.csv", Object.fromEntries(series.map(({ name, values }) => [name, values])));
const rowsOf = async (args) => JSON.parse((await command(["batch", ...args, "--json"])).stdout).rows;
/** Long enough to be killed part of the way through. */
const SLOW = [file, "--models", "garch,gjr", "--hold-out", "60", "--refit-every", "1"];

const started = [];
function start(program, args) {
  const child = Object.assign(spawn(program, args), { said: "" });
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (child.said += text));
  started.push(child);
  return child;
}
afterAll(() => {
  for (const child of started) child.kill("SIGKILL");
});

let expected;
function reference() {
  if (!expected) {
    volbook(["batch", ...SLOW, "--threads", "1", "-o", join(folder, "one.csv")]);
    expected = readFileSync(join(folder, "one.csv"), "utf8");
    expect(expected.trim().split("\n")).toHaveLength(1 + 8 * 2 * 2);
  }
  return expected;
}

test("a row holds what fit, or backtest, gives", async () => {
  const rows = await batch(series.slice(0, 2), { models: ["garch", { model: "gjr", ar: 1 }], dist: "t" });
  const model = fit(series[1], { model: "gjr", ar: 1, dist: "t" });
  expect(rows.map((row) => row.series)).toEqual([..."aabb"]);
  expect(rows[3]).toMatchObject({ model: model.label, status: "ok", bic: model.bic, ...model.params });
  expect(rows[3].beta1StdError).toBe(model.stdErrors.robust.beta1);

  const design = { holdOut: 100, refitEvery: 50, horizons: [1, 5], levels: [0.05] };
  const run = backtest(series[0], design);
  const [first, fifth] = scoreForecasts(run).horizons.map(({ rows }) => rows[0].qlike);
  expect(await batch([series[0]], design)).toMatchObject([
    { horizon: 1, qlike: first, level: 0.05, exceedances: run.risk[0].exceedances },
    { horizon: 5, qlike: fifth },
  ]);
});

test("one bad series, column or file is reported and stops nothing", async () => {
  const prices = series[0].values.map(
    (_, t) => 100 * Math.exp(series[0].values.slice(0, t).reduce((a, b) => a + b, 0) / 100),
  );
  const columns = {
    flat: prices.map(() => 5),
    "=good": prices,
    negative: prices.with(40, -1),
    text: prices.with(7, "oops"),
    short: prices.slice(0, 9),
    lone: [3],
  };
  const output = join(folder, "bad.csv");
  const { status, stderr } = await command(["batch", wide("mixed.csv", columns), "absent.csv", "-o", output]);
  const { data } = Papa.parse(readFileSync(output, "utf8").trim(), { header: true });
  expect(status, stderr).toBe(0);
  expect(Object.fromEntries(data.map((row) => [row.series, row.status === "ok" || row.message]))).toEqual({
    "'=good": true,
    flat: expect.stringContaining("constant"),
    negative: expect.stringMatching(/line 42.*no logarithm/),
    text: expect.stringMatching(/line 9.*"oops" is not a number/),
    short: expect.stringContaining("at least 30"),
    lone: expect.stringContaining("too few"),
    absent: expect.stringContaining("no such file"),
  });
  expect(stderr).toContain("6 of 7 rows failed.");
});

test("so is one bad ticker of a long file", async () => {
  const rows = series.slice(0, 3).flatMap(({ name, values }) => values.map((value, t) => [dates[t], name, value]));
  const spoilt = [...rows.with(700, [dates[100], "b", "?"]), [dates[5], "c", 0.123]];
  expect(await rowsOf([csv("long.csv", [["date", "ticker", "return"], ...spoilt])])).toMatchObject([
    { series: "a", status: "ok", logLikelihood: fit(series[0]).logLikelihood },
    { series: "b", status: "failed", message: expect.stringContaining("line 702") },
    { series: "c", status: "failed", message: expect.stringContaining("conflicting") },
  ]);
});

test("when nothing succeeds, or the usage is wrong, an earlier table is left whole", async () => {
  const output = csv("earlier.csv", [["earlier"]]);
  expect((await command(["batch", "absent.csv", "-o", output])).status).toBe(1);
  for (const flags of ["--models garch,arma", "--window 100", "--threads 0", "--queue localhost"]) {
    expect((await command(["batch", file, "-o", output, ...flags.split(" ")])).status, flags).toBe(2);
  }
  expect(readFileSync(output, "utf8")).toBe("earlier");
});

test("a killed run resumes, redoes nothing, and gives the same bytes on three threads as on one", async () => {
  const output = join(folder, "resumed.csv");
  const journal = `${output}.journal`;
  const lines = () => (existsSync(journal) ? readFileSync(journal, "utf8").split("\n").slice(1) : []);
  const first = start(process.execPath, [CLI, "batch", ...SLOW, "--threads", "1", "-o", output]);
  await vi.waitFor(() => expect(lines().length).toBeGreaterThan(1), PATIENCE);
  first.kill("SIGKILL");
  await once(first, "exit");
  expect(existsSync(output)).toBe(false);

  // A mark in a finished job shows whether it is run again, and a kill may leave half a line.
  const done = lines().length;
  writeFileSync(journal, readFileSync(journal, "utf8").replace('"series":"a"', '"series":"kept"'));
  appendFileSync(journal, '\n{"key":"12');
  const { stderr } = volbook(["batch", ...SLOW, "--threads", "3", "-o", output]);
  expect(stderr).toContain(`Resuming: ${done} of 16 jobs are done.`);
  expect(readFileSync(output, "utf8")).toBe(reference().replace("\na,", "\nkept,"));
  expect(existsSync(journal)).toBe(false);
});

test("a journal gives nothing for changed data or another model, and no other file is taken for one", async () => {
  const journal = join(folder, "own.journal");
  const [before] = await batch([series[0]], { journal });
  const changed = { ...series[0], values: series[0].values.with(3, 0) };
  expect((await batch([changed], { journal }))[0].bic).toBe(fit(changed).bic);
  expect((await batch([series[0]], { journal, dist: "t" }))[0].bic).not.toBe(before.bic);
  await expect(batch([changed], { journal: file })).rejects.toThrow("is not the journal of a batch");
});

test.each(["batch", "worker"])("an unreachable Redis is an error of %s, without its password", async (name) => {
  const port = await freePort();
  const args = [name, ...(name === "batch" ? [file] : []), "--queue", `redis://:secret@127.0.0.1:${port}`];
  const { status, stderr } = volbook(args, { timeout: 20_000 });
  expect([status, stderr]).toEqual([1, expect.stringContaining(`Redis at 127.0.0.1:${port} cannot be reached`)]);
  expect(stderr).not.toMatch(/secret|^\s+at /m);
});

describeWith("redis-server", runs("redis-server", "--version"))("on a queue", () => {
  let url;
  beforeAll(async () => {
    const port = await freePort();
    const server = start("redis-server", [
      "--bind",
      "127.0.0.1",
      "--port",
      port,
      "--save",
      "",
      "--requirepass",
      "word",
      "--dir",
      folder,
    ]);
    await vi.waitFor(() => expect(server.said).toContain("Ready to accept"), PATIENCE);
    url = `redis://:word@127.0.0.1:${port}`;
  });

  test("a wrong password is named", () => {
    expect(volbook(["worker", "--queue", url.replace("word", "other")]).stderr).toContain("wants a valid password");
  });

  test("of two workers one is killed in a job, and nothing is lost or doubled", async () => {
    const { Redis } = await import("ioredis");
    const redis = new Redis(url);
    // Paused until both workers are there, or the first might do everything.
    const queue = new (await import("bullmq")).Queue(queueName(), { connection: redis });
    await queue.pause();
    const output = join(folder, "queued.csv");
    const run = start(process.execPath, [CLI, "batch", ...SLOW, "--queue", url, "-o", output]);
    const ended = once(run, "exit");
    await vi.waitFor(() => expect(run.said).toContain("Waiting for a worker"), PATIENCE);
    const worker = () => start(process.execPath, [CLI, "worker", "--queue", url, "--threads", "1"]);
    const active = async () => redis.llen((await redis.keys("*:active"))[0] ?? "none");
    const [doomed, survivor] = [worker(), worker()];
    await vi.waitFor(async () => expect(await queue.getWorkersCount()).toBe(2), PATIENCE);
    await queue.resume();
    await vi.waitFor(async () => expect(await active()).toBe(2), PATIENCE);
    doomed.kill("SIGKILL");

    expect(await ended, run.said).toEqual([0, null]);
    expect(readFileSync(output, "utf8")).toBe(reference());
    const events = (await redis.xrange((await redis.keys("*:events"))[0], "-", "+")).map(([, [, event]]) => event);
    redis.disconnect();
    expect(events).toContain("stalled");
    expect(events.filter((event) => event === "completed")).toHaveLength(16);
    survivor.kill("SIGINT");
    expect(await once(survivor, "exit")).toEqual([0, null]);
  });
});

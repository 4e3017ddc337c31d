import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  connectedness,
  covarianceAt,
  fitMultivariate,
  forecast,
  minimumVariance,
  plot,
  portfolioRisk,
  simulate,
  simulatePaths,
  table,
} from "../../src/index.js";
import { sum } from "../../src/math/vectors.js";
import { plainText } from "../../src/present/typeset/text.js";
import { assessPortfolio } from "../../src/studies/portfolio/assess.js";
import * as portfolio from "../../src/studies/portfolio/index.js";
import { allocationOf } from "../../src/studies/portfolio/weights.js";
import { writeCsv } from "../present/rendered.js";
import { expectClose } from "../support/close.js";
import { command } from "../support/command.js";
import { folderWith } from "../support/folders.js";
import { dated } from "../support/samples.js";
import { keeping, plainSample, stale } from "./plain.js";

const [a, b, c] = plainSample(750, 3, { a: 0.06, b: 0.92, shape: 9 }, 3);
const said = ({ paragraphs }) => paragraphs.map((paragraph) => plainText(paragraph)).join("\n");

describe("weights", () => {
  const folder = folderWith({
    "rows.csv": "asset,weight\nB,0.25\nA,0.75\n",
    "czech.csv": "A;0,750\nB;0,250\n",
    "across.csv": "B,A\n25%,75%\n",
    "column.txt": "0.75\n0.25\n0\n",
    "names.json": '{"A": 0.75, "B": 0.25}',
    "wide.csv": "A,1,2\nB,3,4\nC,5,6\n",
  });
  const read = (weights, position?, unread = []) => allocationOf({ weights, position }, ["A", "B", "C"], unread, false);

  test.each([
    "0.75,0.25,0",
    "B=0.25, A=0.75",
    "A=75%,B=25%",
    "75,25,0",
    { A: 0.75, B: 0.25 },
    "A=7500,B=2500",
    ...["rows.csv", "czech.csv", "across.csv", "column.txt", "names.json"].map((name) => join(folder, name)),
  ])("three to one: %#", (weights) => {
    expect(Object.fromEntries(read(weights).shares)).toEqual({ A: 0.75, B: 0.25 });
  });

  test("money is a share of the sizes of the positions", () => {
    expect(read("A=6000,C=-2000")).toEqual({
      shares: new Map([
        ["A", 0.75],
        ["C", -0.25],
      ]),
      given: "money",
      position: 8000,
    });
  });

  test.each([
    ["A=0.5,Z=0.5", '"Z"'],
    ["0.5,0.5", "2 numbers for 3 series"],
    ["A=0.5,A=0.5", "twice"],
    ["A=0.5,0.5", "some series and not others"],
    ["A=half,B=0.5", '"half", for A, is not a number'],
    ["A=50%,B=0.5", "percent sign"],
    ["50,30,10", "neither 1 nor 100"],
    ["absent.csv", "absent.csv"],
    [join(folder, "wide.csv"), "two columns"],
  ])("a clear error: %#", (weights, message) => {
    expect(() => read(weights)).toThrow(message);
  });

  test("a list cannot skip a series that was not read", () => {
    expect(() => read("0.5,0.3,0.2", null, ["D"])).toThrow("D could not be read");
  });
});

describe("the findings of a portfolio", () => {
  function assess(returns, params = {}) {
    const none = returns.map(() => null);
    const sample = {
      returns,
      realized: none,
      prices: none,
      shutDays: returns.map(() => 0),
      setAside: [],
      period: "day",
    };
    return assessPortfolio(sample, { riskModel: "garch", refitEvery: 250, ...params });
  }
  const sound = assess([a, b, c], { weights: "A=0.8,B=0.5,C=-0.3", position: 1e6 });

  test.each([
    [0.85, 0.85, /Little: .*changes over time/],
    [0.6, 0.4, /In part: .*smaller today than usual/],
    [0, 0.2, /largely apart.*larger today than usual/],
    [-0.6, -0.6, /a hedge/],
  ])("conclude what a correlation of %f, against a long-run %f, does for a holder", (now, longRun, words) => {
    const { findings } = sound.together;
    const correlations = { ...findings.correlations, movement: "dynamic", now, longRun };
    expect(said(portfolio.diversification({ ...findings, correlations }))).toMatch(words);
  });

  test("are those of the clean data if a holding has an old split, and say so", () => {
    const split = { ...a, values: a.values.with(400, 100 * Math.log(0.1)) };
    const { findings, together } = assess([split, b, c], { weights: "A=0.8,B=0.5,C=-0.3", riskModel: "auto" });
    expectClose(findings.volatility.now, sound.findings.volatility.now, 0.05);
    expect(findings.concerns).toContainEqual({ kind: "cut", weight: "caution", names: ["A"] });
    expect(said(portfolio.estimation(together.findings))).toContain("Lone jumps in A");
  });

  test("let a weight name a column of zeros, which is left out with its reason", () => {
    const data = writeCsv({ A: a.values, B: b.values, Cash: a.values.map(() => 0) }, a.dates);
    const { findings } = portfolio.assess({ data, weights: "A=0.5,B=0.3,Cash=0.2", riskModel: "garch" });
    expect(findings.holdings.at(-1)).toMatchObject({ name: "Cash", weight: 0.2, risk: null });
    expect(findings.risk.valueAtRisk).toBeLessThan(0);
  });

  test("are the library's own figures, as fractions a year", () => {
    const { findings, together } = sound;
    const model = fitMultivariate([a, b, c], { dist: "t", margins: { model: "gjr", dist: "t" } });
    const risk = portfolioRisk(model, { weights: [0.8, 0.5, -0.3], levels: [0.01], method: "filtered-historical" });
    expect(findings.verdict).toBe("sound");
    expectClose(
      [findings.volatility.now, findings.money.valueAtRisk],
      [risk.annualized / 100, 1e6 * risk.rows[0].simple.valueAtRisk],
      1e-4,
    );
    expectClose(sum(findings.holdings.map(({ risk }) => risk.valueAtRisk)), findings.risk.valueAtRisk);
    expect(findings.record.periods).toBe(250);
    expect(together.findings.correlations).toMatchObject({ movement: "dynamic", lag: null });
    expectClose(together.findings.spillovers.total, connectedness(model).total / 100, 1e-4);
  });

  test("agree with the chapter of the standard report", () => {
    expect(portfolio.comovement(sound.assets).findings).toEqual(sound.together.findings);
  });

  test("leave out an unusable holding, keep the other weights, and say what is missing", () => {
    const { findings, assets } = assess([a, b, stale(c)], { weights: "0.5,0.3,0.2" });
    expect(findings.holdings.map(({ weight }) => weight)).toEqual([0.5, 0.3, 0.2]);
    expect(findings.holdings[2]).toMatchObject({ verdict: "unusable", risk: null });
    expect(findings.verdict).toBe("caution");
    expect(said(portfolio.verdict(findings, assets.findings))).toMatch(
      /Stale is left out.*20% of the positions, whose risk is missing/,
    );
  });

  test.each([
    ["most of the positions are unusable", [a, b, stale(c)], "0.2,0.2,0.6"],
    ["only one holding is left", [a, stale(c)], ""],
  ])("give no figures where %s", (_, returns, weights) => {
    const { findings, subject } = assess(returns, { weights });
    expect([findings.verdict, findings.volatility, findings.risk, findings.money, subject]).toEqual([
      "unusable",
      null,
      null,
      null,
      null,
    ]);
    expect(portfolio.holdingsTable(findings).columns.length).toBeLessThanOrEqual(3);
  });

  test("count a copy as part of its original", () => {
    const { findings } = assess([a, b, c, { ...a, name: "Twin" }], { weights: "A=0.5,B=0.5,C=-0.3,Twin=0.3" });
    expect(findings.verdict).toBe("sound");
    expectClose(findings.risk.valueAtRisk, sound.findings.risk.valueAtRisk);
  });

  test("doubt markets that move a period apart, and dates that end early", () => {
    const late = { ...b, values: b.values.map((value, t) => value + 0.6 * (a.values[t - 1] ?? 0)) };
    const { concerns } = assess([a, keeping(late, (t) => t < 700)]).findings;
    expect(concerns).toMatchObject([
      { kind: "lag", pair: { names: ["A", "B"] } },
      { kind: "behind", date: a.dates[699] },
    ]);
  });
});

describe("the chapter of the standard report", () => {
  const together = (returns) =>
    portfolio.comovement({ findings: [], usable: returns.map((one) => ({ returns: one, realized: null })) });

  test("is not spoilt by series with other dates", () => {
    const [d, e, f] = plainSample(750, 3, {}, 9).map((one, i) => ({ ...one, name: "DEF"[i] }));
    const odd = [
      dated(d.values, { name: "D" }, 2000),
      keeping(e, (t) => t % 4 === 0),
      keeping(f, (t) => t < 600),
      { ...d, name: "G", dates: null },
    ];
    const { findings } = together([odd[0], a, odd[1], b, odd[2], c, odd[3]]);
    expect(findings.correlations).toEqual(together([a, b, c]).findings.correlations);
    expect(Object.fromEntries(findings.omitted.map(({ name, why }) => [name, why]))).toEqual({
      D: "dates",
      E: "dates",
      F: "ended",
      G: "dates",
    });
  });

  test("says why two series that never meet have no correlation", () => {
    const { findings, fit } = together([a, dated(b.values, { name: "B" }, 2000)]);
    expect(fit).toBeNull();
    expect(said(portfolio.correlations(findings))).toContain("B is left out, since it shares too few dates");
  });

  test("finds no change in a constant correlation", () => {
    const { findings } = together(plainSample(750, 2, {}, 1));
    expect(said(portfolio.correlations(findings))).toMatch(
      /correlation of A and B is 0\.\d\d, and no change in it over time is found/,
    );
  });
});

describe("tables and figures", () => {
  const model = fitMultivariate([{ ...a, name: "__proto__" }, { ...b, name: '"]) + <b>' }, c], {
    model: "adcc",
    dist: "t",
  });
  const risk = portfolioRisk(model, { positions: [6e5, -2e5, 1e5] });
  const links = connectedness(model, { window: 250, step: 50 });

  test("of a portfolio end in the sum of the holdings", () => {
    const { rows } = table(risk);
    expect(rows.map(([name]) => plainText(name))).toEqual([...model.names, "Portfolio"]);
    expectClose(rows[3][4].value, risk.rows[0].money.valueAtRisk);
  });

  test("of connectedness have the shares, with to, from and net", () => {
    const { rows } = table(links);
    expect(rows[1].slice(1)).toEqual([...links.shares[1], links.from[1]]);
    expect(rows.slice(3).map((row) => row.slice(1, 4))).toEqual([links.to, links.net]);
  });

  test("have a cell for every column", () => {
    const ccc = fitMultivariate(model.margins, { model: "ccc" });
    for (const result of [
      model,
      ccc,
      [model, ccc],
      covarianceAt(model),
      forecast(model, { horizon: 3 }),
      minimumVariance(model),
      simulate(model, { n: 5 }),
      simulatePaths(model, { horizon: 2 }),
    ]) {
      const { rows, columns } = table(result);
      expect(new Set(rows.map(({ length }) => length))).toEqual(new Set([columns.length]));
      expect(JSON.stringify(rows, (_, value) => (Number.isNaN(value) ? "NaN" : value))).not.toContain("NaN");
    }
  });

  test.each([
    ["correlations", model],
    ["heat-map", model],
    ["contributions", risk],
    ["weights", minimumVariance(model, { every: 25 })],
    ["net", links],
    ["rolling-net", links],
  ])("%s is drawn with the series' names as they are", async (type, result) => {
    const [{ compile }, { View, parse }] = await Promise.all([import("vega-lite"), import("vega")]);
    const svg = await new View(parse(compile(plot(result, { type }).spec).spec), { renderer: "none" }).toSVG();
    expect(svg).toContain("__proto__");
    expect(svg).toContain("]) + &lt;b&gt;");
  });
});

describe("volbook report --template portfolio", () => {
  const csv = [
    "date,A,B,Stale",
    ...a.dates.map((date, t) => [date, a.values[t], b.values[t], stale(c).values[t]]),
  ].join("\n");
  const cwd = folderWith({ "returns.csv": csv, "book.csv": "name,money\nA,700000\nB,-200000\nStale,100000\n" });
  const report = (...args) => command(["report", "returns.csv", "--template", "portfolio", ...args], { cwd });

  test("writes the same findings to the page and to JSON", async () => {
    const { status, stderr } = await report("--weights", "book.csv", "-o", "risk.html", "-o", "risk.json");
    expect(status, stderr).toBe(0);
    const found = JSON.parse(readFileSync(join(cwd, "risk.json"), "utf8"));
    const page = readFileSync(join(cwd, "risk.html"), "utf8");
    expect(found.series.map(({ verdict }) => verdict === "unusable")).toEqual([false, false, true]);
    expect(found.portfolio).toMatchObject({ verdict: "caution", position: 1e6, weights: "money" });
    expect(found.together.names).toEqual(["A", "B"]);
    expect(page).toContain(found.portfolio.reasons[0]);
    expect(page).not.toContain(cwd);
    expect(page).toContain(Number((-found.portfolio.money.valueAtRisk).toPrecision(3)).toLocaleString("en"));
  });

  test("names a weight's unknown series", async () => {
    const { status, stderr } = await report("--weights", "A=0.5,Z=0.5", "-o", "risk.html");
    expect(status).not.toBe(0);
    expect(stderr).toContain('names "Z", and the series are A, B and Stale');
  });
});

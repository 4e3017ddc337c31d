import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { fit, forecast, realizedMeasure, toReturns } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { mean } from "../../src/math/vectors.js";
import { plainText } from "../../src/present/typeset/text.js";
import * as study from "../../src/studies/index.js";
import { COMMODITIES, intradayPath, simulatedCommodities } from "../../src/studies/sample/simulated/commodities.js";
import { rendered, writeCsv } from "../present/rendered.js";
import { scratch } from "../support/cli.js";
import { command } from "../support/command.js";
import { describeWithShared, shared } from "../support/needs.js";
import { dated } from "../support/samples.js";

const valueIn = (cell) => cell?.number ?? cell;
const column = (table, j) => table.rows.map((row) => valueIn(row[j]));

describe("the worksheet of the thesis on weekly indices", () => {
  const prices = dated([92.19, 93.03, 94.88, 95.88, 96.93, 98.43], { quantity: "prices", unit: "level" });
  const at = (omega) =>
    fit(toReturns(prices, { returns: "simple" }), {
      mean: "zero",
      init: "first-square",
      fixed: { omega, alpha1: 0.094532, beta1: 0.884097 },
    });
  const printed = (values) => values.map((value) => value.toFixed(8));

  test("has the printed variances", () => {
    const variances = column(study.worksheetTable(at(1.093e-5), prices), 3).slice(2, 6);
    expect(printed(variances)).toEqual(["0.00008302", "0.00012171", "0.00012904", "0.00013635"]);
  });

  // The thesis prints ω as 1.093e-5 and its forecasts to five digits. The fifth digit of ω is open, and both agree on it.
  test("has the printed forecasts", () => {
    const forecasts = (omega) => printed([50, 200].map((k) => study.expectedVariance(at(omega), 0.00006, k)));
    expect(forecasts(1.09311e-5)).toEqual(["0.00035819", "0.00050549"]);
  });

  test("forecasts as the library does", () => {
    const { volatility } = forecast(at(1.093e-5), { horizon: 51 });
    expect(study.expectedVariance(at(1.093e-5), volatility[0] ** 2, 50)).toBeCloseTo(volatility[50] ** 2, 15);
  });
});

describeWithShared("on the data of the studies", () => {
  const report = (template, file) => rendered("report", shared("data", file), "--template", template);

  test("the weekly indices reach both maxima, beside the published figures", async () => {
    const table = (await report("worksheet", "us-indices.csv")).output("tbl-estimates");
    const near = (values, digits) => values.map((value, i) => expect.closeTo(value, digits[i]));
    const [sp500, nasdaq] = [1, 3].map((j) => column(table, j).toSpliced(3, 1));
    expect(sp500).toEqual(near([1.0501e-5, 0.092023, 0.887828, 12520.679], [9, 6, 6, 3]));
    expect(nasdaq).toEqual(near([2.158e-5, 0.13514, 0.837061, 11950.089], [9, 6, 6, 3]));
    expect(column(table, 4).at(-1)).toBe(11541.85);
  });

  test("Google's squares have the autocorrelations of the reference sample", async () => {
    const table = (await report("walkthrough", "goog.csv")).output("tbl-summary");
    const ours = column(table, 1).slice(4);
    expect(ours.map((value) => value.toFixed(3))).toEqual(["0.174", "0.251", "0.044", "0.048", "0.142", "0.203"]);
    expect(column(table, 2)[4]).toBe(0.175);
  });

  test("the WIG gives nine converged models, two rankings and their correlation", async () => {
    const { text, output } = await report("fit-and-forecast", "wig.csv");
    expect(text).toContain("All nine fits converged, and can be used.");
    // The returns up to 6 November 2019.
    const dates = readFileSync(shared("data", "wig.csv"), "utf8").match(/^\d{4}-\d\d-\d\d/gm);
    expect(text).toContain(`first ${dates.indexOf("2019-11-06").toLocaleString("en")} returns`);
    const [byFit, byForecast] = ["tbl-fit", "tbl-forecast"].map((label) => {
      const ranks = output(label).rows.map(([name, , rank]) => [name, rank]);
      // Two models tie, and share the mean of their places.
      const shared = (rank) => rank + (ranks.filter(([, other]) => other === rank).length - 1) / 2 - 5;
      return ranks.sort().map(([, rank]) => shared(rank));
    });
    const product = (a, b) => mean(a.map((value, i) => value * b[i]));
    expect(output("tbl-link").rows[0][1]).toBeCloseTo(product(byFit, byForecast) / product(byFit, byFit), 12);
  });

  test("a period of the user's own is not cut, and is not set beside the paper", () => {
    const paper = { series: { goog: /goog/ }, from: "2004-11-22", to: "2009-10-16" };
    const read = (read) => study.readPaper({ data: shared("data", "goog.csv"), read }, paper);
    expect(read({}).originals).toEqual(["goog"]);
    expect(read({ from: paper.from, to: paper.to }).originals).toEqual(["goog"]);
    for (const other of [{ to: "2012" }, { from: "2006" }, { percent: true }, { resample: "weekly" }]) {
      expect(read(other).originals).toEqual([null]);
    }
    expect(read({ to: "2012" }).returns[0].dates.at(-1)).toBe("2012-12-31");
  });

  test("real spot rates carry simulated premia, which are labelled", () => {
    const contracts = [{ name: "EUR", tenor: "3M", spot: "EUR", forward: "F", rate: "a", foreignRate: "b" }];
    const market = study.readForwards({ data: shared("data", "czk-spot.csv"), read: { column: "EUR" }, contracts });
    expect(market.inputs[0].values[0]).toBe(28.13);
    expect(plainText(study.say.forwards(market))).toContain("the forwards and interest rates are simulated");
  });
});

test.each([
  ["worksheet", [], "the data is not that of the study"],
  ["walkthrough", [], "the data is not that of the study"],
  ["fit-and-forecast", [], "the data is not that of the study"],
  ["forward-premium", ["-P", "evaluations=300", "-P", "bootstrap=3"], "all the quotes are simulated"],
])("%s runs with no data, and then shows no published figure", async (template, flags, words) => {
  const notebook = join(scratch(), "study.md");
  expect((await command(["init", "--template", template, "-o", notebook])).status).toBe(0);
  const { text } = await rendered("render", notebook, ...flags);
  expect(text.toLowerCase()).toContain(words);
  expect(text).not.toContain("Published");
});

test("undated data is not made weekly", () => {
  const paper = { series: {}, from: "2000-01-01", to: "2001-01-01", read: { resample: "weekly" } };
  const { values } = simulatedCommodities()[0].returns;
  const data = writeCsv({ x: values });
  expect(study.readPaper({ data }, paper).returns).toMatchObject([{ values, returnKind: "log" }]);
  expect(study.readPaper({ data, read: { returns: "simple" } }, paper).returns).toMatchObject([
    { values, returnKind: "simple" },
  ]);
});

test("the quotes of a file give back the premia that they were made from, and a missing column is named", () => {
  const contracts = [
    { name: "x", tenor: "6M", spot: "S", points: "P", pointSize: 0.001, rate: "rate", foreignRate: "q" },
  ];
  const made = study.readForwards({ contracts });
  const data = writeCsv(
    Object.fromEntries(made.inputs.map(({ name, values }) => [name, values])),
    made.inputs[0].dates,
  );
  const read = study.readForwards({ data, contracts });
  expect([read.simulated, read.premia[0].values]).toEqual(["nothing", made.premia[0].values]);
  expect(read.premia[0].values[0]).toBeCloseTo(0.2, 10);
  writeFileSync(data, readFileSync(data, "utf8").replace(",q", ",other"));
  expect(() => study.readForwards({ data, contracts })).toThrow(/no column "q"/);
});

test.each([
  [(i) => i, "significantly better rank by MSE, MAE and MAPE"],
  [(i) => -i, "significantly worse rank by MSE, MAE and MAPE"],
  [(i) => (i - 4) ** 2, "no significant link with that by MSE, MAE or MAPE"],
])("the link between fit and forecast is said as it falls (%#)", (lossOf, words) => {
  const models = Array.from({ length: 9 }, (_, i) => {
    const loss = 20 + lossOf(i);
    return { name: `m${i}`, fit: { bic: i, aic: i }, score: { mse: loss, mae: loss, mape: loss } };
  });
  expect(plainText(study.say.fitAgainstForecast(models).headline)).toContain(words);
});

describe("the simulated commodities", () => {
  test("have the published parameters, and a realized variance that is unbiased for theirs", () => {
    for (const { returns, realized } of simulatedCommodities()) {
      const { params, stdErrors, volatility } = fit(returns, { model: "egarch", ar: 1, dist: "t" });
      for (const name of ["ar1", "alpha1", "gamma1", "beta1"]) {
        expect(Math.abs(params[name] - COMMODITIES[returns.name][name])).toBeLessThan(3.5 * stdErrors.hessian[name]);
      }
      expect(mean(realized.values.map((value, t) => (value / volatility[t]) ** 2))).toBeCloseTo(1, 0.7);
    }
  });

  test("have paths that end at the day's return, and that the library measures alike", () => {
    const path = Array.from(intradayPath(0.01, 0.02, 0.5, 6, new Random()));
    const values = [0, ...path].map((_, i) => Math.exp(path.slice(0, i).reduce((a, b) => a + b, 0)));
    const dates = values.map((_, i) => new Date(Date.UTC(2020, 0, 6, 0, 5 * i)).toISOString().slice(0, 19));
    expect(Math.log(values.at(-1))).toBeCloseTo(0.01, 14);
    const measured = realizedMeasure(dated(values, { dates, quantity: "prices", unit: "level" }));
    expect(measured.values).toEqual([expect.closeTo(Math.hypot(...path), 12)]);
  });
});

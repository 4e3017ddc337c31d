import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readRealized, readReturns } from "../../src/data/index.js";
import { wildMeasures } from "../../src/data/realized/wild.js";
import { autoForecast, backtest, scoreForecasts } from "../../src/evaluation/index.js";
import { normalCdf, normalQuantile } from "../../src/math/probability.js";
import { Random } from "../../src/math/random.js";
import { dot, mean, sum, times, variance } from "../../src/math/vectors.js";
import { fit, forecast } from "../../src/models/index.js";
import { memberNotes } from "../../src/present/tables/forecasts.js";
import { plainText } from "../../src/present/typeset/text.js";
import { keeping } from "../portfolio/plain.js";
import { expectClose } from "../support/close.js";
import { describeWithShared, ROOT } from "../support/needs.js";
import { dated, garchSample, noise, realizedOf } from "../support/samples.js";

const sample = garchSample(1200, { gamma: 0.1, alpha: 0.05, shape: 8 });
const returns = dated(sample.returns);
const realized = realizedOf(sample.volatility);
const weights = ({ members }) => Object.fromEntries(members.map(({ model, weight }) => [model, weight]));
const shared = (name) => join(ROOT, "..", "shared", "data", name);

test("it is its members' mean, drawn to the long run as the years pass", () => {
  const auto = autoForecast(returns, { horizon: 3000 });
  const [a, b] = [{ model: "tgarch", dist: "t" }, { model: "component" }].map(
    (spec) => forecast(fit(returns, spec), { horizon: 22 }).volatility,
  );
  const longRun = variance(sample.returns);
  for (const h of [0, 21]) {
    const kept = Math.exp(-h / 365);
    expectClose(auto.volatility[h] ** 2, ((a[h] ** 2 + b[h] ** 2) / 2) ** kept * longRun ** (1 - kept), 1e-6);
  }
  expectClose([auto.longRunVolatility ** 2, auto.volatility[2999] ** 2], [longRun, longRun], 1e-3);
  expectClose(auto.cumulativeVariance[2999], dot(auto.volatility, auto.volatility));
  expectClose(auto.annualized[0], auto.volatility[0] * Math.sqrt(365));
  expect(auto).toMatchObject({
    kind: "forecast",
    usable: true,
    warnings: [],
    leftOut: [],
    history: { dates: returns.dates },
  });
  expect(JSON.parse(JSON.stringify(auto))).toEqual(auto);
});

describe("with a realized measure", () => {
  const auto = autoForecast(returns, { realized, horizon: 5 });

  test("HAR has three quarters of the weight, and brings the history nearer the truth", () => {
    expectClose(Object.values(weights(auto)), [1 / 8, 1 / 8, 3 / 4]);
    expectClose(auto.volatility[0] ** 2, sum(auto.members.map(({ weight, volatility }) => weight * volatility ** 2)));
    expect(plainText(memberNotes(auto)[0])).toContain("Log-HAR 75%");
    const volatility = times(1200, (t) => Math.exp(0.5 * Math.sin(t / 7)));
    const hidden = dated(noise(1200).map((z, t) => z * volatility[t]));
    const miss = (options) =>
      mean(autoForecast(hidden, options).history.values.map((sigma, t) => Math.log(sigma / volatility[t]) ** 2));
    expect(miss({ realized: realizedOf(volatility) })).toBeLessThan(0.6 * miss({}));
  });

  test("its weight fades, so that distant forecasts are those of the returns alone", () => {
    const [measured, alone] = [realized, null].map((measure) =>
      autoForecast(returns, { realized: measure, horizon: 150 }),
    );
    expectClose(measured.volatility[149], alone.volatility[149], 1e-4);
  });

  test("it does not matter how much of the day was measured", () => {
    const daytime = { ...realized, values: realized.values.map((sigma) => 0.75 * sigma) };
    expectClose(autoForecast(returns, { realized: daytime, horizon: 5 }).volatility, auto.volatility, 1e-8);
  });

  test.each([
    [realizedOf(sample.volatility.slice(0, 1100)), /no realized volatility for the last week/],
    [dated(realized.values.slice(-90), { quantity: "volatility" }, 1110), /needs 100 days/],
  ])("one that is stale or short is left out, and named (%#)", (measure, reason) => {
    const result = autoForecast(returns, { realized: measure });
    expect(result.volatility).toEqual(autoForecast(returns).volatility);
    expect(memberNotes(result)[1]).toMatch(reason);
  });

  test("a backtest makes the same forecast and risk from the same data", () => {
    const request = { realized, levels: [0.05], riskHorizons: [1, 5], sides: ["long", "short"], paths: 500 };
    const run = backtest(returns, { ...request, model: "auto", holdOut: 5, horizons: [5] });
    const then = autoForecast(dated(sample.returns.slice(0, -5)), { ...request, horizon: 5 });
    expectClose(
      [run.forecasts[0].volatility, run.forecasts[0].cumulativeVariance],
      [then.volatility[4], then.cumulativeVariance[4]],
    );
    expectClose(
      run.risk.map((record) => record.valueAtRisk[0]),
      then.risk.rows.map((row) => row.valueAtRisk),
    );
  });
});

test("it is the same in any unit", () => {
  const options = { horizon: 5, riskHorizons: [1, 5], paths: 500 };
  const [percent, decimal] = [
    returns,
    dated(
      sample.returns.map((r) => r / 100),
      { unit: "decimal" },
    ),
  ].map((series) => autoForecast(series, options).risk.rows.map(({ simple }) => simple.expectedShortfall));
  expectClose(percent, decimal, 1e-4);
});

test("of white noise it forecasts the standard deviation, and the normal's risk", () => {
  const { volatility, risk, usable } = autoForecast(
    noise(2000).map((z) => z / 100),
    { horizon: 22, riskHorizons: [1, 9], levels: [0.025] },
  );
  expectClose([volatility[0], volatility[21]], [0.01, 0.01], 0.06);
  expectClose(
    risk.rows.map((row) => row.valueAtRisk),
    [0.01, 0.03].map((sd) => sd * normalQuantile(0.025)),
    0.1,
  );
  expect(usable).toBe(true);
});

test("from 250 returns its value at risk has about the chance that it claims", () => {
  const chances = times(60, (seed) => {
    const { returns: values, volatility } = garchSample(251, { gamma: 0.1, alpha: 0.05 }, new Random(seed));
    const { risk, members } = autoForecast(values.slice(0, 250), { levels: [0.01] });
    expect(members.at(-1).model).toBe("EWMA(0.94)");
    return normalCdf(risk.rows[0].valueAtRisk / volatility[250]);
  });
  expectClose(mean(chances), 0.01, 0.35);
});

describe("on awkward data", () => {
  const random = new Random(3);
  const values = sample.returns.slice(0, 600);

  test.each([
    ["half of it zeros", values.map((r) => (random.uniform() < 0.5 ? 0 : r)), true, /exactly zero/],
    ["a peg in the middle", values.map((r, t) => (t > 200 && t < 400 ? 0 : r)), true, /exactly zero/],
    ["a peg at the end", values.map((r, t) => (t >= 560 ? 0 : r)), false, /not moved for the last 40/],
    ["a jump on the last day", values.with(-1, -25), true, /rests largely on it/],
    ["momentum", values.map((r, t) => r + 0.6 * (values[t - 1] ?? 0)), true, /understated/],
    ["forty returns", values.slice(0, 40), true, /sample is short/],
    ["one move in all", times(3000, (t) => (t === 1500 ? 5 : 1e-9 * Math.sin(t * t))), false, /No model of volatility/],
  ])("%s gets a bounded forecast and a plain warning", (_, data, usable, warning) => {
    const auto = autoForecast(dated(data), { horizon: 250, riskHorizons: [1, 10], paths: 1000 });
    expect([auto.usable, auto.risk.usable]).toEqual([usable, usable]);
    expect(auto.warnings.join(" ")).toMatch(warning);
    expect(auto.longRunVolatility === null).toBe(!usable || data.length < 250);
    const largest = Math.max(...data.map(Math.abs));
    expect(auto.volatility.every((sigma) => sigma > 0 && sigma < largest)).toBe(true);
    expect(
      auto.risk.rows.every(
        ({ simple }) => simple.expectedShortfall > -1 && simple.expectedShortfall <= simple.valueAtRisk,
      ),
    ).toBe(true);
  });
});

describeWithShared("real data", () => {
  test("the koruna, floor and all, is forecast at about 0.15% a day", () => {
    const { volatility } = autoForecast(readReturns(shared("eurczk.csv"))[0]);
    expectClose(volatility[0], 0.0015, 0.1);
  });

  test("GOOG's range needs a factor of 1.518, and then HAR does not beat every model of the returns", () => {
    const [goog] = readReturns(shared("goog.csv"));
    const [range] = readRealized(shared("goog.csv"), [goog]);
    const design = {
      models: ["garch", "egarch"],
      rivals: ["har"],
      realized: range,
      holdOut: 715,
      horizons: [5],
      levels: [],
    };
    const [plain, scaled] = [false, true].map((scale) =>
      scoreForecasts(backtest(goog, { ...design, dist: "t", scale })),
    );
    expect(scaled.scale).toBeCloseTo(1.518, 3);
    const included = ({ horizons }) => horizons[0].rows.map(({ confidenceSet }) => confidenceSet.included);
    expect([included(plain), included(scaled)]).toEqual([
      [false, false, true],
      [true, true, true],
    ]);
  });
});

describe("without dates", () => {
  const bare = sample.returns.slice(0, 400);
  const measure = realized.values.slice(0, 400);

  test("bare returns in percent lose what the same returns in decimals do", () => {
    const [percent, decimal] = [bare, bare.map((value) => value / 100)].map((values) => autoForecast(values));
    expect([percent.unit, decimal.unit]).toEqual(["percent", "decimal"]);
    expectClose(percent.risk.rows[0].simple.valueAtRisk, decimal.risk.rows[0].simple.valueAtRisk, 1e-4);
  });

  test("bare realized volatility is taken by position, if it is of the returns' length and size", () => {
    expectClose(
      autoForecast(bare, { realized: measure }).volatility,
      autoForecast(dated(bare), { realized }).volatility,
      1e-9,
    );
    expect(() => autoForecast(bare, { realized: measure.slice(1) })).toThrow(/each of the 400 returns. It has 399/);
    expect(() => autoForecast(bare, { realized: measure.map((value) => value / 100) })).toThrow(/may be in percent/);
  });

  test.each([
    ["prices", bare.map((_, t) => 100 + sum(bare.slice(0, t))), /These are prices/],
    ["returns that are nearly all zero", bare.map((value, t) => (t % 5 === 4 ? value : 0)), /200 of the last 250/],
  ])("%s give no usable forecast", (_, values, reason) => {
    const { usable, warnings } = autoForecast(values);
    expect(usable).toBe(false);
    expect(warnings.join()).toMatch(reason);
  });
});

test("when a peg has just broken, the value at risk is of the size of the volatility", () => {
  const values = [...sample.returns.slice(0, 600).map((value) => value / 100), 30, 5, -4];
  const { volatility, risk } = autoForecast(dated(values));
  expect(-risk.rows[0].valueAtRisk / volatility[0]).toBeGreaterThan(2);
});

describe("a wild realized measure", () => {
  const changed = (change) => ({ ...realized, values: realized.values.map((value, t) => change(1200 - t) * value) });

  test.each([
    ["a misprint two days ago", (ago) => (ago === 2 ? 100 : 1), "1 day"],
    ["a feed that all but stopped", (ago) => (ago <= 3 ? 1e-3 : 1), "3 days"],
    ["a month in another unit", (ago) => (ago <= 22 ? 0.01 : 1), "22 days"],
  ])("such as %s counts as missing, and is named", (_, change, count) => {
    const auto = autoForecast(returns, { realized: changed(change) });
    expect(auto.volatility).toEqual(
      autoForecast(returns, { realized: keeping(realized, (t) => change(1200 - t) === 1) }).volatility,
    );
    expect(auto.warnings).toEqual([expect.stringContaining(`Left out the realized volatility of ${count}`)]);
  });

  const withoutMeasure = () => autoForecast(returns).volatility;
  const stuck = {
    ...realized,
    values: realized.values.map((value, t) => (t < 1160 ? value : Math.min(...realized.values) / 2)),
  };

  test.each([
    ["a fifth of its size", changed((ago) => (ago <= 40 ? 0.2 : 1))],
    ["eight times its size", changed((ago) => (ago <= 40 ? 8 : 1))],
    ["stuck at a low value", stuck],
  ])("that has long been %s leaves the forecast to the returns", (_, faulty) => {
    const auto = autoForecast(returns, { realized: faulty });
    expect(auto.volatility).toEqual(withoutMeasure().map((value) => expect.closeTo(value, 12)));
    expect(auto.warnings).toContainEqual(expect.stringContaining("Left out the realized volatility"));
  });

  test("is believed again soon after it is mended, and judged by nothing later", () => {
    const faulty = changed((ago) => (ago > 100 && ago <= 160 ? 0.2 : 1)).values.map((value) => value * value);
    const wild = wildMeasures(faulty, returns.values);
    expect([wild[0] - 1040, wild.at(-1) - 1099].map((days) => days >= 0 && days < 15)).toEqual([true, true]);
    expect(wildMeasures(faulty.slice(0, 1070), returns.values.slice(0, 1070))).toEqual(wild.filter((t) => t < 1070));
  });

  test.each([0.3, 3])("is not one that has always been %f times the volatility of the returns", (factor) => {
    expect(
      wildMeasures(
        realized.values.map((value) => (factor * value) ** 2),
        returns.values,
      ),
    ).toEqual([]);
  });

  test("is believed if the return bears it out", () => {
    const crash = { ...returns, values: returns.values.with(-1, -15) };
    const { warnings } = autoForecast(crash, { realized: changed((ago) => (ago === 1 ? 20 : 1)) });
    expect(warnings.join()).not.toContain("Left out");
  });
});

describe("a lone jump", () => {
  const clean = autoForecast(returns, { horizon: 22 });
  const spoilt = (changes) => ({ ...returns, values: Object.assign([...returns.values], changes) });
  const [tenth, hundredfold] = [0.1, 100].map((ratio) => 100 * Math.log(ratio));

  test.each([
    ["a split long ago", { 200: tenth }],
    ["a split three months ago", { 1140: tenth }],
    ["a misprint", { 900: hundredfold, 901: -hundredfold }],
    [
      "one of three misprints",
      Object.fromEntries(times(6, (i) => [300 * (i >> 1) + 100 + (i % 2), tenth * (-1) ** i])),
    ],
  ])("such as %s leaves the volatility that of the clean returns, and is named", (_, changes) => {
    const auto = autoForecast(spoilt(changes), { horizon: 22 });
    expectClose([...auto.volatility, auto.longRunVolatility], [...clean.volatility, clean.longRunVolatility], 0.05);
    expectClose(auto.risk.rows[0].valueAtRisk, clean.risk.rows[0].valueAtRisk, 0.1);
    expect(auto.loneJumps).toEqual(Object.keys(changes).map(Number));
    expect(auto.warnings).toEqual([expect.stringContaining(`${returns.dates[auto.loneJumps[0]]}`)]);
  });

  test("that lasts widens the tail on its side, by as much whatever its size", () => {
    const [half, whole] = [0.5, 1].map((share) => autoForecast(spoilt({ 200: share * tenth })).risk.rows[0]);
    expect(whole.expectedShortfall).toBeLessThan(1.1 * clean.risk.rows[0].expectedShortfall);
    expect(half).toEqual(whole);
  });

  test("that the next price undoes is cut down at once", () => {
    for (const options of [{}, { realized }]) {
      const auto = autoForecast(spoilt({ 1198: hundredfold, 1199: -hundredfold }), options);
      expect(auto.loneJumps).toEqual([1198, 1199]);
      expectClose(auto.volatility[0], autoForecast(returns, options).volatility[0], 0.25);
    }
  });

  test.each([
    ["it is fresh", { 1197: tenth }],
    ["a storm follows", Object.fromEntries(times(20, (i) => [900 + i, i === 0 ? -30 : 8 * (-1) ** i]))],
    ["such jumps are common", Object.fromEntries(times(6, (i) => [100 + 150 * i, -50]))],
  ])("is not cut down if %s", (_, changes) => expect(autoForecast(spoilt(changes)).loneJumps).toEqual([]));

  test("is judged in a backtest by nothing that comes after the window", () => {
    const design = { model: "auto", holdOut: 200, refitEvery: 100, levels: [] };
    const [calm, stormy] = [{}, Object.fromEntries(times(10, (i) => [1000 + i, 30 * (-1) ** i]))].map(
      (later) => backtest(spoilt({ 990: tenth, ...later }), design).forecasts[0].volatility,
    );
    expect(stormy).toBe(calm);
    expect(calm).toBeLessThan(3 * Math.sqrt(variance(returns.values)));
  });
});

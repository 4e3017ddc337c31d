import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { listen } from "../../src/base/events.js";
import { backtest, scoreForecasts, valueAtRisk } from "../../src/evaluation/index.js";
import { Random } from "../../src/math/random.js";
import { mean, times } from "../../src/math/vectors.js";
import { fit, forecast } from "../../src/models/index.js";
import { expectClose } from "../support/close.js";
import { describeWithShared } from "../support/needs.js";
import { reference, referenceReturns } from "../support/reference.js";
import { dated, garchSample, noise, realizedOf } from "../support/samples.js";

const sample = garchSample(460, { gamma: 0.1, alpha: 0.05, shape: 8 });
const returns = dated(sample.returns);
const realized = realizedOf(sample.volatility);
const RIVALS = ["har", "ewma", "moving-window"];

describeWithShared("rugarch's backtest", () => {
  test("is matched at its parameters, and by our own fit", () => {
    const expected = reference("backtest");
    const values = referenceReturns(expected.series);
    for (const [fixed, tolerance] of [
      [expected.params, 1e-7],
      [{}, 2e-3],
    ]) {
      const { forecasts, risk } = backtest(values, { ...expected.spec, fixed, holdOut: expected.holdOut });
      expect(forecasts).toHaveLength(500);
      expectClose(
        [forecasts[0].volatility, forecasts[499].volatility],
        [expected.firstVolatility, expected.lastVolatility],
        tolerance,
      );
      for (const [i, { level, exceedances, firstValueAtRisk, ...tests }] of expected.risk.entries()) {
        expect(risk[i]).toMatchObject({ level, exceedances });
        expectClose(risk[i].valueAtRisk[0], firstValueAtRisk, tolerance);
        expectClose(risk[i].kupiec.statistic, tests.kupiec);
        expectClose(risk[i].conditionalCoverage.statistic, tests.christoffersenConditionalCoverage);
      }
    }
  });
});

test("every row has its origin, target and horizon, and no target lies beyond the data", () => {
  const { forecasts, models } = backtest(returns, { models: ["garch", "gjr", "garch"], holdOut: 10, horizons: [5, 2] });
  expect(models.map(({ model }) => model)).toEqual(["GARCH(1,1)", "GJR-GARCH(1,1)", "GARCH(1,1) [2]"]);
  expect(forecasts).toHaveLength(3 * (9 + 6));
  expect(forecasts[1]).toMatchObject({ origin: returns.dates[449], target: returns.dates[454], horizon: 5 });
  expect(forecasts.at(-1)).toMatchObject({ origin: returns.dates[457], target: returns.dates[459], horizon: 2 });
  expect(backtest(sample.returns, { holdOut: 1 }).forecasts).toMatchObject([{ origin: 458, target: 459 }]);
});

test.each([300, undefined])("with the window %s, a refit forecasts as a fit of that window does", (window) => {
  const spec = { model: "tgarch", ar: 1, dist: "t" };
  const risk = { levels: [0.05], paths: 2000, seed: 4 };
  const options = { ...spec, ...risk, holdOut: 50, refitEvery: 20, window, horizons: [3], riskHorizons: [1, 5] };
  for (const method of ["parametric", "filtered-historical"]) {
    const result = backtest(returns, { ...options, riskMethod: method });
    expect(result.models[0].estimates.map(({ origin }) => origin)).toEqual(
      [409, 429, 449].map((t) => returns.dates[t]),
    );
    const model = fit(sample.returns.slice(window ? 130 : 0, 430), spec);
    const ahead = forecast(model, { horizon: 3 });
    expectClose(
      [result.forecasts[20].mean, result.forecasts[20].volatility],
      [ahead.mean[2], ahead.volatility[2]],
      1e-3,
    );
    const { rows } = valueAtRisk(model, { ...risk, horizons: [1, 5], method });
    const [daily, weekly] = result.risk;
    expectClose(
      [daily.valueAtRisk[20], weekly.valueAtRisk[4]],
      rows.map((row) => row.valueAtRisk),
      1e-3,
    );
    expectClose(
      [daily.expectedShortfall[20], weekly.expectedShortfall[4]],
      rows.map((row) => row.expectedShortfall),
      1e-3,
    );
    expect(weekly.targets).toEqual(times(10, (i) => returns.dates[414 + 5 * i]));
    expectClose(weekly.returns[4], 5 * mean(sample.returns.slice(430, 435)));
  }
});

describe("changing the data after a day leaves every forecast made by then identical to the last bit", () => {
  const driver = dated(noise(460, new Random(5)), { quantity: "rates" });

  /** Gives how many forecasts of one day ahead were compared. */
  function expectNoLookAhead(options, day, factor) {
    const later = (series, by) => ({ ...series, values: series.values.map((x, t) => (t > day ? by * x : x)) });
    const known = (data, measure, driven) => {
      const rest = { holdOut: 30, horizons: [1, 4], riskHorizons: [1, 3], paths: 200, scale: true, realized: measure };
      const { forecasts, risk, models, scale } = backtest(data, {
        ...rest,
        ...options,
        ...(options.driver && { driver: driven }),
      });
      const isKnown = ({ origin }) => origin <= returns.dates[day];
      const cut = ({ targets, horizon }, list) =>
        list.filter((_, i) => returns.dates.indexOf(targets[i]) - horizon <= day);
      return {
        scale,
        forecasts: forecasts.filter(isKnown),
        estimates: models.map(({ estimates }) => estimates.filter(isKnown)),
        risk: risk.map((record) => [cut(record, record.valueAtRisk), cut(record, record.expectedShortfall)]),
      };
    };
    const before = known(returns, realized, driver);
    expect(known(later(returns, factor), later(realized, Math.abs(factor) || 0.1), later(driver, factor))).toEqual(
      before,
    );
    return before.forecasts.filter(({ horizon }) => horizon === 1).length;
  }

  test("in any model, with the rivals", () => {
    const spec = fc.record({
      model: fc.constantFrom("garch", "gjr", "tgarch", "egarch", "aparch", "figarch", "igarch", "qgarch"),
      ar: fc.nat(1),
      dist: fc.constantFrom("normal", "t", "ged"),
      init: fc.constantFrom("presample", "sample", "backcast", "first-square"),
      inMean: fc.constantFrom("none", "none", "volatility"),
      refitEvery: fc.constantFrom(undefined, 7, 25),
      window: fc.constantFrom(undefined, 300),
      target: fc.constantFrom("variance", "native"),
      riskMethod: fc.constantFrom("parametric", "filtered-historical", "extreme-value"),
    });
    fc.assert(
      fc.property(spec, fc.integer({ min: 429, max: 455 }), fc.constantFrom(0, -3, 40), (options, day, factor) => {
        const rivals = [...RIVALS, "constant"];
        expect(expectNoLookAhead({ ...options, rivals }, day, factor)).toBe(5 * (day - 428));
      }),
      { numRuns: 20 },
    );
  });

  // Day 455 is the last of a month, after which a MIDAS driver is read.
  test.each([
    ["auto", { model: "auto", sides: ["long", "short"] }],
    ["auto on a moving window", { model: "auto", window: 300 }],
    ["realized GARCH", { model: "realized-garch" }],
    ["GARCH-MIDAS of its own variance", { model: "garch-midas", arch: 3 }],
    ["GARCH-MIDAS with a driver", { model: "garch-midas", arch: 3, driver }],
    ["the other models of two components", { models: ["component", "mf2-garch"] }],
  ])("in %s", (_, options) => {
    for (const [day, factor] of options.models
      ? [[441, -3]]
      : [
          [429, 40],
          [441, 0],
          [455, -3],
        ]) {
      const compared = expectNoLookAhead({ ...options, refitEvery: 12 }, day, factor);
      expect(compared).toBe((options.models?.length ?? 1) * (day - 428));
    }
  });
});

test("unusable windows count as failed, once each, and their model is out of the ranking", () => {
  const random = new Random(3);
  const stale = sample.returns.map((value) => (random.uniform() < 0.5 ? 0 : value));
  const run = backtest(stale, { models: [{ dist: "t" }, "garch"], rivals: ["constant"], holdOut: 100, refitEvery: 50 });
  expect(run.models.map(({ failures, windows, usable }) => [failures.length, windows, usable])).toEqual([
    [2, 2, false],
    [0, 2, true],
    [0, 2, true],
  ]);
  expect(run.warnings).toEqual([expect.stringMatching(/failed in 2 of 2 windows.*exactly zero.*No conclusion/)]);
  expect(backtest(stale, { holdOut: 100 }).warnings).toEqual([expect.stringMatching(/exactly zero/)]);
  expect(scoreForecasts([fit(stale, { dist: "t" }), fit(stale)]).warnings.join(" ")).toMatch(
    /-t is unusable.*exactly zero/,
  );
  const { benchmark, horizons } = scoreForecasts(run);
  expect(benchmark).toBe("GARCH(1,1)");
  expect(horizons[0].rows[0]).toMatchObject({ usable: false, rank: 3, dieboldMariano: null, confidenceSet: null });
});

test("a window that fails is recorded, and the last good parameters stay in use", () => {
  const values = [...sample.returns.slice(0, 100), ...times(100, () => 0), ...sample.returns.slice(100, 200)];
  const result = backtest(values, { holdOut: 200, refitEvery: 100, window: 100 });
  expect(result.models[0].failures).toEqual([{ origin: 199, reason: expect.stringMatching(/constant/) }]);
  expect(result.warnings).toEqual([
    expect.stringMatching(/failed on 199.*last good parameters/),
    expect.stringMatching(/sample is short \(100/),
  ]);
  expect(result.forecasts).toEqual(backtest(values, { holdOut: 200 }).forecasts);
});

test("a rival whose forecast falls to zero loses those days only", () => {
  const values = [...sample.returns.slice(0, 100), ...times(22, () => 0), ...sample.returns.slice(100, 110)];
  const { models, forecasts } = backtest(values, { models: [], rivals: ["moving-window"], holdOut: 40 });
  expect(models[0].failures).toEqual([{ origin: 119, reason: expect.stringMatching(/fell to zero/) }]);
  expect(forecasts).toHaveLength(37);
});

test.each([
  ["stay far too low", 0],
  ["explode", 1],
])("a model whose forecasts %s is unusable, and gives none of those", (_, gamma1) => {
  // Both are sound on a window in which every return has the size 1. Later returns are larger.
  const returns = [...times(100, (t) => (-1) ** t), ...times(40, (t) => (-1) ** t * 15)];
  const fixed = { omega: -gamma1 * (1 - Math.sqrt(2 / Math.PI)), alpha1: 0, gamma1, beta1: 0.9 };
  const model = { model: "egarch", mean: "zero", fixed };
  const { models, forecasts, warnings } = backtest(returns, {
    models: [model],
    rivals: ["constant"],
    holdOut: 40,
    levels: [],
  });
  expect(models.map(({ usable }) => usable)).toEqual([false, true]);
  expect(warnings[0]).toMatch(/out of all proportion.*whose forecasts broke down/);
  const own = forecasts.filter(({ model }) => model === models[0].model);
  expect(own.length).toBeLessThan(40);
  expect(own.every(({ volatility }) => volatility <= 30)).toBe(true);
});

describe("the rivals", () => {
  const run = (measure, options) =>
    backtest(returns, { models: [], rivals: RIVALS, realized: measure, holdOut: 20, horizons: [1, 5], ...options });
  const row = ({ forecasts }, model, origin, horizon) =>
    forecasts.find((each) => each.model === model && each.origin === returns.dates[origin] && each.horizon === horizon);

  test("EWMA and the moving window are their formulas", () => {
    const result = run(realized, { refitEvery: 3 });
    const squares = sample.returns.slice(0, 451).map((r) => r * r);
    expectClose(row(result, "Moving window(20)", 450, 1).volatility ** 2, mean(squares.slice(-20)));
    expectClose(
      row(result, "EWMA(0.94)", 450, 5).volatility ** 2,
      squares.reduce((h, square) => 0.94 * h + 0.06 * square),
    );
    expect(result.risk.map(({ model }) => model)).not.toContain("HAR");
  });

  test("the constant is the mean square of its window", () => {
    const result = run(realized, { rivals: ["constant"], refitEvery: 10 });
    const { volatility, cumulativeVariance } = row(result, "Constant", 451, 5);
    const expected = mean(sample.returns.slice(0, 450).map((r) => r * r));
    expectClose([volatility ** 2, cumulativeVariance], [expected, 5 * expected], 1e-5);
  });

  test("scaled, HAR and the scores are the same whatever share of the variance was measured", () => {
    const daytime = { ...realized, values: realized.values.map((sigma) => 0.7 * sigma) };
    const [whole, part] = [realized, daytime].map((measure) => run(measure, { scale: true }));
    const squares = (values) => mean(values.slice(0, 440).map((x) => x * x));
    expectClose(part.scale, squares(sample.returns) / squares(daytime.values));
    const qlikes = (...args) => scoreForecasts(...args).horizons[1].rows.map(({ qlike }) => qlike);
    expectClose(qlikes(part), qlikes(whole), 1e-8);
    expectClose(qlikes(run(daytime), { scale: true }), qlikes(whole), 1e-8);
    expect(scoreForecasts(run(daytime)).warnings).toContainEqual(
      expect.stringMatching(/misses the night.*scale: true/),
    );
  });

  test("the variance of a whole horizon is scored against the sum of what was measured", () => {
    const result = run(realized);
    const [daily, weekly] = scoreForecasts(result, { cumulative: true }).horizons;
    expectClose(daily.rows[0].qlike, scoreForecasts(result).horizons[0].rows[0].qlike);
    expect(weekly.targets[0]).toBe(returns.dates[444]);
    expectClose(weekly.actual[0] ** 2, 5 * mean(realized.values.slice(440, 445).map((x) => x * x)));
    expectClose(weekly.rows[1].volatility[0], Math.sqrt(5) * row(result, "EWMA(0.94)", 439, 1).volatility);
    const steps = run(realized, { horizons: [1, 2, 3, 4, 5] });
    expectClose(
      weekly.rows[0].volatility[0] ** 2,
      5 * mean(times(5, (h) => row(steps, "HAR", 439, h + 1).volatility ** 2)),
    );
  });

  // With v the realized variance and m5, m22 its trailing means, R's lm(v[t + h] ~ v[t] + m5[t] + m22[t]) for t + h <= 440.
  test("HAR agrees with lm, at one day and directly at five", () => {
    const result = run(realized);
    expectClose(
      Object.values(result.models[0].estimates[0].params),
      [
        0.18205487003, 0.29535560328, 0.50718526633, 0.041917986055, 0.41549424016, 0.20727700607, 0.31176790233,
        0.12435086956,
      ],
    );
    expectClose(
      [1, 5].map((horizon) => row(result, "HAR", 450, horizon).volatility),
      [1.249532152, 1.2104964323],
    );
  });

  test("HAR passes over a short gap, but makes no forecast from stale data or too little", () => {
    const without = (isMissing) => ({
      ...realized,
      values: realized.values.filter((_, t) => !isMissing(t)),
      dates: realized.dates.filter((_, t) => !isMissing(t)),
    });
    const gap = run(without((t) => t >= 445 && t < 453));
    expect(row(gap, "HAR", 449, 1).volatility).toBe(row(gap, "HAR", 444, 1).volatility);
    expect([450, 452, 453].map((origin) => row(gap, "HAR", origin, 1) !== undefined)).toEqual([false, false, true]);
    const late = run(
      without((t) => t < 390),
      { refitEvery: 10 },
    );
    expect(late.warnings).toEqual([expect.stringMatching(/HAR failed in 1 of 2 windows.*days of realized volatility/)]);
    expect([448, 449].map((origin) => row(late, "HAR", origin, 1) !== undefined)).toEqual([false, true]);
  });
});

test("a regressor's row enters the forecast of its own return", () => {
  const x = noise(460, new Random(9));
  const values = sample.returns.map((r, t) => r + 5 * x[t]);
  const { forecasts, models } = backtest(values, { meanRegressors: { x }, holdOut: 20, refitEvery: 10, window: 300 });
  const { params } = models[0].estimates[1];
  expectClose(forecasts[19].mean, params.mu + params["mean:x"] * x[459]);
  expectClose(params["mean:x"], 5, 0.05);
  expect(() => backtest(values, { meanRegressors: { x }, holdOut: 20, horizons: [2] })).toThrow(/see the future/);
});

test("progress runs up to its total, and the result is plain data", () => {
  const steps = [];
  const stop = listen("progress", ({ done, total }) => steps.push(done / total));
  const result = backtest(returns, { models: ["garch", "gjr"], holdOut: 20, refitEvery: 10 });
  stop();
  expect(steps).toEqual([0.25, 0.5, 0.75, 1]);
  expect(structuredClone(result)).toEqual(result);
});

test.each([
  [{ holdOut: undefined }, /needs holdOut/],
  [{ holdOut: 450 }, /leaves 10, and the first window needs 30/],
  [{ window: 445 }, /shorter window/],
  [{ horizons: [21] }, /reaches past/],
  [{ horizon: 5 }, /no option "horizon"/],
  [{ models: [{ modle: "gjr" }] }, /no option "modle"/],
  [{ models: ["garhc"] }, /cannot be "garhc"/],
  [{ models: [] }, /at least one/],
  [{ fixed: { gamma1: 0 } }, /no parameter "gamma1"/],
  [{ rivals: ["har"] }, /realized/],
  [{ levels: [0.99] }, /such as 0.01/],
  [{ levels: [0.001], riskMethod: "filtered-historical" }, /do not reach as far/],
  [{ realized: { ...realized, values: realized.values.map((x) => x / 100) } }, /does not match the units/],
])("bad request %# is refused", (options, message) => {
  expect(() => backtest(returns, { holdOut: 20, ...options })).toThrow(message);
});

test("prices are refused", () => {
  expect(() => backtest({ ...returns, quantity: "prices" }, { holdOut: 20 })).toThrow(/toReturns/);
});

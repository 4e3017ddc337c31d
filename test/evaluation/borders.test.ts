import { expect, test } from "vitest";
import { listen } from "../../src/base/events.js";
import { portfolio } from "../../src/data/index.js";
import * as v from "../../src/evaluation/index.js";
import { dated, garchSample, realizedOf } from "../support/samples.js";

const { returns: values, volatility } = garchSample(200);
const returns = dated(values);
const realized = realizedOf(volatility);
const limits = dated(volatility.map((sigma) => -1.6 * sigma));
const prices = { ...realized, name: "shares", quantity: "prices" };

test.each([
  [() => v.riskTests(prices, limits), /shares holds prices, and riskTests needs returns/],
  [() => v.riskTests(returns, realized), /holds volatility, and riskTests needs values at risk/],
  [() => v.riskTests(returns, { ...limits, periodsPerYear: 12 }), /one frequency/],
  [() => v.riskTests(values, limits.values.with(7, Number.NaN)), /the second argument: the value at index 7/],
  [() => v.riskTests(values, limits.values, { probabilities: [0.5] }), /probabilities covers 1 periods, and 200/],
  [() => v.riskTests({ ...returns, values: values.slice(5) }, limits), /200 dates and 195 values/],
  [() => v.losses(prices, realized), /shares holds prices, and losses needs volatility/],
  [() => v.losses(realized, { ...realized, annualized: true }), /Only the second .* is annualised/],
  [() => v.dieboldMariano(realized, { ...realized, unit: "decimal" }), /Convert one/],
  [() => v.modelConfidenceSet({ a: realized, b: { ...realized, unit: "decimal" } }), /Convert one/],
  [() => v.losses(volatility), /array of numbers as the second argument/],
  [() => v.mincerZarnowitz(realized, volatility, { weighted: "no" }), /true or false/],
  [() => v.dieboldMariano(values, { kind: "fit" }), /as the second argument/],
  [() => v.rankCorrelation(values, values.slice(1)), /cannot pair 200 values with 199/],
  [() => v.modelConfidenceSet(), /two or more models/],
  [() => v.modelConfidenceSet(values), /two or more models/],
  [() => v.modelConfidenceSet({ a: values, b: values.with(3, Number.NaN) }), /b: the value at index 3/],
  [() => v.scoreForecasts(), /needs a backtest, a fit or a list/],
  [() => v.valueAtRisk(returns), /needs a fitted model/],
  [() => v.autoForecast(prices), /toReturns/],
  [() => v.autoForecast(realized), /volatility/],
  [() => v.autoForecast(values.slice(0, 29)), /at least 30/],
  [() => v.autoForecast(values, { realized }), /no dates/],
  [() => v.autoForecast(returns, { realized: volatility }), /realized/],
  [() => v.autoForecast(returns, { horizons: [5] }), /no option "horizons"/],
  [() => v.backtest(returns, { holdOut: 20, model: "auto", dist: "t" }), /dist has no effect/],
  [() => v.backtest(returns, { holdOut: 20, models: [{ model: "auto", ar: 1 }] }), /no option "ar"/],
  [() => v.backtest(returns, { holdOut: 20, models: ["atuo"] }), /auto/],
  [() => v.backtest(returns, { holdOut: 20, realized: volatility }), /realized/],
])("bad call %# names its fault", (call, message) => expect(call).toThrow(message));

test("dated probabilities are joined by date", () => {
  const probabilities = values.map((_, t) => (t + 0.5) / 200);
  const later = dated(limits.values.slice(5), {}, 5);
  const joined = v.riskTests(returns, later, { level: 0.05, probabilities: dated(probabilities) });
  const cut = v.riskTests(values.slice(5), later.values, { level: 0.05, probabilities: probabilities.slice(5) });
  expect(joined.shortfallTest.statistic).toBe(cut.shortfallTest.statistic);
});

test("bare forecasts of another size than the outcomes are noted", () => {
  const notes = [];
  const stop = listen("note", ({ message }) => notes.push(message));
  v.losses(realized.values, volatility);
  v.riskTests(values, limits.values);
  v.losses(realized.values.with(9, 1e3 * realized.values[9]), volatility);
  expect(notes).toEqual([]);
  v.losses(
    realized.values,
    volatility.map((sigma) => 16 * sigma),
  );
  stop();
  expect(notes).toEqual([expect.stringMatching(/16 times the size/)]);
});

test("bare numbers in percent beside decimals are refused, and one wild forecast is not", () => {
  const scaled = (list, by) => list.map((value) => by * value);
  expect(() => v.losses(realized.values, scaled(volatility, 100))).toThrow(/times the size.*One may be in percent/);
  expect(() => v.riskTests(values, scaled(limits.values, 0.01))).toThrow(/0.01\d times the size/);
  expect(v.losses(realized.values, volatility.with(0, 1e3)).rmse).toBeGreaterThan(1);
});

test("a portfolio of bare returns is in the one unit that their size suggests", () => {
  const { unit, values } = portfolio(
    [
      [2, -3, 1],
      [0.01, 0.02, -0.01],
    ],
    [0.5, 0.5],
  );
  expect(unit).toBe("percent");
  expect(values[0]).toBeCloseTo(100 * Math.log((Math.exp(0.02) + Math.exp(0.0001)) / 2), 12);
});

import { describe, expect, test } from "vitest";
import { datesAfter } from "../../src/data/dates-ahead.js";
import { readReturns } from "../../src/data/index.js";
import { estimate } from "../../src/models/fit.js";
import { fit, forecast, forecastEach } from "../../src/models/index.js";
import { flawsOf } from "../../src/models/usable.js";
import { describeWithShared, shared } from "../support/needs.js";
import { draw, relative, specOf } from "./cases.js";

const returns = draw(specOf("gjr", "t"), 1500);
const codes = (model) => flawsOf(model).map(({ code }) => code);
const halted = returns.map((value, t) => (t > 700 && t < 850 ? 0 : value));
const stale = returns.map((value, t) => (t % 7 > 3 ? 0 : value));
const dying = returns.slice(0, 100).map((value, t) => value * 0.95 ** t);
const fixedEgarch = specOf("egarch", "t");

describe("a fit is unusable", () => {
  test.each([
    ["zeros", stale, { dist: "t" }],
    ["shape", stale, { model: "tgarch", dist: "t" }],
    ["collapse", halted, { model: "ewma", mean: "zero", fixed: { beta1: 0.94 } }],
    ["omega", dying, { mean: "zero", fixed: { alpha1: 0.1, beta1: 0.85 } }],
    ["residual", returns.with(900, -90), { dist: "t" }],
    ["scale", returns, { fixed: { mu: 0, omega: 1, alpha1: 0.1, beta1: 0.85 } }],
    ["overreaction", returns.with(-1, -55), fixedEgarch],
  ])("by the rule on %s, in any units and on the path that backtests take", (code, data, spec) => {
    const model = fit(data, spec);
    expect(codes(model)).toContain(code);
    expect(model.usable).toBe(false);
    const quick = estimate(data, spec, false);
    expect([quick.usable, quick.warnings.length]).toEqual([false, codes(model).length]);
    expect(model.warnings.slice(0, quick.warnings.length)).toEqual(quick.warnings);
    if (spec.fixed?.omega) return;
    const small = data.map((value) => value / 1024);
    expect(codes(fit(small, spec))).toEqual(codes(model));
  });

  test("not for zeros that the normal distribution ignores, nor for an ω at zero that decays slowly", () => {
    expect(fit(stale).usable).toBe(true);
    const slow = returns.slice(0, 600).map((value, t) => value * 0.995 ** t);
    const model = fit(slow, { mean: "zero", fixed: { alpha1: 0.02, beta1: 0.975 } });
    expect(model).toMatchObject({ usable: true, longRunVolatility: null, unconditionalVariance: null });
    expect(model.warnings[0]).toContain("ω is at zero");
  });

  test("and its forecasts say so, even if it was saved without that field", () => {
    const model = fit(stale, { dist: "t" });
    const { usable, ...saved } = { ...model, warnings: [] };
    for (const result of [forecast(model), forecast(saved), forecastEach(model)]) {
      expect(result.usable).toBe(false);
      expect(result.warnings[0]).toContain("642 of the 1,500 returns are exactly zero");
    }
    expect(forecast(fit(returns))).toMatchObject({ usable: true, warnings: [] });
  });
});

test.each([
  ["egarch", {}],
  ["egarch", { innovations: "parametric" }],
  ["egarch", { innovations: "bootstrap" }],
  ["garch", { innovations: "bootstrap" }],
])("one old wild residual hardly moves a distant forecast (%s, %j)", (model, options) => {
  const spec = specOf(model, "t", { init: "backcast", fixed: { shape: 3 } });
  const calm = fit(returns, spec);
  const wild = { ...calm, residuals: calm.residuals.with(200, -45 * calm.volatility[200]) };
  const [a, b] = [calm, wild].map((each) => forecast(each, { horizon: 30, ...options }).volatility[29]);
  expect(relative(b, a)).toBeLessThan(0.1);
  expect(relative(b, forecast(calm, { horizon: 30, target: "native" }).volatility[29])).toBeLessThan(0.5);
});

test("a forecast that outgrows the data is unusable, though its fit is not", () => {
  const model = fit(returns, { fixed: { mu: 0, omega: 0.02, alpha1: 0.15, beta1: 0.87 } });
  expect([model.usable, forecast(model, { horizon: 10 }).usable]).toEqual([true, true]);
  expect(forecast(model, { horizon: 400 })).toMatchObject({ usable: false });
});

test("persistence has the standard error of the parameter that it equals", () => {
  const model = fit(returns, { model: "egarch" });
  expect(relative(model.persistenceStdError, model.stdErrors.robust.beta1)).toBeLessThan(1e-9);
  expect(fit(returns, { model: "igarch" }).persistenceStdError).toBeNull();
});

describe("the dates of a forecast", () => {
  const days = (first, count, step = 1) =>
    Array.from({ length: count }, (_, i) => new Date(Date.parse(first) + i * step * 864e5).toISOString().slice(0, 10));
  const without = (dates, ...closed) => dates.filter((date) => !closed.includes(new Date(date).getUTCDay()));
  const year = days("2023-01-02", 361);
  const bars = without(days("2024-01-01", 12), 0, 6).flatMap((day) => [`${day}T09:30:00`, `${day}T10:00:00`]);

  test.each([
    ["weekdays", without(year, 0, 6), ["2023-12-29", "2024-01-01"]],
    ["all days", year, ["2023-12-29", "2023-12-30"]],
    ["Sunday to Thursday", without(year, 5, 6), ["2023-12-31", "2024-01-01"]],
    ["weeks, the last unfinished", [...days("2024-01-05", 8, 7), "2024-02-28"], ["2024-03-08", "2024-03-15"]],
    ["month ends", ["2023-10-31", "2023-11-30", "2023-12-31", "2024-01-31"], ["2024-02-29", "2024-03-31"]],
    ["month starts", ["2023-10-01", "2023-11-01", "2023-12-01"], ["2024-01-01", "2024-02-01"]],
    ["quarter ends", ["2023-03-31", "2023-06-30", "2023-09-30"], ["2023-12-31", "2024-03-31"]],
    ["trading hours", bars.slice(0, -1), ["2024-01-12T10:00:00", "2024-01-15T09:30:00"]],
    ["ten-day steps", days("2024-01-01", 4, 10), ["2024-02-10", "2024-02-20"]],
  ])("keep the data's calendar: %s", (_, dates, next) => expect(datesAfter(dates, 2)).toEqual(next));

  test("come with yearly values, and undated data has neither", () => {
    const undated = fit(returns.slice(0, 361));
    expect(forecast(undated)).toMatchObject({ dates: null, annualized: null });
    const { dates, annualized, volatility } = forecast(fit({ ...undated.series, dates: year, periodsPerYear: 365 }));
    expect([dates, annualized]).toEqual([["2023-12-29"], [volatility[0] * Math.sqrt(365)]]);
  });
});

describeWithShared("on real data", () => {
  test("EGARCH's forecast of the koruna stays near 0.15% a day, and says that it is not to be believed", () => {
    const model = fit(readReturns(shared("data", "eurczk.csv"))[0], { model: "egarch", dist: "t" });
    const { volatility, usable, target } = forecast(model, { horizon: 30 });
    expect([usable, target, codes(model)]).toEqual([false, "native", ["collapse", "residual"]]);
    expect(volatility[29]).toBeGreaterThan(0.001);
    expect(volatility[29]).toBeLessThan(0.002);
  });

  test("TGARCH under the koruna's floor is unusable", () => {
    const [floor] = readReturns(shared("data", "eurczk.csv"), { from: "2012", to: "2017-04-05" });
    const model = fit(floor, { model: "tgarch", dist: "t" });
    expect(codes(model)).toEqual(expect.arrayContaining(["collapse", "shape", "residual", "scale"]));
  });

  test.each(["garch", "gjr", "tgarch", "egarch"])("stocks, indices and commodities stay usable in %s", (model) => {
    const all = ["dji30.csv", "indices.csv", "commodities.csv"].flatMap((file) => readReturns(shared("data", file)));
    expect(all.filter((each) => !estimate(each, { model, dist: "t" }, false).usable).map(({ name }) => name)).toEqual(
      [],
    );
  });
});

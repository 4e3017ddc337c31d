import { expect, test } from "vitest";
import {
  distribution,
  fit,
  forecast,
  forecastEach,
  newsImpact,
  simulate,
  standardizedResiduals,
  strictStationarity,
} from "../../src/models/index.js";
import { draw, relative, specOf } from "./cases.js";

const returns = draw(specOf("gjr", "t"), 800);

test("GARCH forecasts decay geometrically to the long-run variance", () => {
  const model = fit(returns, specOf("garch"));
  const next = 0.05 + 0.1 * model.residuals.at(-1) ** 2 + 0.85 * model.volatility.at(-1) ** 2;
  const { volatility, cumulativeVariance } = forecast(model, { horizon: 40 });
  expect(volatility[39] ** 2).toBeCloseTo(1 + 0.95 ** 39 * (next - 1), 12);
  expect(cumulativeVariance[39]).toBeCloseTo(40 + ((1 - 0.95 ** 40) / 0.05) * (next - 1), 10);
});

test("TGARCH's unconditional variance is Zakoian's", () => {
  const { omega, alpha1: a, gamma1: g, beta1: b } = specOf("tgarch").fixed;
  const size = Math.sqrt(2 / Math.PI);
  const [first, second] = [a * size + b, a * a * (1 + g * g) + 2 * a * b * size + b * b];
  expect(fit(returns, specOf("tgarch")).unconditionalVariance).toBeCloseTo(
    (omega ** 2 * (1 + first)) / ((1 - first) * (1 - second)),
    9,
  );
});

test.each(["tgarch", "egarch", "aparch"])(
  "the two targets of %s agree at one step, and then native is lower",
  (model) => {
    const [variance, native] = ["variance", "native"].map(
      (target) => forecast(fit(returns, specOf(model)), { horizon: 30, target }).volatility,
    );
    expect(variance[0]).toBeCloseTo(native[0], 12);
    expect(native[29]).toBeLessThan(0.99 * variance[29]);
  },
);

test("EGARCH with t innovations takes its expectation over the residuals, and says so", () => {
  const model = fit(returns, specOf("egarch", "t"));
  const exact = forecast(model, { horizon: 20 });
  const drawn = forecast(model, { horizon: 20, innovations: "bootstrap", paths: 40_000 });
  expect([exact.method, drawn.method, model.unconditionalVariance]).toEqual(["residuals", "bootstrap", null]);
  expect(relative(exact.volatility[19], drawn.volatility[19])).toBeLessThan(0.005);
});

test("one-step intervals are the quantiles of the distribution, or of the residuals", () => {
  const model = fit(returns, specOf("garch", "skew-t"));
  const options = { horizon: 2, coverage: [0.9], paths: 100_000 };
  const { intervals, mean, volatility } = forecast(model, options);
  const z = (value) => (value - mean[0]) / volatility[0];
  expect(z(intervals[0].returns.lower[0])).toBeCloseTo(distribution(model).quantile(0.05), 1);
  expect(z(intervals[0].returns.upper[0])).toBeCloseTo(distribution(model).quantile(0.95), 1);
  expect(intervals[0].volatility.lower[1]).toBeLessThan(volatility[1]);
  expect(intervals[0].volatility.upper[1]).toBeGreaterThan(volatility[1]);
  const [{ returns: drawn }] = forecast(model, { ...options, innovations: "bootstrap" }).intervals;
  const below = standardizedResiduals(model).filter((value) => value < z(drawn.lower[0]));
  expect(below.length / model.n).toBeCloseTo(0.05, 2);
});

test.each(["gjr", "egarch", "aparch", "figarch"])(
  "later returns are filtered as if they were in the sample (%s)",
  (name) => {
    // The backcast starts alike whatever the length of the sample.
    const spec = specOf(name, "normal", { init: "backcast", ar: 1, fixed: { ar1: 0.2 } });
    const panel = forecastEach(fit(returns.slice(0, 700), spec), {
      later: returns.slice(700),
      from: 699,
      horizons: [1, 7],
    });
    const whole = forecast(fit(returns, spec), { horizon: 7, paths: 1000 });
    expect([panel.origins[0], panel.origins.length]).toEqual([699, 101]);
    for (const field of ["mean", "volatility", "cumulativeVariance"])
      expect(panel.horizons[1][field].at(-1)).toBeCloseTo(whole[field][6], 10);
  },
);

test("the news impact curve is the variance equation at a resting volatility", () => {
  const { variance } = newsImpact(fit(returns, specOf("gjr")), { shocks: [-2, 2], volatility: 1.5 });
  expect(variance).toEqual([0.15, 0.05].map((weight) => expect.closeTo(0.05 + weight * 4 + 0.85 * 2.25, 12)));
});

test("Nelson's boundary for a normal ARCH(1) is alpha = 2·exp(Euler's constant)", () => {
  const edge = 2 * Math.exp(0.5772156649015329);
  const at = (alpha1, extra = {}) =>
    strictStationarity(
      fit(returns, { garch: 0, arch: extra.alpha2 === 0 ? 2 : 1, fixed: { mu: 0, omega: 1, alpha1, ...extra } }),
    );
  expect(at(edge).exponent).toBeCloseTo(0, 7);
  expect([at(3.5).stationary, at(3.6).stationary]).toEqual([true, false]);
  expect(at(2, { alpha2: 0 })).toMatchObject({ method: "simulation", exponent: expect.closeTo(Math.log(2 / edge), 2) });
});

test("what cannot be simulated or forecast is refused", () => {
  expect(() => simulate({ fixed: { mu: 0, omega: 1 } }, { n: 10 })).toThrow("Add alpha1, beta1");
  expect(() => simulate(specOf("igarch"), { n: 10 })).toThrow("Give initialVolatility");
  expect(() => forecast(returns)).toThrow("needs a fitted model");
  expect(() => forecast(fit(returns), { horizon: 0 })).toThrow("horizon cannot be 0");
  const explosive = fit(returns, { fixed: { mu: 0, omega: 1, alpha1: 3, beta1: 0.5 } });
  expect(() => forecast(explosive, { horizon: 1000 })).toThrow("beyond all bounds");
});

// A second lag with no weight changes nothing, but is run by the general steps.
test.each(["garch", "gjr", "tgarch", "egarch", "aparch"])(
  "the quick loops of a first-order %s are its general steps",
  (model) => {
    const spec = specOf(model, "t", { ar: 1, fixed: { ar1: 0.3 } });
    const { returns } = simulate(spec, { n: 300 });
    const [quick, general] = [spec, { ...spec, ar: 2, fixed: { ...spec.fixed, ar2: 0 } }].map((each) => {
      const model = fit(returns, { ...each, init: "backcast" });
      const ahead = forecast(model, { horizon: 6, target: "native" });
      const simulated = forecast(model, { horizon: 6, innovations: "parametric", paths: 50 });
      return [ahead, simulated].flatMap(({ mean, volatility }) => [...mean, ...volatility]);
    });
    expect(quick).toEqual(general.map((value) => expect.closeTo(value, 7)));
  },
);

import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Random } from "../../src/math/random.js";
import { scores } from "../../src/models/derived/scores.js";
import { compareModels, distribution, fit, forecast, selectOrder, simulate } from "../../src/models/index.js";
import { ROOT } from "../support/needs.js";
import { draw, free, relative, specOf } from "./cases.js";

const returns = draw(specOf("garch", "t"), 1500);
const series = (values, extra = {}) => ({
  kind: "series",
  name: "oil",
  values,
  dates: values.map((_, i) => new Date(Date.UTC(2001, 0, 1 + i)).toISOString().slice(0, 10)),
  quantity: "returns",
  unit: "percent",
  periodsPerYear: 365,
  notes: [],
  ...extra,
});

// R, fGarch: m <- garchFit(~garch(1, 1), 100 * diff(log(adjclose)), cond.dist = d, algorithm = "nlminb+nm"); predict(m, 30)
test.each([
  ["normal", -6988.498173793, [0.0593926, 0.0220754, 0.123971, 0.860837], [3.0135096, 2.519245]],
  ["t", -6873.540304833, [0.0704495, 0.0125633, 0.121951, 0.877037, 6.18691], [3.3328627, 3.338538]],
])("agrees with fGarch on the S&P 500 (%s)", (dist, logLikelihood, params, volatility) => {
  const rows = readFileSync(join(ROOT, "node_modules/vega-datasets/data/sp500-2000.csv"), "utf8")
    .trim()
    .split("\n")
    .slice(1);
  const prices = rows.map((row) => Number(row.split(",")[5]));
  const fitted = fit(
    prices.slice(1).map((price, i) => 100 * Math.log(price / prices[i])),
    { dist },
  );
  expect(fitted.logLikelihood).toBeCloseTo(logLikelihood, 5);
  for (const [i, value] of Object.values(fitted.params).entries())
    expect(relative(value, params[i])).toBeLessThan(1e-3);
  const ours = forecast(fitted, { horizon: 30 }).volatility;
  for (const [i, h] of [0, 29].entries()) expect(relative(ours[h], volatility[i])).toBeLessThan(1e-3);
  expect(fitted.aic).toBeCloseTo(-2 * logLikelihood + 2 * params.length, 4);
  expect(fitted.bic).toBeCloseTo(-2 * logLikelihood + params.length * Math.log(prices.length - 1), 4);
});

test("simulated parameters are recovered, whatever they are", () => {
  const models = fc.constantFrom("garch", "gjr", "tgarch", "egarch");
  const property = fc.property(
    models,
    fc.integer({ min: 70, max: 85 }),
    fc.integer({ min: 5, max: 12 }),
    fc.nat(1e6),
    (model, beta, shape, seed) => {
      const truth = specOf(model, "t", { ar: 1, fixed: { ar1: -0.1, beta1: beta / 100, shape } });
      const fitted = fit(draw(truth, 5000, seed), free(truth));
      expect(fitted.converged).toBe(true);
      for (const [name, value] of Object.entries(truth.fixed)) {
        expect(Math.abs(fitted.params[name] - value), name).toBeLessThan(4.5 * fitted.stdErrors.robust[name]);
      }
    },
  );
  fc.assert(property, { numRuns: 40 });
});

test.each(["t", "ged"])("standard errors match the spread of the estimates (%s)", (dist) => {
  const truth = specOf("tgarch", dist, { ar: 1, fixed: { ar1: 0.1, ...(dist === "ged" && { shape: 1.15 }) } });
  const fits = Array.from({ length: 150 }, (_, seed) => fit(draw(truth, 2000, seed), free(truth)));
  for (const kind of ["hessian", "opg", "robust"]) {
    for (const name of ["mu", "ar1", "alpha1", "shape"]) {
      const covered = fits.filter(
        ({ params, stdErrors }) => Math.abs(params[name] - truth.fixed[name]) < 1.96 * stdErrors[kind][name],
      );
      expect(covered.length / fits.length, `${kind} ${name}`).toBeGreaterThan(0.87);
      expect(covered.length, `${kind} ${name}`).toBeLessThan(fits.length);
    }
  }
});

describe("constraints", () => {
  test("a parameter on its bound has no error, and the others' are those with it fixed", () => {
    // In this EGARCH a rise lowers volatility, which GJR could follow only with a negative alpha1.
    const data = draw(specOf("egarch", "normal", { fixed: { alpha1: -0.2, gamma1: 0.1 } }), 2000, 2);
    const bound = fit(data, { model: "gjr" });
    const held = fit(data, { model: "gjr", fixed: { alpha1: 0 } });
    expect(bound.params.alpha1).toBe(0);
    expect(bound.warnings).toEqual([expect.stringContaining("α₁ is at zero: rises in price do not raise volatility.")]);
    for (const kind of ["hessian", "opg", "robust"]) {
      expect(bound.stdErrors[kind].alpha1).toBeNull();
      expect(relative(bound.stdErrors[kind].gamma1, held.stdErrors[kind].gamma1)).toBeLessThan(1e-4);
    }
  });

  test("a singular Hessian keeps the estimates and every error that can be had", () => {
    const random = new Random(1);
    const x = returns.map(() => random.normal());
    const single = fit(returns, { meanRegressors: { a: x } });
    const doubled = fit(returns, { meanRegressors: { a: x, b: x } });
    expect(doubled.params["mean:a"] + doubled.params["mean:b"]).toBeCloseTo(single.params["mean:a"], 6);
    for (const kind of ["hessian", "opg", "robust"]) {
      expect([doubled.stdErrors[kind]["mean:a"], doubled.stdErrors[kind]["mean:b"]]).toEqual([null, null]);
      expect(relative(doubled.stdErrors[kind].beta1, single.stdErrors[kind].beta1)).toBeLessThan(1e-4);
    }
    expect(doubled.warnings[0]).toMatch(/mean:a and mean:b: the Hessian is singular/);
  });

  test("persistence stays below 1 unless stationary is false", () => {
    const data = draw(specOf("garch", "normal", { fixed: { alpha1: 0.4, beta1: 0.68 } }), 3000);
    const [kept, loose] = [true, false].map((stationary) => fit(data, { stationary }));
    expect([kept.converged, loose.converged]).toEqual([true, true]);
    expect(kept.persistence).toBeLessThan(1);
    expect(kept.warnings.join()).toContain("Persistence is at its limit");
    expect(kept.logLikelihood).toBeCloseTo(fit(data, { model: "igarch" }).logLikelihood, 2);
    expect(loose.persistence).toBeGreaterThan(1.03);
    expect([kept.unconditionalVariance, loose.unconditionalVariance]).toEqual([null, null]);
  });

  test("EGARCH stays invertible on short samples, and warns at the edge", () => {
    const fits = Array.from({ length: 30 }, (_, seed) =>
      fit(distribution({ dist: "normal" }).sample(300, { seed }), { model: "egarch" }),
    );
    expect(fits.some(({ warnings }) => warnings.join().includes("edge of invertibility"))).toBe(true);
    for (const { params, residuals, volatility, converged } of fits) {
      const growth = residuals.map((e, t) =>
        Math.log(Math.abs(params.beta1 - (params.alpha1 * e + params.gamma1 * Math.abs(e)) / volatility[t] / 2)),
      );
      expect(growth.reduce((a, b) => a + b)).toBeLessThan(0);
      expect(converged).toBe(true);
    }
  });

  test("variance targeting makes the long-run variance that of the residuals", () => {
    const targeted = fit(returns, { model: "gjr", varianceTargeting: true });
    expect(targeted.estimated).not.toContain("omega");
    expect(targeted.unconditionalVariance).toBeCloseTo(
      targeted.residuals.reduce((total, e) => total + e * e, 0) / targeted.n,
      10,
    );
    expect(targeted.logLikelihood).toBeLessThan(fit(returns, { model: "gjr" }).logLikelihood);
    expect(fit(returns, { ...targeted.spec, fixed: targeted.params }).logLikelihood).toBeCloseTo(
      targeted.logLikelihood,
      8,
    );
  });

  test("EWMA takes its λ as beta1, and its scores allow for the implied parameter", () => {
    const riskMetrics = fit(returns, { model: "ewma", mean: "zero", fixed: { beta1: 0.94 } });
    expect(riskMetrics.volatility[9] ** 2).toBeCloseTo(
      0.94 * riskMetrics.volatility[8] ** 2 + 0.06 * returns[8] ** 2,
      12,
    );
    const { names, scores: rows } = scores(fit(returns, { model: "ewma" }));
    expect(names).toEqual(["mu", "alpha1"]);
    expect(rows.reduce((total, row) => total + row[1], 0)).toBeCloseTo(0, 2);
  });
});

test("regressors are recovered, joined by date, and needed for forecasts", () => {
  const random = new Random(9);
  const [x, v] = [() => random.normal(), () => Number(random.uniform() < 0.2)].map((make) =>
    Array.from({ length: 4000 }, make),
  );
  const regressors = { meanRegressors: { x }, varianceRegressors: { v } };
  const { values } = simulate(specOf("garch", "normal", { fixed: { "mean:x": 0.3, "variance:v": 0.2 } }), {
    n: 4000,
    ...regressors,
  }).returns;
  const fitted = fit(values, regressors);
  expect(Math.abs(fitted.params["mean:x"] - 0.3)).toBeLessThan(3 * fitted.stdErrors.hessian["mean:x"]);
  expect(Math.abs(fitted.params["variance:v"] - 0.2)).toBeLessThan(3 * fitted.stdErrors.hessian["variance:v"]);

  const late = series(values.slice(5), { dates: series(values).dates.slice(5) });
  expect(fit(late, { meanRegressors: { x: series(x) } }).params).toEqual(
    fit(late, { meanRegressors: { x: x.slice(5) } }).params,
  );
  expect(() => fit(series(values), { meanRegressors: { x: late } })).toThrow(
    "meanRegressors.x has no value on 2001-01-01",
  );

  expect(() => forecast(fitted)).toThrow("give meanRegressors.x a value");
  const [quiet, loud] = [0, 1].map((value) =>
    forecast(fitted, { meanRegressors: { x: [value] }, varianceRegressors: { v: [value] } }),
  );
  expect(loud.mean[0] - quiet.mean[0]).toBeCloseTo(fitted.params["mean:x"], 12);
  expect(loud.volatility[0] ** 2 - quiet.volatility[0] ** 2).toBeCloseTo(fitted.params["variance:v"], 12);
});

test("differential evolution follows its seed, and keeps a rising trace", () => {
  const run = (seed) =>
    fit(returns.slice(0, 400), {
      optimizer: "differential-evolution",
      seed,
      evolution: { maxEvaluations: 500, polish: false },
    });
  const first = run(1);
  expect(run(1)).toEqual(first);
  expect(run(2).params).not.toEqual(first.params);
  expect(first.converged).toBe(false);
  expect(first.warnings[0]).toContain("did not converge");
  const bests = first.trace.map(({ best }) => best);
  expect(bests).toEqual(bests.toSorted((a, b) => a - b));
  expect(bests.at(-1)).toBeCloseTo(first.logLikelihood, 8);
});

test("models are ranked on one sample, and the true order wins", () => {
  const data = draw(specOf("gjr", "t"), 4000);
  const { rows, fits } = compareModels(data, [{}, { model: "gjr", dist: "t" }, { dist: "t" }]);
  expect(rows.map(({ index }) => index)).toEqual([1, 2, 0]);
  expect(rows[0].hq).toBeCloseTo(-2 * fits[1].logLikelihood + 12 * Math.log(Math.log(4000)), 8);
  expect(() => compareModels(data, [{}, { init: "first-square" }])).toThrow("same observations");
  expect(selectOrder(returns, { dist: "t" }).chosen).toEqual({ arch: 1, garch: 1 });
  const second = specOf("garch", "normal", { arch: 2, fixed: { alpha1: 0.02, alpha2: 0.3, beta1: 0.55 } });
  expect(selectOrder(draw(second, 4000)).chosen).toEqual({ arch: 2, garch: 1 });
});

test.each([
  [returns.slice(0, 100), "The sample is short (100 observations)"],
  [returns.map((value, t) => (t % 4 ? value : 0)), "375 of the 1,500 returns are exactly zero"],
  [series(returns.with(40, 50)), /The return on 2001-02-10 is an outlier, \d\d standard deviations/],
  [returns.map((value, t) => 100 + t + value), "If these are prices"],
])("doubtful data gets a warning that names it (%#)", (data, warning) => {
  expect(fit(data).warnings.join("\n")).toMatch(warning);
  expect(fit(returns).warnings).toEqual([]);
});

test.each([
  [returns.slice(0, 12), {}, "needs at least 30 observations, and there are 12"],
  [series(returns.map(() => 0.5)), {}, "oil: the series is constant"],
  [returns.with(3, Number.NaN), {}, "the value at index 3 is NaN"],
  [series(returns, { quantity: "prices" }), {}, "these are prices"],
  [returns, { distribution: "t" }, 'fit has no option "distribution"'],
  [returns, { model: "GARCH" }, 'model cannot be "GARCH"'],
  [returns, { arch: 0 }, "arch cannot be 0"],
  [returns, { fixed: { gamma1: 0 } }, 'has no parameter "gamma1"'],
  [returns, { fixed: { alpha1: -0.1 } }, "alpha1 cannot be -0.1"],
  [returns, { fixed: { alpha1: 0.3, beta1: 0.8 } }, "or set stationary: false"],
  [returns, { model: "gjr", fixed: { mu: 0, omega: 1, alpha1: 0, gamma1: -0.01, beta1: 0.5 } }, "alpha1 + gamma1 ≥ 0"],
  [returns, { model: "igarch", fixed: { alpha1: 0.3, beta1: 0.5 } }, "must be 1"],
  [returns, { model: "ewma", varianceTargeting: true }, "needs a long-run variance"],
  [returns.with(0, 0), { mean: "zero", init: "first-square" }, "The first residual may be zero"],
  [returns, { meanRegressors: { x: [1, 2] } }, "has 2 rows"],
])("bad input is refused with its cause (%#)", (data, options, message) => {
  expect(() => fit(data, options)).toThrow(
    expect.objectContaining({
      message: expect.stringContaining(message),
      name: expect.stringMatching(/Volbook|Usage/),
    }),
  );
});

test("fit names the function for a model that has its own", () => {
  expect(() => fit([1, 2], { model: "har" })).toThrow("Use fitHar.");
});

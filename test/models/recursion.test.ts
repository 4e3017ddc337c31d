import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Random } from "../../src/math/random.js";
import { sampleOfFit } from "../../src/models/estimation/sample.js";
import { taskOf } from "../../src/models/estimation/task.js";
import { fit, forecastEach } from "../../src/models/index.js";
import { regressorNames } from "../../src/models/regressors/columns.js";
import { IN_MEAN, INITS, MODELS } from "../../src/models/spec.js";
import { DIST_CASES, draw, free, relative, SECOND_ORDER_CASES, secondOrderSpec, specOf } from "./cases.js";
import { plainFilter } from "./plain-recursion.js";

const N = 150;
const returns = draw(specOf("gjr", "t"), N);
const random = new Random(5);
const x = Array.from({ length: N + 1 }, () => random.normal());
const v = Array.from({ length: N + 1 }, () => random.uniform());
// Every tenth is missing.
const realized = returns.map((value, t) => (t % 10 === 9 ? 0 : 0.3 * value * value + v[t]));
const ARMA = { ar1: 0.2, ar2: -0.1, ma1: 0.15 };

/** Any mean, start and distribution for one model. */
const compositions = (model) =>
  fc
    .record({
      dist: fc.constantFrom(...Object.keys(DIST_CASES)),
      init: fc.constantFrom(...INITS),
      inMean: fc.constantFrom(...IN_MEAN),
      ar: fc.integer({ min: 0, max: 2 }),
      ma: fc.integer({ min: 0, max: 1 }),
      regressors: fc.boolean(),
      second: fc.boolean(),
    })
    .map(({ dist, regressors, second, ...rest }) => {
      const base = second && model in SECOND_ORDER_CASES ? secondOrderSpec(model, dist) : specOf(model, dist);
      const arma = Object.entries(ARMA).filter(([name]) => Number(name[2]) <= rest[name.slice(0, 2)]);
      const fixed = {
        ...base.fixed,
        ...Object.fromEntries(arma),
        ...(rest.inMean !== "none" && { inMean: 0.05 }),
        ...(regressors && { "mean:x": 0.1, "variance:v": 0.03 }),
      };
      const columns = regressors && { meanRegressors: { x: x.slice(0, N) }, varianceRegressors: { v: v.slice(0, N) } };
      const beside = { "realized-garch": { realized }, "garch-midas": second && { driver: v.slice(0, N) } }[model];
      return { ...base, ...rest, ...columns, ...beside, fixed };
    });

function checkDerivatives(filtered, spec) {
  const { regressors, params } = filtered;
  const task = taskOf({ ...filtered.spec, ...spec, fixed: {} }, regressorNames(regressors), sampleOfFit(filtered));
  const at = task.coordinates.of(params);
  const functions = [
    task.problem.objective,
    ...task.coordinates.rules.map((_, i) => (u, wanted) => task.problem.constraints(u, wanted)[i]),
  ];
  for (const f of functions) {
    const { gradient, hessian } = f(at, true);
    at.forEach((value, i) => {
      const [down, up] = [-1e-6, 1e-6].map((step) => f(at.with(i, value + step), true));
      expect(Math.abs(gradient[i] - (up.value - down.value) / 2e-6)).toBeLessThan(1e-5 * (1 + Math.abs(gradient[i])));
      hessian[i].forEach((bend, j) => {
        const size = 1 + Math.sqrt(Math.abs(hessian[i][i] * hessian[j][j])) + Math.abs(bend);
        expect(Math.abs(bend - (up.gradient[j] - down.gradient[j]) / 2e-6)).toBeLessThan(1e-4 * size);
      });
    });
  }
}

describe.each(MODELS)("%s with any mean, start and distribution", (model) => {
  test("matches the plain recursion, and has the derivatives that differences give", () => {
    const property = fc.property(compositions(model), (spec) => {
      const filtered = fit(returns, spec);
      const plain = plainFilter(returns, filtered.spec, spec.fixed, { ...spec, x, v });
      // The plain recursion integrates E|z| to about 1e-7.
      expect(Math.abs(filtered.logLikelihood - plain.logLikelihood)).toBeLessThan(
        model.match(/egarch|log/) ? 1e-4 : 1e-9,
      );
      if (spec.realized) expect(filtered.jointLogLikelihood).toBeCloseTo(plain.joint, 8);
      expect(relative(filtered.volatility.at(-1), plain.volatility.at(-1))).toBeLessThan(1e-6);

      // The step-by-step process, which forecasts and simulates, must retrace the compiled one.
      const after = spec.meanRegressors && { meanRegressors: { x: [0] }, varianceRegressors: { v: [0] } };
      const [next] = forecastEach(filtered, { ...after }).horizons;
      for (let t = 1; t < N; t++) {
        expect(relative(next.volatility[t - 1], filtered.volatility[t])).toBeLessThan(1e-10);
        expect(next.mean[t - 1]).toBeCloseTo(returns[t] - filtered.residuals[t], 10);
      }
      checkDerivatives(filtered, {});
    });
    fc.assert(property, { numRuns: 5, seed: 1986 + MODELS.indexOf(model), endOnFailure: true });
  });
});

test.each(["garch", "tgarch", "egarch", "qgarch"])("%s has the right derivatives under variance targeting", (model) => {
  checkDerivatives(fit(returns, specOf(model, "t", { init: "backcast" })), { varianceTargeting: true });
});

test("a model too large for exact second derivatives still reaches a maximum with errors", () => {
  const long = draw(specOf("linear-arch"), 4000);
  const wide = fit(long, { arch: 30, garch: 0 });
  expect(wide.converged).toBe(true);
  expect(wide.logLikelihood).toBeGreaterThan(fit(long, free(specOf("linear-arch"))).logLikelihood);
  expect(relative(wide.stdErrors.hessian.alpha1, wide.stdErrors.opg.alpha1)).toBeLessThan(0.2);
});

import { describe, expect, test } from "vitest";
import { distribution, fit, kernelDensity, simulate } from "../../src/models/index.js";
import { describeWithShared } from "../support/needs.js";
import { reference, referenceReturns } from "../support/reference.js";
import { relative } from "./cases.js";
import { integrate } from "./plain-recursion.js";

// R, fGarch: dstd, pstd and qstd with nu = 5; dged and so on with nu = 1.3; dsstd and so on with nu = 5, xi = 0.8.
const Z = [-3, -0.4, 0.1, 2];
const P = [0.001, 0.05, 0.7];
const CASES = [
  {
    spec: { dist: "t", shape: 5 },
    density: [0.007657345769747, 0.4193346485434, 0.485201918709, 0.0385769489508],
    cdf: [0.005862405501977, 0.313797660674, 0.5488443070605, 0.9753434561632],
    quantile: [-4.565030885398, -1.560849758344, 0.4333323392809],
  },
  {
    spec: { dist: "ged", shape: 1.3 },
    density: [0.008807447832972, 0.3966035364983, 0.5091522367249, 0.04736952842015],
    cdf: [0.0047279421403, 0.3113916958187, 0.5523608198951, 0.9719733870683],
    quantile: [-3.807982927418, -1.650280904072, 0.4291348067708],
  },
  {
    spec: { dist: "skew-t", shape: 5, skew: 0.8 },
    density: [0.01103515569074, 0.3561047360933, 0.4838475286452, 0.02799540832955],
    cdf: [0.009669430152073, 0.2891197996125, 0.5027493919256, 0.9858636623465],
    quantile: [-5.388808613685, -1.694529522543, 0.5004009662273],
  },
  // SciPy, standardised by quad: johnsonsu(0.4, 1.6); norminvgauss(a, -0.3 * a) with a = 1.5 / sqrt(0.91); and norm and
  // gennorm(1.3), skewed by Fernández and Steel's formula and integrated by quad.
  {
    spec: { dist: "johnson-su", skew: -0.4, shape: 1.6 },
    density: [0.011141013548, 0.3719795138691, 0.496460000737, 0.03334734417882],
    cdf: [0.009349530140996, 0.2924931148827, 0.5157219287963, 0.9827900084699],
    quantile: [-5.093503891141, -1.689232454108, 0.4822258071769],
  },
  {
    spec: { dist: "nig", skew: -0.3, shape: 1.5 },
    density: [0.01243035937172, 0.3581062643425, 0.4925755792717, 0.03329358325327],
    cdf: [0.01001882449619, 0.2897725275084, 0.5076069621188, 0.984505284659],
    quantile: [-4.92352782306, -1.739941311383, 0.497632581036],
  },
  {
    spec: { dist: "skew-normal", skew: 0.8 },
    density: [0.008603453613611, 0.3330081896987, 0.39494509133, 0.04071241787229],
    cdf: [0.003376606379239, 0.3268574081845, 0.5110256748111, 0.9874221746451],
    quantile: [-3.452068433163, -1.751645901758, 0.5735294173294],
  },
  {
    spec: { dist: "skew-ged", skew: 0.8, shape: 1.3 },
    density: [0.01334318207406, 0.3268448518757, 0.487585761385, 0.03572765703377],
    cdf: [0.008748178279144, 0.2908632574571, 0.4940469835651, 0.9841282725012],
    quantile: [-4.358139188453, -1.799590065037, 0.4991995820839],
  },
];

describe.each(CASES)("$spec.dist", ({ spec, ...expected }) => {
  const law = distribution(spec);

  test("agrees with R or SciPy", () => {
    for (const [name, values] of Object.entries(expected)) {
      for (const [i, value] of values.entries())
        expect(relative(law[name]((name === "quantile" ? P : Z)[i]), value)).toBeLessThan(1e-10);
    }
  });

  test.each([0.01, 0.3, 0.9])("its tail expectation at %s is the integral", (p) => {
    const limit = law.quantile(p);
    expect(relative(law.tailExpectation(p), limit + integrate(law, (z) => Math.min(z - limit, 0)) / p)).toBeLessThan(
      1e-4,
    );
  });

  test("a fit recovers its parameters from a simulation", () => {
    const { dist, ...shape } = spec;
    const { returns } = simulate(
      { dist, fixed: { mu: 0, omega: 0.05, alpha1: 0.08, beta1: 0.87, ...shape } },
      { n: 4000 },
    );
    const { params, stdErrors, usable } = fit(returns, { dist });
    expect(usable).toBe(true);
    for (const name of Object.keys(shape)) {
      expect(Math.abs(params[name] - shape[name])).toBeLessThan(3 * stdErrors.hessian[name]);
      expect(Math.abs(stdErrors.hessian[name] / stdErrors.opg[name] - 1)).toBeLessThan(0.25);
    }
  });

  test("its samples follow it, and follow the seed", () => {
    const n = 20_000;
    const sorted = law.sample(n, { seed: 2 }).sort((a, b) => a - b);
    const distance = sorted.reduce((most, z, i) => Math.max(most, Math.abs(law.cdf(z) - (i + 0.5) / n)), 0);
    // The 1% point of Kolmogorov's statistic.
    expect(distance * Math.sqrt(n)).toBeLessThan(1.63);
    expect(law.sample(5, { seed: 2 })).toEqual(law.sample(5, { seed: 2 }));
    expect(law.sample(5, { seed: 3 })).not.toEqual(law.sample(5, { seed: 2 }));
  });
});

test.each([
  [-0.99, 0.01],
  [0.99, 1000],
  [0.9, 0.1],
  [0, 1e4],
])("the NIG with skew %s and shape %s inverts its own distribution function", (skew, shape) => {
  const law = distribution({ dist: "nig", skew, shape });
  for (const p of [1e-8, 0.01, 0.5, 0.999]) expect(relative(law.cdf(law.quantile(p)), p)).toBeLessThan(1e-8);
  const [z, step] = [law.quantile(0.2), 1e-6];
  expect(relative((law.cdf(z + step) - law.cdf(z - step)) / (2 * step), law.density(z))).toBeLessThan(1e-6);
});

describeWithShared("rugarch's fits with the skewed distributions", () => {
  test("are matched at its parameters, and reached by the search", () => {
    const cases = reference("more-fits").filter(({ spec }) => spec.model === "garch");
    expect(cases).toHaveLength(12);
    for (const { series, spec, params, logLikelihood, quantile01 } of cases) {
      const returns = referenceReturns(series);
      const theirs = fit(returns, { ...spec, fixed: params });
      expect(theirs.logLikelihood).toBeCloseTo(logLikelihood, 5);
      expect(distribution(theirs).quantile(0.01)).toBeCloseTo(quantile01, 8);
      expect(fit(returns, spec).logLikelihood).toBeGreaterThan(logLikelihood - 1e-5);
    }
  });
});

test("the normal's expected shortfall at 2.5% is 2.3378", () => {
  expect(distribution({ dist: "normal" }).tailExpectation(0.025)).toBeCloseTo(-2.3378, 4);
});

test("a shape outside the family is refused", () => {
  expect(() => distribution({ dist: "t", shape: 2 })).toThrow(
    "shape cannot be 2 in the t distribution. Use a number above 2",
  );
  expect(() => distribution({ dist: "skew-t", shape: 5 })).toThrow("skew cannot be undefined");
  expect(() => distribution({ dist: "normal" }).quantile(5)).toThrow("p cannot be 5");
});

// R: density(x, bw = 0.5, kernel = k, n = 2^16, from = -1, to = 1)$y[c(1, 2^16)], which bins, and is good to 1e-5.
test.each([
  ["normal", [0.2245568, 0.1164724]],
  ["epanechnikov", [0.2157387, 0.1427525]],
  ["triangular", [0.2232333, 0.1266002]],
])("a kernel density agrees with R (%s)", (kernel, expected) => {
  const { density } = kernelDensity([-1.2, -0.3, 0.1, 0.4, 2.5], { kernel, bandwidth: 0.5, at: [-1, 1] });
  expect(density).toEqual(expected.map((value) => expect.closeTo(value, 5)));
});

test.each([
  { dist: "skew-t", skew: 0.7, shape: 8 },
  { dist: "skew-t", skew: 1.6, shape: 9 },
  { dist: "skew-normal", skew: 0.5 },
  { dist: "skew-normal", skew: 1.3 },
])("GJR's persistence weighs gamma by the integral of z² below zero, under %j", ({ dist, ...shape }) => {
  const law = distribution({ dist, ...shape });
  const fixed = { mu: 0, omega: 0.1, alpha1: 0, gamma1: 0.5, beta1: 0, ...shape };
  const { persistence } = fit([1, -1, 2], { model: "gjr", dist, fixed });
  expect(persistence).toBeCloseTo(0.5 * integrate(law, (z) => (z < 0 ? z * z : 0)), 6);
});

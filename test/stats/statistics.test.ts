// Expected values are from R 4.2 (stats, tseries, urca) and statsmodels 0.13, on these same seeded samples.
import fc from "fast-check";
import { expect, test } from "vitest";
import { Random } from "../../src/math/random.js";
import { times } from "../../src/math/vectors.js";
import { bridgeTail } from "../../src/stats/brownian-bridge.js";
import * as stats from "../../src/stats/index.js";
import { expectClose } from "../support/close.js";
import { armaSample, dated, expectNominalSize, expectPower, garchSample, noise, walk } from "../support/samples.js";

const x = armaSample(300, { ar: [0.6], ma: [0.3], mu: 2 });
const w = walk(300);
const r = garchSample(300).returns;
const outcome = ({ statistic, pValue }) => [statistic, pValue];

test("describe gives R's mean, median, sd and range, and the dates", () => {
  const d = stats.describe(dated(x));
  expectClose(
    [d.mean, d.median, d.sd, d.min, d.max],
    [1.8676698121, 1.7707051238, 1.4878570898, -1.3316580398, 6.3588148518],
  );
  expect(d).toMatchObject({ name: "made-up", n: 300, from: "2020-01-01", to: "2020-10-26" });
  // A Bernoulli(1/4) variable has skewness 2/√3 and kurtosis 7/3.
  const { skewness, kurtosis } = stats.describe([0, 0, 0, 1]);
  expectClose([skewness, kurtosis], [2 / Math.sqrt(3), 7 / 3]);
});

test("the correlogram agrees with acf(x), pacf(x) and Box.test(r, 8, 'Ljung', fitdf = 2)", () => {
  expectClose(stats.acf(x, { lags: 3 }).values, [0.70058262953, 0.38017012738, 0.17355252308]);
  expectClose(stats.pacf(x, { lags: 3 }).values, [0.70058262953, -0.21730042175, 0.003242182805]);
  expectClose(outcome(stats.ljungBox(r, { lags: 8, fitted: 2 })), [14.230138925, 0.027168413878]);
  const { rows } = stats.correlogram(r, { lags: 8, fitted: 2 });
  expectClose([rows[7].q, rows[7].pValue], [14.230138925, 0.027168413878]);
  expect(rows.map(({ pValue }) => pValue === null)).toEqual(times(8, (i) => i < 2));
  expect(rows.map(({ pacf }) => pacf)).toEqual(stats.pacf(r, { lags: 8 }).values);
});

test("an ARMA fit's residuals lose a degree of freedom for each term, and their squares lose none", () => {
  const model = stats.autoregression(x, { ar: 2 });
  expect(stats.ljungBox(model)).toMatchObject({ n: 298, df: 3, statistic: stats.ljungBox(model.residuals).statistic });
  expect(stats.ljungBox(model, { squared: true })).toMatchObject({ test: "ljung-box-squares", df: 5 });
});

test("jarque.bera.test(r), het_arch(r - mean(r), nlags=4) and ur.kpss(x)", () => {
  expectClose(outcome(stats.jarqueBera(r)), [4.7031354712, 0.095219765723]);
  expectClose(outcome(stats.archLm(r, { lags: 4 })), [14.085057173557807, 0.007028478317128858]);
  expectClose(stats.kpss(x).statistic, 0.14636653263);
  expectClose(stats.kpss(x, { deterministic: "trend" }).statistic, 0.10023703338);
});

test.each([
  [
    "none",
    [-1.280349763149, 0.18482040379],
    [-1.319271288078, 0.173087240555],
    [-2.5733090644, -1.9419413333, -1.6159555236],
  ],
  [
    "constant",
    [-1.220430707209, 0.664745772848],
    [-3.527482548133, 0.007308707348],
    [-3.4525611752, -2.8713211778, -2.5719816428],
  ],
  [
    "trend",
    [-1.003064467634, 0.94370082453],
    [-3.513023782376, 0.038017758103],
    [-3.989579219, -3.4253766621, -3.1358010748],
  ],
])("adf with %s agrees with adfuller(w, 2) and adfuller(x, 12)", (deterministic, ofWalk, ofArma, critical) => {
  const result = stats.adf(w, { deterministic, lags: 2 });
  expectClose(outcome(result), ofWalk);
  expectClose(
    result.criticalValues.map(({ value }) => value),
    critical,
  );
  expectClose(outcome(stats.adf(x, { deterministic, lags: 12 })), ofArma);
});

test("adf has ur.df's coefficient and error, and chooses lags as adfuller does", () => {
  const { coefficient, stdError } = stats.adf(w, { lags: 2 });
  expectClose([coefficient, stdError], [-0.013444455919, 0.01340338169]);
  const chosen = (lags) => stats.adf(x, { deterministic: "constant", lags, maxLags: 12 });
  expectClose([chosen("aic").lags, ...outcome(chosen("aic"))], [7, -5.1602805040878, 1.0591109007098e-5]);
  expectClose([chosen("bic").lags, ...outcome(chosen("bic"))], [1, -8.2786057607599, 4.5841364053032e-13]);
});

test("a unit-root p-value does not turn back far in the tail", () => {
  expect(stats.dickeyFuller(noise(20_000)).pValue).toBeLessThan(1e-20);
});

test("the laws of the KPSS and Nyblom statistics", () => {
  // With two bridges the tail is Kolmogorov's series, 2 Σ (−1)^(j−1) exp(−j²π²x/2).
  for (const value of [0.03, 0.1, 0.333, 0.334, 0.749, 3, 40]) {
    const exact = times(50, (j) => 2 * (-1) ** j * Math.exp((-((j + 1) ** 2) * Math.PI ** 2 * value) / 2));
    expectClose(
      bridgeTail(value, 2),
      exact.reduce((a, b) => a + b),
      1e-5,
    );
  }
  // Anderson and Darling (1952), table 1.
  expectClose(
    [0.3473, 0.46136, 0.74346].map((value) => bridgeTail(value, 1)),
    [0.1, 0.05, 0.01],
    1e-4,
  );
  // Simulated critical values, good to a few percent: Kwiatkowski and others (1992), and Hansen (1992).
  expectClose(
    [0.119, 0.146].map((value) => bridgeTail(value, 1, "trend")),
    [0.1, 0.05],
    0.06,
  );
  expectClose([bridgeTail(1.24, 4), bridgeTail(2.54, 10), bridgeTail(4.52, 20)], [0.05, 0.05, 0.05], 0.1);
  for (const df of [1, 7, 60]) {
    const tails = times(60, (i) => bridgeTail(df * 0.001 * 1.15 ** i, df));
    expect(tails.every((p, i) => p >= 0 && p <= (tails[i - 1] ?? 1) + 1e-9)).toBe(true);
  }
});

test("Hill's estimate finds a Pareto tail on the side where it is", () => {
  expectClose(stats.tailIndex([0, 0, 0, 0, 0, 0, 0, 1, -2, 8], { count: 2 }).index, 1 / Math.log(4));
  const random = new Random(5);
  const values = times(20_000, (t) => (t % 2 ? random.uniform() ** (-1 / 4) : -(random.uniform() ** (-1 / 2))));
  for (const [tail, alpha] of [
    ["left", 2],
    ["right", 4],
  ]) {
    const { index, stdError } = stats.tailIndex(values, { tail, count: 2000 });
    expect(Math.abs(index - alpha)).toBeLessThan(3 * stdError);
  }
});

test("a rolling variance is dated by the end of its window", () => {
  const returns = dated([1, 2, 6, 1e9, 3, 5, 7]);
  const unbiased = stats.rollingVariance(returns, { window: 3 });
  expect([unbiased.values[0], unbiased.values[4]]).toEqual([7, 4]);
  expect(unbiased).toMatchObject({ dates: returns.dates.slice(2), quantity: "variance", unit: "percent" });
  expect(stats.rollingVariance(returns, { window: 2, mean: "zero" }).values.slice(0, 2)).toEqual([2.5, 20]);
});

const unitRootTests = (values) => ({
  df: stats.dickeyFuller(values).pValue,
  none: stats.adf(values, { deterministic: "none" }).pValue,
  constant: stats.adf(values, { deterministic: "constant", lags: "bic" }).pValue,
  trend: stats.adf(values).pValue,
});
const stationarityTests = (values) => ({
  level: stats.kpss(values).pValue,
  trend: stats.kpss(values, { deterministic: "trend" }).pValue,
});
const shapeTests = (values) => ({
  squares: stats.ljungBox(values, { squared: true }).pValue,
  archLm: stats.archLm(values).pValue,
  jarqueBera: stats.jarqueBera(values).pValue,
});
const leftOver = (values) => ({ residuals: stats.ljungBox(stats.autoregression(values)).pValue });

test("each test rejects at about its nominal rate under its null", () => {
  expectNominalSize(800, (random) => unitRootTests(walk(300, random)));
  expectNominalSize(800, (random) => {
    const values = noise(400, random);
    return { ...stationarityTests(values), ...shapeTests(values), ljungBox: stats.ljungBox(values).pValue };
  });
  expectNominalSize(800, (random) => leftOver(armaSample(300, { ar: [0.4] }, random)));
});

test("each test has power", () => {
  expectPower(50, (random) => unitRootTests(armaSample(300, { ar: [0.7] }, random)));
  expectPower(50, (random) => stationarityTests(walk(300, random)));
  expectPower(50, (random) => shapeTests(garchSample(800, { alpha: 0.3, beta: 0.6 }, random).returns));
  expectPower(50, (random) => leftOver(armaSample(300, { ar: [0.4, 0.35] }, random)));
});

test("no statistic changes when the data is rescaled", () => {
  const all = (values) => [
    ...Object.values({ ...unitRootTests(values), ...shapeTests(values), ...leftOver(values) }),
    ...Object.values(stationarityTests(values)),
    ...stats.pacf(values).values,
    stats.tailIndex(values).index,
    stats.describe(values).skewness,
  ];
  fc.assert(
    fc.property(fc.integer({ min: -12, max: 12 }), (power) => {
      expectClose(all(r.map((value) => value * 10 ** power)), all(r), 1e-8);
    }),
    { numRuns: 20 },
  );
});

test("bad input is refused with its cause", () => {
  const line = times(60, (t) => t);
  for (const name of ["describe", "acf", "pacf", "ljungBox", "archLm", "adf", "kpss", "jarqueBera", "autoregression"]) {
    const run = { ...stats }[name];
    expect(() => run(line.map(() => 3))).toThrow(/constant/);
    expect(() => run([1])).toThrow(/at least \d+ observations/);
    expect(() => run(r.with(7, NaN))).toThrow(/index 7 is NaN/);
  }
  expect(() => stats.adf(line)).toThrow(/follows a trend/);
  expect(() => stats.kpss(line, { deterministic: "trend" })).toThrow(/follows a trend/);
  expect(() => stats.archLm(line.map((t) => (-1) ** t))).toThrow(/same size/);
  expect(() => stats.acf(r, { lags: 300 })).toThrow(/at least 301/);
  expect(() => stats.acf(r, { lag: 3 })).toThrow(/no option "lag"/);
  expect(() => stats.adf(r, { maxLags: 3 })).toThrow(/criterion/);
  expect(() => stats.ljungBox(r, { fitted: 5 })).toThrow(/more lags/);
  expect(() => stats.tailIndex(line, { tail: "left" })).toThrow(/negative/);
});

import { UsageError } from "../../base/errors.js";
import { knownOptions, oneOf } from "../../base/options.js";
import { type Data, isSeries, nameOf } from "../../data/series.js";
import { orthonormalBasis, residualize } from "../../math/least-squares.js";
import { normalCdf, normalQuantile } from "../../math/probability.js";
import { dot, times } from "../../math/vectors.js";
import { testResult } from "../test-result.js";
import { dickeyFullerDesign, type LagOptions, lagsFor, tooRegular } from "./regression.js";
import type { ZivotAndrewsTest } from "./types.js";

export interface ZivotAndrewsOptions extends LagOptions {
  /** What may break: the `constant` (the default), the slope of the `trend`, or `both`. */
  breakIn?: ZivotAndrewsTest["breakIn"];
  /** The share at each end of the sample in which no break is sought; 0.15 by default. */
  trim?: number;
}

/** Quantiles of the statistic under the null, from the simulation (100,000 walks of 2,000 steps) published with Python's arch. */
const LEVELS = [1, 2.5, 5, 7.5, 10, 15, 20, 30, 40, 50, 60, 70, 80, 85, 90, 95, 97, 99, 99.9].map((p) => p / 100);
const QUANTILES = {
  constant: [
    -5.27644, -5.0334, -4.81067, -4.67636, -4.56618, -4.40507, -4.28155, -4.08586, -3.92078, -3.77031, -3.62126,
    -3.46848, -3.29112, -3.17832, -3.04165, -2.83179, -2.68624, -2.40044, -1.88932,
  ],
  trend: [
    -5.03421, -4.65634, -4.4058, -4.25214, -4.13678, -3.95185, -3.81295, -3.59819, -3.41672, -3.25316, -3.09204,
    -2.92897, -2.73893, -2.6284, -2.49611, -2.3082, -2.19648, -1.99138, -1.67466,
  ],
  both: [
    -5.57556, -5.29704, -5.07332, -4.93003, -4.82668, -4.6602, -4.52855, -4.32705, -4.158, -4.00489, -3.85577, -3.69794,
    -3.52485, -3.41665, -3.28527, -3.08769, -2.96091, -2.71015, -2.28767,
  ],
};

/** Interpolated in the table. Below 1% it is carried on along the normal scale. */
function pValueOf(statistic: number, quantiles: number[]): number {
  const above = quantiles.findIndex((quantile) => quantile > statistic);
  if (above < 0) return LEVELS[LEVELS.length - 1];
  const i = Math.max(above, 1);
  const share = (statistic - quantiles[i - 1]) / (quantiles[i] - quantiles[i - 1]);
  const between = (low: number, high: number): number => low + share * (high - low);
  return above > 0
    ? between(LEVELS[i - 1], LEVELS[i])
    : normalCdf(between(normalQuantile(LEVELS[0]), normalQuantile(LEVELS[1])));
}

/** The inner products that remain once the first `count` vectors are projected out of the others; null if they are collinear. */
function sweptOut(gram: number[][], count: number, sizes: number[]): number[][] | null {
  let rest = gram;
  for (const size of sizes.slice(0, count)) {
    const [[pivot, ...first], ...others] = rest;
    if (!(pivot > 1e-9 * size)) return null;
    rest = others.map(([lead, ...row]) => row.map((value, j) => value - (lead * first[j]) / pivot));
  }
  return rest;
}

/** Zivot and Andrews' (1992) test of a unit root against stationarity about a trend that breaks once, at an unknown date. */
export function zivotAndrews(data: Data, options: ZivotAndrewsOptions = {}): ZivotAndrewsTest {
  knownOptions("zivotAndrews", options, ["breakIn", "trim", "lags", "maxLags"]);
  const breakIn = oneOf("breakIn", options.breakIn ?? "constant", ["constant", "trend", "both"] as const);
  const { trim = 0.15 } = options;
  if (typeof trim !== "number" || !(trim >= 0.01 && trim <= 1 / 3)) {
    throw new UsageError(`trim cannot be ${trim}. Use a share from 0.01 to a third, such as 0.15.`);
  }
  const { values, lags } = lagsFor(data, options, "trend", "the Zivot-Andrews test", 20);
  const { y, columns } = dickeyFullerDesign(values, lags, "trend");
  const size = dot(y, y);
  const [name, n, ends] = [nameOf(data), y.length, Math.floor(trim * values.length)];
  const basis = orthonormalBasis(columns.slice(1));
  const [level, change] = residualize([columns[0], y], columns.slice(1));
  const own = [level, change].map((a) => [dot(a, level), dot(a, change)]);
  const terms = { constant: [0], trend: [1], both: [0, 1] }[breakIn];

  // A step and a ramp that start at a row meet any vector in sums that grow as that row moves back, so each date costs little.
  const vectors = [level, change, ...basis];
  const [step, ramp] = times(2, () => vectors.map(() => 0));
  let best = { statistic: Number.POSITIVE_INFINITY, coefficient: 0, stdError: 0, breakIndex: 0 };
  for (let row = n - 1; row + lags + 1 > ends && row > 0; row--) {
    for (const [j, vector] of vectors.entries()) {
      step[j] += vector[row];
      ramp[j] += step[j];
    }
    const [breakIndex, m] = [row + lags + 1, n - row];
    if (breakIndex > values.length - ends) continue;
    const raw = [m, (m * (m + 1)) / 2, (m * (m + 1) * (2 * m + 1)) / 6];
    const sums = [step, ramp];
    const gram = [
      ...terms.map((a) => [
        ...terms.map((b) => raw[a + b] - dot(sums[a].slice(2), sums[b].slice(2))),
        ...sums[a].slice(0, 2),
      ]),
      ...own.map((products, i) => [...terms.map((a) => sums[a][i]), ...products]),
    ];
    const rest = sweptOut(
      gram,
      terms.length,
      terms.map((a) => raw[2 * a]),
    );
    if (!rest) continue;
    const [[xx, xy], [, yy]] = rest;
    const rss = yy - (xy * xy) / xx;
    if (!(rss > 1e-14 * size)) throw tooRegular(name);
    const [coefficient, stdError] = [xy / xx, Math.sqrt(rss / (n - columns.length - terms.length) / xx)];
    if (coefficient / stdError < best.statistic)
      best = { statistic: coefficient / stdError, coefficient, stdError, breakIndex };
  }
  if (!Number.isFinite(best.statistic)) throw tooRegular(name);
  const quantiles = QUANTILES[breakIn];
  const warnings = n < 100 ? [`On ${n} observations the asymptotic p-value is too small.`] : [];
  return {
    ...testResult("zivot-andrews", {
      name,
      n,
      statistic: best.statistic,
      lags,
      pValue: pValueOf(best.statistic, quantiles),
      warnings,
    }),
    ...best,
    deterministic: "trend",
    criticalValues: [0.01, 0.05, 0.1].map((level) => ({ level, value: quantiles[LEVELS.indexOf(level)] })),
    breakIn,
    breakDate: (isSeries(data) && data.dates?.[best.breakIndex]) || null,
  };
}

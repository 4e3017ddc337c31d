// Tests for what a fit has left in z². Estimation has already removed whatever lies along ∂ ln σ/∂θ, so a test that ignores
// it rejects too seldom. Here those directions are projected out, as in Engle and Ng (1993) and Lundbergh and Teräsvirta (2002).
import { VolbookError } from "../../base/errors.js";
import { lagged, ones, project, residualize } from "../../math/least-squares.js";
import { normalCdf } from "../../math/probability.js";
import { dot, sum, type Vector, variance } from "../../math/vectors.js";
import { innovationsOf } from "../../models/dynamics/dynamics.js";
import { checkFit } from "../../models/dynamics/resume.js";
import { likelihoodOf } from "../../models/estimation/likelihood.js";
import { sampleOfFit } from "../../models/estimation/sample.js";
import { regressorNames } from "../../models/regressors/columns.js";
import { structureOf } from "../../models/structure.js";
import type { Fit, Params } from "../../models/types.js";
import { ljungBox } from "../../stats/correlogram.js";
import { chiSquareResult, testResult } from "../../stats/test-result.js";
import type { TestResult } from "../../stats/types.js";
import type { SignBiasTest } from "../types.js";

const NOT_OF_THE_VARIANCE = /^(mu|ar\d+|ma\d+|inMean|mean:.*|shape|skew)$/;

export interface Residuals {
  name: string;
  z: number[];
  /** For each estimated parameter of the variance, a multiple of ∂ ln σ_t/∂θ. */
  slopes: Float64Array[];
}

export function residualsOf(model: Fit): Residuals {
  const { spec, series, params, estimated, regressors, stdErrors, n } = model;
  const free = spec.varianceTargeting ? ["omega", ...estimated] : estimated;
  // The bare recursion is run, for a step may cross a constraint that the estimates lie on.
  const structure = structureOf({ ...spec, varianceTargeting: false }, regressorNames(regressors));
  const sample = sampleOfFit(model);
  const volatilityAt = (values: Params): Float64Array =>
    likelihoodOf(structure)
      .filter(false)(
        Float64Array.from(structure.names, (name) => values[name]),
        sample,
      )
      .volatility.slice(-n);
  const base = volatilityAt(params);
  const summed = structure.model.unitSum?.(spec) ?? [];
  const implied = summed.find((name) => !estimated.includes(name) && !(name in spec.fixed));
  // The mean's parameters are left out. They barely move z², and their slope is odd in z, so it would hide a sign bias.
  const slopes = free
    .filter((name) => !NOT_OF_THE_VARIANCE.test(name) && params[name] !== 0)
    .map((name) => {
      // Towards 0, which keeps |gamma| within 1.
      const step = -1e-6 * Math.sign(params[name]) * (stdErrors.opg[name] ?? Math.abs(params[name]));
      const moved = { ...params, [name]: params[name] + step };
      if (implied && summed.includes(name)) moved[implied] -= step;
      return volatilityAt(moved).map((sigma, t) => sigma / base[t] - 1);
    });
  return { name: series.name, z: innovationsOf(model), slopes };
}

/** z² from index `from` on, and the columns, each without what the constant and the slopes explain. */
function partialled({ name, z, slopes }: Residuals, from: number, columns: Vector[]): Float64Array[] {
  const squares = z.slice(from).map((value) => value * value);
  if (squares.length < 2 * (columns.length + slopes.length) + 10) {
    throw new VolbookError(
      `${name}: ${z.length} residuals are too few for ${columns.length} regressors. Use fewer lags, or a longer sample.`,
    );
  }
  return residualize([squares, ...columns], [ones(squares.length), ...slopes.map((slope) => slope.slice(from))]);
}

/** The Lagrange multiplier statistic n R², its degrees of freedom, and the sign of the first column's effect. */
function multiplier(y: Float64Array, columns: Vector[]): { n: number; statistic: number; df: number; sign: number } {
  const { coordinates } = project(y, columns);
  const statistic = (y.length * dot(coordinates, coordinates)) / dot(y, y);
  return { n: y.length, statistic, df: coordinates.length, sign: Math.sign(coordinates[0]) };
}

/** ARCH-LM, and Ljung-Box of the squares, for a fit's standardised residuals. */
export function remainingArch(residuals: Residuals, lags: number): [ljungBox: TestResult, archLm: TestResult] {
  const { name, z } = residuals;
  const past = lagged(
    z.map((value) => value * value),
    lags,
  );
  const [y, ...columns] = partialled(residuals, lags, past);
  // Each lag keeps the share of a degree of freedom that estimation has not used (Li and Mak, 1994).
  const df = sum(columns.map((column, i) => dot(column, column) / variance(past[i], 1)));
  return [
    chiSquareResult("ljung-box-squares", { ...ljungBox(z, { lags, squared: true }), name, df }),
    chiSquareResult("arch-lm", { name, lags, ...multiplier(y, columns) }),
  ];
}

export function signBiasOf(residuals: Residuals): SignBiasTest {
  const { name, z } = residuals;
  const before = z.slice(0, -1);
  const signs = [
    before.map((x) => Number(x < 0)),
    before.map((x) => Math.min(x, 0)),
    before.map((x) => Math.max(x, 0)),
  ];
  const [y, ...columns] = partialled(residuals, 1, signs);
  const joint = multiplier(y, columns);
  if (joint.df < 3)
    throw new VolbookError(`${name}: the sign bias test needs residuals of both signs and of many sizes.`);
  const parts = (["sign-bias", "negative-size-bias", "positive-size-bias"] as const).map((test, i) => {
    const { n, statistic, sign } = multiplier(y, [columns[i]]);
    const size = Math.sqrt(statistic);
    return testResult(test, { name, n, statistic: sign * size, pValue: 2 * normalCdf(-size) });
  });
  return { ...chiSquareResult("engle-ng", { name, ...joint }), parts };
}

/** Engle and Ng's (1993) test that the sign and size of the last shock say nothing more about the variance. */
export function signBias(model: Fit): SignBiasTest {
  checkFit("signBias", model);
  return signBiasOf(residualsOf(model));
}

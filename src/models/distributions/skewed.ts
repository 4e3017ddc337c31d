import { add, constantOf, type Expr, expr, mul, square, sub } from "../../math/symbolic/expression.js";
import { div, inverse, isNegative, log, sqrt } from "../../math/symbolic/functions.js";
import type { Family } from "./family.js";

/**
 * Fernández and Steel's (1998) skewing of a symmetric family: y is stretched by ξ on the right and by 1/ξ on the left,
 * and z = (y − mean)/sd. A `skew` ξ below 1 leans to the left.
 */
export function skewed(base: Family, suffix: string): Family {
  const stretched = ([xi, ...shape]: Expr[]): { mean: Expr; sd: Expr } => {
    const mean = mul(base.absoluteMoment?.(1, shape) ?? Number.NaN, sub(xi, inverse(xi)));
    return { mean, sd: sqrt(sub(add(square(xi), inverse(square(xi)), -1), square(mean))) };
  };
  return {
    suffix,
    parameters: [
      { name: "skew", bounds: [0.1, 10], domain: [0.01, 100], box: [0.3, 3], start: () => 1 },
      ...base.parameters,
    ],
    logDensity(z, _, [xi, ...shape]) {
      const { mean, sd } = stretched([xi, ...shape]);
      const y = add(mul(sd, z), mean);
      const t = mul(y, add(inverse(xi), mul(sub(xi, inverse(xi)), isNegative(y))));
      return add(log(div(mul(2, sd), add(xi, inverse(xi)))), base.logDensity(t, square(t), shape));
    },
    law([xi, ...shape]) {
      const [mean, sd] = Object.values(stretched([xi, ...shape].map((value) => expr(value)))).map(constantOf);
      const t = base.law(shape);
      const below = 1 / (1 + xi * xi);
      const above = 1 - below;
      const cdfOf = (y: number): number => (y < 0 ? 2 * below * t.cdf(y * xi) : 1 - 2 * above * t.cdf(-y / xi));
      const meanOf = (y: number): number =>
        y < 0 ? (2 * below * t.partialMean(y * xi)) / xi : mean + 2 * above * xi * t.partialMean(-y / xi);
      const { partialSquare } = t;
      return {
        cdf: (z) => cdfOf(sd * z + mean),
        quantile: (p) =>
          ((p < below ? t.quantile(p / (2 * below)) / xi : -xi * t.quantile((1 - p) / (2 * above))) - mean) / sd,
        partialMean(limit) {
          const y = sd * limit + mean;
          return (meanOf(y) - mean * cdfOf(y)) / sd;
        },
        partialSquare:
          partialSquare &&
          ((limit) => {
            const y = sd * limit + mean;
            const square =
              y < 0
                ? (2 * below * partialSquare(y * xi)) / (xi * xi)
                : sd * sd + mean * mean - 2 * above * xi * xi * partialSquare(-y / xi);
            return (square - 2 * mean * meanOf(y) + mean * mean * cdfOf(y)) / (sd * sd);
          }),
        draw: (random) => (Math.abs(t.draw(random)) * (random.uniform() < below ? -1 / xi : xi) - mean) / sd,
        tailIndex: t.tailIndex,
        thinTailed: t.thinTailed,
        kink: -mean / sd,
      };
    },
  };
}

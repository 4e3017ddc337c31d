import { normalCdf, normalDensity, normalQuantile } from "../../math/probability.js";
import { add, mul } from "../../math/symbolic/expression.js";
import { exp, logGamma } from "../../math/symbolic/functions.js";
import type { Family } from "./family.js";

export const normal: Family = {
  suffix: "",
  parameters: [],
  logDensity: (_, zSquared) => add(-Math.log(2 * Math.PI) / 2, mul(-0.5, zSquared)),
  absoluteMoment: (power) =>
    exp(add(mul(Math.LN2 / 2, power), logGamma(mul(0.5, add(power, 1))), -Math.log(Math.PI) / 2)),
  law: () => ({
    cdf: normalCdf,
    quantile: normalQuantile,
    partialMean: (limit) => -normalDensity(limit),
    partialSquare: (limit) => normalCdf(limit) - limit * normalDensity(limit),
    draw: (random) => random.normal(),
    tailIndex: Number.POSITIVE_INFINITY,
    thinTailed: true,
  }),
};

import { tCdf, tQuantile } from "../../math/probability.js";
import { add, constantOf, type Expr, expr, mul, sub, type Term } from "../../math/symbolic/expression.js";
import { div, exp, log, logGamma } from "../../math/symbolic/functions.js";
import type { Family } from "./family.js";

const half = (x: Term): Expr => mul(0.5, x);

/** E|z|^k = (ν − 2)^{k/2} Γ((k + 1)/2) Γ((ν − k)/2) / (√π Γ(ν/2)). */
const studentMoment = (power: Term, [nu]: Expr[]): Expr =>
  exp(
    sub(
      add(mul(half(power), log(sub(nu, 2))), logGamma(half(add(power, 1))), logGamma(half(sub(nu, power)))),
      add(Math.log(Math.PI) / 2, logGamma(half(nu))),
    ),
  );

/** Student's t with ν = `shape` degrees of freedom, scaled to variance 1. */
export const student: Family = {
  suffix: "-t",
  // The likelihood is much nearer a quadratic in 1/ν than in ν.
  parameters: [
    { name: "shape", reciprocal: true, bounds: [1 / 1000, 1 / 2.01], domain: [2 + 1e-9, 1e7], start: () => 1 / 7 },
  ],
  logDensity(_, zSquared, [nu]) {
    const power = half(add(nu, 1));
    const constant = sub(logGamma(power), add(logGamma(half(nu)), half(log(mul(Math.PI, sub(nu, 2))))));
    return sub(constant, mul(power, log(add(1, div(zSquared, sub(nu, 2))))));
  },
  absoluteMoment: studentMoment,
  law([nu]) {
    const scale = Math.sqrt((nu - 2) / nu);
    const cdf = (z: number): number => tCdf(z / scale, nu);
    const partialMean = (limit: number): number =>
      (-constantOf(studentMoment(1, [expr(nu)])) / 2) * (1 + (limit * limit) / (nu - 2)) ** ((1 - nu) / 2);
    return {
      cdf,
      quantile: (p) => scale * tQuantile(p, nu),
      partialMean,
      partialSquare: (limit) => cdf(limit) + (limit * partialMean(limit) * (nu - 1)) / (nu - 2),
      draw: (random) => random.normal() * Math.sqrt((nu - 2) / (2 * random.gamma(nu / 2))),
      tailIndex: nu,
      thinTailed: false,
    };
  },
};

import { UsageError } from "../../base/errors.js";
import { knownOptions, oneOf, probability, wholeNumber } from "../../base/options.js";
import { Random } from "../../math/random.js";
import { times } from "../../math/vectors.js";
import { innovationsOf } from "../dynamics/dynamics.js";
import { ANY } from "../parameter.js";
import type { DistributionName, Fit } from "../types.js";
import { type Law, lawOf } from "./family.js";
import { kernelLaw } from "./kernel.js";
import { FAMILIES } from "./registry.js";

export interface DistributionSpec {
  dist: Exclude<DistributionName, "kernel">;
  /** Of all but `normal` and `skew-normal`. */
  shape?: number;
  /** Of all but `normal`, `t` and `ged`. */
  skew?: number;
}

const NAMED = (Object.keys(FAMILIES) as DistributionName[]).filter((name) => name !== "kernel");

function lawFrom(source: Fit | DistributionSpec): Law {
  if (typeof source !== "object" || source === null || ("kind" in source && source.kind !== "fit")) {
    throw new UsageError('distribution needs a fit, or a name and shape such as { dist: "t", shape: 5 }.');
  }
  if ("kind" in source) {
    const { spec, params } = source;
    if (spec.dist === "kernel") return kernelLaw(innovationsOf(source), spec.kernel);
    return lawOf(
      FAMILIES[spec.dist],
      FAMILIES[spec.dist].parameters.map(({ name }) => params[name]),
    );
  }
  const family = FAMILIES[oneOf("dist", source.dist, NAMED)];
  knownOptions(`The ${source.dist} distribution`, source, ["dist", ...family.parameters.map(({ name }) => name)]);
  const values = family.parameters.map(({ name, domain: [least, most] = ANY }) => {
    const value = source[name as "shape" | "skew"];
    if (typeof value === "number" && value >= least && value <= most) return value;
    throw new UsageError(
      `${name} cannot be ${value} in the ${source.dist} distribution. Use a number above ${Number(least.toFixed(2))} and at most ${most}.`,
    );
  });
  return lawOf(family, values);
}

/** The distribution of a fit's innovations, or one given by name and shape. */
export function distribution(source: Fit | DistributionSpec): Distribution {
  const law = lawFrom(source);
  return {
    density: (z) => law.density(z),
    cdf: (z) => law.cdf(z),
    quantile: (p) => law.quantile(probability("p", p)),
    tailExpectation: (p) => law.partialMean(law.quantile(probability("p", p))) / p,
    sample(count, options = {}) {
      knownOptions("sample", options, ["seed"]);
      const random = new Random(options.seed);
      return times(wholeNumber("count", count, 0), () => law.draw(random));
    },
  };
}

/** A distribution of innovations, with mean 0 and variance 1. */
export interface Distribution {
  density(z: number): number;
  cdf(z: number): number;
  quantile(p: number): number;
  /** E[z | z ≤ quantile(p)]. */
  tailExpectation(p: number): number;
  sample(count: number, options?: { seed?: number }): number[];
}

import { isUntamed } from "../../base/options.js";
import type { Nodes } from "../../math/quadrature.js";
import { Random } from "../../math/random.js";
import { times } from "../../math/vectors.js";
import type { Forecast } from "../forecasting/types.js";
import { quickOnSlow } from "./covariance.js";
import { type Dynamics, type Fitted, fittedInnovations } from "./dynamics.js";
import { Responses } from "./responses.js";

/** Turns the path of E[x], from one period ahead, into that of E[σ²]. */
export interface VarianceRule {
  method: Forecast["method"];
  apply(levels: Float64Array, variances: Float64Array): void;
}

export function nativeRule(dynamics: Dynamics): VarianceRule {
  const { power } = dynamics;
  const exponent = power === null ? 1 / dynamics.formulas().level(Math.E) : 2 / power;
  return {
    method: "closed-form",
    apply(levels, variances) {
      for (let h = 0; h < levels.length; h++) {
        const x = levels[h];
        variances[h] = power === 2 ? x : power === 1 ? x * x : Math.exp(exponent * (power === null ? x : Math.log(x)));
      }
    },
  };
}

function sequence(responses: Responses, count: number, term: "variance" | "logFactor"): number[] {
  return times(count, () => {
    const value = responses[term]();
    responses.next();
    return value;
  });
}

/** x = σ: E[σ²] is E[σ]² plus the variance that each period's surprise, of size σ, leaves behind. */
function secondMomentRule(dynamics: Dynamics, horizon: number): VarianceRule {
  const spread = sequence(new Responses(dynamics, dynamics.law.nodes()), horizon - 1, "variance");
  const inFull: VarianceRule["apply"] = (levels, variances) => {
    for (let h = 0; h < levels.length; h++) {
      let total = levels[h] * levels[h];
      for (let j = 0; j < h; j++) total += variances[j] * spread[h - j - 1];
      variances[h] = total;
    }
  };
  // With one lag, what a surprise leaves behind dies away geometrically.
  const [first] = spread;
  const decay = (dynamics.carry[0] + dynamics.expected[0].slope) ** 2;
  const ofOneLag: VarianceRule["apply"] = (levels, variances) => {
    for (let h = 0, left = 0; h < levels.length; h++) {
      variances[h] = levels[h] * levels[h] + left;
      left = decay * left + first * variances[h];
    }
  };
  return { method: "closed-form", apply: dynamics.carry.length === 1 ? ofOneLag : inFull };
}

/** x = ln σ^k: the surprises are independent, so each multiplies E[σ²] by a factor of its own. */
function productRule(dynamics: Dynamics, horizon: number, nodes: Nodes, method: Forecast["method"]): VarianceRule {
  const factors = [1];
  for (const term of sequence(new Responses(dynamics, nodes), horizon - 1, "logFactor")) {
    factors.push(factors[factors.length - 1] * Math.exp(term));
  }
  const native = nativeRule(dynamics);
  return {
    method,
    apply(levels, variances) {
      native.apply(levels, variances);
      for (let h = 0; h < levels.length; h++) variances[h] *= factors[h];
    },
  };
}

/**
 * x = σ^δ has no closed form. Paths of x about its known mean are simulated, and only the part of x^(2/δ) that is not
 * linear in x is averaged, which leaves far less noise. Every origin gets the same draws.
 */
function simulationRule(
  dynamics: Dynamics,
  power: number,
  horizon: number,
  paths: number,
  seed?: number,
): VarianceRule {
  const { expected, carry, law } = dynamics;
  const { news } = dynamics.formulas();
  const depth = carry.length;
  const exponent = 2 / power;
  const row = new Float64Array(depth);
  const feedback = carry.map((weight, lag) => weight + expected[lag].slope);
  const random = new Random(seed);
  const draws = new Float64Array(paths * (horizon - 1) * depth);
  for (let at = 0; at < draws.length; at += depth) {
    const z = law.draw(random);
    news(z, z, 0, 1, 0, 0, row);
    for (let lag = 0; lag < depth; lag++) draws[at + lag] = row[lag] - expected[lag].slope;
  }
  const gaps = new Float64Array(depth + 1);
  return {
    method: "simulation",
    apply(levels, variances) {
      variances.fill(0);
      for (let path = 0, at = 0; path < paths; path++) {
        gaps.fill(0);
        for (let h = 1; h < horizon; h++) {
          const gap = gaps[0];
          for (let lag = 0; lag < depth; lag++)
            gaps[lag] = gaps[lag + 1] + feedback[lag] * gap + draws[at++] * (levels[h - 1] + gap);
          const relative = gaps[0] / levels[h];
          variances[h] += Math.exp(exponent * Math.log(1 + relative)) - exponent * relative;
        }
      }
      for (let h = 0; h < horizon; h++) variances[h] = levels[h] ** exponent * (h === 0 ? 1 : variances[h] / paths);
    },
  };
}

/**
 * An innovation drawn from the residuals, or from heavy tails into an exponential, moves later volatility as if it
 * were at most this large. Otherwise one wild residual, met again and again, would rule every distant forecast.
 */
export const LARGEST_FELT = isUntamed() ? Number.POSITIVE_INFINITY : 8;

export const tamed = (z: number): number => Math.max(-LARGEST_FELT, Math.min(LARGEST_FELT, z));

/** Whether E[σ²] beyond one step is, or may be, infinite under the fitted distribution. */
export function lacksVariance({ structure, law, trend, noise }: Dynamics): boolean {
  // A measurement puts z² into the exponent, and a window multiplies it by z² again.
  if (noise !== null) return structure.spec.dist !== "normal";
  return Boolean(structure.model.exponential || trend?.window) && !law.thinTailed;
}

/** Whether the recursion's own expectation is E[σ²]. */
export const isLinear = ({ power, trend }: Dynamics): boolean => power === 2 && !trend?.window;

export function varianceRule(
  fit: Fitted,
  dynamics: Dynamics,
  horizon: number,
  paths: number,
  seed?: number,
): VarianceRule {
  const { power, law } = dynamics;
  if (isLinear(dynamics) || horizon === 1) return nativeRule(dynamics);
  if (power === 1) return secondMomentRule(dynamics, horizon);
  if (power !== null && power !== 2) return simulationRule(dynamics, power, horizon, paths, seed);
  const points = lacksVariance(dynamics) ? fittedInnovations(fit).map(tamed) : null;
  const nodes = points ? { points, weights: points.map(() => 1 / points.length) } : law.nodes();
  const method = points ? "residuals" : "closed-form";
  if (power === null) return productRule(dynamics, horizon, nodes, method);
  return { method, apply: quickOnSlow(dynamics, nodes).apply };
}

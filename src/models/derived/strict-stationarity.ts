import { UsageError } from "../../base/errors.js";
import { expectation } from "../../math/quadrature.js";
import { Random } from "../../math/random.js";
import { dot, mean } from "../../math/vectors.js";
import { type Dynamics, fitDynamics } from "../dynamics/dynamics.js";
import { checkFit } from "../dynamics/resume.js";
import type { Fit } from "../types.js";

export interface StrictStationarity {
  kind: "strict-stationarity";
  label: string;
  name: string;
  /** The rate at which the start is forgotten: E ln(αz² + β) in a GARCH(1,1), and the top Lyapunov exponent in general. */
  exponent: number;
  /** Whether the exponent is negative. */
  stationary: boolean;
  /** Models of higher order need a simulation, with seed 1. */
  method: "closed-form" | "simulation";
}

const LYAPUNOV_STEPS = 1_000_000;

/** The weight of x at each lag, when z is the innovation. Only the part of the news that grows with x counts. */
function gainsOf({ carry, expected, power, formulas }: Dynamics, scale: number): (z: number) => number[] {
  if (power === null) return () => carry.map((weight, lag) => weight + expected[lag].slope);
  const { news, level } = formulas();
  const large = 1e12 * scale;
  const x = level(large * large);
  const row = new Float64Array(carry.length);
  return (z) => {
    news(large * z, z, 0, x, 0, 0, row);
    return carry.map((weight, lag) => weight + row[lag] / x);
  };
}

/** Nelson's (1990) condition for a strictly stationary variance, which can hold even when persistence is 1 or more. */
export function strictStationarity(fit: Fit): StrictStationarity {
  checkFit("strictStationarity", fit);
  const dynamics = fitDynamics(fit);
  const { carry, law, weights, trend } = dynamics;
  if (weights || trend)
    throw new UsageError(
      `Nelson's condition is for a single recursion of short memory, and ${fit.label} is not one. Use a GARCH-type model.`,
    );
  const gains = gainsOf(dynamics, mean(fit.volatility));
  const logSize = (value: number): number => Math.log(Math.max(Math.abs(value), 1e-300));
  let exponent = 0;
  if (carry.length === 1) {
    exponent = expectation(law.nodes(), (z) => logSize(gains(z)[0]));
  } else {
    const random = new Random();
    let known = carry.map(() => 1);
    for (let step = 0; step < LYAPUNOV_STEPS; step++) {
      const next = gains(law.draw(random)).map((gain, lag) => gain * known[0] + (known[lag + 1] ?? 0));
      const size = Math.sqrt(dot(next, next));
      exponent += logSize(size) / LYAPUNOV_STEPS;
      known = next.map((value) => value / (size || 1));
    }
  }
  const method = carry.length === 1 ? "closed-form" : "simulation";
  return {
    kind: "strict-stationarity",
    label: fit.label,
    name: fit.series.name,
    exponent,
    stationary: exponent < 0,
    method,
  };
}

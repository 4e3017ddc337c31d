import { oneOf, wholeNumber } from "../../base/options.js";
import type { Forecast, ForecastTarget } from "../forecasting/types.js";
import type { Fit } from "../types.js";
import { isDegenerate } from "../usable.js";
import type { Dynamics } from "./dynamics.js";
import { isLinear, nativeRule, type VarianceRule, varianceRule } from "./expected-variance.js";
import type { Process } from "./process.js";
import { checkVolatility, type LaterOptions, replay } from "./resume.js";

export const targetOf = (given?: ForecastTarget): ForecastTarget =>
  oneOf("target", given ?? "variance", ["variance", "native"]);

export const horizonOf = (name: string, given: unknown): number => wholeNumber(name, given, 1, 100_000);

/** The effect of a shock on the sum of returns from then on, after 0, 1, 2, ... periods, until it has settled. */
function cumulativeResponses({ ar, ma }: Dynamics, horizon: number): number[] {
  const weights = [1];
  const totals = [1];
  for (let k = 1; k < horizon; k++) {
    if (k > ma.length && weights.slice(Math.max(0, k - ar.length)).every((weight) => Math.abs(weight) < 1e-17)) break;
    weights.push(ar.reduce((total, weight, lag) => total + weight * (weights[k - 1 - lag] ?? 0), ma[k - 1] ?? 0));
    totals.push(totals[k - 1] + weights[k]);
  }
  return totals;
}

/** Expected values over a horizon, worked out afresh for each origin in the same arrays. */
export class Outlook {
  readonly method: Forecast["method"];
  /** `native` in place of `variance` where degenerate estimates would make E[σ²] explode. */
  readonly target: ForecastTarget;
  readonly mean: Float64Array;
  readonly volatility: Float64Array;
  private readonly levels: Float64Array;
  private readonly variances: Float64Array;
  private readonly responses: number[];
  private readonly rule: VarianceRule;
  private readonly ahead: Process;
  private readonly hasInMean: boolean;

  constructor(
    private readonly fit: Fit,
    process: Process,
    horizon: number,
    options: { target?: ForecastTarget; paths: number; seed?: number },
  ) {
    const { dynamics } = process;
    const isSpared = !isLinear(dynamics) && horizon > 1 && isDegenerate(fit);
    const asked = targetOf(options.target);
    this.target = isSpared ? "native" : asked;
    const isNative = this.target === "native";
    this.rule = isNative ? nativeRule(dynamics) : varianceRule(fit, dynamics, horizon, options.paths, options.seed);
    this.method = this.rule.method;
    [this.mean, this.volatility, this.levels, this.variances] = [0, 1, 2, 3].map(() => new Float64Array(horizon));
    this.responses = cumulativeResponses(dynamics, horizon);
    this.ahead = process.fork();
    this.hasInMean = fit.spec.inMean !== "none";
  }

  from(origin: Process): this {
    const { ahead, levels, variances, mean, volatility, fit } = this;
    ahead.resume(origin).project(levels, mean);
    this.rule.apply(levels, variances);
    const isPower = origin.dynamics.power !== null;
    for (let h = 0; h < levels.length; h++) {
      const sigma = isPower && levels[h] < 0 ? Number.NaN : Math.sqrt(variances[h]);
      volatility[h] = checkVolatility(sigma, fit.label, h + 1);
    }
    // The variance never depends on the mean, so an in-mean term can wait until the volatility is known.
    if (this.hasInMean) {
      ahead.resume(origin);
      for (let h = 0; h < levels.length; h++) mean[h] = ahead.expect(volatility[h]);
    }
    return this;
  }

  /** The variance of the sum of the next 1, 2, ... returns. */
  cumulativeVariances(): number[] {
    const { responses, variances } = this;
    const last = responses.length - 1;
    const totals: number[] = [];
    for (let h = 0, settled = 0; h < variances.length; h++) {
      if (h >= last) settled += responses[last] ** 2 * variances[h - last];
      let total = settled;
      for (let age = 0; age < last && age <= h; age++) total += responses[age] * responses[age] * variances[h - age];
      totals.push(total);
    }
    return totals;
  }

  /** One of those, for less work. */
  cumulativeVariance(horizon: number): number {
    const { responses, variances } = this;
    let total = 0;
    for (let age = 0; age < horizon; age++) {
      const response = responses[Math.min(age, responses.length - 1)];
      total += response * response * variances[horizon - 1 - age];
    }
    return total;
  }
}

/** Shows `visit` the outlook after each return from index `from` on, the later ones included, and counts those from 0. */
export function eachOutlook(
  fit: Fit,
  horizon: number,
  options: LaterOptions & { from: number; target?: ForecastTarget; paths?: number; seed?: number },
  visit: (outlook: Outlook, index: number) => void,
): Outlook | undefined {
  const { from, paths = 1000 } = options;
  let outlook: Outlook | undefined;
  const look = (process: Process): void => {
    outlook ??= new Outlook(fit, process, horizon, { ...options, paths });
    visit(outlook.from(process), process.t - 1 - from);
  };
  replay(fit, horizon, options, look, from);
  return outlook;
}

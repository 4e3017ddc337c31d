import { add, type Expr, mul, square, sub } from "../../math/symbolic/expression.js";
import { abs } from "../../math/symbolic/functions.js";
import { absoluteMoment } from "../distributions/family.js";
import { ANY, GAINS, lagged, MARGIN } from "../parameter.js";
import {
  betas,
  type Constraint,
  lagsOf,
  lagTex,
  logLink,
  type Rival,
  reflections,
  rival,
  type VarianceModel,
} from "./model.js";

/** With Σ carry < 1, these keep every root of the autoregression in the logarithm outside the unit circle. */
export function logStationarity(carry: Expr[]): Constraint[] {
  const rule = "stationarity of the log-variance";
  const atMinusOne = add(1 - MARGIN, ...carry.map((weight, lag) => mul((-1) ** lag, weight)));
  const higher = reflections(carry).slice(1);
  return [atMinusOne, ...higher.map((partial) => sub(1 - MARGIN, square(partial)))].map((slack) => ({ slack, rule }));
}

/** A logarithm allows a negative β, at which volatility alternates from day to day. That can win where little else does. */
export const ALTERNATING = -0.9;

/** With a negative γ the edge of invertibility is near β = 1 + γE|z|/2. */
const onEdge = (gamma1: number): Rival => rival({ omega: 0, beta1: 1 + 0.4 * gamma1 }, { gamma1 });

/** Nelson (1991): ln σ²_t = ω + αz + γ(|z| − E|z|) + β ln σ². A negative α makes falls matter more than rises. */
export const egarch: VarianceModel = {
  title: "EGARCH",
  kinked: true,
  exponential: true,
  // Where the size of a shock says little, its sign may do all the work, at the edge of invertibility.
  rivals: (_, { gain, clarity }) => [
    ...(clarity("gamma1") < 4 ? [rival({ omega: 0, beta1: 0.99 }, { gamma1: 0 }), onEdge(-0.012), onEdge(-0.025)] : []),
    ...(gain < GAINS.weak ? [rival({ omega: 0, alpha1: 0, gamma1: 0.05 }, { beta1: ALTERNATING })] : []),
  ],
  parameters: ({ arch, garch }) => [
    ...lagged("alpha", arch, { start: ({ news, tilt }) => -1.5 * news * tilt }),
    ...lagged("gamma", arch, { start: ({ news }) => Math.min(2 * news, 0.4) }),
    ...betas(garch, ANY, ({ news, carry }) => news + carry),
  ],
  equation({ arch, garch }, p, fitted) {
    const alphas = lagsOf(p, "alpha", arch);
    const gammas = lagsOf(p, "gamma", arch);
    const carry = lagsOf(p, "beta", garch);
    const size = absoluteMoment(fitted);
    return {
      link: logLink(2),
      carry,
      news: ({ z }) => alphas.map((alpha, i) => add(mul(alpha, z), mul(gammas[i], sub(abs(z), size)))),
      expectedNews: (moments) => gammas.map((gamma) => ({ offset: mul(gamma, sub(absoluteMoment(moments), size)) })),
      stationarity: logStationarity(carry),
    };
  },
  tex: ({ arch, garch }) =>
    `\\ln \\sigma_t^2 = \\omega${lagTex(arch, "\\left[\\alpha_# z_{t-#} + \\gamma_# (|z_{t-#}| - \\mathrm{E}|z|)\\right]")}${lagTex(garch, "\\beta_# \\ln \\sigma_{t-#}^2", "j")}`,
};

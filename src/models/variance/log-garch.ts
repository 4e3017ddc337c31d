import { add, mul, square } from "../../math/symbolic/expression.js";
import { log } from "../../math/symbolic/functions.js";
import { times } from "../../math/vectors.js";
import { ANY, GAINS, lagged } from "../parameter.js";
import { ALTERNATING, logStationarity } from "./egarch.js";
import { betas, lagsOf, lagTex, logLink, rival, type VarianceModel } from "./model.js";

/** A zero shock has no logarithm, so |ε| is read as √(ε² + 0.01σ²). The rule is smooth, and the same in any units. */
const OFFSET = 0.01;
const logSize = (z: number): number => Math.log(z * z + OFFSET) / 2;

/** Geweke (1986) and Pantula (1986): ln σ_t = ω + α ln|ε| + β ln σ, in which ln|ε| = ln σ + ln|z|. */
export const logGarch: VarianceModel = {
  title: "log-GARCH",
  rivals: (_, { gain }) =>
    gain < GAINS.weak
      ? [rival({ omega: 0, alpha1: 0.03 }, { beta1: ALTERNATING }), rival({ omega: 0, alpha1: 0.08 }, { beta1: -0.7 })]
      : [],
  parameters: ({ arch, garch }) => [...lagged("alpha", arch, { start: ({ news }) => news }), ...betas(garch, ANY)],
  equation({ arch, garch }, p) {
    const alphas = lagsOf(p, "alpha", arch);
    const weights = lagsOf(p, "beta", garch);
    const carry = times(Math.max(arch, garch), (lag) => add(alphas[lag] ?? 0, weights[lag] ?? 0));
    return {
      link: logLink(1),
      carry,
      news: ({ z }) => alphas.map((alpha) => mul(alpha, 0.5, log(add(square(z), OFFSET)))),
      expectedNews: (moments) => alphas.map((alpha) => ({ offset: mul(alpha, moments.of(logSize)) })),
      stationarity: logStationarity(carry),
    };
  },
  tex: ({ arch, garch }) =>
    `\\ln \\sigma_t = \\omega${lagTex(arch, `\\alpha_# \\ln \\sqrt{\\varepsilon_{t-#}^2 + ${OFFSET}\\, \\sigma_{t-#}^2}`)}${lagTex(garch, "\\beta_# \\ln \\sigma_{t-#}", "j")}`,
};

import { add, mul, square, sub } from "../../math/symbolic/expression.js";
import { sqrt } from "../../math/symbolic/functions.js";
import { ANY, GAINS, lagged, NOT_NEGATIVE } from "../parameter.js";
import { betas, lagsOf, lagTex, powerLink, rival, type VarianceModel } from "./model.js";

/** Engle and Ng (1993): σ²_t = ω + α(ε − γσ)² + βσ². A positive γ makes falls matter more than rises. */
export const nagarch: VarianceModel = {
  title: "NAGARCH",
  // Volatility may follow the sum of past returns rather than their sizes, with γ as large as it can be.
  rivals({ gamma1 }, { gain }) {
    const own = gamma1 < 0 ? -10 : 10;
    // On weak evidence the sign is open too.
    const ends = gain < GAINS.weak ? [own, -own] : gain < GAINS.overwhelming ? [own] : [];
    return ends.map((end) => rival({ omega: 0.002, alpha1: 0.002, beta1: 0.795 }, { gamma1: end }));
  },
  parameters: ({ arch, garch }) => [
    ...lagged("alpha", arch, { bounds: NOT_NEGATIVE, start: ({ news }) => news }),
    // As α → 0 with αγ held the likelihood can rise for ever, so γ is bounded.
    ...lagged("gamma", arch, { bounds: [-10, 10], domain: ANY, box: [-3, 3], start: ({ tilt }) => 3 * tilt }),
    ...betas(garch, [0, 1], ({ news, carry, tilt }) => Math.max(0, carry - 9 * news * tilt * tilt)),
  ],
  equation({ arch, garch }, p) {
    const alphas = lagsOf(p, "alpha", arch);
    const gammas = lagsOf(p, "gamma", arch);
    return {
      link: powerLink(2),
      carry: lagsOf(p, "beta", garch),
      news: ({ e, x }) => alphas.map((alpha, i) => mul(alpha, square(sub(e, mul(gammas[i], sqrt(x)))))),
      expectedNews: () => alphas.map((alpha, i) => ({ slope: mul(alpha, add(1, square(gammas[i]))) })),
    };
  },
  tex: ({ arch, garch }) =>
    `\\sigma_t^2 = \\omega${lagTex(arch, "\\alpha_# (\\varepsilon_{t-#} - \\gamma_# \\sigma_{t-#})^2")}${lagTex(garch, "\\beta_# \\sigma_{t-#}^2", "j")}`,
};

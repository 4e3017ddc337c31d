import { mul, sub } from "../../math/symbolic/expression.js";
import { abs } from "../../math/symbolic/functions.js";
import { absoluteMoment } from "../distributions/family.js";
import { type Guess, lagged, lagNames, NOT_NEGATIVE } from "../parameter.js";
import { betas, lagsOf, lagTex, powerLink, type VarianceModel } from "./model.js";

/** Zakoian (1994): σ_t = ω + α(|ε| − γε) + βσ. A positive γ makes falls matter more than rises. */
export const tgarch: VarianceModel = {
  title: "TGARCH",
  kinked: true,
  parameters: ({ arch, garch }) => [
    ...lagged("alpha", arch, { bounds: NOT_NEGATIVE, start: ({ news }) => 1.2 * news }),
    ...lagNames("gamma", arch).map((name) => ({ name, bounds: [-1, 1] as const, start: ({ tilt }: Guess) => tilt })),
    ...betas(garch),
  ],
  equation({ arch, garch }, p) {
    const alphas = lagsOf(p, "alpha", arch);
    const gammas = lagsOf(p, "gamma", arch);
    return {
      link: powerLink(1),
      carry: lagsOf(p, "beta", garch),
      news: ({ e }) => alphas.map((alpha, i) => sub(mul(alpha, abs(e)), mul(alpha, gammas[i], e))),
      expectedNews: (moments) => alphas.map((alpha) => ({ slope: mul(alpha, absoluteMoment(moments)) })),
    };
  },
  tex: ({ arch, garch }) =>
    `\\sigma_t = \\omega${lagTex(arch, "\\alpha_# (|\\varepsilon_{t-#}| - \\gamma_# \\varepsilon_{t-#})")}${lagTex(garch, "\\beta_# \\sigma_{t-#}", "j")}`,
};

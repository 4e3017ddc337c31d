import { mul, square } from "../../math/symbolic/expression.js";
import { GAINS, lagged, lagNames, NOT_NEGATIVE } from "../parameter.js";
import { betas, FIRST_ORDER, lagsOf, lagTex, powerLink, type Rival, rival, type VarianceModel } from "./model.js";

/** Bollerslev (1986): σ²_t = ω + αε² + βσ². With no β it is Engle's (1982) ARCH. */
export const garch: VarianceModel = {
  title: "GARCH",
  parameters: ({ arch, garch }) => [
    ...lagged("alpha", arch, { bounds: NOT_NEGATIVE, start: ({ news }) => news }),
    ...betas(garch),
  ],
  equation({ arch, garch }, p) {
    const alphas = lagsOf(p, "alpha", arch);
    return {
      link: powerLink(2),
      carry: lagsOf(p, "beta", garch),
      news: ({ e }) => alphas.map((alpha) => mul(alpha, square(e))),
      expectedNews: () => alphas.map((slope) => ({ slope })),
    };
  },
  tex: ({ arch, garch }) =>
    `\\sigma_t^2 = \\omega${lagTex(arch, "\\alpha_# \\varepsilon_{t-#}^2")}${lagTex(garch, "\\beta_# \\sigma_{t-#}^2", "j")}`,
};

/** A constant variance, at α = 0, is a maximum of its own, from which a dip can part a very slow average. Either may be the higher. */
const verySlow = (gain: number): Rival[] =>
  gain < GAINS.none ? [0.005, 0].map((alpha1) => rival({ omega: 0 }, { alpha1 })) : [];

/** Engle and Bollerslev (1986): GARCH whose weights sum to 1. */
export const igarch: VarianceModel = {
  ...garch,
  title: "IGARCH",
  orders: { garch: [1, 1, 10] },
  unitSum: ({ arch, garch }) => [...lagNames("alpha", arch), ...lagNames("beta", garch)],
  integrated: true,
  // Only α is open, so its range is sampled. This ω is about the one that suits each.
  rivals: (best, { gain }) =>
    gain < GAINS.clear
      ? [
          ...[0.3, 0.12, 1.6 * best.alpha1].map((alpha1) => rival({ omega: alpha1 ** 2 }, { alpha1 })),
          ...verySlow(gain),
        ]
      : [],
  tex: (orders) => `${garch.tex(orders)}, \\quad \\textstyle\\sum \\alpha + \\sum \\beta = 1`,
};

/** RiskMetrics' exponentially weighted moving average, whose λ is β. */
export const ewma: VarianceModel = {
  ...igarch,
  title: "EWMA",
  orders: FIRST_ORDER,
  fixed: () => ({ omega: 0 }),
  // With no floor under the variance, one shock after a calm can make a slower average the better.
  rivals: ({ alpha1 }, { gain, isWild }) =>
    gain < GAINS.clear || isWild() ? [rival({ alpha1: alpha1 / 5 }), ...verySlow(gain)] : [],
  tex: () => "\\sigma_t^2 = (1 - \\beta_1) \\varepsilon_{t-1}^2 + \\beta_1 \\sigma_{t-1}^2",
};

import { mul, square } from "../../math/symbolic/expression.js";
import { times } from "../../math/vectors.js";
import { GAINS, lagged, lagNames, NOT_NEGATIVE } from "../parameter.js";
import {
  betas,
  type Evidence,
  FIRST_ORDER,
  lagsOf,
  lagTex,
  powerLink,
  type Rival,
  rival,
  type VarianceModel,
} from "./model.js";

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
const VERY_SLOW = [0.005, 0].map((alpha1) => rival({ omega: 0 }, { alpha1 }));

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
          ...(gain < GAINS.none ? VERY_SLOW : []),
        ]
      : [],
  tex: (orders) => `${garch.tex(orders)}, \\quad \\textstyle\\sum \\alpha + \\sum \\beta = 1`,
};

const RATES = times(9, (k) => 2 ** (k - 9));

/** The other peaks of the likelihood over the range of α. Its values alone cost far less than a search from each. */
function otherPeaks(best: number, fallAt: Evidence["fallAt"]): Rival[] {
  const rates = [...RATES.filter((rate) => rate < best / 1.4), best, ...RATES.filter((rate) => rate > 1.4 * best)];
  const falls = rates.map((alpha1) => (alpha1 === best ? 0 : fallAt({ alpha1 })));
  const isPeak = (k: number): boolean => !(falls[k - 1] < falls[k] || falls[k + 1] < falls[k]);
  return rates.flatMap((alpha1, k) => (alpha1 !== best && isPeak(k) ? rival({ alpha1 }) : []));
}

/** RiskMetrics' exponentially weighted moving average, whose λ is β. */
export const ewma: VarianceModel = {
  ...igarch,
  title: "EWMA",
  orders: FIRST_ORDER,
  fixed: () => ({ omega: 0 }),
  guesses: [],
  // With no floor under the variance, one shock after a calm can make a far slower or quicker average the better.
  rivals: ({ alpha1 }, { gain, fallAt }) => [...otherPeaks(alpha1, fallAt), ...(gain < GAINS.clear ? VERY_SLOW : [])],
  tex: () => "\\sigma_t^2 = (1 - \\beta_1) \\varepsilon_{t-1}^2 + \\beta_1 \\sigma_{t-1}^2",
};

import { add, type Expr, mul, sub } from "../../math/symbolic/expression.js";
import { abs, pow } from "../../math/symbolic/functions.js";
import type { Params } from "../parameter.js";
import { GAINS, lagNames } from "../parameter.js";
import { lagsOf, lagTex, type Orders, powerLink, rival, type VarianceModel } from "./model.js";
import { tgarch } from "./tgarch.js";

/** Keeps a zero shock from having the logarithm -∞, without changing any other. */
const TINY = 1e-150;
/** At |γ| = 1 the second derivative is infinite for δ < 2, so the search stops just short. */
const EDGE = 1 - 1e-8;

/** Ding, Granger and Engle (1993): σ^δ_t = ω + α(|ε| − γε)^δ + βσ^δ. */
export const aparch: VarianceModel = {
  title: "APARCH",
  kinked: true,
  // A few large shocks can make a maximum of their own at a high power.
  rivals: ({ alpha1, gamma1, beta1 }, { gain }) => {
    const omega = Number.isFinite(beta1) ? 0.2 : 0.9;
    const high = rival({ omega, alpha1: Math.max(alpha1 / 3, 0.01), beta1: 0.8 * beta1 }, { delta: 4 });
    // For δ > 1 the likelihood is level at |γ| = 1, so a search that steps there stays.
    const inside = Math.abs(gamma1) > 0.99 ? [rival({}, { gamma1: 0.75 * gamma1 })] : [];
    return [...(gain < GAINS.overwhelming ? [high] : []), ...inside];
  },
  parameters: (orders) => [
    ...tgarch
      .parameters(orders)
      .map((own) =>
        own.name.startsWith("gamma") ? { ...own, bounds: [-EDGE, EDGE] as const, domain: own.bounds } : own,
      ),
    { name: "delta", bounds: [0.1, 4], domain: [0.01, 10], box: [0.1, 4], start: () => 1.4 },
  ],
  equation({ arch, garch }, p) {
    const alphas = lagsOf(p, "alpha", arch);
    const gammas = lagsOf(p, "gamma", arch);
    const delta = p("delta");
    const raised = (base: Expr): Expr => pow(add(base, TINY), delta);
    return {
      link: powerLink(delta),
      carry: lagsOf(p, "beta", garch),
      news: ({ e }) => alphas.map((alpha, i) => mul(alpha, raised(sub(abs(e), mul(gammas[i], e))))),
      expectedNews: (moments) =>
        alphas.map((alpha, i) => {
          const falls = mul(raised(add(1, gammas[i])), moments.half(-1, delta));
          const rises = mul(raised(sub(1, gammas[i])), moments.half(1, delta));
          return { slope: mul(alpha, add(falls, rises)) };
        }),
    };
  },
  tex: ({ arch, garch }) =>
    `\\sigma_t^\\delta = \\omega${lagTex(arch, "\\alpha_# (|\\varepsilon_{t-#}| - \\gamma_# \\varepsilon_{t-#})^\\delta")}${lagTex(garch, "\\beta_# \\sigma_{t-#}^\\delta", "j")}`,
};

const symmetric = ({ arch }: Orders): Params => Object.fromEntries(lagNames("gamma", arch).map((name) => [name, 0]));

/** Taylor (1986) and Schwert (1989): GARCH in σ and |ε|. */
export const tsGarch: VarianceModel = {
  ...aparch,
  title: "TS-GARCH",
  rivals: undefined,
  fixed: (orders) => ({ ...symmetric(orders), delta: 1 }),
};

/** Higgins and Bera (1992): ARCH in a free power. */
export const narch: VarianceModel = { ...aparch, title: "NARCH", orders: { garch: [0, 0, 0] }, fixed: symmetric };

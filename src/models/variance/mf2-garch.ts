import { add, mul, square } from "../../math/symbolic/expression.js";
import { GAINS, MARGIN, NOT_NEGATIVE, POSITIVE } from "../parameter.js";
import { linesTex, rival, type VarianceModel } from "./model.js";
import { PRODUCT } from "./trend.js";
import { ON_RISES, UNIT_GJR_PARAMETERS, UNIT_GJR_TEX, unitGjr } from "./unit-gjr.js";

/** This many returns hold enough swings of τ to tell its memory from a drift. */
const LONG = 4000;

/** Conrad and Engle (2025): σ² = gτ, with τ_t = λ₀ + λ₁ (the mean of the last m values of ε²/g) + λ₂τ. `arch` is m. */
export const mf2Garch: VarianceModel = {
  title: "MF2-GARCH",
  orders: { arch: [63, 1, 1000], garch: [1, 1, 1] },
  // Two years, as in the published estimates.
  burn: 504,
  // τ may be slow, or have no memory beyond its window, or drift from its start, deaf to shocks. Once it is deaf, a lasting g
  // may be all but integrated under a huge τ, at the end of a ridge too long to follow.
  rivals({ alpha, gamma, beta, lambda1 }, { gain, n, clarity }) {
    const lasting = (persistence: number): number => persistence - alpha - gamma / 2;
    const isInDoubt = n < LONG || gain < GAINS.strong;
    return [
      rival({ beta: lasting(0.97), lambda0: 0.001, lambda1: 0.007, lambda2: 0.992 }),
      ...(isInDoubt || clarity("lambda1") < 1
        ? [
            rival({ beta: lasting(0.9), lambda0: 0.15, lambda1: 0.85 }, { lambda2: 0 }),
            rival({ lambda2: 0.9998 }, { lambda0: 0, lambda1: 0 }),
            rival({ beta: lasting(0.98), lambda0: 3e-4, lambda2: 0.9997 }, { lambda1: 0 }),
          ]
        : []),
      ...(isInDoubt
        ? [
            rival({ beta: lasting(0.99), lambda0: 0.05, lambda1: 0.03 }, { lambda2: 0.92 }),
            rival({ beta: lasting(0.75), lambda0: 0.02, lambda1: 0.19, lambda2: 0.79 }),
          ]
        : []),
      ...(gain < GAINS.strong
        ? [
            rival({ ...ON_RISES, lambda0: 3, lambda1: 0.3 }, { lambda2: 0 }),
            rival({ ...ON_RISES, lambda0: 1e-3, lambda2: 0.95 }, { lambda1: 0 }),
          ]
        : []),
      ...(lambda1 < MARGIN && beta > lasting(0.99)
        ? [
            rival({ beta: lasting(1 - MARGIN), lambda0: 1 }, { lambda1: 0, lambda2: 1 - MARGIN }),
            rival({ beta: lasting(1 - MARGIN), lambda0: 1000 }, { lambda1: 0, lambda2: 0 }),
          ]
        : []),
      ...(gain < GAINS.weak
        ? [
            rival({ alpha: 0.03, gamma: 0.08, beta: 0.5 }),
            rival({ ...ON_RISES, lambda0: 0.05, lambda1: 0.3 }, { lambda2: 0 }),
          ]
        : []),
    ];
  },
  parameters: () => [
    ...UNIT_GJR_PARAMETERS,
    { name: "lambda0", ...POSITIVE, unit: ({ sd }) => square(sd), start: () => 0.02 },
    { name: "lambda1", bounds: NOT_NEGATIVE, start: () => 0.08 },
    { name: "lambda2", bounds: [0, 1], start: () => 0.9 },
  ],
  equation: ({ arch }, p) => ({
    ...unitGjr(p),
    trend: {
      join: PRODUCT,
      window: arch,
      next: ({ trend, recent }) => add(p("lambda0"), mul(p("lambda1"), recent), mul(p("lambda2"), trend)),
    },
  }),
  tex: ({ arch: m }) =>
    linesTex(
      UNIT_GJR_TEX,
      `\\sigma_t^2 = g_t \\tau_t, \\quad \\tau_t = \\lambda_0 + \\frac{\\lambda_1}{${m}} \\sum_{j=1}^{${m}} \\frac{\\varepsilon_{t-j}^2}{g_{t-j}} + \\lambda_2 \\tau_{t-1}`,
    ),
};

import { add, mul, square, sub } from "../../math/symbolic/expression.js";
import { div } from "../../math/symbolic/functions.js";
import { GAINS, guess, MARGIN, NOT_NEGATIVE, POSITIVE } from "../parameter.js";
import { FIRST_ORDER, linesTex, powerLink, type Rival, rival, type VarianceModel } from "./model.js";
import { SUM } from "./trend.js";

const parts = (alpha1: number, beta1: number, rho: number, phi: number): Rival =>
  rival({ omega: 1 - rho, alpha1, beta1, rho, phi });

/** A level that is deaf to shocks can still drift from its start, up or down. */
const rising = (alpha1: number, beta1: number): Rival =>
  rival({ omega: 2e-4, alpha1, beta1 }, { rho: 1 - MARGIN, phi: 0 });
const sinking = (alpha1: number, beta1: number): Rival => rival({ alpha1, beta1, rho: 0.9998 }, { omega: 0, phi: 0 });

const LIKELY = [sinking(0.05, 0.93), parts(0.05, 0.92, 0.999, 0.03)];
const POSSIBLE = [
  rising(0.05, 0.93),
  rival({ omega: 0.005, alpha1: 0.06, beta1: 0.9, rho: 0.995 }, { phi: 0 }),
  parts(0.04, 0.5, 0.94, 0.005),
  parts(0.1, 0.85, 0.998, 0.005),
  parts(0.06, 0.7, 0.97, 0.06),
];
const REMOTE = [sinking(0.08, 0.05), rising(0.08, 0.3), parts(0.05, 0.04, 0.8, 0.03), parts(0.003, 0.97, 0.999, 0)];

/**
 * Engle and Lee (1999): σ²_t = q_t + α(ε² − q) + β(σ² − q), about the level q_t = ω + ρq + φ(ε² − σ²).
 * The quick part x is σ² − q.
 */
export const component: VarianceModel = {
  title: "Component GARCH",
  orders: FIRST_ORDER,
  // The likelihood often has three maxima: the quick part lasts for weeks, or for a day, or the level hardly moves.
  // It has more where the data do not show two parts, since either can then do the other's work.
  guesses: [guess(0.03, 0.06)],
  rivals({ rho }, { gain, clarity, isWild }) {
    const isSure = Math.min(clarity("alpha1"), clarity("phi")) > 2.5 && gain > GAINS.strong && !isWild();
    // A level that never reverts may be a lasting quick part under one that rises.
    const lasting = isSure && gain < GAINS.overwhelming && rho > 1 - 2 * MARGIN ? [rising(0.1, 0.89)] : [];
    return [
      ...LIKELY,
      ...lasting,
      ...(isSure ? [] : POSSIBLE),
      ...(gain < GAINS.strong ? [sinking(0.08, 0.6)] : []),
      ...(gain < GAINS.weak ? REMOTE : []),
    ];
  },
  parameters: () => [
    { name: "omega", ...POSITIVE, box: [1e-12, 0.5], unit: ({ sd }) => square(sd) },
    { name: "alpha1", bounds: NOT_NEGATIVE, start: ({ news }) => 1.1 * news },
    { name: "beta1", bounds: [0, 1], start: ({ carry }) => 0.92 * carry },
    { name: "rho", bounds: NOT_NEGATIVE, start: ({ carry }) => (carry > 0.95 ? 0.9999 : 0.985 + 0.013 * carry) },
    { name: "phi", bounds: NOT_NEGATIVE, start: ({ carry }) => (carry > 0.95 ? 0.005 : 0.05 - 0.02 * carry) },
  ],
  equation(_, p) {
    const [omega, alpha, beta, rho, phi] = ["omega", "alpha1", "beta1", "rho", "phi"].map((name) => p(name));
    return {
      link: powerLink(2),
      intercept: 0,
      carry: [beta],
      news: ({ e, trend }) => [mul(alpha, sub(square(e), trend))],
      expectedNews: () => [{ slope: alpha }],
      trend: {
        join: SUM,
        next: ({ trend, surprise }) => add(omega, mul(rho, trend), mul(phi, surprise)),
        sampleStart: (variance) => ({ x: variance, trend: div(omega, sub(1, rho)) }),
      },
      constraints: [
        { slack: sub(rho, add(alpha, beta)), rule: "alpha1 + beta1 ≤ rho" },
        { slack: sub(beta, phi), rule: "phi ≤ beta1" },
      ],
    };
  },
  tex: () =>
    linesTex(
      "\\sigma_t^2 = q_t + \\alpha_1 (\\varepsilon_{t-1}^2 - q_{t-1}) + \\beta_1 (\\sigma_{t-1}^2 - q_{t-1})",
      "q_t = \\omega + \\rho q_{t-1} + \\varphi (\\varepsilon_{t-1}^2 - \\sigma_{t-1}^2)",
    ),
};

import { add, expr, mul, square, sub } from "../../math/symbolic/expression.js";
import { numeric, stepwise } from "../../math/symbolic/functions.js";
import { times } from "../../math/vectors.js";
import { GAINS, lagged, MARGIN, SLOW } from "../parameter.js";
import { betas, lagsOf, powerLink, rival, type VarianceModel } from "./model.js";

const LAGS = 1000;

/** π_1, π_2, ... in (1 − L)^d = 1 − Σ π_k L^k, and their first and second derivatives by d. */
function fractionalWeights(d: number): Float64Array[] {
  const [value, first, second] = [0, 1, 2].map(() => new Float64Array(LAGS));
  value[0] = d;
  first[0] = 1;
  for (let k = 1; k < LAGS; k++) {
    value[k] = (value[k - 1] * (k - d)) / (k + 1);
    first[k] = (first[k - 1] * (k - d) - value[k - 1]) / (k + 1);
    second[k] = (second[k - 1] * (k - d) - 2 * first[k - 1]) / (k + 1);
  }
  return [value, first, second];
}

/** What `laterWeights` writes into. Differences call it a hundred times for each step of a search. */
const later = new Float64Array(LAGS);

/**
 * The ARCH(∞) weights λ_k = βλ_{k-1} + π_k − φπ_{k-1} from λ_2 to λ_last, each times k² to keep the far ones in view.
 * They must not be negative, and none can turn so once π_k ≥ φπ_{k-1} (Conrad and Haag, 2006).
 */
function laterWeights(last: number, d: number, phi: number, beta: number): Float64Array {
  for (let k = 2, pi = d, weight = d + phi - beta; k <= last; k++) {
    const ratio = (k - 1 - d) / k;
    weight = beta * weight + pi * (ratio - phi);
    pi *= ratio;
    later[k - 2] = weight * k * k;
  }
  return later;
}

/** The lags are dealt into this many hands, and the least weight in each is a constraint. So near neighbours can bind together. */
const HANDS = 4;

const lagOfLeast = stepwise((hand, d, phi, beta) => {
  const last = Math.min(LAGS, Math.max(HANDS + 1, Math.ceil((1 + d) / Math.abs(1 - phi))));
  const weights = laterWeights(last, d, phi, beta);
  let least = hand;
  for (let i = hand; i <= last - 2; i += HANDS) if (weights[i] < weights[least]) least = i;
  return least + 2;
});

const weightAt = numeric((lag, d, phi, beta) => laterWeights(lag, d, phi, beta)[lag - 2], 1e-5);

/** Nearly a GARCH; two whose root is close to 1; an IGARCH; and long memory with no root. */
const RIVALS = [
  rival({ omega: 0.04, phi1: 0.9, d: 0.1, beta1: 0.85 }),
  rival({ omega: 0.0005, phi1: 0.995, d: 0.2, beta1: 0.993 }),
  rival({ phi1: 0.998, d: 0.1, beta1: 0.99 }, { omega: 0 }),
  rival({ omega: 0.002, phi1: 0.1, beta1: 0.98 }, { d: 1 }),
  rival({ omega: 0.2, phi1: 0, d: 0.2 }, { beta1: 0 }),
];

/** A negative φ takes the weight off the latest shock, which suits a crash that nothing followed at once. */
const SPREAD_THIN = rival({ omega: 0.3, phi1: -0.5, d: 0.6 }, { beta1: 0 });

/** Baillie, Bollerslev and Mikkelsen (1996): σ²_t = ω + [1 − βL − (1 − φL)(1 − L)^d] ε²_t + βσ²_{t-1}. */
export const figarch: VarianceModel = {
  title: "FIGARCH",
  orders: { arch: [1, 0, 1], garch: [1, 0, 1] },
  integrated: true,
  // Long memory has a rival in a GARCH that decays slowly.
  guesses: [SLOW],
  // Memory can lie in d, or in a root that φ and β nearly share. Once a plain GARCH has clearly beaten long memory, it stands.
  rivals({ d, phi1 }, { gain }) {
    if (gain > GAINS.strong && d < 0.1 && phi1 < 0.997) return [];
    if (gain < GAINS.weak) return [...RIVALS, SPREAD_THIN];
    return gain < GAINS.overwhelming ? RIVALS : RIVALS.slice(0, 1);
  },
  parameters: ({ arch, garch }) => [
    ...lagged("phi", arch, { bounds: [-1, 1], start: ({ news, carry }) => (carry > 0.95 ? 0.99 : 0.2 + news) }),
    { name: "d", bounds: [0, 1], start: ({ carry }) => (carry > 0.95 ? 0.1 : 0.45 * carry + 0.02) },
    ...betas(garch, [0, 1 - MARGIN], ({ carry }) => (carry > 0.95 ? 0.96 : 0.6 * carry)),
  ],
  equation({ arch, garch }, p) {
    const d = p("d");
    const [phi = expr(0)] = lagsOf(p, "phi", arch);
    const carry = lagsOf(p, "beta", garch);
    const beta = carry[0] ?? expr(0);
    const least = times(HANDS, (hand) => weightAt(lagOfLeast(hand, d, phi, beta), d, phi, beta));
    const rule = "no negative weight on a past squared shock";
    return {
      link: powerLink(2),
      carry,
      memory: { by: d, weights: fractionalWeights },
      news: ({ e, memory }) => [add(mul(sub(phi, beta), square(e)), memory), mul(-1, phi, memory)],
      expectedNews: () => [{ slope: sub(phi, beta), memory: 1 }, { memory: mul(-1, phi) }],
      constraints: [add(d, sub(phi, beta)), ...least].map((slack) => ({ slack, rule })),
    };
  },
  tex({ arch, garch }) {
    const filter = `1${garch ? " - \\beta_1 L" : ""} - ${arch ? "(1 - \\varphi_1 L)" : ""}(1 - L)^d`;
    return `\\sigma_t^2 = \\omega + \\left[${filter}\\right] \\varepsilon_t^2${garch ? " + \\beta_1 \\sigma_{t-1}^2" : ""}`;
  },
};

import { add, mul, sub } from "../../math/symbolic/expression.js";
import { exp, inverse, log } from "../../math/symbolic/functions.js";
import { dot, sum } from "../../math/vectors.js";
import { GAINS } from "../parameter.js";
import { linesTex, rival, type VarianceModel } from "./model.js";
import { PRODUCT } from "./trend.js";
import { ON_RISES, UNIT_GJR_PARAMETERS, UNIT_GJR_TEX, unitGjr } from "./unit-gjr.js";

/** w_k ∝ (1 − k/(K + 1))^(w₂ − 1), and their first and second derivatives by w₂. */
function betaWeights(lags: number, w2: number): Float64Array[] {
  const logs = new Float64Array(lags).map((_, k) => Math.log((lags - k) / lags));
  const raw = logs.map((each) => Math.exp((w2 - 1) * each));
  const total = sum(raw);
  const weights = raw.map((each) => each / total);
  const centre = dot(weights, logs);
  const first = weights.map((weight, k) => weight * (logs[k] - centre));
  const spread = dot(first, logs);
  return [weights, first, first.map((slope, k) => slope * (logs[k] - centre) - weights[k] * spread)];
}

/** Engle, Ghysels and Sohn (2013): σ² = gτ, with ln τ = m + θ Σ w_k X_k over the K months before. `arch` is K. */
export const garchMidas: VarianceModel = {
  title: "GARCH-MIDAS",
  orders: { arch: [36, 2, 240], garch: [1, 1, 1] },
  observes: "driver",
  // A slow g can have maxima of its own, at which τ leans against it. And τ may follow the latest month or all of them.
  rivals({ alpha, gamma }, { gain, isWild }) {
    const lasting = (persistence: number): number => persistence - alpha - gamma / 2;
    return [
      rival({ theta: -2.5, w2: 0.35, m: 2, beta: lasting(0.9995) }),
      rival({ theta: 0.3, w2: 1 }),
      rival({ theta: -1, m: 0 }, { w2: 1 }),
      rival({ theta: 0.2, w2: 0.02 }),
      rival({ theta: 0.5, w2: 0.03, m: -0.25, alpha: 0.03, gamma: 0.08, beta: 0.73 }),
      rival({ theta: -0.3, m: 0.3, beta: lasting(0.997) }, { w2: 0.02 }),
      rival({ theta: 0.3, w2: 0.8, m: 1, beta: lasting(0.999) }),
      ...(gain < GAINS.overwhelming
        ? [rival({ theta: -2, m: 5, alpha: 0.05, gamma: 0.1, beta: 0.8999 }, { w2: 0.1 })]
        : []),
      ...(gain < GAINS.strong ? [rival({ theta: -1, m: 0, alpha: 0.03, gamma: 0.08, beta: 0.7 }, { w2: 1 })] : []),
      ...(gain < GAINS.strong && isWild() ? [rival({ ...ON_RISES, theta: 0, m: 0.5, w2: 0.05 })] : []),
    ];
  },
  parameters: () => [
    ...UNIT_GJR_PARAMETERS,
    { name: "m", origin: ({ p, sd, observed }) => sub(mul(2, log(sd)), mul(p("theta"), observed.mean)) },
    { name: "theta", unit: ({ observed }) => inverse(observed.sd), start: ({ carry }) => (carry > 0.95 ? -0.3 : 0) },
    // At 1 the weights are equal, and by 300 the latest month has them all. They change evenly in 1/w₂.
    { name: "w2", reciprocal: true, bounds: [1 / 300, 1], domain: [1, 1000], start: () => 0.2 },
  ],
  equation: ({ arch }, p) => ({
    ...unitGjr(p),
    trend: {
      join: PRODUCT,
      level: (sum) => exp(add(p("m"), mul(p("theta"), sum))),
      driver: { by: p("w2"), weights: (w2) => betaWeights(arch, w2) },
    },
  }),
  tex: ({ arch: k }) =>
    linesTex(
      UNIT_GJR_TEX,
      `\\sigma_t^2 = g_t \\tau_t, \\quad \\ln \\tau_t = m + \\theta \\sum_{k=1}^{${k}} w(k) X_k, \\quad w(k) \\propto (1 - k/${k + 1})^{w_2 - 1}`,
    ),
};

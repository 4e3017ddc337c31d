// The quick part g of σ² = gτ: a GJR-GARCH of ε/√τ whose long-run mean is 1.
import { add, mul, square, sub } from "../../math/symbolic/expression.js";
import { div, isNegative } from "../../math/symbolic/functions.js";
import { type Lookup, MARGIN, NOT_NEGATIVE, type Parameter } from "../parameter.js";
import { type Equation, PERSISTENCE_RULE, powerLink } from "./model.js";

export const UNIT_GJR_PARAMETERS: Parameter[] = [
  { name: "alpha", bounds: NOT_NEGATIVE, start: ({ news, tilt }) => 0.6 * news * (1 - tilt) },
  { name: "gamma", start: ({ news, tilt }) => news * (0.8 + 2.6 * tilt) },
  { name: "beta", bounds: [0, 1], start: ({ carry }) => 0.93 * carry },
];

/** On weak evidence g may last for years and answer only rises, to make room for one crash. */
export const ON_RISES = { alpha: 0.01, gamma: -0.01, beta: 0.9945 };

export function unitGjr(p: Lookup): Equation {
  const [alpha, gamma, beta] = [p("alpha"), p("gamma"), p("beta")];
  const intercept = sub(1, add(alpha, mul(0.5, gamma), beta));
  return {
    link: powerLink(2),
    intercept,
    carry: [beta],
    news: ({ e, trend }) => [mul(add(alpha, mul(gamma, isNegative(e))), div(square(e), trend))],
    expectedNews: (moments) => [{ slope: add(alpha, mul(gamma, moments.half(-1, 2))) }],
    constraints: [
      { slack: add(alpha, gamma), rule: "alpha + gamma ≥ 0" },
      { slack: sub(intercept, MARGIN), rule: PERSISTENCE_RULE },
    ],
  };
}

export const UNIT_GJR_TEX =
  "g_t = 1 - \\alpha - \\gamma/2 - \\beta + (\\alpha + \\gamma [\\varepsilon_{t-1} < 0])\\, \\varepsilon_{t-1}^2 / \\tau_{t-1} + \\beta g_{t-1}";

// The null distribution of the Dickey-Fuller t statistic, from MacKinnon's response surfaces. Those of DF-GLS
// have the same form, and were simulated by Kevin Sheppard for Python's arch.
import { normalCdf } from "../../math/probability.js";
import type { Deterministic } from "./types.js";

export type Surface = Deterministic | "gls-constant" | "gls-trend";

/** MacKinnon (1994): Φ⁻¹(p) is one polynomial in the statistic up to `joint`, and another above. They turn back outside `range`. */
const P_VALUES = {
  none: {
    range: [-19.04, Number.POSITIVE_INFINITY],
    joint: -1.04,
    below: [0.6344, 1.2378, 0.032496],
    above: [0.4797, 0.93557, -0.06999, 0.033066],
  },
  constant: {
    range: [-18.83, 2.74],
    joint: -1.61,
    below: [2.1659, 1.4412, 0.038269],
    above: [1.7339, 0.93202, -0.12745, -0.010368],
  },
  trend: {
    range: [-16.18, 0.7],
    joint: -2.89,
    below: [3.2512, 1.6047, 0.049588],
    above: [2.5261, 0.61654, -0.37956, -0.060285],
  },
  "gls-constant": {
    range: [-17.5613, 13.3654],
    joint: -0.479508,
    below: [0.67422739, 1.25475826, 0.03572509],
    above: [0.50612497, 0.98305664, -0.05648525, 0.00140875],
  },
  "gls-trend": {
    range: [-13.6812, 8.7374],
    joint: -2.19604,
    below: [2.38767685, 1.57454737, 0.05754439],
    above: [2.60561421, 1.67850224, 0.0373599, -0.01017936],
  },
};

/** MacKinnon (2010): the critical values at 1%, 5% and 10%, as polynomials in 1/n. */
const CRITICAL_VALUES = {
  none: [
    [-2.56574, -2.2358, -3.627],
    [-1.941, -0.2686, -3.365, 31.223],
    [-1.61682, 0.2656, -2.714, 25.364],
  ],
  constant: [
    [-3.43035, -6.5393, -16.786, -79.433],
    [-2.86154, -2.8903, -4.234, -40.04],
    [-2.56677, -1.5384, -2.809],
  ],
  trend: [
    [-3.95877, -9.0531, -28.428, -134.155],
    [-3.41049, -4.3904, -9.036, -45.374],
    [-3.12705, -2.5856, -3.925, -22.38],
  ],
  "gls-constant": [
    [-2.56781793, -20.5575392, 182.727674, -1778.66664],
    [-1.94363325, -21.7272746, 260.815068, -2269.14916],
    [-1.61998241, -23.2734708, 306.474378, -2574.83557],
  ],
  "gls-trend": [
    [-3.40689134, -21.69971242, 27.26295939, -816.84404772],
    [-2.84677178, -19.69109364, 84.7664136, -799.40722401],
    [-2.55890707, -19.42621991, 116.53759752, -840.31342847],
  ],
};

const polynomial = (coefficients: number[], x: number): number => coefficients.reduceRight((total, c) => total * x + c);

/** The asymptotic p-value. Beyond the surface's range it stays at the value of the nearer end. */
export function unitRootPValue(statistic: number, surface: Surface): number {
  const { range, joint, below, above } = P_VALUES[surface];
  const x = Math.max(range[0], Math.min(statistic, range[1]));
  return normalCdf(polynomial(x <= joint ? below : above, x));
}

export function unitRootCriticalValues(n: number, surface: Surface): { level: number; value: number }[] {
  return [0.01, 0.05, 0.1].map((level, i) => ({ level, value: polynomial(CRITICAL_VALUES[surface][i], 1 / n) }));
}

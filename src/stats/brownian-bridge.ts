// The laws of ∫B² for Brownian bridges B, which the KPSS and Nyblom statistics follow. Each is a sum Σ λ_j χ²_j.
import { sum, times, type Vector } from "../math/vectors.js";

const TERMS = 100;

/** Σ_t (x₁ + … + x_t)², the sample's counterpart of ∫B². */
export function squaredRunningSums(values: Vector): number {
  let [running, total] = [0, 0];
  for (let t = 0; t < values.length; t++) {
    running += values[t];
    total += running * running;
  }
  return total;
}

/** The j-th positive root of tan x = x. */
function tangentRoot(j: number): number {
  let x = (j + 0.5) * Math.PI;
  for (let i = 0; i < 15; i++) x = j * Math.PI + Math.atan(x);
  return x;
}

/** The largest weights λ_j, and the total of them all (Anderson and Darling, 1952; MacNeill, 1978). */
const BRIDGES = {
  constant: { weights: times(TERMS, (j) => ((j + 1) * Math.PI) ** -2), total: 1 / 6 },
  trend: {
    weights: times(TERMS, (j) => (j % 2 === 0 ? (j + 2) * Math.PI : 2 * tangentRoot((j + 1) / 2)) ** -2),
    total: 1 / 15,
  },
};

/** Σ ln(1 − 2λ_j s̄) for s above the real line, as its two parts. Each factor turns by less than π, so whole turns can be counted. */
function logProduct(weights: number[], re: number, im: number): [stretch: number, turn: number] {
  let [a, b, stretch, turns] = [1, 0, 0, 0];
  for (let j = 0; j < weights.length; j++) {
    const c = 1 - 2 * weights[j] * re;
    const d = 2 * weights[j] * im;
    const next = a * d + b * c;
    if (b >= 0 && next < 0) turns++;
    a = a * c - b * d;
    b = next;
    const size = Math.abs(a) + Math.abs(b);
    if (size > 1e100) [a, b, stretch] = [a / size, b / size, stretch + Math.log(size)];
  }
  return [stretch + Math.log(Math.hypot(a, b)), Math.atan2(b, a) + 2 * Math.PI * turns];
}

/**
 * P(Σ ∫B² > statistic) for `df` independent bridges, detrended or not. The moment generating function M is inverted,
 * (1/2πi) ∫ M(s) e^(−sx) ds/s, on a parabola through the saddle point, which keeps the digits of a far tail.
 */
export function bridgeTail(statistic: number, df: number, deterministic: "constant" | "trend" = "constant"): number {
  const { weights, total } = BRIDGES[deterministic];
  // The terms left out hardly vary, and count at their mean.
  const x = statistic - df * (total - sum(weights));
  if (x < 0.002 * df) return 1;
  // Left of the pole at 0 the same integral gives minus the lower tail.
  const upper = statistic > df * total;
  let [low, high] = upper ? [0, 0.5 / weights[0]] : [-(df * TERMS) / x, 0];
  for (let i = 0; i < 40; i++) {
    const s = (low + high) / 2;
    if (weights.reduce((slope, w) => slope + (df * w) / (1 - 2 * w * s), -x - 1 / s) > 0) high = s;
    else low = s;
  }
  const saddle = (low + high) / 2;
  const width = weights.reduce((bend, w) => bend + 2 * df * (w / (1 - 2 * w * saddle)) ** 2, saddle ** -2) ** -0.5;
  const [step, curve] = [0.2, 0.1];
  let integral = 0;
  for (let t = step / 2; t < 100; t += step) {
    const [re, im] = [saddle + curve * width * t * t, width * t];
    const [stretch, turn] = logProduct(weights, re, im);
    const logSize =
      -re * x + Math.log((width * Math.hypot(2 * curve * t, 1)) / Math.hypot(re, im)) - (df / 2) * stretch;
    const angle = -im * x + Math.atan2(1, 2 * curve * t) - Math.atan2(im, re) + (df / 2) * turn;
    const size = (Math.exp(logSize) * step) / Math.PI;
    integral += size * Math.sin(angle);
    if (size <= 1e-10 * Math.abs(integral)) break;
  }
  return upper ? integral : 1 + integral;
}

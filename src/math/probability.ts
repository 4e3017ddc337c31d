// Distribution functions that keep their relative accuracy in the far tails: a small tail is summed, never left as 1 − cdf.
import { logGamma } from "./special.js";

const TINY = 1e-300;
const MOST_TERMS = 1e6;

/** 1/(1 + a₁/(1 + a₂/(1 + …))), by Lentz's method. */
function continuedFraction(term: (k: number) => number): number {
  let [value, c, d] = [1, 1, 0];
  for (let k = 1; k < MOST_TERMS; k++) {
    const a = term(k);
    d = 1 / (1 + a * d || TINY);
    c = 1 + a / c || TINY;
    value *= c * d;
    if (!(Math.abs(c * d - 1) > 3e-16)) break;
  }
  return 1 / value;
}

/** x times the gamma density. */
const gammaKernel = (x: number, shape: number): number => Math.exp(shape * Math.log(x) - x - logGamma(shape));

/** The lower tail by its power series, for x < shape + 1. */
function gammaSeries(x: number, shape: number): number {
  if (x <= 0) return 0;
  let total = 0;
  for (let term = 1 / shape, k = 1; term > 1e-17 * total; term *= x / (shape + k++)) total += term;
  return total * gammaKernel(x, shape);
}

/** The upper tail by Legendre's continued fraction, for x ≥ shape + 1. */
function gammaFraction(x: number, shape: number): number {
  if (x === Number.POSITIVE_INFINITY) return 0;
  const b = x + 1 - shape;
  return (gammaKernel(x, shape) / b) * continuedFraction((k) => (k * (shape - k)) / ((b + 2 * k - 2) * (b + 2 * k)));
}

/** P(X ≤ x) for a gamma variable of unit scale. */
export const gammaCdf = (x: number, shape: number): number =>
  x < shape + 1 ? gammaSeries(x, shape) : 1 - gammaFraction(x, shape);

/** P(X > x) for a gamma variable of unit scale. */
export const gammaTail = (x: number, shape: number): number =>
  x < shape + 1 ? 1 - gammaSeries(x, shape) : gammaFraction(x, shape);

/** ln B(a, b). */
function logBeta(a: number, b: number): number {
  const [small, large] = a < b ? [a, b] : [b, a];
  if (large < 1000) return logGamma(a) + logGamma(b) - logGamma(a + b);
  // The difference of two of Stirling's series, whose leading terms would cancel.
  const rest = (x: number): number => (1 / 12 - 1 / (360 * x * x)) / x;
  const ratio = (large - 0.5) * Math.log1p(small / large) + small * Math.log(a + b) - small;
  return logGamma(small) - ratio + rest(large) - rest(a + b);
}

/** The incomplete beta function I_x(a, b), at the odds x/(1 − x), which lose no digits at either end. */
function betaCdf(odds: number, a: number, b: number): number {
  if (odds > (a + 1) / (b + 1) && 1 / odds < (b + 1) / (a + 1)) return 1 - betaCdf(1 / odds, b, a);
  const x = odds / (1 + odds);
  const front = Math.exp(-a * Math.log1p(1 / odds) - b * Math.log1p(odds) - logBeta(a, b)) / a;
  const term = (k: number): number => {
    const m = k >> 1;
    return (x * (k % 2 === 0 ? m * (b - m) : -(a + m) * (a + b + m))) / ((a + k - 1) * (a + k));
  };
  return front * continuedFraction(term);
}

/**
 * The x > 0 at which a tail is p, by Newton's method for ln tail in ln x. That curve is concave for every law here, so
 * the steps converge from any start. `slope` is x times the derivative of the tail.
 */
function invertTail(p: number, start: number, tail: (x: number) => number, slope: (x: number) => number): number {
  let x = start;
  let step = 0;
  for (let i = 0; i < 200 && x > 0 && x < Number.POSITIVE_INFINITY; i++) {
    const value = tail(x);
    const next = (Math.log(p / value) * value) / slope(x);
    // A step into underflow is taken half back.
    if (!Number.isFinite(next)) {
      step /= 2;
      x /= Math.exp(step);
      continue;
    }
    step = Math.max(-30, Math.min(next, 30));
    x *= Math.exp(step);
    if (Math.abs(step) < 1e-9 || Math.abs(value - p) < 4e-16 * p) break;
  }
  return x;
}

export const normalDensity = (x: number): number => Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);

export function normalCdf(x: number): number {
  const tail = gammaTail((x * x) / 2, 0.5) / 2;
  return x < 0 ? tail : 1 - tail;
}

/** Abramowitz and Stegun's 26.2.23: the upper normal quantile of p ≤ ½, to 4.5e-4. */
function roughNormal(p: number): number {
  const t = Math.sqrt(-2 * Math.log(p));
  const z = t - (2.515517 + t * (0.802853 + t * 0.010328)) / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)));
  return Math.max(z, 2.5 * (0.5 - p));
}

/** The quantile of a law that is symmetric about 0, from its upper quantile for p < ½. */
function symmetricQuantile(p: number, upper: (p: number) => number): number {
  if (p > 0.5) return -symmetricQuantile(1 - p, upper);
  if (p === 0) return Number.NEGATIVE_INFINITY;
  if (p === 0.5) return 0;
  return p > 0 ? -upper(p) : Number.NaN;
}

export function normalQuantile(p: number): number {
  const tail = (x: number): number => normalCdf(-x);
  return symmetricQuantile(p, (q) => invertTail(q, roughNormal(q), tail, (x) => -x * normalDensity(x)));
}

/** Student's t in its usual scale, with variance df/(df − 2). */
const tDensity = (x: number, df: number): number =>
  Math.exp((-(df + 1) / 2) * Math.log1p((x * x) / df) - logBeta(df / 2, 0.5)) / Math.sqrt(df);

export function tCdf(x: number, df: number): number {
  const tail = betaCdf(df / (x * x), df / 2, 0.5) / 2;
  return x < 0 ? tail : 1 - tail;
}

export function tQuantile(p: number, df: number): number {
  const tail = (x: number): number => tCdf(-x, df);
  return symmetricQuantile(p, (q) => {
    const z = roughNormal(q);
    return invertTail(q, z + (z * z * z + z) / (4 * df), tail, (x) => -x * tDensity(x, df));
  });
}

/** The x with P(X ≤ x) = p, for a gamma variable of unit scale. */
export function gammaQuantile(p: number, shape: number): number {
  if (p > 0.5) return gammaTailQuantile(1 - p, shape);
  if (!(p > 0)) return p === 0 ? 0 : Number.NaN;
  // The first term of the series; it lies below the answer.
  const floor = Math.exp((Math.log(p) + logGamma(shape + 1)) / shape);
  const start = Math.max(floor, shape - Math.sqrt(shape) * roughNormal(p) - 1);
  const cdf = (x: number): number => gammaCdf(x, shape);
  return invertTail(p, start, cdf, (x) => gammaKernel(x, shape));
}

/** The x with P(X > x) = p, for a gamma variable of unit scale. */
export function gammaTailQuantile(p: number, shape: number): number {
  if (p > 0.5) return gammaQuantile(1 - p, shape);
  if (!(p > 0)) return p === 0 ? Number.POSITIVE_INFINITY : Number.NaN;
  const tail = (x: number): number => gammaTail(x, shape);
  return invertTail(p, shape + Math.sqrt(shape) * roughNormal(p), tail, (x) => -gammaKernel(x, shape));
}

/** P(χ² > x). */
export const chiSquareTail = (x: number, df: number): number => gammaTail(x / 2, df / 2);

/** P(X ≤ count), for the successes X in `trials` that each have the given chance. */
export function binomialCdf(count: number, trials: number, chance: number): number {
  if (count < 0) return 0;
  return count >= trials ? 1 : betaCdf((1 - chance) / chance, trials - count, count + 1);
}

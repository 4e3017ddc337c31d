import { announce } from "../base/events.js";
import { wholeNumber } from "../base/options.js";

export const DEFAULT_SEED = 1;

/** Seeded random numbers: Blackman and Vigna's xoshiro128**, its state filled by a 32-bit hash of the seed. */
export class Random {
  private readonly state = new Int32Array(4);
  private spare = Number.NaN;

  constructor(seed: number = DEFAULT_SEED) {
    wholeNumber("seed", seed, 0, 2 ** 32 - 1);
    announce("seed", { seed });
    for (let i = 0; i < 4; i++) {
      let x = (seed + Math.imul(i + 1, 0x9e3779b9)) | 0;
      x = Math.imul(x ^ (x >>> 16), 0x85ebca6b);
      x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
      this.state[i] = x ^ (x >>> 16);
    }
  }

  /** Uniform on (0, 1), never either end. */
  uniform(): number {
    const s = this.state;
    const scaled = Math.imul(s[1], 5);
    const bits = Math.imul((scaled << 7) | (scaled >>> 25), 9) >>> 0;
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = (s[3] << 11) | (s[3] >>> 21);
    return (bits + 0.5) / 2 ** 32;
  }

  /** A whole number from 0 to `count - 1`. */
  index(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** `length` of those. */
  indices(count: number, length: number): Int32Array {
    const drawn = new Int32Array(length);
    for (let i = 0; i < length; i++) drawn[i] = this.index(count);
    return drawn;
  }

  /** Standard normal, by the Box-Muller transform. */
  normal(): number {
    const { spare } = this;
    if (!Number.isNaN(spare)) {
      this.spare = Number.NaN;
      return spare;
    }
    const radius = Math.sqrt(-2 * Math.log(this.uniform()));
    const angle = 2 * Math.PI * this.uniform();
    this.spare = radius * Math.sin(angle);
    return radius * Math.cos(angle);
  }

  /** Gamma with unit scale, by Marsaglia and Tsang (2000). */
  gamma(shape: number): number {
    if (shape < 1) return this.gamma(shape + 1) * this.uniform() ** (1 / shape);
    const d = shape - 1 / 3;
    const c = 1 / Math.sqrt(9 * d);
    for (;;) {
      const x = this.normal();
      const root = 1 + c * x;
      const v = root * root * root;
      if (!(v > 0)) continue;
      const u = this.uniform();
      const square = x * x;
      // The first test implies the second, and nearly always spares its logarithms.
      if (u < 1 - 0.0331 * square * square || Math.log(u) < square / 2 + d * (1 - v + Math.log(v))) return d * v;
    }
  }
}

// The fast Fourier transform, of radix 4 and in place. An array holds each real part and then its imaginary part.
// A spectrum is left in bit-reversed order, which a product does not mind and which `inverse` undoes.
import { remembered } from "../base/memo.js";

const tables = new Map<number, Float64Array>();

/** w, w² and w³ for each butterfly of a block, whose quarters are `gap` numbers apart. */
const twiddles = (gap: number): Float64Array =>
  remembered(tables, gap, () =>
    new Float64Array(3 * gap).map((_, i) => {
      const angle = (-Math.PI * Math.floor(i / 6) * (1 + ((i % 6) >> 1))) / gap;
      return i % 2 === 0 ? Math.cos(angle) : Math.sin(angle);
    }),
  );

/** The step of radix 2 that is left over where the size is no power of 4. It is its own inverse. */
function pairUp(z: Float64Array): void {
  for (let i = 0; i < z.length; i += 4) {
    const x = z[i + 2];
    const y = z[i + 3];
    z[i + 2] = z[i] - x;
    z[i + 3] = z[i + 1] - y;
    z[i] += x;
    z[i + 1] += y;
  }
}

function split(z: Float64Array, gap: number, w: Float64Array): void {
  for (let block = 0; block < z.length; block += 4 * gap) {
    for (let a = block, at = 0; a < block + gap; a += 2, at += 6) {
      const c1 = w[at];
      const s1 = w[at + 1];
      const c2 = w[at + 2];
      const s2 = w[at + 3];
      const c3 = w[at + 4];
      const s3 = w[at + 5];
      const b = a + gap;
      const c = b + gap;
      const d = c + gap;
      const sumX = z[a] + z[c];
      const sumY = z[a + 1] + z[c + 1];
      const gapX = z[a] - z[c];
      const gapY = z[a + 1] - z[c + 1];
      const otherX = z[b] + z[d];
      const otherY = z[b + 1] + z[d + 1];
      const turnX = z[b + 1] - z[d + 1];
      const turnY = z[d] - z[b];
      z[a] = sumX + otherX;
      z[a + 1] = sumY + otherY;
      z[b] = (sumX - otherX) * c2 - (sumY - otherY) * s2;
      z[b + 1] = (sumX - otherX) * s2 + (sumY - otherY) * c2;
      z[c] = (gapX + turnX) * c1 - (gapY + turnY) * s1;
      z[c + 1] = (gapX + turnX) * s1 + (gapY + turnY) * c1;
      z[d] = (gapX - turnX) * c3 - (gapY - turnY) * s3;
      z[d + 1] = (gapX - turnX) * s3 + (gapY - turnY) * c3;
    }
  }
}

function join(z: Float64Array, gap: number, w: Float64Array): void {
  for (let block = 0; block < z.length; block += 4 * gap) {
    for (let a = block, at = 0; a < block + gap; a += 2, at += 6) {
      const c1 = w[at];
      const s1 = w[at + 1];
      const c2 = w[at + 2];
      const s2 = w[at + 3];
      const c3 = w[at + 4];
      const s3 = w[at + 5];
      const b = a + gap;
      const c = b + gap;
      const d = c + gap;
      const aX = z[a];
      const aY = z[a + 1];
      const bX = z[b] * c2 + z[b + 1] * s2;
      const bY = z[b + 1] * c2 - z[b] * s2;
      const cX = z[c] * c1 + z[c + 1] * s1;
      const cY = z[c + 1] * c1 - z[c] * s1;
      const dX = z[d] * c3 + z[d + 1] * s3;
      const dY = z[d + 1] * c3 - z[d] * s3;
      z[a] = aX + bX + (cX + dX);
      z[a + 1] = aY + bY + (cY + dY);
      z[b] = aX - bX - (cY - dY);
      z[b + 1] = aY - bY + (cX - dX);
      z[c] = aX + bX - (cX + dX);
      z[c + 1] = aY + bY - (cY + dY);
      z[d] = aX - bX + (cY - dY);
      z[d + 1] = aY - bY - (cX - dX);
    }
  }
}

const isPowerOfFour = (z: Float64Array): boolean => Math.log2(z.length / 2) % 2 === 0;

/** The length must be a power of two. */
export function transform(z: Float64Array): void {
  for (let gap = z.length >> 2; gap >= 2; gap >>= 2) split(z, gap, twiddles(gap));
  if (!isPowerOfFour(z)) pairUp(z);
}

/** Gives the sequence times its size. */
export function inverse(z: Float64Array): void {
  if (!isPowerOfFour(z)) pairUp(z);
  for (let gap = isPowerOfFour(z) ? 2 : 4; gap < z.length; gap <<= 2) join(z, gap, twiddles(gap));
}

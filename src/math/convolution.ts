// Long weighted sums of past values, by the fast Fourier transform.
import { inverse, transform } from "./fourier.js";
import { times } from "./vectors.js";

/** Room for transforms is kept between calls up to this many numbers, since fresh memory costs as much as a pass. */
const MOST_KEPT = 2 ** 18;
let kept = new Float64Array(0);

function roomFor(length: number): Float64Array {
  if (length > MOST_KEPT) return new Float64Array(length);
  if (kept.length < length) kept = new Float64Array(length);
  return kept.fill(0, 0, length);
}

/** Writes a sequence into one lane, scaled so that its rounding cannot swamp the other's. Gives the scale. */
function pack(z: Float64Array, lane: number, values: Float64Array): number {
  let total = 0;
  for (let t = 0; t < values.length; t++) total += Math.abs(values[t]);
  const factor = total > 0 ? 1 / total : 0;
  for (let t = 0; t < values.length; t++) z[2 * t + lane] = factor * values[t];
  return total;
}

/**
 * Parts the spectra of the two lanes, each doubled. That of a real sequence mirrors itself, so one takes the places of
 * half the frequencies, and the other those of their negatives. In bit-reversed order these are mirrored within each
 * octave. The first two frequencies are their own negatives, and are apart already.
 */
function part(z: Float64Array): void {
  for (let octave = 4; octave < z.length; octave *= 2) {
    for (let i = octave, j = 2 * octave - 2; i < j; i += 2, j -= 2) {
      const x = z[i];
      const y = z[i + 1];
      z[i] = x + z[j];
      z[i + 1] = y - z[j + 1];
      const mirrored = z[j];
      z[j] = y + z[j + 1];
      z[j + 1] = mirrored - x;
    }
  }
}

/** A real sequence's place among parted spectra. */
interface Spectrum {
  z: Float64Array;
  lane: number;
  scale: number;
}

/** Adds the product of two spectra to `into`, as that of its real lane or of its imaginary one. */
function addProduct(into: Float64Array, lane: number, a: Spectrum, b: Spectrum): void {
  const [u, v] = [a.z, b.z];
  for (const i of [0, 2]) into[i + lane] = 4 * u[i + a.lane] * v[i + b.lane];
  for (let octave = 4; octave < into.length; octave *= 2) {
    for (let i = octave, j = 2 * octave - 2; i < j; i += 2, j -= 2) {
      const p = a.lane === 0 ? i : j;
      const q = b.lane === 0 ? i : j;
      const x = u[p] * v[q] - u[p + 1] * v[q + 1];
      const y = u[p] * v[q + 1] + u[p + 1] * v[q];
      if (lane === 0) {
        into[i] = x;
        into[i + 1] = y;
        into[j] = x;
        into[j + 1] = -y;
      } else {
        into[i] -= y;
        into[i + 1] += x;
        into[j] += y;
        into[j + 1] += x;
      }
    }
  }
}

/** Up to this many weights the sums are quicker taken directly. */
const FEW_WEIGHTS = 32;

function directly(weights: Float64Array, values: Float64Array): Float64Array {
  const sums = new Float64Array(values.length);
  for (let t = 0; t < sums.length; t++) sums[t] = weightedPast(weights, values, t);
  return sums;
}

/**
 * For each pair of places in `lists`, Σ x_k y_{t-k} for every t at which y has a value. The sequences are real, so every
 * transform carries two of them, both there and back.
 */
export function convolutions(lists: Float64Array[], pairs: [x: number, y: number][]): Float64Array[] {
  if (pairs.every(([x]) => lists[x].length <= FEW_WEIGHTS)) return pairs.map(([x, y]) => directly(lists[x], lists[y]));
  const longest = Math.max(2, ...pairs.map(([x, y]) => lists[x].length + lists[y].length));
  const length = 2 * 2 ** Math.ceil(Math.log2(longest));
  const count = Math.ceil(lists.length / 2);
  // Arrays that lie a power of two apart would compete for the same lines of the processor's cache.
  const stride = length + 40;
  const room = roomFor((count + 1) * stride);
  const [product, ...packed] = times(count + 1, (i) => room.subarray(i * stride, i * stride + length));
  const spectra = lists.map((values, i) => ({
    z: packed[i >> 1],
    lane: i % 2,
    scale: pack(packed[i >> 1], i % 2, values),
  }));
  for (const z of packed) {
    transform(z);
    part(z);
  }
  return times(Math.ceil(pairs.length / 2), (i) => pairs.slice(2 * i, 2 * i + 2)).flatMap((both) => {
    product.fill(0, 0, 4);
    for (const [lane, [x, y]] of both.entries()) addProduct(product, lane, spectra[x], spectra[y]);
    inverse(product);
    return both.map(([x, y], lane) =>
      unpack(product, lane, lists[y].length, (spectra[x].scale * spectra[y].scale) / (2 * length)),
    );
  });
}

function unpack(z: Float64Array, lane: number, count: number, scale: number): Float64Array {
  const values = new Float64Array(count);
  for (let t = 0; t < count; t++) values[t] = scale * z[2 * t + lane];
  return values;
}

/** Σ weights_k values_{t-k}, directly, over the values that there are. */
export function weightedPast(weights: Float64Array, values: Float64Array, t: number): number {
  const count = Math.min(weights.length, t + 1);
  // Four sums, so that no addition waits for the one before.
  let a = 0;
  let b = 0;
  let c = 0;
  let d = 0;
  let k = 0;
  for (; k + 3 < count; k += 4) {
    a += weights[k] * values[t - k];
    b += weights[k + 1] * values[t - k - 1];
    c += weights[k + 2] * values[t - k - 2];
    d += weights[k + 3] * values[t - k - 3];
  }
  for (; k < count; k++) a += weights[k] * values[t - k];
  return a + b + (c + d);
}

// Long weighted sums of past values, by the fast Fourier transform of overlapping stretches.
import { POWERS_BYTES } from "./wasm/elementary.js";
import { fourierOf, POINT_BYTES } from "./wasm/fourier.js";
import { canCompile, doubles } from "./wasm/memory.js";

/** Up to this many weights the sums are quicker taken directly. */
const FEW_WEIGHTS = 32;
/** The weights are real, so a transform carries four stretches of a series: in each lane, a real one and an imaginary one. */
const STRETCHES = POINT_BYTES / 8;

function directly(weights: Float64Array, values: Float64Array): Float64Array {
  const sums = new Float64Array(values.length);
  for (let t = 0; t < sums.length; t++) sums[t] = weightedPast(weights, values, t);
  return sums;
}

/** Writes the values that there are from number `from` on, as `size` points. */
function pack(memory: Float64Array, at: number, size: number, values: Float64Array, from: number): void {
  const end = Math.min(size, values.length - from);
  for (let i = Math.max(0, -from); i < end; i++) memory[at + STRETCHES * i] = values[from + i];
}

function unpack(memory: Float64Array, at: number, size: number, sums: Float64Array, from: number, to: number): void {
  const scale = 1 / size;
  for (let t = from, place = at; t < to; t++, place += STRETCHES) sums[t] = scale * memory[place];
}

/** For each pair of a place in `weights` and one in `series`, Σ weights_k values_{t-k} for every t that has a value. */
export function convolutions(
  weights: Float64Array[],
  series: Float64Array[],
  pairs: [weights: number, series: number][],
): Float64Array[] {
  const lags = Math.max(...weights.map(({ length }) => length));
  if (lags <= FEW_WEIGHTS || !canCompile()) return pairs.map(([w, s]) => directly(weights[w], series[s]));
  const size = 2 ** Math.ceil(Math.log2(2 * lags));
  // The first sums of a stretch wrap round its end, and are of no use.
  const stride = size - lags;
  const { roots, result, transform, convolve } = fourierOf(size);
  const bytes = size * POINT_BYTES;
  const own = result + bytes;
  const laneOf = (w: number): number => own + (1 + (w >> 1)) * bytes + 8 * (w % 2);
  const end = own + (1 + Math.ceil(weights.length / 2)) * bytes;
  const memory = doubles(end);
  memory.set(roots, POWERS_BYTES / 8);
  memory.fill(0, laneOf(0) / 8, end / 8);
  for (const [w, list] of weights.entries()) pack(memory, laneOf(w) / 8, size, list, 0);
  for (let w = 0; w < weights.length; w += 2) transform(laneOf(w));
  const sums = pairs.map(([, s]) => new Float64Array(series[s].length));
  series.forEach((values, s) => {
    for (let from = 0; from < values.length; from += STRETCHES * stride) {
      memory.fill(0, own / 8, (own + bytes) / 8);
      for (let k = 0; k < STRETCHES; k++) pack(memory, own / 8 + k, size, values, from + k * stride - lags);
      transform(own);
      pairs.forEach(([w, wanted], pair) => {
        if (wanted !== s) return;
        convolve(laneOf(w), own);
        for (let k = 0, t = from; k < STRETCHES; k++, t += stride)
          unpack(memory, result / 8 + STRETCHES * lags + k, size, sums[pair], t, Math.min(t + stride, values.length));
      });
    }
  });
  return sums;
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

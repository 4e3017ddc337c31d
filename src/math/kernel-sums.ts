// Σ_j weight_j K(target − source_j) for many targets, in time linear in their number. Positions are in bandwidths.
import type { Kernel } from "./kernels.js";

export interface KernelSums {
  values: Float64Array;
  /** The derivative of each sum by its target. */
  slopes: Float64Array;
}

/** The width of a box, and the terms of each series: together they leave an error near 1e-8 of the kernel's peak. */
const WIDTH = 1;
const TERMS = 11;
/** Boxes further apart than this do not feel each other. */
const REACH = 7;

/**
 * For boxes k apart, the matrix that turns the sources' moments Σ w s^m into the coefficients of t^l, from
 * φ(k + t − s) = Σ φ⁽ᵐ⁺ˡ⁾(k) (−s)^m t^l / (m! l!). This is Greengard and Strain's (1991) fast Gauss transform.
 */
const TRANSLATIONS = Array.from({ length: 2 * REACH + 1 }, (_, index) => {
  const u = (index - REACH) * WIDTH;
  const derivatives = [Math.exp((-u * u) / 2) / Math.sqrt(2 * Math.PI)];
  const factorials = [1];
  for (let k = 1; k < 2 * TERMS; k++) {
    derivatives.push(-u * derivatives[k - 1] - (k - 1) * (derivatives[k - 2] ?? 0));
    factorials.push(k * factorials[k - 1]);
  }
  return new Float64Array(TERMS * TERMS).map((_, cell) => {
    const [l, m] = [Math.floor(cell / TERMS), cell % TERMS];
    return ((-1) ** m * derivatives[m + l]) / (factorials[m] * factorials[l]);
  });
});

function range(values: Float64Array): [least: number, most: number] {
  let least = values[0];
  let most = values[0];
  for (let i = 1; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > most) most = values[i];
  }
  return [least, most];
}

function gaussSums(sources: Float64Array, weights: Float64Array | null, targets: Float64Array, sums: KernelSums): void {
  const [least, most] = range(sources);
  const origin = least - (REACH + 1) * WIDTH;
  const boxes = Math.ceil((most - origin) / WIDTH) + REACH + 2;
  const moments = new Float64Array(boxes * TERMS);
  const filled = new Uint8Array(boxes);
  for (let j = 0; j < sources.length; j++) {
    const box = ((sources[j] - origin) / WIDTH + 0.5) | 0;
    const offset = sources[j] - origin - box * WIDTH;
    filled[box] = 1;
    let term = weights ? weights[j] : 1;
    for (let m = box * TERMS, end = m + TERMS; m < end; m++, term *= offset) moments[m] += term;
  }
  const series = new Float64Array(boxes * TERMS);
  const ready = new Uint8Array(boxes);
  for (let i = 0; i < targets.length; i++) {
    const place = (targets[i] - origin) / WIDTH + 0.5;
    if (!(place >= 0 && place < boxes)) continue;
    const box = place | 0;
    if (!ready[box]) gather(box, moments, filled, series);
    ready[box] = 1;
    const offset = targets[i] - origin - box * WIDTH;
    let value = 0;
    let slope = 0;
    for (let l = box * TERMS + TERMS - 1, end = box * TERMS; l >= end; l--) {
      slope = slope * offset + value;
      value = value * offset + series[l];
    }
    sums.values[i] = value;
    sums.slopes[i] = slope;
  }
}

function gather(box: number, moments: Float64Array, filled: Uint8Array, series: Float64Array): void {
  for (let from = Math.max(0, box - REACH); from <= box + REACH && from < filled.length; from++) {
    if (!filled[from]) continue;
    const matrix = TRANSLATIONS[box - from + REACH];
    for (let l = 0, cell = 0; l < TERMS; l++) {
      let total = 0;
      for (let m = from * TERMS, end = m + TERMS; m < end; m++) total += matrix[cell++] * moments[m];
      series[box * TERMS + l] += total;
    }
  }
}

/**
 * Exact, from running sums of w, ws and ws² over the sources sorted into narrow cells.
 * There are more cells than sources, so a cut through one cell leaves few to be looked at singly.
 */
function polynomialSums(
  { reach, a, b, c }: NonNullable<Kernel["polynomial"]>,
  sources: Float64Array,
  weights: Float64Array | null,
  targets: Float64Array,
  sums: KernelSums,
): void {
  const count = sources.length;
  const [least, most] = range(sources);
  const cells = 2 * count;
  const density = cells / (most - least || 1);
  const cellOf = (position: number): number => Math.min(cells, Math.max(0, (position - least) * density)) | 0;
  const starts = new Int32Array(cells + 3);
  for (let j = 0; j < count; j++) starts[cellOf(sources[j]) + 2]++;
  for (let cell = 1; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
  const order = new Int32Array(count);
  for (let j = 0; j < count; j++) order[starts[cellOf(sources[j]) + 1]++] = j;
  const sorted = new Float64Array(count);
  for (let k = 0; k < count; k++) {
    const j = order[k];
    let place = k;
    for (; place > 0 && sorted[place - 1] > sources[j]; place--) {
      sorted[place] = sorted[place - 1];
      order[place] = order[place - 1];
    }
    sorted[place] = sources[j];
    order[place] = j;
  }
  const running = new Float64Array(3 * count + 3);
  for (let k = 0; k < count; k++) {
    const weight = weights ? weights[order[k]] : 1;
    running[3 * k + 3] = running[3 * k] + weight;
    running[3 * k + 4] = running[3 * k + 1] + weight * sorted[k];
    running[3 * k + 5] = running[3 * k + 2] + weight * sorted[k] * sorted[k];
  }
  const below = (position: number): number => {
    let k = starts[cellOf(position)];
    while (k < count && sorted[k] < position) k++;
    return 3 * k;
  };
  for (let i = 0; i < targets.length; i++) {
    const t = targets[i];
    const low = below(t - reach);
    const high = below(t + reach);
    const middle = b === 0 ? low : below(t);
    const mass = running[high] - running[low];
    const first = running[high + 1] - running[low + 1];
    const second = running[high + 2] - running[low + 2];
    const signedMass = 2 * running[middle] - running[low] - running[high];
    const signedFirst = 2 * running[middle + 1] - running[low + 1] - running[high + 1];
    sums.values[i] = a * mass + b * (t * signedMass - signedFirst) + c * (t * t * mass - 2 * t * first + second);
    // A source on the target is at the kernel's corner, where the slope is taken as 0.
    let tied = middle;
    while (b !== 0 && sorted[tied / 3] === t) tied += 3;
    sums.slopes[i] = b * (signedMass + running[tied] - running[middle]) + 2 * c * (t * mass - first);
  }
}

/** Without `weights`, each source counts once. */
export function kernelSums(
  kernel: Kernel,
  sources: Float64Array,
  weights: Float64Array | null,
  targets: Float64Array,
): KernelSums {
  const sums = { values: new Float64Array(targets.length), slopes: new Float64Array(targets.length) };
  if (kernel.polynomial) polynomialSums(kernel.polynomial, sources, weights, targets, sums);
  else gaussSums(sources, weights, targets, sums);
  return sums;
}

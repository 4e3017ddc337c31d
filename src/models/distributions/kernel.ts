import { UsageError } from "../../base/errors.js";
import { knownOptions, oneOf } from "../../base/options.js";
import { type Data, nameOf, valuesOf, varyingValuesOf } from "../../data/series.js";
import { bandwidthRule, KERNEL_SHAPES } from "../../math/kernels.js";
import { countBelow, mean, times, variance } from "../../math/vectors.js";
import { KERNELS } from "../spec.js";
import type { KernelName } from "../types.js";
import type { Law } from "./family.js";

/** The mean of f((z − centre)/width) over the centres. */
function blend(centres: number[], width: number, z: number, f: (u: number, centre: number) => number): number {
  let total = 0;
  for (const centre of centres) total += f((z - centre) / width, centre);
  return total / centres.length;
}

/** The kernel estimate of the residuals' distribution, shrunk so that its mean is 0 and its variance 1. */
export function kernelLaw(residuals: number[], name: KernelName): Law {
  const kernel = KERNEL_SHAPES[name];
  const n = residuals.length;
  const shrink = 1 / Math.hypot(1, bandwidthRule(n));
  const width = bandwidthRule(n) * shrink;
  const [middle, sd] = [mean(residuals), Math.sqrt(variance(residuals, n))];
  const centres = residuals.map((value) => (shrink * (value - middle)) / sd);
  const cdf = (z: number): number => blend(centres, width, z, kernel.cdf);
  const density = (z: number): number => blend(centres, width, z, kernel.density) / width;
  return {
    cdf,
    density,
    quantile(p) {
      // Newton's method inside a bracket. No standardised value lies beyond √n.
      let [low, high, z] = [-Math.sqrt(n) - 40 * width, Math.sqrt(n) + 40 * width, 0];
      for (let round = 0; round < 200 && high - low > 1e-13; round++) {
        const excess = cdf(z) - p;
        if (Math.abs(excess) < 1e-13 * p) break;
        if (excess < 0) low = z;
        else high = z;
        const next = z - excess / density(z);
        z = next > low && next < high ? next : (low + high) / 2;
      }
      return z;
    },
    partialMean: (limit) =>
      blend(centres, width, limit, (u, centre) => centre * kernel.cdf(u) + width * kernel.partialMean(u)),
    draw: (random) => centres[random.index(n)] + width * kernel.draw(random),
    // Two points a standard deviation either side of each centre have its kernel's first three moments.
    nodes: () => ({
      points: centres.flatMap((centre) => [centre - width, centre + width]),
      weights: times(2 * n, () => 0.5 / n),
    }),
    tailIndex: Number.POSITIVE_INFINITY,
    thinTailed: true,
  };
}

export interface KernelDensityOptions {
  /** `normal` by default. */
  kernel?: KernelName;
  /** The standard deviation of the kernel; 1.06 · sd · n^(-1/5) by default. */
  bandwidth?: number;
  /** Where to evaluate it; by default 256 points that reach three bandwidths beyond the data. */
  at?: number[];
}

export interface KernelDensity {
  kind: "density";
  name: string;
  kernel: KernelName;
  bandwidth: number;
  x: number[];
  density: number[];
}

/** From the nearest values outwards on each side, until all that remain could add nothing. */
function densityAt(point: number, sorted: Float64Array, bandwidth: number, kernel: (u: number) => number): number {
  const n = sorted.length;
  const middle = countBelow(sorted, point);
  let total = 0;
  for (const step of [-1, 1]) {
    for (let i = step < 0 ? middle - 1 : middle; i >= 0 && i < n; i += step) {
      const term = kernel((point - sorted[i]) / bandwidth);
      total += term;
      if (n * term <= Number.EPSILON * total) break;
    }
  }
  return total / (n * bandwidth);
}

/** A smooth estimate of the density of some data. */
export function kernelDensity(data: Data, options: KernelDensityOptions = {}): KernelDensity {
  knownOptions("kernelDensity", options, ["kernel", "bandwidth", "at"]);
  const values = varyingValuesOf(data, "A kernel density");
  const kernel = oneOf("kernel", options.kernel ?? "normal", KERNELS);
  const { bandwidth = bandwidthRule(values.length) * Math.sqrt(variance(values)) } = options;
  if (!(bandwidth > 0 && Number.isFinite(bandwidth))) {
    throw new UsageError(`bandwidth cannot be ${bandwidth}. Use a positive number, in the units of the data.`);
  }
  const sorted = new Float64Array(values).sort();
  const [from, to] = [sorted[0] - 3 * bandwidth, sorted[sorted.length - 1] + 3 * bandwidth];
  const x = options.at ? [...valuesOf(options.at, "at")] : times(256, (i) => from + ((to - from) * i) / 255);
  const density = x.map((point) => densityAt(point, sorted, bandwidth, KERNEL_SHAPES[kernel].density));
  return { kind: "density", name: nameOf(data), kernel, bandwidth, x, density };
}

import { expect, test } from "vitest";
import { convolutions } from "../../src/math/convolution.js";
import { Random } from "../../src/math/random.js";
import { noise } from "../support/samples.js";

const plain = (weights, values, t) => weights.reduce((total, weight, k) => total + weight * (values[t - k] ?? 0), 0);

test.each([1, 2, 9, 32, 33, 64, 100, 200])(
  "directly or by transform, the sums are right for two series of %i values",
  (n) => {
    const random = new Random(n);
    const [weights, first, second] = [Math.ceil(n / 3), n, n].map((length) => Float64Array.from(noise(length, random)));
    const tiny = second.map((value) => 1e-12 * value);
    const sums = convolutions(
      [weights, tiny, first],
      [
        [0, 2],
        [0, 1],
        [2, 1],
      ],
    );
    for (let t = 0; t < n; t++) {
      expect(sums[0][t]).toBeCloseTo(plain(weights, first, t), 11);
      expect(1e12 * sums[1][t]).toBeCloseTo(plain(weights, second, t), 11);
      expect(1e12 * sums[2][t]).toBeCloseTo(plain(first, second, t), 11);
    }
  },
);

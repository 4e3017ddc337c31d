import { expect, test } from "vitest";
import { convolutions, weightedPast } from "../../src/math/convolution.js";
import { Random } from "../../src/math/random.js";
import { noise } from "../support/samples.js";

test.each([1, 2, 5, 9, 20, 100, 200])("the transform gives the direct sums of two series of %i values", (n) => {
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
    expect(sums[0][t]).toBeCloseTo(weightedPast(weights, first, t), 11);
    expect(1e12 * sums[1][t]).toBeCloseTo(weightedPast(weights, second, t), 11);
    expect(1e12 * sums[2][t]).toBeCloseTo(weightedPast(first, second, t), 11);
  }
});

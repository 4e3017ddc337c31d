import { expect, test } from "vitest";
import { convolutions } from "../../src/math/convolution.js";
import { Random } from "../../src/math/random.js";
import { noise } from "../support/samples.js";

const plain = (weights, values, t) => weights.reduce((total, weight, k) => total + weight * (values[t - k] ?? 0), 0);

test.each([
  [1, 1],
  [9, 3],
  [100, 32],
  [100, 33],
  [5, 64],
  [256, 64],
  [257, 64],
  [2000, 33],
  [4200, 1000],
])("directly or by transform, the sums are right for %i values and %i weights", (n, lags) => {
  const random = new Random(n);
  const draw = (length, size) => Float64Array.from(noise(length, random), (value) => size * value);
  const sizes = [1, 1e-12, 1e9];
  const [weights, series] = [lags, n].map((length) => sizes.map((size) => draw(length, size)));
  const pairs = [
    [0, 2],
    [0, 1],
    [1, 0],
    [2, 1],
  ];
  convolutions(weights, series, pairs).forEach((sums, i) => {
    const [w, s] = pairs[i];
    const errors = sums.map((sum, t) => Math.abs(sum - plain(weights[w], series[s], t)));
    expect(errors).toHaveLength(n);
    expect(Math.max(...errors) / (sizes[w] * sizes[s])).toBeLessThan(5e-12);
  });
});

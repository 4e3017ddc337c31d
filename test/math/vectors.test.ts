import { expect, test } from "vitest";
import { dot, sum, times } from "../../src/math/vectors.js";

test("times makes each value once, whatever their kinds", () => {
  for (const values of [[], [1.5], [1, 2, null, 4], ["a", 2], [1, undefined]]) {
    const asked = [];
    expect(times(values.length, (i) => values[asked.push(i) - 1])).toEqual(values);
    expect(asked).toEqual([...values.keys()]);
  }
});

test.each([0, 3, 64, 65, 66, 67, 1000])("sum and dot of 1 to %i are the known totals, in either kind of array", (n) => {
  const values = times(n, (i) => i + 1);
  for (const list of [values, Float64Array.from(values)]) {
    expect([sum(list), dot(list, values)]).toEqual([(n * (n + 1)) / 2, (n * (n + 1) * (2 * n + 1)) / 6]);
  }
});

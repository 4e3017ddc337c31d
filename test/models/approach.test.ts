import { expect, test } from "vitest";
import { softened } from "../../src/math/optimize/curvature.js";
import { minimize } from "../../src/math/optimize/newton.js";

const problemOf = (objective) => ({ lower: [-9], upper: [9], objective, constraints: () => [] });

test("a Hessian that is far too stiff is softened", () => {
  const stiff = ([x]) => ({ value: x * x, gradient: [2 * x], hessian: [[40]] });
  const heightAfter = (objective) => minimize(problemOf(objective), [4], { maxSteps: 12 }).value;
  // Each plain step covers a twentieth of the way.
  expect(heightAfter(stiff)).toBeCloseTo(16 * 0.95 ** 24, 8);
  expect(heightAfter(softened(stiff))).toBeLessThan(0.01);
});

test.each([
  ["a ceiling", (ceiling) => ({ ceiling })],
  ["a known minimum", (value) => ({ known: [{ x: [-8], value, gradient: [0], hessian: [[1]], converged: true }] })],
])("a search gives up only where it cannot get below %s", (_, below) => {
  // Each step takes an eighth off x, and the least value is 1.
  const slow = problemOf(([x]) => ({ value: 1 + x * x, gradient: [2 * x], hessian: [[16]] }));
  expect(minimize(slow, [4], below(0)).converged).toBe(false);
  expect(minimize(slow, [4], below(1.01))).toMatchObject({ converged: true, value: expect.closeTo(1, 8) });
});

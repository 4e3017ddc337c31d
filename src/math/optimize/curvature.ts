import { addScaled, cholesky, fromEigen, type Matrix, multiply, symmetricEigen } from "../dense.js";
import { dot } from "../vectors.js";
import type { Problem } from "./problem.js";

const FLOOR = 1e-10;
/** A step was far too short if it met less than the first share of the curvature assumed. A correction leaves at least the second. */
const [TOO_STIFF, SOFTEST] = [0.4, 0.1];

/**
 * A positive definite stand-in for a Hessian. At a constrained minimum the Hessian need only be positive along the
 * constraints that bind, so it is first stiffened across them, which leaves Newton's step unchanged.
 * Failing that, its eigenvalues are replaced by their sizes.
 */
export function positiveCurvature(hessian: Matrix, normals: Matrix): Matrix {
  if (cholesky(hessian, FLOOR)) return hessian;
  const scales = hessian.map((row, i) => Math.sqrt(Math.max(Math.abs(row[i]), 1e-4)));
  const scaled = hessian.map((row, i) => row.map((value, j) => value / (scales[i] * scales[j])));
  const unscale = (matrix: Matrix): Matrix =>
    matrix.map((row, i) => row.map((value, j) => value * scales[i] * scales[j]));
  const units = normals.map((normal) => {
    const across = normal.map((value, i) => value / scales[i]);
    const length = Math.hypot(...across) || 1;
    return across.map((value) => value / length);
  });
  let stiffened = scaled;
  for (const stiffness of units.length > 0 ? [1, 30, 1000] : []) {
    stiffened = scaled.map((row, i) =>
      row.map((value, j) => units.reduce((total, unit) => total + stiffness * unit[i] * unit[j], value)),
    );
    if (cholesky(stiffened, FLOOR)) return unscale(stiffened);
  }
  const { values, vectors } = symmetricEigen(stiffened);
  const sizes = values.map((value) => Math.max(Math.abs(value), 100 * FLOOR));
  return unscale(fromEigen(vectors, sizes));
}

/**
 * For one search: an objective whose Hessian is a positive stand-in that may be far too stiff. Once two steps in a row have
 * shown that, it is softened along the last, by the BFGS update with Powell's damping.
 */
export function softened(objective: Problem["objective"]): Problem["objective"] {
  let last: { x: number[]; gradient: number[] } | undefined;
  let short = 0;
  return (x, derivatives) => {
    const found = objective(x, derivatives);
    if (!derivatives) return found;
    const { gradient, hessian } = found;
    const before = last ?? { x, gradient };
    last = { x, gradient };
    const [step, change] = [addScaled(x, before.x, -1), addScaled(gradient, before.gradient, -1)];
    const expected = multiply(hessian, step);
    const [assumed, met] = [dot(step, expected), dot(step, change)];
    short = met < TOO_STIFF * assumed ? short + 1 : 0;
    if (short < 2) return found;
    const damping = Math.max(0, (SOFTEST * assumed - met) / (assumed - met));
    const turn = addScaled(change, addScaled(expected, change, -1), damping);
    const bend = dot(step, turn);
    const update = (row: number[], i: number): number[] =>
      addScaled(addScaled(row, expected, -expected[i] / assumed), turn, turn[i] / bend);
    return { ...found, hessian: hessian.map(update) };
  };
}

/** Central differences of a gradient, made symmetric; one-sided where the other side is not admissible. A coordinate with a zero step is not moved. */
export function differenceHessian(gradient: (x: number[]) => number[], x: number[], steps: number[]): Matrix {
  const rows = x.map((value, i) => {
    if (steps[i] === 0) return x.map(() => 0);
    const sides = [-steps[i], steps[i]].map((offset) => {
      const slope = gradient(x.with(i, value + offset));
      return slope.every(Number.isFinite) ? { offset, slope } : { offset: 0, slope: gradient(x) };
    });
    return sides[1].slope.map((slope, j) => (slope - sides[0].slope[j]) / (sides[1].offset - sides[0].offset));
  });
  return rows.map((row, i) => row.map((value, j) => (value + rows[j][i]) / (steps[i] === 0 || steps[j] === 0 ? 1 : 2)));
}

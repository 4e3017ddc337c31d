// The long-run matrices of the recursion, and their shrinkage.
import type { Matrix } from "../../math/dense.js";
import { dot, sum } from "../../math/vectors.js";
import { correlationOf, entry, factorize, type Packed, packed } from "./packed.js";

/** A series is a blend of the others when less than this share of its variance is its own. */
const SINGULAR = 1e-7;
/** Enough to make a singular matrix safely positive definite. */
const LEAST_SHRINKAGE = 1e-3;

export const meanProduct = (x: Float64Array, y: Float64Array): number => dot(x, y) / x.length;

export const secondMoments = (columns: Float64Array[]): Packed =>
  packed(columns.length, (i, j) => meanProduct(columns[i], columns[j]));

export const isSingular = (matrix: Packed, size: number): boolean =>
  !factorize(matrix, size, new Float64Array(matrix.length), SINGULAR);

/** The mean of a correlation matrix off its diagonal. */
export const meanCorrelation = (correlation: Matrix): number =>
  (sum(correlation.map(sum)) - correlation.length) / (correlation.length * (correlation.length - 1));

/** The series from the least correlated with the others to the most: an order that owes nothing to the columns'. */
export function naturalOrder(correlation: Matrix): number[] {
  const totals = correlation.map(sum);
  return [...totals.keys()].sort((i, j) => totals[i] - totals[j]);
}

/** The matrix with each of its correlations moved toward their mean. */
export function shrunk(matrix: Packed, size: number, intensity: number): Packed {
  if (intensity === 0) return matrix;
  // At −1/(size − 1), equal correlations are singular themselves.
  const common = Math.max(meanCorrelation(correlationOf(matrix, size)), -0.99 / (size - 1));
  return packed(size, (i, j) => {
    const own = entry(matrix, i, j);
    if (i === j) return own;
    return (1 - intensity) * own + intensity * common * Math.sqrt(entry(matrix, i, i) * entry(matrix, j, j));
  });
}

/**
 * Ledoit and Wolf's (2004) intensity, for a target of equal correlations: the share of the correlations' scatter about
 * their mean that is noise. A period moves a correlation r of unit variables by xy − r(x² + y²)/2.
 */
export function shrinkageIntensity(columns: Float64Array[], moments: Packed): number {
  const [size, n] = [columns.length, columns[0].length];
  const correlation = correlationOf(moments, size);
  const common = meanCorrelation(correlation);
  const units = columns.map((column, i) => {
    const scale = 1 / Math.sqrt(entry(moments, i, i));
    return column.map((value) => value * scale);
  });
  const together = new Float64Array(n);
  let [noise, scatter] = [0, 0];
  for (let i = 1; i < size; i++) {
    for (let j = 0; j < i; j++) {
      noise += addMoves(units[i], units[j], correlation[i][j], together);
      scatter += (correlation[i][j] - common) ** 2;
    }
  }
  // What moves every correlation alike moves their mean too, and adds nothing to the scatter.
  const alike = (n * meanProduct(together, together)) / ((size * (size - 1)) / 2);
  return size === 2 ? LEAST_SHRINKAGE : Math.min(1, Math.max(LEAST_SHRINKAGE, (noise - alike) / (n * n * scatter)));
}

/** Adds each period's move to the totals, and gives the sum of their squares. */
function addMoves(x: Float64Array, y: Float64Array, correlation: number, totals: Float64Array): number {
  let squares = 0;
  for (let t = 0; t < x.length; t++) {
    const move = x[t] * y[t] - 0.5 * correlation * (x[t] * x[t] + y[t] * y[t]);
    totals[t] += move;
    squares += move * move;
  }
  return squares;
}

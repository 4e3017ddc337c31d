import { dot, times, type Vector } from "./vectors.js";

/** A column counts as a combination of earlier ones when less than this share of its length is new. */
const COLLINEAR = 1e-9;

function subtract(from: Float64Array, unit: Float64Array, share: number): void {
  for (let t = 0; t < from.length; t++) from[t] -= share * unit[t];
}

function divide(values: Float64Array, by: number): void {
  for (let t = 0; t < values.length; t++) values[t] /= by;
}

/** Takes from `rest`, in place, its projection on each of the orthonormal vectors, and returns their coefficients. */
function sweep(rest: Float64Array, basis: Float64Array[]): number[] {
  return basis.map((unit) => {
    const share = dot(rest, unit);
    subtract(rest, unit, share);
    return share;
  });
}

/** X = QR by modified Gram-Schmidt, passing over collinear columns. `triangle[j]` is column j of R. */
function factorize(columns: Vector[]): { basis: Float64Array[]; triangle: number[][] } {
  const basis: Float64Array[] = [];
  const triangle: number[][] = [];
  for (const column of columns) {
    const rest = new Float64Array(column);
    const whole = Math.sqrt(dot(rest, rest));
    const shares = sweep(rest, basis);
    const length = Math.sqrt(dot(rest, rest));
    if (!(length > COLLINEAR * whole)) continue;
    divide(rest, length);
    basis.push(rest);
    triangle.push([...shares, length]);
  }
  return { basis, triangle };
}

/** Orthonormal vectors that span the columns, built from them in turn. */
export const orthonormalBasis = (columns: Vector[]): Float64Array[] => factorize(columns).basis;

/** y in an orthonormal basis built from the columns in turn. Collinear columns add no coordinate. */
export function project(y: Vector, columns: Vector[]): { coordinates: number[]; residuals: Float64Array } {
  const residuals = new Float64Array(y);
  return { coordinates: sweep(residuals, factorize(columns).basis), residuals };
}

/** Each of the vectors, less what the columns explain of it. */
export function residualize(vectors: Vector[], columns: Vector[]): Float64Array[] {
  const { basis } = factorize(columns);
  return vectors.map((vector) => {
    const rest = new Float64Array(vector);
    sweep(rest, basis);
    return rest;
  });
}

export interface Regression {
  coefficients: number[];
  /** For errors of constant variance. */
  stdErrors: number[];
  residuals: Float64Array;
  /** The sum of squared residuals. */
  rss: number;
  /** (X′X)⁻¹. */
  unscaled: number[][];
}

/** Ordinary least squares on the columns; null if they are collinear or leave no degree of freedom. */
export function leastSquares(y: Vector, columns: Vector[]): Regression | null {
  const k = columns.length;
  const { basis, triangle } = factorize(columns);
  if (basis.length < k || y.length <= k) return null;
  const residuals = new Float64Array(y);
  const coordinates = sweep(residuals, basis);
  // The rows of R⁻¹.
  const inverse = times(k, (i) => {
    const row = times(k, () => 0);
    for (let j = i; j < k; j++) row[j] = ((i === j ? 1 : 0) - dot(triangle[j], row)) / triangle[j][j];
    return row;
  });
  const rss = dot(residuals, residuals);
  const unscaled = inverse.map((row) => inverse.map((other) => dot(row, other)));
  return {
    coefficients: inverse.map((row) => dot(row, coordinates)),
    stdErrors: unscaled.map((row, i) => Math.sqrt((row[i] * rss) / (y.length - k))),
    residuals,
    rss,
    unscaled,
  };
}

/** The column of a regression's constant. */
export const ones = (length: number): Float64Array => new Float64Array(length).fill(1);

/** Lags 1 to `count` of the values, as columns whose first row is observation `from`. */
export const lagged = (values: number[], count: number, from: number = count): number[][] =>
  times(count, (i) => values.slice(from - i - 1, values.length - i - 1));

// Diebold and Yilmaz's (2012) shares of forecast error, from the moments of a vector autoregression with a constant.
import { solveDefinite } from "../../math/decompositions.js";
import type { Matrix } from "../../math/dense.js";
import { dot, mean, sum, times, variance } from "../../math/vectors.js";

/** A lag is a blend of the others when less than this share of a series' variance is its own. */
const COLLINEAR = 1e-10;

/** Sums and products of the values and their lags, over a set of periods that may change one at a time. */
export class Moments {
  private count = 0;
  private readonly columns: Float64Array[];
  /** The lags of every series, the first lag first, and then their present values. */
  private readonly row: Float64Array;
  private readonly sums: Float64Array;
  private readonly products: Float64Array[];

  constructor(
    values: number[][],
    private readonly lags: number,
  ) {
    // The shares owe nothing to level or scale, and the sums keep their digits without them.
    this.columns = values.map((own) => {
      const [centre, spread] = [mean(own), Math.sqrt(variance(own))];
      return new Float64Array(own).map((value) => (value - centre) / spread);
    });
    const width = values.length * (lags + 1);
    this.row = new Float64Array(width);
    this.sums = new Float64Array(width);
    this.products = times(width, (i) => new Float64Array(i + 1));
  }

  /** Takes in period t, or with a sign of −1 takes it out. */
  add(t: number, sign: 1 | -1): void {
    const { columns, lags, row, sums, products } = this;
    for (let lag = 1, at = 0; lag <= lags + 1; lag++) {
      for (const column of columns) row[at++] = column[lag > lags ? t : t - lag];
    }
    for (let i = 0; i < row.length; i++) {
      const [own, value] = [products[i], sign * row[i]];
      sums[i] += value;
      for (let j = 0; j <= i; j++) own[j] += value * row[j];
    }
    this.count += sign;
  }

  /** Each series' coefficients on the lags, and the covariance of the errors; null if the lags are collinear. */
  regress(): { coefficients: Matrix; errors: Matrix } | null {
    const { columns, lags, sums, products, count } = this;
    const [size, width] = [columns.length, columns.length * lags];
    const moment = (i: number, j: number): number =>
      ((i >= j ? products[i][j] : products[j][i]) - (sums[i] * sums[j]) / count) / count;
    const solved = solveDefinite(
      times(width, (i) => times(width, (j) => moment(i, j))),
      times(width, (i) => times(size, (j) => moment(i, width + j))),
      COLLINEAR,
    );
    if (!solved) return null;
    const coefficients = times(size, (i) => solved.map((row) => row[i]));
    const across = times(size, (j) => times(width, (k) => moment(k, width + j)));
    const errors = coefficients.map((own, i) =>
      across.map((other, j) => moment(width + i, width + j) - dot(own, other)),
    );
    return errors.every((row, i) => row[i] > COLLINEAR) ? { coefficients, errors } : null;
  }
}

/** In percent: Σ_{k<horizon} (Ψ_k Σ)²_ij / Σ_jj, with each row scaled to 100. */
export function sharesOf({ coefficients, errors }: { coefficients: Matrix; errors: Matrix }, horizon: number): Matrix {
  const size = errors.length;
  const weights = coefficients.map((row) => new Float64Array(row));
  const effects = errors.map((shock, j) => {
    // The responses to series j's shock, Ψ_k Σ, follow the autoregression itself.
    const past = new Float64Array(weights[0].length);
    const response = new Float64Array(shock);
    const squares = response.map((value) => (value * value) / shock[j]);
    for (let k = 1; k < horizon; k++) {
      past.copyWithin(size, 0).set(response);
      for (let i = 0; i < size; i++) {
        response[i] = dot(weights[i], past);
        squares[i] += (response[i] * response[i]) / shock[j];
      }
    }
    return squares;
  });
  return times(size, (i) => {
    const row = effects.map((squares) => squares[i]);
    const total = sum(row);
    return row.map((value) => (100 * value) / total);
  });
}

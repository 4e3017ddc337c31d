// What a portfolio holds, and how each holding moves with the whole.
import { UsageError } from "../../base/errors.js";
import { checkAlikeReturns, type Weights, weightsOf } from "../../data/derived/portfolio.js";
import type { Series } from "../../data/series.js";
import { rounded } from "../../data/wording.js";
import { sum } from "../../math/vectors.js";
import { applyTo, entry, type Packed } from "../../models/correlation/packed.js";
import { walk } from "../../models/correlation/recursion.js";
import type { MultivariateFit } from "../../models/correlation/types.js";
import { simpleReturn } from "../risk/position.js";

export interface HoldingOptions {
  /** Shares of the portfolio's value, as a list or by name; negative if short, and equal by default. The rest is cash. */
  weights?: Weights;
  /** The portfolio's value in money, with `weights`. */
  position?: number;
  /** In place of both: the money in each asset. In a series in its own units, the gain from a rise of 1. */
  positions?: Weights;
}

/** The assets that have a weight. */
export interface Book {
  /** Their indices among the series. */
  assets: number[];
  weights: number[];
  position: number | null;
}

/** Weights whose sizes add to more than this were meant as percentages or money. */
export const MOST_LEVERAGE = 20;

export function bookOf(series: Series[], { weights, position, positions }: HoldingOptions): Book {
  if (positions !== undefined && (weights !== undefined || position !== undefined)) {
    throw new UsageError("positions gives both the weights and the money. Leave out weights and position.");
  }
  if (position !== undefined && !(Number.isFinite(position) && position > 0)) {
    throw new UsageError(
      `position cannot be ${JSON.stringify(position) ?? position}. Give the portfolio's value, such as 1000000, and make the weights of short holdings negative.`,
    );
  }
  const given = weightsOf(
    series.map(({ name }) => name),
    positions ?? weights,
  );
  const assets = [...given.keys()].filter((i) => given[i] !== 0);
  checkAlikeReturns(
    assets.map((i) => series[i]),
    "A portfolio",
  );
  const gross = sum(given.map(Math.abs));
  if (positions === undefined && gross > MOST_LEVERAGE && simpleReturn(series[assets[0]], 0) !== null) {
    throw new UsageError(
      `The sizes of the weights sum to ${rounded(gross, 7)}. Give them as shares, such as 0.6 for 60%, or give money as positions.`,
    );
  }
  return positions === undefined
    ? { assets, weights: assets.map((i) => given[i]), position: position ?? null }
    : { assets, weights: assets.map((i) => given[i] / gross), position: gross };
}

/** Each series' returns, in a fit. */
export const seriesOf = ({ margins }: MultivariateFit): Series[] => margins.map(({ series }) => series);

/** One period of a portfolio. The arrays run along its holdings, and are written over for each period. */
export class Exposure {
  /** Of the portfolio. */
  volatility = 0;
  readonly sigmas: Float64Array;
  /** How far each asset is expected to move when the portfolio moves by its volatility. */
  readonly loadings: Float64Array;
  private readonly scaled: Float64Array;
  private readonly scales: Float64Array;

  constructor(readonly weights: number[]) {
    [this.sigmas, this.loadings, this.scaled, this.scales] = [0, 1, 2, 3].map(() => new Float64Array(weights.length));
  }

  /** For a matrix that scales to the correlations, and each holding's volatility. */
  measure(q: Packed, sigma: (holding: number) => number): this {
    const { weights, sigmas, loadings, scaled, scales } = this;
    for (let i = 0; i < weights.length; i++) {
      sigmas[i] = sigma(i);
      scales[i] = sigmas[i] / Math.sqrt(entry(q, i, i));
      scaled[i] = weights[i] * scales[i];
    }
    applyTo(q, scaled, loadings);
    let variance = 0;
    for (let i = 0; i < weights.length; i++) variance += scaled[i] * loadings[i];
    this.volatility = Math.sqrt(variance);
    for (let i = 0; i < weights.length; i++) loadings[i] *= scales[i] / this.volatility;
    return this;
  }
}

/** The portfolio's volatility and standardised residual in each period of a fit. `visit` sees each period's exposure. */
export function historyOf(
  fit: MultivariateFit,
  { assets, weights }: Book,
  visit?: (t: number, exposure: Exposure) => void,
): { volatility: number[]; shocks: number[] } {
  const margins = assets.map((i) => fit.margins[i]);
  const exposure = new Exposure(weights);
  const [volatility, shocks]: number[][] = [[], []];
  walk(fit, assets, (t, q) => {
    exposure.measure(q, (i) => margins[i].volatility[t]);
    volatility.push(exposure.volatility);
    shocks.push(
      margins.reduce((total, { residuals }, i) => total + weights[i] * residuals[t], 0) / exposure.volatility,
    );
    visit?.(t, exposure);
  });
  return { volatility, shocks };
}

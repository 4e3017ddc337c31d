// Betas, hedge ratios and minimum-variance weights through time. Each period's use only the returns before it.

import { VolbookError } from "../../base/errors.js";
import { knownOptions, wholeNumber } from "../../base/options.js";
import { checkAlikeReturns, type Weights } from "../../data/derived/portfolio.js";
import type { Series } from "../../data/series.js";
import { placeOf } from "../../data/series.js";
import { sum, times } from "../../math/vectors.js";
import { type Asset, indexOf, pathOf } from "../../models/correlation/history.js";
import { outsideInputs } from "../../models/correlation/margins.js";
import { entry, factorize, type Packed, solveLower, solveUpper } from "../../models/correlation/packed.js";
import { checkMultivariate, everyAsset, lengthOf, sourceOf, walk } from "../../models/correlation/recursion.js";
import type { MultivariateFit } from "../../models/correlation/types.js";
import { forecast } from "../../models/forecasting/forecast.js";
import { REGRESSOR_OPTIONS } from "../../models/regressors/columns.js";
import type { RegressorOptions } from "../../models/types.js";
import { bookOf, historyOf, seriesOf } from "./holdings.js";
import type { MinimumVariance } from "./types.js";

/** For each of the assets, its covariance with the weighted ones over their variance. */
function slopesOn(fit: MultivariateFit, assets: number[], weights: number[]): number[][] {
  const paths = assets.map((): number[] => []);
  historyOf(fit, { assets, weights, position: null }, (_, { loadings, volatility }) => {
    for (let i = 0; i < paths.length; i++) paths[i].push(loadings[i] / volatility);
  });
  return paths;
}

/** How much of `hedge` to sell against each unit of `asset` for the least variance, through time. */
export function hedgeRatio(fit: MultivariateFit, asset: Asset, hedge: Asset): Series {
  checkMultivariate("hedgeRatio", fit);
  const pair = [indexOf(fit, asset), indexOf(fit, hedge)];
  checkAlikeReturns(
    pair.map((i) => fit.margins[i].series),
    "hedgeRatio",
  );
  const [values] = slopesOn(fit, pair, [0, 1]);
  return pathOf(fit, `${fit.names[pair[0]]} hedged by ${fit.names[pair[1]]}`, values, "Hedge ratios");
}

/** Each series' beta through time, on one of the series or on a portfolio's weights; on equal weights by default. */
export function betas(fit: MultivariateFit, market?: Asset | Weights): Series[] {
  checkMultivariate("betas", fit);
  checkAlikeReturns(seriesOf(fit), "betas");
  const name = typeof market === "string" || typeof market === "number" ? fit.names[indexOf(fit, market)] : null;
  const book = bookOf(seriesOf(fit), { weights: name === null ? (market as Weights) : { [name]: 1 } });
  const assets = everyAsset(fit);
  const paths = slopesOn(
    fit,
    assets,
    assets.map((i) => book.weights[book.assets.indexOf(i)] ?? 0),
  );
  return paths.map((values, i) => pathOf(fit, fit.names[i], values, `Betas on ${name ?? "the portfolio"}`));
}

export interface MinimumVarianceOptions extends RegressorOptions {
  /** Periods between those that are worked out, counted back from the next; 1 by default, and more for very many assets. */
  every?: number;
}

/** Products that a few seconds allow. */
const BUDGET = 2e9;

/** H⁻¹1 / 1′H⁻¹1, where H is q scaled to these volatilities. */
function leastVariance(q: Packed, sigmas: number[], lower: Packed): MinimumVariance["next"] {
  if (!factorize(q, sigmas.length, lower)) {
    throw new VolbookError("minimumVariance: a correlation matrix is singular. Use the dcc model, or fewer series.");
  }
  const scales = sigmas.map((sigma, i) => Math.sqrt(entry(q, i, i)) / sigma);
  const solved = new Float64Array(scales);
  solveLower(lower, solved);
  solveUpper(lower, solved);
  const raw = scales.map((scale, i) => scale * solved[i]);
  const precision = sum(raw);
  return { weights: raw.map((weight) => weight / precision), volatility: 1 / Math.sqrt(precision) };
}

/** The fully invested portfolio of least variance, through time and for the next period. It may sell short. */
export function minimumVariance(fit: MultivariateFit, options: MinimumVarianceOptions = {}): MinimumVariance {
  checkMultivariate("minimumVariance", fit);
  knownOptions("minimumVariance", options, ["every", ...REGRESSOR_OPTIONS]);
  checkAlikeReturns(seriesOf(fit), "minimumVariance");
  const { margins } = fit;
  const [{ series }] = margins;
  const [size, n] = [margins.length, lengthOf(fit)];
  const every = wholeNumber("every", options.every ?? Math.ceil((n * size ** 3) / 6 / BUDGET), 1);
  const lower = new Float64Array((size * (size + 1)) / 2);
  const periods: (string | number)[] = [];
  const found: MinimumVariance["next"][] = [];
  const { q } = walk(fit, everyAsset(fit), (t, q) => {
    if ((n - t) % every !== 0) return;
    periods.push(placeOf(series, t));
    found.push(
      leastVariance(
        q,
        margins.map(({ volatility }) => volatility[t]),
        lower,
      ),
    );
  });
  const sigmas = margins.map((margin) => forecast(margin, outsideInputs(margin, options)).volatility[0]);
  return {
    kind: "minimum-variance",
    ...sourceOf(fit),
    unit: series.unit,
    periods,
    weights: times(size, (i) => found.map(({ weights }) => weights[i])),
    volatility: found.map(({ volatility }) => volatility),
    next: leastVariance(q, sigmas, lower),
  };
}

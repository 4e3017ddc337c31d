// How the second step is to be estimated: by which likelihood, on which pairs, and with how much shrinkage.
import { UsageError, VolbookError } from "../../base/errors.js";
import { oneOf, option, wholeNumber } from "../../base/options.js";
import { grouped } from "../../data/wording.js";
import type { Matrix } from "../../math/dense.js";
import { mean, times } from "../../math/vectors.js";
import type { Fit } from "../types.js";
import type { Block } from "./likelihood.js";
import { correlationOf, entry, type Packed, packed } from "./packed.js";
import { negativePart, shocksOf, type Targets } from "./recursion.js";
import { isSingular, meanProduct, naturalOrder, secondMoments, shrinkageIntensity, shrunk } from "./target.js";
import type { MultivariateOptions } from "./types.js";

/** Beyond this many series a full likelihood is slow, and understates how much the correlations move. */
const MOST_FOR_FULL = 40;
/** With fewer returns than this for each series, the sample's correlation matrix is mostly noise. */
export const LEAST_PER_SERIES = 10;
const PAIRS = 1000;

export interface Plan {
  likelihood: "full" | "composite";
  shrinkage: number;
  /** After shrinkage. */
  targets: Targets;
  blocks: Block[];
  notes: string[];
  warnings: string[];
}

/** The first two series whose returns are the same but for scale and sign. Only those that look alike are compared. */
export function twinsAmong(returns: number[][], areAlike: (i: number, j: number) => boolean): [number, number] | null {
  const centred = returns.map((values) => {
    const centre = mean(values);
    return new Float64Array(values).map((value) => value - centre);
  });
  const sizes = centred.map((column) => Math.sqrt(meanProduct(column, column)));
  for (let i = 1; i < returns.length; i++) {
    for (let j = 0; j < i; j++) {
      if (!areAlike(i, j)) continue;
      if (Math.abs(meanProduct(centred[i], centred[j])) > (1 - 1e-7) * sizes[i] * sizes[j]) return [j, i];
    }
  }
  return null;
}

/**
 * All the pairs, or as many as are allowed. Then the series stand in a ring and each is paired with those a few fixed
 * distances on, so that all count equally (Pakel, Shephard, Sheppard and Engle, 2021).
 */
function chosenPairs(correlation: Matrix, most: number): number[][] {
  const size = correlation.length;
  if ((size * (size - 1)) / 2 <= Math.max(most, size)) return times(size, (i) => times(i, (j) => [j, i])).flat();
  const ring = naturalOrder(correlation);
  const rounds = Math.max(1, Math.floor(most / size));
  const stride = Math.floor((size - 1) / 2 / rounds);
  return times(rounds, (round) => ring.map((i, place) => [i, ring[(place + 1 + round * stride) % size]])).flat();
}

function shrinkageOf(given: unknown): number | undefined {
  if (given === undefined || (typeof given === "number" && given >= 0 && given <= 1)) return given;
  throw new UsageError(`shrinkage cannot be ${JSON.stringify(given)}. Use a number from 0 to 1, or leave it out.`);
}

export function planOf(margins: Fit[], options: MultivariateOptions): Plan {
  const columns = margins.map(shocksOf);
  const [size, n] = [columns.length, columns[0].length];
  const broken = margins.find((_, i) => !(meanProduct(columns[i], columns[i]) < Number.POSITIVE_INFINITY));
  if (broken) {
    throw new VolbookError(
      `${broken.series.name}: the volatility of ${broken.label} falls to zero, so it has no standardised residuals to correlate. Leave the series out, or give it another margin.`,
    );
  }
  const moments = secondMoments(columns);
  const correlation = correlationOf(moments, size);
  const returns = margins.map(({ series }) => series.values);
  const twins = twinsAmong(returns, (i, j) => Math.abs(correlation[i][j]) > 0.5)?.map((i) => margins[i].series.name);
  if (twins) {
    throw new VolbookError(
      `${twins[0]} and ${twins[1]} have the same returns, but perhaps for scale, so their correlation cannot be modelled. Leave one of them out.`,
    );
  }

  const singular = isSingular(moments, size);
  const isShort = n < LEAST_PER_SERIES * size;
  const cause = singular
    ? `the correlation matrix of ${size} series on ${grouped(n)} returns is singular`
    : isShort
      ? `${grouped(n)} returns are few for ${size} series`
      : size > MOST_FOR_FULL && `there are ${size} series`;
  const likelihood = oneOf("likelihood", options.likelihood ?? (cause ? "composite" : "full"), ["full", "composite"]);
  const asked = shrinkageOf(options.shrinkage);
  const shrinkage = asked ?? (cause ? shrinkageIntensity(columns, moments) : 0);
  const falls = options.model === "adcc" ? secondMoments(columns.map((column) => column.map(negativePart))) : null;
  const targets = { target: shrunk(moments, size, shrinkage), negative: falls && shrunk(falls, size, shrinkage) };
  if (singular && isSingular(targets.target, size)) {
    throw new VolbookError(`With ${option("shrinkage", shrinkage)}, ${cause}. Leave that out, or use fewer series.`);
  }

  const most = wholeNumber("pairs", options.pairs ?? PAIRS, 1);
  if (options.pairs !== undefined && options.likelihood !== "composite") {
    throw new UsageError(`pairs is for a composite likelihood. Ask for one with ${option("likelihood", "composite")}.`);
  }
  // A pair's own moments are well measured, and shrinking them would only bias its parameters.
  const pair = (assets: number[]): Block => {
    const part = (matrix: Packed): Packed => packed(2, (i, j) => entry(matrix, assets[i], assets[j]));
    return { assets, columns: assets.map((i) => columns[i]), target: part(moments), negative: falls && part(falls) };
  };
  const blocks =
    likelihood === "full"
      ? [{ assets: times(size, (i) => i), columns, ...targets }]
      : chosenPairs(correlation, most).map(pair);
  const chosen = [
    ...(cause && !options.likelihood
      ? [`the likelihood is a composite one, over ${grouped(blocks.length)} pairs`]
      : []),
    ...(cause && asked === undefined
      ? [`the long-run correlations are shrunk by ${Number((100 * shrinkage).toPrecision(2))}% toward their mean`]
      : []),
  ];
  return {
    likelihood,
    shrinkage,
    targets,
    blocks,
    notes: chosen.length > 0 ? [`Since ${cause}, ${chosen.join(", and ")}.`] : [],
    warnings: singular
      ? [
          `The ${size} series have only ${grouped(n)} returns, or some are blends of others, so the data do not measure the risk of every portfolio. That of a closely hedged one rests on the shrinkage.`,
        ]
      : [],
  };
}

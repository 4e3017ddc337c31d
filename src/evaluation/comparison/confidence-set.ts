import { VolbookError } from "../../base/errors.js";
import { knownOptions, probability, wholeNumber } from "../../base/options.js";
import { type Data, isSeries } from "../../data/series.js";
import { Random } from "../../math/random.js";
import { combination, dot, mean, sum, times, typed } from "../../math/vectors.js";
import { argumentValues, checkSameUnit } from "../pairs.js";
import type { ConfidenceSet } from "../types.js";
import { dependentLags, leastForecasts } from "./overlap.js";

export interface ConfidenceSetOptions {
  /** The set holds the best models with chance 1 − significance; 0.05 by default. */
  significance?: number;
  /** How many periods ahead the forecasts were made; 1 by default. */
  horizon?: number;
  /** The length of the bootstrap's blocks; 2(horizon + ⌊4 (n/100)^(2/9)⌋) by default, and at most n/5. */
  block?: number;
  /** Bootstrap samples; 1,000 by default. */
  replications?: number;
  /** 1 by default. */
  seed?: number;
}

/** Two models, with the t statistic of their difference in the sample and its size in each bootstrap sample. */
interface Pair {
  worse: number;
  better: number;
  t: number;
  draws: Float64Array;
}

/** For each start, the sum of the next `block` values less their mean, running on round the end. */
function blockSums(values: Float64Array, block: number): Float64Array {
  const n = values.length;
  const centre = mean(values);
  const sums = new Float64Array(n);
  for (let t = 0; t < block; t++) sums[0] += values[t] - centre;
  for (let t = 1; t < n; t++) sums[t] = sums[t - 1] + values[(t + block - 1) % n] - values[t - 1];
  return sums;
}

/** Where the blocks of the bootstrap samples start: `blocks` of them for one sample, then for the next. */
interface Resampling {
  block: number;
  blocks: number;
  starts: Int32Array;
}

/**
 * Each bootstrap sample is studentised by its own blocks (Götze and Künsch, 1996). With one variance for all of them,
 * as in the original, a 5% test on 500 forecasts at 30 days drops one of four equal models a fifth of the time.
 */
function studentised(sums: Float64Array, starts: Int32Array, from: number, blocks: number): number {
  // Two at a time, since each addition must wait for the last.
  let total = blocks % 2 === 1 ? sums[starts[from]] : 0;
  let squares = total * total;
  for (let k = from + (blocks % 2); k < from + blocks; k += 2) {
    const first = sums[starts[k]];
    const second = sums[starts[k + 1]];
    total += first + second;
    squares += first * first + second * second;
  }
  return Math.abs(total) / Math.sqrt(squares - (total * total) / blocks) || 0;
}

function compare(
  worse: Float64Array,
  better: Float64Array,
  { block, blocks, starts }: Resampling,
): Pick<Pair, "t" | "draws"> {
  const differences = combination(1, worse, -1, better);
  const draws = new Float64Array(starts.length / blocks);
  // Two models that differ by rounding alone are one model.
  if (dot(differences, differences) <= 1e-24 * dot(worse, worse)) return { t: 0, draws };
  const sums = blockSums(differences, block);
  for (let b = 0; b < draws.length; b++) draws[b] = studentised(sums, starts, b * blocks, blocks);
  return { t: (sum(differences) * Math.sqrt(block)) / Math.sqrt(dot(sums, sums)), draws };
}

/** In how many bootstrap samples some pair's statistic reaches t. */
function reaching(pairs: Pair[], t: number): number {
  let count = 0;
  for (let b = 0; b < pairs[0].draws.length; b++) {
    let i = 0;
    while (i < pairs.length && !(pairs[i].draws[b] >= t)) i++;
    if (i < pairs.length) count++;
  }
  return count;
}

/** Each model's p-value. While the largest t among the survivors (the range statistic) is tested, its loser leaves. */
function eliminate(count: number, all: Pair[], replications: number): number[] {
  const pValues = times(count, () => 1);
  for (let pairs = all, pValue = 0; pairs.length > 0; ) {
    const { worse, t } = pairs.reduce((a, b) => (b.t > a.t ? b : a));
    pValue = Math.max(pValue, (1 + reaching(pairs, t)) / (1 + replications));
    pValues[worse] = pValue;
    pairs = pairs.filter((pair) => pair.worse !== worse && pair.better !== worse);
  }
  return pValues;
}

/** Hansen, Lunde and Nason's (2011) set of the models that no other is shown to beat. It takes each model's losses. */
export function modelConfidenceSet(losses: Record<string, Data>, options: ConfidenceSetOptions = {}): ConfidenceSet {
  knownOptions("modelConfidenceSet", options, ["significance", "horizon", "block", "replications", "seed"]);
  const significance = probability("significance", options.significance ?? 0.05);
  const horizon = wholeNumber("horizon", options.horizon ?? 1, 1);
  const replications = wholeNumber("replications", options.replications ?? 1000, 100, 100_000);
  const models = Object.keys(losses ?? {});
  if (models.length < 2 || isSeries(losses) || typeof Object.values(losses)[0] === "number") {
    throw new VolbookError("modelConfidenceSet needs the losses of two or more models, as { garch: […], gjr: […] }.");
  }
  const inputs = Object.values(losses);
  const values = inputs.map((data, i) =>
    argumentValues(data, models[i], "the model confidence set", leastForecasts(horizon)),
  );
  for (const data of inputs) checkSameUnit(inputs.find(isSeries) ?? data, data);
  const n = values[0].length;
  const calendars = new Set(inputs.flatMap((data) => (isSeries(data) && data.dates ? [data.dates.join()] : [])));
  if (calendars.size > 1 || values.some(({ length }) => length !== n)) {
    throw new VolbookError("The models' losses cover different periods. Cut them to the periods that they share.");
  }
  const usual = Math.min(2 * (dependentLags(n, horizon) + 1), Math.floor(n / 5));
  const block = wholeNumber("block", options.block ?? usual, 1, Math.floor(n / 4));
  const averages = values.map((loss) => mean(loss));
  const random = new Random(options.seed);
  const blocks = Math.round(n / block);
  const resampling = { block, blocks, starts: random.indices(n, replications * blocks) };
  const columns = values.map(typed);
  const order = times(models.length, (i) => i).sort((a, b) => averages[a] - averages[b]);
  const pairs = order.flatMap((worse, rank) =>
    order.slice(0, rank).map((better) => ({ worse, better, ...compare(columns[worse], columns[better], resampling) })),
  );
  const pValues = eliminate(models.length, pairs, replications);
  const rows = models.map((model, i) => ({
    model,
    loss: averages[i],
    pValue: pValues[i],
    included: pValues[i] >= significance,
  }));
  return { kind: "confidence-set", n, significance, rows };
}

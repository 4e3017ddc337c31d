// Whether a few extreme returns decide the answer.

import { type Jump, jumpsIn, usualAround } from "../../data/irregularities.js";
import type { Series } from "../../data/series.js";
import { keepOnly, placeOf } from "../../data/series.js";
import { FRESH } from "../../evaluation/auto/lone-jumps.js";
import { dot, mean, sum } from "../../math/vectors.js";
import type { Doubt } from "./types.js";

type Figures = NonNullable<Extract<Doubt, { kind: "jumps" }>["without"]>;

/** Jumps can move today's figures if they are this recent, or hold this share of all the variance. */
const [RECENT, SHARE] = [250, 0.1];
const MATERIAL = 1.2;

/** A fresh move of this many times its expected volatility rules the forecast. */
const SURPRISE = 10;
/** Times the mean move around it. A share that halves in a day seldom reaches this. */
const SHOCK = 150;

const shareOf = ({ values }: Series, indices: number[]): number =>
  sum(indices.map((t) => values[t] ** 2)) / dot(values, values);

export const mayMatter = (returns: Series, indices: number[]): boolean =>
  shareOf(returns, indices) > SHARE || indices.some((t) => t >= returns.values.length - RECENT);

/** A last move so far beyond those around it that no model can say what follows, if it happened at all. */
export function shockDoubts(returns: Series, cut: number[]): Doubt[] {
  const { values } = returns;
  return jumpsIn(returns)
    .flatMap(({ index, isLone }): Doubt[] => {
      const ratio = Math.abs(values[index]) / usualAround(values, index);
      const isShock = isLone && index >= values.length - FRESH && !cut.includes(index) && ratio > SHOCK;
      return isShock ? [{ kind: "shock", weight: "unusable", place: placeOf(returns, index) }] : [];
    })
    .slice(0, 1);
}

/** `history` is the volatility that was expected of each return. */
export function surpriseDoubts(returns: Series, history: number[]): Doubt[] {
  const drift = mean(returns.values);
  const ratios = returns.values.map((value, t) => Math.abs(value - drift) / history[t]);
  const index = ratios.findLastIndex((ratio) => ratio > SURPRISE);
  if (index < ratios.length - FRESH || jumpsIn(returns).some((jump) => jump.index === index)) return [];
  return [{ kind: "surprise", weight: "caution", place: placeOf(returns, index), ratio: ratios[index] }];
}

export function withoutJumps(returns: Series, jumps: Jump[] = jumpsIn(returns)): Series {
  const places = new Set(jumps.map(({ index }) => index));
  return keepOnly(returns, (_, t) => !places.has(t));
}

/**
 * Names the jumps. They call for caution where one looks like a split, or where `figuresOf` the other returns differ from
 * `figures` by more than a fifth. So they do where the forecast has `cut` some down, and that may matter.
 */
export function jumpDoubts(
  returns: Series,
  figures: Figures | null,
  figuresOf: (rest: Series) => Figures | null,
  cut = 0,
): Doubt[] {
  const found = jumpsIn(returns);
  if (found.length === 0) return [];
  const indices = found.map(({ index }) => index);
  const other = figures && mayMatter(returns, indices) ? figuresOf(withoutJumps(returns, found)) : null;
  const differs = (key: keyof Figures): boolean =>
    Math.abs(Math.log((figures?.[key] ?? Number.NaN) / (other?.[key] ?? Number.NaN))) > Math.log(MATERIAL);
  const without = differs("now") || differs("valueAtRisk") || differs("longRun") ? other : null;
  const jumps = found.map(({ index, move, split }) => ({ place: placeOf(returns, index), move, split }));
  // A crash can halve a price too, but it does so among other large moves.
  const isSplit = jumps.length <= 3 && jumps.some(({ split }) => split);
  const isGrave = without || isSplit || shareOf(returns, indices) > (cut > 0 ? SHARE : 3 * SHARE);
  return [{ kind: "jumps", weight: isGrave ? "caution" : "sound", jumps, without, cut }];
}

// Whether a few extreme returns decide the answer.

import { type Jump, jumpsIn } from "../../data/irregularities.js";
import type { Series } from "../../data/series.js";
import { placeOf } from "../../data/series.js";
import { dot, mean, sum } from "../../math/vectors.js";
import type { Doubt } from "./types.js";

type Figures = NonNullable<Extract<Doubt, { kind: "jumps" }>["without"]>;

/** Jumps can move today's figures if they are this recent, or hold this share of all the variance. */
const [RECENT, SHARE] = [250, 0.1];
const MATERIAL = 1.2;

/** A move of this many times its expected volatility still rules the forecast for this many periods. */
const SURPRISE = { ratio: 10, periods: 5 };

/** `history` is the volatility that was expected of each return. */
export function surpriseDoubts(returns: Series, history: number[]): Doubt[] {
  const drift = mean(returns.values);
  const ratios = returns.values.map((value, t) => Math.abs(value - drift) / history[t]);
  const index = ratios.findLastIndex((ratio) => ratio > SURPRISE.ratio);
  if (index < ratios.length - SURPRISE.periods || jumpsIn(returns).some((jump) => jump.index === index)) return [];
  return [{ kind: "surprise", weight: "caution", place: placeOf(returns, index), ratio: ratios[index] }];
}

export function withoutJumps(returns: Series, jumps: Jump[] = jumpsIn(returns)): Series {
  const places = new Set(jumps.map(({ index }) => index));
  const isKept = (_: unknown, t: number): boolean => !places.has(t);
  return { ...returns, values: returns.values.filter(isKept), dates: returns.dates?.filter(isKept) ?? null };
}

/**
 * Names the jumps. They call for caution where one looks like a split, or where `figuresOf` the other returns differ from
 * `figures` by more than a fifth.
 */
export function jumpDoubts(
  returns: Series,
  figures: Figures | null,
  figuresOf: (rest: Series) => Figures | null,
): Doubt[] {
  const { values } = returns;
  const found = jumpsIn(returns);
  if (found.length === 0) return [];
  const share = sum(found.map(({ index }) => values[index] ** 2)) / dot(values, values);
  const mayMatter = share > SHARE || found.some(({ index }) => index >= values.length - RECENT);
  const other = figures && mayMatter ? figuresOf(withoutJumps(returns, found)) : null;
  const differs = (key: keyof Figures): boolean =>
    Math.abs(Math.log((figures?.[key] ?? Number.NaN) / (other?.[key] ?? Number.NaN))) > Math.log(MATERIAL);
  const without = differs("now") || differs("valueAtRisk") || differs("longRun") ? other : null;
  const jumps = found.map(({ index, move, split }) => ({ place: placeOf(returns, index), move, split }));
  // A crash can halve a price too, but it does so among other large moves.
  const isSplit = jumps.length <= 3 && jumps.some(({ split }) => split);
  return [{ kind: "jumps", weight: without || isSplit || share > 3 * SHARE ? "caution" : "sound", jumps, without }];
}

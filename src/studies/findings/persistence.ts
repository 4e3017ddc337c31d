// How long a shock to volatility lasts, and how much of that is owed to breaks and jumps.

import { attempt } from "../../base/errors.js";
import { jumpsIn } from "../../data/irregularities.js";
import type { Series } from "../../data/series.js";
import { placeOf } from "../../data/series.js";
import { likelihoodRatio } from "../../evaluation/index.js";
import { mean, sum, variance } from "../../math/vectors.js";
import { estimate } from "../../models/fit.js";
import type { Fit, FitOptions } from "../../models/types.js";
import { isUsable } from "../../models/usable.js";
import { familyOf } from "../../present/labels.js";
import { varianceBreaks } from "../../stats/breaks.js";
import { type Period, periodOf } from "../sample/period.js";
import { NEARLY_INTEGRATED } from "./estimates.js";
import { withoutJumps } from "./jumps.js";
import { rejects } from "./level.js";
import type { Place } from "./types.js";
import { yearly } from "./units.js";

export interface Persistence {
  name: string;
  model: string;
  period: Period;
  persistence: number;
  /** `inert` where shocks have no weight, so that any persistence fits equally well. */
  state: "fades" | "permanent" | "inert" | "unusable";
  /** In periods; null unless shocks fade. */
  halfLife: number | null;
  /** At 95%; null without a standard error. It has no upper end where a persistence of 1 cannot be ruled out. */
  interval: { lower: number; upper: number | null } | null;
  /** The likelihood ratio of IGARCH against GARCH, where that was tested. */
  integrated: { statistic: number; pValue: number; rejected: boolean } | null;
}

/** So many standard errors below 1, a persistence is no unit root by any test. */
const FAR = 4;

const halfLifeAt = (persistence: number): number => (persistence > 0 ? Math.LN2 / -Math.log(persistence) : 0);

const isInert = ({ params, spec }: Fit): boolean => {
  const weights = spec.model === "gjr" || spec.model === "egarch" ? /^(alpha|gamma)\d+$/ : /^alpha\d+$/;
  return sum(Object.entries(params).flatMap(([name, value]) => (weights.test(name) ? Math.abs(value) : []))) < 1e-4;
};

/** The same model, changed or on other returns; null where that cannot be used. */
function refitted(fit: Fit, returns: Series, changes: FitOptions = {}): Fit | null {
  const result = attempt(() => estimate(returns, { ...fit.spec, ...changes }, false));
  return result instanceof Error || !result.usable ? null : result;
}

function integrationTest(garch: Fit | undefined): Persistence["integrated"] {
  const isFree =
    garch && Object.keys({ ...garch.spec.fixed, ...garch.regressors.mean, ...garch.regressors.variance }).length === 0;
  const restricted = isFree && isUsable(garch) && refitted(garch, garch.series, { model: "igarch" });
  const test = restricted && attempt(() => likelihoodRatio(restricted, garch));
  if (!test || test instanceof Error) return null;
  return { statistic: test.statistic, pValue: test.pValue, rejected: rejects(test) };
}

/**
 * Of the preferred fit. Its interval is that of the persistence, by the delta method on robust errors. That method is too
 * sure of itself near 1. So there the interval is also left open where the series' `garch` does not reject IGARCH.
 */
export function persistence(fit: Fit, garch?: Fit): Persistence {
  const { series, persistence, halfLife, persistenceStdError: error } = fit;
  const lasting = persistence >= NEARLY_INTEGRATED || halfLife === null;
  const state = !isUsable(fit) ? "unusable" : isInert(fit) ? "inert" : lasting ? "permanent" : "fades";
  const about = {
    name: series.name,
    model: familyOf(fit.label),
    period: periodOf(series),
    persistence,
    state,
  } as const;
  const integrated = state === "fades" || state === "permanent" ? integrationTest(garch) : null;
  if (state !== "fades" || !error)
    return { ...about, halfLife: state === "fades" ? halfLife : null, interval: null, integrated };
  const [low, high] = [-1.96, 1.96].map((z) => Math.abs(persistence) + z * error);
  const isNear = Math.abs(persistence) + FAR * error >= 1;
  const isOpen = high >= NEARLY_INTEGRATED || (isNear && integrated?.rejected === false);
  return {
    ...about,
    halfLife,
    interval: { lower: halfLifeAt(low), upper: isOpen ? null : halfLifeAt(high) },
    integrated,
  };
}

export interface Shifts {
  name: string;
  period: Period;
  ownUnits: boolean;
  periodsPerYear: number | null;
  /** The stretches between breaks in the variance, with their volatility; one where there is no break. */
  regimes: { from: Place; to: Place; n: number; volatility: number }[];
  /** How many flagged jumps were left out. */
  jumps: number;
  /** Of the preferred model: as fitted, without the jumps, and with each stretch scaled to one variance as well. */
  persistence: Record<"fitted" | "withoutJumps" | "withinRegimes", { value: number; halfLife: number | null } | null>;
  /** Which of the two shortens or lengthens the half-life by more than a third. */
  matters: ("jumps" | "breaks")[];
}

function memoryOf(fit: Fit | null): Shifts["persistence"]["fitted"] {
  if (!fit || !isUsable(fit) || isInert(fit)) return null;
  return { value: fit.persistence, halfLife: fit.persistence < NEARLY_INTEGRATED ? fit.halfLife : null };
}

/** Breaks are sought without the flagged jumps, which would hide them. */
export function shifts(fit: Fit): Shifts {
  const { series } = fit;
  const flagged = jumpsIn(series);
  const calm = withoutJumps(series, flagged);
  const edges = [0, ...varianceBreaks(calm.values), calm.values.length];
  const parts = edges.slice(1).map((end, i) => calm.values.slice(edges[i], end));
  const sizes = parts.map((part) => Math.sqrt(variance(part)));
  const centre = mean(calm.values);
  const evened = parts.flatMap((part, i) => part.map((value) => (sizes[i] > 0 ? (value - centre) / sizes[i] : 0)));
  const jumps = flagged.length;
  const fitted = memoryOf(fit);
  const withoutThem = jumps > 0 ? memoryOf(refitted(fit, calm)) : null;
  const withinRegimes = parts.length > 1 ? memoryOf(refitted(fit, { ...calm, values: evened })) : null;
  const differ = (a: typeof fitted, b: typeof fitted): boolean => {
    const [x, y] = [a, b].map((memory) => memory?.halfLife ?? halfLifeAt(NEARLY_INTEGRATED));
    return a !== null && b !== null && Math.min(x, y) < (2 / 3) * Math.max(x, y);
  };
  const kept = [...series.values.keys()].filter((t) => flagged.every(({ index }) => index !== t));
  const place = (t: number): Place => placeOf(series, kept[t]);
  return {
    name: series.name,
    period: periodOf(series),
    ownUnits: series.unit === "level",
    periodsPerYear: series.periodsPerYear,
    regimes: parts.map(({ length }, i) => ({
      from: place(edges[i]),
      to: place(edges[i + 1] - 1),
      n: length,
      volatility: yearly(series, sizes[i]),
    })),
    jumps,
    persistence: { fitted, withoutJumps: withoutThem, withinRegimes },
    matters: [
      ...(differ(fitted, withoutThem) ? (["jumps"] as const) : []),
      ...(differ(withoutThem ?? fitted, withinRegimes) ? (["breaks"] as const) : []),
    ],
  };
}

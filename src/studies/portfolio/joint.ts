// Which series are modelled together, and by what. One bad series, or one with other dates, does not spoil the rest.
import { attempt } from "../../base/errors.js";
import { aligned } from "../../data/align.js";
import { withPattern } from "../../data/intraday/treat.js";
import { type Series, wholeOf } from "../../data/series.js";
import { withJumpsCut } from "../../evaluation/auto/lone-jumps.js";
import { dot, sum } from "../../math/vectors.js";
import { correlate } from "../../models/correlation/fit.js";
import { twinsAmong } from "../../models/correlation/plan.js";
import type { MultivariateFit, MultivariateOptions } from "../../models/correlation/types.js";
import { estimate } from "../../models/fit.js";
import type { Fit, FitOptions } from "../../models/types.js";
import { mayMatter } from "../findings/jumps.js";
import { FEWEST_RETURNS } from "../sample/sample.js";
import type { Omission } from "./types.js";

/** Fixed in advance. The second is for a series on which the first is unusable. */
const MARGINS: FitOptions[] = [{ model: "gjr", dist: "t" }, { model: "garch" }];
/** Beyond this many series a few pairs measure how correlations move as well as all do, in far less time. */
const MOST_FOR_FULL = 10;
const PAIRS_PER_SERIES = 2;
/** A series has ended if this many of the dates that most others have come after its last. */
const BEHIND = 10;

export const jointOptions = (size: number): MultivariateOptions => ({
  model: "dcc",
  dist: "t",
  ...(size > MOST_FOR_FULL && { likelihood: "composite", pairs: PAIRS_PER_SERIES * size }),
});

/** Undated series are joined only to those of their own length. */
const placesOf = ({ dates, values }: Series): string[] => dates ?? values.map((_, t) => `${values.length} ${t}`);

/**
 * The series that keep enough periods in common: `share` of the usual calendar, and never too few for a model. That
 * calendar has the dates of most series, or failing those, of the series that overlaps the others most.
 */
function overlapping(all: Series[], share: number): { kept: Series[]; omitted: Omission[] } {
  const places = all.map(placesOf);
  const counts = new Map<string, number>();
  for (const own of places) for (const place of own) counts.set(place, (counts.get(place) ?? 0) + 1);
  const overlaps = places.map((own) => sum(own.map((place) => (counts.get(place) ?? 1) - 1)));
  const typical = places[overlaps.indexOf(Math.max(...overlaps))];
  const ofMost = [...counts.keys()].filter((place) => (counts.get(place) ?? 0) > all.length / 2).sort();
  const usual = ofMost.length >= FEWEST_RETURNS ? ofMost : typical;
  const sets = places.map((own) => new Set(own));
  const cover = sets.map((own) => usual.filter((place) => own.has(place)).length);

  let common = usual;
  const omitted: Omission[] = [];
  for (const i of [...all.keys()].sort((j, k) => cover[k] - cover[j])) {
    const { name, dates } = all[i];
    const left = common.filter((place) => sets[i].has(place));
    const last = dates?.at(-1);
    if (left.length <= Math.max(FEWEST_RETURNS, share * usual.length)) omitted.push({ name, why: "dates" });
    else if (last && common.filter((date) => date > last).length > BEHIND)
      omitted.push({ name, why: "ended", date: last });
    else common = left;
  }
  return { kept: all.filter(({ name }) => !omitted.some((one) => one.name === name)), omitted };
}

/** Returns in percent become fractions, so that series from different files can be added. */
function inDecimals(given: Series): Series {
  const series = withPattern(given);
  if (series.unit !== "percent") return series;
  const whole = wholeOf(series);
  return { ...series, values: series.values.map((value) => value / whole), unit: "decimal", scale: 1 };
}

function marginOf(series: Series, withErrors: boolean): Fit | null {
  for (const options of MARGINS) {
    const margin = attempt(() => estimate(series, options, withErrors));
    if (!(margin instanceof Error) && margin.usable) return margin;
  }
  return null;
}

export interface Joint {
  /** Null where fewer than two series are left, or their model cannot be used. */
  fit: MultivariateFit | null;
  omitted: Omission[];
  failure: string | null;
  /** The series whose lone jumps were cut down. */
  cut: string[];
}

function modelled(returns: Series[], share: number, withErrors: boolean): Omit<Joint, "cut"> {
  if (returns.length < 2) return { fit: null, omitted: [], failure: null };
  const { kept, omitted } = overlapping(returns.map(inDecimals), share);
  if (kept.length < 2) return { fit: null, omitted, failure: null };
  const all = kept[0].dates ? aligned(kept) : kept;
  const again = (more: Omission[]) => {
    const joint = modelled(
      kept.filter(({ name }) => !more.some((one) => one.name === name)),
      share,
      withErrors,
    );
    return { ...joint, omitted: [...omitted, ...more, ...joint.omitted] };
  };
  const [original, copy] =
    twinsAmong(
      all.map(({ values }) => values),
      () => true,
    )?.map((i) => all[i]) ?? [];
  if (copy) {
    const scale = dot(copy.values, original.values) / dot(original.values, original.values);
    return again([{ name: copy.name, why: "copy", of: original.name, scale }]);
  }
  const margins = all.map((series) => marginOf(series, withErrors));
  if (!margins.every((margin) => margin !== null)) {
    return again(all.flatMap(({ name }, i): Omission[] => (margins[i] ? [] : [{ name, why: "margin" }])));
  }
  const fit = attempt(() => correlate(margins, jointOptions(all.length), withErrors));
  if (fit instanceof Error) return { fit: null, omitted, failure: fit.message };
  return fit.usable ? { fit, omitted, failure: null } : { fit: null, omitted, failure: fit.warnings[0] };
}

/**
 * `share` is the least part of the usual calendar that a series may leave to the others. Lone jumps that may matter are cut
 * down as in a series' own forecast, or one misprint would be most of a portfolio's risk.
 */
export function jointOf(returns: Series[], share: number, withErrors: boolean): Joint {
  const used = returns.map((series) => {
    const { steady, jumps } = withJumpsCut(series);
    return mayMatter(series, jumps) ? steady : series;
  });
  return { ...modelled(used, share, withErrors), cut: used.flatMap((one, i) => (one === returns[i] ? [] : one.name)) };
}

// What in its holdings should make a reader doubt a portfolio's figures.
import { DAY, timeOf } from "../../data/calendar.js";
import { sum } from "../../math/vectors.js";
import { LEAST_PER_SERIES } from "../../models/correlation/plan.js";
import type { Assessment } from "../findings/assess.js";
import type { Concern, HoldingFindings, JointFindings, Omission } from "./types.js";
import type { Allocation } from "./weights.js";

/** With more of the positions than this left out, the rest says little of the whole. */
const MOST_OMITTED = 0.5;
/** Doubtful holdings with a smaller share of the positions and of the risk leave the verdict as it is. */
const MATERIAL = 0.1;
/** Days by which the shared dates may end before some holding's, as over holidays. */
const MOST_BEHIND = 14;

/**
 * The weights of the series in the joint model. Given weights are kept as they are, so that what is left out counts as
 * cash, and a copy adds to its original. Equal ones are shared among the series that remain.
 */
export function coveredWeights({ names, omitted }: JointFindings, { shares }: Allocation): number[] {
  const withCopies = (name: string): number =>
    (shares?.get(name) ?? 0) +
    sum(omitted.map((one) => (one.why === "copy" && one.of === name ? one.scale * withCopies(one.name) : 0)));
  return names.map((name) => (shares ? withCopies(name) : 1 / names.length));
}

function ofOmissions({ names, omitted }: JointFindings, { shares }: Allocation): Concern[] {
  // A copy is covered only if its original is.
  const isMerged = (one: Omission): boolean => shares !== null && one.why === "copy" && names.includes(one.of);
  const merged = omitted.flatMap((one): Concern[] =>
    one.why === "copy" && isMerged(one) ? [{ kind: "merged", weight: "sound", name: one.name, into: one.of }] : [],
  );
  const lost = omitted.filter((one) => !isMerged(one));
  if (lost.length === 0) return merged;
  const sizeOf = (names: string[]): number => sum(names.map((name) => Math.abs(shares?.get(name) ?? 0)));
  const share = shares && sizeOf(lost.map(({ name }) => name)) / sizeOf([...shares.keys()]);
  return [
    { kind: "omitted", weight: (share ?? 0) > MOST_OMITTED ? "unusable" : "caution", omitted: lost, share },
    ...merged,
  ];
}

/** A holding's own track record and length do not pass to the portfolio, which has its own. */
function ofHoldings({ findings }: Assessment, holdings: HoldingFindings[]): Concern[] {
  const counted = holdings.filter(({ risk }) => risk);
  const doubtful = counted.filter(({ name }) =>
    findings
      .find((found) => found.name === name)
      ?.doubts.some(
        ({ weight, kind }) => weight !== "sound" && !["record", "untested", "short", "left-out"].includes(kind),
      ),
  );
  if (doubtful.length === 0) return [];
  const shareBy = (size: (holding: HoldingFindings) => number): number =>
    sum(doubtful.map(size)) / sum(counted.map(size));
  const share = shareBy(({ weight }) => Math.abs(weight ?? 0));
  const isMaterial =
    Math.max(
      share,
      shareBy(({ risk }) => Math.abs(risk?.share ?? 0)),
    ) >= MATERIAL;
  return [
    { kind: "holdings", weight: isMaterial ? "caution" : "sound", names: doubtful.map(({ name }) => name), share },
  ];
}

export function concernsOf(
  assets: Assessment,
  joint: JointFindings,
  allocation: Allocation,
  holdings: HoldingFindings[],
  failure: string | null,
): Concern[] {
  const { correlations, names, cut } = joint;
  const found = ofOmissions(joint, allocation);
  if (!correlations || failure)
    return [...found, { kind: "no-model", weight: "unusable", message: failure ?? joint.failure }];
  const { lag, n, to, period } = correlations;
  if (cut.length > 0) {
    const sizeOf = (some: HoldingFindings[]): number => sum(some.map(({ weight }) => Math.abs(weight ?? 0)));
    const share = sizeOf(holdings.filter(({ name }) => cut.includes(name))) / sizeOf(holdings);
    found.push({ kind: "cut", weight: share >= MATERIAL ? "caution" : "sound", names: cut });
  }
  if (lag) found.push({ kind: "lag", weight: "caution", pair: lag });
  const latest = assets.findings
    .flatMap(({ name, date }) => (date && names.includes(name) ? date : []))
    .sort()
    .at(-1);
  const patience = (["month", "quarter", "year"].includes(period) ? 4 : 1) * MOST_BEHIND * DAY;
  if (latest && typeof to === "string" && timeOf(latest) - timeOf(to) > patience) {
    found.push({ kind: "behind", weight: "caution", date: to, latest });
  }
  if (n < LEAST_PER_SERIES * names.length) found.push({ kind: "crowded", weight: "caution", n, assets: names.length });
  return [...found, ...ofHoldings(assets, holdings)];
}

// What is found of several series together. All of it is plain data, and holds no sentence of ours.
import type { Loss, Place, SeriesFindings, Verdict } from "../findings/types.js";
import type { Period } from "../sample/period.js";

/** A series that the joint model does without. `of` is the series that a copy repeats, `scale` times over. */
export type Omission = { name: string } & (
  | { why: "unusable" | "dates" | "units" | "margin" }
  | { why: "ended"; date: string }
  | { why: "copy"; of: string; scale: number }
);

export interface Pair {
  names: [string, string];
  correlation: number;
}

export interface Correlations {
  /** The periods that all the series share. */
  n: number;
  from: Place;
  to: Place;
  period: Period;
  /** `dynamic` where Engle and Sheppard's test rejects constancy; `unclear` where only the model finds movement. */
  movement: "dynamic" | "unclear" | "constant";
  /** Of that test; null where it could not be made. */
  pValue: number | null;
  /** Periods until half of a shock to the correlations is gone; null where they stand still, or never return. */
  halfLife: number | null;
  /** The mean over all pairs: for the next period, in the long run, and at its extremes. */
  now: number;
  longRun: number;
  lowest: { place: Place; value: number };
  highest: { place: Place; value: number };
  /** For the next period. */
  closest: Pair;
  loosest: Pair;
  /** The first series' move shows in the second's a period later, as when their markets close at different hours. */
  lag: Pair | null;
  /** The pairs in a composite likelihood; null for the full one. */
  pairs: number | null;
  shrinkage: number;
}

/** Diebold and Yilmaz's measures, as fractions. */
export interface Spillovers {
  /** Of which volatilities. */
  measure: "measured" | "fitted";
  lags: number;
  horizon: number;
  total: number;
  /** The series with the highest and the lowest net spillover; null where none gives or takes much more than the rest. */
  giver: { name: string; net: number } | null;
  taker: { name: string; net: number } | null;
  /** Whether the sample is so short for so many series that noise raises the total. */
  crowded: boolean;
}

export interface JointFindings {
  /** The series that are modelled together; none where fewer than two can be. */
  names: string[];
  /** Those of them whose lone jumps count as no more than bad periods. */
  cut: string[];
  omitted: Omission[];
  /** Why the model of those that were left could not be used; null unless that is so. */
  failure: string | null;
  correlations: Correlations | null;
  spillovers: Spillovers | null;
}

/** A reason to doubt a portfolio's figures that comes from its holdings. Shares are of the sizes of all the positions. */
export type Concern = { weight: Verdict } & (
  | { kind: "omitted"; omitted: Omission[]; share: number | null }
  | { kind: "merged"; name: string; into: string }
  | { kind: "no-model"; message: string | null }
  | { kind: "holdings"; names: string[]; share: number }
  | { kind: "cut"; names: string[] }
  | { kind: "lag"; pair: Pair }
  | { kind: "behind"; date: string; latest: string }
  | { kind: "crowded"; n: number; assets: number }
);

export interface HoldingFindings {
  name: string;
  /** Of the series by itself, as in the other reports. */
  verdict: Verdict;
  /** Its share of the portfolio's value, as given. Null for a series that equal weights left out. */
  weight: number | null;
  /** Null where it is not in the portfolio's figures. */
  risk: {
    /** Its own, a year, under the joint model. */
    volatility: number;
    /** Its share of the portfolio's volatility, and its parts of the two measures of loss. */
    share: number;
    valueAtRisk: number;
    expectedShortfall: number;
    /** On the portfolio. */
    beta: number;
  } | null;
}

/** The portfolio as one more series, with what is its own. */
export interface PortfolioFindings extends SeriesFindings {
  concerns: Concern[];
  /** How the weights were given. */
  weights: "equal" | "shares" | "percent" | "money";
  /** The money of which the weights are shares; null if it is not known. */
  position: number | null;
  /** The 1% figures of one period, in money. */
  money: Loss | null;
  /** The volatility that the holdings would give if they all moved as one, a year. */
  undiversified: number | null;
  holdings: HoldingFindings[];
}

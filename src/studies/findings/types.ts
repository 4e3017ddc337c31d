// What the standard report and the brief both find. All of it is plain data, and holds no sentence of ours.
import type { Period } from "../sample/period.js";

export type Verdict = "sound" | "caution" | "unusable";

const GRAVEST_FIRST: Verdict[] = ["unusable", "caution", "sound"];

export const gravestFirst = <T extends { weight: Verdict }>(doubts: T[]): T[] =>
  GRAVEST_FIRST.flatMap((weight) => doubts.filter((doubt) => doubt.weight === weight));

/** A date, or the index of an undated observation. */
export type Place = string | number;

/** What a series' figures are measured in. */
export interface Scale {
  name: string;
  period: Period;
  /** Volatility is for a year, or for one period where this is null. */
  periodsPerYear: number | null;
  /** Whether figures are changes in the series' own units. Otherwise they are fractions of its value. */
  ownUnits: boolean;
  /** Of the last observation. */
  date: string | null;
}

export interface Volatility {
  /** For the next period. */
  now: number;
  /** A month ahead. */
  forecast: number;
  /** Null where the data show no level to which it returns; absent where none was sought. */
  longRun?: number | null;
  /** The median of its history, and the standard deviation of the whole sample. */
  usual: number;
  sample: number;
  /** The share of its history that lies below `now`. */
  rank: number;
  /** `constant` where no test finds clustering in 500 returns or more, and `now` is close to `sample`. */
  level: "exceptional" | "high" | "usual" | "low" | "constant";
  /** The forecast that the documents print. */
  later: { horizon: number; date: string | null; value: number; trend: "rise" | "fall" | "steady" };
}

/** At 1%, over one period. A loss is negative. */
export interface Loss {
  valueAtRisk: number;
  expectedShortfall: number;
}

export interface Risk extends Loss {
  /** Expected shortfall at 2.5%, which banks report as 97.5%. */
  shortfall975?: number;
  short?: Loss;
}

/** How one model's value at risk fared out of sample. */
export interface TrackRecord {
  name: string;
  model: string;
  level: number;
  periods: number;
  exceedances: number;
  expected: number;
  /** By Kupiec's test. */
  rate: "right" | "high" | "low";
  pValue: number;
  /** Whether too few exceedances are expected for the tests to say much. */
  weak: boolean;
  /** The other tests that reject. */
  fails: ("independence" | "dynamicQuantile" | "shortfallTest")[];
  /** The most exceedances within 20 periods, where chance would seldom give so many. */
  bunch: { count: number; from: Place; to: Place } | null;
  /** The deepest breach, where it is over three times its value at risk. */
  shock: { place: Place; ratio: number } | null;
  /** The last 250 periods at most. Basel's zone is for the 1% level on daily data only. */
  recent: { periods: number; exceedances: number; zone: "green" | "yellow" | "red" | null };
  breaches: { place: Place; outcome: number; valueAtRisk: number }[];
}

export interface FlaggedJump {
  place: Place;
  /** A simple return, or a change in the series' own units. */
  move: number;
  split: number | null;
}

/** A reason to doubt a series' figures. The gravest sets the verdict; one of weight `sound` is only a remark. */
export type Doubt = { weight: Verdict } & (
  | { kind: "set-aside"; message: string }
  | { kind: "levels"; autocorrelation: number }
  | { kind: "zeros"; count: number; of: number; latest: boolean }
  | { kind: "shut-days"; count: number }
  | { kind: "stale"; length: number; to: Place; current: boolean }
  | { kind: "peg"; from: Place; to: Place; extent: "throughout" | "still" | "lately" | "once" }
  /** `without` holds the figures with the jumps left out, where those differ by more than a fifth. */
  | {
      kind: "jumps";
      jumps: FlaggedJump[];
      /** How many of them the volatility counts as no more than bad periods. */
      cut: number;
      without: { now: number; valueAtRisk: number; longRun: number | null } | null;
    }
  /** A last move that is no jump by its own size, but `ratio` times the volatility that was expected. */
  | { kind: "surprise"; place: Place; ratio: number }
  /** A last move that is beyond any model. */
  | { kind: "shock"; place: Place }
  | { kind: "gap"; days: number; to: string; latest: boolean }
  | { kind: "intraday"; patternRemoved: boolean; nightsExcluded: boolean }
  | { kind: "short"; n: number }
  | { kind: "no-model"; messages: string[] }
  | { kind: "left-out"; models: string[]; of: number }
  | { kind: "out-of-line"; ratio: number }
  /** The long-run volatility is `ratio` times that of the last `periods`. */
  | { kind: "calmer"; ratio: number; periods: number }
  | { kind: "momentum"; autocorrelation: number }
  | { kind: "untested" }
  | { kind: "record"; exceedances: number; periods: number; expected: number }
);

export interface Clustering {
  name: string;
  found: boolean;
  /** Whether the ARCH-LM test alone would have found it. */
  byArchLm: boolean;
}

export interface SeriesFindings extends Scale {
  verdict: Verdict;
  /** Gravest first. */
  doubts: Doubt[];
  /** Null, as is all that follows, for a series that was set aside. */
  clustering: Clustering | null;
  /** What the figures come from. This and the next three are null where the verdict is `unusable`. */
  model: { label: string; members: { model: string; weight: number }[] } | null;
  volatility: Volatility | null;
  risk: Risk | null;
  record: TrackRecord | null;
}

/** A series that has figures. */
export type Answer = Scale & {
  volatility: Volatility;
  risk: Risk;
  record: TrackRecord | null;
  clustering?: Clustering | null;
  doubts?: Doubt[];
};

export const isAnswer = <T extends SeriesFindings>(found: T): found is T & Answer => found.volatility !== null;

// The one assessment behind the standard report, the brief and their JSON, so that those cannot disagree.
import { attempt } from "../../base/errors.js";
import { oneOf } from "../../base/options.js";
import type { Failure } from "../../data/read/failures.js";
import type { Series } from "../../data/series.js";
import { type BacktestOptions, backtest } from "../../evaluation/index.js";
import type { Backtest } from "../../evaluation/types.js";
import { VARIANCE_MODELS } from "../../models/variance/registry.js";
import type { TestResult } from "../../stats/types.js";
import { backtestDesign, type Design, type DesignParams, designOf, feasibleHorizons } from "../sample/design.js";
import { type Inputs, readInputs } from "../sample/inputs.js";
import type { SampleParams } from "../sample/sample.js";
import { each } from "../threads/each.js";
import { clustering, clusteringTests } from "./data.js";
import { dataDoubts } from "./doubts.js";
import { jumpDoubts, shockDoubts, surpriseDoubts, withoutJumps } from "./jumps.js";
import {
  type Outlook,
  outlookDoubts,
  outlookOf,
  RISK_LEVEL,
  type RiskModel,
  riskOf,
  specOf,
  volatilityOf,
} from "./outlook.js";
import { recordDoubts, trackRecords } from "./record.js";
import { type Doubt, gravestFirst, type SeriesFindings } from "./types.js";
import { scaleOf } from "./units.js";

export interface AssessParams extends SampleParams, DesignParams {
  /** What the headline figures come from: `auto` (the default), or a variance model, with skew-t innovations. */
  riskModel?: RiskModel;
}

/** One series, with the results that its findings were drawn from. */
export interface Subject {
  findings: SeriesFindings;
  returns: Series;
  /** Null for a file of returns. */
  prices: Series | null;
  realized: Series | null;
  clusteringTests: TestResult[];
  design: Design;
  /** Null where the verdict is `unusable`. */
  outlook: Outlook | null;
  /** Of the model behind the outlook; null where there is none, or it could not be tested. */
  backtest: Backtest | null;
}

export interface Assessment {
  sample: Inputs;
  /** Of every series, those that were set aside included. */
  findings: SeriesFindings[];
  /** The series that could be read. */
  subjects: Subject[];
  /** Those of them that have figures. */
  usable: Subject[];
  /** Periods ahead at which forecasts are compared. */
  horizons: number[];
}

const NO_FIGURES = { model: null, volatility: null, risk: null, record: null };

function judged(found: Doubt[]): Pick<SeriesFindings, "verdict" | "doubts"> {
  const doubts = gravestFirst(found);
  return { verdict: doubts[0]?.weight ?? "sound", doubts };
}

/** What every backtest of a series shares, so that their forecasts can be compared. */
export function sharedDesign({ returns, realized, design }: Pick<Subject, "returns" | "realized" | "design">) {
  const { rivals, ...shared } = backtestDesign(returns, realized, design);
  const options: BacktestOptions = { ...shared, scale: shared.realized !== null };
  return { options, rivals };
}

export function assessSeries(
  { returns, realized, prices, shutDays }: Pick<Subject, "returns" | "realized" | "prices"> & { shutDays: number },
  { model, horizons, params }: { model: RiskModel; horizons: number[]; params: DesignParams },
): Subject {
  const design = designOf(returns, params);
  const calm = withoutJumps(returns);
  // A jump hides clustering from all three tests, so they are made without it wherever anything else is left.
  const testsOf = (series: Series): TestResult[] | undefined => {
    const made = attempt(() => clusteringTests(series, 5, series.values.length >= 500 ? 20 : 10));
    return made instanceof Error ? undefined : made;
  };
  const tests = testsOf(calm) ?? testsOf(returns);
  const clusters = tests ? clustering(tests) : { name: returns.name, found: false, byArchLm: false };
  const subject = { returns, prices, realized, clusteringTests: tests ?? [], design };
  const doubts = dataDoubts(returns, shutDays);
  const isHopeless = (): boolean => doubts.some(({ weight }) => weight === "unusable");

  const outlook = isHopeless() ? null : attempt(() => outlookOf(returns, realized, model, design));
  if (outlook instanceof Error) doubts.push({ kind: "no-model", weight: "unusable", messages: [outlook.message] });
  else if (outlook) {
    doubts.push(...shockDoubts(returns, outlook.cutJumps));
    doubts.push(...outlookDoubts(returns, outlook), ...surpriseDoubts(returns, outlook.history));
  }
  if (!outlook || outlook instanceof Error || isHopeless()) {
    doubts.push(...jumpDoubts(returns, null, () => null));
    const findings = { ...scaleOf(returns), ...judged(doubts), clustering: clusters, ...NO_FIGURES };
    return { ...subject, findings, outlook: null, backtest: null };
  }

  const figuresOf = (series: Series, from: Outlook) => {
    const { now, longRun } = volatilityOf(series, from, design, true);
    return { now, longRun: longRun ?? null, valueAtRisk: riskOf(from.risk).valueAtRisk };
  };
  const otherFigures = (rest: Series) => {
    const other = attempt(() => outlookOf(rest, realized, model, { ...design, riskHorizons: [1] }));
    return other instanceof Error || !other.forecast.usable ? null : figuresOf(rest, other);
  };
  doubts.push(...jumpDoubts(returns, figuresOf(returns, outlook), otherFigures, outlook.cutJumps.length));
  const run = attempt(() =>
    backtest(returns, {
      ...sharedDesign(subject).options,
      models: [model === "auto" ? model : specOf(model)],
      horizons,
      levels: [RISK_LEVEL, 0.05],
      sides: ["long", "short"],
    }),
  );
  const tested = run instanceof Error || !run.models[0].usable ? null : run;
  const record = (tested && trackRecords(tested, RISK_LEVEL)[0]) ?? null;
  const findings: SeriesFindings = {
    ...scaleOf(returns),
    ...judged([...doubts, ...recordDoubts(record)]),
    clustering: clusters,
    model: outlook.model,
    volatility: volatilityOf(returns, outlook, design, clusters.found),
    risk: riskOf(outlook.risk),
    record,
  };
  return { ...subject, findings, outlook, backtest: tested };
}

const setAside = ({ name, message }: Failure, { period }: Inputs): SeriesFindings => ({
  ...{ name, period, periodsPerYear: null, ownUnits: false, date: null },
  ...judged([{ kind: "set-aside", weight: "unusable", message }]),
  clustering: null,
  ...NO_FIGURES,
});

/** Assesses series that are already read. */
export function assessInputs(sample: Inputs, params: AssessParams): Assessment {
  const model = oneOf("The model", params.riskModel ?? "auto", [
    "auto",
    ...Object.keys(VARIANCE_MODELS),
  ] as RiskModel[]);
  // A notebook that compares no forecasts has no such parameter.
  const horizons = params.horizons === undefined ? [1] : feasibleHorizons(params.horizons, sample, params.holdOut);
  const own = sample.returns.map((returns, i) => ({ returns, realized: sample.realized[i], prices: sample.prices[i] }));
  const given = own.map((series, i) => ({ ...series, shutDays: sample.shutDays[i] }));
  // Another thread gives back copies of the series.
  const subjects = each(assessSeries, given, { model, horizons, params }).map((one, i) => ({ ...one, ...own[i] }));
  return {
    sample,
    findings: [
      ...subjects.map(({ findings }) => findings),
      ...sample.setAside.map((failure) => setAside(failure, sample)),
    ],
    subjects,
    usable: subjects.filter(({ outlook }) => outlook),
    horizons,
  };
}

/** Reads a notebook's data, and gives each series its verdict, its volatility, its risk and their track record. */
export const assess = (params: AssessParams): Assessment => assessInputs(readInputs(params), params);

/** Where there is no room to draw them all: the series whose volatility stands highest against their own past, in order. */
export function mostUnsettled(subjects: Subject[], count: number): Subject[] {
  const rank = ({ findings }: Subject): number => findings.volatility?.rank ?? -1;
  const chosen = subjects.toSorted((a, b) => rank(b) - rank(a)).slice(0, count);
  return subjects.filter((subject) => chosen.includes(subject));
}

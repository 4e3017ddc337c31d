// The one assessment behind the portfolio report and its JSON.
import { attempt, VolbookError } from "../../base/errors.js";
import type { PortfolioRisk } from "../../evaluation/portfolio/types.js";
import { sum } from "../../math/vectors.js";
import { type Assessment, type AssessParams, assessInputs, type Subject } from "../findings/assess.js";
import { outlookDoubts, RISK_LEVEL, volatilityOf } from "../findings/outlook.js";
import { recordDoubts, trackRecords } from "../findings/record.js";
import { type Doubt, gravestFirst, type SeriesFindings } from "../findings/types.js";
import { scaleOf, yearly } from "../findings/units.js";
import { FULL_RECORD } from "../sample/design.js";
import { type Inputs, readInputs } from "../sample/inputs.js";
import { filesOf } from "../sample/sample.js";
import { type Comovement, comovementOf, unusableOf } from "./comovement.js";
import { concernsOf, coveredWeights } from "./concerns.js";
import { type Figures, figuresOf } from "./figures.js";
import { jointOf } from "./joint.js";
import type { HoldingFindings, Omission, PortfolioFindings } from "./types.js";
import { type Allocation, allocationOf, type WeightParams } from "./weights.js";

export interface PortfolioAssessment {
  /** Of each holding by itself, exactly as in the other reports. */
  assets: Assessment;
  together: Comovement;
  findings: PortfolioFindings;
  /** The portfolio as a subject of the usual tables and figures. This and `risk` are null where it is unusable. */
  subject: Subject | null;
  risk: PortfolioRisk | null;
}

/** The series that have a weight. */
function held(sample: Inputs, { shares }: Allocation): Inputs {
  const isHeld = ({ name }: { name: string }): boolean => shares?.has(name) ?? true;
  const own = <T>(list: T[]): T[] => list.filter((_, i) => isHeld(sample.returns[i]));
  const { returns, realized, prices, shutDays, setAside } = sample;
  const kept = { returns: own(returns), realized: own(realized), prices: own(prices), shutDays: own(shutDays) };
  const names = [...kept.returns, ...setAside.filter(isHeld)].map(({ name }) => name);
  if (names.length >= 2) return { ...sample, ...kept, setAside: setAside.filter(isHeld) };
  throw new VolbookError(
    `A portfolio needs two series or more, and this has only ${names[0]}. Give more series, or use the template "brief" for one.`,
  );
}

/** Changes in a series' own units cannot be added to returns, so whichever kind is fewer is left out. */
function otherUnits(usable: Subject[]): Omission[] {
  const isLevel = 2 * usable.filter(({ findings }) => findings.ownUnits).length > usable.length;
  return usable.flatMap(({ findings: { name, ownUnits } }): Omission[] =>
    ownUnits === isLevel ? [] : [{ name, why: "units" }],
  );
}

function holdingsOf(all: SeriesFindings[], { shares }: Allocation, figures: Figures | null): HoldingFindings[] {
  return all.map(({ name, verdict }) => {
    const at = figures?.risk.holdings.findIndex((holding) => holding.name === name) ?? -1;
    if (!figures || at < 0) return { name, verdict, weight: shares?.get(name) ?? null, risk: null };
    const { holdings, rows, volatility } = figures.risk;
    const { weight, contribution, beta, volatility: own } = holdings[at];
    const risk = {
      volatility: yearly(figures.returns, own),
      share: contribution / volatility,
      ...rows[0].contributions[at],
      beta,
    };
    return { name, verdict, weight: shares?.get(name) ?? weight, risk };
  });
}

/** What a series' findings hold, for the portfolio. */
function answerOf({ returns, design, outlook, risk, backtest }: Figures) {
  const [first, second] = risk.rows.map((row) => row.simple ?? row);
  const record = (backtest && trackRecords(backtest, RISK_LEVEL)[0]) ?? null;
  const n = returns.values.length;
  const short: Doubt[] = n < 2 * FULL_RECORD ? [{ kind: "short", weight: "caution", n }] : [];
  return {
    ...scaleOf(returns),
    doubts: [...outlookDoubts(returns, outlook), ...short, ...recordDoubts(record)],
    model: outlook.model,
    volatility: volatilityOf(returns, outlook, design, true),
    risk: {
      valueAtRisk: first.valueAtRisk,
      expectedShortfall: first.expectedShortfall,
      shortfall975: second.expectedShortfall,
    },
    record,
    money: risk.rows[0].money,
    undiversified: yearly(returns, sum(risk.holdings.map(({ weight, volatility }) => Math.abs(weight) * volatility))),
  };
}

/** Assesses a portfolio of series that are already read. */
export function assessPortfolio(inputs: Inputs, params: AssessParams & WeightParams): PortfolioAssessment {
  const namesOf = (list: { name: string }[]): string[] => list.map(({ name }) => name);
  const ownUnits = inputs.returns.every(({ unit }) => unit === "level");
  const allocation = allocationOf(params, namesOf(inputs.returns), namesOf(inputs.setAside), ownUnits);
  const assets = assessInputs(held(inputs, allocation), params);
  const before = [...unusableOf(assets), ...otherUnits(assets.usable)];
  const candidates = assets.usable.map(({ returns }) => returns).filter(({ name }) => !namesOf(before).includes(name));
  // Every holding matters, so here the sample is shortened as far as a model allows before one is left out.
  const together = comovementOf(jointOf(candidates, 0, true), assets.usable, before, true);
  const { fit } = together;
  const tried =
    fit && attempt(() => figuresOf(fit, coveredWeights(together.findings, allocation), allocation.position, params));
  const made = tried instanceof Error ? null : tried;
  const concerns = concernsOf(
    assets,
    together.findings,
    allocation,
    holdingsOf(assets.findings, allocation, made),
    tried instanceof Error ? tried.message : null,
  );
  const answer = made && answerOf(made);
  const doubts = gravestFirst(answer?.doubts ?? []);
  const verdict = gravestFirst([...concerns, ...doubts])[0]?.weight ?? "sound";
  const figures = verdict === "unusable" ? null : made;
  const findings: PortfolioFindings = {
    ...{ name: "Portfolio", period: inputs.period, periodsPerYear: null, ownUnits, date: null },
    ...{ model: null, volatility: null, risk: null, record: null, money: null, undiversified: null },
    ...(figures && answer),
    verdict,
    doubts,
    concerns: gravestFirst(concerns),
    clustering: null,
    weights: allocation.given,
    position: allocation.position,
    holdings: holdingsOf(assets.findings, allocation, figures),
  };
  const subject = figures && { ...figures, findings, prices: null, realized: null, clusteringTests: [] };
  return { assets, together, findings, subject, risk: figures?.risk ?? null };
}

/**
 * Reads a notebook's data and weights, and gives each holding and the whole a verdict, a volatility and a risk. Without
 * data it takes the simulated commodities, for the usual example has one series.
 */
export function assess(params: AssessParams & WeightParams): PortfolioAssessment {
  const example = params.example ?? (filesOf(params).length === 0 ? "commodities" : undefined);
  return assessPortfolio(readInputs({ ...params, example }), params);
}

// The tables, the figures and the JSON of a portfolio, and of series together.
import type { PortfolioRisk, PortfolioRiskRow } from "../../evaluation/portfolio/types.js";
import { sum } from "../../math/vectors.js";
import { marginDoubts } from "../../models/correlation/fit.js";
import type { MultivariateFit } from "../../models/correlation/types.js";
import { correlationMap, correlationPanel } from "../../present/figures/multivariate.js";
import { type Layout, panelFigure } from "../../present/figures/panels.js";
import { decimals, type Field, field, percent, spaced, tabulate, whole } from "../../present/tables/cells.js";
import { multivariateTable } from "../../present/tables/multivariate.js";
import type { Cell, Figure, Prose, Table, Text } from "../../present/types.js";
import { plainText, term } from "../../present/typeset/text.js";
import { verdictCell } from "../exhibits/summary.js";
import type { SeriesFindings } from "../findings/types.js";
import { findingsOutput } from "../json.js";
import { size } from "../wording/numbers.js";
import type { Comovement } from "./comovement.js";
import { byRisk, money, portfolioReasons } from "./tell-portfolio.js";
import type { HoldingFindings, PortfolioFindings } from "./types.js";

type Row = Pick<HoldingFindings, "weight"> & {
  name: Text;
  verdict: HoldingFindings["verdict"] | null;
  risk: (Partial<NonNullable<HoldingFindings["risk"]>> & { share: number }) | null;
};

const SHARE = { percent: 1 };

function summed(name: Text, some: HoldingFindings[]): Row {
  const total = (key: "share" | "valueAtRisk" | "expectedShortfall"): number =>
    sum(some.map(({ risk }) => risk?.[key] ?? 0));
  const risk = {
    share: total("share"),
    valueAtRisk: total("valueAtRisk"),
    expectedShortfall: total("expectedShortfall"),
  };
  return {
    name,
    verdict: null,
    weight: sum(some.map(({ weight }) => weight ?? 0)),
    risk: some.some((one) => one.risk) ? risk : null,
  };
}

/** A row for each holding, the largest source of risk first. Beyond `most` rows, the smallest sound ones share a row. */
export function holdingsTable(found: PortfolioFindings, most: number = Number.POSITIVE_INFINITY): Table {
  const { holdings, position, volatility, ownUnits, periodsPerYear } = found;
  const ranked: HoldingFindings[] = [...byRisk(holdings), ...holdings.filter(({ risk }) => !risk)];
  // The three largest come before the doubtful, and those before the rest.
  const urgency = (one: HoldingFindings): number =>
    ranked.indexOf(one) < 3 || !one.risk ? 0 : one.verdict === "sound" ? 2 : 1;
  const chosen = ranked.length > most ? ranked.toSorted((a, b) => urgency(a) - urgency(b)).slice(0, most - 1) : ranked;
  const others = ranked.filter((one) => !chosen.includes(one));
  const all = summed({ strong: term("Portfolio") }, holdings);
  const rows: Row[] = [
    ...ranked.filter((one) => chosen.includes(one)),
    ...(others.length > 0 ? [summed(term("{0} others", whole(others.length)), others)] : []),
    ...(all.risk
      ? [
          {
            ...all,
            verdict: found.verdict,
            weight: ownUnits ? null : all.weight,
            risk: { ...all.risk, volatility: volatility?.now, beta: 1 },
          },
        ]
      : []),
  ];
  const part = (heading: Text, key: "valueAtRisk" | "expectedShortfall"): Field<Row> => {
    const cell = ({ risk }: Row): Cell => {
      if (risk?.[key] === undefined) return null;
      return position === null
        ? { value: -risk[key], format: ownUnits ? { significant: 3 } : { percent: 2 } }
        : money(-position * risk[key]);
    };
    return field(heading, cell, undefined, term("Part of the loss, 1 in 100"));
  };
  const own = ({ risk }: Row): Cell =>
    risk ? (risk.volatility === undefined ? "" : size(risk.volatility, found)) : null;
  const figures = [
    field(periodsPerYear ? term("Volatility, a year") : term("Volatility"), own),
    !ownUnits && field<Row>(term("Beta"), ({ risk }) => (risk ? (risk.beta ?? "") : null), decimals(2)),
    field<Row>(term("Share of risk"), ({ risk }) => risk?.share ?? null, SHARE),
    part(term("Value at risk"), "valueAtRisk"),
    part(term("Shortfall"), "expectedShortfall"),
  ];
  const note = spaced([
    ...(ownUnits ? [] : [term("Beta is how far a holding moves, on average, when the portfolio moves by 1.")]),
    term("The shares and parts sum to the portfolio's, but for rounding."),
  ]);
  return tabulate(
    term("The holdings"),
    rows,
    [
      field(term("Series"), ({ name }) => name),
      field(term("Verdict"), ({ verdict }) => (verdict ? verdictCell(verdict) : "")),
      rows.some(({ weight }) => weight !== null) &&
        field(term("Weight"), ({ weight }) => weight, ownUnits ? undefined : SHARE),
      ...(all.risk ? figures : []),
    ],
    [
      all.risk !== null && note,
      all.risk !== null &&
        holdings.some(({ risk }) => !risk) &&
        term("A holding with dashes is left out, or counted as part of another."),
    ],
  );
}

/** Value at risk and shortfall at each level and horizon. A simulated figure has two digits. */
export function lossTable(found: PortfolioFindings, { rows, position }: PortfolioRisk): Table {
  const rounded = (row: PortfolioRiskRow, value: number): number =>
    row.simulationError ? Number(value.toPrecision(2)) : value;
  const measure = (group: Text, key: "valueAtRisk" | "expectedShortfall"): Field<PortfolioRiskRow>[] => {
    const relative = (row: PortfolioRiskRow): Cell => {
      const value = rounded(row, -(row.simple ?? row)[key]);
      if (!row.simulationError) return size(value, found);
      return found.ownUnits
        ? { value, format: { significant: 2 } }
        : Math.abs(value) >= 0.1
          ? { value, format: { percent: 0 } }
          : size(value, found);
    };
    if (position === null) return [field(group, relative)];
    const inMoney = (row: PortfolioRiskRow): Cell => money(rounded(row, -(row.money?.[key] ?? 0)));
    return [field(term("Percent"), relative, undefined, group), field(term("Money"), inMoney, undefined, group)];
  };
  return tabulate(
    term("Value at risk and expected shortfall"),
    rows,
    [
      field(term("Horizon"), ({ horizon }) => horizon, "integer"),
      field(term("Level"), ({ level }) => percent(level)),
      ...measure(term("Value at risk"), "valueAtRisk"),
      ...measure(term("Expected shortfall"), "expectedShortfall"),
    ],
    [
      rows.some(({ horizon }) => horizon > 1) &&
        term("Losses over several periods are simulated, with the holdings left untraded."),
    ],
  );
}

/** The estimates, with the warnings on the correlations alone: those on a margin's parameters are no matter for this reader. */
export function modelTable(fit: MultivariateFit): Table {
  const ofMargins = marginDoubts(fit.margins);
  return multivariateTable([
    { ...fit, notes: [], warnings: fit.warnings.filter((warning) => !ofMargins.includes(warning)) },
  ]);
}

/** The mean correlation through time, against its long-run level. */
export function correlationFigure(
  { findings: { correlations, names }, path }: Comovement,
  layout: Layout = {},
): Figure | null {
  if (!correlations || !path) return null;
  const panel = correlationPanel("", path, correlations.longRun);
  return panelFigure(
    [names.length > 2 ? { ...panel, y: { ...panel.y, title: term("Mean correlation") } } : panel],
    layout,
  );
}

/** The correlations of the next period; null for a single pair, which a sentence gives. */
export const heatMap = ({ findings: { names }, next }: Comovement, layout: Layout = {}): Figure | null =>
  next && names.length > 2 ? correlationMap({ names, correlation: next }, layout) : null;

/** An output that prints nothing, and holds the findings of the holdings, of the portfolio, and of their correlations. */
export function findings(assets: SeriesFindings[], found: PortfolioFindings, together: Comovement): Prose {
  const [own] = (findingsOutput([found]).findings as { series: object[] }).series;
  const [reasons, remarks] = [false, true].map((minor) =>
    portfolioReasons(found, minor).map((reason) => plainText(reason)),
  );
  return findingsOutput(assets, { portfolio: { ...own, reasons, remarks }, together: together.findings });
}

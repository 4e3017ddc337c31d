import type { MinimumVariance, PortfolioRisk, PortfolioRiskRow } from "../../evaluation/portfolio/types.js";
import type { RiskMeasures } from "../../evaluation/risk/types.js";
import { mean, sum } from "../../math/vectors.js";
import type { MultivariatePaths, MultivariateSimulation } from "../../models/correlation/types.js";
import type { Cell, NumberFormat, Table, Text } from "../types.js";
import { term } from "../typeset/text.js";
import { type Field, field, percent, spaced, tabulate, when, whole } from "./cells.js";
import { connectednessTable } from "./connectedness.js";
import { seriesTable } from "./data.js";
import { pathsTable } from "./forecasts.js";
import { alone, covarianceForecastTable, covarianceTable, doubtNotes, multivariateTable } from "./multivariate.js";
import { amount } from "./risk.js";

const SHARE: NumberFormat = { percent: 1 };

/** The format of a row's money, with no more digits than any simulation behind it supports. */
function moneyFormat({ money, simulationError }: PortfolioRiskRow): NumberFormat {
  if (simulationError) return { significant: simulationError.valueAtRisk > 0.01 ? 2 : 3 };
  return Math.abs(money?.valueAtRisk ?? 0) >= 100 ? "integer" : { significant: 3 };
}

/** A row for each holding, with its part in each measure of risk, and the portfolio's beneath. */
function portfolioRiskTable(risk: PortfolioRisk): Table {
  const { holdings, rows, unit, volatility, position, origin, label } = risk;
  // The row after the holdings is their total.
  const total = holdings.length;
  const part = (values: number[], i: number): number => (i === total ? sum(values) : values[i]);
  const column = (key: "weight" | "contribution"): number[] => holdings.map((holding) => holding[key]);
  const isRelative = rows.every(({ simple }) => simple !== null);
  const isLong = rows.some(({ horizon }) => horizon > 1);
  const measure = (group: Text, key: keyof RiskMeasures): Field<number>[] =>
    rows.map((row) => {
      const parts = row.contributions.map((measures) => measures[key]);
      const cell = (i: number): Cell => {
        if (position !== null) return { value: position * part(parts, i), format: moneyFormat(row) };
        return amount(part(parts, i), isRelative ? "decimal" : "level", row.simulationError ? 1 : 2);
      };
      return field(
        isLong ? [percent(row.level), ", ", whole(row.horizon)] : percent(row.level),
        cell,
        undefined,
        group,
      );
    });
  const own = term("Volatility");
  return tabulate(
    term("Risk of the portfolio, and each holding's part in it"),
    [...holdings.keys(), total],
    [
      field(term("Series"), (i) => (i === total ? { strong: term("Portfolio") } : holdings[i].name)),
      position === null
        ? field(term("Weight"), (i) => part(column("weight"), i), isRelative ? SHARE : undefined)
        : field(
            term("Position"),
            (i) => position * part(column("weight"), i),
            position >= 1000 ? "integer" : undefined,
          ),
      field(term("Own"), (i) => amount(holdings[i]?.volatility ?? volatility, unit), undefined, own),
      field(term("Share"), (i) => part(column("contribution"), i) / volatility, SHARE, own),
      ...measure(term("Value at risk"), "valueAtRisk"),
      ...measure(term("Expected shortfall"), "expectedShortfall"),
    ],
    [
      spaced([
        term("The model is {0}.", label),
        ...(origin ? [term("The last observation is that of {0}.", when(origin))] : []),
        term(
          "Volatility is that of the next period. A loss is negative, and the holdings' parts sum to the portfolio's.",
        ),
        ...(isLong ? [term("Each heading gives the level, then the periods for which the positions are held.")] : []),
      ]),
      ...doubtNotes(risk),
    ],
  );
}

function minimumVarianceTable(result: MinimumVariance): Table {
  const { names, weights, next, unit, label } = result;
  const past = term("In the sample");
  const over = (heading: Text, summary: (values: number[]) => number): Field<number> =>
    field(heading, (i) => (weights[i].length > 0 ? summary(weights[i]) : null), SHARE, past);
  return tabulate(
    term("Minimum-variance weights"),
    [...names.keys()],
    [
      field(term("Series"), (i) => names[i]),
      field(term("Next period"), (i) => next.weights[i], SHARE),
      over(term("Mean"), mean),
      over(term("Lowest"), (values) => values.reduce((a, b) => Math.min(a, b))),
      over(term("Highest"), (values) => values.reduce((a, b) => Math.max(a, b))),
    ],
    [
      spaced([
        term("The model is {0}.", label),
        term(
          "The next period's weights have a volatility of {0}. A negative weight is a short sale.",
          amount(next.volatility, unit),
        ),
      ]),
      ...doubtNotes(result),
    ],
  );
}

/** The table of each kind of result for several series. */
export const MULTIVARIATE_TABLES = {
  "multivariate-fit": multivariateTable,
  covariance: alone(covarianceTable),
  "covariance-forecast": alone(covarianceForecastTable),
  "multivariate-simulation": alone(({ returns }: MultivariateSimulation) => seriesTable(returns)),
  "multivariate-paths": alone(({ margins }: MultivariatePaths) => pathsTable(margins)),
  "portfolio-risk": alone(portfolioRiskTable),
  "minimum-variance": alone(minimumVarianceTable),
  connectedness: alone(connectednessTable),
};

// Results about several series at once.
import type { Covariance, CovarianceForecast, MultivariateSimulation } from "../../models/correlation/types.js";
import { numbered } from "../../models/labels.js";
import type { Connectedness } from "../../stats/connectedness/connectedness.js";
import type { ResultOf } from "../results.js";
import { type Column, fromColumns, fromRows, type Parts, type Row, withDoubts } from "./sheet.js";

/** A row for each pair of series, a series and itself included. */
const pairsOf = (names: string[], covariance: number[][], correlation: number[][], when: Row): Row[] =>
  names.flatMap((first, i) =>
    names.slice(i).map((second, k) => ({
      ...when,
      first,
      second,
      covariance: covariance[i][i + k],
      correlation: correlation[i][i + k],
    })),
  );

export function covarianceParts({ covariance, correlation, ...rest }: Covariance): Parts {
  return {
    sheets: [withDoubts(fromRows("Covariances", pairsOf(rest.names, covariance, correlation, {})), rest)],
    rest,
  };
}

export function covarianceForecastParts({ covariance, correlation, dates, ...rest }: CovarianceForecast): Parts {
  const rows = covariance.flatMap((matrix, h) =>
    pairsOf(rest.names, matrix, correlation[h], { date: dates?.[h], horizon: h + 1 }),
  );
  return { sheets: [withDoubts(fromRows("Covariances", rows), rest)], rest };
}

export function simulationsParts({ returns, volatility, ...rest }: MultivariateSimulation): Parts {
  const columns = numbered(rest.names).flatMap((name, i): Column[] => [
    [name, returns[i].values],
    [`${name} volatility`, volatility[i]],
  ]);
  return { sheets: [fromColumns("Simulation", columns)], rest };
}

export function weightsParts({ periods, weights, volatility, ...rest }: ResultOf<"minimum-variance">): Parts {
  const columns = rest.names.map((name, i): Column => [name, weights[i]]);
  return {
    sheets: [withDoubts(fromColumns("Weights", [["date", periods], ...columns, ["volatility", volatility]]), rest)],
    rest,
  };
}

export function connectednessParts({ names, shares, to, from, net, ...rest }: Connectedness): Parts {
  const columns = names.map((name, j): Column => [name, shares.map((row) => row[j])]);
  const totals = Object.entries({ "from others": from, "to others": to, net });
  return { sheets: [fromColumns("Shares", [["series", names], ...columns, ...totals])], rest };
}

// The data and tables of Kukal and Tran (2014).

import { basename } from "node:path";
import { UsageError, VolbookError } from "../../base/errors.js";
import { knownOptions } from "../../base/options.js";
import { datesOf } from "../../data/align.js";
import { forwardPremium, yearsOf } from "../../data/derived/forward-premium.js";
import { readSeries } from "../../data/index.js";
import type { SeriesOptions } from "../../data/options.js";
import { openTable } from "../../data/read/layout/table.js";
import type { Series } from "../../data/series.js";
import { announceNotes, listed, quoted } from "../../data/wording.js";
import type { Fit } from "../../models/types.js";
import { decimals, distinct, evenField, field, nameField, tabulate } from "../../present/tables/cells.js";
import type { Table } from "../../present/types.js";
import { term } from "../../present/typeset/text.js";
import { describe } from "../../stats/index.js";
import { filesOf } from "../sample/sample.js";
import { ForwardMarket } from "../sample/simulated/forwards.js";

/** A forward contract, by the names of the columns that hold its quotes. Interest is in percent a year. */
export interface Contract {
  name: string;
  tenor: string;
  spot: string;
  /** Give this, or `points` and `pointSize`. */
  forward?: string;
  points?: string;
  pointSize?: number;
  rate: string;
  foreignRate: string;
}

export interface Forwards {
  /** Spot rates, forwards and interest rates, each once. */
  inputs: Series[];
  /** One for each contract, in percent a year. */
  premia: Series[];
  /** The names of the files, without their folders. */
  files: string[];
  /** What is made up: `all` without a file, and `premia` (with the interest rates) for a file of spot rates alone. */
  simulated: "all" | "premia" | "nothing";
}

const ROLES = ["spot", "forward", "points", "rate", "foreignRate"] as const;
const columnsOf = (contract: Contract): string[] => ROLES.flatMap((role) => contract[role] ?? []);

function checkContracts(contracts: Contract[]): void {
  if (!Array.isArray(contracts) || contracts.length === 0) throw new UsageError("contracts needs a list of contracts.");
  for (const [i, contract] of contracts.entries()) {
    knownOptions(`Contract ${i + 1}`, Object(contract), ["name", "tenor", "pointSize", ...ROLES]);
    const missing = (["name", "tenor", "spot", "rate", "foreignRate"] as const).find((key) => !contract?.[key]);
    if (missing) throw new UsageError(`Contract ${i + 1} has no ${missing}. Add it under contracts.`);
  }
}

/** The columns that the contracts name, with forwards that carry a simulated premium. */
function simulatedColumns(contracts: Contract[], spots: Series[]): Series[] {
  const market = new ForwardMarket();
  return contracts.flatMap((contract) => {
    const spot = spots.find(({ name }) => name === contract.spot) ?? market.spot(contract.spot);
    const dates = datesOf(spot, "a forward premium");
    const [rate, foreign] = [contract.rate, contract.foreignRate].map((name) => market.interest(name, dates));
    const premium = market.premium(contract.points ?? contract.forward ?? "", dates);
    // An interest rate that two contracts share has the dates of the first, and is held beyond them.
    const at = ({ values }: Series, t: number): number => values[Math.min(t, values.length - 1)];
    const values = spot.values.map((s, t) => {
      const f = s * Math.exp(((at(rate, t) - at(foreign, t) - premium.values[t]) * yearsOf(contract.tenor)) / 100);
      return contract.points ? (f - s) / (contract.pointSize ?? 1) : f;
    });
    return [spot, { ...premium, values }, rate, foreign];
  });
}

/** Reads the quotes of forward contracts and finds their premia, or simulates what there is no file for. */
export function readForwards(params: {
  data?: string | string[];
  read?: SeriesOptions;
  contracts: Contract[];
}): Forwards {
  const { contracts } = params;
  checkContracts(contracts);
  const files = filesOf(params);
  const wanted = distinct(contracts.flatMap(columnsOf));
  // Left to itself, the reader would take a column called "rate" or "price" for the only series.
  const labels = files.length === 1 ? openTable(files[0], params.read ?? {}).columns.map(({ label }) => label) : [];
  const present = wanted.filter((name) => labels.includes(name));
  const chosen = present.length > 0 && { column: present };
  const found = files.length > 0 ? readSeries(files, { input: "prices", ...chosen, ...params.read }) : [];
  const missing = wanted.filter((column) => !found.some(({ name }) => name === column));
  const spots = distinct(contracts.map(({ spot }) => spot));
  // A column of another name may be a forward that the contracts misname, and must not be simulated over.
  const held = params.read?.column === undefined ? Math.max(found.length, labels.length) : found.length;
  const onlySpots = held === spots.length && spots.every((spot) => !missing.includes(spot));
  const simulated = files.length === 0 ? "all" : onlySpots ? "premia" : "nothing";
  if (simulated === "nothing" && missing.length > 0) {
    const place = listed(files.map((file) => basename(file)));
    const others = listed((labels.length > 0 ? labels : found.map(({ name }) => name)).map(quoted), 8);
    throw new VolbookError(
      `${place}: there is no column ${listed(missing.map(quoted))}, only ${others}. Rename the columns, or name them in the parameter contracts.`,
    );
  }
  if (simulated === "premia") announceNotes(["The data has spot rates alone, so all other quotes are simulated."]);
  const columns = simulated === "nothing" ? found : simulatedColumns(contracts, found);
  const column = (name: string): Series => columns.find((series) => series.name === name) as Series;
  const premia = contracts.map(({ name, tenor, pointSize, spot, forward, points, rate, foreignRate }) =>
    forwardPremium(
      {
        spot: column(spot),
        ...(forward && { forward: column(forward) }),
        ...(points && { points: column(points) }),
        rate: column(rate),
        foreignRate: column(foreignRate),
      },
      { name, tenor, pointSize },
    ),
  );
  return { inputs: wanted.map(column), premia, files: files.map((file) => basename(file)), simulated };
}

/** Summary statistics with the median, and with a kurtosis that is 3 for the normal distribution. */
export function levelsTable(series: Series[]): Table {
  const list = series.map(describe);
  return tabulate(term("Summary statistics"), list, [
    nameField(),
    evenField(term("Mean"), list, ({ mean }) => mean),
    evenField(term("Median"), list, ({ median }) => median),
    evenField(term("Maximum"), list, ({ max }) => max),
    evenField(term("Minimum"), list, ({ min }) => min),
    evenField(term("Std. dev."), list, ({ sd }) => sd),
    field(term("Skewness"), ({ skewness }) => skewness, decimals(2)),
    field(term("Kurtosis"), ({ kurtosis }) => kurtosis, decimals(2)),
  ]);
}

/** The log-likelihood of each series under each of several named ways to fit it. */
export function likelihoodTable(fits: Record<string, Fit[]>): Table {
  const [first] = Object.values(fits);
  const cell = ({ logLikelihood, converged }: Fit) => ({ number: logLikelihood, marks: converged ? "" : "‡" });
  return tabulate(
    term("Log-likelihood"),
    [...first.keys()],
    [
      field(term("Series"), (i) => first[i].series.name),
      ...Object.entries(fits).map(([name, list]) => field(name, (i: number) => cell(list[i]), decimals(2))),
    ],
    [Object.values(fits).some((list) => list.some(({ converged }) => !converged)) && term("‡ Did not converge.")],
  );
}

import type { AutoForecast } from "../../evaluation/types.js";
import { times } from "../../math/vectors.js";
import { acrossPaths } from "../../models/forecasting/paths.js";
import type { Forecast } from "../../models/forecasting/types.js";
import type { SimulatedPaths, Simulation } from "../../models/index.js";
import { numbered } from "../../models/labels.js";
import type { Span, Table, Text } from "../types.js";
import { term } from "../typeset/text.js";
import { digits, distinct, field, percent, stacked, tabulate, warningsOf, when, whole } from "./cells.js";
import { endsTable } from "./data.js";
import { amount } from "./risk.js";

/** What a recommended forecast is made of, and what was left out of it. Any other forecast has no such notes. */
export function memberNotes(forecast: Forecast): Text[] {
  const { members, leftOut = [] } = forecast as Partial<AutoForecast>;
  if (!members) return [];
  const parts = members.flatMap(({ model, weight }, i): Span[] => [
    `${i > 0 ? ", " : ""}${model} `,
    { value: weight, format: { percent: Number.isInteger(100 * weight) ? 0 : 1 } },
  ]);
  const absent = distinct(leftOut.map(({ reason }) => reason)).map((reason) => {
    const models = leftOut.filter((each) => each.reason === reason).map(({ model }) => model);
    return `Left out: ${models.join(", ")}. ${reason}`;
  });
  return [term("The forecast for the next period is made of {0}.", parts), ...absent];
}

const PATH_QUANTILES = [0.01, 0.05, 0.5, 0.95, 0.99];

const METHODS = {
  "closed-form": term("Expectations are in closed form."),
  simulation: term("Expectations are by simulation."),
  bootstrap: term("The expectation is taken over paths drawn from the standardised residuals."),
  residuals: term("Expectations are over the standardised residuals."),
};

export const TARGETS = {
  variance: term("A volatility forecast is the root of the expected variance."),
  native: term("A volatility forecast is the model's own recursion, iterated in expectation."),
};

function forecastTable(forecast: Forecast): Table {
  const {
    label,
    origin,
    dates,
    annualized,
    warnings = [],
    mean,
    volatility,
    cumulativeVariance,
    intervals,
    target,
    method,
  } = forecast;
  const members = memberNotes(forecast);
  const yearly = (value: number): ReturnType<typeof amount> => amount(value, forecast.unit);
  const bounds = intervals.flatMap(({ coverage, volatility: { lower, upper } }) => {
    const group = term("{0} interval of volatility", percent(coverage));
    return [
      field(term("Lower"), (i: number) => lower[i], digits(4), group),
      field(term("Upper"), (i: number) => upper[i], digits(4), group),
    ];
  });
  return tabulate(
    origin ? term("Forecasts of {0} from {1}", label, when(origin)) : term("Forecasts of {0}", label),
    times(mean.length, (i) => i),
    [
      field(term("Horizon"), (i) => i + 1),
      !!dates && field(term("Date"), (i) => when(dates[i])),
      field(term("Mean"), (i) => mean[i], digits(4)),
      field(term("Volatility"), (i) => volatility[i], digits(4)),
      !!annualized &&
        field(
          term("Annualised"),
          (i) => yearly(annualized[i]).value,
          yearly(Math.min(...annualized.slice(0, 100))).format,
        ),
      field(term("Volatility of the sum"), (i) => Math.sqrt(cumulativeVariance[i]), digits(4)),
      ...bounds,
    ],
    [...(members.length > 0 ? members : [[TARGETS[target], " ", METHODS[method]]]), ...warnings],
  );
}

/** One forecast in full, or the volatility of several side by side. */
export function forecastsTable(list: Forecast[]): Table {
  if (list.length === 1) return stacked(list, forecastTable);
  const severalSeries = distinct(list.map(({ name }) => name)).length > 1;
  const { dates, volatility: longest } = list.reduce((a, b) => (b.volatility.length > a.volatility.length ? b : a));
  const labels = severalSeries ? list.map(({ label }) => label) : numbered(list.map(({ label }) => label));
  const shareDates = dates && list.every((each) => each.dates?.every((date, i) => date === dates[i]));
  return tabulate(
    term("Volatility forecasts"),
    times(longest.length, (i) => i),
    [
      field(term("Horizon"), (i) => i + 1),
      Boolean(shareDates) && field(term("Date"), (i) => when(dates?.[i] ?? i)),
      ...list.map(({ name, volatility }, k) =>
        field(labels[k], (i: number) => volatility[i] ?? null, digits(4), severalSeries ? name : undefined),
      ),
    ],
    [
      ...distinct(list.map(({ target }) => TARGETS[target])),
      ...warningsOf(
        list.filter(({ usable }) => usable === false),
        ({ name, label }) => (severalSeries ? `${name}, ${label}` : label),
      ),
    ],
  );
}

export const simulationTable = (list: Simulation[]): Table =>
  stacked(
    list.map((simulation) => ({ ...simulation, name: simulation.label })),
    ({ returns: { values }, volatility }) =>
      endsTable(term("{0} simulated returns", whole(values.length)), null, [
        [term("Return"), values],
        [term("Volatility"), volatility],
      ]),
  );

/** Quantiles across the paths at each step: of the price where there is one, and else of the return. */
export const pathsTable = (list: SimulatedPaths[]): Table =>
  stacked(list, ({ label, dates, returns, prices, warnings }) => {
    const steps = acrossPaths(prices ?? returns, PATH_QUANTILES);
    return tabulate(
      term("{0} simulated paths of {1}", whole(returns.length), label),
      times(returns[0].length, (h) => h),
      [
        field(term("Horizon"), (h) => h + 1),
        !!dates && field(term("Date"), (h) => when(dates[h])),
        ...PATH_QUANTILES.map((p, i) =>
          field(
            percent(p),
            (h: number) => steps[i][h],
            digits(prices ? 5 : 3),
            prices ? term("Quantiles of the price") : term("Quantiles of the return"),
          ),
        ),
      ],
      warnings,
    );
  });

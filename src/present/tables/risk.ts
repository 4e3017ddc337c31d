import type { Series } from "../../data/series.js";
import type { RiskMeasures, RiskRow, ValueAtRisk } from "../../evaluation/types.js";
import type { Cell, NumberFormat, Table, Text } from "../types.js";
import { term } from "../typeset/text.js";
import { decimals, digits, distinct, field, percent, spaced, stacked, tabulate, warningsOf, when } from "./cells.js";

const METHODS = {
  parametric: term("Innovations follow the fitted distribution."),
  "filtered-historical": term("Innovations are drawn from the standardised residuals."),
  "extreme-value": term("Innovations follow the standardised residuals, with a generalised Pareto law in each tail."),
};

export const SIDES = { long: term("long"), short: term("short") };

const placesFor = (value: number, count: number): number => count - 1 - Math.floor(Math.log10(Math.abs(value) || 1));

/** A return or a volatility, in percent unless it is a change of price, and with at least two digits. */
export function amount(value: number, unit: Series["unit"], places = 2): { value: number; format: NumberFormat } {
  if (unit === "level") return { value, format: digits(places + 1) };
  const fraction = unit === "percent" ? value / 100 : value;
  return { value: fraction, format: { percent: Math.min(10, Math.max(places, placesFor(100 * fraction, 2))) } };
}

/** One measure of a row: as a simple return, in the series' own units or in money. Simulation limits its digits. */
export function riskFigure(
  row: RiskRow,
  key: keyof RiskMeasures,
  inMoney = false,
): { value: number; format: NumberFormat } {
  const value = ((inMoney ? row.money : row.simple) ?? row)[key];
  const error = row.simulationError?.[key];
  // The last digit shown is the first that the error reaches.
  const supported = (shown: number): number =>
    error ? Math.max(placesFor(shown, 2), placesFor(2 * error * shown, 1)) : Number.POSITIVE_INFINITY;
  if (row.simple && !inMoney) {
    const places = Math.min(Math.max(2, placesFor(100 * value, 2)), supported(100 * value));
    // A long position that keeps something must not read as wholly lost.
    const kept = value > -1 && value < -0.9 ? Math.min(2, placesFor(100 * (1 + value), 1)) : 0;
    return { value, format: { percent: Math.min(10, Math.max(kept, places)) } };
  }
  const places = Math.min(placesFor(value, inMoney ? 4 : 3), supported(value));
  if (places > 6) return { value, format: digits(2) };
  return {
    value: places < 0 ? Math.round(value * 10 ** places) * 10 ** -places : value,
    format: decimals(Math.max(0, places)),
  };
}

/** A result that was saved without the newer fields is a long position, in the returns of its series. */
function completed(risk: ValueAtRisk): ValueAtRisk {
  if (risk.warnings) return risk;
  const whole = risk.unit === "percent" ? 100 : 1;
  const rows = risk.rows.map((row) => {
    const simple = { valueAtRisk: row.valueAtRisk / whole, expectedShortfall: row.expectedShortfall / whole };
    return { ...row, side: "long" as const, simple: risk.unit === "level" ? null : simple };
  });
  return { ...risk, rows, warnings: [] };
}

export function valueAtRiskTable(results: ValueAtRisk[]): Table {
  const list = results.map(completed);
  const every = list.flatMap(({ rows }) => rows);
  const levels = distinct(every.map(({ level }) => level));
  const [models, origins] = [distinct(list.map(({ label }) => label)), distinct(list.map(({ origin }) => origin))];
  const positions = distinct(list.flatMap(({ position }) => (position ? Math.abs(position) : [])));
  const notes = [
    ...(models.length === 1 ? [term("The model is {0}.", models[0])] : []),
    ...(origins.length === 1 && origins[0] ? [term("The last observation is that of {0}.", when(origins[0]))] : []),
    every.some(({ simple }) => simple)
      ? term("Both measures are returns over the horizon, so a loss is negative.")
      : term("Both measures are changes over the horizon in the series' own units, so a loss is negative."),
    ...(positions.length === 1
      ? [
          term("Amounts are for a position of {0}.", {
            value: positions[0],
            format: Number.isInteger(positions[0]) ? "integer" : digits(6),
          }),
        ]
      : []),
    ...distinct(list.map(({ method }) => METHODS[method])),
  ];
  const doubts = warningsOf(list, ({ name, label }) => (models.length > 1 ? `${name}, ${label}` : name));
  return stacked(list, ({ rows, label, origin, position, unit }) => {
    const lines = (position ? [false, true] : [false]).flatMap((inMoney) =>
      rows.filter(({ level }) => level === rows[0].level).map(({ side, horizon }) => ({ side, horizon, inMoney })),
    );
    type Line = (typeof lines)[0];
    const measure = (group: Text, key: keyof RiskMeasures) =>
      levels.map((level) => {
        const cell = ({ side, horizon, inMoney }: Line): Cell => {
          const row = rows.find((each) => each.level === level && each.horizon === horizon && each.side === side);
          if (!row || inMoney) return row ? riskFigure(row, key, true) : null;
          // Packages of format 1 store the figure in the series' own returns, and are verified against that.
          const figure = { ...riskFigure(row, key), formerly: amount(row[key], unit).value };
          return figure;
        };
        return field(percent(level), cell, undefined, group);
      });
    return tabulate<Line>(
      term("Value at risk and expected shortfall"),
      lines,
      [
        models.length > 1 && field(term("Model"), (line) => (line === lines[0] ? label : "")),
        origins.length > 1 && field(term("As of"), (line) => (line === lines[0] && origin ? when(origin) : "")),
        every.some(({ side }) => side === "short") && field(term("Position"), ({ side }) => SIDES[side]),
        field(term("Horizon"), ({ horizon }) => horizon),
        positions.length > 0 && field(term("Measure"), ({ inMoney }) => (inMoney ? term("amount") : term("return"))),
        ...measure(term("Value at risk"), "valueAtRisk"),
        ...measure(term("Expected shortfall"), "expectedShortfall"),
      ],
      [spaced(notes), ...doubts],
    );
  });
}

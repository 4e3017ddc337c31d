import { timesOf } from "../../data/calendar.js";
import { checkDates, type Series } from "../../data/series.js";
import { times, toArray } from "../../math/vectors.js";
import type { ArmaProperties } from "../../stats/arma/types.js";
import type { Autocorrelations, Correlogram } from "../../stats/types.js";
import { quantityOf } from "../tables/data.js";
import { correlationName } from "../tables/stats.js";
import type { Text } from "../types.js";
import { term } from "../typeset/text.js";
import type { Axis } from "./axes.js";
import type { Panel } from "./panels.js";
import { INK, RED } from "./theme.js";

/** The x axis and positions of dates, or of indices in undated data. */
export function timeline(places: (string | number)[]): { axis: Axis; x: number[] } {
  if (typeof places[0] !== "string") {
    return { axis: { title: term("Observation"), unit: "count" }, x: places.map((index) => Number(index) + 1) };
  }
  return {
    axis: { unit: "time" },
    x: toArray(timesOf(places as string[])),
  };
}

export function timelineOf(series: Series): ReturnType<typeof timeline> {
  checkDates(series);
  return timeline(series.dates ?? times(series.values.length, (i) => i));
}

function linePanel(series: Series, y: number[], axis: Axis): Panel[] {
  const { axis: along, x } = timelineOf(series);
  const thickness = series.quantity === "returns" && y.length > 300 ? 0.6 : 0.9;
  return [{ title: series.name, x: along, y: axis, layers: [{ mark: "line", x, y, thickness }] }];
}

export function seriesPanel(series: Series): Panel[] {
  const { values, quantity, unit } = series;
  const squared = quantity === "variance";
  return linePanel(series, values, {
    title: series.name && quantityOf(series),
    unit: squared ? "level" : unit,
    zero: quantity !== "prices",
  });
}

export const absolutePanel = (series: Series): Panel[] =>
  linePanel(series, series.values.map(Math.abs), { title: term("Absolute return"), unit: series.unit, zero: true });

export const squaredPanel = (series: Series): Panel[] =>
  linePanel(
    series,
    series.values.map((value) => value * value),
    { title: term("Squared return"), zero: true },
  );

function lagPanel(title: Text, quantity: Text, values: number[], band?: number): Panel {
  return {
    title,
    x: { title: term("Lag"), unit: "count", domain: [0, values.length + 1] },
    y: { title: quantity, zero: true },
    layers: [
      { mark: "stems", x: times(values.length, (i) => i + 1), y: values },
      { mark: "levels", x: [], y: [0], color: INK, thickness: 0.5 },
      ...(band ? [{ mark: "levels" as const, x: [], y: [-band, band], color: RED, dash: 1 }] : []),
    ],
  };
}

export const autocorrelationsPanel = (result: Autocorrelations): Panel[] => [
  lagPanel(result.name, correlationName(result), result.values, result.band),
];

export const correlogramPanels = ({ name, rows, squared, band }: Correlogram): Panel[] =>
  [false, true].map((partial) =>
    lagPanel(
      name,
      correlationName({ partial, squared }),
      rows.map((row) => (partial ? row.pacf : row.acf)),
      band,
    ),
  );

/** The theoretical ACF and PACF, or the weights of a process that has neither. */
export const armaPanels = ({ label, acf, pacf, weights }: ArmaProperties): Panel[] =>
  acf && pacf
    ? [lagPanel(label, term("ACF"), acf), lagPanel(label, term("PACF"), pacf)]
    : weightsPanel({ label, weights });

export const weightsPanel = ({ label, weights }: Pick<ArmaProperties, "label" | "weights">): Panel[] => [
  lagPanel(label, term("Weight"), weights),
];

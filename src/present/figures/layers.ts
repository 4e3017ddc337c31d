import { DAY } from "../../data/calendar.js";
import { gathered, sum, times, toArray, typed } from "../../math/vectors.js";
import type { Text } from "../types.js";
import { plainText } from "../typeset/text.js";
import { extent } from "./axes.js";
import { BLUE, DASHES, type Spec, textWidth } from "./theme.js";
import { thin } from "./thin.js";

/** One set of marks. `stems` rise from 0, a `band` lies between `y` and `y2`, and `levels` are horizontal rules at `y`. */
export interface Layer {
  mark: "line" | "points" | "stems" | "band" | "levels";
  x: number[];
  y: number[];
  y2?: number[];
  /** Its entry in the legend; none by default. */
  key?: Text;
  /** Blue by default. */
  color?: string;
  /** An index into the house dashes; solid by default. */
  dash?: number;
  /** Of a line, in pixels; 0.8 by default. */
  thickness?: number;
  /** Of a point, in square pixels; 10 by default. */
  size?: number;
}

/** Rounded to a thousandth of the range or finer, which no eye can tell and which halves the size. */
function rounded(values: number[]): number[] {
  const [low, high] = extent([values]);
  const digits = 4 + (high > low ? Math.max(0, Math.floor(Math.log10(Math.max(-low, high) / (high - low)))) : 0);
  return values.map((value) => (Number.isInteger(value) ? value : Number(value.toPrecision(Math.min(digits, 17)))));
}

export function layerSpec(layer: Layer, x: Spec, y: Spec, width: number): Spec {
  const { mark, color = BLUE, dash = 0, thickness = 0.8, size = 10 } = layer;
  const stroke = { color, strokeWidth: thickness, ...(dash > 0 && { strokeDash: DASHES[dash % DASHES.length] }) };
  if (mark === "levels") {
    return {
      data: { values: rounded(layer.y).map((y) => ({ y })) },
      mark: { type: "rule", ...stroke },
      encoding: { y },
    };
  }
  const [xs, ys] = [typed(layer.x), typed(layer.y)];
  const kept = mark === "line" ? thin(xs, ys, width) : [...xs.keys()];
  const pick = (values: Float64Array): number[] => rounded(toArray(gathered(values, kept)));
  // Columns take half the room of rows, and days less than half that of milliseconds.
  const inDays = x.type === "temporal" && layer.x.every((at) => at % DAY === 0);
  const columns = {
    x: pick(xs).map((at) => (inDays ? at / DAY : at)),
    y: pick(ys),
    ...(layer.y2 && { y2: pick(typed(layer.y2)) }),
  };
  const marks = {
    line: { type: "line", order: false, ...stroke },
    points: { type: "circle", size, opacity: 1, color },
    stems: { type: "rule", color, strokeWidth: Math.max(0.6, Math.min(4, (0.5 * width) / kept.length)) },
    band: { type: "area", order: false, color },
  };
  const y2 = mark === "stems" ? { datum: 0 } : layer.y2 && { field: "y2" };
  return {
    data: { values: [columns] },
    transform: [{ flatten: Object.keys(columns) }, ...(inDays ? [{ calculate: `datum.x * ${DAY}`, as: "x" }] : [])],
    mark: marks[mark],
    encoding: { x, y, ...(y2 && { y2 }) },
  };
}

const SYMBOLS: Record<string, string> = {
  line: "M-1,0L1,0",
  points: "M-0.2,0A0.2,0.2 0 1 1 0.2,0A0.2,0.2 0 1 1 -0.2,0Z",
  band: "M-1,-0.4H1V0.4H-1Z",
};

/**
 * A layer with no data that carries the legend, so that the real ones need no scales. Its scales run over numbers, and
 * the labels come from a parameter, because Vega cannot group by a name such as `__proto__`.
 */
export function legendSpec(layers: Layer[], width: number): { params: Spec[]; layer: Spec } | null {
  const keyed = new Map(layers.flatMap((layer) => (layer.key ? [[plainText(layer.key), layer]] : [])));
  if (keyed.size === 0) return null;
  const widths = [...keyed.keys()].map((key) => textWidth(key, 11) + 40);
  const room = width - 60;
  const columns = sum(widths) < room ? keyed.size : Math.max(1, Math.floor(room / Math.max(...widths)));
  const legend = {
    title: null,
    orient: "bottom",
    offset: 8,
    columns,
    symbolSize: 400,
    symbolOpacity: 1,
    labelLimit: room,
    labelExpr: "legendLabels[datum.value]",
  };
  const by = (value: (layer: Layer) => unknown): Spec => ({
    field: "key",
    type: "nominal",
    scale: { domain: times(keyed.size, (i) => i), range: [...keyed.values()].map(value) },
    legend,
  });
  const encoding = {
    fill: by(({ color = BLUE }) => color),
    stroke: by(({ color = BLUE }) => color),
    strokeDash: by(({ dash = 0 }) => DASHES[dash % DASHES.length]),
    shape: by(({ mark }) => SYMBOLS[mark] ?? SYMBOLS.line),
  };
  return {
    params: [{ name: "legendLabels", value: [...keyed.keys()] }],
    layer: { data: { values: [] }, mark: { type: "point", strokeWidth: 1.4 }, encoding },
  };
}

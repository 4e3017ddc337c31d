// Recognises the specifications that `panelFigure` makes. Anything that it does not know leaves a figure to Vega.

import { isDeepStrictEqual } from "node:util";
import { isRecord } from "../../base/options.js";
import { DAY } from "../../data/calendar.js";
import { type Spec, themed } from "../figures/theme.js";

export interface Channel {
  type: "temporal" | "quantitative";
  scale: { zero?: boolean; nice?: boolean; domain?: [number, number] };
  axis: {
    title: string | null;
    format: string;
    tickCount: number;
    tickMinStep?: number;
    labelExpr?: string;
    minExtent?: number;
  };
}

export interface Marks {
  type: "line" | "circle" | "rule" | "area";
  color: string;
  strokeWidth?: number;
  strokeDash?: number[];
  size?: number;
  /** Absent from rules that cross the whole panel. */
  x?: number[];
  y: number[];
  y2?: number[];
}

export interface PlainPanel {
  title: string[];
  width: number;
  height: number;
  x: Channel;
  y: Channel;
  layers: Marks[];
}

export interface Legend {
  columns: number;
  labelLimit: number;
  entries: { label: string; color: string; dash: number[]; shape: string }[];
}

export interface PlainFigure {
  columns: number;
  spacing: number;
  panels: PlainPanel[];
  legend: Legend | null;
  locale?: Spec;
}

const PERCENT_SIGN = "datum.label + '%'";

/** Thrown at whatever only Vega can draw. */
export class Unusual extends Error {}

export function expectThat(condition: unknown): asserts condition {
  if (!condition) throw new Unusual();
}

/** Each key of an object must have this value, or pass this test. */
type Shape = Record<string, unknown>;

function shaped<T = Spec>(value: unknown, shape: Shape): T {
  expectThat(isRecord(value) && Object.keys(value).every((key) => Object.hasOwn(shape, key)));
  for (const [key, rule] of Object.entries(shape)) {
    expectThat(typeof rule === "function" ? rule(value[key]) : isDeepStrictEqual(value[key], rule));
  }
  return value as T;
}

type Test = (value: unknown) => unknown;
const any: Test = () => true;
const number: Test = Number.isFinite;
const positive: Test = (value) => Number.isFinite(value) && (value as number) > 0;
const string: Test = (value) => typeof value === "string";
const boolean: Test = (value) => typeof value === "boolean";
const color: Test = (value) => typeof value === "string" && /^#[\da-f]{3,6}$/i.test(value);
const listOf =
  (test: Test): Test =>
  (value) =>
    Array.isArray(value) && value.length > 0 && value.every(test);
const optional =
  (test: Test): Test =>
  (value) =>
    value === undefined || test(value);
const like =
  (shape: Shape): Test =>
  (value) =>
    shaped(value, shape);

function channel(value: unknown, field: "x" | "y"): Channel {
  const domain = optional((ends) => listOf(number)(ends) && (ends as number[]).length === 2);
  const axis = { title: (title: unknown) => title === null || string(title), format: string, tickCount: positive };
  if (Object(value).type === "temporal" && field === "x") {
    return shaped(value, { field, type: "temporal", scale: like({ type: "utc", domain }), axis: like(axis) });
  }
  const labels = { tickMinStep: optional(positive), labelExpr: optional((text) => text === PERCENT_SIGN) };
  return shaped(value, {
    field,
    type: "quantitative",
    scale: like({ zero: boolean, nice: boolean, domain }),
    axis: like({ ...axis, ...labels, ...(field === "y" && { minExtent: number, labelFlush: true }) }),
  });
}

const STROKE = { color, strokeWidth: positive, strokeDash: optional(listOf(number)) };
const MARKS: Record<string, Shape> = {
  line: { type: "line", order: false, ...STROKE },
  circle: { type: "circle", size: positive, opacity: 1, color },
  rule: { type: "rule", ...STROKE },
  area: { type: "area", order: false, color },
};

function marksOf(layer: Spec, x: Channel, y: Channel): Marks {
  const { type } = Object(layer.mark);
  expectThat(Object.hasOwn(MARKS, type));
  const mark = shaped<Marks>(layer.mark, MARKS[type]);
  const { values } = shaped<{ values: Spec[] }>(layer.data, { values: listOf(isRecord) });
  if (type === "rule" && !layer.transform) {
    shaped(layer, { data: any, mark: any, encoding: { y } });
    return { ...mark, y: values.map((row) => shaped<{ y: number }>(row, { y: number }).y) };
  }
  const column: Test = (list) => listOf(number)(list) && (list as number[]).length === Object(values[0].y).length;
  const columns = { x: column, y: column, ...(type === "area" && { y2: column }) };
  const data = shaped<Required<Pick<Marks, "x" | "y">>>(values[0], columns);
  const inDays = Object(layer.transform).length === 2;
  const transform = [
    { flatten: Object.keys(columns) },
    ...(inDays ? [{ calculate: `datum.x * ${DAY}`, as: "x" }] : []),
  ];
  const y2 = type === "area" ? { field: "y2" } : type === "rule" && { datum: 0 };
  shaped(layer, { data: () => values.length === 1, mark: any, transform, encoding: { x, y, ...(y2 && { y2 }) } });
  const stems = type === "rule" && { y2: data.y.map(() => 0) };
  return { ...mark, ...data, ...stems, x: inDays ? data.x.map((day) => day * DAY) : data.x };
}

function legendOf(layer: Spec, params: unknown): Legend {
  const [{ value: labels }] = (Array.isArray(params) && params.length === 1 ? params : [null]).map((param) =>
    shaped<{ value: string[] }>(param, { name: "legendLabels", value: listOf(string) }),
  );
  const legend = shaped<Legend>(Object(layer.encoding).fill?.legend, {
    ...{ title: null, orient: "bottom", offset: 8, columns: positive, symbolSize: 400, symbolOpacity: 1 },
    ...{ labelLimit: positive, labelExpr: "legendLabels[datum.value]" },
  });
  const by = (test: Test): Test => {
    const range: Test = (list) => listOf(test)(list) && (list as unknown[]).length === labels.length;
    return like({ field: "key", type: "nominal", legend, scale: like({ domain: [...labels.keys()], range }) });
  };
  const { encoding } = shaped<{ encoding: Record<string, { scale: { range: never[] } }> }>(layer, {
    data: { values: [] },
    mark: { type: "point", strokeWidth: 1.4 },
    encoding: like({
      fill: by(color),
      stroke: Object(layer.encoding).fill,
      strokeDash: by(listOf(number)),
      shape: by(string),
    }),
  });
  const [colors, dashes, shapes] = ["fill", "strokeDash", "shape"].map((key) => encoding[key].scale.range);
  const entries = labels.map((label, i) => ({ label, color: colors[i], dash: dashes[i], shape: shapes[i] }));
  return { columns: legend.columns, labelLimit: legend.labelLimit, entries };
}

export function plainFigure(spec: Spec): PlainFigure {
  const { config } = themed({ config: { aria: false, mark: { aria: false, tooltip: true } } });
  const { concat, columns, spacing } = shaped<PlainFigure & { concat: unknown[] }>(spec, {
    ...{ $schema: any, usermeta: any, params: any, columns: positive, spacing: number, concat: listOf(any) },
    config: like({ ...(config as Spec), locale: any }),
  });
  let legend: Legend | null = null;
  const panels = concat.map((view, i): PlainPanel => {
    const { title, width, height, layer } = shaped<PlainPanel & { title?: { text: string[] }; layer: Spec[] }>(view, {
      ...{ title: optional(like({ text: listOf(string) })), width: positive, height: positive },
      layer: listOf(isRecord),
    });
    const hasLegend = i === 0 && Object(layer.at(-1)?.mark).type === "point";
    if (hasLegend) legend = legendOf(layer.at(-1) as Spec, spec.params);
    const drawn = hasLegend ? layer.slice(0, -1) : layer;
    const encoding = Object(drawn.find((one) => Object(one.encoding).x)?.encoding);
    const [x, y] = [channel(encoding.x, "x"), channel(encoding.y, "y")];
    return { title: title?.text ?? [], width, height, x, y, layers: drawn.map((one) => marksOf(one, x, y)) };
  });
  return { columns, spacing, panels, legend, locale: Object(spec.config).locale };
}

import { DAY } from "../../data/calendar.js";
import type { Series } from "../../data/series.js";
import type { Text } from "../types.js";
import { plainText } from "../typeset/text.js";
import type { Spec } from "./theme.js";

export interface Axis {
  title?: Text;
  /** `time` values are milliseconds since 1970 in UTC; `count` values are whole; the units of returns are set in percent. */
  unit?: Series["unit"] | "time" | "count";
  /** Whether the axis must reach 0; false by default. */
  zero?: boolean;
  /** That of the data by default. */
  domain?: [number, number];
}

export function extent(columns: number[][]): [number, number] {
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const values of columns) {
    for (const value of values) {
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return [low, high];
}

/** The format of the labels, and the least time between two that it tells apart. */
function timeLabels(low: number, high: number): [format: string, step: number] {
  const span = high - low;
  if (span > 900 * DAY) return ["%Y", 240 * DAY];
  if (span > 180 * DAY) return ["%b %Y", 20 * DAY];
  const daily = span > 8 * DAY || (low % DAY === 0 && high % DAY === 0);
  return daily ? ["%-d %b %Y", DAY] : ["%-d %b %H:%M", 60_000];
}

export const titleOf = (axis?: Axis): string | undefined => axis && plainText(axis.title ?? "");

/** The encoding of one of a panel's axes. */
export function channel(
  field: "x" | "y",
  axis: Axis,
  [low, high]: [number, number],
  size: number,
  titled: boolean,
): Spec {
  const title = (titled && titleOf(axis)) || null;
  const tickCount = Math.max(3, Math.min(8, Math.floor(size / (field === "x" ? 50 : 28))));
  const domain = axis.domain ? { domain: axis.domain } : {};
  if (axis.unit === "time") {
    const [format, step] = timeLabels(low, high);
    const room = Math.min(10, Math.floor(size / (format === "%Y" ? 40 : 66)));
    const count = Math.max(1, Math.min(Math.max(2, room), Math.floor((high - low) / step)));
    return { field, type: "temporal", scale: { type: "utc", ...domain }, axis: { title, format, tickCount: count } };
  }
  const largest = Math.max(-low, high);
  const labels = {
    decimal: { format: "~%" },
    percent: { format: ",~f", labelExpr: "datum.label + '%'" },
    count: { format: ",d", tickMinStep: 1 },
    level: { format: largest >= 1e7 || (largest > 0 && largest < 1e-3) ? "~e" : ",~f" },
  }[axis.unit ?? "level"];
  return {
    field,
    type: "quantitative",
    scale: { zero: axis.zero ?? false, nice: field === "y" && !axis.domain, ...domain },
    axis: { title, tickCount, ...labels, ...(field === "y" && { minExtent: 26, labelFlush: true }) },
  };
}

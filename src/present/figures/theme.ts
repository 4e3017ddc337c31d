import { isRecord } from "../../base/options.js";
/** A Vega-Lite specification, or a part of one. */
export type Spec = Record<string, unknown>;

export const FONT = '"STIX Two Text", "Times New Roman", serif';
export const TITLE_SIZE = 12;

export const INK = "#1a1a1a";
export const BLUE = "#00487c";
export const RED = "#c8500a";
/** For what lies behind the subject: returns under a volatility, realized volatility under its forecast. */
export const GREY = "#b4b4b4";
export const PALE_BLUE = "#a9c8e0";

// Blue against orange is the pair that every common kind of colour blindness keeps. Neighbours differ in lightness,
// and lines in their dashes too, so that a greyscale print loses nothing.
export const COLORS = [BLUE, "#e08a00", INK, "#3fa7d6", RED, "#00876c", "#8e4585", "#8c8c8c"];
export const DASHES = [
  [1, 0],
  [5, 2],
  [1.5, 1.5],
  [6, 2, 1.5, 2],
  [9, 3],
  [3, 3],
  [1, 3],
  [9, 2, 3, 2],
];

const THEME: Record<string, unknown> = {
  font: FONT,
  background: "white",
  padding: 4,
  view: { stroke: null, continuousWidth: 540, continuousHeight: 220 },
  mark: { color: BLUE },
  line: { strokeWidth: 1.2, strokeJoin: "round" },
  title: { fontSize: TITLE_SIZE, fontWeight: "bold", color: INK, anchor: "start", frame: "group", offset: 5 },
  axis: {
    labelFontSize: 10.5,
    labelColor: INK,
    labelSeparation: 5,
    titleFontSize: 11,
    titleFontWeight: "normal",
    titleColor: INK,
    domainColor: "#666",
    domainWidth: 0.6,
    tickColor: "#666",
    tickWidth: 0.6,
    tickSize: 3,
    gridColor: "#e6e6e6",
    gridWidth: 0.5,
  },
  axisX: { grid: false },
  legend: { labelFontSize: 11, titleFontSize: 11, labelColor: INK, titleColor: INK },
  header: { labelFontSize: TITLE_SIZE, titleFontSize: TITLE_SIZE },
  range: { category: COLORS, ramp: { scheme: "cividis" }, heatmap: { scheme: "cividis" } },
};

/** The specification with the house theme beneath its own `config`. */
export function themed(spec: Spec): Spec {
  const config = { ...THEME };
  for (const [key, own] of Object.entries(isRecord(spec.config) ? spec.config : {})) {
    const house = config[key];
    config[key] = isRecord(own) && isRecord(house) ? { ...house, ...own } : own;
  }
  return { ...spec, config: structuredClone(config) };
}

/** The width of text in our face, from classes of letters, so that a layout is the same on every machine. */
export function textWidth(text: string, fontSize: number): number {
  let ems = 0;
  for (const letter of text) {
    if (/[ijlftrI.,:;'|!()[\] -]/.test(letter)) ems += 0.31;
    else if (/[mwMW%@]/.test(letter) || letter > "\u2e7f") ems += 0.92;
    else ems += /[\p{Lu}−=+<>&]/u.test(letter) ? 0.7 : 0.51;
  }
  return Math.ceil(ems * fontSize);
}

/** Vega reads the quoted words `if`, `constructor`, `__proto__` and their like as names. A space, which it trims, stops it. */
export const literal = (words: string): string => (words === "if" || words in {} ? `${words} ` : words);

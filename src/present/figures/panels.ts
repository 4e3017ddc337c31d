import { VolbookError } from "../../base/errors.js";
import { times } from "../../math/vectors.js";
import type { Figure, Text } from "../types.js";
import { plainText, term } from "../typeset/text.js";
import { type Axis, channel, extent, titleOf } from "./axes.js";
import { type Layer, layerSpec, legendSpec } from "./layers.js";
import { COLORS, literal, type Spec, TITLE_SIZE, textWidth, themed } from "./theme.js";

/** One plot in a figure. Its title and its layers' keys may be a user's text: they reach Vega only as JSON values. */
export interface Panel {
  title: Text;
  x: Axis;
  y: Axis;
  layers: Layer[];
  /** The index of the layer that the others only set off; 0 by default. */
  subject?: number;
}

/** A panel that has yet to be named. */
export type Body = Omit<Panel, "title">;

export interface Layout {
  /** Of the whole figure, in pixels; 600 by default, the width of a page's text. */
  width?: number;
  /** Of each panel's plotting area, in pixels; by default it suits the number of panels. */
  height?: number;
  /** Panels side by side; by default 1 to 3, by their number. */
  columns?: number;
}

const PAGE = { width: 600, height: 780 };
/** What a panel's axes take beside and below it, and the gap between panels. */
const MARGIN = { left: 41, bottom: 22, gap: 12 };

export const panelWidthFor = (width: number, across: number): number =>
  Math.max(40, Math.floor((width - 24 - (across - 1) * MARGIN.gap) / across) - MARGIN.left);

function grid(titles: string[], { width = PAGE.width, height, columns }: Layout) {
  const count = titles.length;
  const across = Math.min(count, columns ?? (count > 8 ? 3 : 2));
  const panelWidth = panelWidthFor(width, across);
  const rows = Math.ceil(count / across);
  const panelHeight = height ?? (rows === 1 ? (across === 1 ? 170 : 140) : across === 2 && rows < 4 ? 112 : 92);
  const lines = titles.map((title) => wrapped(title, panelWidth));
  const titleHeight = Math.max(...lines.map(({ length }) => length)) * (TITLE_SIZE + 2) + 5;
  const mostRows = Math.max(
    1,
    Math.floor((PAGE.height - 40) / (panelHeight + titleHeight + MARGIN.bottom + MARGIN.gap)),
  );
  // Pages of equal length, so that the last is not a single row.
  const perPage = across * Math.ceil(rows / Math.ceil(rows / mostRows));
  return { across, panelWidth, panelHeight, perPage, lines };
}

/** The title in lines that fit the width, broken at spaces where it has any. */
function wrapped(title: string, width: number): string[] {
  const lines = [""];
  for (const letter of title) {
    const line = lines[lines.length - 1] + letter;
    const space = line.lastIndexOf(" ");
    // Bold letters run wider.
    if (textWidth(line, TITLE_SIZE * 1.07) <= width) lines[lines.length - 1] = line;
    else if (space > 0) lines.splice(-1, 1, line.slice(0, space), line.slice(space + 1));
    else lines.push(letter);
  }
  return lines;
}

/** The panels' subjects in one panel, told apart by colour and dashes and named in the legend. */
export function overlaid(panels: Panel[]): Panel {
  const [{ x, y }] = panels;
  if (panels.some((panel) => panel.x.unit !== x.unit || panel.y.unit !== y.unit)) {
    throw new VolbookError("These results have different units, so they cannot share a panel. Leave out overlay.");
  }
  const layers = panels.map(({ title, layers, subject = 0 }, i) => ({
    ...layers[subject],
    key: title || `${i + 1}`,
    color: COLORS[i % COLORS.length],
    dash: i,
    thickness: 1.2,
  }));
  return { title: "", x: { ...x, domain: undefined }, y, layers };
}

/** Sets panels in a grid as wide as a page. `pages` cuts it where it is longer than one. */
export function panelFigure(panels: Panel[], layout: Layout = {}): Figure {
  const titles = panels.map(({ title }) => plainText(title));
  const { across, panelWidth, panelHeight, perPage, lines } = grid(titles, layout);
  const legend = legendSpec(
    panels.flatMap(({ layers }) => layers),
    layout.width ?? PAGE.width,
  );
  const concat = panels.map(({ title, layers, ...axes }, i) => {
    const place = i % perPage;
    const page = panels.slice(i - place, i - place + perPage);
    const xs = extent(layers.map((layer) => layer.x));
    const ys = extent(layers.flatMap((layer) => [layer.y, layer.y2 ?? []]));
    // An axis is titled at the edge of the grid, and wherever its neighbour's title would be wrong for it.
    const x = channel("x", axes.x, xs, panelWidth, titleOf(page[place + across]?.x) !== titleOf(axes.x));
    const y = channel(
      "y",
      axes.y,
      ys,
      panelHeight,
      place % across === 0 || titleOf(panels[i - 1].y) !== titleOf(axes.y),
    );
    return {
      ...(title && { title: { text: lines[i].map(literal) } }),
      width: panelWidth,
      height: panelHeight,
      layer: [
        ...layers.map((layer) => layerSpec(layer, x, y, panelWidth)),
        ...(legend && place === 0 ? [legend.layer] : []),
      ],
    };
  });
  const texts = panels.flatMap(({ title, x, y, layers }) => [title, x.title, y.title, ...layers.map(({ key }) => key)]);
  const wording = new Map(texts.flatMap((words) => (typeof words === "object" ? [[plainText(words), words]] : [])));
  const spec = {
    $schema: "https://vega.github.io/schema/vega-lite/v5.json",
    usermeta: { volbook: { perPage, wording: [...wording.values()] } },
    ...(legend && { params: legend.params }),
    columns: across,
    spacing: MARGIN.gap,
    concat,
    // A description of every point would triple the time to draw; the caption describes the figure.
    config: { aria: false, mark: { aria: false, tooltip: true } },
  };
  return { kind: "figure", spec: themed(spec) };
}

interface HouseMetadata {
  perPage: number;
  /** What a document's language may translate. */
  wording: Text[];
}

/** Undefined for a specification that `panelFigure` did not make. */
export const houseMetadata = (spec: Spec): HouseMetadata | undefined =>
  (spec.usermeta as { volbook?: HouseMetadata } | undefined)?.volbook;

/** The figure in parts that each fit a page. */
export function pages(figure: Figure): Figure[] {
  const { spec, caption, label } = figure;
  const perPage = houseMetadata(spec)?.perPage;
  const panels = spec.concat;
  if (!perPage || !Array.isArray(panels) || panels.length <= perPage) return [figure];
  return times(Math.ceil(panels.length / perPage), (i) => ({
    kind: "figure",
    spec: { ...spec, concat: panels.slice(i * perPage, (i + 1) * perPage) },
    ...(caption !== undefined && { caption: i === 0 ? caption : term("{0} (continued)", caption) }),
    ...(label !== undefined && { label: i === 0 ? label : `${label}-${i + 1}` }),
  }));
}

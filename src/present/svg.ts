import { createHash } from "node:crypto";
import { VolbookError } from "../base/errors.js";
import { isRecord } from "../base/options.js";
import { drawPanels, FONT_ATTRIBUTE } from "./drawing/draw.js";
import { localized } from "./figures/locale.js";
import { literal, type Spec, textWidth } from "./figures/theme.js";
import type { Figure } from "./types.js";
import type { Lang } from "./typeset/language.js";

/** Vega's expression functions that read the machine's time zone, each with a twin whose name begins `utc`. */
const LOCAL_TIME = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\b(timeFormat|timeParse|timeOffset|datetime|toDate)\(/g;
const UTC_TWINS: Record<string, string> = {
  timeFormat: "utcFormat",
  timeParse: "utcParse",
  timeOffset: "utcOffset",
  datetime: "utc",
  toDate: "utcToDate",
};

/** A date and time that names no zone is in UTC. */
function utcToDate(value: unknown): unknown {
  if (typeof value !== "string") return value;
  const dateOnly = /^\d{4}(-\d\d){0,2}$/.test(value);
  if (dateOnly || /(Z|GMT|UTC|:\d\d(\.\d+)? ?[+-]\d\d:?\d\d)$/.test(value)) return Date.parse(value);
  return value === "" ? null : Date.parse(/\dT\d/.test(value) ? `${value}Z` : `${value} UTC`);
}

/** Rewrites a compiled Vega specification, in place, so that it needs neither the network nor the time zone. */
function confine(node: unknown): void {
  if (Array.isArray(node)) node.forEach(confine);
  if (!isRecord(node)) return;
  if (node.type === "time") node.type = "utc";
  if (node.formatType === "time") node.formatType = "utc";
  if (node.type === "timeunit") node.timezone = "utc";
  if (typeof node.name === "string" && node.url !== undefined) {
    throw new VolbookError(
      `A figure asks for its data from ${JSON.stringify(node.url)}, but figures load nothing. Read the data in a cell and pass it as data: { values }.`,
    );
  }
  for (const [key, value] of Object.entries(node)) {
    const isWording = key === "title" || key === "text" || key === "value";
    if (isWording && Array.isArray(value)) {
      const lines = value.map((line) => (typeof line === "string" ? literal(line) : line));
      Object.defineProperty(node, key, { value: lines });
    }
    if (typeof value !== "string") {
      if (key !== "values") confine(value);
    } else if (isWording) {
      Object.defineProperty(node, key, { value: literal(value) });
    } else if (key === "signal" || key === "expr" || key === "update") {
      const expression = value.replace(LOCAL_TIME, (all, name?: string) => (name ? `${UTC_TWINS[name]}(` : all));
      // Vega-Lite leaves some signals as getters, which an assignment cannot replace.
      Object.defineProperty(node, key, { value: expression });
    }
  }
}

/** Vega numbers its ids from a global counter. These depend on the figure alone, and differ between figures. */
function withOwnIds(svg: string, spec: Spec): string {
  const ids: string[] = [];
  let prefix: string | undefined;
  return svg.replace(/<[^>]*(?: id="|url\(#)[^>]*>/g, (tag) =>
    tag.replace(/( id="|url\(#)((?:clip|gradient_)\d+)/g, (_, lead: string, id: string) => {
      prefix ??= createHash("sha256").update(JSON.stringify(spec)).digest("hex").slice(0, 8);
      if (!ids.includes(id)) ids.push(id);
      return `${lead}v${prefix}-${ids.indexOf(id)}`;
    }),
  );
}

/** The paths that Vega puts behind and in front of each group, where they have neither fill nor stroke. */
export const BLANK_PATHS =
  /<path class="(?:back|fore)ground" aria-hidden="true" d="[^"]*"(?: pointer-events="none")?(?: display="none")?\/>/g;

const shortened = (numbers: string, places: number): string =>
  numbers.replace(/\d+\.\d\d+(?![\de])/g, (x) => `${Number(Number(x).toFixed(places))}`);

/** Without what draws nothing, and with no more digits than a printer can use. */
const compact = (svg: string): string =>
  svg
    .replace(BLANK_PATHS, "")
    .replace(/<[^>]+>/g, (tag) =>
      tag
        .replace(FONT_ATTRIBUTE, "")
        .replace(/ (?:opacity="1"|pointer-events="none")/g, "")
        .replace(/ d="[^"]{400,}"/, (path) => shortened(path, 1))
        .replace(/ (?:transform|x2|y2|stroke-width)="[^"]*"/g, (attribute) => shortened(attribute, 2)),
    )
    .replace(">", `${FONT_ATTRIBUTE}>`);

/** Draws any specification. */
export async function drawWithVega(whole: Spec): Promise<string> {
  const [vega, { compile }] = await Promise.all([import("vega"), import("vega-lite")]);
  const { textMetrics } = vega as unknown as { textMetrics: { width: (item: Spec, text: unknown) => number } };
  textMetrics.width = ({ fontSize = 11, limit }, text) => {
    const width = textWidth(String(text ?? ""), Number(fontSize));
    return Number(limit) > 0 ? Math.min(width, Number(limit)) : width;
  };
  vega.expressionFunction("utcToDate", utcToDate);

  // Vega reports a failed transform to its logger and draws on without it.
  const faults: unknown[] = [];
  const logger = vega.logger(vega.Error, undefined, (_method, _level, args) => faults.push(...args));
  const loader = vega.loader();
  const { sanitize } = loader;
  loader.sanitize = async (uri, options) => {
    if (options?.context === "href" || uri.startsWith("data:")) return sanitize.call(loader, uri, options);
    faults.push(`it asks for ${uri}, but figures load nothing`);
    return { href: "" };
  };

  const { config, ...rest } = whole as { config?: { mark?: Spec } };
  // A picture has no tooltips, and they would be formatted for every point.
  const spec = { ...rest, config: { ...config, mark: { ...config?.mark, tooltip: null } } };
  let svg = "";
  try {
    // Vega writes into the data that it is given.
    const compiled = compile(structuredClone(spec) as never, { logger }).spec;
    confine(compiled);
    const view = new vega.View(vega.parse(compiled), { renderer: "none", loader, logger });
    svg = await view.toSVG().finally(() => view.finalize());
  } catch (error) {
    if (error instanceof VolbookError) throw error;
    faults.push(error);
  }
  if (faults.length > 0) {
    const cause = faults[0] instanceof Error ? faults[0].message : String(faults[0]);
    throw new VolbookError(`A figure cannot be drawn: ${cause.replace(/\.$/, "")}. Check its Vega-Lite specification.`);
  }
  return compact(withOwnIds(svg, spec));
}

/** Draws a figure without a browser. The same figure gives the same text on any machine. */
export async function figureToSvg(figure: Figure, { lang = "en" }: { lang?: Lang } = {}): Promise<string> {
  const [{ scale }, { locale }] = await Promise.all([import("vega-scale"), import("vega-format")]);
  const spec = localized(figure.spec, lang);
  return drawPanels(spec, (own) => ({ scale, locale: locale(own?.number, own?.time) })) ?? drawWithVega(spec);
}

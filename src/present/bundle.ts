import { VolbookError } from "../base/errors.js";
import { isRecord } from "../base/options.js";
import { type Displayable, toDisplayable } from "./display.js";
import { themed } from "./figures/theme.js";
import { figureToSvg } from "./svg.js";
import type { Figure, Prose, Table } from "./types.js";
import { textToHtml } from "./typeset/html.js";
import { tableToHtml } from "./typeset/table-html.js";
import { tableToText } from "./typeset/table-text.js";
import { plainText } from "./typeset/text.js";

/** Representations of one value by MIME type. JSON types hold objects, not strings. */
type Bundle = Record<string, unknown>;

/** Holds `{ version, value }`: a table or prose at full precision, or a figure without its specification. */
export const VOLBOOK_MIME = "application/vnd.volbook+json";
const VERSION = 1;
/** The newest version that JupyterLab 4 and VS Code both draw. Our figures use nothing that it lacks. */
export const VEGA_LITE_MIME = "application/vnd.vegalite.v5+json";

async function toBundle(value: Displayable): Promise<Bundle> {
  if (value.kind === "figure") {
    const { spec, ...rest } = value;
    return {
      "text/plain": value.caption === undefined ? "[Figure]" : `[Figure: ${plainText(value.caption)}]`,
      "image/svg+xml": await figureToSvg(value),
      [VEGA_LITE_MIME]: spec,
      [VOLBOOK_MIME]: { version: VERSION, value: rest },
    };
  }
  const payload = { [VOLBOOK_MIME]: { version: VERSION, value } };
  if (value.kind === "table") return { "text/plain": tableToText(value), "text/html": tableToHtml(value), ...payload };
  return {
    "text/plain": value.paragraphs.map((paragraph) => plainText(paragraph)).join("\n\n"),
    "text/html": value.paragraphs.map((paragraph) => `<p>${textToHtml(paragraph)}</p>`).join("\n"),
    ...payload,
  };
}

/** One bundle for each table, figure or passage that the value shows as; null if it is none of ours. */
export async function toBundles(value: unknown): Promise<Bundle[] | null> {
  const parts = toDisplayable(value);
  if (!parts) return null;
  const bundles: Bundle[] = [];
  for (const part of parts) bundles.push(await toBundle(part));
  return bundles;
}

/** What a bundle was made from. Anyone's Vega-Lite output is a figure too; other bundles give null. */
export function fromBundle(bundle: Bundle): Table | Figure | Prose | null {
  const spec = Object.entries(bundle).find(([type]) => /^application\/vnd\.vegalite\.v\d+[+.]json$/.test(type))?.[1];
  const payload = bundle[VOLBOOK_MIME];
  if (payload === undefined) return isRecord(spec) ? { kind: "figure", spec: themed(spec) } : null;
  const { version, value } = isRecord(payload) ? payload : { version: null, value: null };
  if (typeof version === "number" && version > VERSION) {
    throw new VolbookError(
      `An output was saved in format ${version}, and this volbook reads up to ${VERSION}. Upgrade volbook, or run the notebook again.`,
    );
  }
  if (version === VERSION && isRecord(value)) {
    if (value.kind === "figure" && isRecord(spec)) return { ...value, kind: "figure", spec };
    if (value.kind === "table" && Array.isArray(value.columns) && Array.isArray(value.rows)) return value as never;
    if (value.kind === "prose" && Array.isArray(value.paragraphs)) return value as never;
  }
  throw new VolbookError("A saved output is damaged. Run the notebook again.");
}

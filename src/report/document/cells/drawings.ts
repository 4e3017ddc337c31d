import { sha256 } from "../../../notebook/cache/probes.js";
import type { MimeBundle, Notebook } from "../../../notebook/types.js";
import { fromBundle } from "../../../present/bundle.js";
import { figureToSvg } from "../../../present/svg.js";
import type { Lang } from "../../../present/typeset/language.js";

/** Figures drawn again for a language, kept between compilations for the preview's sake. */
const drawings = new Map<string, string>();
const MOST_DRAWINGS = 200;

/** The drawing of each figure among the outputs, by its bundle. */
export async function drawFigures({ cells }: Notebook, lang: Lang): Promise<Map<MimeBundle, string>> {
  const drawn = new Map<MimeBundle, string>();
  for (const output of cells.flatMap((cell) => (cell.type === "code" ? cell.outputs : []))) {
    const figure = "data" in output ? fromBundle(output.data) : null;
    if (!("data" in output) || figure?.kind !== "figure") continue;
    // Only our own drawing is used; another kernel's might bring styles and ids that clash with the page's.
    const stored = String(output.data["image/svg+xml"]);
    if (lang === "en" && /^<svg xmlns[^>]* class="marks"/.test(stored)) {
      drawn.set(output.data, stored);
      continue;
    }
    const key = sha256(lang + JSON.stringify(figure.spec));
    if (drawings.size > MOST_DRAWINGS) drawings.clear();
    if (!drawings.has(key)) drawings.set(key, await figureToSvg(figure, { lang }));
    drawn.set(output.data, drawings.get(key) as string);
  }
  return drawn;
}

import type { Attributes } from "../../../notebook/formats/attributes.js";
import { conditionOf, findMarks } from "../../../notebook/formats/inline.js";
import { placeOf } from "../../../notebook/formats/place.js";
import type { Format } from "../../tree/document.js";
import { CONDITIONAL, type Context } from "../context.js";

/** Quarto's names for each of our formats. To it, PDF and LaTeX are one. */
const NAMES: Record<Format, string[]> = {
  html: ["html", "html4", "html5", "html:js"],
  pdf: ["pdf", "latex"],
  docx: ["docx"],
  latex: ["latex", "pdf"],
};

/** The raw markup that each takes. Our PDF is printed from HTML. */
const RAW: Record<Format, RegExp> = { html: /^html\d?$/, pdf: /^html\d?$/, docx: /^openxml$/, latex: /^(la)?tex$/ };

export const takesRaw = (name: string, { format }: Context): boolean => RAW[format].test(name.toLowerCase());

/** Quarto's other formats. Any name besides is a slip, which must not publish what was meant to be hidden. */
const OTHERS =
  /^(epub\d?|revealjs|beamer|pptx|typst|odt|rtf|gfm|commonmark|markdown|md|jats|ipynb|dashboard|asciidoc)$/;

/** Whether all the conditions of format, header and profile hold; null if one is none that we know. */
function holds(keys: [string, string][], context: Context): boolean | null {
  const tests: Record<string, (value: string) => boolean | null> = {
    format: (value) => {
      context.dependsOnFormat = true;
      const name = value.toLowerCase();
      return Object.values(NAMES).flat().includes(name) || OTHERS.test(name)
        ? NAMES[context.format].includes(name)
        : null;
    },
    meta: (value) => Boolean(context.header.get(value.split("."))),
    // We have no profiles, so none is active.
    profile: () => false,
  };
  const results = keys.map(([key, value]) => {
    const [, word, subject] = /^(when|unless)-(format|meta|profile)$/.exec(key) ?? [];
    const result = word ? tests[subject](value) : null;
    return result === null ? null : result === (word === "when");
  });
  return results.includes(null) ? null : results.every(Boolean);
}

/**
 * Whether something with these attributes is published. `computed` is whether a division's `when` or `unless` says to
 * show it. Where there is doubt it is left out, with a warning.
 */
export function isPublished(attributes: Attributes, place: string, context: Context, computed?: boolean): boolean {
  const { classes, keys } = attributes;
  if (
    classes.includes("hidden") ||
    /display\s*:\s*none|visibility\s*:\s*(hidden|collapse)/i.test(keys.get("style") ?? "")
  )
    return false;
  const isComputed = (key: string): boolean => computed !== undefined && (key === "when" || key === "unless");
  const conditions = [...keys].filter(([key]) => /^(when|unless)/.test(key) && !isComputed(key));
  const held = holds(conditions, context);
  const misspelt = classes.find((name) => /^content[-_]?(hid|vis|invis)/i.test(name) && !CONDITIONAL.includes(name));
  if (held === null || misspelt) {
    const what = misspelt
      ? `the class ${misspelt}`
      : `the condition ${conditions.map((pair) => pair.join("=")).join(", ")}`;
    const cure = "Use .content-visible or .content-hidden with when-format or when-meta, or on a division with when.";
    context.warn(place, `${what} is not one that volbook can judge here, so its content is left out. ${cure}`);
    return false;
  }
  // Cells that were not run have nothing to show, whatever the other conditions say.
  if (computed === false) return false;
  if (!classes.includes("content-hidden")) return held;
  return conditions.length > 0 ? !held : computed === true;
}

/**
 * Jupyter runs every cell and keeps no value of a condition. So that its outputs are not lost, a `.content-visible` that
 * holds some is shown, with one warning.
 */
export function presumeConditions(context: Context): void {
  const { path, cells } = context.notebook;
  const open: (string | null)[] = [];
  let place = "";
  for (const cell of cells) {
    if (cell.type === "code") {
      for (const code of cell.outputs.length > 0 ? open : []) {
        if (code === null) continue;
        context.presumed.add(code);
        place ||= placeOf(path, cell);
      }
      continue;
    }
    for (const mark of findMarks(cell.source)) {
      if (mark.kind === "close") open.pop();
      if (mark.kind !== "open") continue;
      const code = mark.attributes.classes.includes("content-hidden") ? null : conditionOf(mark.attributes);
      open.push(code !== null && cell.inline?.[code] === `[${code}]` ? code : null);
    }
  }
  if (!place) return;
  context.warn(
    place,
    "no value is stored for the when or unless around this cell, so every such division with saved outputs is shown, alternatives too. Render without --no-execute to choose among them.",
  );
}

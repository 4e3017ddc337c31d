import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { version } from "../../base/installation.js";
import { escapeHtml } from "../../present/typeset/html.js";
import { type Design, SLOT, slotName } from "../document/header/design.js";
import type { Document } from "../tree/document.js";
import type { Settings } from "../tree/settings.js";
import { BlockWriter } from "./blocks.js";
import { mathStyles, textFonts } from "./fonts.js";
import { POLICY, pageScript, readTemplate, resolveModule } from "./installation.js";
import { partsOf } from "./parts.js";

const PAPER_SIZES = { a4: ["210mm", "297mm"], letter: ["8.5in", "11in"] };

let charting: string | undefined;

/** Vega, Vega-Lite, vega-embed and our use of them, as the text of one script. */
function chartScript(): string {
  charting ??= ["vega", "vega-lite", "vega-embed"]
    .map((name) => readFileSync(join(dirname(resolveModule(name)), `${name}.min.js`), "utf8"))
    .concat(pageScript("charts"))
    .join(";\n")
    .replace(/^\/\/# sourceMappingURL=.*$/gm, "")
    .replace(/<(?=\/script|!--)/gi, "\\x3c")
    // The hash in the page's policy is of the text as an HTML parser gives it.
    .replace(/\r\n?/g, "\n");
  return charting;
}

/** The height of a line at single spacing, in ems, as LaTeX has it. */
const SINGLE_SPACING = 1.2;

function stylesOf({ theme, paper, fontSize, lineSpacing }: Settings, own: string[]): string {
  const [width, height] = PAPER_SIZES[paper];
  const size = fontSize ? `--size:${fontSize}pt;` : "";
  const leading = lineSpacing
    ? `--leading:${Number((SINGLE_SPACING * lineSpacing).toFixed(3))};--screen-leading:max(1.5,var(--leading))`
    : "";
  return [
    `:root{--paper-width:${width};--paper-height:${height}}@page{size:${width} ${height}}`,
    ...["base.css", "blocks.css", "screen.css", "print.css", `themes/${theme}.css`].map(readTemplate),
    ...(size || leading ? [`:root{${size}${leading}}`] : []),
    ...own,
  ].join("\n");
}

/** The whole HTML file. Its policy lets no request leave, and no script run but ours. */
export function pageHtml(document: Document, design: Design, live: boolean): string {
  const { metadata, settings } = document;
  const layout = design.layout ?? readTemplate("layout.html");
  const writer = new BlockWriter(document, live);
  const parts = partsOf(
    writer,
    [...layout.matchAll(SLOT)].map(([, name, key]) => slotName(name, key)),
  );
  const fields = design.fields.map(
    ({ slot, inlines = [], blocks = [] }) => [slot, writer.inlines(inlines) + writer.blocks(blocks)] as const,
  );
  const visible = [layout, ...Object.values(parts), ...fields.flat()].join("");
  const script = visible.includes('class="spec"') ? chartScript() : "";
  const policy = [
    POLICY,
    ...(script ? [`script-src 'sha256-${createHash("sha256").update(script).digest("base64")}'`] : []),
  ];
  const named = { author: metadata.author, description: metadata.subject, keywords: metadata.keywords };
  const head = [
    '<meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta name="generator" content="volbook ${version()}">`,
    ...Object.entries(named).flatMap(([name, value]) =>
      value ? `<meta name="${name}" content="${escapeHtml(value)}">` : [],
    ),
    `<title>${escapeHtml(metadata.title)}</title>`,
    '<link rel="icon" href="data:,">',
    `<style>\n${textFonts(visible)}${mathStyles(visible)}\n${stylesOf(settings, design.styles)}</style>`,
  ].join("\n");
  // The script goes with the body, so that no layout can lose it.
  const body = parts.body + (script && `<script>${script}</script>`);
  const values = new Map([...fields, ...Object.entries({ ...parts, body, head, lang: settings.lang })]);
  return layout.replace(SLOT, (_, name, key) => values.get(slotName(name, key)) ?? "");
}

import { VolbookError } from "../../base/errors.js";
import { isRecord } from "../../base/options.js";
import type { MarkdownCell, Notebook, NotebookCell } from "../types.js";
import { placeOf } from "./place.js";
import { headerText, parseMapping, parseOptions, splitHeader, updatedHeader } from "./yaml.js";

// One that opens on the line of a list's marker is no cell, and is closed at that indentation.
const FENCE = /^( {0,3})((?:[-+*]|\d+[.)]) +)?(`{3,}(?=[^`]*$)|~{3,})[ \t]*(.*?)\s*$/;
const CODE_INFO = /^\{(?:ts|typescript)\}[ \t]*(.*)$/;
// Marks off a cell that the layout alone cannot: a raw one, one with metadata, or prose that follows prose.
const BEGIN = /^<!-- begin ((markdown|raw)\+*)(?: (.*))? -->$/;

const withoutBlankEnds = (text: string): string => text.replace(/^(?:[ \t]*\n)+/, "").replace(/(?:\n[ \t]*)+$/, "");

function parseCells(path: string, text: string, firstLine: number): NotebookCell[] {
  const lines = text.split("\n");
  const cells: NotebookCell[] = [];
  const fail = (index: number, message: string): never => {
    throw new VolbookError(`${placeOf(path, { line: firstLine + index })}: ${message}`);
  };
  const metadataAt = (index: number, json?: string): Pick<NotebookCell, "metadata"> => {
    if (!json) return {};
    try {
      const metadata: unknown = JSON.parse(json);
      if (isRecord(metadata)) return { metadata };
    } catch {}
    return fail(
      index,
      `${json} is not a JSON object of cell metadata. Give a cell's options as "//| key: value" lines.`,
    );
  };
  let proseStart = 0;
  const endProse = (end: number): void => {
    while (proseStart < end && lines[proseStart].trim() === "") proseStart++;
    if (proseStart === end) return;
    const source = withoutBlankEnds(lines.slice(proseStart, end).join("\n"));
    cells.push({ type: "markdown", source, line: firstLine + proseStart });
  };

  for (let i = 0; i < lines.length; i++) {
    const start = i;
    const find = (test: (line: string) => boolean): number => lines.findIndex((line, j) => j > start && test(line));
    const [, marker, kind, json] = BEGIN.exec(lines[i]) ?? [];
    const [, indent, bullet = "", fence, info] = FENCE.exec(lines[i]) ?? [];
    const line = firstLine + start + 1;
    if (marker) {
      i = find((next) => next === `<!-- end ${marker} -->`);
      if (i < 0) fail(start, `this cell never ends. Add a line with <!-- end ${marker} --> after it.`);
      endProse(start);
      const source = lines.slice(start + 1, i).join("\n");
      cells.push({ type: "markdown", source, line, ...(kind === "raw" && { raw: true }), ...metadataAt(start, json) });
      proseStart = i + 1;
    } else if (fence) {
      const closing = new RegExp(`^ {0,${3 + bullet.length}}${fence}+[ \\t]*$`);
      i = find((next) => closing.test(next));
      if (bullet) {
        // The end of its item closes it too.
        const outdented = find((next) => /^\S/.test(next));
        i = outdented >= 0 && (i < 0 || outdented <= i) ? outdented - 1 : Math.max(i, start);
        continue;
      }
      if (i < 0) fail(start, `this block never ends. Add a line with ${fence} after it.`);
      const code = CODE_INFO.exec(info);
      if (!code && /^\{(?:ts|typescript)[\s,]/.test(info)) {
        fail(start, `a cell opens with {ts} alone. Give its options on the next lines, as "//| key: value".`);
      }
      if (!code) continue;
      endProse(start);
      const source = lines
        .slice(start + 1, i)
        .map((next) => (next.startsWith(indent) ? next.slice(indent.length) : next))
        .join("\n");
      const options = parseOptions(source, (n) => placeOf(path, { line }, n));
      cells.push({ type: "code", source, line, options, outputs: [], ...metadataAt(start, code[1]) });
      proseStart = i + 1;
    } else if (/^ {0,3}<!--(?!.*-->)/.test(lines[i])) {
      // A cell inside a comment is switched off.
      i = Math.max(
        start,
        find((next) => next.includes("-->")),
      );
    }
  }
  endProse(lines.length);
  return cells;
}

export function parseMarkdown(path: string, text: string): Notebook {
  const { header, rest } = splitHeader(text) ?? { header: "", rest: text };
  const frontMatter = parseMapping(header, (line) => placeOf(path, { line: 2 }, line));
  const firstLine = text.split("\n").length - rest.split("\n").length + 1;
  return { path, frontMatter, header, cells: parseCells(path, rest, firstLine) };
}

/** Whether prose, written as it is, would be read back the same and leave the next cell alone. */
function standsAlone({ source, raw, metadata }: MarkdownCell): boolean {
  if (raw || metadata || splitHeader(`${source}\n---`)) return false;
  try {
    const cells = parseCells("", `${source}\n\n\`\`\`{ts}\n\`\`\`\n-->`, 1);
    return cells.length === 3 && cells[0].source === source;
  } catch {
    return false;
  }
}

export function formatMarkdown({ frontMatter, header, cells }: Notebook): string {
  const parts = Object.keys(frontMatter).length > 0 ? [headerText(updatedHeader(header, frontMatter))] : [];
  let afterProse = false;
  for (const cell of cells) {
    const json = cell.metadata && JSON.stringify(cell.metadata).replaceAll("`", "\\u0060").replaceAll(">", "\\u003e");
    const suffix = json ? ` ${json}` : "";
    const bare: boolean = cell.type === "markdown" && !afterProse && standsAlone(cell);
    if (cell.type === "code") {
      let fence = "```";
      while (cell.source.includes(fence)) fence += "`";
      parts.push(`${fence}{ts}${suffix}\n${cell.source}\n${fence}`);
    } else if (bare) {
      parts.push(cell.source);
    } else {
      let marker = cell.raw ? "raw" : "markdown";
      while (cell.source.includes(`<!-- end ${marker} -->`)) marker += "+";
      parts.push(`<!-- begin ${marker}${suffix} -->\n${cell.source}\n<!-- end ${marker} -->`);
    }
    afterProse = bare;
  }
  return `${parts.join("\n\n")}\n`;
}

import type { Block, Code, Equation, Heading, List, Theorem } from "../tree/blocks.js";
import type { Inline } from "../tree/inlines.js";
import { BY_APPENDIX, isClaim } from "../tree/kinds.js";
import { nodesIn, withoutLinks, wordsOf } from "../tree/walk.js";
import { bibliographyToLatex } from "./bibliography.js";
import { escaped } from "./characters.js";
import { columnsToLatex, environment, floatToLatex, type Pen, tableToLatex } from "./floats.js";
import { chartToLatex, formulaOf, inlineWriter, pictureToLatex } from "./inlines.js";
import type { Project } from "./project.js";

const LEVELS = ["chapter", "section", "subsection", "subsubsection", "paragraph", "subparagraph"];
const CODE_COLUMNS = 92;
/** LaTeX stops at lists and quotations that are nested deeper. */
const DEEPEST_LIST = 4;

const labelOf = (id?: string): string => (id ? `\\label{${id}}` : "");

const levelsOf = ({ hasChapters }: Project): string[] => LEVELS.slice(hasChapters ? 0 : 1);

/** What cannot go to the contents and the PDF's bookmarks as it is. */
const isFragile = ({ type }: Block | Inline): boolean => /^(footnote|link|span|citation|reference)$/.test(type);

export function headingToLatex(
  { level, id, number, appendix, unlisted, children }: Heading,
  { project, inlines }: Pen,
) {
  const levels = levelsOf(project);
  const name = levels[Math.min(level, levels.length) - 1];
  const lines = level === 1 && !number && !project.hasChapters ? ["\\FloatBarrier"] : [];
  if (appendix && !project.inAppendix) {
    lines.push(
      "\\appendix",
      ...(number ? BY_APPENDIX.map((counter) => `\\counterwithin{${counter}}{${levels[0]}}`) : []),
    );
    project.inAppendix = true;
    project.restart(levels);
  }
  if (number) project.restart([...levels.slice(level), ...(appendix && level === 1 ? BY_APPENDIX : [])]);
  return project.holdingNotes(() => {
    const [long, short] = [
      inlines(children),
      inlines(nodesIn(children).some(isFragile) ? withoutLinks(children) : children),
    ];
    if (number) {
      const heading = `${project.count(name, number)}\\${name}${short === long ? "" : `[{${short}}]`}{${long}}${labelOf(id)}`;
      return [...lines, unlisted ? `{\\renewcommand{\\addcontentsline}[3]{}${heading}}` : heading].join("\n");
    }
    const listed = unlisted ? [] : [`\\addcontentsline{toc}{${name}}{${short}}`];
    return [...lines, `\\${name}*{${long}}${labelOf(id)}`, ...listed].join("\n");
  });
}

function equationToLatex({ layout, rows }: Equation, project: Project): string {
  const isCounted = rows.some(({ number, tagged }) => number && !tagged);
  const corrections = rows.map(({ number, tagged }) => (number && !tagged ? project.count("equation", number) : ""));
  const lines = rows.map(({ tex, id, number, tagged }) => {
    const formula = formulaOf(tex);
    const body =
      formula.includes("\\\\") && !formula.includes("\\begin") ? `\\begin{gathered}${formula}\\end{gathered}` : formula;
    const tag = tagged ? ` \\tag{${escaped(number ?? "")}}` : isCounted && !number ? " \\notag" : "";
    return `  ${body.replace(/^[[*]/, "{}$&")}${tag} ${labelOf(id)}`.trimEnd();
  });
  const name = (layout === "gather" && rows.length === 1 ? "equation" : layout) + (isCounted ? "" : "*");
  return (corrections.find(Boolean) ?? "") + environment(name, "", lines.join(" \\\\\n"));
}

function codeToLatex({ text }: Code, { inArgument }: Project): string {
  const lines = text
    .replace(/\n+$/, "")
    .replaceAll("\t", "  ")
    .split(/\r?\n/)
    .flatMap((line) => line.replace(/\p{Cc}/gu, "").match(new RegExp(`.{1,${CODE_COLUMNS}}`, "gu")) ?? "");
  if (!inArgument && !/\\end\s*\{/.test(text)) return ["\\begin{Verbatim}", ...lines, "\\end{Verbatim}"].join("\n");
  const typed = lines.map((line) => `\\mbox{}${escaped(line).replaceAll(" ", "~")}`);
  return environment("flushleft", "\\ttfamily\\footnotesize", typed.join("\\\\\n"));
}

function theoremToLatex({ kind, id, name, number, title, blocks }: Theorem, pen: Pen): string {
  const words = pen.inlines(title);
  if (kind === "proof")
    return environment("proof", `[{${escaped(name)}${words && ` (${words})`}}]`, labelOf(id), pen.blocks(blocks));
  const star = number ? "" : "*";
  pen.project.definitions.add(
    `\\theoremstyle{${isClaim(kind) ? "plain" : "definition"}}\\newtheorem${star}{${kind}${star}}{${escaped(name)}}`,
  );
  const options = (words && `[{${words}}]`) + labelOf(id);
  return pen.project.count(kind, number) + environment(kind + star, options, pen.blocks(blocks));
}

export function penOf(project: Project): Pen {
  const inlines = inlineWriter(project, (number) =>
    project.within({ inArgument: true }, () => blocks(project.document.footnotes[number - 1])),
  );
  const pen: Pen = { project, inlines, blocks };
  const anchor = (id?: string): string => (id ? `\\phantomsection${labelOf(id)}\n` : "");
  const described = (items: [Inline[], () => string][]): string[] =>
    items.map(([term, text]) => `\\item[{${inlines(term)}}] ${text()}`);
  let depth = 0;

  function deeper(nodes: Block[]): string {
    depth++;
    const written = blocks(nodes);
    depth--;
    return written;
  }

  function list({ start, numerals = "1", tight, items }: List): string {
    const bodies = items.map(deeper);
    // The items of the list around it take their numbers from LaTeX, so these must not count among them.
    if (depth >= DEEPEST_LIST)
      return bodies.map((body, i) => `\n${start === null ? "–" : `${start + i}.`}~${body}`).join("\n");
    const lines = bodies.map((body) => `\\item ${body}`);
    const spacing = tight ? "\\tightlist" : "";
    if (start === null) return environment("itemize", spacing, ...lines);
    const offset = start === 1 ? "" : `\\startat{${start}}`;
    return environment("enumerate", `[${numerals}.]${spacing}${offset}`, ...lines);
  }

  function block(node: Block): string {
    switch (node.type) {
      case "heading":
        return headingToLatex(node, pen);
      case "paragraph":
        return inlines(node.children);
      case "equation":
        return equationToLatex(node, project);
      case "list":
        return list(node);
      case "definitions":
        return project.holdingNotes(() =>
          environment(
            "description",
            "",
            ...described(node.items.map((item) => [item.term, () => blocks(item.blocks)])),
          ),
        );
      case "provenance":
        return environment(
          "description",
          "\\small\\tightlist\\raggedright",
          ...described(node.facts.map((fact) => [fact.name, () => inlines(fact.value)])),
        );
      case "quote":
        return depth >= DEEPEST_LIST ? blocks(node.blocks) : environment("quote", "", deeper(node.blocks));
      case "code":
        return codeToLatex(node, project);
      case "float":
        return floatToLatex(node, pen);
      case "table":
      case "text-table":
        return tableToLatex(node, pen);
      case "chart":
        return chartToLatex(node, project);
      case "image":
        return pictureToLatex(node, project);
      case "columns":
        return columnsToLatex(node, pen);
      case "callout":
        return project.holdingNotes(
          () => anchor(node.id) + environment("callout", `{${inlines(node.title)}}`, blocks(node.blocks)),
        );
      case "theorem":
        return theoremToLatex(node, pen);
      case "division":
        return anchor(node.id) + blocks(node.blocks);
      case "bibliography":
        return bibliographyToLatex(node.entries, pen);
      case "raw":
        return node.text;
      case "rule":
        return "\\begin{center}\\rule{0.5\\linewidth}{0.4pt}\\end{center}";
      case "page-break":
        return "\\clearpage";
    }
  }

  /** An empty line ends a paragraph, and so none stands before an equation or the words that go on after it. */
  function blocks(nodes: Block[]): string {
    const goesOn = (node: Block, i: number): boolean =>
      node.type === "paragraph"
        ? !!node.resumed || (nodes[i - 1].type === "equation" && /^\p{Ll}/u.test(wordsOf(node.children)))
        : node.type === "equation" && nodes[i - 1].type === "paragraph";
    return nodes.map((node, i) => (i === 0 ? "" : goesOn(node, i) ? "\n" : "\n\n") + block(node)).join("");
  }
  return pen;
}

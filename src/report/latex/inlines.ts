import { latexDigits, latexSuffix } from "../../present/typeset/latex.js";
import type { Chart } from "../tree/blocks.js";
import type { CitedWork, Inline, Picture, Style } from "../tree/inlines.js";
import { isCallout } from "../tree/kinds.js";
import { framed, openPicture, type Size, shownSize, svgSize } from "../writing/pictures.js";
import { escaped } from "./characters.js";
import type { Project } from "./project.js";

const COMMANDS: Record<Style, string> = {
  emphasis: "emph",
  strong: "textbf",
  underline: "underline",
  strikeout: "struck",
  smallcaps: "textsc",
  superscript: "textsuperscript",
  subscript: "textsubscript",
  mark: "marked",
};

/** A comment would swallow what closes the formula, and an empty line would end its paragraph. */
export const formulaOf = (tex: string): string =>
  tex
    .replace(/(?<!\\)((?:\\\\)*)%.*/g, "$1")
    .replace(/\n\s*\n/g, "\n")
    // LaTeX's blackboard face has other signs where the digits would be.
    .replace(/\\mathbb(?=\s*(\d|\{\s*\d+\s*\}))/g, "\\mathbf")
    // pdfLaTeX has accented letters in text alone, and wants to be told that a colour is hexadecimal.
    .replace(/\\text[a-z]{0,2}\{[^{}]*\}|([À-ÖØ-öø-ž])/g, (all, letter) => (letter ? `{\\text{${letter}}}` : all))
    .replace(/(?<=color(?:box)?)\{#([\da-f]{6})\}/gi, (_, hex) => `[HTML]{${hex.toUpperCase()}}`)
    .trim() || "{}";

/** A key that BibTeX and natbib can take, and that differs from every other. */
export const citationKey = (key: string): string =>
  key.replace(/[^\w:./-]/gu, (character) => `+${character.codePointAt(0)?.toString(16)}`);

const address = (url: string): string => url.replace(/[^!-~]|[\\{}^]/gu, encodeURIComponent).replace(/[%#&]/g, "\\$&");

/** A long word, such as a hash or a path, may break between its parts. */
const breakable = (words: string): string =>
  words
    .split(/(\S{28,})/)
    .map((part, i) =>
      i % 2 ? (part.match(/[^/]{1,8}\/?|\//gu) ?? []).map(escaped).join("\\allowbreak{}") : escaped(part),
    )
    .join("");

function included(path: string, pixels: Size, asked: Partial<Picture>, { room }: Project): string {
  const share = Number((shownSize(pixels, asked, room).width / room.width).toFixed(2));
  return `\\includegraphics[width=${share === 1 ? "" : Math.max(share, 0.01)}\\linewidth]{${path}}`;
}

export function chartToLatex({ svg, alt }: Chart, project: Project): string {
  return included(
    project.addFigure("pdf", () => project.host.toPdf(svg, alt)),
    svgSize(svg),
    {},
    project,
  );
}

export function pictureToLatex(picture: Picture, project: Project): string {
  const opened = openPicture(picture);
  const path =
    opened.kind === "png" || opened.kind === "jpeg"
      ? project.addFigure(opened.kind.replace("e", ""), () => opened.bytes)
      : project.addFigure("pdf", () => project.host.toPdf(framed(opened), picture.alt));
  return included(path, opened.size, picture, project);
}

/** natbib's commands, which are as short as it allows. */
function natbib(works: CitedWork[], set: (nodes: Inline[]) => string): string {
  const [first, last] = [works[0], works[works.length - 1]];
  const keys = `{${works.map(({ key }) => citationKey(key)).join(",")}}`;
  const isSimple =
    works.every(({ prefix, suffix }, i) => (i === 0 || !prefix.length) && (i === works.length - 1 || !suffix.length)) &&
    (works.length === 1 || works.every(({ form }) => form === "listed"));
  const after = isSimple ? set(last.suffix) : "";
  if (isSimple && /^(,|$)/.test(after)) {
    const [before, note] = [set(first.prefix), after.replace(/^,\s*/, "")];
    const options = (before ? [before, note] : note ? [note] : []).map((part) =>
      /]/.test(part) ? `[{${part}}]` : `[${part}]`,
    );
    return `\\${{ narrative: "citet", listed: "citep", year: "citeyearpar" }[first.form]}${options.join("")}${keys}`;
  }
  const parts = works.map(({ key, form, prefix, suffix }, i) => {
    const command = `\\${form === "listed" ? "citealp" : "citeyear"}{${citationKey(key)}}`;
    return `${set(prefix)} ${command}${isSimple && i === works.length - 1 ? after : set(suffix)}`.trim();
  });
  const author = first.form === "narrative" ? `\\citeauthor{${citationKey(first.key)}} ` : "";
  return `${author}\\citetext{${parts.join("; ")}}`;
}

/** `noteText` writes the blocks of a footnote. */
export function inlineWriter(project: Project, noteText: (number: number) => string): (nodes: Inline[]) => string {
  const all = (nodes: Inline[]): string => nodes.map(one).join("");
  function one(node: Inline): string {
    switch (node.type) {
      case "text":
        return breakable(node.text);
      case "code":
        return `\\texttt{${breakable(node.text)}}`;
      case "math":
        return `$${formulaOf(node.tex)}$`;
      case "number":
        return latexDigits(node.parts) + latexSuffix(node.parts);
      case "span":
        return (node.id ? `\\phantomsection\\label{${node.id}}` : "") + all(node.children);
      case "link": {
        const [{ url }, words] = [node, all(node.children)];
        if (url.startsWith("#")) return /^#[\w-]+$/.test(url) ? `\\hyperref[${url.slice(1)}]{${words}}` : words;
        const isBare = words === breakable(url) && /^[\w:/.?=~+-]+$/.test(url);
        return isBare ? `\\url{${url}}` : `\\href{${address(url)}}{${words}}`;
      }
      case "reference":
        // LaTeX does not count callouts, so their numbers are written out.
        return node.number && !isCallout(node.kind)
          ? `${all(node.prefix)}\\ref{${node.id}}`
          : `\\hyperref[${node.id}]{${all(node.prefix)}${escaped(node.number)}}`;
      case "citation":
        for (const { key } of node.works) project.cited.add(key);
        return project.document.settings.csl ? all(node.children) : natbib(node.works, all);
      case "footnote": {
        const mark = `\\protect\\footnotemark[${node.number}]`;
        if (node.repeated) return mark;
        const correction = project.count("footnote", String(node.number)).trim();
        if (!project.heldNotes) return `${correction}\\footnote{${noteText(node.number)}}`;
        project.heldNotes.push(`${correction}\\stepcounter{footnote}\\footnotetext{${noteText(node.number)}}`);
        return mark;
      }
      case "picture":
        return pictureToLatex(node, project);
      case "break":
        return "\\leavevmode\\newline\n";
      case "raw":
        return node.text;
      case "unresolved":
        return `\\textcolor{red}{\\textbf{${escaped(node.text)}}}`;
      default:
        return `\\${COMMANDS[node.type]}{${all(node.children)}}`;
    }
  }
  return all;
}

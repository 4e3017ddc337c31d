// A document as a LaTeX project: the source, its figures and its bibliography.
import type { Front, FrontList, Writer } from "../tree/document.js";
import type { Inline } from "../tree/inlines.js";
import { joined } from "../tree/walk.js";
import { sizedLogo } from "../writing/pictures.js";
import { bibliographyFiles } from "./bibliography.js";
import { headingToLatex, penOf } from "./blocks.js";
import { escaped } from "./characters.js";
import { environment, type Pen } from "./floats.js";
import { pictureToLatex } from "./inlines.js";
import { preamble } from "./preamble.js";
import { Project } from "./project.js";

function titleOf(front: Front, { project, inlines }: Pen): string {
  const { title, subtitle, authors, institutions, date, titlePage } = front;
  const line = (size: string, nodes: Inline[] = []): string =>
    nodes.length > 0 ? `{${size} ${inlines(nodes)}\\par}` : "";
  const group = (...lines: string[]): string => lines.filter(Boolean).join("\\medskip\n");
  const names = (): string => group(line("\\LARGE\\bfseries", title), line("\\Large", subtitle));
  const people = (): string => group(...authors.map((author) => line("\\large", author)));
  const homes = (size: string): string[] => institutions.map((institution) => line(size, institution));
  if (!titlePage) {
    const block = [names(), people(), group(...homes("\\normalsize"), line("\\normalsize", date))].filter(Boolean);
    if (block.length === 0) return "";
    const lines = block.join("\\bigskip\n");
    return project.document.settings.theme === "thesis"
      ? environment("titlepage", "\\centering", "\\vspace*{0.25\\textheight}", lines)
      : environment("center", "", lines);
  }
  const { logo, faculty, department, kind, details, place } = titlePage;
  const sized = logo && sizedLogo(logo);
  const rows = details.map(({ name, value }) => `${inlines(name)}: & ${inlines(value)} \\\\`);
  const parts = [
    group(...homes("\\Large"), line("\\large", faculty), line("\\large", department)),
    sized ? `${project.within({ floatId: "logo" }, () => pictureToLatex(sized, project))}\\par` : "",
    names(),
    group(line("\\large\\scshape", kind), people()),
    rows.length > 0 ? `${environment("tabular", "{rl}", ...rows)}\\par` : "",
    line(
      "\\large",
      joined(
        [place, date].filter((part) => part.length > 0),
        ", ",
      ),
    ),
  ];
  return environment("titlepage", "\\centering", parts.filter(Boolean).join("\n\\vfill\n"));
}

function listToLatex(list: FrontList, pen: Pen): string {
  // A short list is not worth the page that a chapter would take.
  const heading = headingToLatex(list.heading, pen).replace("\\chapter*", "\\section*");
  if (list.kind !== "abbreviations") return `${heading}\n\\listed{${list.kind === "figure" ? "lof" : "lot"}}`;
  const items = list.entries.map(({ short, long }) => `\\item[{${escaped(short)}}] ${pen.inlines(long)}`);
  return `${heading}\n${environment("description", "\\tightlist", ...items)}`;
}

export const writeLatex: Writer = async (document, host) => {
  const project = new Project(document, host);
  const pen = penOf(project);
  const { front, contents, settings } = document;
  const newPage = settings.theme === "thesis" && settings.toc && !project.hasChapters ? "\\clearpage" : "";
  const parts = [
    // The footnotes of a title page are on it.
    project.holdingNotes(() => titleOf(front, pen)).replace(/(\n\\end\{titlepage\})(.*)/s, "$2$1"),
    ...front.sections.map(({ title, blocks }) => `\\section*{${pen.inlines(title)}}\n${pen.blocks(blocks)}`),
    front.keywords.length > 0 ? `\\medskip\\noindent ${pen.inlines(front.keywords)}` : "",
    pen.blocks(document.opening),
    newPage,
    settings.toc ? `\\renewcommand{\\contentsname}{${pen.inlines(contents.title)}}\n\\tableofcontents` : "",
    ...document.lists.map((list) => listToLatex(list, pen)),
    newPage,
    pen.blocks(document.body),
  ];
  const body = environment("document", "\n", `${parts.filter(Boolean).join("\n\n")}\n`);
  const references = bibliographyFiles(pen);
  const source = `${preamble(project, [body, ...references.values()].join("\n"))}\n${body}\n`;
  return new Map([...(await project.figures()), ...references, [host.path, source]]);
};

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { strFromU8, unzipSync } from "fflate";
import { beforeAll, describe, expect, test } from "vitest";
import { walkXml } from "../../src/data/read/formats/xml.js";
import { buildDocument } from "../../src/report/document/build.js";
import { mathToWord } from "../../src/report/docx/math.js";
import { writeDocx } from "../../src/report/docx/write.js";
import { writeLatex } from "../../src/report/latex/write.js";
import { installedBrowsers } from "../../src/report/pdf/browser.js";
import { openPicture } from "../../src/report/writing/pictures.js";
import { scratch } from "../support/cli.js";
import { command } from "../support/command.js";
import { folderWith } from "../support/folders.js";
import { describeWith, runs } from "../support/needs.js";
import { cell, executed, HOSTILE, poppler, tableOf } from "./support.js";

const PNG = "iVBORw0KGgoAAAANSUhEUgAAAAIAAAABCAIAAAB7QOjdAAAAD0lEQVR4nGNgYGD4//8/AAYBAv4CsjmuAAAAAElFTkSuQmCC";
const AWKWARD = [...HOSTILE, "\\input{x}", "100% & #1 ~^_", "[a]", "*b", "a--b <<c", "</w:t>", "Žluťoučký Łódź"];

const SOURCE = String.raw`---
title: "100% & $\\sigma$"
lang: cs
supervisor: A Supervisor
logo: a.png
bibliography: r.bib
nocite: "@uncited"
---

$$\newcommand{\E}[1]{\mathbb{E}[#1]} \newcommand{\w}{\v{w}} \newcommand{\v}[1]{\mathbf{#1}} \newcommand{\L}{\mathcal{L}}$$

# One^[In a heading.] {#sec-one}

@engle1982 [see @s&p, p. 3] has α₁ ≥ 0 and $\E{x} \in \R$, in @sec-late, @tbl-names, @fig-b, @eq-two, @thm-a and @tbl-long.^[A [link](https://example.org/a_b?c=%20&d#e).]

\begin{align} a &= b \\ c &= d \label{eq-two} \end{align}

::: {#thm-a}
Stated of $\w \L \mathrm{výnos}_č \textcolor{#ff0000}{\cotg x}$.

> > > > > > > Deep.
:::

3. third
   - inner

~~~
\end{Verbatim} σ
~~~

${cell({ label: "tbl-names", "tbl-cap": "Names^[In a caption.]" })}
::: {#fig-both layout-ncol=2}
![Left](a.png){#fig-a}

![Right](a.png){#fig-b}

Both
:::

# Late {#sec-late .appendix}

${cell({ label: "tbl-long", "tbl-cap": "Long" })}`;
const REFERENCES = ["A", "1", "1b", "2", "1", "A.1"];

const notebook = await executed(
  SOURCE,
  [
    tableOf(
      ["Name", "Value", "Zone"],
      AWKWARD.map((name, i) => [name, -(10 ** -i) / 3, { text: "red", tone: "bad" }]),
    ),
    tableOf(
      Array(20).fill("Heading"),
      Array.from({ length: 70 }, (_, i) => [`row${i}r`, ...Array(19).fill(i + 0.5)]),
    ),
  ],
  {
    files: {
      "a.png": Buffer.from(PNG, "base64"),
      "r.bib": String.raw`@article{engle1982, author = {Engle, R.}, title = {A \& {B}}, journal = {J}, year = 1982}
        @online{s&p, author = {{S\&P, Inc.}}, title = {Index}, date = {2020-01-02}} @misc{uncited, author = {Čapek, K.}, title = {Unread}, year = 1920}`,
    },
  },
);

async function written(writer, format, path, source = notebook) {
  const { document, warnings } = await buildDocument(source, { format });
  const files = await writer(document, { path, warn: (message) => warnings.push(message) });
  return { files: Object.fromEntries(files), warnings };
}

const partsOf = (docx) =>
  Object.fromEntries(Object.entries(unzipSync(docx)).map(([name, content]) => [name, strFromU8(content)]));
const all = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);

/** The text of each paragraph, without formulas. */
function paragraphsOf(xml) {
  const paragraphs = [];
  walkXml("The Word file", xml.replace(/<m:oMath>.*?<\/m:oMath>/gs, ""), {
    open: (tag) => tag === "p" && paragraphs.push(""),
    text: (words, tag) => tag === "t" && paragraphs.push(paragraphs.pop() + words),
  });
  return paragraphs;
}

describe("a Word file", async () => {
  const { files, warnings } = await written(writeDocx, "docx", "a.docx");
  const parts = partsOf(files["a.docx"]);
  const body = parts["word/document.xml"];

  test("keeps users' text as text, and every row of a table that is long and wide", () => {
    expect(warnings).toEqual([]);
    expect(paragraphsOf(body)).toEqual(expect.arrayContaining(AWKWARD));
    expect(paragraphsOf(body).filter((words) => /^\d+,50*$/.test(words))).toHaveLength(70 * 19);
    expect(body).toMatch(/w:fill="F5B0A8".*<w:tblHeader\/>/s);
  });

  test("counts with fields, and each reference leads to a bookmark", () => {
    expect(all(body, /> (SEQ .*?) </g).map((code) => code.replace(" \\* ARABIC", ""))).toEqual([
      ...["SEQ Equation", "SEQ Equation", expect.any(String), "SEQ Tabulka", "SEQ Obrázek", "SEQ Tabulka \\r 1"],
    ]);
    expect(all(body, /> REF .*?<w:t [^>]*>(.*?)</g)).toEqual(REFERENCES.filter((number) => number !== "1b"));
    const targets = all(body, /(?:REF |w:anchor=")(_Ref\d+)/g);
    expect(all(body, /bookmarkStart [^>]*name="(.*?)"/g)).toEqual(expect.arrayContaining([...new Set(targets)]));
    expect(body).toMatch(/TOC \\o.*TOC \\h \\z \\c &quot;Tabulka/s);
  });

  test("has every style, file and footnote that it names", () => {
    const notes = parts["word/footnotes.xml"];
    const styles = new Set(all(body + notes, /(?:[pr]|tbl)Style w:val="(.*?)"/g));
    expect(all(parts["word/styles.xml"], /styleId="(.*?)"/g)).toEqual(expect.arrayContaining([...styles]));
    for (const name of ["document", "footnotes"]) {
      const ids = all(parts[`word/${name}.xml`], /r:(?:id|embed)="(.*?)"/g);
      expect(all(parts[`word/_rels/${name}.xml.rels`], / Id="(.*?)"/g)).toEqual(expect.arrayContaining(ids));
    }
    expect(paragraphsOf(notes).filter(Boolean)).toEqual([" In a heading.", " A link.", " In a caption."]);
  });

  describeWith("LibreOffice and poppler-utils", runs("soffice", "--version") && runs("pdftotext", "-v"))(
    "opened",
    () => {
      test("shows the same numbers in LibreOffice, which counts them itself", () => {
        const cwd = folderWith(files);
        spawnSync(
          "soffice",
          [`-env:UserInstallation=${pathToFileURL(scratch())}`, "--headless", "--convert-to", "pdf", "a.docx"],
          { cwd },
        );
        const text = poppler("pdftotext", "-layout", join(cwd, "a.pdf"), "-").replace(/\s+/g, " ");
        expect(text).toMatch(/ A, \S+ 1, \S+ 1b, \S+ 2, \S+ 1 and \S+ A\.1\..* 3\. third.* A Late Tabulka A\.1: Long/);
        expect(text).not.toContain("¿");
      });
    },
  );
});

test.each([
  [String.raw`\sigma_{t-1}^2`, "sSubSup(e(σ)sub(t−1)sup(2))"],
  [String.raw`\sum_{i=1}^q a_i b + c`, "nary∑(sub(i=1)sup(q)e(sSub(e(a)sub(i))b))+c"],
  ["(|x| - y)^2", "sSup(e(d()(e(d||(e(x))−y)))sup(2))"],
  [String.raw`\frac{\hat\mu}{\sqrt{n}}`, "f(num(acĉ(e(μ)))den(rad(e(n))))"],
  [String.raw`P(a \mid b < c) \in [0,1)`, "Pd()(e(a∣b&lt;c))∈[0,1)"],
  [String.raw`\begin{cases} a & b \\ c & d \end{cases}`, "d{(e(m(mr(e(a)e(b))mr(e(c)e(d)))))"],
])("Word's form of %s has its structure", (tex, outline) => {
  const shown = mathToWord(tex, { macros: {}, display: true })
    .replace(/<(m:\w+Pr|w:rPr)>(.*?)<\/\1>/g, (_, __, inner) => `«${all(inner, /hr m:val="(.*?)"/g).join("")}»`)
    .replace(/<\/?m:(oMath|r|t)( [^>]*)?>|<m:\w+\/>|«»/g, "")
    .replace(/<m:(\w+)>(?:«(.*?)»)?/g, "$1$2(")
    .replace(/<\/m:\w+>/g, ")");
  expect(shown).toBe(outline);
});

test("a picture is known by its content, and a broken one is named", () => {
  const svg = Buffer.from('<svg width="2in" viewBox="0 0 4 1"/>').toString("base64");
  expect(openPicture({ base64: PNG })).toMatchObject({ kind: "png", size: { width: 2, height: 1 } });
  expect(openPicture({ base64: svg })).toMatchObject({ kind: "svg", size: { width: 192, height: 48 } });
  expect(() => openPicture({ base64: "/9j/4AAQ", alt: "Map" })).toThrow('The picture "Map" is not a whole');
});

const hasTex = ["booktabs.sty", "lmodern.sty"].every((name) => runs("kpsewhich", name)) && runs("pdftotext", "-v");

/** Runs the commands on NAME.tex, which must give no error, and returns its text. */
function compiled(cwd, name, commands = ["pdflatex", "pdflatex"]) {
  for (const [i, command] of commands.entries()) {
    const draft = i < commands.length - 1 ? ["-draftmode"] : [];
    const options = command === "bibtex" ? [] : ["-interaction=nonstopmode", "-no-shell-escape", ...draft];
    const { status, stdout } = spawnSync(command, [...options, name], { cwd, encoding: "latin1" });
    expect(status, stdout).toBe(0);
  }
  const log = readFileSync(join(cwd, `${name}.log`), "latin1");
  expect(log.match(/.*(undefined|multiply|Missing character|Float too large).*/g)).toBeNull();
  return poppler("pdftotext", "-layout", join(cwd, `${name}.pdf`), "-").normalize("NFC");
}

describe("a LaTeX project", async () => {
  const { files, warnings } = await written(writeLatex, "latex", "má práce.tex");

  test("has labels, citations and letters as an author would write them", () => {
    expect([warnings, Object.keys(files).sort()]).toEqual([
      [],
      [
        ...["fig-a", "fig-b", "logo"].map((name) => `ma-prace-figures/${name}.png`),
        "ma-prace-references.bib",
        "má práce.bbl",
        "má práce.tex",
      ],
    ]);
    expect(files["má práce.tex"]).toMatch(/\\citet\{engle1982\}.* has α₁ ≥ 0 .*Tabulka~\\ref\{tbl-names\}/);
  });

  test("warns of letters and commands that pdfLaTeX lacks, and leaves an author's own .bib alone", async () => {
    const files = { "a-references.bib": "@misc{a, title = {T}}" };
    const own = await executed("---\nbibliography: a-references.bib\n---\n日 @a $\\ket{x}$", [], { files });
    const project = await written(writeLatex, "latex", own.path.replace("study.md", "a.tex"), own);
    expect(project.warnings).toEqual(
      ["no letters for 日", "does not know \\ket"].map((words) => expect.stringContaining(words)),
    );
    expect(Object.keys(project.files).filter((name) => name.endsWith("a-references.bib"))).toEqual([]);
  });

  describeWith("TeX Live and poppler-utils", hasTex)("compiled", () => {
    const cwd = folderWith({ ...files, "a.tex": files["má práce.tex"], "a.bbl": files["má práce.bbl"] });

    test("by pdflatex alone has the document's numbers, citations and footnotes, and users' text as text", () => {
      const text = compiled(cwd, "a");
      for (const part of [...AWKWARD, "\\end{Verbatim}", "In a heading.", "In a caption.", "Unread"])
        expect(text).toContain(part);
      const line = text.replace(/\s+/g, " ");
      expect(line).toMatch(/Engle \(1982\).* A, \S+ 1, \S+ 1b, \S+ 2, \S+ 1 and \S+ A\.1\..* 3\. third/);
      expect(line).toContain("S&P, Inc., 2020, p. 3)");
      expect(text.match(/\d+,50*\b/g)).toHaveLength(70 * 19);
    });

    test("with BibTeX, as Overleaf does, cites the same works", () => {
      expect(compiled(cwd, "a", ["bibtex", "pdflatex", "pdflatex"])).toMatch(
        /Engle \(1982\).*R\. Engle\. A & B\. J, 1982.*Unread/s,
      );
    });
  });
});

describeWith("a browser, TeX Live and poppler-utils", installedBrowsers().length > 0 && hasTex)(
  "the standard report",
  () => {
    const cwd = scratch();
    /** The numbers that have decimals or thousands, which a page's or a section's number has not in this form. */
    const numbersIn = (text) => text.match(/(?<![\d.,/])(\d+(,\d{3})+(\.\d+)?|\d+\.\d{2,}|\d+\.\d(?=%))(?![\d/])/g);
    let expected;
    beforeAll(async () => {
      const { status, stderr } = await command(
        ["report", "--from", "2016", "--strict", ...["html", "docx", "tex"].flatMap((end) => ["-o", `a.${end}`])],
        { cwd },
      );
      expect(status, stderr).toBe(0);
      let depth = 0;
      const isOutsideFormulas = (piece) => {
        if (depth > 0 || piece === '<span class="katex">')
          depth += Number(/^<span/.test(piece)) - Number(piece === "</span>");
        return depth === 0;
      };
      const page = readFileSync(join(cwd, "a.html"), "utf8").replace(/<(head|script|svg|details|nav)\b.*?<\/\1>/gs, "");
      const html = page
        .split(/(<\/?span[^>]*>)/)
        .filter(isOutsideFormulas)
        .join("");
      expected = numbersIn(html.replace(/<\/?(t[dh]|p|sup|d[td]|li|h\d)\b[^>]*>/g, " ").replace(/<[^>]*>/g, ""));
      expect(expected.length).toBeGreaterThan(400);
    });

    test("has the numbers of its HTML in Word, with each figure as SVG and PNG", () => {
      const parts = partsOf(readFileSync(join(cwd, "a.docx")));
      const body = parts["word/document.xml"];
      expect(numbersIn(paragraphsOf(body).join(" ")).sort()).toEqual(expected.toSorted());
      const count = (end) => Object.keys(parts).filter((name) => name.endsWith(end)).length;
      expect([count(".svg"), count(".png")]).toEqual(Array(2).fill(body.match(/<w:drawing>/g).length));
    });

    test("has them in the compiled LaTeX too", () => {
      const found = numbersIn(compiled(cwd, "a"));
      const missing = expected.filter((number) => !found.includes(number) || !found.splice(found.indexOf(number), 1));
      expect(missing).toEqual([]);
    });
  },
);

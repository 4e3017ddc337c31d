import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { figurePdfs } from "../../src/report/assets/assets.js";
import { compileHtml } from "../../src/report/html/compile.js";
import { Printer } from "../../src/report/pdf/print.js";
import { scratch } from "../support/cli.js";
import { CASES, cell, chart, describeWithBrowser, executed, poppler, tableOf } from "./support.js";

const count = (length, make) => Array.from({ length }, (_, i) => make(i));
/** Every word of the prose is different, so that a lost or doubled one shows. */
const prose = (name, words) => count(words, (i) => `${name}w${i}w`).join(" ");
const LETTERS = "Příliš žluťoučký Zażółć gęślą ľĺŕ αβγσω";
const longName = (i) => `Series${String(i).padStart(2, "0")}`.padEnd(60, i % 2 ? "W" : " long name");

const SOURCE = `---
title: ${LETTERS}
author: Anna Nováková
keywords: [GARCH, risk]
abstract: A summary.
---
${count(6, (i) => `# Chapter${i}\n\n${prose(`c${i}`, 130 + 37 * i)}[^${i}] See @tbl-long.\n\n[^${i}]: Footnote${i}.\n\n${cell({ "fig-cap": `Picture${i}` })}\n## Section${i}\n\n${count(3, (j) => `1. ${prose(`s${i}i${j}`, 40)}`).join("\n")}\n`).join("\n")}
# Tables {.appendix}
${cell({ label: "tbl-long", "tbl-cap": "Long" })}
${cell({ "tbl-cap": "Wide" })}
${cell({ "tbl-cap": "Named" })}
$$${count(40, (i) => `\\alpha_{${i}}`).join("+")}$$ {#eq-wide}

${"x".repeat(200)} \`${"y".repeat(200)}\`
`;

const VALUES = [
  ...count(6, (i) => chart(i === 0 ? `${LETTERS} ≤ 10⁻⁶` : "Plain", {}, [150, 420, 260, 1200, 520, 90][i])),
  tableOf(
    ["Label", "Amount"],
    count(300, (i) => [`row${i}r`, i + 0.5]),
  ),
  tableOf(
    ["Model", ...count(30, longName)],
    count(3, (i) => [`m${i}`, ...count(30, (j) => ({ number: -(100 * i + j + 0.1234), format: { decimals: 4 } }))]),
  ),
  tableOf(
    ["Series", ...count(9, (j) => `Statistic${j}`)],
    count(30, (i) => [longName(i), ...count(9, () => -1.234e-6)]),
  ),
];

/** In points: a text block of 600 pixels, with margins of 100 above and below. */
const BLOCK = { width: 450, margin: 75 };

function pagesOf(file) {
  const pages = poppler("pdftotext", "-bbox", file, "-").split("<page ").slice(1);
  return pages.map((page) => {
    const [width, height] = /width="(.*?)" height="(.*?)"/.exec(page).slice(1).map(Number);
    const all = [...page.matchAll(/xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</g)].map(
      ([, ...parts]) => {
        const [left, top, right, bottom] = parts.map(Number);
        return { left, top, right, bottom, text: parts[4] };
      },
    );
    const head = all.filter(({ bottom }) => bottom < BLOCK.margin - 15);
    const foot = all.filter(({ top }) => top > height - BLOCK.margin + 15);
    const words = all.filter((word) => !head.includes(word) && !foot.includes(word));
    const joined = (some) => some.map(({ text }) => text).join(" ");
    return { width, height, words, text: joined(words), head: joined(head), foot: joined(foot) };
  });
}

describeWithBrowser("the PDF", () => {
  let printer = null;
  const printed = {};
  beforeAll(async () => {
    printer = new Printer(new AbortController().signal);
    const notebook = await executed(SOURCE, VALUES);
    for (const paper of ["a4", "letter"]) {
      const compiled = await compileHtml(notebook, { paper, strict: true });
      const file = join(scratch(), `${paper}.pdf`);
      writeFileSync(file, await printer.report(compiled.html, compiled.metadata));
      printed[paper] = { file, compiled, pages: pagesOf(file) };
    }
  });
  afterAll(() => printer.close());
  const onEachPaper = (name, check) => test.each(["a4", "letter"])(`${name} (%s)`, (paper) => check(printed[paper]));
  const occurrences = (pages, pattern) => pages.flatMap(({ text }) => text.match(pattern) ?? []);

  onEachPaper("the contents and lists give the true page numbers", ({ file, pages }) => {
    const texts = poppler("pdftotext", "-layout", file, "-").split("\f");
    const entries = [
      ...texts
        .slice(1, 3)
        .join("")
        .matchAll(/^ *([\dA.]+) +((?:Chapter|Section|Picture)\d|Tables|Long|Wide|Named) +(\d+)$/gm),
    ];
    expect(entries).toHaveLength(22);
    for (const [, number, name, page] of entries) {
      expect(pages[page - 1].text).toMatch(new RegExp(`${number}:? ${name}`));
      expect(pages[page - 1].text).not.toContain("Contents");
      expect(pages[page - 1].foot).toBe(page);
    }
  });

  onEachPaper("each of 300 rows appears once, whole, under a header and a caption", ({ file }) => {
    const texts = poppler("pdftotext", "-layout", file, "-").split("\f");
    const rows = texts.flatMap((text) =>
      [...text.matchAll(/row(\d+)r +([\d.]+)/g)].map(([, i, value]) => [Number(i), Math.floor(value)]),
    );
    expect(rows).toEqual(count(300, (i) => [i, i]));
    for (const text of texts.filter((page) => /row\d+r/.test(page))) {
      expect(text.slice(0, text.search(/row\d+r/))).toMatch(/Table A\.1(: Long| \(continued\))\s+Label +Amount\s+$/);
    }
  });

  onEachPaper("nothing crosses the margins, and a table of 30 series loses no number", ({ pages }) => {
    for (const { words, width, height } of pages) {
      const side = (width - BLOCK.width) / 2;
      const outside = ({ left, right, top, bottom }) =>
        left < side - 1.5 || right > width - side + 1.5 || top < BLOCK.margin - 6 || bottom > height - BLOCK.margin + 4;
      expect(words.filter(outside)).toEqual([]);
    }
    const numbers = count(3, (i) => count(30, (j) => `−${100 * i + j}.1234`)).flat();
    expect(occurrences(pages, /−\d+\.1234/g).sort()).toEqual(numbers.sort());
    expect(occurrences(pages, /−1\.234\b/g)).toHaveLength(270);
  });

  onEachPaper("paragraphs and lists that span pages keep every word once", ({ pages }) => {
    const word = /\b[cs]\d\w*w\d+w/g;
    expect(occurrences(pages, word).sort()).toEqual(SOURCE.match(word).sort());
  });

  onEachPaper("no page is half empty or ends with a heading", ({ pages }) => {
    for (const { words, height } of pages.slice(2, -1)) {
      const lowest = words
        .filter(({ text }) => !/^(Footnote)?\d\.?$/.test(text))
        .reduce((a, b) => (b.bottom > a.bottom ? b : a));
      expect(lowest.bottom).toBeGreaterThan(BLOCK.margin + 0.6 * (height - 2 * BLOCK.margin));
      expect(lowest.text).not.toMatch(/^(Chapter|Section)\d|^Tables$/);
    }
  });

  onEachPaper("a footnote is on the page of its mark, and a caption with its figure", ({ pages }) => {
    for (let i = 0; i < 6; i++) {
      const mark = pages.find(({ text }) => text.includes(`c${i}w${129 + 37 * i}w`));
      expect(mark.text).toContain(`Footnote${i}.`);
      expect(pages.find(({ text }) => text.includes(`: Picture${i}`)).text).toMatch(i === 0 ? /Příliš/ : /Plain/);
    }
  });

  test("has its paper, metadata, tags, bookmarks, links and running heads", () => {
    const { file, pages } = printed.a4;
    const info = poppler("pdfinfo", file);
    for (const line of [
      `Title: +${LETTERS}`,
      "Author: +Anna Nováková",
      "Keywords: +GARCH, risk",
      "Tagged: +yes",
      "\\(A4\\)",
    ]) {
      expect(info).toMatch(new RegExp(line));
    }
    expect(poppler("pdfinfo", printed.letter.file)).toContain("(letter)");
    expect(poppler("pdfinfo", "-struct", file)).toMatch(/H1.*Figure.*Table.*TH.*TD/s);
    expect(readFileSync(file, "latin1")).toContain(String.raw`/Alt (\\alpha_{0}+\\alpha_{1}+`);
    const xml = poppler("pdftohtml", "-xml", "-stdout", "-i", file);
    const long = pages.findIndex(({ text }) => text.includes("row0r")) + 1;
    expect(xml).toMatch(new RegExp(`<item page="${long}">A\\s*Tables</item>`));
    expect(xml).toMatch(new RegExp(`<a href="[^"]*#${long}">[^<]*Table A\\.1`));
    expect(pages[long].head).toBe(`${LETTERS} A Tables`);
  });

  test("draws with vectors and with our own fonts", async () => {
    const figure = join(scratch(), "figure.pdf");
    const [[name, content]] = await figurePdfs(printed.a4.compiled.exhibits().slice(0, 1), printer);
    writeFileSync(figure, content);
    expect(name).toBe("fig-1.pdf");
    expect(pagesOf(figure)).toHaveLength(1);
    expect(poppler("pdftotext", figure, "-")).toContain(LETTERS);
    for (const file of [printed.a4.file, figure]) {
      expect(poppler("pdfimages", "-list", file).trim().split("\n")).toHaveLength(2);
      for (const font of poppler("pdffonts", file).trim().split("\n").slice(2))
        expect(font).toMatch(/^\w+\+(STIXTwo|KaTeX|SourceCode)/);
    }
  });

  test("a table that is cut goes on at the top of the next page, ahead of figures that wait", async () => {
    const source = `---\ntheme: article\n---\n${prose("a", 200)}\n\n${count(3, () => cell({ "fig-cap": "Tall" })).join("")}${cell({ "tbl-cap": "Long" })}`;
    const values = [
      ...count(3, () => chart("Plain", {}, 880)),
      tableOf(
        ["Label"],
        count(70, (i) => [`row${i}r`]),
      ),
    ];
    const { html, metadata } = await compileHtml(await executed(source, values));
    const file = join(scratch(), "cut.pdf");
    writeFileSync(file, await printer.report(html, metadata));
    const places = pagesOf(file).flatMap(({ text }, i) => (/row\d+r/.test(text) ? i : []));
    expect(places.length).toBeGreaterThan(1);
    expect(places).toEqual(places.map((_, i) => places[0] + i));
  });

  async function pagesFrom(source, values, files) {
    const { html, metadata } = await compileHtml(await executed(source, values, { files }), {
      format: "pdf",
      strict: true,
    });
    const file = join(scratch(), "pages.pdf");
    writeFileSync(file, await printer.report(html, metadata));
    return pagesOf(file);
  }

  test("no table or figure comes within a sentence, though paragraphs and equations run over pages", async () => {
    const sentence = (i) =>
      `Start${i} ${prose(`a${i}`, 60 + 23 * i)} and\n\n$$x = ${i}$$\n\nwhere ${prose(`b${i}`, 150)} End${i}.`;
    const source = count(10, (i) => `${cell({ [i % 2 ? "fig-cap" : "tbl-cap"]: "Float" })}\n${sentence(i)}\n\n`).join(
      "",
    );
    const rows = count(20, () => ["row"]);
    const pages = await pagesFrom(
      `---\ntheme: article\n---\n${source}`,
      count(10, (i) => (i % 2 ? chart("Plain", {}, 380) : tableOf(["Label"], rows))),
    );
    expect(pages.filter(({ text }) => /^(\w+w\d+w|where|𝑥|x)/.test(text)).length).toBeGreaterThan(2);
    const words = pages.map(({ text }) => text).join(" ");
    expect(words.match(/: Float/g)).toHaveLength(10);
    for (let i = 0; i < 10; i++)
      expect(words.slice(words.indexOf(`Start${i}`), words.indexOf(`End${i}`))).not.toMatch(/Float|row/);
  });

  test.each([
    [
      "become shorter once a wide cell is left behind",
      (i) => (i === 0 ? "w".repeat(55) : "x"),
      "some words ".repeat(6),
    ],
    ["include one that is taller than a page", (i) => (i === 60 ? "x<br>".repeat(70) : "x"), ""],
  ])("a table loses none of its rows where they %s", async (_, first, words) => {
    const { html, metadata } = await compileHtml(await executed("Text.\n\nTABLE", {}));
    const rows = count(150, (i) => `<tr><td>${first(i)}</td><td>row${i}r ${words}</td></tr>`).join("");
    const table = `<figure class="table"><div class="scroll"><table><tbody>${rows}</tbody></table></div></figure>`;
    const file = join(scratch(), "rows.pdf");
    writeFileSync(file, await printer.report(html.replace("<p>TABLE</p>", table), metadata));
    expect(poppler("pdftotext", "-raw", file, "-").match(/row\d+r/g)).toEqual(count(150, (i) => `row${i}r`));
  });

  test("a layout keeps its styles and its page breaks", async () => {
    const cover = readFileSync(join(CASES, "title-page.html"), "utf8");
    const layout = cover.replace("{{body}}", '<div class="narrow">{{body}}</div>');
    const css = ".narrow { padding-left: 200px } .narrow > h1 { break-before: page }";
    const files = { "l.html": layout, "s.css": css, "a.png": readFileSync(join(CASES, "a.png")) };
    const source = `---\nlayout: l.html\ncss: s.css\ntoc: false\n---\n# One\n${prose("a", 600)}\n\n# Two\nLast`;
    const [first, ...rest] = await pagesFrom(source, [], files);
    expect([first.text, first.foot]).toEqual(["A UNIVERSITY Master&apos;s thesis", ""]);
    for (const [start, end] of [first.words.slice(0, 2), first.words.slice(2)])
      expect(Math.abs(start.left + end.right - first.width)).toBeLessThan(2);
    expect(
      rest.map(({ text }) => text.split(" ")[0].replace(/^aw.*/, "more")).filter((word) => word !== "more"),
    ).toEqual(["1", "2"]);
    expect(rest.at(-1).text).toMatch(/^2 Two Last/);
    const edge = (first.width - BLOCK.width) / 2 + 150;
    expect(rest.flatMap(({ words }) => words).filter(({ left }) => left < edge - 1)).toEqual([]);
  });

  test("a cover as tall as the paper stays on one page, centred by its class", async () => {
    const css =
      ".cover { height: 100vh; display: flex; flex-direction: column; justify-content: space-between; text-align: center; page-break-after: always }";
    const files = {
      "l.html": `<!doctype html>{{head}}<style>${css}</style><div class="cover"><p>Top</p><p>Foot</p></div>{{body}}`,
    };
    const [first, second] = await pagesFrom("---\nlayout: l.html\n---\nText", [], files);
    expect([first.text, second.text.slice(0, 4)]).toEqual(["Top Foot", "Text"]);
    const [, foot] = first.words;
    expect(Math.abs(foot.left + foot.right - first.width)).toBeLessThan(2);
    expect(foot.bottom).toBeGreaterThan(first.height - BLOCK.margin - 20);
  });

  test.each([
    ["thesis", 1],
    ["article", 0],
    ["brief", 0],
  ])("in the theme %s, a summary with its table and figure opens page %i + 1", async (theme, index) => {
    const summary = `# Summary {.summary .unnumbered}\nVerdict.\n\n${cell({ "tbl-cap": "Lights" })}${cell({ "fig-cap": "Path" })}`;
    const source = `---\ntitle: T\nabstract: Short.\ntheme: ${theme}\ntoc: true\n---\n${summary}\n# One\nText`;
    const pages = await pagesFrom(source, [tableOf(["Light"], [[{ text: "red", tone: "bad" }]]), chart()]);
    expect(pages[0].text).toContain("Short.");
    expect(pages[index].text).toMatch(/Summary Verdict\. Table 1: Lights Light red .*Figure 1: Path/);
  });
});

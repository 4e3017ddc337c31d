import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { findMarks } from "../../src/notebook/formats/inline.js";
import { parseIpynb } from "../../src/notebook/formats/ipynb.js";
import { parseMarkdown } from "../../src/notebook/formats/markdown.js";
import { readNotebook } from "../../src/notebook/formats/read.js";
import { serializeNotebook } from "../../src/notebook/formats/write.js";
import { folderWith } from "../support/folders.js";
import { cell } from "./support.js";

const ipynb = (cells, metadata = {}) => JSON.stringify({ nbformat: 4, nbformat_minor: 5, metadata, cells });
const toIpynb = (text) => serializeNotebook(parseMarkdown("n.md", text), "ipynb");
const toMarkdown = (text) => serializeNotebook(parseIpynb("n.ipynb", text), "md");

const STUDY = `---
# Who and what
title: Oil
params:
  # The file of prices
  data: oil.csv
  hold-out: 250
  read:
    percent: true
---

# Estimates

\`\`\`{ts}
//| label: tbl-gjr
//| tbl-cap: "GJR: estimates"
model
\`\`\`

\`\`\`\`md
${cell("only an example")}\`\`\`\`

<!--
${cell("switched off")}-->
`;

test("a Markdown notebook is read with its lines and options, whatever its line endings", () => {
  const folder = folderWith({ "n.md": `\ufeff${STUDY.replaceAll("\n", "\r\n")}` });
  const { frontMatter, cells } = readNotebook(join(folder, "n.md"));
  expect(frontMatter).toEqual({ title: "Oil", params: { data: "oil.csv", "hold-out": 250, read: { percent: true } } });
  expect(cells.map(({ type, line }) => `${type} ${line}`)).toEqual(["markdown 12", "code 15", "markdown 20"]);
  expect(cells[1].options).toEqual({ label: "tbl-gjr", "tbl-cap": "GJR: estimates" });
});

test("a fence that opens on a list's marker does not swallow the next cell", () => {
  const { cells } = parseMarkdown("n.md", `- \`\`\`\n  shown\n  \`\`\`\n\n${cell("run")}`);
  expect(cells.map(({ type }) => type)).toEqual(["markdown", "code"]);
});

describe("conversion", () => {
  test("makes the parameters a cell, and gives the same Markdown back", () => {
    const converted = toIpynb(STUDY);
    const params = JSON.parse(converted).cells[1];
    expect(params.metadata.tags).toEqual(["parameters"]);
    expect(new Function(`${params.source.join("")} return params`)()).toEqual(
      parseMarkdown("", STUDY).frontMatter.params,
    );
    expect(toMarkdown(converted)).toBe(STUDY);
  });

  test("loses no cell of an .ipynb, however awkward", () => {
    const lines = [
      "text",
      "",
      "  ",
      "```",
      "````",
      "```{ts}",
      "~~~",
      "---",
      "a: 1",
      "<!--",
      "-->",
      "    x",
      "<!-- begin raw -->",
      "<!-- end markdown -->",
    ];
    const anyCell = fc.record({
      cell_type: fc.constantFrom("markdown", "raw", "code"),
      source: fc.array(fc.constantFrom(...lines), { maxLength: 4 }).map((some) => some.join("\n")),
      metadata: fc.constantFrom({}, {}, { tags: ["a`b", "-->"] }, { slideshow: { slide_type: "slide" } }),
    });
    const anyParams = fc.dictionary(fc.stringMatching(/^[a-z][\w -]{0,5}$/), fc.jsonValue({ maxDepth: 2 }), {
      minKeys: 1,
      maxKeys: 3,
    });
    const essence = (text) => JSON.parse(text).cells.map((c) => [c.cell_type, [c.source].flat().join(""), c.metadata]);
    fc.assert(
      fc.property(fc.array(anyCell, { maxLength: 5 }), anyParams, (cells, params) => {
        const source = `const params = ${JSON.stringify(params)}`;
        const original = ipynb([{ cell_type: "code", source, metadata: { tags: ["parameters"] } }, ...cells]);
        const back = toIpynb(toMarkdown(original));
        expect(essence(back).slice(-cells.length || 9)).toEqual(essence(original).slice(1));
        expect(parseIpynb("", back).cells).toHaveLength(cells.length);
        expect(JSON.stringify(parseIpynb("", back).frontMatter)).toBe(JSON.stringify({ params }));
      }),
      { numRuns: 400 },
    );
  });

  test("keeps a pasted picture", () => {
    const attachments = { "a b.png": { "image/png": "AAAA" } };
    const text = ipynb([{ cell_type: "markdown", source: "![](attachment:a%20b.png)", attachments }]);
    expect(toMarkdown(text)).toBe("![](data:image/png;base64,AAAA)\n");
  });
});

test.each([
  ["n.md", "a\n```{ts}\n1", "n.md, line 2: this block never ends"],
  ["n.md", "```{ts echo=false}\n```", "n.md, line 1: a cell opens with {ts} alone"],
  ["n.md", "---\na: 1\ntitle: Oil: a study\n---", "n.md, line 3: this is not valid YAML"],
  ["n.md", `a\n${cell("//| label: a\n//| label: b")}`, "n.md, line 4: this is not valid YAML"],
  ["n.md", Buffer.from([0x6c, 0xe9, 0x74]), "is not UTF-8"],
  ["n.txt", "", "Use a name that ends in .md or .ipynb"],
  ["n.ipynb", '{"cells": [', "is not valid JSON"],
  ["n.ipynb", '{"nbformat": 3}', "is not a notebook in nbformat 4"],
  ["n.ipynb", ipynb([], { kernelspec: { language: "python" } }), "is a python notebook"],
  ["n.ipynb", ipynb([null]), "cell 1, line 1: this cell is damaged"],
  [
    "n.ipynb",
    ipynb([{ cell_type: "code", source: "const params = { n: 2 * 3 }", metadata: { tags: ["parameters"] } }]),
    "plain values",
  ],
])("a faulty %s is refused (%#)", (name, content, message) => {
  expect(() => readNotebook(join(folderWith({ [name]: content }), name))).toThrow(message);
});

test("inline expressions are found only where Markdown has a code span", () => {
  const text = [
    "`{ts} a` `code` `` {ts} `b` `` `` `{ts} quoted` `` `{ts}` \\`{ts} escaped\\` <!-- `{ts} comment` -->",
    "> `{ts} c +\n> d` and a stray `",
    "~~~\n`{ts} fenced`\n~~~",
    "`{ts} e`",
  ].join("\n\n");
  const found = findMarks(text).filter(({ kind }) => kind === "expression");
  expect(found.map(({ code }) => code)).toEqual(["a", "`b`", "c + d", "e"]);
  expect(text.slice(found[1].start, found[1].end)).toBe("`` {ts} `b` ``");
});

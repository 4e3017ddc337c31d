import { expect, test } from "vitest";
import { buildDocument } from "../../src/report/document/build.js";
import { writeLatex } from "../../src/report/latex/write.js";
import { executed } from "./support.js";

test("the words after the last work of a citation follow that work alone", async () => {
  const bib = "@misc{a, author = {A, B.}, year = 1990} @misc{b, author = {C, D.}, year = 1991}";
  const notebook = await executed("---\nbibliography: r.bib\n---\n[@a; @b and others]", [], {
    files: { "r.bib": bib },
  });
  const { document } = await buildDocument(notebook, { format: "latex" });
  const files = await writeLatex(document, { path: "a.tex", warn() {} });
  expect(files.get("a.tex")).toContain(String.raw`\citetext{\citealp{a}; \citealp{b} and others}`);
});

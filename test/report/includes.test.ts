import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readNotebook } from "../../src/notebook/formats/read.js";
import { command } from "../support/command.js";
import { folderWith } from "../support/folders.js";
import { cell, visible } from "./support.js";

async function rendered(cwd, ...args) {
  const { status, stderr } = await command(["render", ...args, "--strict", "-o", "out.html"], { cwd });
  expect(status, stderr).toBe(0);
  return visible(readFileSync(join(cwd, "out.html"), "utf8"));
}

test("included cells run in their place, and a change to one is not hidden by the cache", async () => {
  const main = `---\necho: false\n---\n${cell({}, "const a = 2;")}\nBefore.\n{{< include parts/_one.md >}}\nAfter \`{ts} b\`.\n`;
  const cwd = folderWith({
    "n.md": main,
    "parts/_one.md": `${cell({}, "{{< include parts/b.ts >}}")}\n{{< include _two.md >}}`,
    "parts/_two.md": "Inner `{ts} a`.",
    "parts/b.ts": "const b = a * 3;",
  });
  expect(await rendered(cwd, "n.md")).toMatch(/Before\. Inner 2\. After 6\..*parts\/_one\.md SHA-256/);
  writeFileSync(join(cwd, "parts/b.ts"), "const b = a * 4;");
  expect(await rendered(cwd, "n.md", "-o", "run.ipynb")).toContain("After 8.");
  expect(await rendered(cwd, "run.ipynb", "--no-execute")).toContain("Before. Inner 2. After 8.");

  // A conversion keeps the shortcode, and the chapters stay in their files.
  await command(["convert", "n.md"], { cwd });
  expect(readFileSync(join(cwd, "n.ipynb"), "utf8")).toMatch(/^(?!.*Inner).*include parts\/_one\.md/s);
});

test("a message names the included file and its line, and the notebook's lines after it", async () => {
  const cwd = folderWith({
    "n.md": "A\n\n{{< include _a.md >}}\n\n@tbl-outer",
    "_a.md": "---\ntitle: T\n---\nB\n@tbl-inner",
  });
  expect((await command(["render", "n.md", "--strict", "--no-execute"], { cwd })).stderr).toMatch(
    /n\.md, line 3: the included file's header \(title\).*\n_a\.md, line 5: unknown label @tbl-inner.*\nn\.md, line 5: unknown label @tbl-outer/,
  );
});

test.each([
  ["{{< include _none.md >}}", /n\.md, line 1: there is no file "_none\.md"/],
  ["\n{{< include _loop.md >}}", /_loop\.md, line 1: n\.md comes to include itself/],
])("%j is refused", (source, message) => {
  const folder = folderWith({ "n.md": source, "_loop.md": "{{< include n.md >}}" });
  expect(() => readNotebook(join(folder, "n.md"))).toThrow(message);
});

test("a false condition runs nothing within it, so that alternatives may share their labels", async () => {
  const source = `---\necho: false\nparams: { n: 1 }\n---
${cell({}, "const found = params.n > 1 ? { n: params.n } : null;")}
::: {.content-visible when="found"}
# Several {#sec-a}
${cell({}, "const twice = 2 * found!.n;")}
Twice is \`{ts} twice\`, of \`{ts} params.n\`.

::: {.content-hidden when="twice > 4"}
Small.
:::
:::

::: {.content-visible unless="found"}
# One {#sec-a}
Just \`{ts} params.n\`.
:::
See @sec-a.`;
  const cwd = folderWith({ "n.md": source });
  expect(await rendered(cwd, "n.md")).toContain("Provenance 1 One Just 1. See Chapter 1.");
  const several = "Provenance 1 Several Twice is 4, of 2. Small. See Chapter 1.";
  expect(await rendered(cwd, "n.md", "-P", "n=2", "-o", "run.ipynb")).toContain(several);
  expect(await rendered(cwd, "run.ipynb", "--no-execute")).toContain(several);
});

test("init copies the thesis with its chapters, which render, and replaces no chapter that was edited", async () => {
  const cwd = folderWith({});
  expect((await command(["init", "--template", "thesis"], { cwd })).stdout).toContain("thesis/_models.md");
  // Falls raise the S&P 500's volatility more than rises do, as Glosten, Jagannathan and Runkle (1993) found of US stocks.
  expect(await rendered(cwd, "study.md")).toMatch(
    /Master’s thesis.*they raise it more.*Proposition 1.*Figure 2a.*A Checks of the residuals/,
  );
  writeFileSync(join(cwd, "thesis/_models.md"), "Mine");
  expect((await command(["init", "--template", "thesis", "-o", "again.md"], { cwd })).stderr).toContain(
    "_models.md exists already",
  );
  expect(readFileSync(join(cwd, "thesis/_models.md"), "utf8")).toBe("Mine");
});

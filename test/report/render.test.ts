import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { renderOptionsFrom } from "../../src/cli/flags/render.js";
import { CLI, scratch, volbook } from "../support/cli.js";
import { command } from "../support/command.js";
import { folderWith } from "../support/folders.js";
import { cell, describeWithBrowser, poppler, visible } from "./support.js";

const PRICES = `date,oil\n${[10, 11, 13, 12, 15, 14].map((price, i) => `2020-01-0${i + 1},${price}`).join("\n")}\n`;
const STUDY = `---
title: Oil
date: today
execute: { types: false }
params: { data: none.csv, scale: 1 }
---
${cell({ label: "fig-oil", "fig-cap": "Oil" }, 'import { plot, readSeries } from "volbook";\nconst [oil] = readSeries(params.data);\nplot(oil)')}
The last price is \`{ts} oil.values[5] * params.scale\` (@fig-oil).
`;

describe("volbook render", () => {
  test("gives the same HTML in any zone and locale, and again from the executed notebook's outputs", () => {
    const cwd = folderWith({ "notes/study.md": STUDY, "oil.csv": PRICES });
    const args = ["render", "notes/study.md", "-P", "data=oil.csv", "-P", "scale=2", "--no-cache"];
    const env = { SOURCE_DATE_EPOCH: "1600000000", TZ: "Pacific/Kiritimati", LC_ALL: "tr_TR.UTF-8" };
    const first = volbook([...args, "-o", "a.html", "-o", "out/a.ipynb"], { cwd, env });
    expect([first.status, first.stdout.trim().split("\n").sort()]).toEqual([0, ["a.html", "out/a.ipynb"]]);
    volbook([...args, "-o", "b.html"], { cwd, env: { ...env, TZ: "America/Los_Angeles", LC_ALL: "cs_CZ.UTF-8" } });
    const [a, b] = ["a.html", "b.html"].map((name) => readFileSync(join(cwd, name), "utf8"));
    expect(a === b).toBe(true);
    expect(a).not.toContain(cwd);
    expect(visible(a)).toMatch(/13 September 2020.*The last price is 28 \(Figure 1\)/);

    expect(volbook(["render", "out/a.ipynb", "--no-execute"], { cwd }).stdout).toBe("reports/a.html\n");
    expect(visible(readFileSync(join(cwd, "reports/a.html"), "utf8"))).toMatch(
      /The last price is 28.*was not run again/,
    );
  });

  test("without a browser, writes the HTML and says what to install", () => {
    const cwd = folderWith({ "a.md": "Words", "a.pdf": "earlier" });
    const { status, stderr } = volbook(["render", "a.md", "--no-execute", "-o", "a.pdf"], {
      cwd,
      env: { VOLBOOK_BROWSER: "/no/such" },
    });
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/Install Chrome, Chromium or Edge.*\nWritten without it: a\.html\n$/),
    ]);
    expect(visible(readFileSync(join(cwd, "a.html"), "utf8"))).toContain("Words");
    expect(readFileSync(join(cwd, "a.pdf"), "utf8")).toBe("earlier");
  });

  test.each([
    [["-o", "a.odt"], 2, "End its name with .html, .pdf, .docx, .tex, .ipynb or .json"],
    [["--no-execute", "-P", "a=1"], 2, "Parameters cannot change stored outputs"],
    [["--no-execute", "--strict", "-o", "a.html"], 1, "a.md, line 1: unknown label @tbl-x"],
  ])("%j fails, and leaves an earlier report whole", async (args, expected, message) => {
    const cwd = folderWith({ "a.md": "See @tbl-x.", "a.html": "earlier" });
    const { status, stderr } = await command(["render", "a.md", ...args], { cwd });
    expect([status, stderr]).toEqual([expected, expect.stringContaining(message)]);
    expect(readFileSync(join(cwd, "a.html"), "utf8")).toBe("earlier");
  });

  test("-P reads numbers, lists and files, and leaves other text alone", () => {
    const param = [
      "a=1e-3",
      "b=[1, x]",
      "c=Oil: #1",
      "d=package.json",
      "e=src",
      "f=007",
      "g=",
      "h=false",
      "i=2020-01-02",
    ];
    expect(renderOptionsFrom({ param }).params).toEqual({
      ...{ a: 0.001, b: [1, "x"], c: "Oil: #1", d: join(process.cwd(), "package.json") },
      ...{ e: "src", f: "007", g: "", h: false, i: "2020-01-02" },
    });
  });
});

describeWithBrowser("volbook render to PDF", () => {
  const processesNaming = (words) =>
    spawnSync("ps", ["-A", "-ww", "-o", "args"], { encoding: "utf8" })
      .stdout.split("\n")
      .filter((line) => line.includes(words));

  test("Ctrl-C leaves no browser, no temporary file and no report", async () => {
    const cwd = folderWith({ "a.md": cell({}, "while (true) {}") });
    const TMPDIR = scratch();
    const child = spawn(process.execPath, [CLI, "render", "a.md", "-o", "a.pdf"], {
      cwd,
      env: { ...process.env, TMPDIR },
    });
    const messages = child.stderr.toArray();
    try {
      await expect
        .poll(() => processesNaming(TMPDIR).join(), { timeout: 60_000, interval: 200 })
        .toContain("--type=renderer");
    } finally {
      child.kill("SIGINT");
    }
    expect([(await once(child, "close"))[0], (await messages).join("")]).toEqual([
      1,
      // Under root a note on the sandbox may come first.
      expect.stringMatching(/^(.*sandbox.*\n)?Interrupted\. Nothing was written\.\n$/),
    ]);
    await expect.poll(() => processesNaming(TMPDIR), { timeout: 10_000 }).toEqual([]);
    expect([readdirSync(TMPDIR), existsSync(join(cwd, "a.pdf"))]).toEqual([[], false]);
  });

  test("writes the PDF and the assets", async () => {
    const cwd = folderWith({ "a.md": STUDY, "none.csv": PRICES });
    const { status, stdout } = await command(
      ["render", "a.md", "-o", "a.pdf", "--assets", "assets", "--theme", "brief", "--lang", "cs"],
      { cwd },
    );
    expect([status, stdout]).toEqual([0, "a.pdf\nassets\n"]);
    expect(readdirSync(join(cwd, "assets")).sort()).toEqual(["fig-oil.pdf", "fig-oil.svg"]);
    expect(poppler("pdftotext", join(cwd, "a.pdf"), "-")).toContain("The last price is 14 (Obrázek 1)");
    expect(poppler("pdfinfo", join(cwd, "a.pdf"))).toMatch(/Pages: +1\n/);
  });
});

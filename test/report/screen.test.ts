import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import katex from "katex";
import { afterAll, beforeAll, expect, test } from "vitest";
import { plot } from "../../src/present/plot.js";
import { compileHtml } from "../../src/report/html/compile.js";
import { launchBrowser } from "../../src/report/pdf/browser.js";
import { scratch } from "../support/cli.js";
import { dated } from "../support/samples.js";
import { cell, chart, describeWithBrowser, executed, HOSTILE, tableOf } from "./support.js";

const wave = Array.from({ length: 200 }, (_, i) => Math.sin(i) / 100);
const seriesNamed = (name) => dated(wave, { name, unit: "decimal" });

describeWithBrowser("the HTML in a browser", () => {
  let browser = null;
  let page = null;
  const requests = [];
  const errors = [];
  beforeAll(async () => {
    const wide = tableOf(Array(30).fill("Heading"), [Array(30).fill(1.5)], { caption: "Wide" });
    const source = `# One\n${cell({ label: "fig-own" })}\n# Two\n${cell({ label: "fig-ours" })}${cell()}\n$$${"a+".repeat(90)}b$$\n`;
    const { html } = await compileHtml(await executed(source, [chart(), plot(HOSTILE.map(seriesNamed)), wide]));
    const file = join(scratch(), "report.html");
    writeFileSync(file, html);
    browser = await launchBrowser(scratch(), new AbortController().signal);
    page = await browser.newPage();
    page.on("request", (request) => requests.push(request.url()));
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    await page.setViewport({ width: 1280, height: 900 });
    await page.goto(pathToFileURL(file).href);
  });
  afterAll(() => browser.close());
  const textsIn = (selector) => page.$$eval(`${selector} text`, (nodes) => nodes.map((node) => node.textContent));

  test("a figure gains tooltips when pointed at", async () => {
    await page.hover("#fig-own .chart");
    await page.waitForSelector("#fig-own .live svg");
    await page.hover("#fig-own .live .mark-symbol path:nth-child(3)");
    const tooltip = await page.waitForSelector("#vg-tooltip-element.visible");
    expect(await tooltip.evaluate((node) => node.textContent)).toContain("4.5");
  });

  test("our panels zoom with Ctrl, and keep their hostile titles as text", async () => {
    await page.hover("#fig-ours .chart");
    await page.waitForSelector("#fig-ours .live svg");
    const before = await textsIn("#fig-ours .live");
    expect(before).toEqual(expect.arrayContaining(HOSTILE));
    expect(await textsIn("#fig-ours .chart > svg")).toEqual(expect.arrayContaining(HOSTILE));
    await page.hover("#fig-ours .live .mark-line path");
    await page.keyboard.down("Control");
    await page.mouse.wheel({ deltaY: -900 });
    await page.keyboard.up("Control");
    await expect.poll(() => textsIn("#fig-ours .live"), { timeout: 20_000 }).not.toEqual(before);
  });

  test("the contents are a sidebar on a desk, and nothing is wider than a phone", async () => {
    const position = () => page.$eval(".contents", (node) => getComputedStyle(node).position);
    expect(await position()).toBe("fixed");
    await page.setViewport({ width: 360, height: 700 });
    expect(await position()).toBe("static");
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  test("each character of a formula stands where KaTeX itself would put it", async () => {
    const formulas =
      String.raw`x_t; f^2; \sigma_{t-1}^2; e^{-x^2/2}; a_{i_j}; \frac{\hat\rho_k}{n^{1/3}}; \sqrt{r_{t,1}};
      \sum_j y_{\text{a b}}; x^{\frac12}; \left(\frac{a}{b}\right)^{-\nu}; {}^{\color{red}a}T_{\mathbf{k}}; y'`.split(
        ";",
      );
    const { html } = await compileHtml(await executed(formulas.map((tex) => `$${tex.trim()}$`).join("\n\n"), []));
    const other = await browser.newPage();
    await other.setContent(html);
    const places = async () => {
      await other.evaluate("Promise.allSettled([...document.fonts].map((face) => face.load()))");
      return other.$$eval(".katex-html", (all) =>
        all.flatMap((formula) => {
          const found = [];
          const walker = document.createTreeWalker(formula, NodeFilter.SHOW_TEXT);
          while (walker.nextNode()) {
            const range = new Range();
            range.selectNode(walker.currentNode);
            const { left, top } = range.getBoundingClientRect();
            if (range.toString() !== "\u200b") found.push(left, top);
          }
          return found;
        }),
      );
    };
    const ours = await places();
    await other.$$eval(
      ".katex",
      (all, theirs) => all.map((formula, i) => Object.assign(formula, { outerHTML: theirs[i] }).id),
      formulas.map((tex) => katex.renderToString(tex)),
    );
    const theirs = await places();
    await other.close();
    expect(html).toContain("line-height:0;vertical-align:-0.15em");
    expect(ours).toHaveLength(theirs.length);
    expect(Math.max(...ours.map((place, i) => Math.abs(place - theirs[i])))).toBeLessThan(0.1);
  });

  test("no request leaves the page, and no script fails", () => {
    expect(requests.filter((url) => !url.startsWith("data:"))).toEqual([page.url()]);
    expect(errors).toEqual([]);
  });
});

import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { rendered, visible, writeCsv } from "../present/rendered.js";
import { calendar, headings, simulated } from "../present/support.js";
import { scratch } from "../support/cli.js";
import { command } from "../support/command.js";
import { describeWith, describeWithShared, ROOT, runs, shared } from "../support/needs.js";

describeWithShared("the four commodities give what rugarch finds", () => {
  let report;
  beforeAll(async () => {
    report = await rendered(
      "report",
      shared("data", "commodities.csv"),
      "--realized",
      shared("data", "commodities-rv.csv"),
    );
  });

  test("AR(1) for oil and copper only", () => {
    expect(report.text).toContain("The mean has an AR(1) term for CL and HG. It is constant for CN and GC.");
  });

  test("falls matter more for oil and copper, rises for gold, and neither for corn", () => {
    expect(report.text).toContain(
      "Falls raise volatility more than rises do for CL and HG. Rises raise volatility more than falls do for GC. There is no significant asymmetry for CN.",
    );
  });

  test("EGARCH has the lowest MAPE at 30 days", () => {
    const table = report.output("tbl-whole");
    const rows = table.rows.filter((row) => row[1] === 30);
    const rugarch = { GARCH: [0.343, 0.405, 0.354, 0.326], EGARCH: [0.298, 0.332, 0.329, 0.3] };
    for (const [model, expected] of Object.entries(rugarch)) {
      const cells = rows.map((row) => row[headings(table).indexOf(model)]);
      // rugarch starts the recursion differently, and its figures are rounded to three decimals.
      for (const [i, mape] of expected.entries()) expect(Math.abs(cells[i].number - mape)).toBeLessThan(0.002);
      expect(cells.map(({ bold }) => bold)).toEqual(expected.map(() => model === "EGARCH"));
    }
    expect(report.text).toContain("At 30 days it is that of EGARCH for all four series");
  });

  test("the appendix prints each equation once: two of the mean, and four of the variance", () => {
    const appendix = report.html.slice(report.html.indexOf('id="sec-fits"'), report.html.indexOf('id="sec-further"'));
    const equations = [...appendix.matchAll(/display="block".*?<annotation[^>]*>([^<]*)/gs)].map(([, tex]) => tex);
    expect([equations.length, new Set(equations).size, appendix.split("<table").length - 1]).toEqual([6, 6, 16]);
  });

  test("the page is under 4 MB, and tells of the roll in corn", () => {
    expect(report.bytes).toBeLessThan(4e6);
    expect(report.text).toMatch(/CN has a jump.{0,120}2013/);
  });
});

describeWithShared("other real data", () => {
  test("returns in percent, with their realized variance", async () => {
    const file = shared("data", "sp500-rv.csv");
    const { text, output } = await rendered("report", file, "--realized", file, "--from", "2012");
    expect(text).toContain("Returns are in percent.");
    expect(text).toContain("Falls raise volatility more than rises do.");
    expect(headings(output("tbl-out-of-sample"))).toContain("HAR");
  });

  test("thirty series", async () => {
    const { text, output } = await rendered("report", shared("data", "dji30.csv"), "--from", "2008");
    expect(output("tbl-description").rows).toHaveLength(30);
    expect(output("tbl-summary").rows).toHaveLength(30);
    // The chapters compare, and the long tables follow the conclusions.
    expect(text).toMatch(
      /Can the value at risk be relied on.*Volatility of each series \(continued\).*EGARCH estimates.*XOM/,
    );
    expect(text).not.toContain("fitted to XOM");
  });

  test("a series that no model fits is still described, with the reason and what to try", async () => {
    const { text } = await rendered("report", shared("data", "penny-stock.csv"));
    expect(text).toMatch(/Verdict: unusable.*889 of the 1,755.*Summary statistics.*Try weekly/);
    expect(text).not.toMatch(/1 in 100|half-life/);
  });
});

test("the simulated commodities are labelled, and give back the asymmetries that went into them", async () => {
  const { text, output } = await rendered("report", "--example", "commodities");
  expect(text).toContain("Simulated daily returns of CL, CN, GC and HG");
  // Gold's is small, and a sample of this length need not show it.
  const gold = expect.stringMatching(/rises|neither/);
  expect(output("tbl-asymmetry").rows.map((row) => row.at(-1).term)).toEqual(["falls", "neither", gold, "falls"]);
  expect(text).toContain("MAPE of forecasts over the whole sample");
});

describe("made-up data", () => {
  const [falls, rises] = [simulated("a", "falls", 1200), simulated("b", "rises", 1200, 2, 0.2)];

  test("the findings follow the data, names stay text, and a series may lack realized volatility", async () => {
    const [a, b] = ["</script><b>x", "$y$ @fig-1"];
    const data = writeCsv({ [a]: falls.returns.values, [b]: rises.returns.values }, calendar(1200));
    const realized = writeCsv({ [a]: falls.realized.values }, calendar(1200));
    const { html, text, output } = await rendered("report", data, "--realized", realized, "-P", "horizons=[1, 10]");
    expect(text).toContain(
      `Falls raise volatility more than rises do for ${a}. Rises raise volatility more than falls do for ${b}.`,
    );
    expect(text).toContain(`The mean has an AR(1) term for ${b}.`);
    expect(text).toContain(`There is no usable measure for ${b}`);
    expect(output("tbl-whole").rows.map((row) => row.slice(1, 3).join())).toEqual([
      "MAPE,1",
      "MAPE,10",
      "QLIKE,1",
      "QLIKE,10",
    ]);
    expect(html).not.toContain(a);
  });

  test("the study and the brief write the same findings, and print their reasons and figures", async () => {
    const stale = falls.returns.values.map((value, t) => (t % 2 ? 0 : value));
    const data = writeCsv({ a: falls.returns.values, b: rises.returns.values.with(-1, -0.3), stale }, calendar(1200));
    const report = (template) => rendered("report", data, "--template", template, "--name", "oil,gas,penny");
    const [study, brief] = [await report("standard"), await report("brief")];
    expect(brief.findings.series).toEqual(study.findings.series);
    expect(study.findings).toMatchObject({
      formatVersion: 1,
      series: [
        { name: "oil", verdict: "sound", reasons: [], risk: { periods: 250 } },
        { name: "gas", verdict: "caution" },
        { name: "penny", verdict: "unusable", volatility: { now: null }, risk: { valueAtRisk: null, zone: null } },
      ],
    });
    expect(study.findings.study.asymmetry.map(({ name }) => name)).toEqual(["oil", "gas"]);
    for (const { text, html } of [study, brief]) {
      for (const reason of study.findings.series.flatMap(({ reasons }) => reasons)) expect(text).toContain(reason);
      expect(text).toContain(`${(100 * study.findings.series[0].volatility.now).toFixed(1)}% a year for oil`);
      expect(html).toMatch(/class="tone-bad">unusable/);
    }
  });

  // Never make these again: they stand for the copies that users have edited.
  test.each([
    ["standard", /Falls raise volatility more than rises do.*Basel traffic light is/],
    ["brief", /1 in 100 chance.*Basel traffic light is/],
  ])("a copy of version 0.1's %s notebook still renders", async (name, sentences) => {
    const data = writeCsv({ oil: falls.returns.values }, calendar(1200));
    const notebook = join(ROOT, "test", "studies", "fixtures", "0.1", `${name}.md`);
    const output = join(scratch(), "old.html");
    const { status, stderr } = await command(["render", notebook, "-P", `data=${data}`, "--strict", "-o", output]);
    expect(status, stderr).toBe(0);
    expect(visible(readFileSync(output, "utf8"))).toMatch(sentences);
  });

  test("short, undated noise gives no findings, and names its proxy", async () => {
    const folder = scratch();
    cpSync(join(ROOT, "notebooks"), folder, { recursive: true });
    const data = writeCsv({ noise: simulated("", "calm", 160).returns.values });
    const { text } = await rendered("render", join(folder, "standard.md"), "-P", `data=${data}`);
    for (const sentence of [
      "the absolute return serves as the proxy",
      "There is no significant clustering of volatility.",
      "The record is short: 160 returns",
      "No test finds significant clustering.",
    ]) {
      expect(text).toContain(sentence);
    }
    expect(text).not.toMatch(/Falls raise|Rises raise|daily (returns|log)|is gone after \d/);
  });

  test("the brief speaks of weeks where the data is weekly", async () => {
    const folder = scratch();
    cpSync(join(ROOT, "notebooks"), folder, { recursive: true });
    const data = writeCsv({ oil: falls.returns.values.slice(0, 300) }, calendar(300, 7));
    const { text } = await rendered("render", join(folder, "brief.md"), "-P", `data=${data}`);
    expect(text).toMatch(/1 in 100 chance that a long position loses more than [\d.]+% in the next week/);
    expect(text).not.toMatch(/\bdays?\b/);
  });
});

describe("bad input", () => {
  const prices = (count, price) =>
    writeCsv({ oil: Array.from({ length: count }, (_, t) => price(t)) }, calendar(count));
  const wavy = (t) => 50 + Math.sin(t * t);

  test.each([
    ["too few rows", () => [prices(60, wavy)], /oil: the report needs at least 150 observations, and there are 59/],
    ["a constant series", () => [prices(300, () => 50)], /oil: the series is constant/],
    ["a negative price", () => [prices(300, (t) => (t === 200 ? -3 : wavy(t)))], /line 202.*-3.*no logarithm/],
    ["a missing file", () => ["absent.csv"], /absent\.csv.*no such file/],
    ["a missing column", () => [prices(300, wavy), "--column", "gas"], /no column "gas"/],
  ])("%s gives one message, and leaves the earlier report whole", async (_, args, message) => {
    const output = join(scratch(), "report.html");
    writeFileSync(output, "earlier");
    const { status, stdout, stderr } = await command(["report", ...args(), "-o", output]);
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/standard\.md|^\s+at /m);
    expect(readFileSync(output, "utf8")).toBe("earlier");
  });

  test("a wrong template or a flag that it cannot use is wrong usage", async () => {
    expect((await command(["report", "--template", "novel"])).status).toBe(2);
    const { status, stderr } = await command(["report", "--template", "walkthrough", "--realized", "rv.csv"]);
    expect([status, stderr]).toEqual([2, expect.stringContaining("has no use for --realized")]);
  });
});

describeWith("chromium and poppler", runs("chromium", "--version") && runs("pdfinfo", "-v"))("PDFs", () => {
  test("npm start writes the example into reports/, and prints the paths", () => {
    const cwd = scratch();
    const { stdout, stderr } = spawnSync(process.execPath, [join(ROOT, "scripts", "start.js")], {
      cwd,
      encoding: "utf8",
    });
    const paths = stdout.trim().split("\n");
    expect(paths, stderr).toEqual(["example.html", "example.pdf"].map((name) => join("reports", name)));
    expect(paths.every((path) => existsSync(join(cwd, path)))).toBe(true);
    expect(visible(readFileSync(join(cwd, paths[0]), "utf8"))).toContain(
      "the proxy for volatility is the estimator of Garman and Klass (1980)",
    );
  });

  test.each([4, 30])("the brief of %i series has two pages", async (count) => {
    const columns = Array.from({ length: count }, (_, i) => [
      `S${i}`,
      simulated("", "falls", 160, i + 1).returns.values,
    ]);
    const output = join(scratch(), "brief.pdf");
    await command([
      "report",
      writeCsv(Object.fromEntries(columns), calendar(160)),
      "--template",
      "brief",
      "-o",
      output,
    ]);
    expect(spawnSync("pdfinfo", [output], { encoding: "utf8" }).stdout).toMatch(/Pages:\s+2\n/);
  });
});

import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { sha256 } from "../../src/notebook/cache/probes.js";
import { inStoredShape } from "../../src/report/package/other-versions.js";
import { pack } from "../../src/report/package/pack.js";
import { agree, compareResults } from "../../src/report/package/results.js";
import { verify } from "../../src/report/package/verify.js";
import { scratch, volbook } from "../support/cli.js";
import { folderWith } from "../support/folders.js";
import { cell } from "./support.js";

const CODE = `import { readFileSync } from "node:fs";
import { double } from "./lib/double.js";
const numbers = (path: string) => readFileSync(path, "utf8").split(",").map(Number);
const [prices, rates] = [numbers(params.data), numbers("../rates.txt")];
({ kind: "table", columns: [{ heading: "Day" }, { heading: "Price" }],
   rows: prices.map((price, i) => [["Mon", "Tue"][i], double(price) * rates[0]]) })`;
const STUDY = `---\ntitle: Study\nbibliography: r.bib\ncsl: VENDOR/own.csl\nlogo: VENDOR/logo.svg\nparams: { data: "" }\n---\n${cell({ label: "tbl-prices" }, CODE)}
The first is \`{ts} prices[0]\` [@a].

{{< include parts/_one.md >}}

${cell({}, '({ mark: "point", data: { values: prices.map((secret) => ({ secret })) }, encoding: { x: { field: "secret" } } })')}`;
const STYLE =
  '<style xmlns="http://purl.org/net/xbiblio/csl" class="in-text" version="1.0"><citation><layout><text variable="title"/></layout></citation></style>';
const LOGO = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"/>';
const PRICES = "1.25,2.625";

const filesOf = (path) => unzipSync(readFileSync(path));
const textOf = (files, name) => strFromU8(files[name]);

function zipOf(files) {
  const path = join(scratch(), "package.zip");
  writeFileSync(path, zipSync(files, { level: 0 }));
  return path;
}

/** A copy with a file changed. `cover` gives the manifest the new hash too. */
function altered(files, name, from, to, cover = false) {
  expect(textOf(files, name)).toContain(from);
  const content = strToU8(textOf(files, name).replace(from, to));
  const manifest = textOf(files, "manifest.json").replace(cover ? sha256(files[name]) : "\0", sha256(content));
  return zipOf({ ...files, "manifest.json": strToU8(manifest), [name]: content });
}

describe("a package", () => {
  let files = {};
  let bare = {};
  const folders = [];
  beforeAll(async () => {
    // Packing does not need a browser, and is quicker without.
    vi.stubEnv("VOLBOOK_BROWSER", "/no/such");
    vi.stubEnv("SOURCE_DATE_EPOCH", "1600000000");
    const make = async (data) => {
      const vendor = folderWith({ "prices.txt": PRICES, "own.csl": STYLE, "logo.svg": LOGO });
      const project = folderWith({
        "paper/study.md": STUDY.replaceAll("VENDOR", vendor),
        "paper/parts/_one.md": "A chapter.",
        "paper/r.bib": "@misc{a, author = {A}, year = 2000, title = {T}}",
        "paper/lib/double.ts": "export const double = (x: number) => 2 * x;",
        "paper/private.txt": "unread",
        "rates.txt": "0.1",
      });
      const output = join(scratch(), "study.zip");
      await pack(join(project, "paper/study.md"), {
        output,
        data,
        cache: false,
        strict: true,
        params: { data: join(vendor, "prices.txt") },
      });
      for (const folder of [project, vendor]) rmSync(folder, { recursive: true });
      folders.push(project, vendor);
      return filesOf(output);
    };
    [files, bare] = [await make(true), await make(false)];
  });
  afterAll(() => vi.unstubAllEnvs());

  test("holds what the notebook read, every digit of its results, and no path of the author's", () => {
    const sources = [
      "notebook/study.md",
      "notebook/r.bib",
      "notebook/parts/_one.md",
      "notebook/data/own.csl",
      "notebook/data/logo.svg",
      "notebook/lib/double.ts",
      "notebook/data/prices.txt",
      "rates.txt",
    ];
    const others = [
      "manifest.json",
      "README.md",
      "package.json",
      "package-lock.json",
      "software/volbook.tgz",
      "report.html",
      "results/tables/tbl-prices.csv",
      "results/text.csv",
    ];
    expect(Object.keys(files).sort()).toEqual([...sources.map((name) => `source/${name}`), ...others].sort());
    expect(textOf(files, "results/tables/tbl-prices.csv")).toBe(`Day,Price\nMon,${2.5 * 0.1}\nTue,${5.25 * 0.1}\n`);
    expect(JSON.parse(textOf(files, "package.json")).dependencies).toEqual({ volbook: "file:software/volbook.tgz" });
    expect(JSON.parse(textOf(files, "manifest.json"))).toMatchObject({
      formatVersion: 2,
      created: "2020-09-13T12:26:40Z",
      params: { data: "data/prices.txt" },
    });
    const everything = Object.values(files)
      .map((content) => strFromU8(content))
      .join();
    for (const folder of [...folders.map((path) => basename(path)), "volbook-package-"])
      expect(everything.includes(folder)).toBe(false);
  });

  test("verifies after being moved, with the original data deleted", () => {
    const cwd = scratch();
    const { status, stdout } = volbook(["verify", zipOf(files), "-o", "rerun.html"], {
      cwd,
      env: { TZ: "Asia/Tokyo", LC_ALL: "pl_PL.UTF-8" },
    });
    expect([status, stdout]).toEqual([
      0,
      expect.stringMatching(/is verified.*3 numbers in 1 table.*tolerance of 1e-6/),
    ]);
    expect(readFileSync(join(cwd, "rerun.html"), "utf8") === textOf(files, "report.html")).toBe(true);
  });

  test("holds the files that npm would publish of volbook, under the hashes of the manifest and the lock", () => {
    const tarball = files["software/volbook.tgz"];
    const listed = spawnSync("tar", ["-tz"], { input: tarball, encoding: "utf8" }).stdout.split("\n");
    expect(listed).toEqual(expect.arrayContaining(["package/dist/cli/main.js", "package/templates/referee.md"]));
    expect(listed.filter((path) => /^package\/(src|test|node_modules|dist\/base\/files.js)/.test(path))).toEqual([]);
    expect(textOf(files, "manifest.json")).toContain(sha256(tarball));
    const { packages } = JSON.parse(textOf(files, "package-lock.json"));
    expect(packages["node_modules/volbook"].integrity).toBe(
      `sha512-${createHash("sha512").update(tarball).digest("base64")}`,
    );
    expect(Object.entries(packages).filter(([path, { integrity }]) => path && !integrity)).toEqual([]);
    expect(textOf(files, "package-lock.json") + textOf(files, "README.md")).not.toMatch(/https?:|npx|install volbook/);
  });

  test("a changed datum fails, naming the file and what it changes", () => {
    const { status, stdout } = volbook(["verify", altered(files, "source/notebook/data/prices.txt", "1.25", "1.5")]);
    expect(status).toBe(1);
    expect(stdout.trim().split("\n")).toEqual([
      expect.stringContaining("source/notebook/data/prices.txt has changed"),
      `Table tbl-prices, row 1 (Mon), column "Price": the package has 0.25, the rerun ${3 * 0.1}.`,
      'Text, row 1 (cell 2: prices[0]), column "Text": the package has 1.25, the rerun 1.5.',
    ]);
  });

  test("changed code is not run", async () => {
    const mark = join(scratch(), "ran");
    const code = `require("fs").writeFileSync(${JSON.stringify(mark)}, ""); export`;
    const { faults } = await verify(altered(files, "source/notebook/lib/double.ts", "export", code));
    expect([faults, existsSync(mark)]).toEqual([[expect.stringContaining("double.ts has changed")], false]);
  });

  test("nor is a changed chapter", async () => {
    const { faults } = await verify(altered(files, "source/notebook/parts/_one.md", "chapter", "`{ts} 1`"));
    expect(faults).toEqual([expect.stringContaining("_one.md has changed")]);
  });

  test("without data holds none, in its figures either, and with it differs only in a result that was changed under a new hash", async () => {
    expect(Object.keys(bare).filter((name) => name.endsWith(".txt"))).toEqual([]);
    expect([files, bare].map((each) => textOf(each, "report.html").includes('{"secret":2.625}'))).toEqual([
      true,
      false,
    ]);
    expect(textOf(bare, "README.md")).toContain(sha256(PRICES));
    await expect(verify(zipOf(bare))).rejects.toThrow(/packed without its data, and prices\.txt .* --data/);
    const data = [folderWith({ "renamed.txt": PRICES, "rates.txt": "0.1" })];
    const { faults } = await verify(altered(bare, "results/tables/tbl-prices.csv", "0.525", "0.525001", true), {
      data,
    });
    expect(faults).toEqual([
      'Table tbl-prices, row 2 (Tue), column "Price": the package has 0.525001, the rerun 0.525.',
    ]);
  });

  test("made in other folders lists the same sources and results", () => {
    const listed = (each) => JSON.parse(textOf(each, "manifest.json")).files.filter(({ role }) => role !== "document");
    expect(listed(bare).map((file) => ({ ...file, included: true }))).toEqual(listed(files));
  });

  test.each(["../x", "a/../../x", "/tmp/x", "C:/x", "a\\..\\..\\x"])("with the entry %s is refused", async (name) => {
    await expect(verify(zipOf({ ...files, [name]: strToU8("x") }))).rejects.toThrow(
      "could land outside the package's folder",
    );
  });

  test.each([
    ['"formatVersion": 2', '"formatVersion": 3', "format version 3, which is newer"],
    ['"source/rates.txt"', '"../rates.txt"', "could land outside"],
    ['"role": "notebook"', '"role": "script"', "a field that is missing or wrong"],
    ["{", "", "is not JSON"],
  ])("whose manifest has %s as %s is refused", async (from, to, message) => {
    await expect(verify(altered(files, "manifest.json", from, to))).rejects.toThrow(message);
  });

  test("that is too large, cut short or no package is refused", async () => {
    const path = zipOf({ big: strToU8("x") });
    await expect(verify(path)).rejects.toThrow("it has no manifest.json");
    const archive = readFileSync(path);
    // The unpacked size is 24 bytes into an entry of the central directory.
    archive.writeUInt32LE(2 ** 31, archive.indexOf("PK\x01\x02") + 24);
    writeFileSync(path, archive);
    await expect(verify(path)).rejects.toThrow("is too large: it unpacks to 2048 MiB");
    writeFileSync(path, archive.subarray(0, 40));
    await expect(verify(path)).rejects.toThrow("cannot be read as a zip");
  });

  test("is not made of results that change from run to run", async () => {
    const folder = folderWith({ "a.md": "`{ts} Math.random()`" });
    const output = join(folder, "a.zip");
    await expect(pack(join(folder, "a.md"), { output, cache: false })).rejects.toThrow("Give random numbers a seed");
    expect(existsSync(output)).toBe(false);
  });
});

test.each([
  ["0.1", "0.10000001", true],
  ["0.1", "0.100001", false],
  ["0.1", "-0.1", false],
  ["1e-17", "-2e-16", true],
  ["20030102", "20030103", false],
  ["2003-01-02", "2003-01-03", false],
  ["AIC 1.50000001.", "AIC 1.5.", true],
  ["AIC 1.5", "BIC 1.5", false],
  ["", "0", false],
  ["1e999", "5.5", false],
])("%s and %s agree: %s", (stored, found, expected) => expect(agree(stored, found, 1e-6)).toBe(expected));

test("verify's help says that it runs the package's code", () => {
  expect(volbook(["verify", "--help"]).stdout).toContain("runs the package's code");
});

// Never make this file again: it stands for the packages that have been published.
test("a package of format 1 still verifies", async () => {
  const path = join(scratch(), "kept.zip");
  copyFileSync(new URL("fixtures/format-1.zip", import.meta.url), path);
  expect(await verify(path)).toMatchObject({ faults: [], tables: 1 });
});

// Never make this file again either. Its forecast has since gained columns, and its table of two fits has been turned.
describe("a package of format 1 whose tables are now laid out otherwise", () => {
  const files = filesOf(new URL("fixtures/format-1-tables.zip", import.meta.url));
  const resultsIn = (each) =>
    new Map(Object.keys(each).flatMap((name) => (name.startsWith("results/") ? [[name, textOf(each, name)]] : [])));

  test("differs only where a number was changed, though value at risk is now shown as a simple return", async () => {
    const { faults, excuse } = await verify(altered(files, "results/tables/tbl-fits.csv", ",0.3518", ",0.3618", true));
    expect(faults.map((fault) => fault.replace(/: the package has.*/, ""))).toEqual([
      'Table tbl-fits, row 1 (GJR-GARCH(1,1)-t), column "γ₁"',
    ]);
    expect(excuse).toMatch(/corrected since.\n1 of the differences may/);
  });

  const faultsOf = (stored, found) => {
    const [before, now] = [stored, found].map((each) => new Map(Object.entries(each)));
    return compareResults(before, inStoredShape(before, now, 1e-6).results, 1e-6, ["a", "b"]);
  };

  test.each([
    ["alpha1 is on its bound (0)", "α₁ is at zero", "(0)", "(2)"],
    ["S&P 500 was at 0.123456789 on 2020-04-17", "It is high", "6789", "9789"],
    ["The persistence is 0.7578582832551991", "Half is gone after 2.5 days", "0.75", "0.85"],
  ])("%s is found in %s, or in a table, unless it was changed", (stored, now, from, to) => {
    const text = (words) => ({ "results/text.csv": `Place,Text\ncell 1: say.x,${words}` });
    const found = { ...text(now), "results/tables/a.csv": "Series,As of,Now\nS&P 500,2020-04-17,0.123456789" };
    expect([stored, stored.replace(from, to)].map((words) => faultsOf(text(words), found).length)).toEqual([0, 1]);
  });

  test("a row of a turned table may have gained its model, but not another name", () => {
    const found = { "results/tables/a.csv": ",A: GARCH,B: AR(1)-GARCH\nω,0.5,0.25" };
    const stored = (name) => ({ "results/tables/a.csv": `Series,ω\nA,0.5\n${name},0.25` });
    expect(["B", "C"].map((name) => faultsOf(stored(name), found).length)).toEqual([0, 1]);
  });

  test("the notes on the data may list other jumps, and nothing else", () => {
    const notes = (words) => ({ "results/tables/a.csv": `Series,Notes\nA,${words}` });
    const found = notes("It has 500 returns. A has 2 jumps that may be news: -8.2% and 9.1%.");
    const stored = [
      "It has 500 returns. A has a jump that may be news: -8.2%.",
      "It has 500 returns.",
      "It has 501 returns.",
    ];
    expect(stored.map((words) => faultsOf(notes(words), found).length)).toEqual([0, 0, 1]);
  });

  test("the days lost at one horizon are no more than the most at any", () => {
    const note = (words) => ({ "results/text.csv": `Place,Text\ntbl-a,At ${words} days are left out` });
    const found = note("horizons 5 and 30 up to 3 of 958");
    expect([2, 4].map((days) => faultsOf(note(`horizon 30 ${days} of 933`), found).length)).toEqual([0, 1]);
  });

  test("a Basel zone is checked where one is still given", () => {
    const table = (zone, ...zones) => ({
      "results/tables/a.csv": `Level,p-value: UC,${zone}\n0.01,0.5,${zones[0]}\n0.05,0.5,${zones[1]}`,
    });
    const found = table("Basel: Zone", "yellow", "");
    expect(["yellow", "green"].map((zone) => faultsOf(table("Zone", zone, "red"), found).length)).toEqual([0, 1]);
  });

  test("volbook's own words may change, but neither their numbers nor the author's words", () => {
    const text = (...rows) => resultsIn({ "results/text.csv": strToU8(["Place,Text", ...rows].join("\n")) });
    const stored = text("tbl-a,Of 12 days", "tbl-b,Of 12 days", "cell 1: verdict,passes");
    const { results, reworded } = inStoredShape(
      stored,
      text("tbl-a,New", "tbl-a,12 days", "tbl-b,13 days", "cell 1: verdict,fails"),
      1e-6,
    );
    expect(reworded).toEqual([expect.stringMatching(/^tbl-a: /)]);
    expect(compareResults(stored, results, 1e-6, ["a", "b"]).map((fault) => fault.slice(0, 11))).toEqual([
      "Text, row 2",
      "Text, row 3",
    ]);
  });
});

// Nor this one. Its EGARCH forecast is of a series with a crash, which counted in full in the first release.
describe("a package of format 1 whose forecasts have since been corrected", () => {
  const files = filesOf(new URL("fixtures/format-1-crash.zip", import.meta.url));
  const places = (lines) => lines.map((line) => /row \d.*column "[^"]*"/.exec(line)[0]);

  test("is checked by the old rule, which still finds a changed number, and today's figures are given", async () => {
    const { faults, corrected } = await verify(
      altered(files, "results/tables/tbl-ahead.csv", "0.91110", "0.91210", true),
    );
    expect(places(faults)).toEqual(['row 3 (3), column "Volatility"']);
    expect(places(corrected)).toEqual([
      'row 2 (2), column "Volatility"',
      'row 2 (2), column "Volatility of the sum"',
      'row 3 (3), column "Volatility of the sum"',
    ]);
  });
});

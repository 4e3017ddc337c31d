import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { strToU8, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { readSeries } from "../../src/data/index.js";
import { checkPages } from "../../src/data/read/formats/parquet-pages.js";
import { volbook } from "../support/cli.js";
import { file, walk, weekdays, workbook } from "./files.js";

const sample = (name) => join(import.meta.dirname, "samples", name);
const PRICES = Array.from({ length: 20 }, (_, i) => 100.25 + ((i * i) % 7));
const dates = weekdays(30);
const prices = walk(30);
const csv = strToU8(["date,close", ...dates.map((date, i) => `${date},${prices[i]}`)].join("\n"));
const other = strToU8("x\n1\n2\n");

describe("compressed files", () => {
  test.each([
    ["oil.csv.gz", gzipSync(csv), {}],
    ["oil.zip", zipSync({ "a/b.CSV": csv, "__MACOSX/a/._b.CSV": other, "status.txt": other }), {}],
    [
      "oil.zip",
      zipSync({ "a.xlsx": workbook({ A: [["date", "close"], ...dates.map((date, i) => [date, prices[i]])] }) }),
      {},
    ],
    ["oil.zip", zipSync({ "gold.csv": other, "crude.csv": csv }), { table: "crude" }],
  ])("%s", (name, bytes, options) =>
    expect(readSeries(file(bytes, name), options)).toMatchObject([{ name: "oil", dates, values: prices }]),
  );

  const altered = Buffer.from(zipSync({ "a.csv": csv }, { level: 0 }));
  altered[altered.indexOf(String(prices[3]))] ^= 1;
  const inflated = Buffer.from(zipSync({ "a.csv": csv }, { level: 0 }));
  inflated.writeUInt32LE(2 ** 30 + 1, inflated.indexOf("PK\x01\x02") + 24);
  test.each([
    ["two tables", zipSync({ "a.csv": csv, "b.csv": csv }), /"a.csv".*"b.csv".*option table/],
    ["an altered digit", altered, "damaged"],
    ["a cut download", gzipSync(csv).subarray(0, 99), "incomplete"],
    ["too much, before it is unpacked", inflated, "unpacked file is over the limit of 1,024 MB"],
    ["layer upon layer", [1, 2, 3, 4].reduce((bytes) => gzipSync(bytes), csv), "archives within archives"],
    ["a spreadsheet of another kind", zipSync({ mimetype: other, "content.xml": other }), "Save it as xlsx"],
  ])("%s is refused", (_, bytes, message) => expect(() => readSeries(file(bytes))).toThrow(message));
});

describe("Parquet", () => {
  test.each(["snappy", "gzip", "zstd", "brotli", "lz4"])("under %s", (codec) => {
    const [{ values, dates }] = readSeries(sample(`${codec}.parquet`));
    expect([values, dates[5]]).toEqual([PRICES.toSpliced(5, 1), "2003-01-07"]);
  });

  test("nanoseconds and decimals, beside a column of lists", () => {
    const [{ values, dates }] = readSeries(sample("types.parquet"));
    expect([values, dates[1]]).toEqual([PRICES, "2003-01-01T09:35:00"]);
  });

  test("midnight in pandas' zone stays on its day in summer", () => {
    const [{ values, dates }] = readSeries(sample("pandas.parquet"));
    expect([values, dates[0], dates[19]]).toEqual([PRICES, "2003-03-20", "2003-04-08"]);
  });
});

test("an old workbook, with its dates, times and error cells", () => {
  const [{ values, dates, notes }] = readSeries(sample("book.xls"));
  expect([values, dates[12]]).toEqual([PRICES.toSpliced(5, 1), "2003-01-01T10:05:00"]);
  expect(notes.join()).toMatch(/"Závěr".*sheet "Ceny"/);
  expect(() => readSeries(file(readFileSync(sample("book.xls")).subarray(0, 6000)))).toThrow("damaged");
});

test("an old workbook whose rows come last is refused wherever it is cut", () => {
  // The sample's sixteen sectors of rows are followed by its table of sectors. All but the first move to the end.
  const book = readFileSync(sample("book.xls"));
  const whole = Buffer.concat([book, book.subarray(2 * 512, 17 * 512)]);
  const chain = [0, ...Array.from({ length: 15 }, (_, i) => 18 + i), -2];
  for (let i = 0; i < 16; i++) whole.writeInt32LE(chain[i + 1], 17 * 512 + 4 * chain[i]);
  expect(readSeries(file(whole))[0].values).toEqual(PRICES.toSpliced(5, 1));
  for (let end = book.length; end <= whole.length - 512; end += 100)
    expect(() => readSeries(file(whole.subarray(0, end)))).toThrow("cut short");
});

test.each([
  ["a run", [0x15, 0x04], [0xfe, 0xff, 0xff, 0xff, 0x07, 1]],
  ["a page", [0x15, 0xfe, 0xff, 0xff, 0xff, 0x07], [4, 1, 0, 0, 0, 0]],
])("%s of Parquet that claims a billion values is refused unread", (what, count, marks) => {
  // A data page of ten bytes: its header in Thrift's compact form, then the length of its marks of missing values.
  const page = Uint8Array.from([0x15, 0, 0x15, 20, 0x15, 20, 0x2c, ...count, 0x15, 0, 0, 0, 6, 0, 0, 0, ...marks]);
  const chunk = { codec: "UNCOMPRESSED", total_uncompressed_size: 99n };
  expect(() => checkPages(page, chunk, { rows: 2, isOptional: true })).toThrow(what);
});

describe("what is too large", () => {
  test("too many values are refused before any row is read", () => {
    const row = `${Array(1000).fill(1.5)}\n`;
    // Were the rows read, the word would be the fault.
    const path = file(`${row.repeat(60)}word,${row.slice(4)}${"1\n".repeat(50_000)}`);
    expect(() => readSeries(path)).toThrow("limit of 50,000,000 values");
  });

  test("JSON that will not fit in memory gets a message", () => {
    const path = file(`[${"[1.5],".repeat(2e6)}[1]]`);
    const { status, stderr } = volbook(["describe", path], { env: { NODE_OPTIONS: "--max-old-space-size=64" } });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/MB of memory.*\n.*--max-old-space-size=1024/)]);
  });
});

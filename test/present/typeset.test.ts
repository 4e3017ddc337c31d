import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { textToHtml } from "../../src/present/typeset/html.js";
import { formatDate } from "../../src/present/typeset/language.js";
import { numberParts, plainNumber } from "../../src/present/typeset/numbers.js";
import { plainTex } from "../../src/present/typeset/plain-tex.js";
import { tableToHtml } from "../../src/present/typeset/table-html.js";
import { tableToText } from "../../src/present/typeset/table-text.js";
import { plainText, term, text } from "../../src/present/typeset/text.js";

const formatNumber = (...args) => plainNumber(numberParts(...args));

describe("numbers", () => {
  test.each([
    [1.5e-6, { significant: 2 }, "1.5 × 10⁻⁶"],
    [-0.0746, { significant: 3 }, "−0.0746"],
    [0.000145, { significant: 3 }, "0.000145"],
    [0.99996, { significant: 4 }, "1.000"],
    [0.000099996, { significant: 4 }, "0.0001000"],
    [12520.679, { significant: 4 }, "12,521"],
    [2.5e12, { significant: 2 }, "2.5 × 10¹²"],
    [-12520.679, { decimals: 2 }, "−12,520.68"],
    [-0.0001, { decimals: 2 }, "0.00"],
    [1e30, { decimals: 2 }, "1.000 × 10³⁰"],
    [0.0009, "p-value", "< 0.001"],
    [0, "p-value", "< 0.001"],
    [0.0456, "p-value", "0.046"],
    [0.02261, { percent: 2 }, "2.26%"],
    [2955, undefined, "2,955"],
    [Number.POSITIVE_INFINITY, undefined, "∞"],
  ])("%s as %j is %s", (value, format, expected) => expect(formatNumber(value, format)).toBe(expected));

  test("follow the language", () => {
    expect(formatNumber(-12520.679, { decimals: 1 }, "cs")).toBe("−12\u00a0520,7");
    expect(formatNumber(0.05, { percent: 1 }, "sk")).toBe("5,0\u00a0%");
    expect(formatNumber(0, "p-value", "pl")).toBe("< 0,001");
  });

  test("read back to within half a unit of the last significant digit", () => {
    const read = (shown) =>
      Number(
        shown.replaceAll(",", "").replace(" × 10", "e").normalize("NFKC").replaceAll("−", "-"), // NFKC lowers ⁻⁶
      );
    const values = fc.tuple(
      fc.double({ min: 1, max: 10, noNaN: true }),
      fc.integer({ min: -30, max: 30 }),
      fc.boolean(),
    );
    fc.assert(
      fc.property(values, ([mantissa, power, negative]) => {
        const value = (negative ? -mantissa : mantissa) * 10 ** power;
        expect(Math.abs(read(formatNumber(value, { significant: 4 })) / value - 1)).toBeLessThanOrEqual(5.001e-4);
      }),
    );
  });

  test("NaN is an error", () => expect(() => formatNumber(Number.NaN)).toThrow("NaN cannot be set"));
});

describe("text", () => {
  test("joins words, numbers and spans", () => {
    const sentence = text`${"Oil"} has ${2955} returns from ${{ date: "2003-01-02" }}, with ${{ tex: "\\alpha_1" }}.`;
    expect(plainText(sentence)).toBe("Oil has 2,955 returns from 2 January 2003, with α₁.");
  });

  test("a user's words are neither markup nor a placeholder", () => {
    expect(textToHtml(term("{0} and {1}", "<b>{1}", { strong: "$&" }))).toBe(
      "&lt;b&gt;{1} and <strong>$&amp;</strong>",
    );
    expect(plainText(term("constructor"), "cs")).toBe("constructor");
  });

  test("an undefined insert is an error", () => expect(() => plainText(text`a ${undefined}`)).toThrow("undefined"));

  test("dates follow the language", () => {
    expect(["en", "cs", "sk", "pl"].map((lang) => formatDate("2003-09-02", lang))).toEqual([
      "2 September 2003",
      "2. září 2003",
      "2. septembra 2003",
      "2 września 2003",
    ]);
    expect(formatDate("2003-09-02T09:30:00", "pl", "short")).toBe("02.09.2003 09:30");
  });

  test("formulas become Unicode", () => {
    expect(plainTex("\\sigma_t^2 = \\omega + \\beta_1\\,\\frac{a+b}{2} \\left|z_{t-1}\\right|")).toBe(
      "σ_t² = ω + β₁ (a+b)/2 |z_(t−1)|",
    );
  });
});

describe("tables", () => {
  const table = {
    kind: "table",
    caption: "Estimates",
    columns: [
      { heading: "Name" },
      { heading: "Value", group: "Fit" },
      { heading: "p", group: "Fit", format: "p-value" },
    ],
    rows: [
      ["<i>", 1.5e-6, 0],
      ["b", { number: -19.2, marks: "**" }, null],
    ],
    notes: ["A note."],
  };

  test("align on the decimal point in plain text", () => {
    expect(tableToText(table).split("\n")).toEqual([
      "Estimates",
      "─────────────────────────────",
      "                Fit",
      "      ───────────────────────",
      "Name           Value        p",
      "─────────────────────────────",
      "<i>     1.500 × 10⁻⁶  < 0.001",
      "b     −19.20**              –",
      "─────────────────────────────",
      "A note.",
    ]);
  });

  test("escape text and keep each number in one piece in HTML", () => {
    const html = tableToHtml(table);
    for (const part of ["&lt;i&gt;", "−19.20", "10<sup>−6</sup>", 'colspan="2"']) expect(html).toContain(part);
  });

  test("name the place of a NaN or a short row", () => {
    const broken = (row) => () => tableToHtml({ ...table, rows: [row] });
    expect(broken(["a", Number.NaN, 1])).toThrow('The table "Estimates", row 1, column "Value": the value is NaN');
    expect(broken(["a", 1, undefined])).toThrow('column "p": the value is undefined');
    expect(broken(["a", 1])).toThrow("2 cells for 3 columns");
  });
});

import { expect, test } from "vitest";
import {
  rangeVolatility,
  readBars,
  readRealized,
  readReturns,
  readSeries,
  realizedMeasure,
} from "../../src/data/index.js";
import { sum } from "../../src/math/vectors.js";
import { expectClose } from "../support/close.js";
import { command } from "../support/command.js";
import { describeWithShared, shared } from "../support/needs.js";
import { reference, referenceReturns } from "../support/reference.js";

const data = (name) => shared("data", name);

describeWithShared("real files", () => {
  test("every vendor's export gives pandas' values through describe --json", async () => {
    for (const { file, column, n, to, mean, sd } of reference("exports")) {
      const { stdout } = await command([
        "describe",
        data(`exports/${file}`),
        "--json",
        ...(column ? ["--column", column] : []),
      ]);
      const { series } = JSON.parse(stdout);
      expect(series.map((one) => [file, one.n, one.to.slice(0, 10)])).toEqual([[file, n, to]]);
      expectClose([series[0].mean, series[0].sd], [mean, sd]);
    }
  });

  test("oil's negative price is refused, and both cures work", () => {
    const path = data("exports/yahoo_CL_negative_price.csv");
    expect(() => readReturns(path)).toThrow(
      'yahoo_CL_negative_price.csv, line 4933, column "Close": the price -37.63 on 2020-04-20 has no logarithm.\n' +
        'End the sample earlier with to: "2020-04-17", or model price changes with returns: "difference".',
    );
    expect(readReturns(path, { to: "2020-04-17" })[0].values).toHaveLength(4930);
    expect(readReturns(path, { returns: "difference" })[0].values).toHaveLength(6403);
  });

  test.each([
    ["commodities.csv", 4, "CL", "prices", "decimal"],
    ["us-indices.csv", 2, "SP500", "prices", "decimal"],
    ["dji30.csv", 30, "AA", "returns", "decimal"],
    ["dmbp.csv", 1, "return", "returns", "percent"],
    ["nikkei.csv", 1, "return", "returns", "percent"],
    ["sp500-rv.csv", 1, "return", "returns", "percent"],
    ["goog.csv", 1, "Close", "prices", "decimal"],
    ["gold-5min.csv", 1, "close", "prices", "decimal"],
  ])("%s needs no options", (file, count, column, input, unit) => {
    const all = readReturns(data(file));
    expect(all).toHaveLength(count);
    expect(all[0]).toMatchObject({ unit, values: referenceReturns({ file, column, input }) });
  });

  test("corn's roll is noticed, volatility is not taken for prices in silence, and weeks are counted as published", () => {
    expect(readReturns(data("commodities.csv"))[1].notes.join()).toMatch(/futures roll.*2013-07-15/);
    expect(readSeries(data("commodities-rv.csv"))[0].notes.join()).toContain("looks like a volatility");
    expect(readSeries(data("us-indices.csv"), { resample: "weekly" }).map(({ values }) => values.length)).toEqual([
      1840, 1836,
    ]);
  });

  test("realized volatility, variance in percent squared and the VIX are told apart", () => {
    const [oil] = readRealized(data("commodities-rv.csv"), readReturns(data("commodities.csv")));
    expect(oil.values).toEqual(referenceReturns({ file: "commodities-rv.csv", column: "CL" }));
    const path = data("sp500-rv.csv");
    expectClose(
      readRealized(path, readReturns(path))[0].values,
      referenceReturns({ file: "sp500-rv.csv", column: "rv" }).map(Math.sqrt),
    );
    expect(() => readRealized(path, readReturns(path), { column: "vix" })).toThrow("annualised volatility in percent");
  });

  // pandas 1.5: closes.tz_localize(source).tz_convert(zone), grouped by trading day; each day's first price, then
  // resample(grid).last().dropna(); log differences. Sums over the days of variance, bipower and the semivariances.
  const GOLD = "gold-5min.csv";
  const EURO = "exports/histdata_EURUSD_M1.csv";
  test.each([
    [GOLD, {}, 53, [0.003687099471, 0.003625079128, 0.001982590479, 0.001704508993]],
    [
      GOLD,
      { sourceTimeZone: "UTC", timeZone: "America/New_York", dayEnd: "17:00", overnight: "include" },
      52,
      [0.003712271451, 0.003617867237, 0.001987809408, 0.001724462043],
    ],
    [
      GOLD,
      { sourceTimeZone: "UTC", timeZone: "Europe/Prague", grid: 30 },
      53,
      [0.003860031352, 0.00361483849, 0.00217084431, 0.001689187042],
    ],
    [EURO, { dayEnd: "17:00" }, 22, [0.0006737542237, 0.0005975079023, 0.0003309898687, 0.000342764355]],
    [
      EURO,
      { sourceTimeZone: "-05:00", timeZone: "Europe/London", grid: 15, overnight: "include" },
      22,
      [0.0006230975892, 0.0005646006558, 0.0002870299677, 0.0003360676214],
    ],
  ])("realized measures of %s with %j agree with pandas", (file, options, days, sums) => {
    const [prices] = readSeries(data(file));
    const measures = ["variance", "bipower", "downside", "upside"].map(
      (measure) => realizedMeasure(prices, { ...options, measure }).values,
    );
    expect(measures[0]).toHaveLength(days);
    expectClose(measures.map(sum), sums);
    const [read] = readRealized(data(file), readReturns(data(file), { resample: "daily" }), options);
    expectClose(read.values, measures[0].map(Math.sqrt));
  });

  test("range estimators of the WIG agree with pandas", () => {
    // Sums of the daily volatilities, from the papers' formulas on columns, with rolling(21) for Yang-Zhang.
    const [bars] = readBars(data("wig.csv"));
    const sums = ["parkinson", "garman-klass", "rogers-satchell", "yang-zhang"].map((estimator) =>
      sum(rangeVolatility(bars, { estimator }).values),
    );
    expectClose(sums, [16.71689931, 15.91797199, 15.21702665, 20.62582579]);
    expect(readRealized(data("wig.csv"), readReturns(data("wig.csv")))[0].values).toEqual(rangeVolatility(bars).values);
  });
});

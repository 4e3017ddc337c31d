// The option `percent` multiplies by 100 even what is in percent already. No figure about money may change with it.
import { expect, test } from "vitest";
import { matchRealized } from "../../src/data/realized/match.js";
import {
  examplePath,
  fit,
  portfolio,
  readRealized,
  readReturns,
  series,
  simulatePaths,
  toReturns,
  valueAtRisk,
} from "../../src/index.js";

const [decimals] = readReturns(examplePath(), { from: "2018" });
const [range] = readRealized(examplePath(), [decimals]);
const { dates, name } = decimals;
const inPercent = series({ name, dates, values: decimals.values.map((value) => 100 * value), unit: "percent" });
const risk = (returns) => valueAtRisk(fit(returns), { position: 1000 }).rows[0].money.valueAtRisk;
const price = (returns) => simulatePaths(fit(returns), { paths: 1, price: 100 }).prices[0][0];

test.each([
  ["given in percent", inPercent],
  ["scaled once before", toReturns(decimals, { percent: true })],
])("returns that were %s keep their meaning when they are multiplied by 100", (_, given) => {
  const scaled = toReturns(given, { percent: true });
  expect(risk(scaled)).toBeCloseTo(risk(decimals), 3);
  expect(price(scaled)).toBeCloseTo(price(decimals), 4);
  expect(portfolio([scaled], [0.5]).values[0] / 1e4).toBeCloseTo(portfolio([decimals], [0.5]).values[0], 12);
  expect(matchRealized(range, scaled).values[0] / 1e4).toBeCloseTo(range.values[0], 12);
});

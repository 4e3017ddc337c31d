import { readFileSync } from "node:fs";
import { remembered } from "../../src/base/memo.js";
import { shared } from "./needs.js";

const tables = new Map();

export const reference = (name) => JSON.parse(readFileSync(shared("reference", `${name}.json`), "utf8"));

/** The returns that a reference case was computed from, read without volbook's own reader. */
export function referenceReturns({ file, column, input = "returns", multiply = 1 }) {
  const lines = () => readFileSync(shared("data", file), "utf8").trim().split(/\r?\n/);
  const [header, ...rows] = remembered(tables, file, () => lines().map((line) => line.split(",")));
  const index = header.indexOf(column);
  const values = rows.flatMap((row) => row[index] || []).map(Number);
  const returns = input === "prices" ? values.slice(1).map((price, i) => Math.log(price / values[i])) : values;
  return returns.map((value) => value * multiply);
}

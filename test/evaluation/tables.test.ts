import { expect, test } from "vitest";
import { backtest, scoreForecasts } from "../../src/evaluation/index.js";
import { backtestPanels, riskPanels } from "../../src/present/figures/evaluation.js";
import { backtestTable } from "../../src/present/tables/backtest.js";
import { scoresTable } from "../../src/present/tables/scores.js";
import { tableToText } from "../../src/present/typeset/table-text.js";
import { plainText } from "../../src/present/typeset/text.js";
import { dated, garchSample, realizedOf } from "../support/samples.js";

const sample = garchSample(1200, { alpha: 0.15, beta: 0.8 });
const design = { rivals: ["constant"], holdOut: 400, sides: ["long", "short"] };
const run = backtest(dated(sample.returns), { ...design, realized: realizedOf(sample.volatility) });

test("better and worse than the benchmark have different marks", () => {
  const marks = (benchmark) =>
    scoresTable([scoreForecasts(run, { benchmark })])
      .rows[0].slice(-2)
      .map((cell) => cell.marks);
  expect(marks("Constant")).toEqual(["***", "†"]);
  expect(marks("GARCH(1,1)")).toEqual(["", "°°°†"]);
});

test("Basel's light stands beside its own count, at 1% only, and not for monthly returns", () => {
  const { rows, notes } = backtestTable([run]);
  const recent = run.risk[0].returns.filter((value, t) => t >= 150 && value < run.risk[0].valueAtRisk[t]).length;
  expect(rows[0].at(-2).number).toBe(recent);
  expect(rows[1].slice(-2)).toEqual(["", ""]);
  expect(notes.map((note) => plainText(note)).join()).toContain("last 250 days");
  const monthly = backtest(dated(sample.returns, { periodsPerYear: 12 }), { ...design, refitEvery: 400 });
  const text = tableToText(backtestTable([monthly]));
  expect(text).not.toMatch(/Basel|green|Refitted/);
});

test("figures have a panel for each model, and of risk for each side, on dates", () => {
  const panels = backtestPanels(run);
  expect(panels.map(({ title }) => title)).toEqual(["made-up: GARCH(1,1)", "made-up: Constant"]);
  expect(panels[0].layers[1].y).toEqual(run.forecasts.slice(0, 400).map(({ volatility }) => volatility));
  expect(panels[0].layers[1].x[0]).toBe(Date.parse(run.series.dates[800]));
  expect(riskPanels(run).map(({ title }) => plainText(title))[1]).toBe("made-up: GARCH(1,1), short");
});

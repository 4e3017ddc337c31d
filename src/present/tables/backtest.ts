import type { Backtest, RiskRecord, RiskTests } from "../../evaluation/types.js";
import { shortLabels } from "../labels.js";
import type { Cell, Table, Text } from "../types.js";
import { plainText, term } from "../typeset/text.js";
import { decimals, distinct, field, percent, spaced, stacked, tabulate, warningsOf, whole } from "./cells.js";
import { SIDES } from "./risk.js";

export const ZONES = { green: term("green"), yellow: term("yellow"), red: term("red") };

export const ZONE_TONES = { green: "good", yellow: "warning", red: "bad" } as const;

type Tested = RiskTests & Partial<RiskRecord>;

/** Forecasts from outside a backtest have no known frequency, and are taken to be daily. */
const hasLight = ({ basel, level, horizon = 1 }: Tested): boolean => basel ?? (level === 0.01 && horizon === 1);

export function riskTestsTable(list: Tested[]): Table {
  const days = distinct(list.filter(hasLight).map(({ trafficLight }) => trafficLight.n));
  const lit = days.length > 0;
  const light = (heading: Text, cell: (light: RiskTests["trafficLight"]) => Cell) =>
    lit && field(heading, (row: Tested) => (hasLight(row) ? cell(row.trafficLight) : ""), undefined, term("Basel"));
  const varies = (key: "model" | "horizon"): boolean =>
    list.some((row) => list.some((other) => other.name === row.name && other[key] !== row[key]));
  const groups = distinct(list.map(({ name }) => name)).map((name) => ({
    name,
    rows: list.filter((row) => row.name === name),
  }));
  const pValue = (
    heading: Text,
    key: "kupiec" | "independence" | "conditionalCoverage" | "dynamicQuantile" | "shortfallTest",
  ) => {
    const cell = ({ [key]: test }: Tested): Cell => test && { number: test.pValue, bold: test.pValue < 0.05 };
    return field(heading, cell, "p-value", term("p-value"));
  };
  return stacked(groups, ({ rows }) => {
    const labels = shortLabels(rows.map(({ model }) => model ?? ""));
    return tabulate(
      term("Tests of value at risk"),
      rows,
      [
        varies("model") && field(term("Model"), (row) => labels[rows.indexOf(row)]),
        list.some(({ side }) => side === "short") && field(term("Position"), ({ side = "long" }) => SIDES[side]),
        list.some(({ horizon = 1 }) => horizon > 1) && field(term("Horizon"), ({ horizon }) => horizon ?? null),
        field(term("Level"), ({ level }) => percent(level)),
        field(term("Expected"), ({ expected }) => expected, decimals(1), term("Exceedances")),
        field(term("Observed"), ({ exceedances }) => exceedances, "integer", term("Exceedances")),
        pValue("UC", "kupiec"),
        pValue("IND", "independence"),
        pValue("CC", "conditionalCoverage"),
        pValue("DQ", "dynamicQuantile"),
        pValue("ES", "shortfallTest"),
        light(term("Count"), ({ exceedances }) => ({ number: exceedances, format: "integer" })),
        light(term("Zone"), ({ zone }) => ({ text: ZONES[zone], tone: ZONE_TONES[zone] })),
      ],
      [
        term(
          "UC is Kupiec's test of unconditional coverage, IND and CC are Christoffersen's tests of independence and conditional coverage, DQ is the dynamic quantile test, and ES is the test of expected shortfall. A p-value below 0.05 speaks against the model.",
        ),
        lit &&
          (days.length === 1
            ? term(
                "The Basel traffic light counts the exceedances of the 1% level in the last {0} days.",
                whole(days[0]),
              )
            : term("The Basel traffic light counts the exceedances of the 1% level in the last 250 days at most.")),
      ],
    );
  });
}

/** How each backtest was run, and how its value at risk fared. */
export function backtestTable(list: Backtest[]): Table {
  const designs = list.map(({ holdOut, refitEvery, window }) => {
    const held = term("{0} observations held out.", whole(holdOut));
    if (refitEvery === null || refitEvery >= holdOut)
      return spaced([held, term("The parameters were estimated once.")]);
    const every = whole(refitEvery);
    return spaced([
      held,
      window === null
        ? term("Refitted every {0} observations on an expanding window.", every)
        : term("Refitted every {0} observations on a moving window of {1}.", every, whole(window)),
    ]);
  });
  const alike = distinct(designs.map((design) => plainText(design))).length === 1;
  const notes = [
    ...(alike ? [designs[0]] : designs.map((design, i) => [`${list[i].name}: `, ...design])),
    ...warningsOf(list, ({ name }) => name),
  ];
  const records = list.flatMap(({ risk }) => risk);
  if (records.length > 0) {
    const table = riskTestsTable(records);
    return { ...table, notes: [...(table.notes ?? []), ...notes] };
  }
  return stacked(list, ({ models }) =>
    tabulate(
      term("Backtest"),
      models,
      [
        field(term("Model"), ({ model }) => model),
        field(term("Windows estimated"), ({ estimates }) => estimates.length),
        field(term("Windows failed"), ({ failures }) => failures.length),
      ],
      notes,
    ),
  );
}

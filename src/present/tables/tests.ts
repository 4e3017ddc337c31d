import type {
  Diagnosis,
  DieboldMarianoTest,
  LikelihoodRatioTest,
  MincerZarnowitzTest,
  SignBiasTest,
  StabilityTest,
} from "../../evaluation/types.js";
import type { TestResult, VarianceRatioTest } from "../../stats/types.js";
import type { ZivotAndrewsTest } from "../../stats/unit-root/types.js";
import { shortLabels } from "../labels.js";
import type { Table, Text } from "../types.js";
import { term } from "../typeset/text.js";
import {
  decimals,
  digits,
  distinct,
  type Field,
  field,
  fixed,
  nameField,
  percent,
  significant,
  spaced,
  stacked,
  tabulate,
  testFields,
  tex,
  warningsOf,
  when,
  whole,
} from "./cells.js";

type AnyTest = TestResult &
  Partial<
    ZivotAndrewsTest &
      VarianceRatioTest &
      SignBiasTest &
      StabilityTest &
      LikelihoodRatioTest &
      MincerZarnowitzTest &
      DieboldMarianoTest
  >;

const DETERMINISTIC = {
  none: term("no constant"),
  constant: term("a constant"),
  trend: term("a constant and a trend"),
};

const formsOf = (tests: AnyTest[]) => distinct(tests.flatMap(({ deterministic }) => deterministic ?? []));

/** The tests' null hypotheses, each once. */
function nullNotes(tests: AnyTest[]): Text[] {
  const nulls = distinct(tests.map(({ nullHypothesis }) => nullHypothesis));
  const titlesOf = (hypothesis: string): Text =>
    distinct(tests.filter(({ nullHypothesis }) => nullHypothesis === hypothesis).map(({ title }) => title)).flatMap(
      (title, i) => (i ? [", ", term(title)] : term(title)),
    );
  const forms = formsOf(tests);
  const notes = [
    ...(nulls.length === 1
      ? [term("The null hypothesis is {0}.", term(nulls[0]))]
      : nulls.map((hypothesis) => term("{0}: the null hypothesis is {1}.", titlesOf(hypothesis), term(hypothesis)))),
    ...(forms.length === 1 ? [term("The regression has {0}.", DETERMINISTIC[forms[0]])] : []),
  ];
  return [spaced(notes)];
}

/** What one test's result holds beyond its statistic. */
function details(test: AnyTest): (Text | false)[] {
  const { criticalValues, restricted, general, intercept, slope, stdErrors, rSquared, difference } = test;
  return [
    criticalValues !== undefined &&
      term(
        "Critical values: {0}.",
        criticalValues.flatMap(({ level, value }, i) => [i ? ", " : "", fixed(value, 2), " (", percent(level), ")"]),
      ),
    restricted !== undefined && term("{0} against {1}.", restricted, general ?? ""),
    test.boundary === true && term("The null lies on a bound, so the p-value is from a mixture of distributions."),
    stdErrors !== undefined &&
      term(
        "Intercept {0} (std. error {1}); slope {2} (std. error {3}); {4} = {5}.",
        ...[intercept, stdErrors.intercept, slope, stdErrors.slope].map((value) => significant(value as number, 3)),
        tex("R^2"),
        fixed(rSquared as number, 3),
      ),
    difference !== undefined && term("The first mean loss less the second is {0}.", significant(difference, 3)),
  ];
}

/** One row for each test, with the parts of a joint test beneath it. */
function listOfTests(tests: AnyTest[]): Table {
  const rows = tests.flatMap((test): AnyTest[] => [
    test,
    ...(test.parts ?? []),
    ...(test.parameters ?? []).map(({ parameter, ...own }) => ({ ...test, ...own, title: parameter, df: 1 })),
  ]);
  const has = (key: keyof AnyTest): boolean => rows.some((row) => typeof row[key] === "number");
  const alike = distinct(tests.map(({ title }) => title)).length === 1;
  return tabulate(
    alike ? term("{0} test", term(tests[0].title)) : term("Tests"),
    rows,
    [
      nameField(),
      (!alike || rows.length > tests.length) && field(term("Test"), ({ title }) => term(title)),
      formsOf(tests).length > 1 &&
        field(term("Regression"), ({ deterministic }) => (deterministic ? DETERMINISTIC[deterministic] : null)),
      field(tex("n"), ({ n }) => n),
      has("lags") && field(term("Lags"), ({ lags }) => lags),
      has("coefficient") && field(term("Coefficient"), (row) => row.coefficient ?? null, digits(4)),
      has("coefficient") && field(term("Std. error"), (row) => row.stdError ?? null, digits(3)),
      has("ratio") && field(term("Ratio"), (row) => row.ratio ?? null, decimals(3)),
      has("breakIndex") &&
        field(term("Break"), ({ breakDate, breakIndex }) =>
          breakIndex === undefined ? null : when(breakDate ?? breakIndex),
        ),
      field(term("Statistic"), ({ statistic }) => statistic, decimals(3)),
      has("df") &&
        field(
          term("Degrees of freedom"),
          ({ df }) => df,
          rows.every(({ df }) => Number.isInteger(df ?? 0)) ? "integer" : decimals(1),
        ),
      field(tex("p"), ({ pValue }) => pValue, "p-value"),
    ],
    [...nullNotes(tests), ...(tests.length === 1 ? details(tests[0]) : []), ...warningsOf(tests, ({ name }) => name)],
  );
}

/** Several series that each had the same several tests get a row each; other tests are listed. */
export function testsTable(tests: TestResult[]): Table {
  const names = distinct(tests.map(({ name }) => name));
  const titles = distinct(tests.map(({ title }) => title));
  const find = (name: string, title: string) => tests.find((test) => test.name === name && test.title === title);
  const complete = names.every((name) => titles.every((title) => find(name, title)));
  const grid = complete && tests.length === names.length * titles.length && formsOf(tests).length <= 1;
  if (!grid || names.length === 1 || titles.length === 1) {
    return listOfTests(tests);
  }
  const fields = titles.flatMap((title): Field<string>[] => {
    const lagged = tests.some((test) => test.title === title && test.lags);
    const lags = field(term("Lags"), (name: string) => find(name, title)?.lags ?? null, "integer", term(title));
    return [...(lagged ? [lags] : []), ...testFields(term(title), (name: string) => find(name, title))];
  });
  const notes = [...nullNotes(tests), ...warningsOf(tests, ({ name }) => name)];
  return tabulate(term("Tests"), names, [field(term("Series"), (name) => name), ...fields], notes);
}

/** One fit's checks in full, or the p-values of several fits' checks. */
export function diagnosisTable(list: Diagnosis[]): Table {
  const warnings = warningsOf(list, ({ name, label }) => `${name}, ${label}`);
  if (list.length === 1) {
    const [{ tests, label }] = list;
    return stacked(list, () =>
      tabulate(
        term("Diagnostics of {0}", label),
        tests,
        [
          field(term("Test"), ({ title }) => term(title)),
          field(term("Null hypothesis"), ({ nullHypothesis }) => term(nullHypothesis)),
          field(term("Lags"), ({ lags }) => lags),
          field(term("Statistic"), ({ statistic }) => statistic, decimals(2)),
          field(tex("p"), ({ pValue }) => pValue, "p-value"),
        ],
        [...warningsOf(tests, ({ title }) => title), ...warnings],
      ),
    );
  }
  const all = list.flatMap(({ tests }) => tests);
  const fields = distinct(all.map(({ title }) => title)).map((title) => {
    const lags = distinct(all.filter((test) => test.title === title).map((test) => test.lags));
    const heading = lags.length === 1 && lags[0] ? [term(title), " (", whole(lags[0]), ")"] : term(title);
    const cell = ({ tests }: Diagnosis) => {
      const pValue = tests.find((test) => test.title === title)?.pValue;
      return pValue === undefined ? null : { number: pValue, bold: pValue < 0.05 };
    };
    return field(heading, cell, "p-value");
  });
  return tabulate(
    term("Diagnostics of the standardised residuals"),
    list,
    [
      field(term("Series"), (row) => (list[list.indexOf(row) - 1]?.name === row.name ? "" : row.name)),
      field(term("Model"), (row) => {
        const peers = list.filter(({ name }) => name === row.name);
        return shortLabels(peers.map(({ label }) => label))[peers.indexOf(row)];
      }),
      ...fields,
    ],
    [term("The entries are p-values, in bold where the test rejects at 5%. Lags are in parentheses."), ...warnings],
  );
}

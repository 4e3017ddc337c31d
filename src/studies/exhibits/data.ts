import type { Series } from "../../data/series.js";
import { commonNotes } from "../../data/wording.js";
import { decimals, type Field, field, nameField, tabulate, tex, when } from "../../present/tables/cells.js";
import type { Cell, Table, Text } from "../../present/types.js";
import { term } from "../../present/typeset/text.js";
import type { ArmaFit } from "../../stats/arma/types.js";
import type { TestResult } from "../../stats/types.js";
import type { Sample } from "../sample/sample.js";
import { sentences } from "../wording/words.js";

export function sampleTable({ returns, realized, measure }: Sample): Table {
  const dated = returns.some(({ dates }) => dates);
  const extent = (group: Text, list: (Series | null)[]): (Field<number> | false)[] => {
    const end = (i: number, index: number): Cell => (list[i]?.dates ? when(list[i].dates.at(index) as string) : null);
    return [
      field(tex("n"), (i) => list[i]?.values.length ?? null, "integer", group),
      dated && field(term("From"), (i) => end(i, 0), undefined, group),
      dated && field(term("To"), (i) => end(i, -1), undefined, group),
    ];
  };
  return tabulate(
    term("The sample"),
    returns.map((_, i) => i),
    [
      field(term("Series"), (i) => returns[i].name),
      ...extent(term("Returns"), returns),
      ...(realized.some(Boolean) ? extent(term(measure), realized) : []),
    ],
  );
}

/** The reader's notes, each once, beside the series that they concern. */
export function qualityTable({ returns, realized, measure }: Sample): Table {
  const rows = (list: Sample["realized"], heading: string): Text[][] => {
    const present = list.flatMap((series) => series ?? []);
    const common = commonNotes(present);
    const own = present.map(({ name, notes }): [string, string[]] => [
      name,
      notes.filter((note) => !common.includes(note)),
    ]);
    return [[present.length > 1 ? term("all") : (present[0]?.name ?? ""), common] as const, ...own]
      .filter(([, notes]) => notes.length > 0)
      .map(([name, notes], i) => [i === 0 ? term(heading) : "", name, sentences(...notes.map(withMinus))]);
  };
  return tabulate<Text[]>(
    term("Notes"),
    [...rows(returns, "Returns"), ...rows(realized, measure)],
    [
      field(term("Data"), ([data]) => data),
      returns.length > 1 && field(term("Series"), ([, name]) => name),
      field(term("Notes"), ([, , notes]) => notes),
    ],
  );
}

/** Notes are written for a terminal, where a fall has a hyphen. */
const withMinus = (note: string): string => note.replace(/ -(?=[\d.]+%? on )/g, " −");

/** Ljung-Box tests of each series, beside the AR(1) fits of those that have one and the tests of their residuals. */
export function meanTable(tests: TestResult[], fits: ArmaFit[], residualTests: TestResult[]): Table {
  const fitOf = ({ name }: TestResult) => fits.find((fit) => fit.name === name);
  const tested = (group: Text, testOf: (row: TestResult) => TestResult | undefined): Field<TestResult>[] => [
    field(tex("Q"), (row) => testOf(row)?.statistic ?? null, decimals(2), group),
    field(tex("p"), (row) => testOf(row)?.pValue ?? null, "p-value", group),
  ];
  const autoregression: Field<TestResult>[] = [
    field(tex("\\phi_1"), (row) => fitOf(row)?.params.ar1 ?? null, decimals(4), "AR(1)"),
    field(term("Std. error"), (row) => fitOf(row)?.stdErrors.ar1 ?? null, decimals(4), "AR(1)"),
    ...tested(term("Residuals"), (row) => residualTests.find(({ name }) => name === row.name)),
  ];
  return tabulate(
    term("Autocorrelation in the returns"),
    tests,
    [
      nameField(),
      ...tested(term("Returns"), (row) => row),
      ...(fits.length > 0 ? autoregression : []),
      field(term("Mean"), (row) => fitOf(row)?.label ?? term("constant")),
    ],
    [term("{0} is the Ljung-Box statistic at {1} lags.", tex("Q"), `${tests[0].lags}`)],
  );
}

import type { ConfidenceSet, ForecastScores, Losses, LossName, ModelScore } from "../../evaluation/types.js";
import { shortLabels } from "../labels.js";
import type { Cell, NumberFormat, Span, Table } from "../types.js";
import { term } from "../typeset/text.js";
import {
  decimals,
  digits,
  distinct,
  field,
  fixed,
  percent,
  spaced,
  stacked,
  stars,
  tabulate,
  tex,
  warningsOf,
  yesOrNo,
} from "./cells.js";
import { TARGETS } from "./forecasts.js";

export type TableLoss = LossName | "rmse" | "me";

const LOSS_FORMATS: Record<TableLoss, NumberFormat> = {
  qlike: decimals(3),
  mape: decimals(3),
  mse: digits(3),
  mae: digits(3),
  rmse: digits(3),
  me: digits(3),
};
const isReadable = (loss: number): boolean => Math.abs(loss) >= 0.01 && Math.abs(loss) < 1e4;
export const TABLE_LOSSES = Object.keys(LOSS_FORMATS) as TableLoss[];

/** A row for each loss, and a column for each result. */
export function lossesTable(list: Losses[]): Table {
  const measures: [Span, (losses: Losses) => number | null][] = [
    ["ME", ({ me }) => me],
    ["MAE", ({ mae }) => mae],
    ["MAPE", ({ mape }) => mape],
    ["MSE", ({ mse }) => mse],
    ["RMSE", ({ rmse }) => rmse],
    ["QLIKE", ({ qlike }) => qlike],
    [term("Theil's {0}", tex("U_1")), ({ theilU1 }) => theilU1],
    [term("Theil's {0}", tex("I^2")), ({ theilI2 }) => theilI2],
    [term("Share of bias"), ({ shares }) => shares?.bias ?? null],
    [term("Share of variance"), ({ shares }) => shares?.variance ?? null],
    [term("Share of covariance"), ({ shares }) => shares?.covariance ?? null],
  ];
  return tabulate(term("Forecast losses"), measures, [
    field(term("Loss"), ([heading]) => heading),
    ...list.map((losses) => field(losses.name, ([, of]: (typeof measures)[0]) => of(losses), digits(4))),
  ]);
}

export const confidenceSetTable = (list: ConfidenceSet[]): Table =>
  tabulate(
    term("Model confidence set"),
    list.flatMap(({ rows, significance }, set) => rows.map((row) => ({ ...row, significance, set }))),
    [
      list.length > 1 && field(term("Set"), ({ set }) => set + 1),
      field(term("Model"), ({ model }) => model),
      field(term("Mean loss"), ({ loss }) => loss, digits(4)),
      field(tex("p"), ({ pValue }) => pValue, "p-value"),
      field(term("In the set"), ({ included }) => yesOrNo(included)),
    ],
    distinct(list.map(({ significance }) => significance)).map((level) =>
      term("A model stays in the set while its p-value is at least {0}.", percent(level)),
    ),
  );

/** The rows of a horizon by their short labels. */
export function byModel(rows: ModelScore[]): Map<string, ModelScore> {
  const labels = shortLabels(rows.map(({ model }) => model));
  return new Map(rows.map((row, i) => [labels[i], row]));
}

/** An unusable model's losses are shown only where there are no others. */
export const isOut = ({ usable }: { usable: boolean }, rows: { usable: boolean }[]): boolean =>
  usable === false && rows.some((row) => row.usable);

/**
 * A row for each series and horizon, and a column for each model. Tests are marked out of sample only, since parameters
 * that have seen the future invalidate them, and only on the loss that they used.
 */
export function scoresTable(list: ForecastScores[], asked?: TableLoss): Table {
  const lossOf = (scores: ForecastScores): TableLoss => asked ?? scores.loss;
  const tested = (scores: ForecastScores): boolean => scores.sample !== "whole" && lossOf(scores) === scores.loss;
  const losses = distinct(list.map(lossOf));
  const lineUps = list.flatMap(({ horizons }) => horizons.map(({ rows }) => [...byModel(rows).keys()]));
  const models = distinct(lineUps.sort((a, b) => b.length - a.length).flat());
  const benchmarks = list
    .filter(tested)
    .flatMap(({ horizons, benchmark }) =>
      horizons.flatMap(({ rows }) =>
        [...byModel(rows)].filter(([, row]) => row.model === benchmark).map(([label]) => label),
      ),
    );
  const notes = [
    ...(models.length > 1 ? [term("The lowest loss in each row is in bold.")] : []),
    ...distinct(list.map(({ target }) => TARGETS[target])),
    ...(benchmarks.length === 0 || models.length === 1
      ? []
      : [
          term(
            "By the Diebold-Mariano test at 10%, 5% and 1%, *, ** and *** mark a model that is better than {0}, and °, °° and °°° one that is worse.",
            distinct(benchmarks).join(", "),
          ),
          term("† marks a model that is outside the {0} model confidence set.", percent(1 - list[0].significance)),
        ]),
  ];
  if (list.some(({ cumulative }) => cumulative)) notes.push(term("Each forecast is of the whole horizon."));
  const scaled = list.filter(({ scale = 1 }) => scale !== 1);
  if (scaled.length > 0) {
    const [low, high] = [Math.min, Math.max].map((end) => fixed(end(...scaled.map(({ scale }) => scale)), 2));
    const factor = scaled.length > 1 ? term("{0} to {1}", low, high) : low;
    notes.push(term("Realized variance is multiplied by {0}, to match that of close-to-close returns.", factor));
  }
  const proxied = list.filter(({ against }) => against === "absolute-returns").map(({ name }) => name);
  if (proxied.length === list.length) notes.push(term("Absolute returns stand in for volatility."));
  else if (proxied.length > 0)
    notes.push(term("For {0}, absolute returns stand in for volatility.", proxied.join(", ")));

  const title = losses.map((loss) => loss.toUpperCase()).join(", ");
  const whole = list.every(({ sample }) => sample === "whole");
  return stacked(list, (scores) => {
    const loss = lossOf(scores);
    const cell = (rows: ModelScore[], model: string): Cell => {
      const row = byModel(rows).get(model);
      const number = row?.[loss] ?? null;
      if (!row || number === null || isOut(row, rows)) return null;
      const { pValue, difference = 0 } = row.dieboldMariano ?? {};
      const against = difference > 0 ? stars(pValue).replaceAll("*", "°") : stars(pValue);
      const marks = tested(scores) ? against + (row.confidenceSet?.included === false ? "†" : "") : "";
      const bold =
        rows.length > 1 &&
        rows.every((other) => isOut(other, rows) || Math.abs(number) <= Math.abs(other[loss] ?? number));
      return { number, format: isReadable(number) ? LOSS_FORMATS[loss] : digits(3), bold, marks };
    };
    return tabulate(
      whole ? term("{0} of forecasts over the whole sample", title) : term("{0} of forecasts out of sample", title),
      scores.horizons,
      [
        losses.length > 1 && field(term("Loss"), () => loss.toUpperCase()),
        field(term("Horizon"), ({ horizon }) => horizon),
        field(tex("n"), ({ n }) => n),
        ...models.map((model) => field(model, ({ rows }: { rows: ModelScore[] }) => cell(rows, model))),
      ],
      [spaced(notes), ...warningsOf(list, ({ name }) => name)],
    );
  });
}

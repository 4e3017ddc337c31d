import { UsageError, VolbookError } from "../base/errors.js";
import { isRecord, knownOptions, oneOf } from "../base/options.js";
import { type Kind, type ResultOf, sharedKind } from "./results.js";
import { armaPropertiesTable, armaSelectionTable, armaTable } from "./tables/arma.js";
import { backtestTable, riskTestsTable } from "./tables/backtest.js";
import { comparisonTable, orderTable } from "./tables/comparison.js";
import { barsTable, seriesTable } from "./tables/data.js";
import { fitsTable, fitTable, type StdErrorKind } from "./tables/fit.js";
import { forecastsTable, pathsTable, simulationTable } from "./tables/forecasts.js";
import { harTable } from "./tables/har.js";
import * as models from "./tables/models.js";
import { MULTIVARIATE_TABLES } from "./tables/portfolio.js";
import { correlationTable, regressionTable } from "./tables/regression.js";
import { valueAtRiskTable } from "./tables/risk.js";
import { rowsTable } from "./tables/rows.js";
import { confidenceSetTable, lossesTable, scoresTable, TABLE_LOSSES, type TableLoss } from "./tables/scores.js";
import { LAYOUTS, type Layout } from "./tables/side-by-side.js";
import { autocorrelationsTable, correlogramTable, descriptionTable, tailIndexTable } from "./tables/stats.js";
import { diagnosisTable, testsTable } from "./tables/tests.js";
import type { NumberFormat, Table, Text } from "./types.js";
import { plainText } from "./typeset/text.js";

export interface TableOptions {
  /** By default a result's table has its own, and a table of rows has none. */
  caption?: Text;
  /** For cross-references, such as `tbl-estimates`; none by default. */
  label?: string;
  /** Paragraphs added below the table's own notes; none by default. */
  notes?: Text[];
  /** Number formats by column heading; by default each column has its own. */
  formats?: Record<string, NumberFormat>;
  /** For fits: which standard errors to show. By default the bootstrap's where it was run, else `robust`. */
  stdErrors?: StdErrorKind;
  /** For a list of fits: whether each has a column or a row. By default a column, unless there are over six series. */
  layout?: Layout;
  /** For forecast scores: which loss to show; by default the one that ranks them. */
  loss?: TableLoss;
}

const TABLES: { [K in Kind]: (results: ResultOf<K>[], options: TableOptions, listed: boolean) => Table } = {
  series: seriesTable,
  bars: barsTable,
  simulation: simulationTable,
  paths: pathsTable,
  description: descriptionTable,
  test: testsTable,
  autocorrelations: autocorrelationsTable,
  correlogram: correlogramTable,
  "tail-index": tailIndexTable,
  correlation: correlationTable,
  regression: (list, { layout }) => regressionTable(list, layout),
  arma: armaTable,
  "arma-selection": armaSelectionTable,
  "arma-properties": armaPropertiesTable,
  fit: (fits, { stdErrors, layout }, listed) =>
    listed ? fitsTable(fits, stdErrors, layout) : fitTable(fits[0], stdErrors),
  forecast: forecastsTable,
  "model-comparison": comparisonTable,
  "order-selection": orderTable,
  "news-impact": models.newsImpactTable,
  "strict-stationarity": models.stationarityTable,
  density: models.densityTable,
  "har-fit": harTable,
  diagnosis: diagnosisTable,
  losses: lossesTable,
  "confidence-set": confidenceSetTable,
  "forecast-scores": (list, { loss }) => scoresTable(list, loss && oneOf("loss", loss, TABLE_LOSSES)),
  "value-at-risk": valueAtRiskTable,
  "risk-tests": riskTestsTable,
  backtest: backtestTable,
  ...MULTIVARIATE_TABLES,
};

export const isResultKind = (kind: unknown): kind is Kind => typeof kind === "string" && Object.hasOwn(TABLES, kind);

function baseTable(content: unknown, options: TableOptions): Table {
  const items: unknown[] = [content].flat(3);
  const kind = sharedKind(items);
  for (const [option, needs] of [
    ["stdErrors", "fit"],
    ["loss", "forecast-scores"],
  ] as const) {
    if (options[option] !== undefined && kind !== needs) {
      throw new UsageError(`The option ${option} is for a table of a result of kind "${needs}". Leave it out.`);
    }
  }
  if (isResultKind(kind)) return TABLES[kind](items as never, options, Array.isArray(content));
  if (kind === "table" && items.length === 1) return items[0] as Table;
  if (items.length === 0) throw new VolbookError("table was given an empty list. Give it at least one result or row.");
  if (!items.every(isRecord)) {
    throw new VolbookError(
      'table takes results, or rows such as [{ Series: "oil", Mean: 0.1 }]. Give it one of these.',
    );
  }
  if (items.every((item) => isResultKind(item.kind))) {
    throw new VolbookError("table was given results of different kinds. Make a table for each kind.");
  }
  return rowsTable(items);
}

/** A table of a result, of a list of results of one kind, or of your own rows. Given a table, it adjusts it. */
export function table(content: object | readonly object[], options: TableOptions = {}): Table {
  knownOptions("table", options, ["caption", "label", "notes", "formats", "stdErrors", "layout", "loss"]);
  if (options.layout !== undefined) oneOf("layout", options.layout, LAYOUTS);
  const { caption, label, notes = [], formats = {} } = options;
  const base = baseTable(content, options);
  const headings = base.columns.map(({ heading }) => plainText(heading));
  const chosen = new Map(
    Object.entries(formats).map(([key, format]) => [oneOf("A column of formats", key, headings), format]),
  );
  return {
    ...base,
    ...(caption !== undefined && { caption }),
    ...(label !== undefined && { label }),
    columns: base.columns.map((column, j) =>
      chosen.has(headings[j]) ? { ...column, format: chosen.get(headings[j]) } : column,
    ),
    // A cell's own format would win over its column's.
    rows: base.rows.map((row) =>
      row.map((cell, j) =>
        chosen.has(headings[j]) && isRecord(cell) && "format" in cell
          ? { ...cell, format: chosen.get(headings[j]) }
          : cell,
      ),
    ),
    notes: [...(base.notes ?? []), ...notes],
  };
}

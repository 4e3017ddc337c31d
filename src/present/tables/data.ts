import { type Bars, checkDates, type Series } from "../../data/series.js";
import { times } from "../../math/vectors.js";
import type { Table, Text } from "../types.js";
import { term } from "../typeset/text.js";
import { digits, distinct, field, nameField, stacked, tabulate, tex, when, whole } from "./cells.js";

const QUANTITIES: Record<Series["quantity"], Text> = {
  prices: term("Price"),
  rates: term("Rate"),
  returns: term("Return"),
  volatility: term("Volatility"),
  variance: term("Variance"),
};

export const quantityOf = ({ quantity, annualized }: Series): Text =>
  annualized ? term("Annualised volatility") : QUANTITIES[quantity];

const UNITS: Record<Series["unit"], Text> = {
  decimal: term("decimal"),
  percent: term("percent"),
  level: term("level"),
};

/** Rows shown at each end of a long series. */
const ENDS = 5;
/** The rows in between travel with the table, up to a number that a notebook's file can bear. */
const MOST_KEPT = 100_000;

/** The first and last rows of columns of equal length. */
export function endsTable(
  caption: Text,
  dates: string[] | null,
  columns: [Text, number[]][],
  format = digits(4),
): Table {
  const n = columns[0][1].length;
  const shown =
    n <= 2 * ENDS + 1 ? times(n, (i) => i) : [...times(ENDS, (i) => i), -1, ...times(ENDS, (i) => n - ENDS + i)];
  const table = tabulate(caption, shown, [
    field(dates ? term("Date") : term("Observation"), (i) => (i < 0 ? "…" : when(dates?.[i] ?? i))),
    ...columns.map(([heading, values]) => field(heading, (i: number) => (i < 0 ? "" : values[i]), format)),
  ]);
  if (shown.length === n) return table;
  if (n > MOST_KEPT)
    return { ...table, notes: [term("The table is too long to be exported whole. Save its data with writeData.")] };
  const rows = times(n, (i) => [dates?.[i] ?? i + 1, ...columns.map(([, values]) => values[i])].join(","));
  return { ...table, allRows: `${rows.join("\n")}\n` };
}

const noted = (table: Table, notes: string[]): Table => ({ ...table, notes: [...notes, ...(table.notes ?? [])] });

function valuesTable(series: Series): Table {
  const { name, values, dates, quantity, unit, notes } = series;
  const heading =
    unit === "percent" ? [quantityOf(series), quantity === "variance" ? " (%²)" : " (%)"].flat() : quantityOf(series);
  const caption = term("{0}: {1} observations", name, whole(values.length));
  return noted(endsTable(caption, dates, [[heading, values]], digits(quantity === "prices" ? 6 : 4)), notes);
}

export const barsTable = (list: Bars[]): Table =>
  stacked(list, ({ dates, open, high, low, close, notes }) => {
    const columns: [Text, number[]][] = [
      [term("Open"), open],
      [term("High"), high],
      [term("Low"), low],
      [term("Close"), close],
    ];
    return noted(endsTable(term("Bars"), dates, columns, digits(6)), notes);
  });

/** The ends of one series, or the extent of each of several. */
export function seriesTable(list: Series[]): Table {
  for (const series of list) checkDates(series);
  if (list.length === 1) return valuesTable(list[0]);
  return tabulate(
    term("Series"),
    list,
    [
      nameField(),
      field(term("Quantity"), quantityOf),
      field(term("Unit"), ({ unit }) => UNITS[unit]),
      field(tex("n"), ({ values }) => values.length),
      field(term("From"), ({ dates }) => (dates?.length ? when(dates[0]) : null)),
      field(term("To"), ({ dates }) => (dates?.length ? when(dates[dates.length - 1]) : null)),
    ],
    distinct(list.flatMap(({ notes }) => notes)),
  );
}

import type { Connectedness } from "../../stats/connectedness/connectedness.js";
import type { Table, Text } from "../types.js";
import { term } from "../typeset/text.js";
import { decimals, type Field, field, tabulate, whole } from "./cells.js";
import { doubtNotes } from "./multivariate.js";

/** Up to this many series the whole table of shares fits a page. */
const MOST_SHARES = 8;

export function connectednessTable(result: Connectedness): Table {
  const { names, shares, to, from, net, total, lags, horizon, n } = result;
  const method = term(
    "Percent of the variance of the error of a forecast {0} periods ahead, from a vector autoregression with {1} lags on {2} observations. Total connectedness is {3}.",
    whole(horizon),
    whole(lags),
    whole(n),
    { value: total / 100, format: { percent: 1 } },
  );
  const number = (heading: Text, values: number[]): Field<number> => field(heading, (i) => values[i], decimals(1));
  const [name, caption] = [field(term("Series"), (i: number) => names[i]), term("Connectedness")];
  if (names.length > MOST_SHARES) {
    const order = [...names.keys()].sort((i, j) => net[j] - net[i]);
    const fields = [name, number(term("To others"), to), number(term("From others"), from), number(term("Net"), net)];
    return tabulate(caption, order, fields, [method, ...doubtNotes(result)]);
  }
  const sources = names.map((source, j) => ({
    ...number(
      source,
      shares.map((row) => row[j]),
    ),
    group: term("From shocks to"),
  }));
  const table = tabulate(
    caption,
    [...names.keys()],
    [name, ...sources, number(term("From others"), from)],
    [method, ...doubtNotes(result)],
  );
  return { ...table, rows: [...table.rows, [term("To others"), ...to, ""], [term("Net"), ...net, ""]] };
}

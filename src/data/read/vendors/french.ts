// The files of Kenneth French's data library, as downloaded or as tidied by their users.
import { VolbookError } from "../../../base/errors.js";
import { variance } from "../../../math/vectors.js";
import { numbersIn } from "../dates/recognize.js";
import type { Grid, Row } from "../formats/grid.js";
import type { Column } from "../layout/column.js";
import { keyOf } from "../vocabulary.js";

const PREAMBLE = /This file was created|Missing data are indicated by -99\.99/i;
const FACTORS = /^(mktrf|smb|hml|rmw|cma|mom|umd|wml|strev|ltrev|rf)$/;
const NO_RETURNS = /number of firms|firm size|market cap|sum of|average of|be\/me/i;

/** If the table is from that library, says how its columns are read, and returns those that are read by default. */
export function asFrench(grid: Grid, all: Column[], body: Row[], header: Row[]): Column[] | undefined {
  const { preamble = "", title = "" } = grid.section ?? {};
  const isOriginal = PREAMBLE.test(preamble) && header.length > 0 && /^\d{4,8}$/.test(String(body[0].cells[0]).trim());
  const market = all.find(({ text }) => keyOf(text) === "mktrf");
  if (!isOriginal && !market) return undefined;
  if (isOriginal && grid.delimiter === " " && header[0].cells.length !== body[0].cells.length) {
    throw new VolbookError(
      `${grid.name}: spaces part its columns, and are in their names too. Download the table as CSV.`,
    );
  }
  const own = isOriginal ? all.slice(1) : all.filter(({ text }) => FACTORS.test(keyOf(text)));
  // The market moves by less than 0.25 in a period if it is in decimals, and by more if it is in percent.
  const unit = isOriginal || variance(numbersIn(body, market as Column)) > 0.25 ** 2 ? "percent" : "decimal";
  for (const column of own) {
    column.role = undefined;
    column.decode = (value) => (value === -99.99 || value === -999 ? Number.NaN : value);
    if (NO_RETURNS.test(title) && !title.endsWith(".")) continue;
    column.holds = { kind: "simple", usual: "simple" };
    column.unit = unit;
  }
  // The riskless rate has no volatility to model.
  return all.filter(({ text }) => keyOf(text) !== "rf");
}

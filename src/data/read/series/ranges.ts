import { VolbookError } from "../../../base/errors.js";
import { isIntraday } from "../../calendar.js";
import { inUnitsOf } from "../../realized/match.js";
import { estimateRange } from "../../realized/range.js";
import type { Bars, Series } from "../../series.js";
import type { Column } from "../layout/column.js";
import { CLOSES, isAmong, type Role } from "../vocabulary.js";
import type { Track } from "./select.js";

/** The open, high, low and unadjusted close that go with a column of closes or returns, where it has them. */
export function barColumns(columns: Column[], main: Column): (Column | undefined)[] {
  const only = (role: Role): Column | undefined => {
    const found = columns.filter(
      (other) =>
        other.role === role &&
        other.kind === "number" &&
        other.instrument === main.instrument &&
        other.dates === main.dates,
    );
    return found.length === 1 ? found[0] : undefined;
  };
  const [open, high, low, close] = [only("open"), only("high"), only("low"), only("close") ?? only("price")];
  const belongs = main.role === "price" ? close === main : isAmong(main.role, [...CLOSES, "return"]);
  return belongs && high && low && main.dates ? [open, high, low, close] : [];
}

/**
 * The range volatility of the bars beside a track, on the dates and in the units of its returns, or null if they are
 * of no use. Only ratios within a bar are taken, so it does not matter whether the bars are adjusted.
 */
export function rangeOf({ block, column }: Track, returns: Series): Series | null {
  const [open, high, low, close] = barColumns(block.columns, column).map(
    (field) => field && block.values[block.columns.indexOf(field)],
  );
  const { dates } = block;
  if (!high || !low || !dates || isIntraday(dates)) return null;
  const wanted = new Set(returns.dates);
  const rows = dates.flatMap((date, row) => (wanted.has(date) && low[row] > 0 && high[row] > low[row] ? row : []));
  if (rows.length < returns.values.length / 2) return null;

  const share = (holds: (row: number) => boolean): number => rows.filter(holds).length / rows.length;
  // Vendors that lack an open repeat the close or write 0, and some adjust the close alone. Then only the range counts.
  const whole =
    open &&
    close &&
    share((row) => [open[row], close[row]].every((price) => price >= low[row] && price <= high[row])) > 0.95 &&
    share((row) => open[row] === close[row]) < 0.25;
  const taken = (values: Float64Array): number[] => rows.map((row) => values[row]);
  const bars: Bars = {
    kind: "bars",
    name: returns.name,
    dates: rows.map((row) => dates[row]),
    open: taken(whole ? open : low),
    high: taken(high),
    low: taken(low),
    close: taken(whole ? close : low),
    notes: [],
  };
  try {
    const range = estimateRange(bars, { estimator: whole ? "garman-klass" : "parkinson" });
    return inUnitsOf(returns, range, { computed: true }, returns.name) ?? null;
  } catch (error) {
    // The ranges do not fit the returns in size or in kind.
    if (error instanceof VolbookError) return null;
    throw error;
  }
}

import { isRecord } from "../base/options.js";
import { isVegaLite } from "./figures/adjust.js";
import { pages } from "./figures/panels.js";
import { plot } from "./plot.js";
import { sharedKind } from "./results.js";
import { isResultKind, table } from "./table.js";
import type { Figure, Prose, Table } from "./types.js";

export type Displayable = Table | Figure | Prose;

/** Results that are curves, and say more as a figure than as a table. */
const CURVES = ["autocorrelations", "news-impact", "density"];
/** Of any result. */
const FEWEST_FIELDS = 4;

/** How a value shows in a notebook or a report; null if it is none of ours. Results of one kind share a table or figure. */
export function toDisplayable(value: unknown): Displayable[] | null {
  const items = Array.isArray(value) ? value : [value];
  const kind = sharedKind(items);
  // A user's own small object may happen to have one of our kinds.
  if (isResultKind(kind) && items.every((item) => Object.keys(item).length >= FEWEST_FIELDS)) {
    return CURVES.includes(kind) ? pages(plot(items)) : [table(value as object)];
  }
  if (Array.isArray(value)) {
    // An empty list among others shows nothing, so that a cell can leave out a table by a condition.
    const parts = value.filter((item) => !Array.isArray(item) || item.length > 0).map(toDisplayable);
    return parts.length > 0 && parts.every((part) => part !== null) ? parts.flat() : null;
  }
  if (!isRecord(value)) return null;
  if (kind === "table" && Array.isArray(value.rows)) return [value as unknown as Table];
  if (kind === "prose" && Array.isArray(value.paragraphs)) return [value as unknown as Prose];
  if (kind === "figure" && isRecord(value.spec)) return pages(value as unknown as Figure);
  return isVegaLite(value) ? [plot(value)] : null;
}

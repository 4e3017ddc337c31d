import type { DateSource } from "../dates/stamps.js";
import type { Cell } from "../formats/grid.js";
import type { Kind } from "./body.js";
import type { Heading } from "./header.js";

export interface Column extends Heading {
  index: number;
  /** The header, or the column's number where it has none. */
  label: string;
  kind: Kind;
  dates?: DateSource;
  /** Where the vendor is known: the kind of returns that it holds, and the kind that is made of them by default. */
  holds?: { kind: "simple"; usual: "log" | "simple" };
  /** The vendor's letters for a missing value. */
  codes?: RegExp;
  /** What one of the vendor's numbers stands for, or NaN if for none. */
  decode?(value: number, cells: Cell[]): number;
  /** To be said if the column is read. */
  note?: string;
}

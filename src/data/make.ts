import { UsageError, VolbookError } from "../base/errors.js";
import { knownOptions, oneOf } from "../base/options.js";
import { DAY, dayNumber, frequencyOf, isoDates, timeOf } from "./calendar.js";
import { CHOICES, checkOptions } from "./options.js";
import { inferUnit } from "./read/series/infer.js";
import { type Series, valuesOf } from "./series.js";
import { announceNotes, quoted } from "./wording.js";

export interface SeriesFields {
  /** True and false become 1 and 0. */
  values: ArrayLike<number | boolean>;
  /** As `2003-01-02` or `2003-01-02T09:30:00`, in any order. A `Date` is read in UTC. Default: none. */
  dates?: readonly (string | Date)[] | null;
  /** Default: `series`. */
  name?: string;
  /** Default: `returns`, or `rates` for a dummy. It must be given for values that are all positive. */
  quantity?: Series["quantity"];
  /** Default: `level` for prices, rates and differences; else `decimal`, or `percent` for returns too large for that. */
  unit?: Series["unit"];
  /** Of returns. Default: `log`. */
  returnKind?: Series["returnKind"];
  /** Default: the observed frequency. */
  periodsPerYear?: number | null;
}

const KEYS = ["values", "dates", "name", "quantity", "unit", "returnKind", "periodsPerYear"];
/** What a series that is spread into the fields may bring along. */
const CARRIED = ["scale", "annualized", "utcOffsets", "overnight", "timeOfDay"];
const QUANTITIES = ["returns", "prices", "rates", "volatility", "variance"] as const;
const DATE = /^(\d{4})-(\d\d)-(\d\d)(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?Z?)?$/;

/** The time of a date that a user wrote in code; `place` says where. */
export function timeGiven(date: unknown, place: string): number {
  const parts = typeof date === "string" ? DATE.exec(date) : null;
  const exists = parts && !Number.isNaN(dayNumber(Number(parts[1]), Number(parts[2]), Number(parts[3])));
  // A cell's Date may be of another realm than ours.
  const time = exists ? timeOf(parts[0].replace(" ", "T").replace("Z", "")) : (date as Date | null)?.getTime?.();
  if (time !== undefined && Number.isFinite(time)) return time;
  throw new VolbookError(
    `${place}: ${quoted(String(date))} is not a date. Write it as 2003-01-31 or 2003-01-31T09:30.`,
  );
}

/** The values and their dates, oldest first. */
function inOrder(
  name: string,
  values: number[],
  given: readonly unknown[],
): Pick<Series, "values" | "dates" | "periodsPerYear"> {
  if (!Array.isArray(given) || given.length !== values.length) {
    throw new VolbookError(
      `${name} has ${given.length} dates and ${values.length} values. Give one date for each value.`,
    );
  }
  const unsorted = given.map((date, i) => timeGiven(date, `${name}, dates[${i}]`));
  const order = [...unsorted.keys()].sort((a, b) => unsorted[a] - unsorted[b]);
  const times = Float64Array.from(order, (i) => unsorted[i]);
  const dates = isoDates(
    times,
    times.some((time) => time % DAY !== 0),
  );
  const repeated = dates.find((date, i) => date === dates[i - 1]);
  if (repeated) throw new VolbookError(`${name} has two values on ${repeated}. Keep one of them.`);
  return { values: order.map((i) => values[i]), dates, periodsPerYear: frequencyOf(times).periodsPerYear };
}

export const isDummy = (values: number[]): boolean => values.every((value) => value === 0 || value === 1);

function quantityOf(name: string, values: number[]): Series["quantity"] {
  if (isDummy(values)) return "rates";
  if (values.length < 20 || values.some((value) => value <= 0)) return "returns";
  throw new UsageError(
    `${name}: every value is positive, so these are not returns. Say what they are with quantity: "prices", "rates", "volatility" or "variance".`,
  );
}

/** A series from your own numbers, checked and put in order of date. */
export function series(fields: SeriesFields): Series {
  const own = Object.entries(fields ?? {}).filter(
    ([key]) => ![...CARRIED, "kind", "notes", "nameInFile"].includes(key),
  );
  knownOptions("series", Array.isArray(fields) ? fields : Object.fromEntries(own), KEYS);
  checkOptions("series", { periodsPerYear: fields?.periodsPerYear ?? undefined }, KEYS);
  if (typeof fields?.values !== "object" || typeof fields.values?.length !== "number") {
    throw new UsageError("series needs its numbers as values, such as series({ dates, values }).");
  }
  const { name = "series", returnKind, notes = [] } = fields as Partial<Series>;
  const numbers = Array.from(fields.values, (value) => (typeof value === "boolean" ? Number(value) : value));
  const rows = fields.dates
    ? inOrder(name, numbers, fields.dates)
    : { values: numbers, dates: null, periodsPerYear: null };
  const values = valuesOf({ kind: "series", name, ...rows } as Series, "a series");
  const quantity = oneOf("quantity", fields.quantity ?? quantityOf(name, values), QUANTITIES);
  if (returnKind !== undefined) oneOf("returnKind", returnKind, CHOICES.returns);
  const negative = quantity === "volatility" || quantity === "variance" ? values.findIndex((value) => value < 0) : -1;
  if (negative >= 0) {
    throw new VolbookError(
      `${name}: the ${quantity} at ${rows.dates?.[negative] ?? `index ${negative}`} is ${values[negative]}. It cannot be negative.`,
    );
  }
  const periodsPerYear = fields.periodsPerYear ?? rows.periodsPerYear;
  const level = quantity === "prices" || quantity === "rates" || returnKind === "difference";
  const inferred = level ? "level" : quantity === "returns" ? inferUnit(values, periodsPerYear).unit : "decimal";
  const unit = oneOf("unit", fields.unit ?? inferred, ["decimal", "percent", "level"]);
  const assumed =
    unit === "percent" && !fields.unit
      ? [`${name} is taken to be in percent, by its size. If it is not, give its unit.`]
      : [];
  announceNotes(assumed);
  return {
    kind: "series",
    name,
    ...rows,
    quantity,
    unit,
    periodsPerYear,
    notes: [...notes, ...assumed],
    ...(quantity === "returns" && { returnKind: returnKind ?? "log" }),
    ...Object.fromEntries(
      Object.entries(fields).filter(([key, value]) => CARRIED.includes(key) && value !== undefined),
    ),
  };
}

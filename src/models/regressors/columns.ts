import { UsageError, VolbookError } from "../../base/errors.js";
import { type Data, isSeries, type Series, valuesOf } from "../../data/series.js";
import type { RegressorNames } from "../structure.js";
import type { Fit, Params, RegressorOptions } from "../types.js";

export type RegressorColumns = Fit["regressors"];

export const REGRESSOR_OPTIONS = ["meanRegressors", "varianceRegressors"];

export type Part = keyof RegressorColumns;

export const byPart = <T>(make: (part: Part) => T): Record<Part, T> => ({
  mean: make("mean"),
  variance: make("variance"),
});

export const regressorNames = (columns: RegressorColumns): RegressorNames =>
  byPart((part) => Object.keys(columns[part]).map((name) => `${part}:${name}`));

/** Numbers that were given beside the returns, checked. `place` is the option that gave them. */
export interface Column {
  place: string;
  values: number[];
  dates: string[] | null;
}

export function columnOf(data: Data | ArrayLike<boolean>, place: string): Column {
  const source: unknown = isSeries(data) ? data.values : data;
  if (!Array.isArray(source) && !ArrayBuffer.isView(source)) {
    throw new UsageError(`${place} must be a series, or an array of numbers or of true and false.`);
  }
  const values = Array.from(source as unknown[], (value) => (typeof value === "boolean" ? Number(value) : value));
  const dates = isSeries(data) ? data.dates : null;
  return { place, dates, values: valuesOf({ kind: "series", name: place, dates, values } as Series, place, 0) };
}

export type GivenRegressors = Record<Part, Record<string, Column>>;

export function givenRegressors(options: RegressorOptions): GivenRegressors {
  return byPart((part) => {
    const given = options[`${part}Regressors`] ?? {};
    if (typeof given !== "object" || Array.isArray(given) || isSeries(given)) {
      throw new UsageError(`${part}Regressors must give each regressor a name, such as { monday: values }.`);
    }
    return Object.fromEntries(
      Object.entries(given).map(([name, data]) => [name, columnOf(data, `${part}Regressors.${name}`)]),
    );
  });
}

export const mapRegressors = <T>(
  given: Record<Part, Record<string, T>>,
  rows: (column: T, part: Part, name: string) => number[],
): RegressorColumns =>
  byPart((part) =>
    Object.fromEntries(Object.entries(given[part]).map(([name, column]) => [name, rows(column, part, name)])),
  );

/** A dated column's value on each date. `need` ends the message about one that it lacks. */
export function onDates({ place, dates, values }: Column, wanted: string[], need: string): number[] {
  const byDate = new Map(dates?.map((date, i) => [date, values[i]]));
  return wanted.map((date) => {
    const value = byDate.get(date);
    if (value !== undefined) return value;
    throw new VolbookError(`${place} has no value on ${date}, ${need}`);
  });
}

/** A column with one row for each return. */
export function oneEach({ place, values }: Column, { name, values: returns }: Series): number[] {
  if (values.length === returns.length) return values;
  throw new VolbookError(
    `${place} has ${values.length} rows, and ${name} has ${returns.length} returns. Give it one row for each return.`,
  );
}

/** Columns with a row for each return. A dated regressor is joined to dated returns by date. */
export function sampleRegressors(options: RegressorOptions, returns: Series): RegressorColumns {
  const need = `where ${returns.name} has a return. Fill it in, or cut the returns to the dates that it covers.`;
  return mapRegressors(givenRegressors(options), (column) =>
    column.dates && returns.dates ? onDates(column, returns.dates, need) : oneEach(column, returns),
  );
}

/** Σ coefficient · regressor for each row; empty where there are no regressors. */
export function regressorEffects(columns: RegressorColumns, params: Params): Record<Part, number[]> {
  return byPart((part) =>
    Object.entries(columns[part]).reduce(
      (total: number[], [name, column]) =>
        column.map((value, t) => (total[t] ?? 0) + params[`${part}:${name}`] * value),
      [],
    ),
  );
}

/** The regressors that have a coefficient among the parameters. */
export const namedRegressors = (params: Params): RegressorNames =>
  byPart((part) => Object.keys(params).filter((name) => name.startsWith(`${part}:`)));

import type { Command } from "commander";
import { VolbookError } from "../base/errors.js";
import { readReturns } from "../data/read/read.js";
import type { Series } from "../data/series.js";
import { announceNotes, listed } from "../data/wording.js";
import { field, nameField, tabulate } from "../present/tables/cells.js";
import { descriptionTable } from "../present/tables/stats.js";
import { tableToText } from "../present/typeset/table-text.js";
import { describe } from "../stats/describe.js";
import type { Description } from "../stats/types.js";
import { addDataOptions, readOptionsFrom } from "./flags/data.js";
import { asJson } from "./json.js";

type Summary = Description &
  Pick<Series, "unit" | "returnKind" | "periodsPerYear" | "notes"> & { annualizedSd: number | null };

/** One pegged currency among thirty should not hide the others, so a series that has no statistics is only named. */
function summarize(all: Series[]): Summary[] {
  const failed: [string, VolbookError][] = [];
  const summaries = all.flatMap((series) => {
    const { name, unit, returnKind, periodsPerYear, notes } = series;
    try {
      const description = describe(series);
      const annualizedSd = periodsPerYear && description.sd * Math.sqrt(periodsPerYear);
      return { ...description, unit, returnKind, periodsPerYear, annualizedSd, notes };
    } catch (error) {
      if (!(error instanceof VolbookError)) throw error;
      failed.push([name, error]);
      return [];
    }
  });
  if (summaries.length === 0) throw failed[0][1];
  if (failed.length > 0)
    announceNotes([
      `Left out ${listed(
        failed.map(([name]) => name),
        8,
      )}: the returns are constant or too few.`,
    ]);
  return summaries;
}

function extentTable(summaries: Summary[]): string {
  return tableToText(
    tabulate("What was read", summaries, [
      nameField(),
      field("Returns", ({ returnKind }) => returnKind ?? null),
      field("Unit", ({ unit }) => unit),
      field("From", ({ from }) => from?.replace("T", " ") ?? null),
      field("To", ({ to }) => to?.replace("T", " ") ?? null),
      field("Per year", ({ periodsPerYear }) => (periodsPerYear === null ? null : String(periodsPerYear))),
      field("Annualised std. dev.", ({ annualizedSd }) => annualizedSd, { significant: 3 }),
    ]),
  );
}

export function define(command: Command): void {
  command.argument("<file...>", "prices or returns: CSV, Excel, JSON or Parquet, or - for standard input");
  command.option("--json", "print the results as JSON");
  addDataOptions(command).action((files: string[], flags: { json?: boolean }) => {
    const series = summarize(readReturns(files, readOptionsFrom(flags)));
    if (flags.json) console.log(asJson({ series: series.map(({ kind: _, ...rest }) => rest) }));
    else console.log(`${extentTable(series)}\n\n${tableToText(descriptionTable(series))}`);
  });
}

import { basename, dirname, resolve } from "node:path";
import { UsageError, VolbookError } from "../../../base/errors.js";
import { optionName } from "../../../base/options.js";
import type { SeriesOptions } from "../../options.js";
import { counted, listed, quoted } from "../../wording.js";
import type { Found } from "./file-series.js";

/** Tells apart series of one name by their file, else by its folder, else by their column. */
function distinguish(all: { file: string; found: Found }[]): void {
  const marks: ((one: (typeof all)[0]) => string)[] = [
    ({ file }) => basename(file),
    ({ file }) => basename(dirname(resolve(file))),
    ({ found }) => `column ${found.track.column.index + 1}`,
  ];
  const byName = new Map<string, typeof all>();
  for (const one of all) byName.set(one.found.series.name, [...(byName.get(one.found.series.name) ?? []), one]);
  for (const [name, alike] of byName) {
    if (alike.length === 1) continue;
    const mark = marks.find((of) => new Set(alike.map(of)).size === alike.length);
    if (!mark) throw new VolbookError(`Two series are named ${quoted(name)}. Give each file once, or rename one.`);
    for (const one of alike) one.found.series.name = `${name} (${mark(one)})`;
  }
}

/** Gives each series a name of its own: the user's, or one from its file. */
export function nameSeries(all: { file: string; found: Found }[], wanted: SeriesOptions["name"]): void {
  const given = [wanted ?? []].flat().map(String);
  if (given.length === 0) {
    distinguish(all);
    return;
  }
  // A name may hold a comma, so it is a list only where more names are needed.
  const names = (given.length < all.length ? given.flatMap((name) => name.split(",")) : given).map((name) =>
    name.trim(),
  );
  if (names.length !== all.length) {
    const read = listed(
      all.map(({ found }) => quoted(found.series.name)),
      8,
    );
    throw new UsageError(
      `${optionName("name")} gives ${counted(names.length, "name")} for ${all.length} series (${read}). Give one for each, in that order.`,
    );
  }
  const bad = names.find((name, i) => name === "" || names.indexOf(name) < i);
  if (bad !== undefined) {
    throw new UsageError(
      `${optionName("name")} gives ${bad ? `${quoted(bad)} twice` : "an empty name"}. Give each series its own.`,
    );
  }
  for (const [i, { found }] of all.entries())
    Object.assign(found.series, { name: names[i], nameInFile: found.series.name });
}

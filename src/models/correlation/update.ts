import { UsageError, VolbookError } from "../../base/errors.js";
import { knownOptions } from "../../base/options.js";
import { aligned, notesGained } from "../../data/align.js";
import { type Data, isSeries, type Series, valuesOf } from "../../data/series.js";
import { announceNotes, listed } from "../../data/wording.js";
import { DATA_OPTIONS } from "../observed/observed.js";
import { laterReturns } from "../updating/later.js";
import { type UpdateOptions, update } from "../updating/update.js";
import { marginDoubts } from "./fit.js";
import { outsideInputs } from "./margins.js";
import { checkMultivariate } from "./recursion.js";
import type { MultivariateFit } from "./types.js";

export interface MultivariateUpdateOptions extends Omit<UpdateOptions, "realized"> {
  /** For margins of `realized-garch`: each series' realized volatility, in the order of the fit, or null. */
  realized?: (Data | null)[];
}

/** The later returns in the order of the fit: by name if they have its names, and otherwise by place. */
function inOrder({ names }: MultivariateFit, later: readonly Data[]): readonly Data[] {
  const cure = `Give a list with the returns of ${listed(names, 8)}.`;
  if (!Array.isArray(later) || later.some((item) => typeof item !== "object")) {
    throw new VolbookError(`update of a multivariate fit needs later returns for each series. ${cure}`);
  }
  const found = names.map((name) => later.find((item) => isSeries(item) && item.name === name));
  if (found.every((item) => item !== undefined)) return found;
  // Series with dates and names of their own are other series, and must not pass for the fit's by their place.
  const given = later.flatMap((item) => (isSeries(item) && item.dates ? item.name : []));
  const stranger = given.length > 0 && new Set(given).size === given.length;
  if (later.length === names.length && !stranger && found.every((item, i) => item === undefined || item === later[i]))
    return later;
  const missing = names.filter((_, i) => !found[i]);
  throw new VolbookError(
    stranger ? `later has no series named ${listed(missing, 8)}. ${cure}` : `later has ${later.length} series. ${cure}`,
  );
}

/** The new returns on the dates that all have, compounded from the fit's last date on. */
function sharedPeriods(fit: MultivariateFit, given: readonly Data[]): { added: Data[]; notes: string[] } {
  const fresh = fit.margins.map((margin, i) => laterReturns(margin, given[i]));
  const last = fit.margins[0].series.dates?.at(-1);
  if (last === undefined || fresh.some(({ dates }) => !dates)) {
    const counts = fresh.map((series) => valuesOf(series, "update", 0).length);
    if (counts.every((count) => count === counts[0]) && fresh.every(({ dates }) => !dates))
      return { added: [...given], notes: [] };
    throw new VolbookError(
      `later has ${listed(counts, 8)} returns, and not all have dates to join them by. Give dates to all, or one length.`,
    );
  }
  const anchored = fresh.map(
    (series): Series => ({ ...series, dates: [last, ...(series.dates ?? [])], values: [0, ...series.values] }),
  );
  const joined = aligned(anchored);
  const added = joined.map((series) => ({
    ...series,
    dates: series.dates?.slice(1) ?? null,
    values: series.values.slice(1),
  }));
  const end = joined[0].dates?.at(-1) ?? last;
  const ahead = fresh.filter(({ dates }) => (dates?.at(-1) ?? end) > end).map(({ name }) => name);
  const waiting = `The returns of ${listed(ahead, 8)} after ${end} are left out until every series has that date. Give them again next time.`;
  return { added, notes: [...notesGained(anchored, joined), ...(ahead.length > 0 ? [waiting] : [])] };
}

export function updateMultivariate(
  fit: MultivariateFit,
  later: readonly Data[],
  options: MultivariateUpdateOptions = {},
): MultivariateFit {
  checkMultivariate("update", fit);
  knownOptions("update", options, DATA_OPTIONS);
  const { realized, driver } = options;
  if (realized !== undefined && !(Array.isArray(realized) && realized.length === fit.names.length)) {
    throw new UsageError(
      `realized must be a list with an entry for each of ${listed(fit.names, 8)}. Give null where there is none.`,
    );
  }
  const { added, notes } = sharedPeriods(fit, inOrder(fit, later));
  announceNotes(notes);
  const margins = fit.margins.map((margin, i) =>
    update(margin, added[i], {
      ...outsideInputs(margin, options),
      realized: realized?.[i] ?? undefined,
      driver: margin.driver && driver,
    }),
  );
  const before = marginDoubts(fit.margins);
  return {
    ...fit,
    usable: fit.usable && margins.every(({ usable }) => usable),
    warnings: [...marginDoubts(margins), ...fit.warnings.filter((warning) => !before.includes(warning))],
    notes: [...fit.notes, ...notes],
    margins,
  };
}

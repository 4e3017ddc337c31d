// The realized variance that a model reads beside each return. A period without one is written as 0.
import { VolbookError } from "../../base/errors.js";
import { matchRealized } from "../../data/realized/match.js";
import { type Data, isSeries, type Series, wholeOf } from "../../data/series.js";
import { median } from "../../math/vectors.js";
import { columnOf, oneEach } from "../regressors/columns.js";
import { brief, counted } from "../wording.js";

/** A series says whether it is a volatility or a variance, and in what unit; bare numbers are variances. */
function variancesOf(realized: Data, returns: Series): { values: number[]; dates: string[] | null } {
  const column = columnOf(realized, "realized");
  const negative = column.values.findIndex((value) => value < 0);
  if (negative >= 0) {
    throw new VolbookError(
      `realized: the value at ${column.dates?.[negative] ?? `index ${negative}`} is negative. Give a realized volatility or variance.`,
    );
  }
  if (!isSeries(realized)) return column;
  const { name, quantity, unit } = realized;
  if (quantity !== "volatility" && quantity !== "variance") {
    throw new VolbookError(
      `realized: ${name} holds ${quantity}. Read it with readRealized, or make it a series of volatility or variance.`,
    );
  }
  const isConvertible = unit !== returns.unit && unit !== "level" && returns.unit !== "level" && returns.dates;
  const factor = isConvertible ? wholeOf(returns) / wholeOf(realized) : 1;
  const values = column.values.map((value) => (quantity === "variance" ? value : value * value) * factor * factor);
  return { values, dates: column.dates };
}

/** One realized variance for each return, joined by date where both have dates. */
export function realizedAlong(realized: Data, returns: Series): number[] {
  const { values, dates } = variancesOf(realized, returns);
  if (!dates || !returns.dates) return oneEach({ place: "realized", values, dates }, returns);
  let at = 0;
  return returns.dates.map((date) => {
    while (at < dates.length && dates[at] < date) at++;
    return dates[at] === date ? values[at] : 0;
  });
}

/** For a sample to estimate on, which must have a realized variance for most of its returns. */
export function sampleRealized(realized: Data, returns: Series): number[] {
  const isUndeclared = isSeries(realized) && realized.quantity === "prices" && realized.dates && returns.dates;
  const values = realizedAlong(isUndeclared ? matchRealized(realized, returns) : realized, returns);
  const present = values.filter((value) => value > 0);
  if (present.length < values.length / 2) {
    throw new VolbookError(
      `realized has a value for only ${counted(present.length)} of the ${counted(values.length)} returns of ${returns.name}. Cut the returns to the dates that it covers.`,
    );
  }
  if (present.every((value) => value === present[0]))
    throw new VolbookError("realized is constant. Give one that varies.");
  return values;
}

/** A variance in the wrong unit is 10,000 times too large or too small, which no crisis or calm comes near. */
export function checkRealizedSize(realized: number[], added: number): void {
  const [before, later] = [realized.slice(0, -added), realized.slice(-added)].map((part) =>
    median(part.filter((value) => value > 0)),
  );
  if (!(Math.max(later / before, before / later) > 1000)) return;
  throw new VolbookError(
    `realized: the later variances are about ${brief(later, 2)}, and the fitted ones about ${brief(before, 2)}. Give them in the same unit.`,
  );
}

export function gapWarnings(realized: number[] = []): string[] {
  const gaps = realized.reduce((count, value) => count + Number(value === 0), 0);
  if (gaps === 0) return [];
  return [
    `${counted(gaps)} of the ${counted(realized.length)} returns ${gaps > 1 ? "have" : "has"} no realized variance, and the value that the model expects stands in.`,
  ];
}

import { VolbookError } from "../base/errors.js";
import { option } from "../base/options.js";
import { treatIntraday } from "./intraday/treat.js";
import { checkOptions, RETURN_KEYS, type ReturnOptions } from "./options.js";
import { checkPositive } from "./positive-prices.js";
import { checkDates, isLevel, isSeries, type Series, valuesOf } from "./series.js";
import { announceNotes } from "./wording.js";

function scaled(series: Series): Series {
  const note =
    series.unit === "percent"
      ? `Returns that were in percent already were multiplied by 100 again, as ${option("percent")} asks; leave it out to keep them.`
      : `Returns were multiplied by 100${series.unit === "decimal" ? ", into percent" : ""}.`;
  return {
    ...series,
    values: series.values.map((value) => 100 * value),
    unit: series.unit === "decimal" ? "percent" : "level",
    scale: 100 * (series.scale ?? 1),
    notes: [...series.notes, note],
  };
}

function changes(series: Series, kind: NonNullable<Series["returnKind"]>, place: (index: number) => string): Series {
  const prices = valuesOf(series, "a return", 2);
  if (kind !== "difference") checkPositive(series, kind, place);
  const values = prices.slice(1);
  for (let i = 0; i < values.length; i++) {
    if (kind === "log") values[i] = Math.log(values[i] / prices[i]);
    else values[i] = (values[i] - prices[i]) / (kind === "simple" ? prices[i] : 1);
  }
  const note = `${series.quantity === "rates" ? "Rates" : "Prices"} became ${kind === "difference" ? "differences, in their own units" : `${kind} returns, in decimals`}.`;
  return {
    ...series,
    values,
    dates: series.dates?.slice(1) ?? null,
    quantity: "returns",
    unit: kind === "difference" ? "level" : "decimal",
    returnKind: kind,
    notes: [...series.notes, note],
  };
}

/** `toReturns` without announcements, for the reader, which knows the line of each price. */
export function returnsOf(series: Series, options: ReturnOptions, place = (_index: number) => series.name): Series {
  if (!isLevel(series) && series.quantity !== "returns") {
    throw new VolbookError(`${series.name} holds ${series.quantity}, and returns are made from prices.`);
  }
  const kind = options.returns ?? (series.quantity === "rates" ? "difference" : "log");
  const returns = treatIntraday(isLevel(series) ? changes(series, kind, place) : series, options);
  return options.percent ? scaled(returns) : returns;
}

/** The returns of a series of prices, each dated at its end. A series of returns is only scaled, or treated as intraday. */
export function toReturns(series: Series, options: ReturnOptions = {}): Series {
  checkOptions("toReturns", options, RETURN_KEYS);
  if (!isSeries(series)) throw new VolbookError("toReturns needs one series, such as one that readSeries gives.");
  checkDates(series);
  const held = series.returnKind ?? "log";
  if (series.quantity === "returns" && options.returns && options.returns !== held) {
    throw new VolbookError(
      `${series.name} holds ${held} returns already. Make ${options.returns} returns from its prices.`,
    );
  }
  const result = returnsOf(series, options);
  announceNotes(result.notes.slice(series.notes.length));
  return result;
}

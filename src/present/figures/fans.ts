// Figures of the future: forecasts with their intervals, and simulated paths.
import { times } from "../../math/vectors.js";
import { acrossPaths } from "../../models/forecasting/paths.js";
import { type Fit, type Forecast, forecast, type SimulatedPaths } from "../../models/index.js";
import { percent } from "../tables/cells.js";
import type { Text } from "../types.js";
import { term } from "../typeset/text.js";
import type { Axis } from "./axes.js";
import { timeline } from "./data.js";
import type { Layer } from "./layers.js";
import type { Body, Panel } from "./panels.js";
import { GREY, INK } from "./theme.js";

/** From the widest band to the narrowest. */
const SHADES = ["#d6e4f0", "#a3c3de", "#74a3c9"];

/** The places of some dates; without dates, of periods counted from `first`. */
function placesOf(
  dates: string[] | null | undefined,
  count: number,
  first: number,
  title: Text,
): { axis: Axis; x: number[] } {
  return dates ? timeline(dates) : { axis: { title, unit: "count" }, x: times(count, (i) => first + i) };
}

export function fanBody(
  result: Forecast,
  of: "volatility" | "returns",
  { axis, x } = placesOf(result.dates, result.mean.length, 1, term("Periods ahead")),
): Body {
  const y = of === "returns" ? result.mean : result.volatility;
  const bands = result.intervals
    .toSorted((a, b) => b.coverage - a.coverage)
    .map(
      (interval, i): Layer => ({
        mark: "band",
        x,
        y: interval[of].lower,
        y2: interval[of].upper,
        key: term("{0} interval", percent(interval.coverage)),
        color: SHADES[Math.min(i, SHADES.length - 1)],
      }),
    );
  return {
    x: axis,
    y: { title: of === "returns" ? term("Return") : term("Volatility"), unit: result.unit },
    subject: bands.length,
    layers: [
      ...bands,
      { mark: y.length > 1 ? "line" : "points", x, y, key: term("Forecast"), dash: 1, thickness: 1.3 },
    ],
  };
}

/** The fan of a fit's forecasts, after twice as long a stretch of its fitted volatility. */
export function fitFanBody(fit: Fit, horizon = 30): Body {
  const result = forecast(fit, { horizon, coverage: [0.5, 0.9], paths: 2000 });
  const past = fit.volatility.slice(-Math.max(20, 2 * horizon));
  const dates = result.dates && fit.series.dates?.slice(-past.length).concat(result.dates);
  const { axis, x } = placesOf(
    dates,
    past.length + horizon,
    1 - past.length,
    term("Periods from the end of the sample"),
  );
  const fan = fanBody(result, "volatility", { axis, x: x.slice(past.length) });
  // The first step ahead is already known, and joins the history to the fan.
  const y = [...past, result.volatility[0]];
  const history: Layer = { mark: "line", x: x.slice(0, y.length), y, key: term("Fitted"), color: INK, thickness: 1 };
  return { ...fan, layers: [...fan.layers, history] };
}

const PATHS_SHOWN = 8;

/** A few of the paths over the spread of them all. By default they are of the price, where there is one. */
export function pathsPanels(result: SimulatedPaths, of: "line" | "returns" | "volatility"): Panel[] {
  const prices = of === "line" && result.prices;
  const paths = prices || (of === "volatility" ? result.volatility : result.returns);
  const { axis, x } = placesOf(result.dates, paths[0].length, 1, term("Periods ahead"));
  const [lowest, low, median, high, highest] = acrossPaths(paths, [0.05, 0.25, 0.5, 0.75, 0.95]);
  const title = prices ? term("Price") : of === "volatility" ? term("Volatility") : term("Return");
  const layers: Layer[] = [
    { mark: "band", x, y: lowest, y2: highest, key: term("{0} interval", percent(0.9)), color: SHADES[0] },
    { mark: "band", x, y: low, y2: high, key: term("{0} interval", percent(0.5)), color: SHADES[1] },
    ...paths.slice(0, PATHS_SHOWN).map((y): Layer => ({ mark: "line", x, y, color: GREY, thickness: 0.6 })),
    { mark: x.length > 1 ? "line" : "points", x, y: median, key: term("Median"), color: INK, thickness: 1.3 },
  ];
  const y: Axis = { title, unit: prices ? "level" : result.unit };
  return [{ title: result.name, x: axis, y, subject: layers.length - 1, layers }];
}

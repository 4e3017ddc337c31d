// The tables and figures of a GARCH(1,1) worked by hand, as in Hull's textbook.
import type { Series } from "../../data/series.js";
import { times } from "../../math/vectors.js";
import { type Simulation, simulate } from "../../models/forecasting/simulate.js";
import type { Fit } from "../../models/types.js";
import type { Layer } from "../../present/figures/layers.js";
import { panelFigure } from "../../present/figures/panels.js";
import { BLUE, INK, RED } from "../../present/figures/theme.js";
import { decimals, field, tabulate, tex, when } from "../../present/tables/cells.js";
import type { Cell, Figure, Table, Text } from "../../present/types.js";
import { term } from "../../present/typeset/text.js";

/** Σ(−ln v − u²/v): twice the normal log-likelihood, without its constant. */
export const worksheetSum = ({ logLikelihood, n }: Fit): number => 2 * logLikelihood + n * Math.log(2 * Math.PI);

/** The first and last rows of the likelihood of a fit with `init: "first-square"`, and their sum over all rows. */
export function worksheetTable(fit: Fit, prices: Series | null): Table {
  const { values, dates } = fit.series;
  const n = values.length;
  const variance = (t: number): number | null => (t < 1 ? null : fit.volatility[t] ** 2);
  const share = (t: number): number | null =>
    t < 1 ? null : -2 * Math.log(fit.volatility[t]) - (fit.residuals[t] / fit.volatility[t]) ** 2;
  // Row t holds return t, so the first price is in row −1.
  const rows = [...(prices ? [-1] : []), ...times(5, (t) => t), "…", n - 2, n - 1, "sum"] as const;
  const numbered = (cell: (t: number) => Cell) => (row: (typeof rows)[number]) =>
    typeof row === "number" ? (cell(row) ?? "") : "";
  const place = (t: number): Text => when(prices ? (prices.dates?.[t + 1] ?? t + 1) : (dates?.[t] ?? t));
  return tabulate(
    term("Likelihood worksheet: {0}", fit.series.name),
    [...rows],
    [
      field(dates ? term("Date") : term("Observation"), (row) =>
        typeof row === "number" ? place(row) : row === "sum" ? term("Sum") : row,
      ),
      prices !== null &&
        field(
          term("Price"),
          numbered((t) => prices.values[t + 1]),
          decimals(2),
        ),
      field(
        [term("Return"), " ", tex("u")],
        numbered((t) => values[t] ?? null),
        decimals(6),
      ),
      field([term("Variance"), " ", tex("v")], numbered(variance), decimals(8)),
      field(tex("-\\ln v - u^2/v"), (row) => (row === "sum" ? worksheetSum(fit) : numbered(share)(row)), decimals(4)),
    ],
  );
}

/** V + (α + β)ᵏ (σ² − V): the variance expected k periods after one whose variance is σ². Null if there is no V. */
export function expectedVariance(fit: Fit, variance: number, periods: number): number | null {
  const level = fit.unconditionalVariance;
  return level === null ? null : level + fit.persistence ** periods * (variance - level);
}

/** The expected variance on its way to the long-run level, from three times that level and from a tenth of it. */
export function reversionFigure(fits: Fit[], periods: number): Figure | undefined {
  const x = times(periods + 1, (k) => k);
  const panels = fits.flatMap((fit) => {
    const level = fit.unconditionalVariance;
    if (level === null) return [];
    const path = (ratio: number, key: Text, color: string, dash: number): Layer => {
      const y = x.map((k) => expectedVariance(fit, ratio * level, k) as number);
      return { mark: "line", x, y, key, color, dash, thickness: 1.2 };
    };
    return {
      title: fit.series.name,
      x: { title: term("Periods ahead"), unit: "count" as const },
      y: { title: term("Variance"), zero: true },
      layers: [
        path(3, term("From above"), BLUE, 0),
        path(0.1, term("From below"), RED, 1),
        path(1, term("Long-run variance"), INK, 2),
      ],
    };
  });
  return panels.length > 0 ? panelFigure(panels) : undefined;
}

/** Paths of ARCH(1) that share their innovations and a long-run volatility of 2%, one for each alpha. */
export const archPaths = (alphas: number[], n: number): Simulation[] =>
  alphas.map((alpha1) => ({
    ...simulate({ garch: 0, mean: "zero", fixed: { omega: 0.0004 * (1 - alpha1), alpha1 } }, { n }),
    label: `α = ${alpha1}`,
  }));

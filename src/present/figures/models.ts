import { VolbookError } from "../../base/errors.js";
import { type Series, varyingValuesOf } from "../../data/series.js";
import { normalDensity } from "../../math/probability.js";
import { mean, times, variance } from "../../math/vectors.js";
import type { Distribution, Fit, Forecast, KernelDensity, NewsImpact } from "../../models/index.js";
import { distribution, kernelDensity, newsImpact, standardizedResiduals } from "../../models/index.js";
import { distinctLabels } from "../../models/labels.js";
import { familyOf, shortLabels } from "../labels.js";
import { distinct } from "../tables/cells.js";
import type { Text } from "../types.js";
import { term } from "../typeset/text.js";
import { timelineOf } from "./data.js";
import type { Layer } from "./layers.js";
import type { Body, Panel } from "./panels.js";
import { BLUE, COLORS, GREY, RED } from "./theme.js";

/** Names each panel by its series, by its model, or by both where both vary. */
export function titled<T extends Fit | Forecast>(draw: (result: T, horizon?: number) => Body) {
  return (results: T[], horizon?: number): Panel[] => {
    const names = results.map((result) => (result.kind === "fit" ? result.series.name : result.name));
    const series = distinct(names).length;
    const fits = results.filter((result): result is T & Fit => result.kind === "fit");
    const all = series === 1 && fits.length > 0 ? distinctLabels(fits) : results.map(({ label }) => label);
    const labels = series === results.length ? all.map(familyOf) : shortLabels(all);
    const title = (i: number): string => {
      if (distinct(labels).length === 1) return names[i];
      return series === 1 ? labels[i] : `${names[i]}: ${labels[i]}`;
    };
    return results.map((result, i) => ({ ...draw(result, horizon), title: title(i) }));
  };
}

/** The returns, between their conditional mean plus and minus two standard deviations. */
export function bandBody({ series, residuals, volatility }: Fit): Body {
  const { axis, x } = timelineOf(series);
  const edge = (sign: number): Layer => ({
    mark: "line",
    x,
    y: volatility.map((sigma, t) => series.values[t] - residuals[t] + 2 * sign * sigma),
    key: term("Mean ± 2 standard deviations"),
  });
  return {
    x: axis,
    y: { title: term("Return"), unit: series.unit },
    subject: 1,
    layers: [
      { mark: "line", x, y: series.values, key: term("Return"), color: GREY, thickness: 0.6 },
      edge(1),
      edge(-1),
    ],
  };
}

/** With the long-run component, in a model that has one. */
export function volatilityBody({ series, volatility, longRunComponent }: Fit): Body {
  const { axis, x } = timelineOf(series);
  return {
    x: axis,
    y: { title: term("Volatility"), unit: series.unit, zero: true },
    layers: longRunComponent
      ? [
          { mark: "line", x, y: volatility, key: term("Volatility"), thickness: 0.6 },
          { mark: "line", x, y: longRunComponent, key: term("Long-run component"), color: RED, thickness: 1.4 },
        ]
      : [{ mark: "line", x, y: volatility }],
  };
}

export function residualsBody(fit: Fit): Body {
  const { axis, x } = timelineOf(fit.series);
  return {
    x: axis,
    y: { title: term("Standardised residual") },
    layers: [{ mark: "line", x, y: standardizedResiduals(fit), thickness: 0.6 }],
  };
}

/** Every point in each tail, where they stand apart, and a selection of those between, where they merge. */
function qqBody(values: number[], reference: Distribution, axes: [Text, Text]): Body {
  const sorted = values.toSorted((a, b) => a - b);
  const n = sorted.length;
  const lower = [0];
  for (let i = 1; i < n / 2; i += Math.min(Math.ceil(i / 12), Math.ceil(n / 50))) lower.push(i);
  const ranks = distinct([...lower, ...lower.map((i) => n - 1 - i).reverse()]);
  const x = ranks.map((i) => reference.quantile((i + 0.5) / n));
  const ends = [x[0], x[x.length - 1]];
  return {
    x: { title: axes[0], domain: [1.08 * ends[0], 1.08 * ends[1]] },
    y: { title: axes[1] },
    subject: 1,
    layers: [
      { mark: "line", x: ends, y: ends, color: RED },
      { mark: "points", x, y: ranks.map((i) => sorted[i]) },
    ],
  };
}

export const fitQqBody = (fit: Fit): Body =>
  qqBody(standardizedResiduals(fit), distribution(fit), [term("Fitted quantile"), term("Residual quantile")]);

function densityBody(z: number[], key: Text, axis: Text, fitted?: Distribution): Body {
  const x = times(121, (i) => (i - 60) / 12);
  const curve = (y: number[], key: Text, color: string, dash: number): Layer => ({
    mark: "line",
    x,
    y,
    key,
    color,
    dash,
    thickness: 1.2,
  });
  return {
    x: { title: axis },
    y: { title: term("Density"), zero: true },
    layers: [
      { mark: "band", x, y: kernelDensity(z, { at: x }).density, y2: x.map(() => 0), key, color: "#d4d4d4" },
      ...(fitted
        ? [
            curve(
              x.map((at) => fitted.density(at)),
              term("Fitted"),
              BLUE,
              0,
            ),
          ]
        : []),
      curve(x.map(normalDensity), term("Normal"), RED, 1),
    ],
  };
}

export const fitDensityBody = (fit: Fit): Body =>
  densityBody(
    standardizedResiduals(fit),
    term("Residuals"),
    term("Standardised residual"),
    fit.spec.dist === "normal" ? undefined : distribution(fit),
  );

function standardized(series: Series): number[] {
  const values = varyingValuesOf(series, "a comparison with the normal distribution");
  const [centre, sd] = [mean(values), Math.sqrt(variance(values))];
  return values.map((value) => (value - centre) / sd);
}

export const seriesQqPanel = (series: Series): Panel[] => [
  {
    title: series.name,
    ...qqBody(standardized(series), distribution({ dist: "normal" }), [
      term("Normal quantile"),
      term("Standardised quantile"),
    ]),
  },
];

export const seriesDensityPanel = (series: Series): Panel[] => [
  { title: series.name, ...densityBody(standardized(series), term("Data"), term("Standardised value")) },
];

export const densityPanel = ({ name, x, density }: KernelDensity): Panel[] => [
  {
    title: name,
    x: {},
    y: { title: term("Density"), zero: true },
    layers: [{ mark: "line", x, y: density, thickness: 1.2 }],
  },
];

/** A panel for each series, with a curve for each of its models. */
export function newsImpactPanels(curves: NewsImpact[]): Panel[] {
  const groups = distinct(curves.map(({ name }) => name)).map((name) => curves.filter((curve) => curve.name === name));
  const labels = groups.map((group) => shortLabels(group.map(({ label }) => label)));
  const keys = distinct(labels.flat());
  return groups.map((group, i) => ({
    title: group[0].name,
    x: { title: term("Shock"), unit: group[0].unit },
    y: { title: term("Next volatility"), unit: group[0].unit },
    layers: group.map(({ shocks, variance }, j): Layer => {
      const style = keys.indexOf(labels[i][j]);
      return {
        mark: "line",
        x: shocks,
        y: variance.map(Math.sqrt),
        key: labels[i][j],
        color: COLORS[style % COLORS.length],
        dash: style,
        thickness: 1.2,
      };
    }),
  }));
}

export const fitNewsImpactPanels = (fits: Fit[]): Panel[] => newsImpactPanels(fits.map((fit) => newsImpact(fit)));

/** How differential evolution closed in on the maximum. */
export function traceBody({ trace, label }: Fit): Body {
  if (!trace) throw new VolbookError(`${label} has no trace. Fit it with optimizer: "differential-evolution".`);
  const x = trace.map(({ evaluations }) => evaluations);
  return {
    x: { title: term("Evaluations"), unit: "count" },
    y: { title: term("Best log-likelihood") },
    layers: [{ mark: "line", x, y: trace.map(({ best }) => best), thickness: 1.2 }],
  };
}

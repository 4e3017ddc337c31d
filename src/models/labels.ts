import type { Fit } from "./types.js";
import { brief, inSymbols } from "./wording.js";

/** Settings that a label leaves out, each in a few words; empty where the fit has nothing to tell. */
const TRAITS: ((fit: Fit) => string)[] = [
  ({ regressors }) => {
    const names = new Set([...Object.keys(regressors.mean), ...Object.keys(regressors.variance)]);
    return names.size > 0 ? `with ${[...names].join(", ")}` : "";
  },
  ({ regressors }) =>
    (["mean", "variance"] as const)
      .filter((part) => Object.keys(regressors[part]).length > 0)
      .map((part) => `in the ${part}`)
      .join(" and "),
  ({ series: { dates } }) => (dates ? `${dates[0].slice(0, 10)} to ${dates[dates.length - 1].slice(0, 10)}` : ""),
  ({ spec }) => (spec.mean === "zero" ? "zero mean" : ""),
  ({ spec }) => (spec.inMean === "none" ? "" : `${spec.inMean} in the mean`),
  ({ spec }) =>
    Object.entries(spec.fixed)
      .map(([name, value]) => `${inSymbols(name)} = ${brief(value)}`)
      .slice(0, 2)
      .join(", "),
  ({ spec }) => (spec.varianceTargeting ? "variance targeted" : ""),
  ({ spec }) => (spec.stationary ? "" : "unconstrained"),
  ({ spec }) => `${spec.init} start`,
  ({ spec }) => (spec.dist === "kernel" ? `${spec.kernel} kernel` : ""),
];

const twins = (labels: string[], i: number): number[] => [...labels.keys()].filter((j) => labels[j] === labels[i]);

/** The labels, with a number after those that occur more than once. */
export const numbered = (labels: string[]): string[] =>
  labels.map((label, i) => (twins(labels, i).length > 1 ? `${label} (${twins(labels, i).indexOf(i) + 1})` : label));

/** The fits' labels, each with as much more as it takes to tell it from the others. */
export function distinctLabels(fits: Fit[]): string[] {
  let labels = fits.map(({ label }) => label);
  for (const trait of TRAITS) {
    const [before, traits] = [labels, fits.map(trait)];
    labels = before.map((label, i) => {
      const tells = traits[i] !== "" && twins(before, i).some((j) => traits[j] !== traits[i]);
      return tells ? `${label}${/^(with|in the) /.test(traits[i]) ? "" : ","} ${traits[i]}` : label;
    });
  }
  return numbered(labels);
}

/** The labels, with a number added to any that came before. */
export function numberRepeats(labels: string[]): string[] {
  return labels.map((label, i) => {
    const earlier = labels.slice(0, i).filter((other) => other === label).length;
    return earlier > 0 ? `${label} [${earlier + 1}]` : label;
  });
}

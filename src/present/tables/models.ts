import { times } from "../../math/vectors.js";
import type { KernelDensity, NewsImpact, StrictStationarity } from "../../models/index.js";
import type { Table } from "../types.js";
import { term } from "../typeset/text.js";
import { digits, distinct, field, nameField, stacked, tabulate, tex, yesOrNo } from "./cells.js";

export const stationarityTable = (list: StrictStationarity[]): Table =>
  tabulate(
    term("Strict stationarity"),
    list,
    [
      nameField(),
      field(term("Model"), ({ label }) => label),
      field(term("Lyapunov exponent"), ({ exponent }) => exponent, digits(4)),
      field(term("Strictly stationary"), ({ stationary }) => yesOrNo(stationary)),
    ],
    [term("The process is strictly stationary if the exponent is negative.")],
  );

/** About twenty evenly spaced indices of a grid, both ends among them. */
const sparse = (length: number): number[] => distinct(times(21, (i) => Math.round((i * (length - 1)) / 20)));

export const newsImpactTable = (list: NewsImpact[]): Table =>
  stacked(list, ({ label, shocks, variance }) =>
    tabulate(term("News impact"), sparse(shocks.length), [
      field(term("Model"), (i) => (i === 0 ? label : "")),
      field(term("Shock"), (i) => shocks[i], digits(3)),
      field(term("Next variance"), (i) => variance[i], digits(4)),
    ]),
  );

export const densityTable = (list: KernelDensity[]): Table =>
  stacked(list, ({ x, density, bandwidth }) =>
    tabulate(term("Kernel density"), sparse(x.length), [
      field(term("Bandwidth"), (i) => (i === 0 ? bandwidth : ""), digits(3)),
      field(tex("x"), (i) => x[i], digits(3)),
      field(term("Density"), (i) => density[i], digits(4)),
    ]),
  );

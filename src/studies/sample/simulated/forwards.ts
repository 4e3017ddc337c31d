import { remembered } from "../../../base/memo.js";
import type { Series } from "../../../data/series.js";
import { Random } from "../../../math/random.js";
import { simulate } from "../../../models/forecasting/simulate.js";
import { dailySeries, weekdays } from "./calendar.js";

/** The daily change of each simulated premium, in percentage points: GARCH-M with skewed, heavy-tailed innovations. */
const PREMIUM_CHANGES = {
  inMean: "variance",
  dist: "skew-t",
  fixed: { mu: -0.001, inMean: 1, omega: 4e-5, alpha1: 0.12, beta1: 0.84, shape: 5, skew: 0.8 },
} as const;
const DAYS = 1230;

/** A made-up series, named as the column that it stands for. */
function walk(name: string, dates: string[], start: number, step: (level: number, t: number) => number): Series {
  const values = [start];
  for (let t = 1; t < dates.length; t++) values.push(step(values[t - 1], t));
  return dailySeries({ name, dates, values, quantity: "prices", unit: "level", notes: [] });
}

/** Makes the quotes of forward contracts. A name that comes again gives the same series. */
export class ForwardMarket {
  private readonly random = new Random();
  private readonly made = new Map<string, Series>();
  private premia = 0;

  spot(name: string): Series {
    const dates = weekdays("2007-05-02", DAYS);
    const start = 18 + 10 * this.random.uniform();
    return remembered(this.made, name, () =>
      walk(name, dates, start, (level) => level * Math.exp(0.005 * this.random.normal())),
    );
  }

  /** In percent a year. */
  interest(name: string, dates: string[]): Series {
    const step = (level: number): number => level * Math.exp(-0.0008 + 0.01 * this.random.normal());
    return remembered(this.made, name, () => walk(name, dates, 3 + 2 * this.random.uniform(), step));
  }

  /** In percent a year. */
  premium(name: string, dates: string[]): Series {
    const { values } = simulate(PREMIUM_CHANGES, { n: dates.length, seed: ++this.premia + 1 }).returns;
    return walk(name, dates, 0.2, (level, t) => level + values[t]);
  }
}

import { describe, expect, test } from "vitest";
import { readReturns, readSeries, resample, toReturns } from "../../src/data/index.js";
import { intradayWarnings } from "../../src/data/intraday/forecasts.js";
import { treatedLike, withPattern } from "../../src/data/intraday/treat.js";
import { valueAtRisk } from "../../src/evaluation/index.js";
import { Random } from "../../src/math/random.js";
import { mean } from "../../src/math/vectors.js";
import { fit, forecast, simulatePaths, update } from "../../src/models/index.js";
import { expectClose } from "../support/close.js";
import { command } from "../support/command.js";
import { describeWithShared, shared } from "../support/needs.js";
import { file, weekdays } from "./files.js";

const clock = (minute) => new Date(60_000 * minute).toISOString().slice(11, 19);
const session = (open, close, step = 5) => Array.from({ length: (close - open) / step + 1 }, (_, i) => open + i * step);
const NEW_YORK = session(570, 960);
const smile = (minute) => 0.6 + 1.6 * Math.exp((575 - minute) / 40) + 0.6 * Math.exp((minute - 960) / 30);

/** Prices whose returns have the volatility 0.001 × the day's level × `shape`, and 0.006 overnight. */
function market(days, { minutes = NEW_YORK, shape = smile } = {}) {
  const random = new Random(7);
  let price = 100;
  const rows = weekdays(days, "2024-01-01").flatMap((date, day) =>
    minutes.map((minute, i) => {
      price *= Math.exp((i === 0 ? 6 : shape(minute)) * 0.001 * Math.exp(0.3 * Math.sin(day / 5)) * random.normal());
      return `${date} ${clock(minute)},${price}`;
    }),
  );
  return file(["time,close", ...rows], `market-${days}-${minutes.length}-${shape.name}.csv`);
}
const path = market(120);
const BOTH = { overnight: "exclude", timeOfDay: "remove" };
const [[raw], [daytime], [treated]] = [{}, { overnight: "exclude" }, BOTH].map((options) => readReturns(path, options));
const norm = Math.sqrt(mean(NEW_YORK.slice(1).map((minute) => smile(minute) ** 2)));

describe("the overnight return", () => {
  test("is left out on request, once, and the year has that many fewer periods", () => {
    expect(daytime.values).toEqual(raw.values.filter((_, i) => !raw.dates[i].endsWith("09:30:00")));
    expect([raw.periodsPerYear, daytime.periodsPerYear]).toEqual([252 * 79, 252 * 78]);
    expect(toReturns(daytime, { overnight: "exclude" }).values).toEqual(daytime.values);
    expect(toReturns(readSeries(path)[0], { overnight: "exclude" }).values).toEqual(daytime.values);
  });

  test.each([
    ["a break for lunch", [...session(540, 690), ...session(750, 900)], ["09:00:00", "12:30:00"]],
    ["hourly bars", session(600, 960, 60), ["10:00:00"]],
    ["two bars a day", [720, 960], ["12:00:00"]],
  ])("with %s", (_, minutes, starts) => {
    const [all, kept] = [{}, { overnight: "exclude" }].map(
      (options) => readReturns(market(9, { minutes }), options)[0],
    );
    expect(kept.dates).toEqual(all.dates.filter((date) => !starts.includes(date.slice(11))));
  });

  test("is the first of a file of returns that starts at the open", () => {
    const rest = { ...raw, values: raw.values.slice(78), dates: raw.dates.slice(78) };
    expect(toReturns(rest, { overnight: "exclude" }).dates[0]).toBe("2024-01-02T09:35:00");
  });

  test("does not exist in daily returns", () => {
    const [daily] = readReturns(path, { resample: "daily", overnight: "exclude" });
    expect(daily.values).toHaveLength(119);
    expect(daily.notes.at(-1)).toContain("does not apply");
  });
});

describe("the time-of-day pattern", () => {
  test("is found, more closely than by each time's own mean", () => {
    const errors = treated.timeOfDay.factors.map((factor, i) => (factor * norm) / smile(NEW_YORK[i + 1]) - 1);
    // The mean of 120 absolute normal values has a relative error of √((π/2 − 1)/120).
    expect(Math.sqrt(mean(errors.map((error) => error ** 2)))).toBeLessThan(0.8 * Math.sqrt((Math.PI / 2 - 1) / 120));
  });

  test("keeps the night apart from its neighbours, and is not invented", () => {
    const flat = () => 1;
    const [night, ...day] = readReturns(market(120, { shape: flat }), { timeOfDay: "remove" })[0].timeOfDay.factors;
    expect(night / mean(day)).toBeCloseTo(6, -0.4);
    expect(Math.max(...day) / Math.min(...day)).toBeLessThan(1.1);
  });

  test("goes back into the returns, and into any lower frequency", () => {
    expectClose(withPattern(treated).values, daytime.values);
    expectClose(resample(treated, "daily").values, resample(daytime, "daily").values);
  });

  test("is applied to later returns, which lose their nights too", () => {
    const cut = (series, from, to) => ({
      ...series,
      values: series.values.slice(from, to),
      dates: series.dates.slice(from, to),
    });
    for (const start of [79 * 100 - 1, 79 * 100]) {
      expectClose(treatedLike(cut(treated, 0, 7800), cut(raw, start)).values, treated.values.slice(7800));
    }
  });

  test("needs more than a day", () => expect(() => readReturns(market(1), BOTH)).toThrow("covers one day"));
});

describe("a model of intraday returns", () => {
  test("is warned of what it ignores, and of nothing else", () => {
    expect(fit(raw).warnings.join()).toMatch(/overnight returns .* times as large.*at 09:35\. .*timeOfDay: "remove"/);
    expect(intradayWarnings(daytime)).toEqual([expect.stringContaining("time-of-day pattern")]);
    expect(intradayWarnings(treated)).toEqual([]);
    expect(intradayWarnings(readReturns(path, { timeOfDay: "remove" })[0])).toEqual([]);
  });

  test("forecasts the next session, with its pattern", () => {
    const model = fit(treated);
    const { timeOfDay, ...plain } = model.series;
    for (const options of [{ horizon: 79 }, { horizon: 79, innovations: "parametric", paths: 200, coverage: [0.9] }]) {
      const [own, flat] = [model, { ...model, series: plain }].map((one) => forecast(one, options));
      expect([0, 77, 78].map((h) => own.dates[h])).toEqual([
        "2024-06-17T09:35:00",
        "2024-06-17T16:00:00",
        "2024-06-18T09:35:00",
      ]);
      const restored = (values) => values.map((value, h) => value * timeOfDay.factors[h % 78]);
      expectClose(own.volatility, restored(flat.volatility));
      if (options.coverage) expectClose(own.intervals[0].returns.lower, restored(flat.intervals[0].returns.lower));
      else expectClose([own.cumulativeVariance[78]], [79 * mean(own.volatility.map((sigma) => sigma ** 2))]);
    }
  });

  test("puts it back into paths and value at risk", () => {
    const model = fit(treated);
    const { timeOfDay, ...plain } = model.series;
    const both = [model, { ...model, series: plain }];
    const [own, flat] = both.map((one) => simulatePaths(one, { horizon: 3, paths: 2 }).returns[1]);
    expectClose(
      own,
      flat.map((value, h) => value * timeOfDay.factors[h]),
    );
    const [[next, third], [flatNext, flatThird]] = both.map((one) =>
      valueAtRisk(one, { levels: [0.01], horizons: [1, 3], paths: 2000 }).rows.map((row) => row.valueAtRisk),
    );
    expectClose([next], [flatNext * timeOfDay.factors[0]]);
    expect(third / flatThird).toBeGreaterThan(Math.min(...timeOfDay.factors.slice(0, 3)));
    expect(third / flatThird).toBeLessThan(Math.max(...timeOfDay.factors.slice(0, 3)));
  });

  test("is updated with returns as they come", () => {
    const [earlier] = readReturns(path, { ...BOTH, to: "2024-05-31" });
    const { series } = update(fit(earlier), raw);
    expect(series.dates).toEqual(daytime.dates);
    expectClose(withPattern(series).values, daytime.values);
  });

  test("on the command line", async () => {
    const short = market(12);
    expect((await command(["fit", short])).stderr).toMatch(/--overnight exclude.*--time-of-day remove/s);
    const { stdout, stderr } = await command([
      "fit",
      short,
      "--overnight",
      "exclude",
      "--time-of-day",
      "remove",
      "--json",
    ]);
    expect(JSON.parse(stdout).n).toBe(12 * 78);
    expect(stderr).not.toContain("The model");
  });
});

describeWithShared("real intraday prices", () => {
  test("gold's daily pause and weekends are found, and New York's morning is its busiest time", () => {
    const gold = shared("data", "gold-5min.csv");
    const [[all], [kept]] = [{}, BOTH].map((options) => readReturns(gold, options));
    const long = all.dates.filter((date, i) => Date.parse(`${date}Z`) - Date.parse(`${all.dates[i - 1]}Z`) >= 36e5);
    expect(all.values.length - kept.values.length).toBe(long.length);
    const { times, factors } = kept.timeOfDay;
    expect(times[factors.indexOf(Math.max(...factors))]).toMatch(/^1[2-5]:/);
  });
});

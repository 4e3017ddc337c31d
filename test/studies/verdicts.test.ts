import { describe, expect, test } from "vitest";
import * as volbook from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { times } from "../../src/math/vectors.js";
import { tableToText } from "../../src/present/typeset/table-text.js";
import { plainText } from "../../src/present/typeset/text.js";
import { outlookDoubts } from "../../src/studies/findings/outlook.js";
import { assess, find, show, tell } from "../../src/studies/index.js";
import { writeCsv } from "../present/rendered.js";
import { calendar, seriesOf, simulated, words } from "../present/support.js";
import { expectClose } from "../support/close.js";
import { ABSURD_TEXT, absurdities, awkwardReturns, KINDS } from "./awkward.js";

const READ = { input: "returns", inputUnit: "decimal" };
const assessed = (columns, { dates, read, ...params } = {}) =>
  assess({ data: writeCsv(columns, dates ?? calendar(2000)), read: { ...READ, ...read }, ...params });
const only = (values, params) => assessed({ x: values }, params).findings[0];
const kindsOf = ({ doubts }) => doubts.map(({ kind }) => kind);
const said = (findings) =>
  ["verdict", "volatility", "loss", "record"].map((part) => words(tell[part](findings))).join("\n");
const ordinary = awkwardReturns(volbook, Random, "ordinary", 1);

describe.each([1, 2])("awkward series of seed %i", (seed) => {
  const columns = Object.fromEntries(
    Object.keys(KINDS).map((kind) => [kind, awkwardReturns(volbook, Random, kind, seed)]),
  );
  const { findings } = assessed(columns);
  const of = (kind) => findings.find(({ name }) => name === kind);

  test("nothing absurd is found or printed", () => {
    for (const series of show.findings(findings).findings.series) {
      expect(absurdities(series, Math.max(...columns[series.name].map(Math.abs))), series.name).toEqual([]);
    }
    for (const some of [findings, ...findings.map((one) => [one])]) {
      expect(said(some) + tableToText(show.summary(some))).not.toMatch(ABSURD_TEXT);
    }
  });

  test("the bad ones do not spoil the ordinary one", () => {
    expect(of("ordinary").verdict).toBe("sound");
    expect({ ...of("ordinary"), name: "x" }.volatility).toEqual(only(columns.ordinary).volatility);
  });

  test.each([
    ["short", "caution", "short"],
    ["pegged", "caution", "peg"],
    ["zeros", "unusable", "zeros"],
    ["some zeros", "caution", "zeros"],
    ["suspended", "unusable", "stale"],
    ["smoothed", "caution", "momentum"],
  ])("%s is %s, for the reason %s", (name, verdict, kind) => {
    expect(of(name).verdict).toBe(verdict);
    expect(of(name).doubts).toContainEqual(expect.objectContaining({ kind, weight: verdict }));
  });

  test.each([
    ["peg that began", "peg"],
    ["peg that broke", "jumps"],
    ["peg that broke", "peg"],
    ["stale spell", "stale"],
    ["split", "jumps"],
    ["crash at the end", "jumps"],
    ["misprint", "jumps"],
  ])("%s is not sound, for the reason %s", (name, kind) => {
    expect(
      of(name)
        .doubts.filter(({ weight }) => weight !== "sound")
        .map((doubt) => doubt.kind),
    ).toContain(kind);
  });
});

test("the figures are those of the recommended forecast, for a year and as simple returns", () => {
  const { findings, sample } = assessed({ x: ordinary });
  const auto = volbook.autoForecast(sample.returns[0], { horizon: 21, levels: [0.01] });
  const { volatility, risk, record } = findings[0];
  expectClose(
    [volatility.now, volatility.forecast],
    [0, 20].map((step) => auto.volatility[step] * Math.sqrt(252)),
  );
  expectClose(risk.valueAtRisk, Math.expm1(auto.risk.rows[0].valueAtRisk));
  expect(risk.shortfall975).toBeGreaterThan(risk.expectedShortfall);
  expect(record.breaches).toHaveLength(record.exceedances);
  for (const { outcome, valueAtRisk } of record.breaches) expect(outcome).toBeLessThan(valueAtRisk);
});

test("returns in percent give the same findings", () => {
  const [a, b] = [
    only(ordinary),
    only(
      ordinary.map((value) => 100 * value),
      { read: { inputUnit: "percent" } },
    ),
  ];
  expectClose(
    [b.volatility.now, b.volatility.longRun, b.risk.valueAtRisk],
    [a.volatility.now, a.volatility.longRun, a.risk.valueAtRisk],
    1e-5,
  );
});

test("a model can be chosen in place of the recommended forecast", () => {
  const { findings, sample } = assessed({ x: ordinary }, { riskModel: "egarch" });
  const { volatility } = volbook.forecast(volbook.fit(sample.returns[0], { model: "egarch", dist: "skew-t" }));
  expectClose(findings[0].volatility.now, volatility[0] * Math.sqrt(252));
  expect(() => only(ordinary, { riskModel: "gjrr" })).toThrow(/gjrr.*auto, garch/);
});

test("volatility is high and falling after a storm, and low and rising in a lull", () => {
  const ending = (scale) => only(ordinary.map((value, t) => (t >= 785 ? scale * Math.sign(value) : value))).volatility;
  expect(ending(0.05)).toMatchObject({ level: "exceptional", later: { trend: "fall" } });
  expect(ending(0.001)).toMatchObject({ level: "low", later: { trend: "rise" } });
});

test("where nothing clusters, that is the first finding", () => {
  const noise = only(simulated("", "calm", 800).returns.values);
  expect(noise).toMatchObject({ verdict: "sound", clustering: { found: false }, volatility: { level: "constant" } });
  expect(words(tell.volatility([noise]))).toMatch(
    /^As far as the tests can tell, volatility is constant, at about 1[56]\.\d% a year/,
  );
  expect(only(ordinary).clustering.found).toBe(true);
});

test("a jump calls for caution where it decides the figures, and is a remark where it does not", () => {
  const [old, fresh] = [100, -2].map((at) => only(ordinary.with(at, -0.11)));
  expect(old).toMatchObject({ verdict: "sound", doubts: [{ kind: "jumps", without: null }] });
  expect(fresh.verdict).toBe("caution");
  expectClose(fresh.doubts[0].jumps[0].move, Math.expm1(-0.11));
  expectClose(fresh.doubts[0].without.now, only(ordinary.toSpliced(-2, 1)).volatility.now, 1e-6);
});

test("an old misprint leaves today's volatility as it was, and a model that it inflates is out of line", () => {
  const misprinted = ordinary.with(680, Math.log(100)).with(681, -Math.log(100));
  const found = only(misprinted);
  expectClose(found.volatility.now, only(ordinary).volatility.now, 0.1);
  expect(found).toMatchObject({ verdict: "caution", doubts: [{ kind: "jumps", cut: 2 }] });
  expect(said([found])).toContain("The figures count them as no more than bad days");
  const { outlook } = assessed({ x: ordinary }).subjects[0];
  const inflated = { ...outlook, forecast: { usable: true, volatility: [12 * outlook.forecast.volatility[0]] } };
  expect(outlookDoubts(seriesOf("x", misprinted), inflated)).toMatchObject([{ kind: "out-of-line" }]);
});

test("a last price that is a hundred times too high gives no figures", () => {
  const found = only(ordinary.with(-1, Math.log(100)));
  expect([found.verdict, found.doubts[0].kind, found.volatility]).toEqual(["unusable", "shock", null]);
});

test("a wild realized measure is left out of the whole study, with a note", () => {
  const { returns, realized } = simulated("x", "falls", 600);
  const measure = writeCsv({ x: realized.values.with(300, 50 * realized.values[300]) }, calendar(600));
  const [kept] = assessed({ x: returns.values }, { realized: measure, dates: calendar(600) }).sample.realized;
  expect(kept.dates).toEqual(calendar(600).toSpliced(300, 1));
  expect(kept.notes.at(-1)).toMatch(new RegExp(`Left out .* 1 day.*${calendar(600)[300]}`));
});

test("a long-run level from a far stormier past calls for caution", () => {
  const { values } = simulated("x", "falls", 1200).returns;
  const [found, milder] = [10, 3].map((times) => only(values.map((value, t) => (t < 600 ? times : 1) * value)));
  expect([found, milder].map((one) => kindsOf(one).includes("calmer"))).toEqual([true, false]);
  // Half of the sample has 100 times the variance of the rest.
  expectClose(found.doubts.find(({ kind }) => kind === "calmer").ratio, Math.sqrt(50.5), 0.25);
  expect(said([found])).toContain("times the volatility of the last 500 days");
});

test("a stale spell is not taken for momentum", () => {
  expect(kindsOf(only(awkwardReturns(volbook, Random, "stale spell", 4)))).not.toContain("momentum");
});

test("flat weekends are named, and give the figures of the same prices without them", () => {
  const weekdays = calendar(ordinary.length);
  const days = times(1118, (i) => new Date(Date.UTC(2015, 0, 5 + i)).toISOString().slice(0, 10));
  const filled = only(
    days.map((day) => ordinary[weekdays.indexOf(day)] ?? 0),
    { dates: days },
  );
  expect(filled.doubts).toEqual([{ kind: "shut-days", weight: "caution", count: 318 }]);
  expect(filled.volatility).toEqual(only(ordinary).volatility);
});

test("a value at risk that has failed makes the light red, and the verdict caution", () => {
  const failed = only(
    ordinary.map((value, t) => (t > 550 && t % 18 === 0 ? -0.045 : value / 2)),
    { refitEvery: 1000 },
  );
  expect(failed).toMatchObject({ verdict: "caution", record: { rate: "high", recent: { zone: "red" } } });
  expect(kindsOf(failed)).toContain("record");
});

test("horizons suit the frequency, and only daily data has a Basel light", () => {
  const months = times(400, (i) => new Date(Date.UTC(1980, i + 1, 0)).toISOString().slice(0, 10));
  const [weekly, monthly] = [calendar(800, 7), months].map((dates) =>
    assessed({ x: ordinary.slice(0, dates.length) }, { dates, horizons: null }),
  );
  expect([weekly.horizons, monthly.horizons]).toEqual([
    [1, 4, 13],
    [1, 3, 12],
  ]);
  expect(weekly.subjects[0].design).toMatchObject({ horizon: 4, riskHorizons: [1, 4], refitEvery: 52 });
  expect(monthly.subjects[0].design).toMatchObject({ horizon: 12, riskHorizons: [1], refitEvery: 12 });
  for (const { findings } of [weekly, monthly]) {
    expect(findings[0].record.recent.zone).toBeNull();
    expect(said(findings) + tableToText(show.summary(findings))).not.toMatch(/Basel|\bdays?\b/);
  }
  expect(only(ordinary).record.recent).toMatchObject({ periods: 250, zone: expect.any(String) });
});

test("a rate's risk and jumps are in its own units", () => {
  let level = 2;
  const rate = [0, ...ordinary.with(300, -0.4)].map((change) => (level += 5 * change));
  const found = only(rate, { read: { input: "prices", inputUnit: undefined, returns: "difference" } });
  expect(found.ownUnits).toBe(true);
  expectClose(found.doubts.find(({ kind }) => kind === "jumps").jumps[0].move, -2);
  expect(said([found])).toMatch(/chance that it falls by more than 0\.\d+ in the next day/);
  expect(said([found])).not.toMatch(/split|loses/);
});

test("prices that were read as returns are unusable, and the cure is given", () => {
  let level = 0.3;
  const found = only(ordinary.map((change) => (level += change)));
  expect(found.doubts[0]).toMatchObject({ kind: "levels", weight: "unusable" });
  expect(words(tell.verdict([found]))).toContain("Read them as prices.");
});

test("a series that is constant, too short or unreadable is set aside with its reason", () => {
  let price = 50;
  const good = ordinary.map((change) => (price *= Math.exp(change)));
  const columns = { good, flat: good.map(() => 7), young: good.slice(0, 60), negative: good.with(200, -3) };
  const { findings } = assess({ data: writeCsv(columns, calendar(800)) });
  const reasons = Object.fromEntries(
    show.findings(findings).findings.series.map((one) => [one.name, one.reasons.join()]),
  );
  expect(reasons).toEqual({
    good: "",
    flat: expect.stringContaining("constant"),
    young: expect.stringContaining("at least 150"),
    negative: expect.stringContaining("no logarithm"),
  });
  expect(plainText(tell.verdict(findings).headline)).toContain("sound for good, and unusable for");
});

test("an English sentence keeps English dates and numbers under other labels", () => {
  const { headline } = tell.volatility([only(ordinary)]);
  expect(plainText(headline, "cs")).toBe(plainText(headline));
  expect(plainText(headline)).toMatch(/26 January 2018, volatility is \d+\.\d% a year/);
});

test("a peg that has only just ended is not cured by the few days since", () => {
  const found = only([...ordinary.slice(0, 300), ...ordinary.slice(300).map((value) => value / 60), -0.15]);
  expect(found.doubts).toContainEqual(expect.objectContaining({ kind: "peg", extent: "lately" }));
  expect(said([found])).not.toMatch(/Try the data after/);
});

test("a steady drift is no move, and one that runs away is a reason for caution", () => {
  const deposit = only(ordinary.map((value) => 1.5e-4 + value / 2000));
  expect(kindsOf(deposit)).toContain("peg");
  expect(kindsOf(deposit).filter((kind) => ["momentum", "out-of-line"].includes(kind))).toEqual([]);
  const inflating = only(ordinary.map((value, t) => (0.002 + 0.04 * (t / 800) ** 3) * (1 + 200 * value)));
  expect(inflating.doubts).toContainEqual(expect.objectContaining({ kind: "momentum", weight: "caution" }));
});

test("quarters are called quarters, and a short record is not said to have no long run", () => {
  const dates = times(200, (i) => new Date(Date.UTC(1970, 3 * i + 3, 0)).toISOString().slice(0, 10));
  const found = only(ordinary.slice(0, 200), { dates });
  expect(said([found])).toMatch(/too short to show a long-run level.*in the next quarter/s);
});

test("among series of other frequencies and ends, each loss has its period, and old figures are called old", () => {
  const daily = only(ordinary);
  const others = [
    { ...daily, name: "m", period: "month", periodsPerYear: 12 },
    { ...daily, name: "old", date: "2016-01-04" },
  ];
  expect(said([daily, ...others])).toMatch(/end early for old \(4 January 2016\),.*in a day for x.*in a month for m/s);
});

test("without its daily pattern, intraday volatility is that of an average time of day", () => {
  const dates = times(
    780,
    (i) =>
      `${calendar(30)[Math.floor(i / 26)]}T${10 + ((i % 26) >> 2)}:${(i % 26) % 4 ? 15 * ((i % 26) % 4) : "00"}:00`,
  );
  const values = ordinary.slice(0, 780).map((value, i) => (value / 10) * (i % 26 < 2 ? 5 : 1));
  const { findings, usable } = assessed({ x: values }, { dates, read: { timeOfDay: "remove" } });
  const { volatility } = volbook.autoForecast(usable[0].returns);
  expect(usable[0].outlook.forecast.volatility[0] / volatility[0]).toBeLessThan(0.5);
  expect(said(findings)).toMatch(/know nothing of the night.*daily pattern was removed/);
});

test("the conclusions count among all the series, and neither average nor deny what they have said", () => {
  const one = only(ordinary);
  const record = { ...one.record, rate: "right", weak: true, fails: [], bunch: null, shock: null };
  const all = [
    { ...one, name: "a", record },
    { ...one, name: "b", record: { ...record, shock: { place: 3, ratio: 9 } } },
    { ...one, name: "c", record },
  ];
  const text = words(
    tell.conclusions(all, {
      ...find.nothingYet(),
      persistence: [20, 1000].map((halfLife, i) => ({ name: all[i].name, state: "fades", period: "day", halfLife })),
      asymmetry: ["a", "b"].map((name) => ({ name, verdict: "neither" })),
    }),
  );
  expect(text).toMatch(/after 40 to 2,000 days.*For a and b, only the size.*For a and c, nothing speaks against it/s);
});

test("a last move that is too small for a jump, but far beyond the day's volatility, calls for caution", () => {
  const calm = ordinary.map((value, t) => value / (t < 600 ? 2 : 6));
  expect(kindsOf(only(calm))).not.toContain("surprise");
  const found = only([...calm, 0.04]);
  expect(found.verdict).toBe("caution");
  expect(said([found])).toMatch(/was \d\d times the volatility expected/);
});

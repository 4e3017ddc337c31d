import { spawnSync } from "node:child_process";
import { availableParallelism } from "node:os";
import fc from "fast-check";
import { expect, test } from "vitest";
import { packed, unpacked } from "../../src/studies/threads/packing.js";
import { each } from "../../src/studies/threads/shared.js";
import { describeWith, ROOT } from "../support/needs.js";

// Built, since a thread cannot start from the source. The first call is slowed, to give the other thread time.
const SCRIPT = `
import assert from "node:assert";
import { channel } from "node:diagnostics_channel";
import { backtest, fit, simulate } from "volbook";
import { each } from "volbook/studies";

const series = Array.from({ length: 8 }, (_, seed) =>
  simulate({ fixed: { mu: 0, omega: 0.1, alpha1: 0.1, beta1: 0.8 } }, { n: 300, seed }).returns);
let seeds = [];
channel("volbook:seed").subscribe(({ seed }) => seeds.push(seed));
let here = 0;
channel("volbook:progress").subscribe(({ task, done, total }) => (here += /^Back/.test(task) && done === total));
const optionsOf = (seed) => ({ holdOut: 20, riskHorizons: [2], paths: 1000, seed });
const expected = series.map((one, i) => backtest(one, optionsOf(i)));
const expectedSeeds = seeds;
assert(new Set(seeds).size === 8 && here === 8);

const pause = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
let elsewhere = 0;
for (let round = 0; round < 50 && elsewhere === 0; round++) {
  [seeds, here] = [[], 0];
  const slow = { ...optionsOf(0), get holdOut() { return pause(100), 20; } };
  const results = each(backtest, series, (_, i) => (i === 0 ? slow : optionsOf(i)));
  assert.deepStrictEqual(results, expected);
  assert.deepStrictEqual(seeds, expectedSeeds);
  elsewhere = 8 - here;
}
assert(elsewhere > 0);

assert.throws(() => each(fit, series, (_, i) => ({ ar: i < 6 ? 0 : -i })), { name: "UsageError", message: /cannot be -6/ });
`;

describeWith("two cores", availableParallelism() > 1)("each, on two threads", () => {
  test("gives the results, seeds and first error of a plain loop", () => {
    const { status, stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", SCRIPT], { cwd: ROOT });
    expect([status, String(stderr)]).toEqual([0, ""]);
  });
});

test("each runs any other function here, even one with a known name or with arguments that cannot be copied", () => {
  const fit = (make) => make();
  const numbers = [...Array(9).keys()];
  expect(
    each(
      fit,
      numbers.map((n) => () => n),
      {},
    ),
  ).toEqual(numbers);
});

test("any plain data comes from another thread as it was, and what it shared is still shared", () => {
  const long = (item) => fc.array(item, { minLength: 16, maxLength: 30 });
  const lists = fc.oneof(long(fc.double()), long(fc.constantFrom("", "2003-01-02", "a\nb")), long(fc.option(fc.nat())));
  fc.assert(
    fc.property(fc.jsonValue(), lists, (json, list) => {
      const value = structuredClone({ json, list, again: [list], typed: Float64Array.of(1) });
      const sent = unpacked(structuredClone(packed(value)));
      expect(sent).toEqual({ json, list, again: [list], typed: Float64Array.of(1) });
      expect(sent.again[0]).toBe(sent.list);
      expect(value.list).toEqual(list);
    }),
  );
});

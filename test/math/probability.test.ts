import fc from "fast-check";
import { expect, test } from "vitest";
import * as laws from "../../src/math/probability.js";
import { expectClose } from "../support/close.js";

// R 4.2: pnorm, qnorm, pt, qt, pgamma, qgamma, pchisq, pf and pbinom, with lower.tail = FALSE for the tails.
test.each([
  ["normalCdf", [-37], 5.7255712225246e-300],
  ["normalCdf", [-9], 1.1285884059538e-19],
  ["normalCdf", [-1.96], 0.02499789514822],
  ["normalCdf", [-0.3], 0.38208857781105],
  ["normalCdf", [0], 0.5],
  ["normalCdf", [2.5], 0.99379033467422],
  ["normalQuantile", [1e-300], -37.047096299361],
  ["normalQuantile", [1e-10], -6.3613409024041],
  ["normalQuantile", [0.01], -2.3263478740408],
  ["normalQuantile", [0.4999], -0.00025066283008801],
  ["normalQuantile", [0.975], 1.9599639845401],
  ["tCdf", [-40, 5], 9.2059810858865e-8],
  ["tCdf", [-2, 2.1], 0.088699607582922],
  ["tCdf", [0.001, 7], 0.5003849913775],
  ["tCdf", [-9, 3000], 1.9568115060288e-19],
  ["tCdf", [-1.5, 1e6], 0.066807359118396],
  ["tCdf", [3, 1], 0.89758361765043],
  ["tQuantile", [1e-30, 4], -41617914.502878],
  ["tQuantile", [0.01, 6.677], -3.0388183273369],
  ["tQuantile", [0.05, 2.01], -2.9101025598656],
  ["tQuantile", [0.4999, 30], -0.00025276002539336],
  ["tQuantile", [0.999, 1], 318.30883898555],
  ["tQuantile", [0.01, 1e6], -2.3263516031208],
  ["gammaCdf", [1e-8, 0.6], 1.7737727592271e-5],
  ["gammaCdf", [2, 3], 0.32332358381694],
  ["gammaCdf", [400, 500], 8.1093810787992e-7],
  ["gammaCdf", [9, 2], 0.99876590195913],
  ["gammaTail", [0.2, 0.1], 0.12058037320994],
  ["gammaTail", [300, 0.7], 7.1580248982516e-132],
  ["gammaTail", [10100, 10000], 0.15865124955282],
  ["gammaQuantile", [1e-40, 2], 1.4142135623731e-20],
  ["gammaQuantile", [0.3, 0.05], 2.0378971887327e-11],
  ["gammaQuantile", [0.5, 0.7], 0.40742374847644],
  ["gammaQuantile", [0.98, 0.7], 3.2274550763604],
  ["gammaQuantile", [1e-6, 5000], 4671.0509536164],
  ["gammaQuantile", [0.9, 40], 48.289101807634],
  ["gammaTailQuantile", [1e-200, 0.5], 456.88135039294],
  ["gammaTailQuantile", [1e-12, 10], 50.279884494929],
  ["gammaTailQuantile", [0.4, 0.02], 4.6127096510923e-12],
  ["gammaTailQuantile", [0.02, 0.02], 0.26533005801573],
  ["chiSquareTail", [100, 5], 5.2851483609432e-20],
  ["chiSquareTail", [919.7, 5], 1.4500615972987e-196],
  ["chiSquareTail", [3.84, 1], 0.050043521248705],
  ["chiSquareTail", [0, 2], 1],
  ["binomialCdf", [0, 250, 0.01], 0.081058516162181],
  ["binomialCdf", [9, 250, 0.01], 0.99974980993126],
  ["binomialCdf", [400, 50000, 0.01], 1.8716515201867e-6],
])("%s at %j agrees with R", (name, args, expected) => {
  expectClose({ ...laws }[name](...args), expected, 1e-10);
});

test("quantiles invert their distribution functions, far into the tails", () => {
  const exponent = fc.double({ min: -60, max: -0.001, noNaN: true });
  fc.assert(
    fc.property(exponent, fc.integer({ min: 3, max: 3000 }), (power, tenths) => {
      const [p, shape] = [10 ** power, tenths / 10];
      expectClose(laws.normalCdf(laws.normalQuantile(p)), p);
      expectClose(laws.tCdf(laws.tQuantile(p, shape + 1), shape + 1), p);
      expectClose(laws.gammaCdf(laws.gammaQuantile(p, shape), shape), p);
      expectClose(laws.gammaTail(laws.gammaTailQuantile(p, shape), shape), p);
    }),
    { numRuns: 500 },
  );
});

test("the ends of the range are exact", () => {
  expect([0, 0.5, 1].map(laws.normalQuantile)).toEqual([-Infinity, 0, Infinity]);
  expect([-Infinity, 0, Infinity].map((x) => laws.tCdf(x, 4))).toEqual([0, 0.5, 1]);
  expect([-Infinity, Infinity].map(laws.normalCdf)).toEqual([0, 1]);
  expect([0, 1].map((p) => laws.gammaQuantile(p, 2))).toEqual([0, Infinity]);
});

import { expect, test } from "vitest";
import { Random } from "../../src/math/random.js";
import { lower, unpack } from "../../src/math/symbolic/derivatives.js";
import { add, mul, square } from "../../src/math/symbolic/expression.js";
import { abs, exp, external, isNegative, log, logGamma, sqrt } from "../../src/math/symbolic/functions.js";
import { element } from "../../src/math/symbolic/loop.js";
import { Program } from "../../src/math/symbolic/program.js";
import { doubles } from "../../src/math/wasm/memory.js";

/** A loop over x, with what `describe` makes of each value. */
function over(describe, parameters = [], order = 0) {
  const program = new Program(parameters.length, order);
  const outputs = program.loop(program.input("n"), (loop) =>
    describe(element(program.input("x"), loop.t), loop, program),
  );
  const run = program.compile(outputs);
  return (x, n = x.length) => run(Float64Array.from(parameters), { x: Float64Array.from(x), n });
}

const mapped = (formula) => (x) => [...over((value, loop) => loop.record(formula(value)))(x)];
const random = new Random(3);
const draws = (count, make) => Array.from({ length: count }, () => make(2 * random.uniform() - 1));
const worstError = (found, wanted) => Math.max(...found.map((value, i) => Math.abs(value / wanted[i] - 1)));

test("exp and log are within two units in the last place of the engine's", () => {
  const exponents = [1e-9, 1, 30, 708].flatMap((size) => draws(5000, (u) => size * u));
  expect(worstError(mapped(exp)(exponents), exponents.map(Math.exp))).toBeLessThanOrEqual(2 * Number.EPSILON);
  const positive = [...exponents.map(Math.exp), Math.SQRT2, Math.SQRT1_2, 2 ** -1022, Number.MAX_VALUE];
  expect(worstError(mapped(log)(positive), positive.map(Math.log))).toBeLessThanOrEqual(2 * Number.EPSILON);
});

test("and agree with it at the ends of the numbers", () => {
  const ends = [0, -0, NaN, Infinity, -Infinity];
  const exponents = [...ends, 709.7, 709.8, 1e300, -800, -1e300];
  expect(mapped(exp)(exponents).map((value) => value.toPrecision(14))).toEqual(
    exponents.map((x) => Math.exp(x).toPrecision(14)),
  );
  const others = [...ends, 1, -1, -1e-320, -Number.MAX_VALUE];
  expect(mapped(log)(others)).toEqual(others.map(Math.log));
  expect(mapped(isNegative)(ends)).toEqual([0, 0, 0, 0, 1]);
});

test("a sum of logarithms neither overflows nor hides a factor that has none", () => {
  const total = over((x, loop) => loop.total(log(x)));
  const x = draws(3000, (u) => 10 ** (90 * u + 40));
  expect(total(x) / x.reduce((sum, value) => sum + Math.log(value), 0)).toBeCloseTo(1, 13);
  expect(total([2, -1, -1, 3])).toBeNaN();
  expect(total([2, 0, 3])).toBe(-Infinity);
});

test.each([0, 1, 999, 1000, 1001, 2500])("states, delays and late sums run through %i steps", (n) => {
  const x = draws(n, (u) => Math.round(100 * u));
  const found = over((value, loop) => {
    const [running, delayed] = [loop.state(5, 3), loop.delay(-1, 7)];
    running.set(add(running.value, value));
    delayed.set(value);
    const plain = (formula) => loop.record(formula.jet[0]);
    return { running: plain(running.value), delayed: plain(delayed.value), late: loop.total(mul(value, loop.t), 1000) };
  })(x);
  let running = 5;
  expect([...found.running]).toEqual(x.map((_, t) => (running += t < 3 ? 0 : x[t - 1])));
  expect([...found.delayed]).toEqual(x.map((_, t) => x[t - 7] ?? -1));
  expect(found.late).toBe(x.reduce((sum, value, t) => sum + (t < 1000 ? 0 : t * value), 0));
});

test.each([1, 1001, 2500])("exp and log are right through %i steps, whether or not a state waits for them", (n) => {
  const x = draws(n, (u) => 2 + u);
  const found = over((value, loop) => {
    const [level, waiting] = [loop.state(1, 3), loop.state(0)];
    level.set(add(mul(0.9, level.value), exp(mul(0.7, log(value)))));
    waiting.set(mul(log(value), exp(mul(-1, waiting.value))));
    return [log(level.value), exp(waiting.value)].map((formula) => loop.record(lower(formula)));
  })(x);
  let [level, waiting] = [1, 0];
  const wanted = x.map((value, t) => {
    const now = [Math.log(level), Math.exp(waiting)];
    [level, waiting] = [t < 2 ? 1 : 0.9 * level + value ** 0.7, Math.log(value) * Math.exp(-waiting)];
    return now;
  });
  expect(x.map((_, t) => found.map((list) => list[t]))).toEqual(
    wanted.map((row) => row.map((value) => expect.closeTo(value, 12))),
  );
});

test("a function that WebAssembly lacks is called in JavaScript", () => {
  expect(mapped(logGamma)([1, 5])).toEqual([expect.closeTo(0, 13), expect.closeTo(Math.log(24), 13)]);
  const plusLast = external((value, all) => value + all.at(-1));
  expect([...over((x, loop, program) => loop.record(plusLast(x, program.input("x"))))([1, 2, 30])]).toEqual([
    31, 32, 60,
  ]);
});

test("an infinite derivative leaves its neighbour in the vector alone", () => {
  const jet = over(
    (x, loop, { parameters: [a, b], derivatives }) =>
      derivatives.jet(loop.total(add(sqrt(mul(a, abs(x))), square(mul(b, x))))),
    [0, 3],
    2,
  )([1, -2]);
  const { value, gradient, hessian } = unpack(jet, 2);
  expect({ value, gradient, bend: hessian[1] }).toEqual({ value: 45, gradient: [Infinity, 30], bend: [0, 10] });
});

test("a million steps take no more memory than ten, and data that end too soon are refused", () => {
  const total = over((x, loop) => loop.total(square(x)));
  total(new Float64Array(10));
  const { length } = doubles();
  expect(total(new Float64Array(1e6).fill(2))).toBe(4e6);
  expect(doubles()).toHaveLength(length);
  expect(() => total([1, 2], 3)).toThrow("longer than its data");
});

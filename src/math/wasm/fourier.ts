// The fast Fourier transform, in place in WebAssembly's memory. A point is a vector of real parts and then one of imaginary
// parts, so each lane has a sequence of its own. A spectrum is left in bit-reversed order, which a product does not mind.
import { remembered } from "../../base/memo.js";
import { times } from "../vectors.js";
import { POWERS_BYTES } from "./elementary.js";
import { type Code, integer, local, repeat, vector } from "./encoding.js";
import { instantiate } from "./memory.js";

const { add, sub, mul } = vector;

export const POINT_BYTES = 32;

/** The two arguments, two integers, and complex numbers at two vectors each: a root, a spare one and four points. */
const [FIRST, SECOND, COUNT, INDEX, ROOT, SPARE, POINT] = [0, 1, 2, 3, 4, 6, 8];

type Complex = [real: Code, imaginary: Code];

const get = (at: number): Complex => [local.get(at), local.get(at + 1)];
const set = (at: number, [x, y]: Complex): Code => local.set(at, x) + local.set(at + 1, y);
const load = (address: number, index: Code): Complex => [vector.load(address, index), vector.load(address + 16, index)];
/** One number, whose parts are `apart` bytes apart. */
const loadIntoBoth = (address: number, apart: number, index: Code): Complex => [
  vector.loadIntoBoth(address, index),
  vector.loadIntoBoth(address + apart, index),
];
const store = (address: number, [x, y]: Complex, index: Code): Code =>
  vector.store(address, x, index) + vector.store(address + 16, y, index);

const plus = ([x, y]: Complex, [u, v]: Complex): Complex => [add(x, u), add(y, v)];
const minus = ([x, y]: Complex, [u, v]: Complex): Complex => [sub(x, u), sub(y, v)];
const product = ([x, y]: Complex, [u, v]: Complex): Complex => [sub(mul(x, u), mul(y, v)), add(mul(x, v), mul(y, u))];
const byConjugate = ([x, y]: Complex, [u, v]: Complex): Complex => [
  add(mul(x, u), mul(y, v)),
  sub(mul(y, u), mul(x, v)),
];

/** Runs some code as COUNT goes from 0 to below `end`. */
const counting = (end: number, by: number, each: Code): Code =>
  local.set(COUNT, integer.of(0)) +
  repeat(each + local.increase(COUNT, by), integer.below(local.get(COUNT), integer.of(end)));

/**
 * The butterflies of one or two levels in the sequence at `start`. Those of a level join points that are 2^level apart.
 * COUNT is 16 times the number of the group of points, as a root takes 16 bytes.
 */
function butterflies(size: number, levels: number[], start: Code, isBack: boolean): Code {
  const lowest = Math.min(...levels);
  const points = times(1 << levels.length, (i) => i);
  const [end, apart] = [(16 * size) / points.length, 16 << lowest];
  const masked = (mask: number, shift: number): Code =>
    integer.shiftLeft(integer.and(local.get(COUNT), integer.of(mask)), integer.of(shift));
  const index = local.get(INDEX);
  let code = local.set(
    INDEX,
    integer.add(start, integer.add(masked(end - apart, levels.length + 1), masked(apart - 1, 1))),
  );
  for (const i of points) code += set(POINT + 2 * i, load(2 * apart * i, index));
  for (const level of levels) {
    const [gap, shift] = [1 << (level - lowest), Math.log2(size) - 1 - level];
    for (const i of points.filter((each) => (each & gap) === 0)) {
      const [a, b] = [POINT + 2 * i, POINT + 2 * (i + gap)];
      const root = POWERS_BYTES + (((i % gap) * apart) << shift);
      code += set(ROOT, loadIntoBoth(root, 8, masked(apart - 1, shift)));
      code += set(SPARE, isBack ? byConjugate(get(b), get(ROOT)) : get(b));
      code += set(b, isBack ? minus(get(a), get(SPARE)) : product(minus(get(a), get(SPARE)), get(ROOT)));
      code += set(a, plus(get(a), get(SPARE)));
    }
  }
  for (const i of points) code += store(2 * apart * i, get(POINT + 2 * i), index);
  return counting(end, 16, code);
}

/** For sequences of one size. All addresses are in bytes. */
export interface Fourier {
  /** What memory must hold after its powers of two. */
  roots: Float64Array;
  /** Where `convolve` leaves its result, times the size. Memory is free after that. */
  result: number;
  transform(address: number): void;
  /** From the spectrum in the one lane that begins at `first`, and those in both lanes of `second`. */
  convolve(first: number, second: number): void;
}

const bySize = new Map<number, Fourier>();

/** The size must be a power of two. */
export const fourierOf = (size: number): Fourier =>
  remembered(bySize, size, (): Fourier => {
    const roots = new Float64Array(size).map((_, i) => (i % 2 ? Math.sin : Math.cos)((-2 * Math.PI * (i >> 1)) / size));
    const result = POWERS_BYTES + roots.byteLength;
    const depth = Math.log2(size);
    // Two levels at a time halve the trips to memory.
    const groups = times(Math.ceil(depth / 2), (k) => [2 * k, 2 * k + 1].filter((level) => level < depth));
    const compile = (passes: Code[]) =>
      instantiate({ integers: 2, vectors: 12, body: passes.join(""), imports: [] }, []);
    const at = (start: number): Code => integer.add(local.get(start), local.get(COUNT));
    const multiplied =
      set(ROOT, loadIntoBoth(0, 16, at(FIRST))) +
      set(SPARE, load(0, at(SECOND))) +
      store(result, product(get(ROOT), get(SPARE)), local.get(COUNT));
    const forth = compile(
      groups.toReversed().map((levels) => butterflies(size, levels.toReversed(), local.get(FIRST), false)),
    );
    const convolve = compile([
      counting(POINT_BYTES * size, POINT_BYTES, multiplied),
      ...groups.map((levels) => butterflies(size, levels, integer.of(result), true)),
    ]);
    return { roots, result, transform: (address) => forth(address, 0), convolve };
  });

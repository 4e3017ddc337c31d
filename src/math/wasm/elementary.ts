// Functions that WebAssembly lacks, written out in place: a call would cost more than they do, and empty the registers.
import { bits, type Code, integer, vector } from "./encoding.js";

const { add, sub, mul, div, less } = vector;

/** The code being written. */
export interface Writer {
  constant(value: number): Code;
  /** Computes a value now, and gives the code that reads it. */
  keep(value: Code): Code;
}

/** Estrin's scheme, whose products do not wait for each other. */
function polynomial({ keep }: Writer, x: Code, coefficients: Code[]): Code {
  let terms = coefficients;
  for (let power = x; ; power = keep(mul(power, power))) {
    const joined: Code[] = [];
    for (let i = 0; i < terms.length; i += 2)
      joined.push(terms[i + 1] ? add(terms[i], mul(terms[i + 1], power)) : terms[i]);
    if (joined.length === 1) return joined[0];
    terms = joined;
  }
}

/** ln 2 in two parts. The first has few enough digits for its multiples to be exact. */
const LN2_HIGH = Math.floor(Math.LN2 * 2 ** 32) / 2 ** 32;
const LN2_LOW = 1.9082149292705877e-10;

const STEP_BITS = 7;
const STEPS = 1 << STEP_BITS;

/** What memory must begin with: 2^(j/128). */
export const powersOfTwo = (): Float64Array => new Float64Array(STEPS).map((_, j) => 2 ** (j / STEPS));
export const POWERS_BYTES = 8 * STEPS;

/** eˣ = 2^k · 2^(j/128) · eʳ, to about one unit in the last place. It is 0 below 2⁻¹⁰²². */
function exp(writer: Writer, argument: Code, lanesDiffer = false): Code {
  const { constant, keep } = writer;
  const x = keep(vector.min(vector.max(argument, constant(-709)), constant(710)));
  // Adding this rounds to a whole number, and leaves j and the biased k in the last bits.
  const rounder = constant(1.5 * 2 ** 52 + 1023 * STEPS);
  const rounded = keep(add(mul(x, constant(STEPS / Math.LN2)), rounder));
  const steps = keep(sub(rounded, rounder));
  const r = keep(sub(sub(x, mul(steps, constant(LN2_HIGH / STEPS))), mul(steps, constant(LN2_LOW / STEPS))));
  const lookUp = (j: Code): Code =>
    vector.loadIntoBoth(0, integer.shiftLeft(integer.and(j, integer.of(STEPS - 1)), integer.of(3)));
  const first = lookUp(vector.lowInteger(rounded));
  const fraction = keep(lanesDiffer ? vector.pick(first, 0, lookUp(vector.secondLowInteger(rounded)), 1) : first);
  const scale = bits.shiftLeft(bits.shiftRight(rounded, integer.of(STEP_BITS)), integer.of(52));
  const series = polynomial(writer, r, [1, 1 / 2, 1 / 6, 1 / 24, 1 / 120].map(constant));
  return mul(add(fraction, mul(mul(fraction, r), series)), scale);
}

/** The double whose bits are those of this whole number, which is below 2⁵². */
const withBits = (value: number): number => value * Number.MIN_VALUE;
const LARGEST_SUBNORMAL = withBits(2 ** 52 - 1);

/** ln x = k ln 2 + 2 artanh(f/(2 + f)), where x = 2^k (1 + f) and √½ ≤ 1 + f < √2. It is −∞ below 2⁻¹⁰²². */
function log(writer: Writer, x: Code): Code {
  const { constant, keep } = writer;
  const moved = keep(bits.add(x, constant(withBits((2 - Math.SQRT2) * 2 ** 52))));
  const biased = bits.or(bits.shiftRight(moved, integer.of(52)), constant(2 ** 52));
  const k = keep(sub(biased, constant(2 ** 52 + 1023)));
  const f = keep(sub(bits.add(bits.and(moved, constant(LARGEST_SUBNORMAL)), constant(Math.SQRT1_2)), constant(1)));
  const s = keep(div(f, add(f, constant(2))));
  const z = keep(mul(s, s));
  const weights = [3, 5, 7, 9, 11, 13, 15, 17, 19, 21].map((odd) => constant(2 / odd));
  const rest = sub(mul(s, sub(f, mul(z, polynomial(writer, z, weights)))), mul(k, constant(LN2_LOW)));
  const usual = add(mul(k, constant(LN2_HIGH)), sub(f, rest));
  const isLarger = keep(less(constant(LARGEST_SUBNORMAL), x));
  const edge = bits.or(bits.select(x, sub(x, constant(Infinity)), isLarger), less(x, constant(0)));
  return bits.select(usual, edge, bits.and(isLarger, less(x, constant(Infinity))));
}

const oneIf = ({ constant }: Writer, holds: Code): Code => bits.and(holds, constant(1));

export const ELEMENTARY = {
  exp,
  log,
  sqrt: (_, x) => vector.sqrt(x),
  abs: (_, x) => vector.abs(x),
  inverse: ({ constant }, x) => div(constant(1), x),
  negative: (writer, x) => oneIf(writer, less(x, writer.constant(0))),
  sign: (writer, x) => sub(oneIf(writer, less(writer.constant(0), x)), oneIf(writer, less(x, writer.constant(0)))),
} satisfies Record<string, (writer: Writer, x: Code, lanesDiffer?: boolean) => Code>;

// As much of WebAssembly's binary format as a loop over vectors of two doubles needs.

/** Instructions, a character for each byte. Strings join without being copied. */
export type Code = string;

const bytes = String.fromCharCode;

/** A number that is not negative, in LEB128. The last byte stays below 64, so it reads the same signed or unsigned. */
const whole = (value: number): Code => (value < 64 ? bytes(value) : bytes((value & 127) | 128) + whole(value >>> 7));

const sized = (content: string): Code => whole(content.length) + content;
const listOf = (items: Code[]): Code => whole(items.length) + items.join("");

/** An instruction that follows its operands. */
const instruction =
  (opcode: Code) =>
  (a: Code, b: Code = "", c: Code = ""): Code =>
    a + b + c + opcode;

const simd = (opcode: number): Code => `\xfd${whole(opcode)}`;

export const local = {
  get: (index: number): Code => `\x20${whole(index)}`,
  set: (index: number, value: Code): Code => `${value}\x21${whole(index)}`,
  /** Of an integer. */
  increase: (index: number, by: number): Code => local.set(index, integer.add(local.get(index), integer.of(by))),
};

export const integer = {
  of: (value: number): Code => `\x41${whole(value)}`,
  add: instruction("\x6a"),
  remainder: instruction("\x70"),
  and: instruction("\x71"),
  shiftLeft: instruction("\x74"),
  below: instruction("\x49"),
  toDouble: instruction("\xb7"),
};

const NO_INDEX = integer.of(0);
const LANES = [bytes(0, 1, 2, 3, 4, 5, 6, 7), bytes(8, 9, 10, 11, 12, 13, 14, 15)];
const SECOND_LANES = [bytes(16, 17, 18, 19, 20, 21, 22, 23), bytes(24, 25, 26, 27, 28, 29, 30, 31)];

/** A place in memory is a fixed `address` plus a computed `index`, both in bytes. */
export const vector = {
  load: (address: number, index = NO_INDEX): Code => `${index}\xfd\x00\x04${whole(address)}`,
  loadIntoBoth: (address: number, index: Code): Code => `${index}\xfd\x0a\x03${whole(address)}`,
  store: (address: number, value: Code, index = NO_INDEX): Code => `${index}${value}\xfd\x0b\x04${whole(address)}`,
  storeFirst: (address: number, value: Code, index: Code): Code => `${index}${value}\xfd\x5b\x03${whole(address)}\x00`,
  /** One lane of `a` and one of `b`. */
  pick: (a: Code, ofA: number, b: Code, ofB: number): Code => `${a}${b}\xfd\x0d${LANES[ofA]}${SECOND_LANES[ofB]}`,
  both: instruction(simd(0x14)),
  first: instruction(`${simd(0x21)}\x00`),
  lowInteger: instruction(`${simd(0x1b)}\x00`),
  secondLowInteger: instruction(`${simd(0x1b)}\x02`),
  add: instruction(simd(0xf0)),
  sub: instruction(simd(0xf1)),
  mul: instruction(simd(0xf2)),
  div: instruction(simd(0xf3)),
  abs: instruction(simd(0xec)),
  sqrt: instruction(simd(0xef)),
  /** Both give their first operand if it is NaN. */
  min: instruction(simd(0xf6)),
  max: instruction(simd(0xf7)),
  /** All bits set in a lane where it holds. */
  less: instruction(simd(0x49)),
};

/** On the 64 bits of each lane. */
export const bits = {
  and: instruction(simd(0x4e)),
  or: instruction(simd(0x50)),
  /** Those of the first operand where the third has ones, and of the second elsewhere. */
  select: instruction(simd(0x52)),
  add: instruction(simd(0xce)),
  shiftLeft: instruction(simd(0xcb)),
  shiftRight: instruction(simd(0xcd)),
};

export const repeat = (body: Code, again: Code): Code => `\x03\x40${body}${again}\x0d\x00\x0b`;
export const call = (imported: number, args: Code[]): Code => `${args.join("")}\x10${whole(imported)}`;

const [INTEGER, DOUBLE, VECTOR] = ["\x7f", "\x7c", "\x7b"];

/** Its locals are its two integer arguments, then `integers` more, then the vectors. */
export interface Procedure {
  integers: number;
  vectors: number;
  body: Code;
  /** How many doubles each imported function takes. Each gives one. */
  imports: number[];
}

/** A module that exports `run`, and imports `host.memory` and the functions `host[0]`, `host[1]` and so on. */
export function encode({ integers, vectors, body, imports }: Procedure): Uint8Array<ArrayBuffer> {
  const section = (id: number, ...items: Code[]): Code => bytes(id) + sized(listOf(items));
  const signature = (takes: string, gives: string): Code => `\x60${sized(takes)}${sized(gives)}`;
  const imported = (name: string, kind: Code): Code => sized("host") + sized(name) + kind;
  const own = whole(imports.length);
  const module = [
    "\0asm\x01\0\0\0",
    section(1, ...imports.map((count) => signature(DOUBLE.repeat(count), DOUBLE)), signature(INTEGER + INTEGER, "")),
    section(2, imported("memory", "\x02\0\0"), ...imports.map((_, i) => imported(`${i}`, `\0${whole(i)}`))),
    section(3, own),
    section(7, `${sized("run")}\0${own}`),
    section(10, sized(`${listOf([whole(integers) + INTEGER, whole(vectors) + VECTOR])}${body}\x0b`)),
  ];
  return Buffer.from(module.join(""), "latin1");
}

// Long lists go between threads in one piece. Item by item, each number would arrive in a box and each date as a new text.
import { remembered } from "../../base/memo.js";
import { toArray } from "../../math/vectors.js";

/** Stands for a list: its numbers, or its texts with a break after each. */
const LIST = "volbook:list";
const BREAK = "\n";
const SHORTEST = 16;

const isPlain = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;

/** A copy of a value in which `change` has had its say on each list and record. What was shared stays shared. */
function copied(value: unknown, change: (part: object) => unknown, seen = new Map<unknown, unknown>()): unknown {
  if (!Array.isArray(value) && !isPlain(value)) return value;
  const known = seen.get(value) ?? change(value);
  const copy = known ?? (Array.isArray(value) ? value.slice() : { ...value });
  seen.set(value, copy);
  if (known) return known;
  const parts = copy as Record<string, unknown>;
  for (const key in parts) if (typeof parts[key] === "object") parts[key] = copied(parts[key], change, seen);
  return copy;
}

function pack(part: object): unknown {
  if (!Array.isArray(part) || part.length < SHORTEST) return null;
  if (part.findIndex((item) => typeof item !== "number") < 0) return { [LIST]: new Float64Array(part) };
  const isWords = part.findIndex((item) => typeof item !== "string" || item.includes(BREAK)) < 0;
  return isWords ? { [LIST]: part.join(BREAK) } : null;
}

/** The same dates come with result after result. */
const words = new Map<string, string[]>();

export const forgetWords = (): void => words.clear();

function unpack(part: object): unknown {
  const list = (part as Record<string, Float64Array | string | undefined>)[LIST];
  if (typeof list === "string") return remembered(words, list, () => list.split(BREAK)).slice();
  return list && toArray(list);
}

export const packed = (value: unknown): unknown => copied(value, pack);
export const unpacked = (value: unknown): unknown => copied(value, unpack);

export type Vector = ArrayLike<number>;

// A loop that has seen several kinds of array is many times slower on each. Worse, once it has met an array of boxed
// numbers it boxes those of every other. So long arrays are read as typed ones, which have loops of their own.
const isTyped = (values: Vector): values is Float64Array => !Array.isArray(values) && values instanceof Float64Array;
const SHORT = 64;

/** The values themselves if they are typed, and otherwise a copy. */
export const typed = (values: Vector): Float64Array => (isTyped(values) ? values : new Float64Array(values));

export function sumOfFirst(values: Float64Array, count: number): number {
  let total = 0;
  for (let i = 0; i < count; i++) total += values[i];
  return total;
}

export function sum(values: Vector): number {
  if (isTyped(values) || values.length > SHORT) return sumOfFirst(typed(values), values.length);
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export const mean = (values: Vector): number => sum(values) / values.length;

/** The variance about the mean, divided by n - 1 unless another divisor is given. */
export function variance(values: Vector, divisor: number = values.length - 1, about?: number): number {
  const all = typed(values);
  const centre = about ?? mean(all);
  let total = 0;
  for (let i = 0; i < all.length; i++) total += (all[i] - centre) * (all[i] - centre);
  return total / divisor;
}

/** In four running totals, since each addition must wait for the last to the same one. */
function typedDot(a: Float64Array, b: Float64Array): number {
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  let i = 0;
  for (; i + 3 < a.length; i += 4) {
    first += a[i] * b[i];
    second += a[i + 1] * b[i + 1];
    third += a[i + 2] * b[i + 2];
    fourth += a[i + 3] * b[i + 3];
  }
  for (; i < a.length; i++) first += a[i] * b[i];
  return first + second + (third + fourth);
}

export function dot(a: Vector, b: Vector): number {
  if (isTyped(a) || a.length > SHORT) {
    const first = typed(a);
    return typedDot(first, a === b ? first : typed(b));
  }
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export const rootMeanSquare = (values: Vector): number => Math.sqrt(dot(values, values) / values.length);

/** a·x + b·y. */
export function combination(a: number, x: Float64Array, b: number, y: Float64Array): Float64Array {
  const result = new Float64Array(x.length);
  for (let i = 0; i < result.length; i++) result[i] = a * x[i] + b * y[i];
  return result;
}

/** The values at some indices, each moved on by `lead`. */
export function gathered(values: Float64Array, indices: Vector, lead = 0): Float64Array {
  const result = new Float64Array(indices.length);
  for (let i = 0; i < result.length; i++) result[i] = values[indices[i] + lead];
  return result;
}

/** Element by element. */
export function products(x: Float64Array, y: Float64Array): Float64Array {
  const result = new Float64Array(x.length);
  for (let i = 0; i < result.length; i++) result[i] = x[i] * y[i];
  return result;
}

/** An array that the engine stores as doubles from the start. */
function room(count: number): number[] {
  const values = new Array<number>(count);
  if (count > 0) values[0] = 0.5;
  return values;
}

export function zeros(count: number): number[] {
  const values = room(count);
  for (let i = 0; i < count; i++) values[i] = 0;
  return values;
}

/** A copy that the engine stores as doubles. It may have boxed the numbers of the original, which is slow and takes room. */
export function toArray(values: Vector): number[] {
  const all = typed(values);
  const array = room(all.length);
  for (let i = 0; i < all.length; i++) array[i] = all[i];
  return array;
}

/** `count` values, each made from its index. */
export function times<T>(count: number, make: (index: number) => T): T[] {
  if (count === 0) return [];
  let value = make(0);
  let i = 0;
  // Numbers made where objects are would each be put in a box, and so would those of any array that met them in a loop.
  const numbers = typeof value === "number" ? zeros(count) : null;
  for (; numbers && typeof value === "number"; value = make(i)) {
    numbers[i++] = value;
    if (i === count) return numbers as T[];
  }
  const values = new Array<T>(count);
  for (let before = 0; before < i; before++) values[before] = numbers?.at(before) as T;
  values[i] = value;
  while (++i < count) values[i] = make(i);
  return values;
}

/** `flat`, which is many times slower on long lists. */
export const concatenated = <T>(lists: T[][]): T[] => ([] as T[]).concat(...lists);

/** The quantile of ascending values, interpolated as R's default (type 7) does. */
export function sortedQuantile(sorted: Vector, p: number): number {
  const position = p * (sorted.length - 1);
  const below = Math.floor(position);
  const above = Math.min(below + 1, sorted.length - 1);
  return sorted[below] + (position - below) * (sorted[above] - sorted[below]);
}

/** The number of ascending values that are below the limit. */
export function countBelow(values: Vector, limit: number): number {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

export const median = (values: Vector): number => sortedQuantile(new Float64Array(values).sort(), 0.5);

export const sameValues = (a: number[], b: number[] | undefined): boolean =>
  a.length === b?.length && a.every((value, t) => value === b[t]);

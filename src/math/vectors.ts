export type Vector = ArrayLike<number>;

// A loop that has seen several kinds of array is many times slower on each, so typed arrays get loops of their own.
const isTyped = (values: Vector): values is Float64Array => !Array.isArray(values) && values instanceof Float64Array;

export function sum(values: Vector): number {
  let total = 0;
  if (isTyped(values)) for (let i = 0; i < values.length; i++) total += values[i];
  else for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export const mean = (values: Vector): number => sum(values) / values.length;

/** The variance about the mean, divided by n - 1 unless another divisor is given. */
export function variance(values: Vector, divisor: number = values.length - 1, centre: number = mean(values)): number {
  const typed = isTyped(values) ? values : new Float64Array(values);
  let total = 0;
  for (let i = 0; i < typed.length; i++) total += (typed[i] - centre) * (typed[i] - centre);
  return total / divisor;
}

export function dot(a: Vector, b: Vector): number {
  let total = 0;
  if (isTyped(a) && isTyped(b)) for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  else for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** a·x + b·y. */
export function combination(a: number, x: Float64Array, b: number, y: Float64Array): Float64Array {
  const result = new Float64Array(x.length);
  for (let i = 0; i < result.length; i++) result[i] = a * x[i] + b * y[i];
  return result;
}

/** The values at some indices, each moved on by `lead`. */
export function gathered(values: Float64Array, indices: number[], lead = 0): Float64Array {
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
export function zeros(count: number): number[] {
  const values = new Array<number>(count);
  if (count > 0) values[0] = 0.5;
  for (let i = 0; i < count; i++) values[i] = 0;
  return values;
}

/** A copy that the engine stores as doubles. It may have boxed the numbers of the original, which is slow and takes room. */
export function toArray(values: Vector): number[] {
  const array = zeros(values.length);
  if (isTyped(values)) for (let i = 0; i < values.length; i++) array[i] = values[i];
  else for (let i = 0; i < values.length; i++) array[i] = values[i];
  return array;
}

/** `count` values, each made from its index. */
export function times<T>(count: number, make: (index: number) => T): T[] {
  if (count === 0) return [];
  const first = make(0);
  // Numbers made where objects are would each be put in a box, and so would those of any array that met them in a loop.
  if (typeof first === "number") {
    const numbers = zeros(count) as T[];
    numbers[0] = first;
    for (let i = 1; i < count; i++) numbers[i] = make(i);
    return numbers;
  }
  const values = new Array<T>(count);
  values[0] = first;
  for (let i = 1; i < count; i++) values[i] = make(i);
  return values;
}

/** The quantile of ascending values, interpolated as R's default (type 7) does. */
export function sortedQuantile(sorted: Vector, p: number): number {
  const position = p * (sorted.length - 1);
  const below = Math.floor(position);
  const above = Math.min(below + 1, sorted.length - 1);
  return sorted[below] + (position - below) * (sorted[above] - sorted[below]);
}

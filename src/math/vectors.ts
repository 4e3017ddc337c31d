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

/** An array that the engine stores as doubles from the start. */
export function zeros(count: number): number[] {
  const values = new Array<number>(count);
  if (count > 0) values[0] = 0.5;
  for (let i = 0; i < count; i++) values[i] = 0;
  return values;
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

export const median = (values: Vector): number => sortedQuantile(Float64Array.from(values).sort(), 0.5);

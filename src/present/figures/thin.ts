/**
 * The indices of the points to draw when x is cut into `strips` equal strips: the lowest and the highest of each strip,
 * and both ends. With a strip for each pixel the line covers what the whole one would. `x` ascends.
 */
export function thin(x: Float64Array, y: Float64Array, strips: number): number[] {
  const n = x.length;
  if (n <= 2 * strips) return [...x.keys()];
  const stripOf = (i: number): number => Math.min(strips - 1, Math.floor((strips * (x[i] - x[0])) / (x[n - 1] - x[0])));
  const kept = [0];
  const keep = (i: number): void => {
    if (i > kept[kept.length - 1]) kept.push(i);
  };
  for (let i = 1, low = 0, high = 0; i <= n; i++) {
    if (i === n || stripOf(i) !== stripOf(i - 1)) {
      keep(Math.min(low, high));
      keep(Math.max(low, high));
      low = high = i;
    } else if (y[i] < y[low]) low = i;
    else if (y[i] > y[high]) high = i;
  }
  keep(n - 1);
  return kept;
}

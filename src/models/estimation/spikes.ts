// With |ε|^δ in the variance and δ < 1, the likelihood has a spike wherever a residual is zero. Newton's method sees only
// the nearest. But the k parameters of the mean can make k residuals zero, so the peaks can be listed and visited in turn.
import { type Minimum, minimize, type NewtonOptions } from "../../math/optimize/newton.js";
import { holding } from "../../math/optimize/problem.js";
import { times } from "../../math/vectors.js";
import type { Params } from "../types.js";
import type { Strength } from "../variance/model.js";
import { levelled } from "./starts.js";
import type { Task } from "./task.js";
import { type Vertex, ZeroResiduals } from "./zero-residuals.js";

/** Below this power the spikes are high enough to warn of. */
export const SPIKY = 0.8;
/** The most peaks that a scan visits each way. */
const FURTHEST = 120;
/** The best variance equation changes with the mean, so a scan brings it along, a little at every so many peaks. */
const [STRIDE, A_LITTLE] = [6, { tolerance: 0.005, maxSteps: 2 }];
/** Lines scanned for each parameter of the mean, where the spikes are at their sharpest. */
const MOST_LINES = 5;
/** No spike makes up for this much log-likelihood. */
const TALLEST = 8;

/** How far the log-likelihood falls between peaks, on windows of daily stock returns. */
const roughnessAt = (delta: number): number => 0.1 + 3 * (1 - delta) ** 2;
/** A scan ends after this many low peaks in a row, which the parameters of the mean share. Rough ground hides more. */
const patienceAt = (delta: number): number => 16 + 10 * roughnessAt(delta);
/** The other parameters can change the order of the highest peaks, so this many are climbed. */
const CLIMBED = 10;

interface Peak extends Vertex {
  value: number;
}

interface Ground {
  task: Task;
  mean: ZeroResiduals;
  /** Which coordinate is δ. */
  delta: number;
}

const highestFirst = (peaks: Peak[]): Peak[] => peaks.sort((a, b) => a.value - b.value);

function climb(
  { task, mean }: Ground,
  { x, zeros }: Vertex,
  held: number[] = [],
  options?: NewtonOptions,
): Minimum & Peak {
  return { ...minimize(holding(task.problem, [...mean.free, ...held]), x, options), zeros };
}

/** The peaks both ways along the line on which all the zeros of a vertex stay but one. `top` is the best value known. */
function scan(ground: Ground, from: Vertex, slot: number, top: number): Peak[] {
  const { task, mean, delta } = ground;
  const peaks: Peak[] = [];
  const held = from.x[delta] > task.problem.lower[delta] ? [] : [delta];
  const patience = patienceAt(from.x[delta]) / mean.free.length;
  for (const ahead of mean.along(from, slot)) {
    let [others, least] = [from.x, top];
    for (let i = 0, low = 0; i < Math.min(ahead.length, FURTHEST) && low < patience; i++, low++) {
      const vertex = ahead[i](others);
      if (!vertex) continue;
      const peak =
        i % STRIDE === STRIDE - 1
          ? climb(ground, vertex, held, A_LITTLE)
          : { ...vertex, value: task.problem.objective(vertex.x, false).value };
      if (!Number.isFinite(peak.value)) continue;
      peaks.push(peak);
      [others, least] = [peak.x, Math.min(least, peak.value)];
      if (peak.value < least + roughnessAt(others[delta])) low = -1;
    }
  }
  return peaks;
}

/** The peaks on a line through x, and then on the lines through the highest of those met; the highest first. */
function walk(ground: Ground, x: number[]): Peak[] {
  const count = ground.mean.free.length;
  const lineOf = ({ zeros }: Vertex, slot: number): string =>
    `${zeros
      .map((t, i) => t ?? -1 - i)
      .toSpliced(slot, 1)
      .sort()}`;
  const scanned = new Set<string>();
  const met = new Map<string, Peak>();
  let leaders: Vertex[] = [{ x, zeros: times(count, () => null) }];
  let peaks: Peak[] = [];
  while (scanned.size < count * Math.max(1, MOST_LINES * (1 - x[ground.delta]))) {
    const next = leaders
      .flatMap((vertex) => times(count, (slot) => ({ vertex, slot })))
      .find(({ vertex, slot }) => !scanned.has(lineOf(vertex, slot)));
    if (!next) break;
    scanned.add(lineOf(next.vertex, next.slot));
    for (const peak of scan(ground, next.vertex, next.slot, peaks[0]?.value ?? Number.POSITIVE_INFINITY)) {
      const key = `${peak.zeros.toSorted()}`;
      if (peak.value < (met.get(key)?.value ?? Number.POSITIVE_INFINITY)) met.set(key, peak);
    }
    peaks = highestFirst([...met.values()]);
    leaders = peaks.filter(({ value }) => value < peaks[0].value + roughnessAt(x[ground.delta]) / 4);
  }
  return peaks;
}

/** The maximum on the highest spike about x, or else the nearest. */
function highestAbout(ground: Ground, x: number[]): Minimum {
  const { problem } = ground.task;
  let top: (Minimum & Peak) | undefined;
  for (const peak of walk(ground, x).slice(0, CLIMBED)) {
    const climbed = climb(ground, peak, [], { ceiling: top?.value });
    if (!top || climbed.value < top.value) top = climbed;
  }
  if (!top) return minimize(problem, x);
  // No gradient can vouch for a spike, which may as well point down, so the points beside it do.
  const higher = ground.mean.beside(top).find((near) => problem.objective(near, false).value < top.value - 1e-9);
  return higher ? minimize(problem, higher) : top;
}

/** The maxima on spikes that may be above the best so far: at its own δ, and at the lowest, where they are tallest. */
export function spikeMaxima(task: Task, best: Minimum, { isWeak, isWild }: Strength): Minimum[] {
  const { coordinates, problem } = task;
  const delta = coordinates.free.findIndex(({ name }) => name === "delta");
  if (delta < 0) return [];
  const ground = { task, delta, mean: new ZeroResiduals(task, best.x) };
  const [power, lowest] = [best.x[delta], problem.lower[delta]];
  const centres = power < 1 ? [best.x] : [];
  const isInDoubt = isWeak || isWild();
  const names = coordinates.free.map(({ name }) => name);
  // At the lowest power only the sign of a shock is left, and a slow count of the falls, or of the rises, is a second basin.
  const counting: Params = { alpha1: 0.007, gamma1: best.x[names.indexOf("gamma1")] < 0 ? -0.99 : 0.99, beta1: 0.99 };
  const changes: Params[] = [
    ...(power > lowest && (power < 1 || isInDoubt) ? [{}] : []),
    ...(isInDoubt && Object.keys(counting).every((name) => names.includes(name)) ? [counting] : []),
  ];
  for (const change of changes) {
    const start = levelled(task, names.map((name, i) => change[name] ?? best.x[i]).with(delta, lowest));
    const held = [...ground.mean.free, delta, ...("gamma1" in change ? [names.indexOf("gamma1")] : [])];
    const low = start && minimize(holding(problem, held), start, { tolerance: 0.01 });
    if (low && low.value < best.value + TALLEST) centres.push(low.x);
  }
  return centres.map((x) => highestAbout(ground, x)).filter(({ value }) => Number.isFinite(value));
}

// Finds the second step's maximum. A pass costs far more than in one series, so the curvature is guessed on the way,
// and measured only at the end, for the first-order check and the standard errors.
import { UsageError } from "../../base/errors.js";
import { addScaled, type Matrix, multiply } from "../../math/dense.js";
import { type Minimum, minimize } from "../../math/optimize/newton.js";
import { type Evaluation, SLACK } from "../../math/optimize/problem.js";
import { dot, mean, sum } from "../../math/vectors.js";
import type { Params } from "../types.js";
import { outerProduct, type Pass, type Surface } from "./surface.js";

/** Correlations that move slowly, moderately and quickly. */
const STARTS = [
  { a: 0.004, b: 0.99 },
  { a: 0.02, b: 0.95 },
  { a: 0.04, b: 0.6 },
];
/** Up to this many products in a pass, the search is made from every start. */
const CHEAP = 1e6;
/** For differences of the exact gradient. It is less than the margin that the constraints keep. */
const STEP = 1e-7;

const gradientOf = ({ scores }: Pass): number[] => scores.map((column) => -sum(column));

/** The BFGS formula: the nearest curvature under which the step changes the gradient as it did. */
function corrected(hessian: Matrix, step: number[], change: number[]): Matrix {
  const guessed = multiply(hessian, step);
  const [seen, expected] = [dot(step, change), dot(step, guessed)];
  if (!(seen > 0.01 * expected && expected > 0)) return hessian;
  return hessian.map((row, i) => addScaled(addScaled(row, change, change[i] / seen), guessed, -guessed[i] / expected));
}

/** The outer product of the scores, corrected by the last few steps. */
function guessing(surface: Surface): (x: number[]) => Evaluation {
  let trail: { x: number[]; gradient: number[] }[] = [];
  return (x) => {
    const pass = surface.pass(x);
    const gradient = gradientOf(pass);
    trail = [...trail.slice(-x.length - 1), { x, gradient }];
    const moves = trail
      .slice(1)
      .map((to, k) => [addScaled(to.x, trail[k].x, -1), addScaled(to.gradient, trail[k].gradient, -1)]);
    const outer = outerProduct(pass.scores);
    // Under heavy tails the outer product is several times the curvature, in every direction alike.
    const ratios = moves.map(([step, change]) => dot(step, change) / dot(step, multiply(outer, step)));
    const scale = Math.min(1, Math.max(0.1, mean(ratios))) || 1;
    let hessian = outer.map((row) => row.map((value) => scale * value));
    for (const [step, change] of moves) hessian = corrected(hessian, step, change);
    return { value: -pass.logLikelihood, gradient, hessian };
  };
}

/** A pass at a point, with the derivatives that passes beside it give. */
export interface Curvature extends Evaluation {
  scores: Float64Array[];
  /** For each free parameter, what each period adds to its score through the first step. */
  corrections: Float64Array[];
}

function measure(x: number[], passAt: (x: number[]) => Pass): Curvature {
  const here = passAt(x);
  const gradient = gradientOf(here);
  const beside = x.map((value, i) => passAt(x.with(i, value + STEP)));
  const rows: Matrix = beside.map((pass) => gradientOf(pass).map((slope, j) => (slope - gradient[j]) / STEP));
  return {
    value: -here.logLikelihood,
    gradient,
    hessian: rows.map((row, i) => row.map((value, j) => (value + rows[j][i]) / 2)),
    scores: here.scores,
    corrections: beside.map(({ shifts }) => shifts.map((shift, t) => (shift - here.shifts[t]) / STEP)),
  };
}

/** A start, drawn toward zero as far as the fixed parameters need. */
function feasible(surface: Surface, params: Params): number[] {
  const x = surface.coordinates(params);
  const slack = (at: number[]): number => surface.constraints(at)[0]?.value ?? 1;
  if (slack(x) >= -SLACK) return x;
  const scaled = (factor: number): number[] => x.map((value, i) => value * (surface.free[i] === "shape" ? 1 : factor));
  const room = slack(scaled(0));
  if (room >= -SLACK) return scaled(Math.max(0, (0.99 * room) / (room - slack(x))));
  const rule = surface.asymmetry > 0 ? `a + b + ${surface.asymmetry.toFixed(3)} g` : "a + b";
  throw new UsageError(`fixed: ${rule} must be below 1, for the correlations to be valid. Use smaller values.`);
}

/** The maximum of the likelihood. `passAt` makes the last passes, and `previous` is an earlier fit's parameters. */
export function search(surface: Surface, passAt: (x: number[]) => Pass, previous?: Params): Minimum & Curvature {
  const { blocks, n, free } = surface;
  const climb = (x: number[], known: Minimum[] = []): Minimum =>
    minimize(surface.problem(guessing(surface)), x, { tolerance: 1e-8, known });
  const usual = STARTS.map((start) => ({ ...start, g: start.a / 4, shape: 8 }));
  const distinct = free.some((name) => name !== "shape") ? usual : usual.slice(0, 1);
  const points = [...distinct, ...(previous ? [previous] : [])].map((start) => feasible(surface, start));
  if (free.length === 0) return { x: [], converged: true, ...measure([], (x) => surface.pass(x)) };

  const starts = points.map((x) => ({ x, value: -surface.logLikelihood(x) })).sort((a, b) => a.value - b.value);
  const isCheap = n * blocks.length * blocks[0].assets.length ** 3 <= CHEAP;
  let best = climb(starts[0].x);
  for (const { x } of starts.slice(1)) {
    // At a = 0 the likelihood is flat in b, and another b may show a way up.
    if (!isCheap && best.converged && surface.params(best.x).a !== 0) break;
    const other = climb(x, [best]);
    if (other.value < best.value - 1e-7) best = other;
  }
  const { a, g = 0 } = surface.params(best.x);
  const start = a === 0 && g === 0 ? best.x.map((value, i) => (free[i] === "b" ? 0 : value)) : best.x;
  const check = surface.problem((x) => measure(x, passAt));
  return minimize(check, start, { tolerance: 1e-7 }) as Minimum & Curvature;
}

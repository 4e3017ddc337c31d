import { addScaled, type Matrix, multiply } from "../dense.js";
import { dot } from "../vectors.js";
import { positiveCurvature } from "./curvature.js";
import { boxWalls, restore } from "./feasible.js";
import type { Evaluation, Problem } from "./problem.js";
import { type Plane, solveQuadratic } from "./quadratic-program.js";

export interface Point extends Evaluation {
  x: number[];
}

export interface Minimum extends Point {
  /** Whether the first-order check passed: no feasible step of the local model gains more than the tolerance. */
  converged: boolean;
}

export interface NewtonOptions {
  /** The gain at which to stop; 1e-10 by default. */
  tolerance?: number;
  /** The gain that still passes once rounding or kinks stop all progress; 1e-6 by default. */
  acceptable?: number;
  /** 300 by default. */
  maxSteps?: number;
  /** A minimum found before. The search ends there as soon as it is plainly heading for it. */
  known?: Minimum[];
  /** A minimum above this is of no use, and the search ends as soon as it is plainly heading for one. */
  ceiling?: number;
}

/** A step that promises less than this and fails has met a kink, for a smooth function is quadratic by then. */
const KINK_GAIN = 0.05;
/** So has a step that fails at this share of its length, whatever it promised. */
const BLOCKED = 1e-4;
const FAR_GAIN = 1.5;
const MAX_CUTS = 12;
/** The steps over which the course of a slow search is taken. */
const STRETCH = 10;
/** A search is given up if this many times its last stretch, or the promise of its next step, would not make it of use. */
const OUTLOOK = 10;

/**
 * Sequential quadratic programming through feasible points, from a feasible start. Likelihoods with |ε| in them often
 * peak on a kink, where no gradient vanishes. There the gradients on both sides join the local model, as in Lukšan and
 * Vlček's (1998) bundle-Newton method, and the check becomes that some average of them vanishes.
 */
export function minimize(problem: Problem, start: number[], options: NewtonOptions = {}): Minimum {
  const {
    tolerance = 1e-10,
    acceptable = 1e-6,
    maxSteps = 300,
    known = [],
    ceiling = Number.POSITIVE_INFINITY,
  } = options;
  const at = (x: number[]): Point => ({ x, ...problem.objective(x, true) });
  let point = at(start);
  if (!isUsable(point)) return { ...point, value: Number.POSITIVE_INFINITY, converged: false };
  let neighbours: Point[] = [];
  let multipliers: number[] = [];
  let gain = Number.POSITIVE_INFINITY;
  let idle = 0;
  let milestone = point;

  for (let steps = 0; steps < maxSteps && idle <= MAX_CUTS; steps++) {
    if (steps % STRETCH === 0) {
      const ahead = steps > 2 * STRETCH && neighbours.length === 0 ? leap(problem, milestone.x, point) : point;
      const hoped = ahead.value - OUTLOOK * (milestone.value - ahead.value);
      [point, milestone] = [ahead, ahead];
      if (steps > 0 && known.some((other) => other.converged && other.value < hoped - 1e-3)) break;
    }
    const { x, value, gradient } = point;
    const walls = [...boxWalls(problem, x), ...problem.constraints(x, true)];
    const curvature = lagrangianCurvature(point, walls, multipliers);
    const cuts = [{ value: 0, gradient }, ...neighbours.map((neighbour) => cutFrom(neighbour, point, curvature))];
    const model = solveQuadratic(curvature, cuts, walls);
    multipliers = model.multipliers;
    gain = -model.value;
    const noise = 1e-14 * Math.abs(value);
    if (gain <= tolerance || value - OUTLOOK * gain > ceiling) break;

    const target = snapToBox(problem, addScaled(x, model.step, 1), multipliers);
    // On a flat ridge two minima can lie side by side, so a step that promises more than the known one goes on.
    const likely = Math.min(value, value - 0.6 * gain + 1e-3);
    const reached = known.find((other) => other.converged && other.value <= likely && isBeside(other, target, gain));
    if (reached) return reached;
    const isEnough = (trial: number, length: number): boolean => trial <= value - 0.1 * length * gain + noise;
    const full = restore(problem, target, curvature);
    // Far from the minimum the full step often fails, and a value alone shows that at a sixth of the cost.
    const isWorthTrying = full && (gain < FAR_GAIN || isEnough(problem.objective(full, false).value, 1));
    // A cut that does not bind leads to the same point again.
    const again = full && neighbours.find((other) => Math.hypot(...addScaled(other.x, full, -1)) < 1e-13);
    let next = isWorthTrying ? (again ?? at(full)) : null;
    if (next && !isUsable(next)) next = null;
    if (!next || !isEnough(next.value, 1)) {
      if (next && gain < KINK_GAIN && idle % 4 < 3) {
        neighbours = [next, ...neighbours].slice(0, MAX_CUTS);
        idle++;
        continue;
      }
      const { shorter, blocked } = backtrack(problem, x, model.step, curvature, isEnough);
      const beyond = blocked && gain >= KINK_GAIN && idle % 4 < 3 ? at(blocked) : null;
      if (beyond && isUsable(beyond)) {
        neighbours = [beyond, ...neighbours].slice(0, MAX_CUTS);
        idle++;
        continue;
      }
      next = shorter && at(shorter);
      if (!next || !isUsable(next)) {
        if (neighbours.length === 0) break;
        idle++;
        continue;
      }
    }
    idle = value - next.value > Math.max(noise, tolerance) ? 0 : idle + 1;
    neighbours = neighbours.length > 0 && gain < KINK_GAIN ? [point, ...neighbours].slice(0, MAX_CUTS) : [];
    point = next;
  }
  return { ...point, converged: gain <= acceptable };
}

/** In a narrow valley that bends, Newton's steps stay short. So jump on along their course, and drop back to the floor. */
function leap(problem: Problem, from: number[], point: Point): Point {
  const start = restore(problem, addScaled(point.x, addScaled(point.x, from, -1), 2));
  const landed = start && minimize(problem, start, { maxSteps: 4 });
  return landed && landed.value < point.value - 1e-6 ? leap(problem, point.x, landed) : point;
}

const isUsable = ({ value, gradient, hessian }: Point): boolean =>
  Number.isFinite(value) && gradient.every(Number.isFinite) && hessian.every((row) => row.every(Number.isFinite));

function lagrangianCurvature(point: Point, walls: (Plane & { hessian?: Matrix })[], multipliers: number[]): Matrix {
  let { hessian } = point;
  const normals: Matrix = [];
  walls.forEach(({ value, gradient, hessian: bend }, i) => {
    const binds = multipliers.length > 0 ? multipliers[i] > 0 : true;
    if (binds && value < 1e-6) normals.push(gradient);
    if (multipliers[i] > 0 && bend?.length) hessian = hessian.map((row, r) => addScaled(row, bend[r], -multipliers[i]));
  });
  return positiveCurvature(hessian, normals);
}

/** A neighbour's quadratic model, carried to the point as a plane below it. The further away, the less it is trusted. */
function cutFrom(neighbour: Point, point: Point, curvature: Matrix): Plane {
  const offset = addScaled(point.x, neighbour.x, -1);
  const turn = multiply(neighbour.hessian, offset);
  const error = point.value - neighbour.value - dot(neighbour.gradient, offset) - dot(turn, offset) / 2;
  const distance = dot(offset, multiply(curvature, offset));
  return {
    value: -Math.max(Math.abs(error), 0.01 * distance ** 1.5),
    gradient: addScaled(neighbour.gradient, turn, 1),
  };
}

/** Puts a coordinate whose bound binds exactly on it. */
function snapToBox({ lower, upper }: Problem, x: number[], multipliers: number[]): number[] {
  return x.map((value, i) => (multipliers[i] > 0 ? lower[i] : multipliers[x.length + i] > 0 ? upper[i] : value));
}

function isBeside(minimum: Minimum, x: number[], gain: number): boolean {
  const offset = addScaled(x, minimum.x, -1);
  return gain < 1 && Math.abs(dot(offset, multiply(minimum.hessian, offset))) < 0.1 && Math.hypot(...offset) < 0.05;
}

/** The first shorter step that is enough. If it is next to nothing, `blocked` is a close point beyond what stopped it. */
function backtrack(
  problem: Problem,
  x: number[],
  step: number[],
  curvature: Matrix,
  isEnough: (value: number, length: number) => boolean,
): { shorter: number[] | null; blocked: number[] | null } {
  let blocked: number[] | null = null;
  const size = Math.hypot(...step);
  for (let length = Math.min(0.5, 1 / size), tries = 0; tries < 24; length *= 0.4, tries++) {
    const trial = restore(problem, addScaled(x, step, length), curvature);
    if (trial && isEnough(problem.objective(trial, false).value, length)) return { shorter: trial, blocked };
    if (length * Math.max(1, size) < BLOCKED) blocked ??= trial;
  }
  return { shorter: null, blocked };
}

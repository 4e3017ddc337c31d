// The values of the mean's parameters at which residuals are zero.
import { remembered } from "../../base/memo.js";
import { type Matrix, solve } from "../../math/dense.js";
import { Program } from "../../math/symbolic/program.js";
import { dot, times } from "../../math/vectors.js";
import type { Structure } from "../structure.js";
import { isOfMean } from "./binding.js";
import { firstResidual } from "./residuals.js";
import type { Sample } from "./sample.js";
import type { Task } from "./task.js";

export interface Vertex {
  x: number[];
  /** For each free parameter of the mean, the residual that it keeps at zero, or null where it is itself held. */
  zeros: (number | null)[];
}

type Residuals = (params: Float64Array, sample: Sample) => Float64Array[];

const programs = new WeakMap<Structure, Residuals>();

/** The residuals, and their derivatives by the mean's parameters, without the cost of the variance. */
const residualsOf = (structure: Structure): Residuals =>
  remembered(programs, structure, () => {
    const program = new Program(structure.meanCount, 1);
    const records = program.loop(program.input("n"), (loop) => {
      const e = firstResidual(program, structure, (name) => program.parameters[structure.names.indexOf(name)], loop);
      return program.derivatives.jet(e).map((part) => loop.record(part));
    });
    return program.compile<Sample, Float64Array[]>(records);
  });

const axis = (count: number, slot: number): number[] => times(count, (i) => Number(i === slot));

/** Prices in coarse ticks leave gaps between the zeros, with room for a smooth maximum. A line is sampled at least this often. */
const WIDEST = 0.008;

/** Points inside a gap on a line, at which no residual is zero. */
function across(from: number, to: number): { t: null; at: number }[] {
  const count = Math.floor(Math.abs(to - from) / WIDEST);
  return times(count, (i) => ({ t: null, at: from + ((to - from) * (i + 1)) / (count + 1) }));
}

export class ZeroResiduals {
  /** The coordinates of the mean. */
  readonly free: number[];
  /** For each of them, how it moves the mean's parameters, which is the same everywhere. */
  private readonly units: Matrix;

  constructor(
    private readonly task: Task,
    x: number[],
  ) {
    const { coordinates, structure } = task;
    const rows = coordinates.at(x, true).jacobian.slice(0, structure.meanCount);
    this.free = coordinates.free.flatMap(({ name }, i) => (isOfMean(task, name) ? i : []));
    this.units = this.free.map((i) => rows.map((row) => row[i]));
  }

  /**
   * The vertices each way along the line on which all the zeros but one stay, the nearest first. Each is worked out when
   * called, with the coordinates that are not of the mean taken from `others`.
   */
  along(from: Vertex, slot: number): ((others: number[]) => Vertex | null)[][] {
    const { e, slopes, rows } = this.linearise(from);
    const direction = this.direction(rows, slot);
    if (!direction) return [];
    const crossings = times(e.length, (t) => ({ t, at: -e[t] / dot(slopes(t), direction) })).filter(
      ({ t, at }) => Math.abs(at) < 1 && (t === from.zeros[slot] || !from.zeros.includes(t)),
    );
    return [-1, 1].map((side) =>
      crossings
        .filter(({ at }) => side * at >= 0)
        .sort((a, b) => side * (a.at - b.at))
        // Equal returns share a vertex.
        .filter(({ at }, i, all) => i === 0 || Math.abs(at - all[i - 1].at) > 1e-13)
        .flatMap((crossing, i, all) => [...across(i > 0 ? all[i - 1].at : 0, crossing.at), crossing])
        .map(({ t, at }) => (others: number[]) => {
          const x = this.moved(from.x, direction, at).map((value, i) => (this.free.includes(i) ? value : others[i]));
          return this.exactly({ x, zeros: from.zeros.with(slot, t) });
        }),
    );
  }

  /** The points just off a vertex, each way along each of its lines. */
  beside(vertex: Vertex): number[][] {
    const { rows } = this.linearise(vertex);
    return this.free.flatMap((_, slot) => {
      const direction = this.direction(rows, slot);
      return direction ? [-1e-7, 1e-7].map((length) => this.moved(vertex.x, direction, length)) : [];
    });
  }

  /** Newton's method down to the last bit, since (10⁻¹⁶)^0.1 is still 0.025. Null outside the bounds. */
  private exactly({ x: start, zeros }: Vertex): Vertex | null {
    let [x, step, least, length] = [start, zeros.map(() => 0), Number.POSITIVE_INFINITY, 1];
    for (let round = 0; round < 10 && least > 0 && length > 0.3; round++) {
      const trial = this.moved(x, step, -length);
      const { e, rows } = this.linearise({ x: trial, zeros });
      const misses = zeros.map((t) => (t === null ? 0 : e[t]));
      const next = Math.hypot(...misses) < least && solve(rows, misses);
      if (next) [x, step, least, length] = [trial, next, Math.hypot(...misses), 1];
      else length /= 2;
    }
    const { lower, upper } = this.task.problem;
    return this.free.every((i) => x[i] >= lower[i] && x[i] <= upper[i]) ? { x, zeros } : null;
  }

  /** The residuals, their gradients, and the gradients of what the vertex holds. */
  private linearise({ x, zeros }: Vertex): { e: Float64Array; slopes(t: number): number[]; rows: Matrix } {
    const { structure, coordinates, sample } = this.task;
    const [e, ...byParameter] = residualsOf(structure)(coordinates.at(x, false).params, sample);
    const slopes = (t: number): number[] =>
      this.units.map((unit) => unit.reduce((total, size, a) => total + size * byParameter[a][t], 0));
    return { e, slopes, rows: zeros.map((t, slot) => (t === null ? axis(zeros.length, slot) : slopes(t))) };
  }

  private direction(rows: Matrix, slot: number): number[] | undefined {
    const solved = solve(rows, axis(rows.length, slot));
    return solved?.map((part) => part / Math.hypot(...solved));
  }

  private moved(x: number[], direction: number[], length: number): number[] {
    return x.map((value, i) => value + length * (direction[this.free.indexOf(i)] ?? 0));
  }
}

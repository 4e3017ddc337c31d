// A model run forwards one period at a time, at known parameters: the filter of new returns, forecasts and simulation.
import { weightedPast } from "../../math/convolution.js";
import { sum } from "../../math/vectors.js";
import type { Course } from "./course.js";
import type { Dynamics, Formulas } from "./dynamics.js";
import { type FirstOrder, projectFirstOrder } from "./first-order.js";
import { TrendProcess } from "./trend.js";

function shiftIn(past: Float64Array, value: number): void {
  for (let lag = past.length - 1; lag > 0; lag--) past[lag] = past[lag - 1];
  past[0] = value;
}

function copy(from: Float64Array, to: Float64Array): void {
  for (let i = 0; i < from.length; i++) to[i] = from[i];
}

export class Process {
  /** The present period. */
  t = 0;
  /** What is known so far of x in the present period and the next ones, but for regressors. */
  private readonly known: Float64Array;
  private readonly deviations: Float64Array;
  private readonly shocks: Float64Array;
  private readonly news: Float64Array;
  private readonly formulas: Formulas;
  private readonly mu: number;
  private readonly inMean: number;
  private readonly memoryBefore: number;
  private readonly slow: TrendProcess | null;
  // Every step reads these. The objects that they come from have many shapes, which makes them slow to read there.
  private readonly omega: number;
  private readonly power: number;
  private readonly held: number;
  private readonly restart: number;
  private readonly meanEffects: number[];
  private readonly varianceEffects: number[];
  private readonly observed: Float64Array | null;

  /** One that `looksAhead` sees nothing of a driver beyond the period from which it is resumed. */
  constructor(
    readonly dynamics: Dynamics,
    readonly course: Course,
    looksAhead = false,
  ) {
    const { start } = course;
    this.known = new Float64Array([start.x, ...start.pending, 0]);
    this.news = new Float64Array(dynamics.carry.length);
    this.deviations = new Float64Array(dynamics.ar.length);
    this.shocks = new Float64Array(dynamics.ma.length);
    this.formulas = dynamics.formulas();
    this.mu = dynamics.params.mu ?? 0;
    this.inMean = dynamics.params.inMean ?? 0;
    this.memoryBefore = dynamics.weights ? sum(dynamics.weights) * start.variance : 0;
    this.omega = start.omega;
    this.power = dynamics.power ?? 0;
    this.held = course.held;
    this.restart = course.restart ?? -1;
    this.meanEffects = course.effects.mean;
    this.varianceEffects = course.effects.variance;
    this.observed = course.observed ?? null;
    const { trend } = dynamics;
    const { held, drive, squares } = course;
    const before = { trend: start.trend, variance: start.variance };
    this.slow =
      trend &&
      new TrendProcess(
        { formula: this.formulas.trend, window: trend.window, start: before, held, drive, squares },
        looksAhead,
      );
  }

  /** Takes on the state of another process of the same course. */
  resume(other: Process): this {
    this.t = other.t;
    copy(other.known, this.known);
    copy(other.deviations, this.deviations);
    copy(other.shocks, this.shocks);
    if (other.slow) this.slow?.resume(other.slow);
    return this;
  }

  fork(looksAhead = true): Process {
    return new Process(this.dynamics, this.course, looksAhead).resume(this);
  }

  get x(): number {
    const { t, known, varianceEffects } = this;
    return varianceEffects.length > 0 && t >= this.held ? known[0] + varianceEffects[t] : known[0];
  }

  /** τ; 0 in a model that has none. */
  get trend(): number {
    return this.slow ? this.slow.value : 0;
  }

  /** The model's own measure of volatility: x, joined with any τ. */
  get level(): number {
    return this.slow ? this.formulas.join(this.x, this.slow.value) : this.x;
  }

  get sigma(): number {
    // A call that has met several models is not inlined, and puts its numbers in boxes.
    const { level, power } = this;
    return power === 2 ? Math.sqrt(level) : power === 1 ? level : this.formulas.sigma(level);
  }

  /** σ but for the present period's regressors, which may not be known yet. */
  get sigmaWithoutRegressors(): number {
    return this.formulas.sigma(this.known[0]);
  }

  /** The expected return in the present period, where its volatility is `sigma`. */
  mean(sigma: number): number {
    const { ar, ma } = this.dynamics;
    let total = this.centre(sigma);
    if (this.t < ar.length) return total;
    for (let lag = 0; lag < ar.length; lag++) total += ar[lag] * this.deviations[lag];
    for (let lag = 0; lag < ma.length; lag++) total += ma[lag] * this.shocks[lag];
    return total;
  }

  /** Moves on after a return of the data that is `e` above its mean. */
  observe(value: number, e: number, sigma: number): void {
    const { observed } = this;
    const seen = observed ? observed[this.t] : 0;
    this.respond(value, e, sigma, e, Number.isNaN(seen) ? this.measure(e / sigma) : seen);
  }

  /** The expected logarithm of the realized variance in the present period, if its innovation is z. */
  measure(z: number): number {
    return this.formulas.measure(this.x, z);
  }

  /** Moves on after any return. The variance answers as it would to a shock of `felt`. */
  respond(value: number, e: number, sigma: number, felt: number, observed: number): void {
    const { x, slow } = this;
    const squared = felt * felt;
    this.formulas.news(felt, felt / sigma, this.remember(squared), x, slow ? slow.value : 0, observed, this.news);
    slow?.advance(this.t, value, squared - sigma * sigma, squared / x);
    this.advance(value, e, sigma, x);
  }

  /** Moves on with news and shock at their expected values, and gives the expected return. */
  expect(sigma: number): number {
    const { x } = this;
    const { expected } = this.dynamics;
    const memory = this.remember(x);
    for (let lag = 0; lag < expected.length; lag++) {
      this.news[lag] = expected[lag].offset + expected[lag].slope * x + expected[lag].memory * memory;
    }
    const mean = this.mean(sigma);
    this.slow?.advance(this.t, mean, 0, this.slow.value);
    this.advance(mean, 0, sigma, x);
    return mean;
  }

  /** From now on, if x follows one lag and nothing else, and the mean at most an AR(1): the state, which is two numbers. */
  get firstOrder(): FirstOrder | null {
    const { carry, weights, noise, ar, ma } = this.dynamics;
    const hasPlainVariance = carry.length === 1 && !weights && !this.slow && noise === null;
    const hasPlainMean = ar.length <= 1 && ma.length === 0 && this.inMean === 0;
    const isSettled = this.t >= Math.max(this.held, ar.length) && this.t >= this.restart;
    const hasEffects = this.meanEffects.length + this.varianceEffects.length > 0;
    if (!hasPlainVariance || !hasPlainMean || !isSettled || hasEffects) return null;
    const { mu, omega } = this;
    return ar.length > 0
      ? { x: this.known[0], omega, carry: carry[0], mu, ar: ar[0], deviation: this.deviations[0] }
      : { x: this.known[0], omega, carry: carry[0], mu, ar: 0, deviation: 0 };
  }

  /** Lists `level` and what `expect(1)` gives, period after period. The process is then of no use until it is resumed. */
  project(levels: Float64Array, means: Float64Array): void {
    const state = this.firstOrder;
    if (state) projectFirstOrder(state, this.dynamics, levels, means);
    for (let h = 0; !state && h < levels.length; h++) {
      levels[h] = this.level;
      means[h] = this.expect(1);
    }
  }

  private centre(sigma: number): number {
    const mean = this.meanEffects;
    const level = this.inMean === 0 ? this.mu : this.mu + this.inMean * this.formulas.risk(sigma);
    return mean.length > 0 ? level + mean[this.t] : level;
  }

  private remember(square: number): number {
    const { weights } = this.dynamics;
    if (!weights) return 0;
    const { squares, start } = this.course;
    squares[this.t] = square - start.variance;
    return weightedPast(weights, squares, this.t) + this.memoryBefore;
  }

  private advance(value: number, e: number, sigma: number, x: number): void {
    const { known, news } = this;
    const { carry } = this.dynamics;
    const first = known[0];
    for (let lag = 0; lag < carry.length; lag++) known[lag] = known[lag + 1] + news[lag] + carry[lag] * x;
    known[0] = this.t + 1 < this.held ? first : known[0] + this.omega;
    if (this.t + 1 === this.restart) known[0] = this.course.start.x;
    this.pass(value, e, sigma);
  }

  /** Moves the mean equation on. */
  private pass(value: number, e: number, sigma: number): void {
    if (this.deviations.length > 0) shiftIn(this.deviations, value - this.centre(sigma));
    if (this.shocks.length > 0) shiftIn(this.shocks, e);
    this.t++;
  }
}

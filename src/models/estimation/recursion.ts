// The whole model as one symbolic program: a pass over the residuals for the starting values, then the recursion.
import { differentiate, type Order } from "../../math/symbolic/derivatives.js";
import { add, type Expr, expr, mul, square, sub } from "../../math/symbolic/expression.js";
import { abs, div, log, sqrt } from "../../math/symbolic/functions.js";
import type { Loop } from "../../math/symbolic/loop.js";
import { Program } from "../../math/symbolic/program.js";
import { riskTerm } from "../mean.js";
import type { Lookup } from "../parameter.js";
import type { Structure } from "../structure.js";
import { SUM } from "../variance/trend.js";
import { measure } from "./measurement.js";
import { Memory } from "./memory.js";
import { describeStart, heldSteps, type Start } from "./presample.js";
import { firstResidual, regressorTerm, residual } from "./residuals.js";
import { restarted, restarts, trendStep } from "./trend.js";

/** One step of the recursion. */
export interface Step {
  loop: Loop;
  e: Expr;
  z: Expr;
  sigma: Expr;
  logSigma: Expr;
  /** τ, in a model that has one. */
  trend?: Expr;
  /** Of the return alone. */
  ofReturn: Expr;
  /** With that of any realized variance. */
  logLikelihood: Expr;
  /** The log growth, with the returns held, of a small error in the start. The filter forgets it if the mean is negative. */
  logSensitivity(): Expr;
}

/** Carries a unit vector through the linearised recursion, whose weight on x at each lag is `slopes`. */
function logGrowth(loop: Loop, slopes: Expr[]): Expr {
  if (slopes.length === 1) return log(add(abs(slopes[0]), 1e-100));
  const errors = slopes.map((_, lag) => loop.state(Number(lag === 0)));
  const next = slopes.map((slope, lag) =>
    add(mul(slope, errors[0].value), errors[lag + 1]?.value ?? 0, lag === 0 ? 1e-30 : 0),
  );
  const size = sqrt(add(...next.map(square)));
  for (const [lag, error] of errors.entries()) error.set(div(next[lag], size));
  return log(size);
}

/** The parameters. One that the model itself fixes or implies is written out, which saves its derivatives. */
function lookupOf({ spec, names, model }: Structure, program: Program): Lookup {
  const own = model.fixed?.(spec) ?? {};
  const summed = model.unitSum?.(spec) ?? [];
  const p: Lookup = (name) => {
    if (name in own) return expr(own[name]);
    return name === summed.at(-1)
      ? sub(1, add(...summed.slice(0, -1).map(p)))
      : program.parameters[names.indexOf(name)];
  };
  return p;
}

/** Describes the model, and lets `observe` take what it wants from each step. */
export function describeRecursion<T>(
  structure: Structure,
  order: Order,
  observe: (step: Step, program: Program) => T,
): { program: Program; observed: T; start: Start<Expr> } {
  const { spec, names, family } = structure;
  const program = new Program(names.length, order);
  const pin = (formula: Expr): Expr => program.derivatives.pin(formula);
  const p = lookupOf(structure, program);
  const { equation, moments } = structure.build(p);
  const { link, trend, measurement } = equation;
  const n = program.input("n");
  const memory = equation.memory && new Memory(program, n, equation.memory);

  const { start, byLag } = describeStart(program, structure, p, { equation, moments, memory });
  const { omega, pending, variance } = start;
  const held = heldSteps(structure);

  // Shocks that do not depend on the variance are all known beforehand, and their long sums can be taken at once.
  const recorded =
    memory && spec.inMean === "none"
      ? program.loop(n, (loop) =>
          memory.recorded(loop, sub(square(firstResidual(program, structure, p, loop)), variance)),
        )
      : undefined;

  const observed = program.loop(n, (loop) => {
    const states = [loop.state(start.x, held), ...pending.map((initial) => loop.state(initial))];
    const carried = restarts(structure) ? restarted(program, loop, states[0].value, start.x) : states[0].value;
    const x = pin(add(carried, mul(loop.from(held), regressorTerm(program, structure, p, "variance", loop.t))));
    const slow = trend && trendStep(program, loop, trend, { ...start, held });
    const joined = slow ? trend.join.variance(x, slow.value) : x;
    // The derivatives of a sum are cheap to work out once, and those of a product are not.
    const level = trend?.join === SUM ? pin(joined) : joined;
    const e = residual(program, structure, p, loop, riskTerm(spec, link, level));
    const z = mul(e, link.sigmaTo(level, -1));
    const zSquared = link.power?.constant === 2 ? mul(square(e), link.sigmaTo(level, -2)) : square(z);
    const past = memory && (recorded?.(loop) ?? memory.running(loop, sub(square(e), variance)));
    const measured = measurement && measure(program, loop, measurement.mean(x, z), measurement.sd);
    const news = equation.news({
      e,
      z,
      x,
      memory: add(past ?? 0, mul(memory?.weight ?? 0, variance)),
      trend: slow?.value ?? expr(0),
      observed: measured?.value ?? expr(0),
    });
    const effects = byLag(news, x);
    for (const [lag, state] of states.entries())
      state.set(add(lag === 0 ? omega : 0, effects[lag], states[lag + 1]?.value ?? 0));
    slow?.advance(square(e), level, x);

    const logSigma = link.logSigma(level);
    const logDensity = family.logDensity(
      z,
      zSquared,
      family.parameters.map(({ name }) => p(name)),
    );
    const ofReturn = sub(logDensity, logSigma);
    const logSensitivity = (): Expr =>
      logGrowth(
        loop,
        effects.map((effect) => differentiate(effect, x)),
      );
    const step = {
      loop,
      e,
      z,
      sigma: link.sigmaTo(level, 1),
      logSigma,
      trend: slow?.value,
      ofReturn,
      logLikelihood: add(ofReturn, measured?.logLikelihood ?? 0),
      logSensitivity,
    };
    return observe(step, program);
  });
  return { program, observed, start };
}

import { once, remembered } from "../../base/memo.js";
import type { Matrix } from "../../math/dense.js";
import type { Evaluation } from "../../math/optimize/problem.js";
import { chain, lower, type Order, unpack } from "../../math/symbolic/derivatives.js";
import { type Expr, mul, type Term, ZERO } from "../../math/symbolic/expression.js";
import type { Outputs, Program } from "../../math/symbolic/program.js";
import { times } from "../../math/vectors.js";
import type { Structure } from "../structure.js";
import type { Start } from "./presample.js";
import { describeRecursion, type Step } from "./recursion.js";
import { type Sample, skippedSteps } from "./sample.js";

/** Beyond this many parameters the code for exact second derivatives takes longer to compile than it saves. */
const MOST_FOR_EXACT_HESSIAN = 30;

type Run<Result> = (params: Float64Array, sample: Sample) => Result;

/** A function of the parameters, with its gradient and, for a model of usual size, its Hessian. */
export type Surface = (params: Float64Array, sample: Sample, derivatives: boolean) => Evaluation;

/** What the recursion leaves at each step. */
export interface Filtered {
  /** Of the returns alone, and with any realized variances. */
  logLikelihood: number;
  joint: number;
  omega: number;
  residuals: Float64Array;
  volatility: Float64Array;
  trend?: Float64Array;
  /** For each parameter, the derivative of each observation's log-likelihood; none unless they were asked for. */
  scores: Float64Array[];
}

/** For a density that is estimated from the residuals: each with its derivatives, and likewise Σ ln σ. */
export interface Innovations {
  values: Float64Array[];
  logSigma: number[];
}

/** A structure's programs. Each is compiled when first run. */
export interface Likelihood {
  /** The log-likelihood and, under a logarithm, the sensitivity, from one pass. A search has them from the formulas of its derivatives. */
  values(isSearched: boolean): Run<number[]>;
  /** With its derivatives, as are the next two. */
  logLikelihood: Run<Evaluation>;
  /** The same, with minus the outer product of the scores for its Hessian, which costs far less. */
  rough: Run<Evaluation>;
  /** The log growth of an error in the start, over the whole sample. */
  sensitivity: Run<Evaluation>;
  filter(withScores: boolean): Run<Filtered>;
  /** With Σ s_t s_tᵀ in place of the scores. */
  summary: Run<Filtered & { outer: Matrix }>;
  start: Run<Start<number>>;
  innovations(of: "z" | "e", derivatives: boolean): Run<Innovations>;
}

const compiled = new WeakMap<Structure, Likelihood>();

export const likelihoodOf = (structure: Structure): Likelihood =>
  remembered(compiled, structure, () => define(structure));

/** The products of some scores, laid out as second derivatives are. */
const productsOf = (scores: Expr[]): Expr[] =>
  scores.flatMap((score, i) => times(i + 1, (j) => chain([score], [scores[j]])));

function define(structure: Structure): Likelihood {
  const { spec, names, isLogarithmic, hasMemory } = structure;
  const count = names.length;
  const isSmall = count <= MOST_FOR_EXACT_HESSIAN;
  const first = (program: Program): Term => (spec.burn > 0 ? program.input("skipped") : skippedSteps(spec));
  const total = (step: Step, program: Program, term: Expr): Expr => step.loop.total(term, first(program));
  const program = <Result>(
    order: Order,
    observe: (step: Step, program: Program) => Outputs,
    finish = (observed: Outputs, _start: Start<Expr>): Outputs => observed,
  ): Run<Result> => {
    const run = once(() => {
      const { program, observed, start } = describeRecursion(structure, order, observe);
      return program.compile<Sample, Result>(finish(observed, start));
    });
    return (params, sample) => run()(params, sample);
  };
  const ownValues = program<number[]>(0, (step, program) =>
    [step.logLikelihood, ...(isLogarithmic ? [step.logSensitivity()] : [])].map((term) => total(step, program, term)),
  );
  const searched = once(() => {
    const { program, observed: jet } = describeRecursion(structure, isSmall ? 2 : 1, (step, program) =>
      program.derivatives.jet(total(step, program, step.logLikelihood)),
    );
    const compile = (parts: Expr[]): Run<number[]> => program.compile(parts);
    // These formulas lack the sensitivity, and take the long sums of all the derivatives together.
    return { full: compile(jet), values: isLogarithmic || hasMemory ? ownValues : compile([jet[0]]) };
  });
  const sensitivity = program<number[]>(isSmall && spec.arch <= 1 && spec.garch <= 1 ? 2 : 1, (step, program) =>
    program.derivatives.jet(total(step, program, step.logSensitivity())),
  );
  const rough = program<number[]>(1, (step, program) => {
    const jet = program.derivatives.jet(step.logLikelihood);
    const totals = step.loop.totals([...jet, ...productsOf(jet.slice(1))], first(program));
    return totals.map((each, part) => (part > count ? mul(-1, each) : each));
  });
  const filter = <Result>(
    order: Order,
    more: (scores: Expr[], step: Step, program: Program) => Record<string, Outputs>,
  ) =>
    program<Result>(
      order,
      (step, program) => {
        const { loop, e, sigma, trend, ofReturn, logLikelihood } = step;
        const [own, joint] = [ofReturn, logLikelihood].map((term) => loop.totals([lower(term)], first(program))[0]);
        return {
          logLikelihood: own,
          joint: logLikelihood === ofReturn ? own : joint,
          residuals: loop.record(lower(e)),
          volatility: loop.record(lower(sigma)),
          ...(trend && { trend: loop.record(lower(trend)) }),
          scores: [],
          ...more(program.derivatives.jet(logLikelihood).slice(1), step, program),
        };
      },
      (observed, { omega }) => ({ ...observed, omega }) as Outputs,
    );
  const filters = ([0, 1] as const).map((order) =>
    filter<Filtered>(order, (scores, { loop }) => ({ scores: scores.map((score) => loop.record(score)) })),
  );
  const summary = filter<Filtered & { products: number[] }>(1, (scores, { loop }, program) => ({
    products: loop.totals([...times(1 + count, () => ZERO), ...productsOf(scores)], first(program)),
  }));
  const innovations = new Map<string, Run<Innovations>>();
  return {
    values: (isSearched) => (isSearched ? searched().values : ownValues),
    logLikelihood: (params, sample) => unpack(searched().full(params, sample), count),
    rough: (params, sample) => unpack(rough(params, sample), count),
    sensitivity: (params, sample) => unpack(sensitivity(params, sample), count),
    summary(params, sample) {
      const found = summary(params, sample);
      return { ...found, outer: unpack(found.products, count).hessian };
    },
    filter: (withScores) => filters[Number(withScores)],
    start: program(
      0,
      () => [],
      (_, start) => ({ ...start }),
    ),
    innovations: (of, wanted) =>
      remembered(innovations, `${of} ${wanted}`, () =>
        program(wanted ? 1 : 0, (step, program) => ({
          values: program.derivatives.jet(step[of]).map((part) => step.loop.record(part)),
          logSigma: program.derivatives.jet(total(step, program, step.logSigma)),
        })),
      ),
  };
}

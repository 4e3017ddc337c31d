// The search moves scale-free coordinates of the free parameters. This maps them to parameters in the caller's units.

import { once, remembered } from "../../base/memo.js";
import { add, constantOf, type Expr, expr, isZero, mul, sub } from "../../math/symbolic/expression.js";
import { inverse } from "../../math/symbolic/functions.js";
import { Program } from "../../math/symbolic/program.js";
import { MARGIN, type Parameter, type Scales } from "../parameter.js";
import { type Structure, valuesLookup } from "../structure.js";
import type { Params } from "../types.js";
import { type Constraint, type Equation, PERSISTENCE_RULE, persistenceOf } from "../variance/model.js";
import { isDriven, slowerOf, trendWeights } from "../variance/trend.js";
import { type Mapped, type Pattern, Position } from "./position.js";
import type { Sample } from "./sample.js";

interface Inputs extends Sample {
  fixed: number[];
}

interface Chart {
  free: Parameter[];
  implied?: string;
  /** One for each slack. */
  rules: { rule: string; isOptional: boolean }[];
  compiled(derivatives: boolean): Pattern & { run(x: Float64Array, inputs: Inputs): Mapped };
}

const charts = new WeakMap<Structure, Map<string, Chart>>();

const regressorIndex = ({ regressors }: Structure, name: string): number =>
  [...regressors.mean, ...regressors.variance].indexOf(name);

/** Beside a trend, the model's own constraints keep x stationary. */
function stationarityOf({ trend, stationarity = [] }: Equation, quick: Expr): Constraint[] {
  if (trend && isDriven(trend)) return stationarity;
  const weights = trend && trendWeights(trend);
  const total = weights ? add(weights.carry, weights.recent) : quick;
  return [{ slack: sub(1 - MARGIN, total), rule: PERSISTENCE_RULE }, ...stationarity];
}

function chartOf(structure: Structure, fixed: string[], stationary: boolean): Chart {
  const { parameters, names, model, spec, targeted } = structure;
  const summed = model.unitSum?.(spec) ?? [];
  const implied = summed.findLast((name) => !fixed.includes(name));
  const free = parameters.filter(
    ({ name }) => !fixed.includes(name) && name !== implied && !(targeted && name === "omega"),
  );

  const program = new Program(free.length, 2);
  const known = new Map<string, Expr>();
  const p = (name: string): Expr => remembered(known, name, () => program.derivatives.pin(formula(name)));
  const regressor = (name: string): Expr => program.input("columnSizes", regressorIndex(structure, name));
  const observed = { mean: program.input("observedMean"), sd: program.input("observedSd") };
  const scales: Scales = { p, mean: program.input("mean"), sd: program.input("sd"), regressor, observed };
  const formula = (name: string): Expr => {
    if (name === implied) return sub(1, add(...summed.flatMap((other) => (other === name ? [] : p(other)))));
    const index = free.findIndex((parameter) => parameter.name === name);
    if (index < 0) return program.input("fixed", names.indexOf(name));
    const { unit, origin, reciprocal } = free[index];
    const u = program.parameters[index];
    return reciprocal ? inverse(u) : add(origin?.(scales) ?? 0, mul(unit?.(scales) ?? 1, u));
  };
  const { equation, moments } = structure.build(p);
  const required = [
    ...(equation.constraints ?? []),
    ...(implied ? [{ slack: p(implied), rule: `${implied} ≥ 0` }] : []),
  ];
  const quick = persistenceOf(equation, moments);
  const persistence = model.integrated ? expr(1) : slowerOf(quick, equation.trend);
  const optional = stationary && !model.integrated ? stationarityOf(equation, quick) : [];
  const params = names.map(p);

  const compile = (jet: (formula: Expr) => Expr[]) => {
    const slopes: (Pattern["slopes"][number] & { formula: Expr })[] = [];
    const bends: (Pattern["bends"][number] & { formula: Expr })[] = [];
    params.map(jet).forEach((parts, a) => {
      for (let i = 0, part = 1 + free.length; part < parts.length; i++) {
        if (!isZero(parts[1 + i])) slopes.push({ a, i, formula: parts[1 + i] });
        for (let j = 0; j <= i; j++, part++) if (!isZero(parts[part])) bends.push({ a, i, j, formula: parts[part] });
      }
    });
    const run = program.compile<Inputs, Mapped>({
      params,
      slopes: slopes.map(({ formula }) => formula),
      bends: bends.map(({ formula }) => formula),
      persistence: jet(persistence),
      slacks: [...required, ...optional].map(({ slack }) => jet(slack)),
    });
    return { run, slopes, bends };
  };
  const [plain, full] = [
    compile((formula) => [formula]),
    once(() => compile((formula) => program.derivatives.jet(formula))),
  ];
  const rules = [...required, ...optional].map(({ rule }, i) => ({ rule, isOptional: i >= required.length }));
  return { free, implied, rules, compiled: (derivatives) => (derivatives ? full() : plain) };
}

export class Coordinates {
  readonly free: Parameter[];
  readonly rules: Chart["rules"];
  private readonly chart: Chart;
  private readonly inputs: Inputs;
  private last?: { x: number[]; derivatives: boolean; position: Position };

  constructor(
    private readonly structure: Structure,
    private readonly sample: Sample,
    fixed: Params,
    stationary: boolean,
  ) {
    const held = structure.names.filter((name) => name in fixed);
    const own = remembered(charts, structure, () => new Map<string, Chart>());
    this.chart = remembered(own, JSON.stringify([held, stationary]), () => chartOf(structure, held, stationary));
    this.free = this.chart.free;
    this.rules = this.chart.rules;
    this.inputs = { ...sample, fixed: structure.names.map((name) => fixed[name] ?? 0) };
  }

  at(x: number[], derivatives: boolean): Position {
    if (this.last?.x === x && (this.last.derivatives || !derivatives)) return this.last.position;
    const chart = this.chart.compiled(derivatives);
    const mapped = chart.run(new Float64Array(x), this.inputs);
    const position = new Position(mapped, chart, x.length);
    this.last = { x, derivatives, position };
    return position;
  }

  named(params: ArrayLike<number>): Params {
    return Object.fromEntries(this.structure.names.map((name, i) => [name, params[i]]));
  }

  /** The coordinates of a full set of parameters. */
  of(params: Params): number[] {
    const { mean, sd, columnSizes, observedMean, observedSd } = this.sample;
    const regressor = (name: string): number => columnSizes[regressorIndex(this.structure, name)];
    const scales: Scales = {
      p: valuesLookup(params),
      mean,
      sd,
      regressor,
      observed: { mean: observedMean, sd: observedSd },
    };
    return this.free.map(({ name, unit, origin, reciprocal }) =>
      reciprocal
        ? 1 / params[name]
        : (params[name] - constantOf(origin?.(scales) ?? 0)) / constantOf(unit?.(scales) ?? 1),
    );
  }
}

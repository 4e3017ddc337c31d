import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { inspect, types } from "node:util";
import { runInThisContext } from "node:vm";
import type { ConvertResult } from "tslab/dist/converter.js";
import { UsageError, VolbookError } from "../../base/errors.js";
import { built } from "../../base/installation.js";
import { loadVendored } from "../../base/vendored.js";
import { isUsersFile } from "../cache/probes.js";
import { display } from "./display.js";
import { importModule, meta, requireModule } from "./modules.js";
import { type Failure, type Frame, type Step, sourceOf } from "./protocol.js";
import { type Analysis, HELPERS, type Import, type Rewritten, rewrite, SCOPE } from "./rewrite.js";

const { createExecutor } = loadVendored<typeof import("tslab/dist/executor.js")>("tslab/dist/executor.js", {
  // It would start a thread for each step, to watch for a signal. Our interrupts come through the supervisor.
  vm: { runInThisContext: (code: string): unknown => runInThisContext(code) },
});

/** The variables of the notebook. */
export const scope: Record<string, unknown> = { display, require: requireModule };

const lineMaps = new Map<number, Rewritten["lineOf"]>();

function framesOf(stack: string): Frame[] {
  return [...stack.matchAll(/^ +at (?:async )?(?:.*? \()?(.+):(\d+):(\d+)\)?$/gm)].flatMap<Frame>(
    ([, where, ...at]) => {
      const [line, column] = at.map(Number);
      const step = Number(/^volbook-step-(\d+)$/.exec(where)?.[1]);
      // The body starts on the script's second line.
      const inCell = lineMaps.get(step)?.(line - 1, column);
      if (inCell) return { step, line: inCell };
      const file = where.startsWith("file:") ? fileURLToPath(where) : where;
      return /^(\/|\w:\\)/.test(file) && isUsersFile(file) ? { file, line } : [];
    },
  );
}

/** `outermost` is where to put the blame when the stack names no cell. */
export function failureOf(error: unknown, outermost?: Frame): Failure {
  const isError = error instanceof Error || types.isNativeError(error);
  const frames = isError ? framesOf(String(error.stack)) : [];
  if (outermost && !frames.some((frame) => "step" in frame)) frames.push(outermost);
  if (!isError) return { name: "Error", message: typeof error === "string" ? error : inspect(error), frames };
  const name = [UsageError, VolbookError].find((type) => error instanceof type)?.name ?? String(error.name);
  return { name, message: String(error.message).replaceAll(`${SCOPE}.`, ""), frames };
}

async function bind({ specifier, names }: Import): Promise<void> {
  const module = await importModule(specifier);
  for (const [local, exported] of names) {
    // Node cannot always tell which names a CommonJS module exports. A name found nowhere is that of a type.
    const owner = [module, Object(module.default)].find((candidate) => exported in candidate);
    if (exported === "*") scope[local] = module;
    else if (owner) scope[local] = owner[exported];
  }
}

/** The owner, unless it is a fitted model that lacks the parameter. */
function withParameter(owner: unknown, name: string): unknown {
  const { kind, label = "The model", params } = Object(owner);
  if (typeof kind !== "string" || !("logLikelihood" in Object(owner)) || name in Object(params)) return owner;
  const names = Object.keys(Object(params)).join(", ");
  throw new VolbookError(`${label} has no parameter "${name}". Its parameters are: ${names}.`);
}

/** Those of the ready notebooks, by their code. */
const analysed = new Map<string, Analysis>(JSON.parse(readFileSync(built("ready-cells.json"), "utf8")));

/** The compiler is slow to load, and a ready notebook runs without it. */
export const loadCompiler = () => import("./analyse.js");

export type Outcome = { value: unknown } | { failure: Failure };

/** Runs a step on tslab's executor. Once `signal` is aborted, the step goes no further than its next `await`. */
export async function runStep(step: Step, signal: AbortSignal): Promise<Outcome> {
  const { id } = step;
  let line = 1;
  try {
    const source = sourceOf(step);
    const analysis = analysed.get(source) ?? (await loadCompiler()).analyse(source);
    const { body, imports, lineOf } = rewrite(analysis, (name) => Object.hasOwn(scope, name));
    lineMaps.set(id, lineOf);
    for (const statement of imports) {
      line = statement.line;
      await bind(statement);
    }
    line = 1;
    const resume = <T>(value: T): T => {
      signal.throwIfAborted();
      return value;
    };
    const output = [
      `"use strict"; exports.value = [await __run(...exports.args)]; async function __run(${SCOPE}, ${HELPERS}) {`,
      body,
      `}\n//# sourceURL=volbook-step-${id}`,
    ].join("\n");
    return { value: await execute(resume(output), [scope, { import: importModule, meta, resume, withParameter }]) };
  } catch (error) {
    const at = error instanceof SyntaxError ? Reflect.get(error, "line") : undefined;
    return { failure: failureOf(error, { step: id, line: at ?? line }) };
  }
}

/** The executor is given code that is already converted, and its printing of values and errors is diverted. */
function execute(output: string, args: unknown[]): Promise<unknown> {
  const converted: ConvertResult = { output, diagnostics: [], hasToplevelAwait: true, lastExpressionVar: "value" };
  return new Promise((resolve, reject) => {
    const converters = { node: { convert: () => converted } };
    const executor = createExecutor(process.cwd(), converters as never, {
      log: (boxed) => resolve(boxed[0]),
      error: reject,
    });
    executor.locals.args = args;
    void executor.execute("");
  });
}

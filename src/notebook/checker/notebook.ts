import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { cacheKey, recall, remember } from "../cache/cache.js";
import type { Probe } from "../cache/probes.js";
import { type PlannedStep, planSteps } from "../executor/plan.js";
import { declaredParams, paramsDeclaration } from "../formats/params.js";
import { readNotebook } from "../formats/read.js";
import { isTemplate, templateNames, templatePath } from "../ready/templates.js";
import { type Failure, sourceOf } from "../runtime/protocol.js";
import type { Notebook } from "../types.js";
import { Checker } from "./checker.js";
import type { Source } from "./service.js";

const USES_NODE = /\b(node:|require\(|process\.)/;

/** A check that is under way. */
export interface TypeCheck {
  /** The first fault, and the modules that were read, which include those that hold only types. */
  checked: Promise<{ failure: Failure | null; modules: Probe[] }>;
  close(): void;
}

const passed = (modules: Probe[]): TypeCheck => ({
  checked: Promise.resolve({ failure: null, modules }),
  close() {},
});

const sourcesOf = (steps: PlannedStep[]): Source[] =>
  steps.map(({ step }) => ({ code: sourceOf(step), tolerant: !!step.tolerant }));

/** Whether it has the code and the parameters of a notebook that comes with volbook, whose tests check its types. */
function isReadyMade(notebook: Notebook, steps: PlannedStep[]): boolean {
  const outline = (some: Notebook, its = planSteps(some)): string =>
    JSON.stringify([Object.keys(declaredParams(some)).sort(), sourcesOf(its)]);
  const [firstLine] = steps[0].step.code.split("\n");
  return templateNames()
    .map(templatePath)
    .filter((path) => path.endsWith(".md") && readFileSync(path, "utf8").includes(firstLine))
    .some((path) => outline(readNotebook(path)) === outline(notebook, steps));
}

/** A thread that has checked once, and is several times quicker for it. */
let spare: Checker | undefined;

/**
 * Checks a whole notebook on another thread, which is kept if it will be wanted `again`. A pass is cached, and holds
 * whatever the data and the parameters' values.
 */
export function checkTypes(
  notebook: Notebook,
  steps: PlannedStep[],
  { cache, again, types = true }: { cache: boolean; again?: boolean; types?: boolean },
): TypeCheck {
  if (!types || isTemplate(notebook.path) || isReadyMade(notebook, steps)) return passed([]);
  const folder = dirname(notebook.path);
  const preamble = paramsDeclaration(declaredParams(notebook));
  const sources = sourcesOf(steps);
  const key = cache ? cacheKey("types", folder, preamble, sources) : null;
  const known = key && recall(key);
  if (known) return passed(known.probes);
  const [checker, isKept] = [spare ?? new Checker(), again || !!spare];
  spare = undefined;
  checker.open(folder, { explains: false, lean: !sources.some(({ code }) => USES_NODE.test(code)) });
  let isOurs = true;
  const checked = checker.call("checkAll", preamble, sources).then((result) => {
    if (isKept && isOurs && !spare) {
      checker.rest();
      [spare, isOurs] = [checker, false];
    }
    close();
    if (key && !result.failure) remember(key, { probes: result.modules });
    return result;
  });
  const close = (): void => {
    if (isOurs) checker.close();
    isOurs = false;
  };
  return { checked, close };
}

import { UsageError, VolbookError } from "../../base/errors.js";
import { isRecord } from "../../base/options.js";
import type { Notebook } from "../types.js";
import { shownPath } from "./place.js";

type Params = Record<string, unknown>;

/** The parameters that a notebook declares, with their defaults. */
export function declaredParams({ path, frontMatter }: Notebook): Params {
  const params = frontMatter.params ?? {};
  if (isRecord(params)) return params;
  throw new VolbookError(`${shownPath(path)}: "params" in the header must be lines of "name: default value".`);
}

/** The defaults with the caller's values over them. A misspelt name would otherwise give the default's report. */
export function resolveParams(notebook: Notebook, given: Params = {}): Params {
  const params = structuredClone(declaredParams(notebook));
  const file = shownPath(notebook.path);
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(params, name)) {
      const names = Object.keys(params).join(", ");
      const cure = names ? `Its parameters are: ${names}.` : 'Declare it under "params" in the header.';
      throw new UsageError(`${file} has no parameter "${name}". ${cure}`);
    }
    const type = typeof params[name];
    if ((type === "number" || type === "boolean") && value !== null && typeof value !== type) {
      const cure = type === "number" ? "a number" : "true or false";
      throw new UsageError(`${file}: the parameter "${name}" cannot be ${JSON.stringify(value)}. Use ${cure}.`);
    }
    // A column called 2020 arrives from the command line as a number.
    params[name] = type === "string" && ["number", "boolean"].includes(typeof value) ? String(value) : value;
  }
  return params;
}

/** The type that cells see. An empty default says nothing of what may replace it, so it is `any`. */
function typeOf(value: unknown): string {
  if (value === null || value === "") return "any";
  if (typeof value === "string") {
    return /^[a-z-]+$/.test(value) ? `import("volbook/dist/notebook/checker/word").Word<"${value}">` : "string";
  }
  if (Array.isArray(value)) return `(${[...new Set(value.map(typeOf))].join(" | ") || "any"})[]`;
  if (!isRecord(value)) return typeof value;
  const fields = Object.entries(value).map(([name, field]) => `${JSON.stringify(name)}: ${typeOf(field)}`);
  return fields.length > 0 ? `{ ${fields.join("; ")} }` : "any";
}

export const paramsDeclaration = (defaults: Params): string =>
  `declare const params: ${Object.keys(defaults).length > 0 ? typeOf(defaults) : "{}"};`;

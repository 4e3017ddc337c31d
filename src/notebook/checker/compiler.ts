import type TypeScript from "@tslab/typescript-for-tslab";
import { loadVendored } from "../../base/vendored.js";

export const COMPILER = "@tslab/typescript-for-tslab";

/** tslab's compiler. */
export const ts = loadVendored<typeof TypeScript>(COMPILER);

/** Removes the types, and leaves an ES module. */
export function transpile(code: string, fileName: string, options: TypeScript.CompilerOptions) {
  const language = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext, experimentalDecorators: true };
  return ts.transpileModule(code, { fileName, compilerOptions: { ...language, ...options } });
}

type ParsedCell = TypeScript.SourceFile & { transformFlags: number; parseDiagnostics: TypeScript.Diagnostic[] };

// The `export` makes it a module, in which `await` is a keyword.
export const parseCell = (code: string): ParsedCell =>
  ts.createSourceFile("cell.ts", `${code}\nexport {};`, ts.ScriptTarget.ES2022, true) as ParsedCell;

/** Gives each scope of a file its `locals`, and returns those of the top level. */
export function bindNames(
  file: TypeScript.SourceFile,
  options: TypeScript.CompilerOptions = { target: ts.ScriptTarget.ES2022 },
): Map<string, unknown> {
  Object(ts).bindSourceFile(file, options);
  return Object(file).locals;
}

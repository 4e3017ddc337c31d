// The compiler's own builder finds out which files each file affects, and does so twice for every cell. This one only builds.
import type TypeScript from "@tslab/typescript-for-tslab";
import { remembered } from "../../base/memo.js";
import { bindNames, ts } from "./compiler.js";

type Builder = TypeScript.BuilderProgram;
type Resolutions = { forEach(use: (found: TypeScript.ResolvedModuleWithFailedLookupLocations) => void): void };

/** Files of declarations, as last parsed on this thread. Nearly all of a first check goes to parsing them. */
const parsed = new Map<string, TypeScript.SourceFile | undefined>();

/** The names of a file and of all that it imports, however indirectly. */
function dependenciesOf(file: TypeScript.SourceFile, program: TypeScript.Program): string[] {
  const reached = new Set([file]);
  for (const next of reached) {
    (Object(next).resolvedModules as Resolutions | undefined)?.forEach(({ resolvedModule }) => {
      const imported = resolvedModule && program.getSourceFile(resolvedModule.resolvedFileName);
      if (imported) reached.add(imported);
    });
  }
  return [...reached].map(({ fileName }) => fileName);
}

/** Builds the programs of one converter. It reads each file of declarations once, and parses it only if its text is new. */
export function programBuilder(): TypeScript.CreateProgram<Builder> {
  const read = new Map<string, TypeScript.SourceFile | undefined>();
  return (roots = [], options, given, earlier) => {
    const host = given as TypeScript.CompilerHost;
    const getSourceFile: typeof host.getSourceFile = (name, ...rest) => {
      if (roots.includes(name) || !name.endsWith(".d.ts")) return host.getSourceFile(name, ...rest);
      return remembered(read, name, () => {
        const known = parsed.get(name);
        if (!known || known.text !== host.readFile(name)) parsed.set(name, host.getSourceFile(name, ...rest));
        return parsed.get(name);
      });
    };
    const keeping = { ...host, getSourceFile, getSourceFileByPath: undefined };
    const builder = ts.createAbstractBuilder(roots, options, keeping, earlier);
    // The converter reads a cell's names before anything has asked for its types.
    for (const root of roots) bindNames(builder.getSourceFile(root) as TypeScript.SourceFile, options);
    builder.getAllDependencies = (file) => dependenciesOf(file, builder.getProgram());
    return builder;
  };
}

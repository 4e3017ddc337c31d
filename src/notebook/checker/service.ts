import { resolve } from "node:path";
import type { Converter, Diagnostic } from "tslab/dist/converter.js";
import { loadVendored } from "../../base/vendored.js";
import { holds, isOurFile, isUsersFile, type Probe, probe } from "../cache/probes.js";
import { lineAt } from "../formats/place.js";
import type { Failure, Frame } from "../runtime/protocol.js";
import { createConverter, isCompleteCode } from "./converter.js";
import { runsOf } from "./runs.js";
import { isUnnameable, withoutTypesAt } from "./unnameable.js";

const { printQuickInfo } = loadVendored<typeof import("tslab/dist/inspect.js")>("tslab/dist/inspect.js");

const MODULE_NOT_FOUND = 2307;
const MOST_SHOWN = 5;
const PRELUDE = 'import { display } from "volbook";';
const LEAN_PRELUDE = 'declare const console: Record<"log" | "info" | "warn" | "error", (...values: any[]) => void>;';

/** Declarations are mostly comments, which the compiler parses though only a hover shows them. */
const DOCUMENTED = /\.d\.ts$/;
const DOC_COMMENT = /^[ \t]*\/\*\*(?!\/).*?\*\//gms;

export interface Purpose {
  /** Whether hovers will be asked for. */
  explains: boolean;
  /** Leaves out Node's types, which take half of the time, for as long as a whole notebook passes without. */
  lean: boolean;
}

export interface Source {
  code: string;
  /** Whether a fault in it is passed over. */
  tolerant: boolean;
}

/** Checks, completes and explains cells, each in the light of the declarations of those before it. */
export class TypeService {
  private converter: Converter;
  private readonly files = new Map<string, Probe>();
  private readonly installed = new Set<string>();
  private declarations = PRELUDE;

  constructor(
    private readonly folder: string,
    private readonly purpose: Purpose,
  ) {
    this.converter = this.start();
  }

  private start(): Converter {
    this.files.clear();
    return createConverter(this.folder, this.purpose.lean ? [] : ["node"], (file, text) => {
      const path = resolve(file);
      if (isUsersFile(path) && !path.endsWith("package.json")) this.files.set(path, probe("module", path));
      else if (!isUsersFile(path) && !isOurFile(path)) this.installed.add(path);
      return !this.purpose.explains && DOCUMENTED.test(path) && !isUsersFile(path)
        ? text?.replace(DOC_COMMENT, "")
        : text;
    });
  }

  private restart(): void {
    this.converter.close();
    this.converter = this.start();
  }

  /** Keeps the code's declarations if it has no fault. */
  private add(code: string): Diagnostic[] {
    let { diagnostics, declOutput } = this.converter.convert(this.declarations, code);
    if (diagnostics.length > 0 && diagnostics.every(isUnnameable)) {
      ({ diagnostics, declOutput } = this.converter.convert(this.declarations, withoutTypesAt(code, diagnostics)));
    }
    if (diagnostics.length === 0) this.declarations = declOutput ?? "";
    return diagnostics;
  }

  private failure(step: number, code: string, diagnostics: Diagnostic[]): Failure {
    const frameOf = ({ fileName, start }: Diagnostic): Frame =>
      fileName
        ? { file: resolve(this.folder, fileName), line: start.line + 1 }
        : { step, line: lineAt(code.trimEnd(), start.offset) };
    const [first] = diagnostics;
    // The links of one explanation come as diagnostics of their own, all at one place.
    const chain = diagnostics.filter(({ start }) => start.offset === first.start.offset).slice(0, MOST_SHOWN);
    const message = chain.map(({ messageText }) => messageText).join("\n  ");
    return { name: first.code < 2000 ? "SyntaxError" : "TypeError", message, frames: [frameOf(first)] };
  }

  /** The first fault of a cell in a live session, where modules may be edited and installed between cells. */
  check(step: number, code: string): Failure | null {
    if (![...this.files.values()].every(holds)) this.restart();
    let diagnostics = this.add(code);
    if (diagnostics.some((diagnostic) => diagnostic.code === MODULE_NOT_FOUND)) {
      this.restart();
      diagnostics = this.add(code);
    }
    return diagnostics.length > 0 ? this.failure(step, code, diagnostics) : null;
  }

  /** The first fault of a whole notebook, and the modules that were read. */
  checkAll(preamble: string, sources: Source[]): { failure: Failure | null; modules: Probe[] } {
    // A check of many cells costs little more than one of a single cell. Cells that pass together need no more; others are
    // halved until the fault is in one cell or gone.
    const search = (from: number, to: number): Failure | null => {
      const code = sources.slice(from, to).map((source) => source.code);
      const diagnostics = this.add(code.join("\n;\n"));
      if (diagnostics.length === 0) return null;
      if (code.length === 1) return sources[from].tolerant ? null : this.failure(from, code[0], diagnostics);
      const middle = (from + to) >> 1;
      return search(from, middle) ?? search(middle, to);
    };
    this.declarations = [PRELUDE, this.purpose.lean ? LEAN_PRELUDE : "", preamble].join("\n");
    let failure: Failure | null = null;
    for (const [from, to] of runsOf(sources.map(({ code }) => code))) failure ??= search(from, to);
    if (!failure || !this.purpose.lean) {
      const packages = [...this.installed].map((path) => probe("package", path));
      return { failure, modules: [...this.files.values(), ...packages] };
    }
    this.purpose.lean = false;
    this.restart();
    return this.checkAll(preamble, sources);
  }

  /** Drops the declarations of all cells so far. */
  forget(): void {
    this.declarations = PRELUDE;
  }

  complete(code: string, position: number): { start: number; end: number; candidates: string[] } {
    const { start, end, candidates } = this.converter.complete(this.declarations, code, position);
    return { start, end, candidates };
  }

  /** The type and documentation of the name at or just before the position, or else of the call around it. */
  inspect(code: string, position: number): string | null {
    const before = code.slice(0, position);
    const call = before.replace(/\([^()]*\)/g, (inner) => " ".repeat(inner.length)).lastIndexOf("(");
    for (const at of [position, position - 1, call - 1].filter((offset) => offset >= 0)) {
      const info = /[\w$]/.test(code[at] ?? "") && this.converter.inspect(this.declarations, code, at);
      if (info) return printQuickInfo(info);
    }
    return null;
  }

  isComplete(code: string): { completed: boolean; indent?: string } {
    return isCompleteCode(code);
  }
}

import { Checker } from "../checker/checker.js";
import { describeFailure, errorOutput, refusal } from "../executor/failure.js";
import { Session, type SessionEvent } from "../executor/session.js";
import { paramsDeclaration } from "../formats/params.js";
import { parseParamsCell } from "../formats/params-cell.js";
import type { Failure } from "../runtime/protocol.js";
import type { MimeBundle, Output } from "../types.js";
import { CellOutputs } from "./outputs.js";

const INTERRUPTED: Failure = { name: "Interrupted", message: "The cell was stopped. Variables are kept.", frames: [] };

/** Matches no call, so that evaluating it changes nothing. */
const AT_PARAMETER = /(?<![\w$.])([\w$]+(?:\.[\w$]+|\[\d+\])*\.params)\.(\w*)$/;

const inRed = (text: string): string => `\x1b[31m${text}\x1b[0m`;

/** The cells that Jupyter sends, checked and then run one at a time on the renderer's executor. */
export class LiveNotebook {
  readonly checker: Checker;
  private session: Session;
  /** Each keeps its outputs, for what it prints after it has ended. */
  private readonly cells: { code: string; count: number; outputs: CellOutputs }[] = [];
  private interrupted = false;

  constructor(private readonly folder: string) {
    this.checker = new Checker().open(folder, { explains: true, lean: false });
    this.session = this.start();
  }

  private start(): Session {
    const onEvent = (event: SessionEvent, step: number): void => {
      const outputs = this.cells[step]?.outputs;
      if (event.type === "output") outputs?.add(event.output);
      else if (event.type === "progress") outputs?.progress(event.detail);
      else if (event.type === "note")
        outputs?.add({ output_type: "stream", name: "stderr", text: `${event.detail.message}\n` });
    };
    return new Session({ folder: this.folder, live: true, onEvent });
  }

  private async run(id: number, code: string): Promise<Failure | null> {
    this.interrupted = false;
    // The parameters have the types that they would have in a render.
    const params = parseParamsCell(code);
    const fault = await this.checker.call("check", id, params ? paramsDeclaration(params) : code);
    if (fault) return fault;
    if (this.interrupted) return INTERRUPTED;
    const failure = await this.session.run({ id, code });
    const { ended } = this.session;
    if (!ended) return failure;
    this.session = this.start();
    await this.checker.call("forget");
    return refusal(`${ended.message} All variables are lost, so run the earlier cells again.`);
  }

  /** Gives the error, if the cell failed. */
  async execute(
    code: string,
    count: number,
    outputs: CellOutputs,
  ): Promise<(Output & { output_type: "error" }) | null> {
    const id = this.cells.push({ code, count, outputs }) - 1;
    const failure = await this.run(id, code);
    outputs.finish();
    if (!failure) return null;
    const locate = (step: number) => ({
      code: this.cells[step].code,
      place: (line: number) => `Cell [${this.cells[step].count}], line ${line}`,
    });
    const [headline, ...rest] = failure.frames.length > 0 ? describeFailure(failure, id, locate) : [failure.message];
    const error = errorOutput(failure, [inRed(headline), ...rest]);
    outputs.add(error);
    return error;
  }

  /** The value of an expression, or its error, as Jupyter's `user_expressions` have them. Nothing is shown. */
  async evaluate(expression: string, count: number): Promise<Record<string, unknown> & { data?: MimeBundle }> {
    let value: { data: MimeBundle } = { data: { "text/plain": "undefined" } };
    const outputs = new CellOutputs((type, content) => {
      if (type === "execute_result") value = content as typeof value;
    }, count);
    const error = await this.execute(`(${expression}\n)`, count, outputs);
    if (!error) return { status: "ok", data: value.data, metadata: {} };
    return { status: "error", ename: error.ename, evalue: error.evalue, traceback: error.traceback };
  }

  /** What may follow at a position. A fit's parameters are those that it has, which its type cannot say. */
  async complete(code: string, position: number): Promise<{ start: number; end: number; candidates: string[] }> {
    const typed = await this.checker.call("complete", code, position);
    const [, params, begun] = AT_PARAMETER.exec(code.slice(Math.max(0, position - 200), position)) ?? [];
    const names = params && (await this.evaluate(`Object.keys(${params}).join()`, 0)).data?.["text/plain"];
    if (!names) return typed;
    const candidates = String(names)
      .split(",")
      .filter((name) => name.startsWith(begun));
    return { start: position - begun.length, end: position, candidates };
  }

  interrupt(): void {
    this.interrupted = true;
    this.session.interrupt(INTERRUPTED);
  }

  async close(): Promise<void> {
    this.checker.close();
    await this.session.close();
  }
}

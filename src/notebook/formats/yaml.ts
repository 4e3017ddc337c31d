import { isDeepStrictEqual } from "node:util";
import { Document, isMap, parseDocument } from "yaml";
import { VolbookError } from "../../base/errors.js";
import { isRecord } from "../../base/options.js";
import { lineAt } from "./place.js";

/** `place` names a line of the text, counted from 1. */
export function parseMapping(text: string, place: (line: number) => string): Record<string, unknown> {
  const document = parseDocument(text, { prettyErrors: false });
  const fail = (offset: number, cause: string): never => {
    throw new VolbookError(
      `${place(lineAt(text, offset))}: ${cause}. Write "key: value", with the value in quotes if it holds ": " or starts with a symbol.`,
    );
  };
  const [error] = document.errors;
  if (error) fail(error.pos[0], `this is not valid YAML (${error.message})`);
  let value: unknown;
  try {
    value = document.toJS() ?? {};
    // An alias within its own anchor makes a value without end, which this refuses.
    JSON.stringify(value);
  } catch (cause) {
    fail(0, `this is not valid YAML (${(cause as Error).message.split("\n")[0]})`);
  }
  return isRecord(value) ? value : fail(0, "this is not a list of settings");
}

/** The YAML between the `---` lines that open a text, and what follows it. */
export function splitHeader(text: string): { header: string; rest: string } | null {
  const match = /^---[ \t]*\n(?![ \t]*\n)((?:.*\n)*?)(?:---|\.\.\.)[ \t]*(?:\n|$)/.exec(text);
  return match && { header: match[1], rest: text.slice(match[0].length) };
}

/** The header as written, changed only where the values differ, so that comments and order stay. */
export function updatedHeader(header: string | undefined, values: Record<string, unknown>): Document {
  const parsed = parseDocument(header ?? "");
  const document: Document = isMap(parsed.contents) ? parsed : new Document({});
  const update = (path: string[], before: Record<string, unknown>, after: Record<string, unknown>): void => {
    for (const key of Object.keys(before)) if (!Object.hasOwn(after, key)) document.deleteIn([...path, key]);
    for (const [key, value] of Object.entries(after)) {
      if (isDeepStrictEqual(before[key], value)) continue;
      const old = document.getIn([...path, key], true) as { comment?: string } | undefined;
      if (key === "params" && isMap(old) && isRecord(value)) update([...path, key], before[key] as never, value);
      else document.setIn([...path, key], Object.assign(document.createNode(value), { comment: old?.comment }));
    }
  };
  update([], document.toJS(), values);
  return document;
}

export const headerText = (document: Document): string => `---\n${document.toString({ lineWidth: 0 })}---`;

const OPTION_LINES = /^(?:[ \t]*\n)*(?:[ \t]*\/\/ ?\|.*(?:\n|$))+/;

/** A cell's leading `//|` lines, and the code after them. */
export function splitOptions(source: string): { lines: string; code: string } {
  const lines = OPTION_LINES.exec(source)?.[0] ?? "";
  return { lines, code: source.slice(lines.length) };
}

export const parseOptions = (source: string, place: (line: number) => string): Record<string, unknown> =>
  parseMapping(splitOptions(source).lines.replace(/^[ \t]*\/\/ ?\| ?/gm, ""), place);

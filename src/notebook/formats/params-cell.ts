// A kernel sees only cells, so in an .ipynb the parameters are a cell: `const params = { ... };`.

import JSON5 from "json5";
import { type Document, isMap, isNode, type YAMLMap } from "yaml";
import { isRecord } from "../../base/options.js";

/** The values, if the code is nothing but `const params = {...}` with plain values. */
export function parseParamsCell(source: string): Record<string, unknown> | null {
  const literal = /^(?:\s*\/\/.*\n)*\s*(?:const|let|var) params\s*=\s*(\{[\s\S]*\})[\s;]*$/.exec(source)?.[1];
  try {
    const values: unknown = JSON5.parse(literal ?? "");
    return isRecord(values) ? values : null;
  } catch {
    return null;
  }
}

const keyOf = (name: string): string => (/^[A-Za-z_$][\w$]*$/.test(name) ? name : JSON.stringify(name));

/** The cell for a header's `params`, with the comments that they have there. */
export function paramsCell(header: Document): string {
  const params = header.get("params") as YAMLMap;
  const values = header.toJS().params;
  const lines = params.items.flatMap(({ key, value }, i) => {
    const comments = [
      i === 0 && params.commentBefore,
      isNode(key) && key.commentBefore,
      isNode(value) && value.comment,
    ];
    return [
      ...comments.flatMap((comment) => (comment ? comment.split("\n").map((line) => `  //${line}`) : [])),
      `  ${keyOf(String(key))}: ${JSON5.stringify(values[String(key)], { quote: '"' })},`,
    ];
  });
  return ["const params = {", ...lines, "};"].join("\n");
}

/** Puts the comments above each parameter of the cell above that parameter in the header. */
export function copyComments(source: string, header: Document): void {
  const params = header.get("params");
  if (!isMap(params)) return;
  for (const [, comment, name] of source.matchAll(/((?:^ *\/\/.*\n)+) *"?([^\s":]+)"?:/gm)) {
    const key = params.items.find((pair) => String(pair.key) === name)?.key;
    if (isNode(key)) key.commentBefore = comment.replace(/^ *\/\//gm, "").trimEnd();
  }
}

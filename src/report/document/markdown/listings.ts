import { parseAttributes } from "../../../notebook/formats/attributes.js";
import type { Block, Code } from "../../tree/blocks.js";
import { plain } from "../../tree/walk.js";
import type { Context } from "../context.js";
import type { Reader } from "../reader.js";
import type { Node } from "../syntax/parse.js";
import { isPublished, takesRaw } from "./conditions.js";
import { floatOf } from "./floats.js";
import { rawText } from "./inlines.js";

/** Markup for one format, which any other leaves out. */
export const rawBlock = (format: string, markup: string, place: string, context: Context): Block[] =>
  takesRaw(format, context) ? [{ type: "raw", text: rawText(markup, place, context) }] : [];

/** A fenced block that is not a cell of ours: raw markup, or code to be shown. */
export function readFence({ token, place }: Node, reader: Reader): Block[] {
  const { context } = reader;
  const info = token.info.trim();
  const text = context.fillPlain(token.content).replace(/\n$/, "");
  const format = /^\{\s*=([\w-]+)\s*\}$/.exec(info)?.[1];
  if (format) return rawBlock(format, text, place, context);
  const attributes = parseAttributes(info);
  if (!isPublished(attributes, place, context)) return [];

  const engine = /^\{([a-zA-Z]\w*)[\s,}]/.exec(info)?.[1];
  if (engine) {
    const cure = /^(ts|typescript)$/.test(engine)
      ? "A cell cannot be indented or quoted."
      : "Cells are TypeScript, in {ts}.";
    context.warn(place, `this {${engine}} block is not run. ${cure} To show its code, leave the braces out.`);
    const hides = /(echo|include)\s*[:=]\s*(false|F\b)/i;
    if (hides.test(info + text) || (context.header.get(["execute", "echo"]) ?? context.header.get("echo")) === false)
      return [];
  } else if (info.includes("{")) context.allow(attributes, ["lst-cap", "filename", `.${attributes.classes[0]}`], place);

  const code: Code = { type: "code", role: "listing", text, ...(info && { language: attributes.classes[0] }) };
  const [caption, filename] = ["lst-cap", "filename"].map((key) => attributes.keys.get(key));
  const named: Block[] = filename
    ? [{ type: "paragraph", children: [{ type: "strong", children: [plain(filename)] }] }]
    : [];
  if (caption === undefined && !attributes.id?.startsWith("lst-")) return [...named, code];
  return [
    floatOf("listing", reader.words(caption ?? "", place), [...named, code], { place, label: attributes.id }, context),
  ];
}

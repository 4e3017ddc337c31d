import { stripVTControlCharacters } from "node:util";
import type { CodeCell, MimeBundle, Output } from "../../../notebook/types.js";
import { fromBundle } from "../../../present/bundle.js";
import type { Text } from "../../../present/types.js";
import type { Block, Code } from "../../tree/blocks.js";
import { forPage } from "../markdown/html.js";
import { paragraphOf } from "../markdown/paragraphs.js";
import { dataTable } from "../markdown/tables.js";
import type { Reader } from "../reader.js";
import { checkShape } from "./shapes.js";

/** A table or figure that a cell gave, with the caption and label that it brought. */
export interface Result {
  kind: "table" | "figure";
  content: Block;
  caption?: Text;
  label?: string;
}

const PICTURES = ["image/svg+xml", "image/png", "image/jpeg", "image/gif"];

const printed = (words: string, role: Code["role"] = "output"): Code => ({
  type: "code",
  role,
  text: stripVTControlCharacters(words).replace(/\n$/, ""),
});

/** Whether a report shows the output. */
export const isShown = ({ options }: Pick<CodeCell, "options">, output: Output): boolean =>
  options.include !== false &&
  options.output !== false &&
  !(output.output_type === "stream" && output.name === "stderr" && options.warning === false);

/** With `asis`, what a cell prints is Markdown. `svg` is the drawing of a figure. */
export function readOutput(
  output: Output,
  svg: string,
  asis: boolean,
  place: string,
  reader: Reader,
): (Block | Result)[] {
  const { context } = reader;
  const markdown = (source: string): Block[] => reader.passage({ source, placeOf: () => place });
  if (output.output_type === "error") return [printed(`${output.ename}: ${output.evalue}`, "error")];
  if (output.output_type === "stream") {
    return output.name === "stderr"
      ? [printed(output.text, "error")]
      : asis
        ? markdown(output.text)
        : [printed(output.text)];
  }
  const bundle: MimeBundle = output.data;
  const value = fromBundle(bundle);
  if (value) checkShape(value, place);
  if (value?.kind === "prose") return value.paragraphs.flatMap((words) => paragraphOf(context.say(words, place)) ?? []);
  if (value) {
    const content: Block =
      value.kind === "table" ? dataTable(value, place, context) : { type: "chart", spec: value.spec, svg, alt: "" };
    return [{ kind: value.kind, content, caption: value.caption, label: value.label }];
  }
  const mediaType = PICTURES.find((candidate) => typeof bundle[candidate] === "string");
  if (mediaType) {
    const base64 = Buffer.from(bundle[mediaType] as string, mediaType === "image/svg+xml" ? "utf8" : "base64").toString(
      "base64",
    );
    return [{ kind: "figure", content: { type: "image", mediaType, base64, alt: "" } }];
  }
  const { "text/html": html, "text/markdown": source = bundle["text/latex"], "text/plain": words } = bundle;
  const isTable = typeof html === "string" && /<table\b/i.test(html);
  if (typeof html === "string" && context.isWeb) {
    const content: Block = { type: "raw", text: `<div class="scroll foreign">${forPage(html, place, context)}</div>` };
    return [isTable ? { kind: "table", content } : content];
  }
  if (typeof source === "string") return markdown(source);
  if (typeof html === "string")
    context.warn(place, "this cell gives HTML, so only its plain text can be shown here. Give a table or a figure.");
  if (typeof words !== "string") return [];
  return asis ? markdown(words) : [isTable ? { kind: "table", content: printed(words) } : printed(words)];
}

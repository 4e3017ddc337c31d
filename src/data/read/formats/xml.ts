import { createRequire } from "node:module";
import { VolbookError } from "../../../base/errors.js";

const require = createRequire(import.meta.url);

type Decode = (text: string) => string;

/** What is used of saxen, which has no types. */
interface SaxParser {
  on(event: "openTag", listener: (tag: string, attributes: () => Record<string, string>, decode: Decode) => void): void;
  on(event: "text", listener: (text: string, decode: Decode) => void): void;
  on(event: "closeTag" | "error", listener: () => void): void;
  parse(xml: string): void;
  stop(): void;
}

/** Tags are given without their namespace prefix. */
interface Visitor {
  open(tag: string, attributes: () => Record<string, string>, parent: string): unknown;
  text?(text: string, tag: string, parent: string): void;
  /** Returns false to stop. */
  close?(tag: string): unknown;
}

/** Goes through a part of the workbook `name`. Only XML's own five entities and character codes are expanded. */
export function walkXml(name: string, xml: string, visitor: Visitor): void {
  if (xml === "") return;
  const parser: SaxParser = new (require("saxen").Parser)();
  const path = ["", ""];
  parser.on("openTag", (qualified, attributes, decode) => {
    const tag = qualified.slice(qualified.indexOf(":") + 1);
    const decoded = (): Record<string, string> =>
      Object.fromEntries(Object.entries(attributes()).map(([key, value]) => [key, decode(value)]));
    // Cells are nearly all of a sheet, and their attributes hold no entities.
    visitor.open(tag, tag === "c" ? attributes : decoded, path[path.length - 1]);
    path.push(tag);
  });
  parser.on("text", (text, decode) => visitor.text?.(decode(text), path[path.length - 1], path[path.length - 2]));
  parser.on("closeTag", () => {
    const tag = path.pop() ?? "";
    if (visitor.close?.(tag) === false) parser.stop();
  });
  parser.on("error", () => {
    throw new VolbookError(`${name} is a damaged or incomplete workbook. Save or download it again.`);
  });
  parser.parse(xml);
}

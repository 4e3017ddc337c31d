import type { Inline } from "../../tree/inlines.js";
import { NOT_CONTENT, plain } from "../../tree/walk.js";

/** The empty span that holds the place of what is set later. */
export type Holder = Inline & { type: "span" };

/** As in Pandoc, a citation that is all in its footnote has no space before it, and goes after a full stop or comma. */
function placeMark(inline: Inline, i: number, run: Inline[]): void {
  if (inline.type !== "citation" || inline.children.length > 0) return;
  const [before, after] = [run[i - 1], run[i + 2]];
  if (before?.type !== "text" || run[i + 1]?.type !== "footnote") return;
  const stop = (after?.type === "text" && /^[.,;:!?]/.exec(after.text)?.[0]) || "";
  run[i - 1] = plain(before.text.trimEnd() + stop);
  if (after?.type === "text") run[i + 2] = plain(after.text.slice(stop.length));
}

/** Takes the spans that held places out of every run of inlines, and joins the text that then meets. */
export function tidy(part: unknown): void {
  if (typeof part !== "object" || part === null) return;
  for (const [key, value] of Object.entries(part)) {
    if (!NOT_CONTENT.has(key) || key === "works" || key === "shortCaption") tidy(value);
  }
  if (!Array.isArray(part) || !part.some((item) => item?.type === "span" || item?.type === "text")) return;
  const isBare = (inline: Inline): inline is Holder =>
    inline.type === "span" && !inline.id && !inline.style && inline.classes.length === 0;
  const inlines = (part.splice(0) as Inline[]).flatMap((inline) => (isBare(inline) ? inline.children : inline));
  for (const inline of inlines) {
    const before: Inline | undefined = part.at(-1);
    if (inline.type === "text" && before?.type === "text") part[part.length - 1] = plain(before.text + inline.text);
    else part.push(inline);
  }
  part.forEach(placeMark);
}

// The report as a row of blocks to be laid on pages, with what each asks of the page.
import { all, create, isHeading, rectOf } from "./dom.js";

export interface Block {
  element: HTMLElement;
  /** The author's elements around it, outermost first. Each page gets a copy of them, so that their styles hold. */
  within: HTMLElement[];
  /** It starts a new page unless this share of the current one is free. */
  needs: number;
  /** Whether it goes on with the sentence before it, so that no float may come between them. */
  joined: boolean;
  /** Known once it has been on a page, and been brought within the text's width there. */
  height?: number;
  /** Of the least that a cut may leave of a table. */
  leastHeight?: number;
}

export interface Note {
  element: HTMLElement;
  height: number;
}

const LONGEST_FOOTNOTE = 300;

const OUR_WRAPPERS = "main, nav.contents, section:is(.opening, .list, .footnotes, .provenance)";
/** An element of the author's is laid out piece by piece if it holds any of these, and otherwise as one block. */
const PIECES = "figure, h1[id], h2[id], .entry, .page-break";
const WRAPPERS = ":is(section, article, div):not(.columns, .statement)";

const isForced = (value: string): boolean => /^(page|always|left|right|recto|verso)$/.test(value);

function isWrapper(element: HTMLElement, { display, breakInside }: CSSStyleDeclaration): boolean {
  if (element.querySelector("main, section.provenance")) return true;
  if (!element.matches(WRAPPERS) || display !== "block" || breakInside === "avoid") return false;
  const breaks = (inner: Element): boolean =>
    isForced(getComputedStyle(inner).breakBefore) || isForced(getComputedStyle(inner).breakAfter);
  return element.querySelector(PIECES) !== null || [...element.children].some(breaks);
}

/** Displayed mathematics is part of a sentence, and so is what follows a paragraph that has not ended its own. */
function isJoined(element: HTMLElement, before: HTMLElement | undefined): boolean {
  if (!before?.matches("p:not([class]), .resumed, .equation") || isHeading(element) || element.tagName === "FIGURE")
    return false;
  if (element.matches(".equation, .resumed")) return true;
  return before.tagName === "P" ? !/[.!?][\s\d"”’“)]*$/.test(before.textContent) : /^\p{Ll}/u.test(element.textContent);
}

export function blocksOf(body: HTMLElement): Block[] {
  const blocks: Block[] = [];
  let needs = 0;
  const add = (element: HTMLElement, within: HTMLElement[]): void => {
    blocks.push({ element, within, needs, joined: isJoined(element, blocks.at(-1)?.element) });
    needs = 0;
  };
  const enter = (parent: HTMLElement, within: HTMLElement[]): void => {
    /** Takes text and inline elements that are in no block. */
    let loose: HTMLElement | null = null;
    for (const node of [...parent.childNodes]) {
      const style = node instanceof Element ? getComputedStyle(node) : null;
      if (node instanceof Comment || style?.display === "none") continue;
      if (!style || style.display.startsWith("inline")) {
        if (!loose && node instanceof Text && !node.data.trim()) continue;
        if (!loose) {
          loose = create("div");
          add(loose, within);
        }
        loose.append(node);
        continue;
      }
      loose = null;
      const element = node as HTMLElement;
      const breaksAfter = isForced(style.breakAfter);
      needs = Math.max(needs, isForced(style.breakBefore) ? 1 : Number(style.getPropertyValue("--needs")));
      if (element.matches(OUR_WRAPPERS)) enter(element, within);
      else if (isWrapper(element, style)) enter(element, [...within, element]);
      else if (!element.matches(".page-break")) add(element, within);
      if (breaksAfter) needs = 1;
    }
  };
  enter(body, []);
  return blocks;
}

/** The footnotes, by the id of the mark of each. One that is too long for the foot of a page stays at the end. */
export function takeNotes(): Map<string, Note> {
  const measured = all(document, ".footnote").map(
    (element) => [element.id.replace("fn", "fnref"), { element, height: rectOf(element).height + 4 }] as const,
  );
  const notes = measured.filter(([mark, { height }]) => height <= LONGEST_FOOTNOTE && document.getElementById(mark));
  for (const [, { element }] of notes) element.remove();
  return new Map(notes);
}

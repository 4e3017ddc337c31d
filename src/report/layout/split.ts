// Cuts a block that runs over the foot of a page. Each function returns the remainder, or null if there is no good cut.
import { all, rectOf, shellOf } from "./dom.js";
import { continuation, headingsOf } from "./fit.js";

/** How far down the page a node may reach, given the footnotes that are called for up to its end. */
export type Limit = (node: Node) => number;

/** Rows of a long table that wait outside the document, so that the browser does not lay them out for every page. */
const reserves = new WeakMap<HTMLElement, HTMLTableRowElement[]>();
/** Of each row, as it was when its table was whole. */
const heights = new WeakMap<HTMLTableRowElement, number>();
/** Rows beyond a page's worth that are laid out all the same, so that the cut can be chosen. */
const SPARE_ROWS = 6;

const bodyRows = (table: HTMLTableElement): HTMLTableRowElement[] =>
  [...table.rows].filter((row) => row.parentElement !== table.tHead);

export const tableIn = (block: HTMLElement): HTMLTableElement | null =>
  block.matches(".table") ? block.querySelector<HTMLTableElement>(":scope > .scroll table") : null;

/** The height of a table's block down to the end of its first rows. */
export function heightOfStart(block: HTMLElement, rows: number): number {
  const table = tableIn(block);
  return rectOf((table && bodyRows(table)[rows - 1]) ?? block).bottom - rectOf(block).top;
}

function moreThanAPage(rows: HTMLTableRowElement[], page: number): number {
  let count = 0;
  for (let filled = 0; count < rows.length && filled <= page; count++) filled += heights.get(rows[count]) ?? 0;
  return count + SPARE_ROWS;
}

/** A row of standard errors, or any other without a name, stays with the row above. */
const isNamed = (row: HTMLTableRowElement): boolean => row.cells[0]?.textContent.trim() !== "";

/** Brings in the rows of a table that wait outside the document. */
export function takeReserves(block: HTMLElement): void {
  const rows = reserves.get(block);
  if (rows) tableIn(block)?.tBodies[0].append(...rows);
  reserves.delete(block);
}

export function splitTable(
  figure: HTMLElement,
  table: HTMLTableElement,
  limit: Limit,
  least: number,
): HTMLElement | null {
  const rows = bodyRows(table);
  const room = rows.filter((row) => rectOf(row).bottom + 8 <= limit(row)).length;
  const most = Math.min(room, rows.length - least);
  const named = rows.findLastIndex((row, i) => i <= most && isNamed(row));
  const count = named >= Math.max(least, most - 3) ? named : most;
  if (count < least) return null;

  // Both parts keep the columns' widths, and so the rows keep their heights.
  const headings = headingsOf(table).map((cell) => [cell, rectOf(cell).width] as const);
  for (const row of rows) heights.set(row, rectOf(row).height);
  const page = (figure.closest(".flow") as HTMLElement).clientHeight;
  figure.style.width = `${rectOf(figure).width}px`;
  for (const [cell, width] of headings) cell.style.width = `${width}px`;

  const rest = continuation(figure);
  const copy = rest.appendChild(shellOf(table.parentElement as HTMLElement)).appendChild(shellOf(table));
  if (table.tHead) copy.append(table.tHead.cloneNode(true));
  const later = [...rows.slice(count), ...(reserves.get(figure) ?? [])];
  for (const row of rows.slice(count)) row.remove();
  const shown = moreThanAPage(later, page);
  copy.createTBody().append(...later.slice(0, shown));
  reserves.set(rest, later.slice(shown));
  rest.append(...all(figure, ":scope > .scroll ~ *"));
  return rest;
}

/** The words, formulas and pictures of a block, as ranges. */
function* atomsOf(node: Node): Generator<Range> {
  if (node instanceof Text) {
    for (const word of node.data.matchAll(node.parentElement?.closest("pre") ? /.{1,40}/g : /[^\s-]+-?|-/g)) {
      const range = new Range();
      range.setStart(node, word.index);
      range.setEnd(node, word.index + word[0].length);
      yield range;
    }
  } else if (node instanceof Element && node.matches(".katex, .equation, .footnote-ref, figure, table, img, svg")) {
    const range = new Range();
    range.selectNode(node);
    yield range;
  } else {
    for (const child of node.childNodes) yield* atomsOf(child);
  }
}

/** Where each line starts and ends, and how far down it reaches. */
function linesOf(block: HTMLElement) {
  const lines: { start: Range; end: Range; bottom: number }[] = [];
  for (const atom of atomsOf(block)) {
    const rects = [...atom.getClientRects()];
    if (rects.length === 0) continue;
    const [first, bottom] = [rects[0], Math.max(...rects.map((rect) => rect.bottom))];
    const last = lines.at(-1);
    if (!last || first.top + first.height / 2 > last.bottom) lines.push({ start: atom, end: atom, bottom });
    else Object.assign(last, { end: atom, bottom: Math.max(last.bottom, bottom) });
  }
  return lines;
}

/** Leaves at least `least` lines on either page. */
export function splitLines(block: HTMLElement, limit: Limit, least: number): HTMLElement | null {
  const lines = linesOf(block);
  const lastNode = ({ end }: { end: Range }): Node =>
    end.endContainer.childNodes[end.endOffset - 1] ?? end.endContainer;
  const room = lines.filter((line) => line.bottom + 3 <= limit(lastNode(line))).length;
  const count = Math.min(room, lines.length - least);
  if (count < least) return null;

  // A cut at the very start of a list item or a paragraph moves out before it.
  const { start } = lines[count];
  const range = new Range();
  range.setStart(start.startContainer, start.startOffset);
  const isAtStart = ({ startContainer: node, startOffset: offset }: Range): boolean =>
    node instanceof Text
      ? offset === 0
      : [...node.childNodes].slice(0, offset).every((child) => child instanceof Text && !child.data.trim());
  while (range.startContainer !== block && isAtStart(range)) range.setStartBefore(range.startContainer);
  const inside = (
    range.startContainer instanceof Text ? range.startContainer.parentElement : range.startContainer
  ) as Element;
  const [paragraph, item] = [inside.closest("p, li"), inside.closest("li")];
  range.setEnd(block, block.childNodes.length);

  const rest = shellOf(block);
  block.classList.add("goes-on");
  rest.append(range.extractContents());
  const midParagraph = paragraph && !inside.matches("ul, ol") && !paragraph.querySelector("br, p, li");
  if (midParagraph && getComputedStyle(paragraph).textAlign === "justify") paragraph.classList.add("cut");
  if (item) rest.querySelector("li")?.classList.add("resumed");
  if (block instanceof HTMLOListElement)
    rest.setAttribute("start", String(block.start + block.children.length - (item ? 1 : 0)));
  return rest;
}

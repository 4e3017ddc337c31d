// One page as it fills: its flow of blocks, and the footnotes that they call for.
import type { Block, Note } from "./blocks.js";
import { all, create, isHeading, rectOf } from "./dom.js";
import { fitWidths, shorten } from "./fit.js";
import { heightOfStart, type Limit, splitLines, splitTable, tableIn, takeReserves } from "./split.js";

/** How far a block may be bent to fit: a figure's least scale, and the fewest rows or lines that a cut may leave. */
export interface Effort {
  scale: number;
  /** Null allows no cut. */
  rows: number | null;
  lines: number | null;
}

export const EFFORT = {
  /** When floats wait for the top of the next page. */
  whole: { scale: 0.92, rows: null, lines: null },
  usual: { scale: 0.92, rows: null, lines: 2 },
  /** When a gap would be left otherwise. */
  tight: { scale: 0.8, rows: 4, lines: 2 },
  /** When even an empty page is too small. */
  utmost: { scale: 0.05, rows: 1, lines: 1 },
} satisfies Record<string, Effort>;

const RULE_ABOVE_NOTES = 22;
const MOST_STRETCH = 26;

export class Sheet {
  readonly blocks: Block[] = [];
  readonly page = create("div", { className: "page" });
  readonly head = create("div", { className: "running-head", ariaHidden: "true" });
  readonly flow = create("div", { className: "flow" });
  readonly number = create("div", { className: "page-number", ariaHidden: "true" });
  private readonly foot = create("div", { className: "foot" });
  /** The author's element that each copy on this page stands for. */
  private readonly originals = new Map<Element | null, HTMLElement>();

  /** `notes` are by the id of a mark in the text. */
  constructor(
    root: HTMLElement,
    private readonly notes: Map<string, Note>,
  ) {
    root.appendChild(this.page).append(this.head, this.flow, this.foot, this.number);
  }

  private get marks(): HTMLElement[] {
    return this.notes.size === 0 ? [] : all(this.flow, ".footnote-ref a").filter(({ id }) => this.notes.has(id));
  }

  private get limit(): Limit {
    const [{ bottom }, { marks }] = [rectOf(this.flow), this];
    return (node) => {
      const isAfter = (mark: Node): boolean =>
        !node.contains(mark) && (node.compareDocumentPosition(mark) & Node.DOCUMENT_POSITION_FOLLOWING) > 0;
      const heights = marks.filter((mark) => !isAfter(mark)).map(({ id }) => (this.notes.get(id) as Note).height);
      return bottom - heights.reduce((sum, height) => sum + height, heights.length > 0 ? RULE_ABOVE_NOTES : 0);
    };
  }

  /** In pixels; negative if the page is overfull. */
  private get room(): number {
    const last = this.flow.lastElementChild;
    return this.limit(this.flow) - (last ? rectOf(last).bottom : rectOf(this.flow).top);
  }

  get freeShare(): number {
    return this.room / this.flow.clientHeight;
  }

  /** Whether it holds nothing but headings, so that a new page would be no better. */
  get isFresh(): boolean {
    return this.blocks.every(({ element }) => isHeading(element));
  }

  get endsInHeading(): boolean {
    return isHeading(this.blocks.at(-1)?.element);
  }

  private add(block: Block): void {
    if (this.blocks.at(-1) === block) return;
    let parent: Element = this.flow;
    for (const original of block.within) {
      if (this.originals.get(parent.lastElementChild) !== original) {
        const copy = parent.appendChild(original.cloneNode(false) as HTMLElement);
        copy.classList.add("carried");
        this.originals.set(copy, original);
      }
      parent = parent.lastElementChild as Element;
    }
    parent.append(block.element);
    this.blocks.push(block);
  }

  takeBack(): Block {
    const block = this.blocks.pop() as Block;
    let outermost = block.element;
    while (outermost.parentElement !== this.flow && outermost.parentElement?.children.length === 1) {
      outermost = outermost.parentElement;
    }
    outermost.remove();
    return block;
  }

  /**
   * Adds a block to measure it and bring it within the text's width. It stays, since to move it is to lay it out anew:
   * follow this with `take` or `takeBack`. Returns the further parts of a table that was split by columns.
   */
  tryOn(block: Block): Block[] {
    const { element } = block;
    this.add(block);
    fitWidths(element);
    const parts: Block[] = [];
    for (let next = element.nextElementSibling; next instanceof HTMLElement; next = element.nextElementSibling) {
      parts.push({ ...block, element: next, needs: 0 });
      next.remove();
    }
    block.height = rectOf(element).height;
    block.leastHeight = heightOfStart(element, EFFORT.tight.rows);
    return parts;
  }

  /** False for a float that cannot fit, however it is bent, which then need not be laid out again. */
  mayHold({ element, height = 0, leastHeight = 0 }: Block, { scale, rows }: Effort): boolean {
    const isCut = rows !== null || height > this.flow.clientHeight;
    const needed = element.matches(".figure") ? scale * height : isCut ? leastHeight : Math.max(height, leastHeight);
    return this.isFresh || this.room >= needed;
  }

  /** Adds as much of the block as it can. Returns false for nothing, true for all, or else the remainder. */
  take(block: Block, asked: Effort): boolean | Block {
    const { element } = block;
    this.add(block);
    const isFirst = this.blocks.every((other) => other === block || isHeading(other.element));
    const effort = isFirst ? EFFORT.utmost : asked;
    // The rest of a table may have become shorter than it was.
    if (this.room >= -0.5) takeReserves(element);
    const over = -this.room;
    if (over <= 0.5 || (isFirst && shorten(element, over))) return true;
    const outcome = this.bend(element, over, effort);
    if (outcome) return outcome === true || { ...block, element: outcome, needs: 0, joined: true, height: 0 };
    if (effort !== EFFORT.utmost) {
      this.takeBack();
      return false;
    }
    takeReserves(element);
    element.style.zoom = String(Math.max(0.05, 1 - (2 - this.room) / rectOf(element).height));
    return true;
  }

  private bend(element: HTMLElement, over: number, effort: Effort): boolean | HTMLElement | null {
    const pictures = element.matches(".figure") ? all(element, ":scope > img, :scope > .chart > svg") : [];
    if (pictures.length === 1) {
      const { width, height } = rectOf(pictures[0]);
      const scale = 1 - (over + 1) / height;
      if (scale >= effort.scale) Object.assign(pictures[0].style, { width: `${width * scale}px`, height: "auto" });
      return scale >= effort.scale;
    }
    const table = tableIn(element);
    if (table) {
      const isLong = rectOf(element).height > this.flow.clientHeight;
      const least = isLong ? EFFORT.tight.rows : effort.rows;
      const cut = (rows: number): HTMLElement | null => splitTable(element, table, this.limit, rows);
      return least !== null && (cut(least) ?? (effort.rows === 1 && cut(1)));
    }
    if (effort.lines === null || element.matches(".figure, .columns")) return false;
    const isWhole = isHeading(element) || getComputedStyle(element).breakInside === "avoid";
    return (!isWhole || effort === EFFORT.utmost) && splitLines(element, this.limit, effort.lines);
  }

  /** Removes the headings at the foot of the page, which belong with what follows. */
  takeBackHeadings(): Block[] {
    const headings: Block[] = [];
    while (this.endsInHeading) headings.unshift({ ...this.takeBack(), needs: 0 });
    return headings;
  }

  /** Shares what is left of a full page among the spaces around its tables and figures, and above its headings. */
  stretch(): void {
    const blocks = [...this.flow.children] as HTMLElement[];
    const gaps = blocks.slice(1).flatMap((block, i) => {
      const elastic =
        !isHeading(blocks[i]) && (isHeading(block) || block.matches("figure") || blocks[i].matches("figure"));
      return elastic ? { block, gap: rectOf(block).top - rectOf(blocks[i]).bottom } : [];
    });
    const extra = Math.min(MOST_STRETCH, Math.max(0, this.room - 1) / gaps.length);
    for (const { block, gap } of gaps) block.style.marginTop = `${gap + extra}px`;
  }

  addNotes(): void {
    this.foot.append(...this.marks.map(({ id }) => (this.notes.get(id) as Note).element));
  }
}

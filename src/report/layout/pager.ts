import type { Block, Note } from "./blocks.js";
import { isHeading } from "./dom.js";
import { EFFORT, type Effort, Sheet } from "./sheet.js";

/** The share of a page that may be left empty so that floats stay in their chapter, or in their section. */
const GAP: Record<string, number> = { H1: 0.33, H2: 0.15 };
/** A table that would fit on the next page is cut only to fill a gap larger than this. */
const GAP_WORTH_A_CUT = 0.3;
/** A paragraph is kept whole, so that floats may head the next page, if that leaves no more than this; or once overdue. */
const GAP_FOR_FLOATS = { usual: 0.08, overdue: 0.3 };

const kindOf = ({ element }: Block): string => element.classList[0];

/** Fills pages. Tables and figures wait while text fills the page, as in LaTeX, but never come within a sentence. */
export class Pager {
  readonly sheets: Sheet[] = [];
  private sheet: Sheet;
  /** Floats that found no room yet. Tables keep their order, and so do figures; the rest of a cut table goes first. */
  private waiting: Block[] = [];
  /** Whether this page began within a sentence, so that the floats have not had their turn on it. */
  private isOwed = false;
  /** Whether floats have had to let the top of this page go by. */
  private isOverdue = false;

  constructor(
    private readonly root: HTMLElement,
    private readonly notes: Map<string, Note>,
  ) {
    this.sheet = this.addSheet();
  }

  private addSheet(): Sheet {
    this.sheet = new Sheet(this.root, this.notes);
    this.sheets.push(this.sheet);
    return this.sheet;
  }

  private isBlocked(float: Block, ahead = this.waiting): boolean {
    return ahead.some((other) => kindOf(other) === kindOf(float));
  }

  /** The effort that is worth making to fill the gap on this page with a float. */
  private effortFor(float: Block): Effort {
    return kindOf(float) === "figure" || this.sheet.freeShare > GAP_WORTH_A_CUT ? EFFORT.tight : EFFORT.usual;
  }

  /** Places the waiting floats that fit. True if one was cut, which fills the page. */
  private release(tight: boolean): boolean {
    const left: Block[] = [];
    let rest: Block | null = null;
    for (let float = this.waiting.shift(); float; float = this.waiting.shift()) {
      const effort = tight ? this.effortFor(float) : EFFORT.usual;
      const isFree: boolean = !rest && !this.isBlocked(float, left) && this.sheet.mayHold(float, effort);
      if (isFree && float.height === undefined) this.waiting.unshift(...this.sheet.tryOn(float));
      const outcome: boolean | Block = isFree && this.sheet.take(float, effort);
      if (!outcome) left.push(float);
      else if (outcome !== true) rest = outcome;
    }
    this.waiting = rest ? [rest, ...left] : left;
    this.isOwed = false;
    return rest !== null;
  }

  private turn(inSentence = false): void {
    if (!inSentence && !this.sheet.endsInHeading) this.release(true);
    this.sheet.stretch();
    this.addSheet();
    this.isOwed = inSentence && this.waiting.length > 0;
    this.isOverdue = this.isOwed;
    if (!inSentence && this.release(false)) this.turn();
  }

  /** Lets waiting floats catch up before a heading, unless that would leave more than `gap` of a page empty. */
  private catchUp(gap: number): void {
    while (this.waiting.length > 0 && !this.sheet.endsInHeading) {
      this.release(true);
      if (this.waiting.length === 0 || this.sheet.freeShare > gap) return;
      this.turn();
    }
  }

  /** Whether a block that starts a sentence had better start the next page, after the floats, than be cut. */
  private yields({ joined }: Block): boolean {
    return (
      !joined && this.waiting.length > 0 && this.sheet.freeShare <= GAP_FOR_FLOATS[this.isOverdue ? "overdue" : "usual"]
    );
  }

  /** Places one block, and returns those that have to go back in the queue. */
  place(block: Block, next: Block | undefined): Block[] {
    const { element, needs, joined } = block;
    if (this.isOwed && !joined && !this.sheet.endsInHeading && this.release(false)) this.turn();
    if (Object.hasOwn(GAP, element.tagName)) this.catchUp(GAP[element.tagName]);
    if (needs >= 1) this.catchUp(1);
    if (needs >= 1 && this.sheet.blocks.length > 0) this.turn();
    else if (needs > 0 && !this.sheet.isFresh && this.sheet.freeShare < needs) {
      const headings = this.sheet.takeBackHeadings();
      this.turn();
      if (headings.length > 0) return [...headings, { ...block, needs: 0 }];
    }

    const isFloat = element.matches("figure.table, figure.figure");
    // A float that is all there is under a heading stays with it, and so does one that has no number to be found by.
    const isAlone = this.sheet.endsInHeading && (!next || isHeading(next.element) || next.element.matches("figure"));
    const mayWait = isFloat && !isAlone && !joined && element.querySelector("figcaption") !== null;
    const effort = isFloat
      ? mayWait
        ? EFFORT.usual
        : this.effortFor(block)
      : this.yields(block)
        ? EFFORT.whole
        : EFFORT.usual;
    const isBlocked = isFloat && !joined && this.isBlocked(block);
    // It is measured when its turn comes, and then need not be laid out again if it fits.
    const parts = block.height === undefined && !(isBlocked && mayWait) ? this.sheet.tryOn(block) : [];
    if (isBlocked && this.sheet.blocks.at(-1) === block) this.sheet.takeBack();
    const outcome = !isBlocked && this.sheet.take(block, effort);
    if (outcome === true) return parts;
    if (mayWait) {
      this.waiting = outcome ? [outcome, ...this.waiting] : [...this.waiting, block];
      if (outcome) this.turn();
      return parts;
    }
    const back = outcome ? [outcome] : [...this.sheet.takeBackHeadings(), { ...block, needs: 0 }];
    // The rest of a table that stays with its heading also goes before the floats.
    this.turn(back[0].joined);
    return [...back, ...parts];
  }

  finish(): void {
    while (this.waiting.length > 0) {
      this.release(true);
      if (this.waiting.length > 0) this.turn();
    }
    if (this.sheet.blocks.length === 0 && this.sheets.length > 1) this.sheets.pop()?.page.remove();
  }
}

import { remembered } from "../../../base/memo.js";
import type { Block, Callout, Equation, Float, Heading, Theorem } from "../../tree/blocks.js";
import type { Inline, TargetKind } from "../../tree/inlines.js";
import { BY_APPENDIX } from "../../tree/kinds.js";
import { joined, nodesIn, plain, wordsOf } from "../../tree/walk.js";
import type { Context, Origin } from "../context.js";
import { kindOf, nameOf, prefixOf, type Target } from "../labels.js";

const letter = (index: number): string =>
  (index > 26 ? letter(Math.floor((index - 1) / 26)) : "") + String.fromCharCode(65 + ((index - 1) % 26));

/** The level of a heading that is no part of the outline. */
const MINOR = 4;

/** Makes the notebook's highest level of heading level 1. */
export function levelHeadings(body: Block[]): void {
  const headings = nodesIn(body).filter((node) => node.type === "heading");
  const top = headings.reduce(
    (least, { level, classes }) => (classes.includes("minor") ? least : Math.min(least, level)),
    6,
  );
  for (const heading of headings) heading.level = heading.classes.includes("minor") ? MINOR : heading.level - top + 1;
}

/** Gives out numbers and ids in the order of reading, and tells the context's labels what they stand for. */
export class Numbering {
  private readonly counts = new Map<TargetKind, number>();
  private readonly groups = new Map<object, Target[]>();
  private sections: number[] = [];
  private inAppendices = false;

  constructor(private readonly context: Context) {}

  add(node: Block | Inline): void {
    const origin = this.context.origins.get(node);
    if (!origin) return;
    if (node.type === "heading") this.heading(node, origin);
    else if (node.type === "float" && !node.id) this.float(node, origin);
    else if (node.type === "equation") this.equation(node, origin);
    else if (node.type === "theorem" || node.type === "callout") this.statement(node, origin);
    else if ((node.type === "span" || node.type === "division") && origin.label) {
      node.id = this.id(origin.label);
      this.define(origin, { kind: "section", id: node.id, number: "" });
    }
  }

  /** The ids of bibliography entries and of footnotes, and that of the printer's own style, are not for the author. */
  private id(wish: string): string {
    const id = this.context.labels.claimId(wish);
    return /^(ref-|fn(ref)?\d|curtain$)/i.test(id) ? this.id(`at-${id}`) : id;
  }

  private next(kind: TargetKind): string {
    this.counts.set(kind, (this.counts.get(kind) ?? 0) + 1);
    return `${this.inAppendices && BY_APPENDIX.includes(kind) ? `${letter(this.sections[0])}.` : ""}${this.counts.get(kind)}`;
  }

  private define({ label, place }: Origin, ...targets: Target[]): Target[] {
    const { labels, presumed } = this.context;
    if (label && !labels.targets.has(label)) labels.targets.set(label, targets);
    // Two alternatives may share a label, and both are shown where their conditions are not known.
    else if (label && presumed.size === 0)
      this.context.warn(place, `the label ${label} is used twice. Rename this one.`);
    return targets;
  }

  /** Chapters after an appendix are appendices too. */
  private heading(heading: Heading, origin: Origin): void {
    const { numberSections, numberDepth, theme } = this.context.settings;
    const { level, classes } = heading;
    const marked = level === 1 && classes.includes("appendix");
    if (level > 1 && classes.includes("appendix") && !this.inAppendices) {
      this.context.ignore(origin.place, "the class appendix on a section", "Make it a chapter.");
    }
    if (marked && !this.inAppendices) [this.inAppendices, this.sections] = [true, []];
    if (marked || (numberSections && level <= numberDepth && origin.counted)) {
      this.sections = Array.from({ length: level }, (_, i) => (this.sections[i] ?? 0) + (i === level - 1 ? 1 : 0));
      if (this.inAppendices && level === 1) for (const kind of BY_APPENDIX) this.counts.delete(kind);
      heading.number = this.sections
        .map((count, i) => (i === 0 && this.inAppendices ? letter(count) : count))
        .join(".");
    }
    heading.appendix = this.inAppendices;
    heading.id = this.id(origin.label ?? wordsOf(heading.children).toLowerCase());
    const kind = level > 1 ? "section" : heading.appendix ? "appendix" : theme === "thesis" ? "chapter" : "section";
    this.define(origin, { kind, id: heading.id, number: heading.number, title: heading.children });
  }

  /** A panel is given its letter, and the number of the float that holds it. */
  private float(float: Float, origin: Origin, panel?: { letter(): string; of: string }): void {
    const { label, group, place, counted } = origin;
    const { kind } = float;
    const isCounted = counted || group || label || float.caption.length > 0;
    float.number = isCounted ? (panel?.letter() ?? this.next(kind)) : "";
    const number = (panel?.of ?? "") + float.number;
    float.id = this.id(group?.label ?? label ?? `${prefixOf(kind)}-${float.number ? number : "unnumbered"}`);
    const target = { kind, id: float.id, number };
    if (group) {
      const targets = remembered(this.groups, group, () => this.define({ place, label: group.label }));
      // The second of a cell's results is also LABEL-2, and so on.
      if (targets.push(target) > 1 && !this.context.labels.targets.has(float.id))
        this.define({ place, label: float.id }, target);
    }
    // A result's own label gives way to another's in silence, if its cell has named it.
    if (label !== group?.label && !(group && this.context.labels.targets.has(label ?? ""))) this.define(origin, target);

    let count = 0;
    const within = { letter: () => letter(++count).toLowerCase(), of: number };
    for (const inner of nodesIn(float.content)) {
      if (inner.type === "float" && !inner.id) this.float(inner, this.context.origins.get(inner) as Origin, within);
    }
  }

  private equation({ rows }: Equation, whole: Origin): void {
    const targets = rows.flatMap((row): Target[] => {
      const origin = this.context.origins.get(row) as Origin;
      if (!row.tagged && !origin.counted) return [];
      row.number ??= this.next("equation");
      row.id = this.id(origin.label ?? `eq-${row.number}`);
      return this.define(origin, { kind: "equation", id: row.id, number: row.number });
    });
    // Where the first row has a label of its own, Quarto's is another name for it.
    if (whole.label !== this.context.origins.get(rows[0])?.label) this.define(whole, ...targets.slice(0, 1));
  }

  private statement(node: Theorem | Callout, origin: Origin): void {
    const { label } = origin;
    const kind = node.kind === "proof" ? "section" : node.kind;
    if (label) {
      node.id = this.id(label);
      if (node.kind !== "proof" && (node.type === "theorem" || kindOf(label))) node.number = this.next(kind);
      this.define(origin, { kind, id: node.id, number: node.number, title: node.title });
    }
    if (node.type === "theorem" || (node.title.length > 0 && !node.number)) return;
    const name = [plain(`${nameOf(kind, this.context.settings.lang)} ${node.number}`.trim())];
    node.title = node.title.length > 0 ? joined([name, node.title], ": ") : name;
  }
}

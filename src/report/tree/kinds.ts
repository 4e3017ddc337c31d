// What the builder and the writers must agree on about the kinds of things that are numbered.
import type { CalloutKind, TargetKind, TheoremKind } from "./inlines.js";

export const CALLOUTS: CalloutKind[] = ["note", "tip", "important", "warning", "caution"];

export const isCallout = (kind: TargetKind): boolean => CALLOUTS.some((callout) => callout === kind);

/** These start again in each appendix: 1, 2, A.1. All else is counted through the whole document. */
export const BY_APPENDIX: TargetKind[] = ["table", "figure", "listing", "equation"];

/** Whether it claims something, and so is set in italics, as a definition or an example is not. */
export const isClaim = (kind: TheoremKind | "proof"): boolean =>
  ["theorem", "lemma", "corollary", "proposition", "conjecture"].includes(kind);

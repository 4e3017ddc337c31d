// The verdicts on the series, with their reasons.
import { whole } from "../../present/tables/cells.js";
import type { Span, Text } from "../../present/types.js";
import { plainText, text } from "../../present/typeset/text.js";
import type { Doubt, SeriesFindings, Verdict } from "../findings/types.js";
import { cureOf, type DoubtOf, decisive, reasonsOf, remarksOf } from "./doubts.js";
import { move } from "./numbers.js";
import {
  about,
  clauses,
  inGroups,
  list,
  type Maybe,
  MOST_NAMES,
  on,
  type Passage,
  passage,
  scope,
  sentences,
} from "./words.js";

const MEANINGS: Record<Verdict, string> = {
  sound: "No serious fault was found in the data or the models.",
  caution: "",
  unusable: "The data will not bear a model, so no volatility or risk is given.",
};

function verdicts(all: SeriesFindings[]): Span[] {
  if (all.length === 1) {
    const [{ verdict }] = all;
    return sentences({ strong: `Verdict: ${verdict}.` }, MEANINGS[verdict]);
  }
  const some = about(all);
  const parts = (["sound", "caution", "unusable"] as const).map((verdict) =>
    some(
      (found) => found.verdict === verdict,
      (them, own) =>
        text`${verdict}${own.length > MOST_NAMES && own.length < all.length ? text` for ${whole(own.length)} series` : them}`,
    ),
  );
  return sentences(
    { strong: text`Verdict: ${clauses(parts)}.` },
    all.every(({ verdict }) => verdict === "sound") && MEANINGS.sound,
  );
}

/** The remarks on several series, by their kind. A few jumps are named if `inFull`. */
function gathered(all: SeriesFindings[], inFull: boolean): Span[] {
  const some = about(all);
  const remark = <K extends Doubt["kind"]>(found: SeriesFindings, kind: K): DoubtOf<K> | undefined =>
    found.doubts.find((doubt): doubt is DoubtOf<K> => doubt.kind === kind && doubt.weight === "sound");
  const has = (kind: Doubt["kind"]) => (found: SeriesFindings) => remark(found, kind) !== undefined;
  const largest = (found: SeriesFindings): Span[] =>
    (remark(found, "jumps")?.jumps ?? [])
      .slice(0, 1)
      .flatMap((jump) => text`${found.name} (${move(jump.move, found)} ${on(jump.place)})`);
  const parts = [
    some(
      has("jumps"),
      (them, own) => text`jumps${inFull && own.length <= MOST_NAMES ? text` for ${list(own.map(largest))}` : them}`,
    ),
    some(has("stale"), "runs of unchanged prices {for}"),
    some(has("gap"), "gaps {for}"),
  ].filter(Boolean);
  return sentences(
    parts.length > 0 && text`There are ${clauses(parts)}. They were kept, and do not decide the figures.`,
    inFull &&
      some(has("left-out"), "{For} some of the models behind the forecast could not be used, and were left out."),
  );
}

/** The reasons and cures of several series, each said once, under the series that share it. The gravest come first. */
function shared(all: SeriesFindings[]): { some: SeriesFindings[]; lead: Span; reasons: Text[]; cure: Maybe }[] {
  const entries = all
    .toSorted((a, b) => Number(b.verdict === "unusable") - Number(a.verdict === "unusable"))
    .flatMap((found) => decisive(found).map(([reason, cure]) => ({ found, reason, cure })));
  const reasons = inGroups(entries, ({ reason }) => plainText(reason));
  return inGroups(reasons, (alike) => JSON.stringify(alike.map(({ found }) => found.name))).map((own) => {
    const some = own[0].map(({ found }) => found);
    const names = some.length === all.length ? "All" : list(some.map(({ name }) => name));
    return {
      some,
      lead: { emphasis: text`${names}:` },
      reasons: own.map(([{ reason }]) => reason),
      cure: own.map(([{ cure }]) => cure).find(Boolean),
    };
  });
}

/**
 * Each series' verdict. The paragraphs give every reason, and what to try. The headline is for a title page, and gives the
 * reasons as far as there is room.
 */
export function verdict(all: SeriesFindings[]): Passage {
  if (all.length === 1) {
    const [found] = all;
    const headline = sentences(verdicts(all), ...reasonsOf(found), ...remarksOf(found));
    return passage(headline, sentences(headline, cureOf(found)));
  }
  const groups = shared(all);
  const first = groups
    .slice(0, 4)
    .map(({ lead, reasons }) => sentences(lead, ...reasons.slice(0, groups.length > 2 ? 1 : 3)));
  const rest = groups.slice(4).flatMap(({ some }) => some);
  return passage(
    sentences(
      verdicts(all),
      ...first,
      rest.length > 0 && text`The summary gives more reasons${scope(rest, all)}.`,
      gathered(all, false),
    ),
    sentences(verdicts(all), gathered(all, true)),
    ...groups.map(({ lead, reasons, cure }) => sentences(lead, ...reasons, cure)),
  );
}

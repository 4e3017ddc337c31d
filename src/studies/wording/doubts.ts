// Why a series' figures can or cannot be believed, and what to try.
import { fixed, whole } from "../../present/tables/cells.js";
import type { Span, Text } from "../../present/types.js";
import { text } from "../../present/typeset/text.js";
import type { Doubt, Scale, SeriesFindings } from "../findings/types.js";
import { expectation, move, size, volatilityText } from "./numbers.js";
import { counted, dated, list, type Maybe, numeral, often, on, sentences } from "./words.js";

export type DoubtOf<K extends Doubt["kind"]> = Extract<Doubt, { kind: K }>;

function jumps({ jumps, without, cut }: DoubtOf<"jumps">, scale: Scale): Span[] {
  const [largest] = jumps;
  const like = largest.split
    ? `, as in a ${largest.move < 0 ? `${largest.split}-for-1` : `1-for-${largest.split}`} split`
    : "";
  const named = text`${move(largest.move, scale)} ${on(largest.place)}${like}`;
  const causes = scale.ownUnits ? "news, a futures roll or an error" : "news, a split, a futures roll or an error";
  const them = jumps.length === 1 ? "it" : "them";
  return sentences(
    jumps.length === 1
      ? text`A jump of ${named}${like && ","} may be ${causes}, and was kept.`
      : text`There are ${numeral(jumps.length)} jumps that may be ${causes}, and all were kept; the largest is ${named}.`,
    without &&
      text`Without ${them}, volatility would be ${volatilityText(without.now, scale)}${without.longRun === null ? "" : text` (${size(without.longRun, scale)} in the long run)`} and the value at risk ${size(-without.valueAtRisk, scale)}.`,
    cut > 0 &&
      text`The figures count ${cut < jumps.length ? text`${numeral(cut)} of them` : them} as no more than ${cut === 1 ? `a bad ${scale.period}` : `bad ${scale.period}s`}, since the returns on either side are ordinary, and do not allow for another of that size.`,
  );
}

function intraday({ patternRemoved, nightsExcluded }: DoubtOf<"intraday">): Span[] {
  const ignored = [!patternRemoved && "the time of day", !nightsExcluded && "the night"]
    .filter(Boolean)
    .join(" or of ");
  return sentences(
    ignored
      ? `The returns are intraday, and these models know nothing of ${ignored}, so the next period's figures may be far off.`
      : "The returns are intraday.",
    patternRemoved &&
      "Their daily pattern was removed: volatility is that of an average time of day, and the value at risk is that of the period that comes next.",
    nightsExcluded &&
      "The nights are left out, so the figures understate the risk of a position that is held overnight.",
  );
}

const PEGS = {
  throughout: (): Text =>
    "It moves as little as a pegged rate does. The figures hold only while that lasts, and say nothing of the loss if it ends.",
  still: ({ from }: DoubtOf<"peg">): Text =>
    text`Since ${dated(from)} it has hardly moved, as under a peg. The figures hold only while that lasts, and say nothing of the loss if it ends.`,
  lately: ({ from, to }: DoubtOf<"peg">): Text =>
    text`From about ${dated(from)} to ${dated(to)} it hardly moved, as under a peg. Too little has happened since to show how it behaves without one, so any figure is little more than a guess.`,
  once: ({ from, to }: DoubtOf<"peg">): Text =>
    text`From about ${dated(from)} to ${dated(to)} it hardly moved, as under a peg, so the sample mixes two regimes that one model cannot describe.`,
};

/** For each kind of doubt: what it is, and what to try where anything would help. */
const DOUBTS: { [K in Doubt["kind"]]: (doubt: DoubtOf<K>, scale: Scale) => [reason: Text, cure?: Maybe] } = {
  "set-aside": ({ message }, { name }) => [
    `It could not be studied: ${message.slice(message.startsWith(`${name}: `) ? name.length + 2 : 0).replace(/\s*\n/g, " ")}`,
  ],
  levels: ({ autocorrelation }) => [
    text`Each value is close to the one before (a correlation of ${fixed(autocorrelation, 2)}), so these look like prices or levels, not returns.`,
    "Read them as prices.",
  ],
  zeros: ({ count, of, latest, weight }, { period }) => [
    text`${whole(count)} of the ${latest ? "last " : ""}${whole(of)} returns are exactly zero${weight === "unusable" ? ", so a model would describe the lack of trading and not the risk" : ", which distorts the estimates"}.`,
    period !== "day" && period !== "period"
      ? "Try prices with more decimals, or a time in which it was traded more."
      : "Try weekly or monthly returns, or a time in which it was traded more.",
  ],
  "shut-days": ({ count }) => [
    text`The weekends are flat: ${whole(count)} weekend days only repeat the last price, and were left out.`,
  ],
  stale: ({ length, to, current }, { period }) =>
    current
      ? [
          text`It has not moved for the last ${counted(length, period)}, so the latest prices may be stale.`,
          "Check that it is still traded, or end the sample before it stopped.",
        ]
      : [text`It stood still for ${counted(length, period)}, up to ${dated(to)}, so some prices may be stale.`],
  peg: (doubt) => [
    PEGS[doubt.extent](doubt),
    doubt.extent === "once" && text`Try the data after ${dated(doubt.to)} alone.`,
  ],
  jumps: (doubt, scale) => [
    jumps(doubt, scale),
    doubt.weight !== "sound" && "Check the prices at the jumps, and adjust them if no holder gained or lost that much.",
  ],
  surprise: ({ place, ratio }) => [
    text`The move ${on(place)} was ${fixed(ratio, 0)} times the volatility expected, and the figures rest largely on it.`,
    "Check that price, and run the report again in a few periods.",
  ],
  shock: ({ place }) => [
    text`The move ${on(place)} dwarfs all those around it, and too little has happened since to say what the risk now is.`,
    "Check that price. If it is right, run the report again in a few periods.",
  ],
  gap: ({ days, to }) => [
    text`The data has a gap of ${counted(days, "day")}, up to ${dated(to)}, which counts as one period.`,
  ],
  intraday: (doubt) => [intraday(doubt), "Try daily returns, with the intraday prices as their realized volatility."],
  short: ({ n }) => [
    text`The record is short: ${whole(n)} returns estimate the tails poorly, and leave too few to test the value at risk.`,
    "Try a longer sample.",
  ],
  "no-model": ({ messages }) => [sentences("No model can be used.", ...messages.slice(0, 2))],
  "left-out": ({ models, of }) => [
    text`Of the ${numeral(of)} models behind the forecast, ${list(models)} could not be used, and ${models.length === 1 ? "was" : "were"} left out.`,
  ],
  "out-of-line": ({ ratio }) => [
    text`The model's volatility is ${fixed(Math.max(ratio, 1 / ratio), 1)} times as ${ratio > 1 ? "high" : "low"} as any recent stretch of returns suggests.`,
    "Try a sample that starts after the last change of regime.",
  ],
  calmer: ({ ratio, periods }, { period }) => [
    text`The long-run level comes from earlier times, and is ${fixed(ratio, 0)} times the volatility of the last ${counted(periods, period)}. It, and the forecast that tends to it, are too high unless those times return.`,
    "Check that the whole file is in one unit, or start the sample later.",
  ],
  momentum: ({ autocorrelation }) => [
    text`Each move has a correlation of ${fixed(autocorrelation, 2)} with the one before. The figures ignore that, so those for a year and for several periods are too ${autocorrelation > 0 ? "low" : "high"}.`,
    autocorrelation > 0
      ? "Try prices at the end of each period, not averages or estimates; or a shorter sample, if the drift changes as it does under high inflation."
      : "Try a longer period, in which rounding and the bounce between bid and ask matter less.",
  ],
  untested: () => [
    "The value at risk has no track record, for no model could be fitted to the earlier part of the sample.",
  ],
  record: ({ exceedances, periods, expected }, { period }) => [
    text`The value at risk was ${exceedances === 0 ? "never breached" : text`breached ${often(exceedances)}`} in the last ${whole(periods)} ${period}s, against ${expectation(expected)} expected, so it has ${exceedances > expected ? "understated" : "overstated"} the risk.`,
    exceedances > expected && "Allow for larger losses than those shown.",
  ],
};

const wordsFor = (doubt: Doubt, scale: Scale): [Text, Maybe?] => DOUBTS[doubt.kind](doubt as never, scale);

export const decisive = (found: SeriesFindings): [Text, Maybe?][] =>
  found.doubts.filter(({ weight }) => weight !== "sound").map((doubt) => wordsFor(doubt, found));

/** The doubts that decide the verdict. */
export const reasonsOf = (found: SeriesFindings): Text[] => decisive(found).map(([reason]) => reason);

/** The doubts that leave it as it is. */
export const remarksOf = (found: SeriesFindings): Text[] =>
  found.doubts.filter(({ weight }) => weight === "sound").map((doubt) => wordsFor(doubt, found)[0]);

/** For the gravest doubt that has a cure. */
export const cureOf = (found: SeriesFindings): Text | null => decisive(found).find(([, cure]) => cure)?.[1] || null;

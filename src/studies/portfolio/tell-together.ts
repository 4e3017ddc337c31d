// Correlations and spillovers, as sentences.
import { fixed, percent, whole } from "../../present/tables/cells.js";
import type { Span, Text } from "../../present/types.js";
import { text } from "../../present/typeset/text.js";
import { lifetime } from "../wording/numbers.js";
import {
  counted,
  dated,
  largestGroups,
  list,
  type Maybe,
  MOST_NAMES,
  numeral,
  on,
  type Passage,
  passage,
  sentences,
} from "../wording/words.js";
import type { Correlations, JointFindings, Omission, Pair } from "./types.js";

/** A change in a correlation that is worth a word. */
const NOTABLE = 0.05;

const value = (correlation: number): Span => fixed(Math.abs(correlation) < 0.005 ? 0 : correlation, 2);
const pair = ({ names, correlation }: Pair): Span[] => text`${list(names)} (${value(correlation)})`;

/** A share in whole percent, or with the decimals that keep it from reading as 0 or 100. */
export const share = (fraction: number): Span => ({
  value: fraction,
  format: { percent: Math.min(Math.abs(fraction), Math.abs(1 - fraction) || 1) < 0.0095 ? 1 : 0 },
});

/** `A, B and C`, or the first few of many. */
export const some = (names: string[]): Span[] =>
  list(names.length > MOST_NAMES ? [...names.slice(0, 4), text`${numeral(names.length - 4)} others`] : names);

function cause(omission: Omission, many: boolean): Text {
  const [its, it, s] = many ? ["their", "they", ""] : ["its", "it", "s"];
  switch (omission.why) {
    case "unusable":
      return `${its} data will not bear a model`;
    case "dates":
      return `${it} share${s} too few dates with the rest`;
    case "ended":
      return many ? "their data end early" : text`its data end ${on(omission.date)}`;
    case "units":
      return `${its} units cannot be added to those of the rest`;
    case "margin":
      return `no model of ${its} volatility can be used on the shared dates`;
    case "copy":
      return text`${it} only repeat${s} ${omission.of}`;
  }
}

export const omissions = (omitted: Omission[]): Span[] =>
  sentences(
    ...largestGroups(omitted, (one) => (one.why === "copy" ? `copy ${one.of}` : one.why)).map(([, own]) => {
      const many = own.length > 1;
      return text`${some(own.map(({ name }) => name))} ${many ? "are" : "is"} left out, since ${cause(own[0], many)}.`;
    }),
  );

export const cutDown = (names: string[]): Span[] =>
  text`Lone jumps in ${some(names)} count as no more than bad periods in the joint model.`;

export const lagged = ({ names: [first, second], correlation }: Pair): Span[] =>
  text`A move in ${first} shows in ${second} one period later (a correlation of ${value(correlation)}), as when markets close at different hours.`;

function level({ now, longRun, movement }: Correlations, names: string[]): Span[] {
  const subject =
    names.length === 2
      ? text`The correlation of ${list(names)}`
      : text`The mean correlation among the ${numeral(names.length)} series`;
  if (movement === "constant") return text`${subject} is ${value(longRun)}, and no change in it over time is found.`;
  const relation = Math.abs(now - longRun) < NOTABLE ? "close to" : now > longRun ? "above" : "below";
  return text`${subject} is now ${value(now)}, ${relation} its long-run ${value(longRun)}.`;
}

function history({ movement, pValue, lowest, highest, halfLife, period }: Correlations): Span[] {
  const p =
    pValue === null ? "" : pValue < 0.001 ? " (p < 0.001)" : text` (p = ${{ value: pValue, format: "p-value" }})`;
  const test = pValue === null ? "cannot be made on so many series" : text`does not reject a constant correlation${p}`;
  if (movement === "constant") return pValue !== null && pValue >= 0.05 ? text`Engle and Sheppard's test ${test}.` : [];
  return sentences(
    text`It has ranged from ${value(lowest.value)} ${on(lowest.place)} to ${value(highest.value)} ${on(highest.place)}.`,
    movement === "dynamic"
      ? text`Engle and Sheppard's test rejects a constant correlation${p}.`
      : text`Engle and Sheppard's test ${test}, so the evidence of change rests on the model alone.`,
    halfLife === null
      ? "A change in it does not fade, so the long-run figure is only the average of the past."
      : halfLife < 1
        ? `A change in it is mostly gone by the next ${period}.`
        : text`Half of a change in it fades in about ${lifetime(halfLife)} ${period}s.`,
  );
}

export function correlations({ names, omitted, failure, correlations: found }: JointFindings): Passage {
  if (!found) {
    const why = failure ?? "Fewer than two series are left to compare.";
    return passage("", sentences("No correlations are given.", omissions(omitted), why));
  }
  const { closest, loosest, lag, n, period, from, to } = found;
  return passage(
    level(found, names),
    sentences(
      level(found, names),
      history(found),
      names.length > 2 &&
        text`Today the highest correlation is that of ${pair(closest)}, and the lowest that of ${pair(loosest)}.`,
    ),
    sentences(
      text`These figures rest on the ${whole(n)} ${period}s that the series share, from ${dated(from)} to ${dated(to)}.`,
      omissions(omitted),
      lag &&
        text`${lagged(lag)} The correlations of a single period then understate how closely the series move together.`,
    ),
  );
}

export function spillovers({ names, spillovers: found, correlations }: JointFindings): Passage {
  if (!found || !correlations) return passage("");
  const { total, giver, taker, horizon, measure, crowded } = found;
  const points = ({ name, net }: { name: string; net: number }): Span[] =>
    text`${name} (${fixed(100 * Math.abs(net), 0)} points)`;
  const headline = text`On average, ${{ value: total, format: { percent: 1 } }} of the surprise in one series' volatility over ${counted(horizon, correlations.period)} comes from shocks to ${names.length === 2 ? "the other" : "the others"}.`;
  const balance: Maybe =
    names.length === 2
      ? giver &&
        text`On balance it passes from ${giver.name} to ${taker?.name ?? ""}, by ${fixed(100 * giver.net, 0)} points.`
      : (giver || taker) &&
        text`On balance, ${list([...(giver ? [text`the largest giver is ${points(giver)}`] : []), ...(taker ? [text`the largest taker is ${points(taker)}`] : [])])}.`;
  return passage(
    headline,
    sentences(
      headline,
      balance || "No series gives much more than it takes.",
      measure === "fitted"
        ? "The volatilities are fitted from returns, so this mostly shows whose large moves come together, and is no proof of cause."
        : "The volatilities are measured ones. The shares show what helps to predict, and are no proof of cause.",
      crowded && "The sample is short for so many series, so noise raises these figures.",
    ),
  );
}

/** A mean correlation above this leaves little to gain from spreading a holding, and one below that leaves most. */
const DIVERSIFIES = { little: 0.7, much: 0.3 };

/** What the correlations mean for someone who holds the series together. */
export function diversification({ names, correlations: found }: JointFindings): Passage {
  if (!found) return passage("");
  const { now, longRun, movement, lag } = found;
  const today = movement === "constant" ? longRun : now;
  const gain =
    today > DIVERSIFIES.little
      ? "Little: they move so much alike that spreading a holding among them removes only a small part of its risk."
      : today > DIVERSIFIES.much
        ? "In part: spreading a holding among them lowers its risk, but much of that risk is common to them."
        : today > -DIVERSIFIES.much
          ? "Yes: they move largely apart, so the risk of holding them together is well below the sum of their own."
          : "Yes: they move against each other, so each is a hedge for the other.";
  const drift =
    Math.abs(now - longRun) < NOTABLE
      ? "The gain changes over time, so a limit should not count on all of it."
      : now > longRun
        ? "The gain is smaller today than usual, so a limit that rests on the long-run correlation understates the risk."
        : "The gain is larger today than usual, so a limit should not count on its lasting.";
  return passage(
    sentences(
      { strong: `Does holding ${names.length === 2 ? "both" : "several"} reduce the risk?` },
      gain,
      movement === "constant" ? "Nothing shows that this changes over time." : drift,
      lag && "Over several periods the gain is smaller, for one market follows another with a delay.",
    ),
  );
}

/** How the correlations were estimated, where that is not the usual way. */
export function estimation({ names, cut, correlations: found }: JointFindings): Passage {
  return passage(
    sentences(
      cut.length > 0 && cutDown(cut),
      found?.pairs != null &&
        text`With ${numeral(names.length)} series, the likelihood is a composite one, summed over ${whole(found.pairs)} pairs.`,
      found &&
        found.shrinkage >= 0.005 &&
        text`To allow for noise, the long-run correlations are moved ${percent(Math.round(100 * found.shrinkage) / 100)} of the way toward their mean.`,
    ),
  );
}

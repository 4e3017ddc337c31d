// A portfolio's verdict, volatility and risk, as sentences.
import { sum } from "../../math/vectors.js";
import { when, whole } from "../../present/tables/cells.js";
import type { Span, Text } from "../../present/types.js";
import { text } from "../../present/typeset/text.js";
import { isAnswer, type SeriesFindings } from "../findings/types.js";
import { cureOf, reasonsOf } from "../wording/doubts.js";
import { size, volatilityText } from "../wording/numbers.js";
import { otherTests } from "../wording/record.js";
import { about, clauses, list, type Maybe, numeral, type Passage, passage, sentences } from "../wording/words.js";
import { cutDown, lagged, omissions, share, some } from "./tell-together.js";
import type { Concern, HoldingFindings, PortfolioFindings } from "./types.js";

/** An amount of money, to three significant digits, which is more than any model of it supports. */
export const money = (amount: number): Span =>
  Math.abs(amount) >= 100 ? whole(Number(amount.toPrecision(3))) : { value: amount, format: { significant: 3 } };

function reason(concern: Concern, { verdict }: PortfolioFindings): Text {
  switch (concern.kind) {
    case "omitted": {
      const { omitted, share: lost } = concern;
      const effect =
        lost === null
          ? verdict !== "unusable" && "The equal weights are shared among the rest."
          : verdict === "unusable"
            ? text`That is ${share(lost)} of the positions.`
            : text`That is ${share(lost)} of the positions, whose risk is missing from every figure here.`;
      return sentences(omissions(omitted), effect);
    }
    case "merged":
      return text`${concern.name} only repeats ${concern.into}, and is counted as part of it.`;
    case "no-model":
      return concern.message ?? "Fewer than two holdings can be modelled together.";
    case "holdings":
      return text`The data of ${some(concern.names)}, ${share(concern.share)} of the positions, call for caution.`;
    case "cut":
      return text`${cutDown(concern.names)} If they were real, the figures and their track record leave out the risk of another.`;
    case "lag":
      return text`${lagged(concern.pair)} The loss over several periods may then be understated; try weekly returns.`;
    case "behind":
      return text`The holdings share no date after ${when(concern.date)}, though some run to ${when(concern.latest)}, so the figures are out of date.`;
    case "crowded":
      return text`${whole(concern.n)} returns are few for ${numeral(concern.assets)} holdings, so the correlations are uncertain.`;
  }
}

/** What decides the verdict, or with `remarks` what leaves it as it is. */
export const portfolioReasons = (found: PortfolioFindings, remarks = false): Text[] => [
  ...found.concerns.filter(({ weight }) => (weight === "sound") === remarks).map((concern) => reason(concern, found)),
  ...(remarks ? [] : reasonsOf(found)),
];

const MEANINGS = {
  sound: "No serious fault was found in its figures.",
  caution: "",
  unusable: "No volatility or risk is given for it.",
};

/** The portfolio's verdict with its reasons, and then that of each holding. */
export function verdict(found: PortfolioFindings, assets: SeriesFindings[]): Passage {
  const each = (["sound", "caution", "unusable"] as const).map((word) =>
    about(assets)((one) => one.verdict === word, `${word} {for}`),
  );
  return passage(
    sentences(
      { strong: `Verdict on the portfolio: ${found.verdict}.` },
      MEANINGS[found.verdict],
      ...portfolioReasons(found),
      cureOf(found),
      ...found.concerns.map((concern) => concern.kind === "merged" && reason(concern, found)),
      text`Taken one by one, the verdict is ${clauses(each)}.`,
    ),
  );
}

/** What is held. */
export function holdings({ holdings: all, weights, position, ownUnits }: PortfolioFindings): Passage {
  const given = all.flatMap(({ weight }) => weight ?? []);
  const [net, shorts] = [sum(given), given.filter((weight) => weight < 0).length];
  const held = text`The portfolio holds ${numeral(given.length)} series${weights === "equal" ? " in equal shares" : ""}${shorts > 0 ? text`, ${numeral(shorts)} of them short` : ""}`;
  const rest: Maybe = ownUnits
    ? "The weights are the units held, and the figures are in the series' own units."
    : weights !== "money" &&
      Math.abs(net - 1) > 0.005 &&
      text`The weights sum to ${share(net)}; the ${net < 1 ? "rest is taken as cash" : "excess is taken as borrowed"}, with no interest.`;
  const worth =
    position === null
      ? ""
      : weights === "money" && shorts > 0
        ? text`. Percentages are of the sum of the positions' sizes, ${whole(position)}`
        : text`, and is worth ${whole(position)}`;
  return passage(given.length > 0 && sentences(text`${held}${worth}.`, rest));
}

export function loss(found: PortfolioFindings): Passage {
  if (!isAnswer(found)) return passage("");
  const { risk, period } = found;
  const [limit, beyond] = (["valueAtRisk", "expectedShortfall"] as const).map(
    (key) => text`${size(-risk[key], found)}${found.money ? text`, or ${money(-found.money[key])}` : ""}`,
  );
  if (risk.valueAtRisk >= 0) {
    return passage(
      text`Even in the worst ${period} of a hundred, the portfolio is expected to gain ${size(risk.valueAtRisk, found)}.`,
    );
  }
  return passage(
    text`There is a 1 in 100 chance that in the next ${period} the portfolio loses more than ${limit} (the value at risk). Such a loss would average ${beyond} (the expected shortfall).`,
  );
}

type Counted = HoldingFindings & { risk: NonNullable<HoldingFindings["risk"]> };

/** The holdings that are in the figures, the largest source of risk first. */
export const byRisk = (all: HoldingFindings[]): Counted[] =>
  all.filter((holding): holding is Counted => holding.risk !== null).sort((a, b) => b.risk.share - a.risk.share);

/** Where the risk comes from, and what holding several things saves. */
export function sources(found: PortfolioFindings): Passage {
  if (!isAnswer(found) || found.undiversified === null) return passage("");
  const ranked = byRisk(found.holdings);
  const top = ranked.slice(0, ranked.length > 8 ? 3 : 1);
  const [risk, weight] = [sum(top.map((one) => one.risk.share)), sum(top.map((one) => one.weight ?? 0))];
  const hedges = ranked.filter((one) => one.risk.share < -0.005);
  const headline = sentences(
    text`The largest ${top.length > 1 ? "sources of risk are" : "source of risk is"} ${list(top.map(({ name }) => name))}, with ${share(risk)} of the volatility${found.ownUnits ? "" : text` and a weight of ${share(weight)}`}.`,
    hedges.length > 0 &&
      text`${some(hedges.map(({ name }) => name))} ${hedges.length > 1 ? "offset" : "offsets"} part of the rest, and so ${hedges.length > 1 ? "have" : "has"} a negative share.`,
  );
  const saved = 1 - found.volatility.now / found.undiversified;
  return passage(
    headline,
    sentences(
      headline,
      text`If all the holdings gained and lost together, volatility would be ${volatilityText(found.undiversified, found)}. That they do not takes ${share(saved)} off it, a saving that shrinks when they fall in step, as they tend to in a crisis.`,
    ),
  );
}

/** The tests of the track record beyond its count. */
export const tests = ({ record }: PortfolioFindings): Passage => passage(record && otherTests([record]));

import { median } from "../../math/vectors.js";
import { decimals, fixed } from "../../present/tables/cells.js";
import type { Span, Text } from "../../present/types.js";
import { text } from "../../present/typeset/text.js";
import type { Persistence, Shifts } from "../findings/persistence.js";
import { sharedPeriod } from "../sample/period.js";
import { lifetime, size, spanOf } from "./numbers.js";
import {
  about,
  counted,
  dated,
  list,
  type Maybe,
  MOST_NAMES,
  type Passage,
  passage,
  sentences,
  spread,
} from "./words.js";

/** `24 to 39`, `41 or more`. */
const intervalText = ({ lower, upper }: NonNullable<Persistence["interval"]>): Span[] =>
  upper === null ? text`${lifetime(lower)} or more` : text`${lifetime(lower)} to ${lifetime(upper)}`;

const lifeOf = ({ halfLife }: Persistence): number => halfLife ?? 0;

function halfLives(rows: Persistence[], all: Persistence[]): Text {
  const period = sharedPeriod(rows.map((row) => row.period));
  const lead = "a shock to volatility is gone after";
  if (all.length === 1) {
    const [{ model, interval }] = rows;
    return text`By ${model}, half of ${lead} ${lifetime(lifeOf(rows[0]))} ${period}s${interval ? text` (95% interval: ${intervalText(interval)})` : ""}.`;
  }
  const by = rows.every(({ model }) => model === rows[0].model) ? rows[0].model : "each series' preferred model";
  if (rows.length > MOST_NAMES) {
    const lives = rows.map(lifeOf);
    return text`By ${by}, half of ${lead} ${spread(lives, decimals(0), "to")} ${period}s, with a median of ${lifetime(median(lives))}.`;
  }
  const each = rows.map(
    (row, i) =>
      text`${lifetime(lifeOf(row))}${i === 0 ? ` ${period}s` : ""} for ${row.name}${row.interval ? text` (${i === 0 ? "95% interval: " : ""}${intervalText(row.interval)})` : ""}`,
  );
  return text`By ${by}, half of ${lead} ${list(each)}.`;
}

/** Of one fit for each series. */
export function persistence(rows: Persistence[]): Passage {
  const some = about(rows);
  const is = (state: Persistence["state"]) => (row: Persistence) => row.state === state;
  const model = rows.length === 1 ? rows[0].model : "the model";
  const headline = sentences(
    some(is("fades"), (_, own) => halfLives(own, rows)),
    some(is("permanent"), `{For} the persistence of ${model} is all but 1, so shocks hardly fade.`),
    some(is("inert"), `{For} ${model} gives shocks no weight, so its persistence means nothing.`),
    some(is("unusable"), `{For} ${model} is unusable, so the persistence is unknown.`),
  );
  const ratios = (own: Persistence[]): Text =>
    own.length > MOST_NAMES
      ? ""
      : text` (${own.length === 1 ? "a likelihood ratio" : "likelihood ratios"} of ${list(own.map(({ integrated }) => fixed(integrated?.statistic ?? 0, 2)))})`;
  return passage(
    headline,
    sentences(
      headline,
      some(
        ({ interval }) => interval?.upper === null,
        "{For} the interval has no upper end: the data cannot rule out that shocks never fade.",
      ),
      some(
        ({ integrated }) => integrated?.rejected === false,
        (them, own) =>
          text`IGARCH, in which shocks last for ever, is not rejected against symmetric GARCH${them}${ratios(own)}.`,
      ),
      some(
        ({ integrated, interval }) => integrated?.rejected === false && interval?.upper != null,
        "{For} that counts for little, for the preferred model's persistence is clearly below 1.",
      ),
      some(
        ({ integrated }) => integrated?.rejected === true,
        `${rows.some(({ integrated }) => integrated?.rejected === false) ? "IGARCH" : "IGARCH, in which shocks last for ever,"} is rejected {for}.`,
      ),
    ),
  );
}

function lifeText(memory: Shifts["persistence"]["fitted"], period: string): Text {
  return memory?.halfLife == null ? "no limit" : text`${lifetime(memory.halfLife)} ${period}s`;
}

function effects({ persistence, period, matters, jumps }: Shifts): Maybe {
  const { fitted, withoutJumps, withinRegimes } = persistence;
  if (!fitted || (!withoutJumps && !withinRegimes)) return false;
  const parts = [
    withoutJumps &&
      text`${lifeText(withoutJumps, period)} without the ${jumps === 1 ? "flagged jump" : "flagged jumps"}`,
    withinRegimes && text`${lifeText(withinRegimes, period)} once each stretch has its own level`,
  ].filter((part) => part !== null);
  return sentences(
    text`The half-life goes from ${lifeText(fitted, period)} to ${list(parts, ", and to ")}.`,
    matters.includes("breaks") && "So much of what looks like slow decay may be a change of level.",
    matters.length === 0 && (parts.length > 1 ? "Neither changes the picture." : "That does not change the picture."),
  );
}

function breaksOfOne(row: Shifts): Text {
  const { regimes } = row;
  if (regimes.length === 1)
    return `The test finds no break in the variance${row.jumps === 0 ? ", and no jump is flagged" : ""}.`;
  const steps = regimes.slice(1).map((after, i) => ({ before: regimes[i], after }));
  const strength = ({ before, after }: (typeof steps)[0]): number =>
    Math.abs(Math.log(after.volatility / before.volatility));
  const { before, after } = steps.reduce((most, step) => (strength(step) > strength(most) ? step : most));
  return text`The test finds ${counted(steps.length, "break")} in the variance. ${steps.length > 1 ? "At the largest, around" : "Around"} ${dated(after.from)}, volatility went from ${size(before.volatility, row)} to ${size(after.volatility, row)} ${spanOf(row)}.`;
}

export function shifts(rows: Shifts[]): Passage {
  if (rows.length === 1) return passage(sentences(breaksOfOne(rows[0]), effects(rows[0])));
  const some = about(rows);
  const broken = ({ regimes }: Shifts): boolean => regimes.length > 1;
  const count = (own: Shifts[]): Span[] =>
    spread(
      own.map(({ regimes }) => regimes.length - 1),
      "integer",
      "to",
    );
  return passage(
    sentences(
      some(
        broken,
        (them, own) =>
          text`The test finds ${own.length > 1 ? "breaks" : counted(own[0].regimes.length - 1, "break")} in the variance${them}${own.length > 1 ? text` (${count(own)} each)` : ""}.`,
      ),
      some((row) => !broken(row), `${rows.some(broken) ? "It" : "The test"} finds no break {for any}.`),
      some(
        ({ matters }) => matters.includes("breaks"),
        "Giving each stretch its own level changes the half-life by more than a third {for}, so much of what looks like slow decay may be a change of level.",
      ),
      some(
        ({ matters }) => matters.includes("jumps"),
        "Leaving out the flagged jumps changes the half-life by more than a third {for}.",
      ),
      some(
        ({ matters, jumps }) => jumps > 0 && !matters.includes("jumps"),
        "The flagged jumps make little difference to it {for}.",
      ),
    ),
  );
}

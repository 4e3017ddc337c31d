// Sentences that only the notebooks of the published studies use.
import type { Fit } from "../../models/types.js";
import { whole } from "../../present/tables/cells.js";
import type { Text } from "../../present/types.js";
import { text } from "../../present/typeset/text.js";
import type { Correlogram, TestResult } from "../../stats/types.js";
import { rejects } from "../findings/level.js";
import { about, list, type Passage, passage, sentences } from "../wording/words.js";
import type { Forwards } from "./forwards.js";
import type { PaperSample } from "./published.js";

/** Whether the published figures are shown, and why. */
export function published({ returns, originals }: PaperSample): Text {
  const some = about(returns.map(({ name }, i) => ({ name, original: originals[i] !== null })));
  return sentences(
    some(
      ({ original }) => original,
      "{For} the name and the dates are those of the study, so its figures are set beside ours. Vendors revise their prices, and the two need not agree to the last digit.",
    ),
    some(({ original }) => !original, "{For} the data is not that of the study, so its figures are left out."),
  );
}

/** The Ljung-Box verdicts at the last lag of the correlograms of some residuals and of their squares. */
export function correlograms(levels: Correlogram, squares: Correlogram): Text {
  const [first, second] = [levels, squares].map(({ rows }) => rows[rows.length - 1]);
  const [level, square] = [first, second].map(({ pValue }) => pValue !== null && rejects({ pValue }));
  const verdict = level
    ? square
      ? "both in the residuals and in their squares"
      : "in the residuals, but not in their squares"
    : square
      ? "in the squares, but not in the residuals themselves"
      : "neither in the residuals nor in their squares";
  return text`At ${whole(first.lag)} lags the test finds autocorrelation ${verdict}.`;
}

export function forwards({ files, simulated }: Forwards): Text {
  if (simulated === "nothing") return text`The quotes come from ${list(files)}.`;
  return sentences(
    simulated === "all"
      ? { strong: "All the quotes are simulated." }
      : text`The spot rates come from ${list(files)}, and ${{ strong: "the forwards and interest rates are simulated" }}.`,
    "Each premium changes by a GARCH-M process with skewed, heavy-tailed innovations, so the results illustrate the method and say nothing about any market.",
  );
}

/** The ADF tests of the premia, and of their changes. */
export function unitRoots(levels: TestResult[], changes: TestResult[]): Passage {
  const [level, change] = [about(levels), about(changes)];
  return passage(
    sentences(
      level((test) => !rejects(test), "{For} a unit root in the premium is not rejected, which calls for differences."),
      level(
        rejects,
        "{For} a unit root in the premium is rejected; differences are taken all the same, as in the study.",
      ),
      change(rejects, "{For} the differences are stationary by the same test."),
      change((test) => !rejects(test), "{For} a unit root is not rejected even in the differences."),
    ),
  );
}

/** Which of the two densities reaches the higher likelihood. */
export function densities(normal: Fit[], kernel: Fit[]): Passage {
  const rows = kernel.map((fit, i) => ({
    name: fit.series.name,
    sound: fit.converged && normal[i].converged,
    gain: fit.logLikelihood - normal[i].logLikelihood,
  }));
  const some = about(rows);
  return passage(
    sentences(
      some(({ sound, gain }) => sound && gain > 0, "The kernel density has a higher likelihood than the normal {for}."),
      some(({ sound, gain }) => sound && gain <= 0, "The kernel density does not improve on the normal {for}."),
      some(({ sound }) => !sound, "{For} a fit did not converge, so the two densities cannot be compared."),
    ),
  );
}

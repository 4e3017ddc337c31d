import { times } from "../../math/vectors.js";
import { numbered } from "../../models/labels.js";
import type { ArmaFit, ArmaProperties, ArmaSelection, Root } from "../../stats/arma/types.js";
import type { Span, Table, Text } from "../types.js";
import { term } from "../typeset/text.js";
import { decimals, distinct, field, fixed, significant, stacked, tabulate, tex, warningsOf } from "./cells.js";
import { criteriaNote, estimatesTable, unconvergedNote } from "./estimates.js";
import { estimatesOfSeveral, type Layout } from "./side-by-side.js";

const METHODS = {
  likelihood: term("Estimated by maximum likelihood."),
  "least-squares": term("Estimated by least squares."),
  "yule-walker": term("Estimated from the Yule-Walker equations."),
};

export function armaTable(fits: ArmaFit[], { layout }: { layout?: Layout; caption?: Text }): Table {
  const oneSeries = distinct(fits.map(({ name }) => name)).length === 1;
  const labels = fits.map(({ label }) => label);
  const estimates = fits.map((fit, i) => {
    const label = (oneSeries ? numbered(labels) : labels)[i];
    return { ...fit, label, usable: fit.converged, errors: fit.stdErrors, held: () => null };
  });
  if (fits.length > 1) {
    return estimatesOfSeveral(estimates, {
      errorNotes: [...distinct(fits.map(({ method }) => METHODS[method])), term("Standard errors are in parentheses.")],
      warnings: warningsOf(estimates, ({ name, label }) => (oneSeries ? label : name)),
      layout,
    });
  }
  const [fit] = fits;
  const summary = [
    criteriaNote(fit),
    " ",
    term("Residual variance {0}.", significant(fit.variance, 4)),
    " ",
    METHODS[fit.method],
  ];
  return estimatesTable(estimates[0], [...unconvergedNote(fit), summary, ...fit.warnings]);
}

export const armaSelectionTable = (list: ArmaSelection[]): Table =>
  stacked(list, ({ rows, byAic, byBic }) =>
    tabulate(
      term("Choice of the ARMA order"),
      rows,
      [
        field(term("Order"), ({ ar, ma, converged }) => `(${ar},${ma})${converged ? "" : " ‡"}`),
        field(term("Log-likelihood"), ({ logLikelihood }) => logLikelihood, decimals(2)),
        field("AIC", ({ aic, ar, ma }) => ({ number: aic, bold: ar === byAic.ar && ma === byAic.ma }), decimals(2)),
        field("BIC", ({ bic, ar, ma }) => ({ number: bic, bold: ar === byBic.ar && ma === byBic.ma }), decimals(2)),
      ],
      [term("Each criterion's choice is in bold."), rows.some((row) => !row.converged) && term("‡ Did not converge.")],
    ),
  );

function rootsText(roots: Root[]): Span[] {
  return roots.flatMap(({ real, imaginary, modulus }, i) => [
    i ? "; " : "",
    fixed(real, 3),
    ...(imaginary === 0 ? [] : [imaginary < 0 ? " − " : " + ", fixed(Math.abs(imaginary), 3), tex("i")]),
    " ",
    term("(modulus {0})", fixed(modulus, 3)),
  ]);
}

export function armaPropertiesTable(list: ArmaProperties[]): Table {
  const several = list.length > 1;
  const fields = list.flatMap(({ label, weights, acf, pacf }) => {
    const along = (heading: Span, values: number[] | null) =>
      field(heading, (i: number) => values?.[i] ?? null, decimals(4), several ? label : undefined);
    return [along(tex("\\psi_k"), weights), along(term("ACF"), acf), along(term("PACF"), pacf)];
  });
  const notes = list.map(({ label, arRoots, maRoots, stationary, invertible }) => [
    ...(several ? [`${label}: `] : []),
    ...(arRoots.length > 0 ? [term("Autoregressive roots: {0}.", rootsText(arRoots)), " "] : []),
    ...(maRoots.length > 0 ? [term("Moving-average roots: {0}.", rootsText(maRoots)), " "] : []),
    stationary ? term("It is stationary.") : term("It is not stationary."),
    " ",
    invertible ? term("It is invertible.") : term("It is not invertible."),
  ]);
  return tabulate(
    term("What {0} implies", list.map(({ label }) => label).join(", ")),
    times(Math.max(...list.map(({ weights }) => weights.length)), (i) => i),
    [field([term("Lag"), " ", tex("k")], (i) => i + 1), ...fields],
    notes,
  );
}

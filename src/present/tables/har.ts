import type { HarFit } from "../../models/har/types.js";
import type { Cell, Span, Table } from "../types.js";
import { term } from "../typeset/text.js";
import {
  decimals,
  digits,
  distinct,
  field,
  fixed,
  STARS_NOTE,
  spaced,
  stars,
  tabulate,
  tex,
  warningsOf,
} from "./cells.js";
import { zTest } from "./estimates.js";

const TERMS: Record<string, Span> = {
  intercept: term("Intercept"),
  daily: term("Last day"),
  weekly: term("Last 5 days"),
  monthly: term("Last 22 days"),
  jumps: term("Jumps"),
  downside: term("Semivariance of falls"),
  dailyFall: term("Fall over the last day"),
  weeklyFall: term("Fall over the last 5 days"),
  monthlyFall: term("Fall over the last 22 days"),
};

function equationOf({ spec: { log, leverage }, measures }: HarFit): string {
  const of = (symbol: string): string => (log ? `\\ln ${symbol}` : symbol);
  const part = (symbol: string): string => (log ? `${symbol}/v_t` : symbol);
  const terms = [
    "c",
    `\\textstyle\\sum_k \\beta_k ${of("\\bar v_t^{(k)}")}`,
    measures.jumps && `\\theta ${part("j_t")}`,
    measures.downside && `\\delta ${part("v_t^-")}`,
    leverage && "\\sum_k \\gamma_k \\min(\\bar r_t^{(k)}, 0)",
    "u_{t+1}",
  ];
  return `${of("v_{t+1}")} = ${terms.filter(Boolean).join(" + ")}, \\quad k = 1, 5, 22`;
}

/** A column for each fit, with standard errors beneath the estimates. */
export function harTable(fits: HarFit[]): Table {
  const names = distinct(fits.map(({ name }) => name));
  const headingOf = ({ name, label }: HarFit): string => (names.length > 1 ? `${name}: ${label}` : label);
  type Line = [heading: Span, cell: (fit: HarFit) => Cell];
  const estimates = Object.keys(TERMS)
    .filter((key) => fits.some(({ params }) => key in params))
    .flatMap((key): Line[] => [
      [
        TERMS[key],
        ({ params, stdErrors }) =>
          key in params ? { number: params[key], marks: stars(zTest(params[key], stdErrors[key])?.pValue) } : "",
      ],
      ["", ({ stdErrors }) => (key in stdErrors ? { number: stdErrors[key], parentheses: true } : "")],
    ]);
  const lines: Line[] = [
    ...estimates,
    [tex("n"), ({ n }) => ({ number: n, format: "integer" })],
    [tex("R^2"), ({ rSquared }) => ({ number: rSquared, format: decimals(3) })],
  ];
  if (fits.some(({ scale }) => scale !== null)) {
    lines.push([term("Scale to close-to-close variance"), ({ scale }) => scale && fixed(scale, 3)]);
  }
  const caption = term("Heterogeneous autoregression of realized variance");
  const table = tabulate(
    names.length > 1 ? caption : term("{0}: {1}", caption, names[0]),
    lines,
    [
      field("", ([heading]) => heading),
      ...fits.map((fit) => field(headingOf(fit), ([, cell]: Line) => cell(fit), digits(3))),
    ],
    [spaced([term("Newey-West standard errors are in parentheses."), STARS_NOTE]), ...warningsOf(fits, headingOf)],
  );
  return { ...table, equations: distinct(fits.map(equationOf)) };
}

// Pieces of the sentences in a fit's warnings, which reports print as they are.
import { grouped, listed as listedWords, rounded } from "../data/wording.js";

const GREEK: Record<string, string> = {
  mu: "μ",
  omega: "ω",
  alpha: "α",
  beta: "β",
  gamma: "γ",
  delta: "δ",
  phi: "φ",
  rho: "ρ",
  theta: "θ",
  lambda: "λ",
  xi: "ξ",
  tau: "τ",
};

/** The text with each Greek parameter as its symbol: α₁ for alpha1. */
export const inSymbols = (text: string): string =>
  /^(mean|variance):/.test(text)
    ? text
    : text.replace(/\b([a-z]+)(\d*)\b/g, (word, stem: string, lag: string) =>
        Object.hasOwn(GREEK, stem) ? GREEK[stem] + lag.replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉"[Number(digit)]) : word,
      );

/** Parameters by their symbols, however many there are. */
export const listed = (names: string[]): string => listedWords(names.map(inSymbols), names.length);

/** A whole number, with commas. */
export const counted = (value: number): string => grouped(Math.round(value));

export const brief = (value: number, digits = 3): string => {
  const short = rounded(value, digits);
  return Math.abs(short) >= 1000 ? counted(short) : String(short).replace("-", "−");
};

/** A multiple, which beyond a million is only called that. */
export const multiple = (value: number): string => (value <= 1e6 ? brief(value, 2) : "over a million");

export const onOrAt = (date: string | null | undefined, index: number): string =>
  date ? `on ${date}` : `at index ${index}`;

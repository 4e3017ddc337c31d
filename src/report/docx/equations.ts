import { sum } from "../../math/vectors.js";
import { plainTex } from "../../present/typeset/plain-tex.js";
import type { Equation } from "../tree/blocks.js";
import { mathToWord } from "./math.js";
import { countedNumber, type Place } from "./runs.js";
import { cell, paragraph, row, table, textRun, valued, wrap } from "./xml.js";

/** For an equation's number, in points. */
const MARGIN = 40;

export function displayed(tex: string, { parts, layout, look }: Place, align = "center"): string {
  const math = mathToWord(tex, { macros: parts.document.macros, display: true, size: look.size });
  const formula = wrap("m:oMathPara", wrap("m:oMathParaPr", valued("m:jc", align)), math);
  return paragraph({ style: "Equation", keepNext: layout.keepNext, align }, formula);
}

/** A row of `align` before and after its first `&`. Any later one becomes a space. */
function sidesOf(tex: string): [string, string] {
  const sides = [""];
  let depth = 0;
  for (const [token] of tex.matchAll(/\\(?:begin|end)\b|\\.|./gs)) {
    depth += Number(token === "{" || token === "\\begin") - Number(token === "}" || token === "\\end");
    if (token === "&" && depth === 0) sides.push("");
    else sides[sides.length - 1] += token;
  }
  return [sides[0], sides.slice(1).reduce((all, side, i) => all + (i % 2 ? "\\qquad " : " ") + side, "")];
}

/** A number beside a displayed formula takes a table: within the paragraph, Word would set the formula small. */
export function equationToWord({ layout, rows }: Equation, place: Place): string {
  const lines = rows.map(({ tex }) => tex).join("\n\\\\{}");
  if (!rows.some(({ number }) => number)) {
    if (layout === "gather") return rows.map(({ tex }) => displayed(tex, place)).join("");
    return displayed(`\\begin{aligned}${lines}\n\\end{aligned}`, place);
  }
  const formulas = rows.map(({ tex }) => (layout === "align" ? sidesOf(tex) : [tex]));
  const lengths = formulas[0].map((_, j) => Math.max(...formulas.map((sides) => plainTex(sides[j]).length + 4)));
  const room = place.room.width - MARGIN;
  // The two sides share what is left over, at about five points to a character.
  const spare = Math.max(0, room - 5 * sum(lengths));
  const widths = lengths.map((length) => spare / lengths.length + ((room - spare) * length) / sum(lengths));
  const centred = valued("w:vAlign", "center");
  const numbered = rows.map(({ id, number = "", tagged }, i) => {
    const sides = formulas[i].map((tex, j) => {
      const align = layout === "align" ? ["right", "left"][j] : "center";
      return cell(widths[j], centred, tex.trim() ? displayed(tex, place, align) : paragraph({}));
    });
    const own = tagged
      ? place.parts.marked(id, textRun(number))
      : number && countedNumber("Equation", number, id, { ...place, look: {} });
    const label = paragraph({ style: "Equation", align: "right" }, number && textRun("(") + own + textRun(")"));
    return row([...sides, cell(MARGIN, centred, label)]);
  });
  return table("LayoutTable", [...widths, MARGIN], numbered, { align: "right" });
}

// A formula as one of Word's own, which can be edited there. KaTeX reads the TeX, and its MathML is translated.
import katex from "katex";
import { type Element, only, PAIRS, PLAIN_BARS, parseMathml, regrouped, signOf } from "./mathml.js";
import { runProperties, tag, valued, wrap } from "./xml.js";

const LARGE = /^[∑∏∐∫∬∭∮⋃⋂⋀⋁⨁⨂]$/;
/** These end what a sum is taken over. */
const LOOSE = /^([=+−±≤≥≠≈≡∼→,;]|&[lg]t;)$/;
const COMBINING: Record<string, string> = {
  "^": "\u0302",
  "~": "\u0303",
  ˉ: "\u0305",
  "˙": "\u0307",
  "¨": "\u0308",
  ˇ: "\u030c",
  "˘": "\u0306",
  ˊ: "\u0301",
  ˋ: "\u0300",
  "˚": "\u030a",
  "→": "\u20d7",
};
/** Unicode's own capitals, which every reader shows. */
const ALPHABETS: Record<string, string[]> = {
  "double-struck": [..."𝔸𝔹ℂ𝔻𝔼𝔽𝔾ℍ𝕀𝕁𝕂𝕃𝕄ℕ𝕆ℙℚℝ𝕊𝕋𝕌𝕍𝕎𝕏𝕐ℤ"],
  script: [..."𝒜ℬ𝒞𝒟ℰℱ𝒢ℋℐ𝒥𝒦ℒℳ𝒩𝒪𝒫𝒬ℛ𝒮𝒯𝒰𝒱𝒲𝒳𝒴𝒵"],
};

const properties = (name: string, values: Record<string, string | number | undefined>): string =>
  wrap(`m:${name}Pr`, ...Object.entries(values).map(([key, value]) => valued(`m:${key}`, value)));

/** `size` is in points, where it is not that of the paragraph. */
export function mathToWord(tex: string, options: { macros: Record<string, string>; display?: boolean; size?: number }) {
  const { macros, display = false, size } = options;
  const look = runProperties({ font: "Cambria Math", size });
  const leaf = (text: string, style = ""): string =>
    text && wrap("m:r", style && wrap("m:rPr", style), look, tag("m:t", { "xml:space": "preserve" }, text));
  const part = (name: string, element?: Element): string => wrap(`m:${name}`, element ? one(element) : "");
  const fenced = (begChr: string, endChr: string, inner: string): string => {
    const fences = { begChr: PLAIN_BARS[begChr] ?? begChr, endChr: PLAIN_BARS[endChr] ?? endChr };
    return wrap("m:d", properties("d", fences), wrap("m:e", inner));
  };

  function token({ name, text, attributes: { mathvariant } }: Element): string {
    const variant = mathvariant ?? (name === "mi" && [...text].length === 1 ? "italic" : "normal");
    // LibreOffice slants all that is not text, and takes a bracket without a partner, as in [0, 1), for an error.
    const isName = variant === "normal" && /^[a-z\s]+$/i.test(text);
    if (name === "mtext" || isName || /^[()[\]{}⟨⟩∣∥′#%]|&amp;/.test(text)) return leaf(text, "<m:nor/>");
    if (/^[A-Z]$/.test(text) && variant in ALPHABETS)
      return leaf(ALPHABETS[variant][text.charCodeAt(0) - 65], valued("m:sty", "p"));
    const script = /double-struck|script|fraktur|sans-serif|monospace/.exec(variant)?.[0];
    const style = (/bold/.test(variant) ? "b" : "") + (/italic/.test(variant) ? "i" : "") || "p";
    return leaf(text, valued("m:scr", script) + valued("m:sty", style === "i" ? undefined : style));
  }

  function sequence(elements: Element[]): string {
    let out = "";
    for (let i = 0; i < elements.length; i++) {
      const { name, children } = elements[i];
      const isScripted = /^m(su|under|over)/.test(name);
      const base = only(isScripted ? children[0] : elements[i]);
      if (base.name !== "mo" || !LARGE.test(base.text)) {
        // The name of a function stands clear of a bare argument: ln x.
        const isApplied = name === "mo" && !base.text && children.length === 0 && elements[i + 1]?.name !== "mfenced";
        out += isApplied ? leaf("\u2009", "<m:nor/>") : one(elements[i]);
        continue;
      }
      const found = elements.findIndex((element, j) => j > i + 1 && LOOSE.test(signOf(element)));
      const end = found < 0 ? elements.length : found;
      const [lower, upper] = /^(msup|mover)$/.test(name) ? [undefined, children[1]] : children.slice(1);
      const limLoc = /under|over/.test(name) ? "undOvr" : "subSup";
      const nary = properties("nary", { chr: base.text, limLoc, subHide: Number(!lower), supHide: Number(!upper) });
      out += wrap(
        "m:nary",
        nary,
        part("sub", lower),
        part("sup", upper),
        wrap("m:e", filled(elements.slice(i + 1, end))),
      );
      i = end - 1;
    }
    return out;
  }

  /** An empty place shows as a dotted box, and LibreOffice wants something on both sides of a sign. */
  function filled(elements: Element[]): string {
    const blank = leaf("\u200b", "<m:nor/>");
    const isSign = (element?: Element): boolean => element?.name === "mo" && /^[^.,;′!…⋯()[\]{}]/.test(element.text);
    const opens = isSign(elements[0]) && !/^[−+]$/.test(elements[0].text) && !LARGE.test(elements[0].text);
    return (opens ? blank : "") + (sequence(elements) || blank) + (isSign(elements.at(-1)) ? blank : "");
  }

  function overOrUnder({ name, attributes, children: [base, mark] }: Element): string {
    const [sign, pos] = [only(mark).text, name === "mover" ? "top" : "bot"];
    if (sign === "‾") return wrap("m:bar", properties("bar", { pos }), part("e", base));
    if (/^[⏞⏟]$/.test(sign)) {
      const brace = properties("groupChr", { chr: sign, pos, vertJc: pos === "top" ? "bot" : "top" });
      return wrap("m:groupChr", brace, part("e", base));
    }
    if (attributes.accent === "true")
      return wrap("m:acc", properties("acc", { chr: COMBINING[sign] ?? sign }), part("e", base));
    return wrap(name === "mover" ? "m:limUpp" : "m:limLow", part("e", base), part("lim", mark));
  }

  function matrix({ attributes, children: rows }: Element): string {
    const count = Math.max(...rows.map(({ children }) => children.length));
    const aligns = (attributes.columnalign ?? "center").trim().split(" ");
    const columns = Array.from({ length: count }, (_, j) => aligns[j] ?? aligns.at(-1));
    const specs = wrap("m:mcs", ...columns.map((mcJc) => wrap("m:mc", properties("mc", { count: 1, mcJc }))));
    const gap = attributes.columnspacing?.startsWith("0em") ? valued("m:cGpRule", 3) + valued("m:cGp", 60) : "";
    const lines = rows.map(({ children }) =>
      wrap("m:mr", ...columns.map((_, j) => wrap("m:e", filled(regrouped(children[j]?.children ?? []))))),
    );
    return wrap("m:m", wrap("m:mPr", valued("m:plcHide", 1), gap, specs), ...lines);
  }

  function one(element: Element): string {
    const { name, attributes, children } = element;
    const [first, second, third] = children;
    const inner = (elements = children): string => filled(regrouped(elements));
    const argument = (role: string, content: Element): string => wrap(`m:${role}`, inner([content]));
    switch (name) {
      case "msub":
        return wrap("m:sSub", argument("e", first), argument("sub", second));
      case "msup":
        // A prime is raised already.
        if (/^′+$/.test(only(second).text)) return inner([first]) + one(second);
        return wrap("m:sSup", argument("e", first), argument("sup", second));
      case "msubsup":
        return wrap("m:sSubSup", argument("e", first), argument("sub", second), argument("sup", third));
      case "munder":
      case "mover":
        return overOrUnder(element);
      case "munderover":
        return wrap("m:limUpp", wrap("m:e", overOrUnder({ ...element, name: "munder" })), part("lim", third));
      case "mfrac": {
        const type = attributes.linethickness === "0px" ? "noBar" : "bar";
        return wrap("m:f", properties("f", { type }), argument("num", first), argument("den", second));
      }
      case "msqrt":
        return wrap("m:rad", properties("rad", { degHide: 1 }), part("deg"), wrap("m:e", inner()));
      case "mroot":
        return wrap("m:rad", part("deg", second), part("e", first));
      case "mtable":
        return matrix(element);
      case "mfenced":
        return fenced(attributes.open, PAIRS[attributes.open], inner());
      case "mphantom":
        return wrap("m:phant", properties("phant", { show: 0 }), wrap("m:e", inner()));
      case "menclose": {
        const strike = { hideTop: 1, hideBot: 1, hideLeft: 1, hideRight: 1, strikeBLTR: 1 };
        return wrap(
          "m:borderBox",
          properties("borderBox", /strike/.test(attributes.notation) ? strike : {}),
          wrap("m:e", inner()),
        );
      }
      case "mspace":
        return leaf("\u2003".repeat(Math.max(0, Math.round(Number.parseFloat(attributes.width) || 0))), "<m:nor/>");
    }
    if (children.length === 0) return token(element);
    const [opens, closes] = [first, children.at(-1)].map((child) => child?.attributes.fence === "true");
    if (!opens && !closes) return inner();
    const ends = children.length > 1 && closes;
    return fenced(
      opens ? first.text : "",
      ends ? (children.at(-1) as Element).text : "",
      inner(children.slice(Number(opens), ends ? -1 : undefined)),
    );
  }

  const markup = katex.renderToString(tex, {
    output: "mathml",
    displayMode: display,
    strict: false,
    macros: { ...macros },
  });
  return wrap("m:oMath", one(parseMathml(markup)));
}

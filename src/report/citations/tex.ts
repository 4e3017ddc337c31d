// The TeX of a BibTeX field as rich text.
import katex from "katex";
import { TEX_SYMBOLS } from "../../present/typeset/plain-tex.js";
import { formula, verbatim } from "./rich-text.js";

/** TeX's accent commands, and in the same order Unicode's combining marks. */
const ACCENTS = [..."`'^~=u.\"rHvdckb"];
const MARKS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327\u0328\u0331";

const LETTERS =
  "l ł L Ł o ø O Ø ss ß SS SS ae æ AE Æ oe œ OE Œ aa å AA Å i ı j ȷ dj đ DJ Đ dh ð DH Ð th þ TH Þ ng ŋ NG Ŋ " +
  "S § P ¶ dag † ddag ‡ pounds £ euro € copyright © slash / hyphen - TeX TeX LaTeX LaTeX BibTeX BibTeX " +
  "guillemotleft « guillemotright » guillemetleft « guillemetright » guilsinglleft ‹ guilsinglright › " +
  "quotedblbase „ quotesinglbase ‚ glqq „ grqq “ glq ‚ grq ‘ flqq « frqq » lq ‘ rq ’ adddot . addcomma , addcolon :";
/** Each follows `\text`. */
const SIGNS =
  "endash – emdash — quotesingle ' quotedbl \" quoteleft ‘ quoteright ’ quotedblleft “ quotedblright ” less < greater > " +
  "bar | backslash \\ asciitilde ~ asciicircum ^ asciigrave ` underscore _ braceleft { braceright } dollar $ " +
  "sterling £ euro € yen ¥ cent ¢ percent % perthousand ‰ ampersand & section § paragraph ¶ dagger † daggerdbl ‡ " +
  "copyright © registered ® trademark ™ degree ° bullet • periodcentered · ellipsis … exclamdown ¡ questiondown ¿ " +
  "asteriskcentered * minus − div ÷ onehalf ½ onequarter ¼ twosuperior ² numero № ordfeminine ª ordmasculine º slash /";
const pairs = (list: string, prefix = ""): [string, string][] =>
  [...list.matchAll(/(\S+) (\S+)/g)].map(([, name, sign]) => [prefix + name, sign]);
const SYMBOLS = new Map([
  ...[...TEX_SYMBOLS].flatMap(([name, sign]) => [[name, sign] as const, [`text${name}`, sign] as const]),
  ...pairs(LETTERS),
  ...pairs(SIGNS, "text"),
]);

/** Commands that set their argument, and declarations that set the rest of their group, with the tag of each. */
const WRAPPERS = new Map(
  pairs(
    "emph i textit i textsl i mkbibemph i mkbibitalic i textbf b mkbibbold b textsc sc textsuperscript sup textsubscript sub",
  ),
);
const DECLARATIONS = new Map(pairs("em i it i itshape i sl i slshape i bf b bfseries b sc sc scshape sc"));
const IDLE =
  /^(relax|protect|unskip|xspace|allowbreak|nobreak|normalfont|upshape|rm|sf|tt|[hm]box|text(rm|sf|tt|up|md|normal)?|NoCaseChange|[-/@!])$/;
const BLANK = /^(space|addspace|q?quad|newblock|newline|par|[\s,;:\\])$/;
const LIGATURES: Record<string, string> = { "--": "–", "---": "—", "``": "“", "''": "”", "`": "‘", "~": "\u00a0" };

const TOKEN =
  /\\(?:url|path|doi|href)\s*\{(?:[^{}]|\{[^{}]*\})*\}|https?:\/\/[^\s{}]+|\$(?!\s)(?:\\.|[^\\$])+\$(?!\d)|\\\(.+?\\\)|\\[a-zA-Z]+\s*|\\.|---?|``|''|./gsu;

/** A web address or a DOI, which is not TeX, though some programs escape it as if it were. */
export const addressOf = (tex: string): string =>
  tex
    .replace(/\\url\b|\s+/g, "")
    .replace(/\\(text[a-z]+?)(?![a-z])/g, (all, name) => SYMBOLS.get(name) ?? all)
    .replace(/[\\{}]/g, "");

const tagged = (tag: string, content: string): string => `<${tag}>${content}</${tag}>`;

/** With `keepCase`, what is in braces is marked so that no style changes its capitals. `complain` hears of what is lost. */
export function richFromTex(tex: string, complain: (fault: string) => void, keepCase = false): string {
  const tokens = tex.trim().match(TOKEN) ?? [];
  let next = 0;
  const rest = (): string => {
    let out = "";
    while (next < tokens.length && tokens[next] !== "}") out += atom(false);
    return out;
  };
  const argument = (): string => {
    while (tokens[next] === " ") next++;
    return next < tokens.length && tokens[next] !== "}" ? atom(true) : "";
  };
  const math = (source: string): string => {
    try {
      katex.renderToString(source, { strict: false, output: "mathml" });
      return formula(source);
    } catch {
      complain(`the formula ${source} cannot be set. Check its TeX`);
      return verbatim(source);
    }
  };
  const command = (name: string): string => {
    if (ACCENTS.includes(name)) {
      const [base, ...others] = argument().replace("ı", "i").replace("ȷ", "j");
      return base ? base + MARKS[ACCENTS.indexOf(name)] + others.join("") : name;
    }
    if (WRAPPERS.has(name)) return tagged(WRAPPERS.get(name) as string, argument());
    if (DECLARATIONS.has(name)) return tagged(DECLARATIONS.get(name) as string, rest());
    if (/^(enquote|mkbibquote|uv)$/.test(name)) return `“${argument()}”`;
    if (name === "ensuremath") {
      const start = next;
      argument();
      return math(tokens.slice(start, next).join(""));
    }
    if (/^(noop(sort)?|sortnoop)$/i.test(name)) return argument().slice(0, 0);
    if (IDLE.test(name)) return "";
    if (BLANK.test(name)) return " ";
    if (SYMBOLS.has(name) || /^[^a-z]$/i.test(name)) return SYMBOLS.get(name) ?? name;
    complain(`the command \\${name} is not known. Write the character itself`);
    return `\\${name}${tokens[next] === "{" ? `{${argument()}}` : " "}`;
  };
  const atom = (isArgument: boolean): string => {
    const token = tokens[next++];
    if (token === "{") {
      // As in BibTeX, braces around a command make a letter, and protect nothing.
      const protects = keepCase && !isArgument && !tokens[next]?.startsWith("\\");
      const content = rest();
      next++;
      return protects && content ? `<span class="nocase">${content}</span>` : content;
    }
    const [, link, target] = /^\\(url|path|doi|href)\s*(\{.*)/s.exec(token) ?? [];
    if (link === "href") return `${argument()} (${verbatim(addressOf(target))})`;
    if (link || token.startsWith("http")) return verbatim(addressOf(target ?? token));
    if (/^\$./s.test(token)) return math(token.slice(1, -1));
    if (/^\\\(./s.test(token)) return math(token.slice(2, -2));
    if (/^\\./s.test(token)) return command(token.slice(1).trim() || " ");
    return LIGATURES[token] ?? token;
  };
  let rich = rest();
  for (next++; next < tokens.length; next++) rich += rest();
  return rich.replace(/[^\S\u00a0]+/g, " ").normalize("NFC");
}

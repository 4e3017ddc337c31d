import { type Attributes, parseAttributes } from "./attributes.js";

/** What has a meaning before Markdown is parsed. `start` and `end` are offsets. */
export type Mark = { start: number; end: number } & (
  | { kind: "expression"; code: string }
  /** The line that opens a division. */
  | { kind: "open"; attributes: Attributes }
  | { kind: "shortcode"; name: string; argument: string }
  /** An opening HTML tag. */
  | { kind: "tag"; name: string }
  | { kind: "close" | "comment" | "fence" }
);

// Escaped characters, code spans (which a blank line or a division ends) and stray backticks are matched to be passed over.
const TOKEN = new RegExp(
  [
    /^[ \t>]*(?:(?:[-+*:]|\d+[.)])[ \t]+)?(?<fence>`{3,}(?=[^`\n]*$)|~{3,}(?!~))[^\n]*(?:[\s\S]*?\n[ \t>]*\k<fence>[`~]*[ \t]*$|[\s\S]*)/,
    /^[ \t>]*(?:(?:[-+*:]|\d+[.)]|\[\^[^\]\n]+\]:)[ \t]+)?(?<colons>:{3,})(?<division>[^\n]*)/,
    /(?<comment><!--[\s\S]*?(?:-->|$(?![\s\S])))/,
    /(?<!\{)\{\{<[ \t]*(?<name>[\w-]+)(?<argument>(?![\w-])[^\n<>]*)>\}\}/,
    /<(?<tag>[a-zA-Z][\w-]*)\s(?=[^<>]*>)/,
    /\\[^\n]/,
    /(?<ticks>`+)(?!`)(?<content>(?:(?!\n[ \t]*\n|\n[ \t>]*:::)[\s\S])+?)(?<!`)\k<ticks>(?!`)/,
    /`+/,
  ]
    .map((part) => part.source)
    .join("|"),
  "gm",
);

/** The expression in the content of a code span, or null if the span is ordinary code. */
function inlineCode(content: string): string | null {
  return /^\{(?:ts|typescript)\}\s+(\S.*)$/.exec(content.trim().replace(/\s*\n[ \t>]*/g, " "))?.[1] ?? null;
}

/** The marks of some Markdown, in order. Those in fenced blocks, code and comments are only text. */
export function findMarks(markdown: string): Mark[] {
  const marks: Mark[] = [];
  const tokens = new RegExp(TOKEN);
  for (let match = tokens.exec(markdown); match; match = tokens.exec(markdown)) {
    const { fence, colons, division, comment, name, argument, tag, content } = match.groups as Record<string, string>;
    const at = { start: match.index, end: tokens.lastIndex };
    const code = content && inlineCode(content);
    if (code) marks.push({ kind: "expression", code, ...at });
    else if (fence || comment) marks.push({ kind: fence ? "fence" : "comment", ...at });
    else if (name) marks.push({ kind: "shortcode", name, argument: unquoted(argument.trim()), ...at });
    else if (tag) marks.push({ kind: "tag", name: tag, ...at });
    else if (colons) {
      const start = at.end - division.length - colons.length;
      const opening = openingOf(division);
      marks.push({ ...at, start, ...(opening ? { kind: "open", attributes: parseAttributes(opening) } : CLOSE) });
      // A title may hold an expression.
      tokens.lastIndex -= division.length;
    }
  }
  return marks;
}

const CLOSE = { kind: "close" } as const;

const unquoted = (words: string): string => words.replace(/^(["'])(.*)\1$/, "$2");

/** The attributes among what follows the colons of a division's line; empty if the line closes one. */
export const openingOf = (rest: string): string =>
  rest
    .replace(/<!--.*/, "")
    .replace(/(?<![\s:])[\s:]+$|^[\s:]+$/, "")
    .trim();

/** The expression that says whether a division with `when` or `unless` is shown, and its cells are run; else null. */
export function conditionOf({ classes, keys }: Attributes): string | null {
  const tests = [keys.has("when") && `(${keys.get("when")})`, keys.has("unless") && `!(${keys.get("unless")})`];
  const holds = tests.filter(Boolean).join(" && ");
  return holds ? `${classes.includes("content-hidden") ? "!" : "!!"}(${holds})` : null;
}

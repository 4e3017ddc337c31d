const NAME = String.raw`\\[a-zA-Z]+`;
const COMMAND = /\\(?:[a-zA-Z]+|.)/g;
const DEFINITION = new RegExp(
  String.raw`\\(?<command>(?:re)?newcommand|providecommand|DeclareMathOperator|g?def)(?<star>\*?)\s*` +
    String.raw`(?:\{\s*(?<braced>${NAME})\s*\}|(?<bare>${NAME}))\s*(?:\[\d\]\s*|(?:#\d)+)?(?=\{)`,
  "g",
);

/** LaTeX sets letters such as č and Ł, paragraphs and alignments with these, so a macro must not take their place. */
const RESERVED =
  /^\\([bcdHijkLloOPrStuv]|ss|aa|AA|ae|AE|oe|OE|th|TH|dh|DH|par|span|time|day|month|year|value|line|box|skip|count|item|next|size|rm|it|bf|sc|em)$/;

/** The offset after the brace that closes the one at `start`; -1 if none does. */
function groupEnd(tex: string, start: number): number {
  for (let i = start, depth = 0; i < tex.length; i++) {
    if (tex[i] === "\\") i++;
    else if (tex[i] === "{") depth++;
    else if (tex[i] === "}" && --depth === 0) return i + 1;
  }
  return -1;
}

/** The offset after a definition that starts at `start`; -1 if none does. */
export function definitionEnd(tex: string, start: number): number {
  const pattern = Object.assign(new RegExp(DEFINITION, "y"), { lastIndex: start });
  return pattern.test(tex) ? groupEnd(tex, pattern.lastIndex) : -1;
}

/** The author's macros. One that is defined anew takes a new name from there on, so that each holds throughout. */
export class Macros {
  readonly bodies: Record<string, string> = {};
  private readonly current = new Map<string, string>();

  /** The formula without its definitions, which are kept. */
  take(tex: string): string {
    let [rest, from] = ["", 0];
    for (const match of tex.matchAll(DEFINITION)) {
      const start = match.index + match[0].length;
      const end = match.index < from ? -1 : groupEnd(tex, start);
      if (end < 0) continue;
      rest += this.renamed(tex.slice(from, match.index));
      from = end;
      const { command, star, braced, bare } = match.groups as Record<string, string>;
      const [name, body] = [braced ?? bare, this.renamed(tex.slice(start + 1, end - 1))];
      if (command === "providecommand" && this.current.has(name)) continue;
      this.define(name, command === "DeclareMathOperator" ? `\\operatorname${star}{${body}}` : body);
    }
    return rest + this.renamed(tex.slice(from));
  }

  private define(name: string, body: string): void {
    let free = RESERVED.test(name) ? `${name}Own` : name;
    while ((this.bodies[free] ?? body) !== body) free += "New";
    const isFirst = !this.current.has(name);
    this.current.set(name, free);
    // An earlier macro may use this one.
    for (const [other, tex] of isFirst && free !== name ? Object.entries(this.bodies) : [])
      this.bodies[other] = tex.replace(COMMAND, (used) => (used === name ? free : used));
    this.bodies[free] = body;
  }

  private renamed(tex: string): string {
    return tex.replace(COMMAND, (name) => this.current.get(name) ?? name);
  }
}

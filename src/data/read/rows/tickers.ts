import { quoted } from "../../wording.js";

/** Numbers the tickers of a long file. Spellings that differ in case, Unicode form or a final point are one ticker. */
export class Tickers {
  /** The first spelling of each. */
  readonly names: string[] = [];
  /** Such as `"cl" as "CL"`. */
  readonly respelled: string[] = [];
  private readonly bySpelling = new Map<string, number>();
  private readonly byKey = new Map<string, number>();

  idOf(spelling: string): number {
    let id = this.bySpelling.get(spelling);
    if (id !== undefined) return id;
    const key = spelling.normalize("NFKC").toLowerCase().replace(/\.$/, "");
    id = this.byKey.get(key);
    if (id === undefined) id = this.names.push(spelling.normalize()) - 1;
    else this.respelled.push(`${quoted(spelling)} as ${quoted(this.names[id])}`);
    this.byKey.set(key, id);
    this.bySpelling.set(spelling, id);
    return id;
  }
}

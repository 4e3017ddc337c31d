import { isUtf8 } from "node:buffer";
import { UsageError, VolbookError } from "../../../base/errors.js";
import { option, optionName } from "../../../base/options.js";
import { isDateText } from "../dates/text.js";
import { roleOf } from "../vocabulary.js";

const CHUNK = 1 << 16;

/** The text in pieces, so that a large file is never one string. A byte-order mark is dropped. */
export function* decoded(bytes: Uint8Array, encoding: string): Generator<string> {
  // Always as a stream: otherwise some versions of Node decode Windows-1252 as Latin-1, and lose the euro sign.
  const decoder = new TextDecoder(encoding);
  for (let at = 0; at < bytes.length; at += CHUNK)
    yield decoder.decode(bytes.subarray(at, at + CHUNK), { stream: true });
}

export const decode = (bytes: Uint8Array, encoding: string): string => [...decoded(bytes, encoding)].join("");

const ALPHABETS = {
  "windows-1250": ["áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "äöüß"],
  "windows-1252": ["äöüß", "àâçéèêëîïôùûœ", "áéíñóúü", "áâãàçéêíóôõú", "àèéìòù", "åæøäöé"],
};

/** How many words are spelt within one language's alphabet, and how many currency signs stand clear of letters. */
function plausibility(text: string, alphabets: string[]): number {
  const words = new Set(text.toLowerCase().match(/(?:[a-z]|[^\p{ASCII}\s])+/gu));
  const fits = (word: string): boolean =>
    word.length > 1
      ? alphabets.some((alphabet) => [...word].every((letter) => letter <= "z" || alphabet.includes(letter)))
      : /[a-z£¥]/.test(word);
  return [...words].filter(fits).length;
}

/** The stretch around the first byte beyond ASCII. */
function telling(bytes: Uint8Array): Uint8Array {
  const start = Math.max(0, bytes.findIndex((byte) => byte > 127) - 1000);
  return bytes.subarray(start, start + CHUNK);
}

function isDamagedUtf8(bytes: Uint8Array): boolean {
  const characters = decode(telling(bytes), "utf-8").match(/[^\p{ASCII}]/gu) ?? [];
  return characters.filter((character) => character === "\ufffd").length <= characters.length / 4;
}

function codePage(bytes: Uint8Array): { encoding: string; certain: boolean } {
  const [central, western] = Object.keys(ALPHABETS).map((page) => decode(telling(bytes), page));
  const lead = plausibility(central, ALPHABETS["windows-1250"]) - plausibility(western, ALPHABETS["windows-1252"]);
  // Where both can be spelt, only these are commoner in the West than č, ń and ŕ are in the same places.
  const isCentral = lead === 0 ? !/ière|ès\b|ñ[aeiou]|à\B/i.test(western) : lead > 0;
  return { encoding: isCentral ? "windows-1250" : "windows-1252", certain: central === western };
}

const OTHER_PAGES = [
  "gb18030",
  "shift_jis",
  "euc-kr",
  "big5",
  "euc-jp",
  "windows-1251",
  "koi8-r",
  "ibm866",
  "windows-1254",
];

/** How many words beyond ASCII are names of columns or parts of dates, which a wrong encoding never spells by chance. */
function knownWords(bytes: Uint8Array, encoding: string): number {
  const cells = decode(bytes.subarray(0, 4000), encoding).split(/[\r\n\t,;|"]+/);
  const words = new Set(
    cells.flatMap((cell) => [cell, ...cell.split(" ")]).filter((word) => /[^\p{ASCII}]/u.test(word)),
  );
  const isSpelt = (word: string): boolean => !/[^\p{L}\p{ASCII}（）％　]/u.test(word);
  // Signs are dropped when a word is looked up, and would leave an English word that proves nothing.
  return [...words].filter((word) => isSpelt(word) && (roleOf(word) || isDateText(word))).length;
}

/** The encoding that the bytes mark or suggest, with a note if it is a guess that matters. */
export function encodingOf(name: string, bytes: Uint8Array, given?: string): { encoding: string; notes: string[] } {
  if (given !== undefined) {
    let encoding: string;
    try {
      encoding = new TextDecoder(given).encoding;
    } catch {
      throw new UsageError(
        `${optionName("encoding")} cannot be "${given}". Use a name such as utf-8, utf-16le or windows-1250.`,
      );
    }
    if (encoding === "utf-8" && !isUtf8(bytes))
      throw new VolbookError(`${name} is not UTF-8. Leave out ${option("encoding")}.`);
    return { encoding, notes: [] };
  }
  const start = bytes.subarray(0, 400);
  const zeros = (parity: number): number => start.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if ((start[0] === 0xff && start[1] === 0xfe) || zeros(1) > start.length / 4)
    return { encoding: "utf-16le", notes: [] };
  if ((start[0] === 0xfe && start[1] === 0xff) || zeros(0) > start.length / 4)
    return { encoding: "utf-16be", notes: [] };
  if (isUtf8(bytes)) return { encoding: "utf-8", notes: [] };
  const latin = codePage(bytes);
  const usual = isDamagedUtf8(bytes) ? "utf-8" : latin.encoding;
  const counts = [usual, ...OTHER_PAGES].map((page) => knownWords(telling(bytes), page));
  const other = OTHER_PAGES[counts.indexOf(Math.max(...counts)) - 1];
  if (usual === "utf-8" && !other) {
    return {
      encoding: "utf-8",
      notes: [`${name} has bytes that are not UTF-8, as the rest is; they show as \ufffd in names.`],
    };
  }
  const { encoding, certain } = other ? { encoding: other, certain: false } : latin;
  const note = `${name} is not UTF-8, and was read as ${encoding}; give ${option("encoding")} if its names look wrong.`;
  return { encoding, notes: certain ? [] : [note] };
}

import { HOUR, MINUTE } from "../../calendar.js";
import type { Cell } from "../formats/grid.js";
import { fold, monthOf } from "../vocabulary.js";
import { mayBeAsian, westernized } from "./asian.js";

/** A day as it is written. Where `open`, the parts are in the file's order; otherwise they are year, month and day. */
export interface WrittenDay {
  parts: [number, number, number];
  open: boolean;
  /** Whether the year has two digits. */
  short: boolean;
}

export interface Clock {
  /** Milliseconds since midnight. */
  time: number;
  /** Milliseconds ahead of UTC, or NaN where the text does not say. */
  offset: number;
}

const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+|^(mo|di|mi|do|fr|sa|so|po|ut|st|ct|pa|ne)\.?,?\s+/;

/** The day in text such as `2003-01-02`, `2. 1. 2003`, `Jan 2, 2003` or `2003-01`. Whether it exists is not checked. */
export function dayIn(text: string): WrittenDay | undefined {
  if (text.length > 40) return undefined;
  const known = (year: string, month: string | number, day: string | number): WrittenDay | undefined =>
    Number(month) > 0 && (year.length === 2 || year.length === 4)
      ? { parts: [Number(year), Number(month), Number(day)], open: false, short: year.length === 2 }
      : undefined;
  const plain = /^[\d/.-]*$/.test(text)
    ? text
    : fold(text.trim())
        .replace(WEEKDAY, "")
        .replace(/ del? /g, " ");
  let m = /^(\d{4})[-/.] ?(\d\d?)[-/.] ?(\d\d?)\.?$/.exec(plain) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(plain);
  if (m) return known(m[1], m[2], m[3]);
  m = /^(\d\d?)[-/.]\s?(\d\d?)[-/.]\s?(\d\d|\d{4})(?: ?[rг]\.)?$/.exec(plain);
  if (m) return { parts: [Number(m[1]), Number(m[2]), Number(m[3])], open: true, short: m[3].length === 2 };
  m = /^(\d\d?|\d{4})(?:st|nd|rd|th)?[-/.\s]*(\p{L}+)[-/.,\s]*(\d\d?|\d{4})(?: ?[rг]\.?)?$/u.exec(plain);
  if (m && m[1].length === 4 && m[2] === "q") return known(m[1], 3 * Number(m[3]) - 2, 1);
  if (m && m[1].length === 4 && m[2] === "m") return known(m[1], m[3], 1);
  if (m) return m[1].length === 4 ? known(m[1], monthOf(m[2]), m[3]) : known(m[3], monthOf(m[2]), m[1]);
  m = /^(\p{L}{3,})[-/.\s]+(?:(\d\d?)(?:st|nd|rd|th)?[-/.,\s]+)?(\d\d|\d{4})$/u.exec(plain);
  if (m) return known(m[3], monthOf(m[1]), m[2] ?? 1);
  m = /^q([1-4])[-/ ]?(\d{4})$/.exec(plain);
  if (m) return known(m[2], 3 * Number(m[1]) - 2, 1);
  m = /^(\d{4})[-/](\d\d?)$/.exec(plain);
  if (m) return known(m[1], m[2], 1);
  m = /^(\d\d?)[-/](\d{4})$/.exec(plain);
  return m ? known(m[2], m[1], 1) : undefined;
}

/** A whole number without the `.0` or the separators of thousands that a spreadsheet may have given it. */
export const bareDigits = (text: string): string =>
  /^\d{1,3}([,. ]\d{3})+$/.test(text) ? text.replace(/\D/g, "") : text.replace(/^(\d+)[.,]0+$/, "$1");

/** A date of 6 or 8 digits, which may have lost a leading zero, as three parts: `30122` is `03-01-22`. */
export function spreadDigits(written: string, digits: number): string {
  const text = bareDigits(written);
  if (!/^\d+$/.test(text)) return written;
  return text.length > digits ? "" : text.padStart(digits, "0").replace(/^(..)(..)/, "$1-$2-");
}

const ZONE = String.raw`\s*(Z|UTC|GMT)?\s*(?:([+-])(\d\d?):?(\d\d)?)?(?:\s*[A-Z]{1,3}T)?$`;
const CLOCK = new RegExp(String.raw`^(\d\d?):([0-5]\d)(?::([0-5]\d)(?:[.,:](\d+))?)?\s*(?:([ap])\.?m\.?)?${ZONE}`, "i");
const COMPACT_CLOCK = new RegExp(String.raw`^(\d\d)([0-5]\d)([0-5]\d)?(\d{3})?()${ZONE}`, "i");

/** The time in text such as `9:30`, `09:30:00.250-05:00`, `4:00 PM` or `093000`. */
export function clockIn(text: string): Clock | undefined {
  const parts = text.length > 50 ? null : (CLOCK.exec(text) ?? COMPACT_CLOCK.exec(text));
  if (!parts) return undefined;
  const [, hours, minutes, seconds = 0, fraction = 0, half, utc, sign, zoneHours, zoneMinutes = 0] = parts;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hours);
  const time = hour * HOUR + Number(minutes) * MINUTE + Math.round(1000 * Number(`${seconds}.${fraction}`));
  if (time > 24 * HOUR || (half && Number(hours) > 12)) return undefined;
  const ahead = Number(zoneHours) * HOUR + Number(zoneMinutes) * MINUTE;
  return { time, offset: sign ? (sign === "-" ? -ahead : ahead) : utc ? 0 : Number.NaN };
}

/** The text of the day, and the rest, which should be a time or nothing. */
export function splitStamp(written: string): [string, string] {
  const text = written.length <= 60 && mayBeAsian(written) ? westernized(written) : written;
  const at = text.length > 90 || !/[T\s]/.test(text) ? -1 : text.search(/,?[T\s]+\d\d?:\d\d|(?<=^\d{8})[T ]\d{4}/);
  return at < 0 ? [text, ""] : [text.slice(0, at), text.slice(at)];
}

export const clockAfterDay = (rest: string): Clock | undefined =>
  rest === "" ? { time: 0, offset: Number.NaN } : clockIn(rest.replace(/^,?[T\s]+/, ""));

/** Whether a cell is a date by its form alone, as a bare number never is. */
export function isDateText(cell: Cell | undefined): boolean {
  if (typeof cell !== "string" || /^\s*-?\d*[.,]?\d*\s*$/.test(cell)) return false;
  if (/^\d{4}-(0[1-9]|1[0-2])-\d\d$/.test(cell)) return true;
  const [day, rest] = splitStamp(cell.trim());
  return dayIn(day) !== undefined && clockAfterDay(rest) !== undefined;
}

export const isClockText = (cell: Cell | undefined): boolean =>
  typeof cell === "string" && cell.includes(":") && clockIn(cell.trim()) !== undefined;

// Chinese, Japanese and Korean dates and times, rewritten in the forms that the rest of the reader knows.

/** The year before each era's first: those of Japan, by name and by initial, and that of the Republic of China. */
const ERAS: Record<string, number> = {
  令和: 2018,
  R: 2018,
  平成: 1988,
  H: 1988,
  昭和: 1925,
  S: 1925,
  民國: 1911,
  民国: 1911,
};
const ERA_YEAR = new RegExp(String.raw`^(${Object.keys(ERAS).join("|")}) ?(\d{1,3}|元)(?= ?年|[./]\d\d?[./]\d)`);
/** Taiwan's exchanges write 2022-06-17 as 111/06/17, and 2010 as 99. */
const TAIWAN_YEAR = /^1[0-4]\d(?= ?年|\/\d\d\/\d\d)/;
const WEEKDAY = / ?(?:\((?:\p{L}{1,3}|\p{L}曜日)\)|(?:星期|周|週)\p{L}|\p{L}曜日|\p{L}요일)/u;

/** Whether the text may be such a date. Most dates are not, and must not pay for the rewriting. */
export const mayBeAsian = (text: string): boolean => /[^ -'*-~]|^[RHS]\d|^1\d\d\//.test(text);

/** `2022年6月17日(金) 午後3時05分` as `2022-6-17 3:05 PM`. Other text is left much as it is. */
export function westernized(text: string): string {
  return text
    .normalize("NFKC")
    .replace(WEEKDAY, "")
    .replace(ERA_YEAR, (_, era, year) => String(ERAS[era] + (year === "元" ? 1 : Number(year))))
    .replace(TAIWAN_YEAR, (year) => String(ERAS.民國 + Number(year)))
    .replace(/^(\d\d|\d{4}) ?[年년] ?(\d\d?) ?[月월](?: ?(\d\d?) ?[日일号]?)? */, (_, year, month, day) => {
      const full = year.length === 4 ? year : Number(year) + (Number(year) < 50 ? 2000 : 1900);
      return `${full}-${month}${day ? `-${day}` : ""} `;
    })
    .replace(/(\d\d?) ?[時时点시](?: ?(\d\d?) ?[分분])?(?: ?(\d\d?) ?[秒초])?/, (_, hour, minute = "0", second = "0") =>
      [hour, minute.padStart(2, "0"), second.padStart(2, "0")].join(":"),
    )
    .replace(/(?:(上午|午前|오전)|下午|午後|오후) ?([\d:]+)/, (_, morning, time) => `${time} ${morning ? "AM" : "PM"}`)
    .trim();
}

import { DAY, dayNumber, dayOf, HOUR, MINUTE, usualStep, weekday } from "../../calendar.js";

/** One way of writing a time as a bare number. */
export interface NumberedDates {
  name: string;
  /** Milliseconds since 1970, or NaN if the number is not of this form. */
  time(value: number): number;
  utc?: boolean;
}

const within = (value: number, least: number, most: number): number =>
  value >= least && value < most ? value : Number.NaN;

/** Excel counts days from 30 December 1899, or from 1 January 1904. */
export const serialTime = (serial: number, from1904 = false): number => (serial - (from1904 ? 24_107 : 25_569)) * DAY;

/** From the digits yyyymmddhhmmss. */
function packedTime(digits: number): number {
  const [second, minute, hour, day, month] = [1, 1e2, 1e4, 1e6, 1e8].map((unit) => Math.floor(digits / unit) % 100);
  const date = dayNumber(within(Math.floor(digits / 1e10), 1700, 2200), month, day);
  return date * DAY + within(hour, 0, 24) * HOUR + within(minute, 0, 60) * MINUTE + within(second, 0, 60) * 1000;
}

const packed = (name: string, pad: (value: number) => number): NumberedDates => ({
  name,
  time: (value) => (Number.isInteger(value) ? packedTime(pad(value)) : Number.NaN),
});

/** The days by which the starts of other programs' counts follow that of Excel's. */
const OTHER_STARTS = { "1960, as in Stata and SAS": 21_916, "1970, as in R": 25_569 };

/** Excel's serial numbers, unless they would be old dates that trade at weekends and another count's would not. */
function countedDays(values: number[], from1904: boolean): NumberedDates {
  const keepsWeekends = (shift: number): boolean =>
    values.every((value) => weekday(dayOf(serialTime(value + shift, from1904))) < 5);
  const isOdd = new Set(values).size >= 20 && values.every((value) => value < 30_000) && !keepsWeekends(0);
  const [start, shift = 0] = Object.entries(OTHER_STARTS).find(([, days]) => isOdd && keepsWeekends(days)) ?? [];
  return {
    name: start ? `days since ${start}` : `Excel serial numbers from ${from1904 ? 1904 : 1900}`,
    // To the second, since text keeps few of a serial number's decimals.
    time: (value) => Math.round(serialTime(within(value, 3000, 80_000) + shift, from1904) / 1000) * 1000,
  };
}

/** Whether small numbers are seconds around 1970 and no count: whole minutes, an hour or more apart. */
export const areEarlySeconds = (values: number[]): boolean =>
  values.every((value) => value % 60 === 0) && Math.abs(usualStep([...new Set(values)])) >= 3600;

/** The form that most of the numbers have as dates, if there is one. */
export function numberedDates(values: number[], from1904 = false): NumberedDates | undefined {
  const unix = (unit: string, perSecond: number): NumberedDates => ({
    name: `Unix time in ${unit}`,
    utc: true,
    time: (value) => Math.round(within(value / perSecond, -4e9, 7e9) * 1000),
  });
  const typical = values.map(Math.abs).sort((a, b) => a - b)[Math.floor(0.9 * values.length)];
  const step = Math.abs(usualStep([...new Set(values)]));
  // Near 1970 the size of the numbers does not tell their unit, and their step does.
  const isUnix = (perSecond: number): boolean =>
    !(step / perSecond > 400 * 86_400 && typical / perSecond < 7e9 && step % (86_400_000 * perSecond) === 0) &&
    (typical >= (perSecond === 1 ? 4e7 : 7e6 * perSecond) || areEarlySeconds(values.map((value) => value / perSecond)));
  // These have the size of Unix times in a finer unit, and are told by a step of whole days that would be minutes in those.
  const sinceYear = (name: string, year: string, perSecond: number): NumberedDates[] => {
    const days = Math.round((1000 * step) / perSecond) / DAY;
    const time = (value: number): number =>
      within(1000 * Math.round(value / perSecond) + Date.parse(year), -22e11, 3e12);
    return Number.isInteger(days) && days > 0 && days <= 31 ? [{ name, time }] : [];
  };
  const forms: NumberedDates[] = [
    packed("yyyymmdd", (value) => value * 1e6),
    packed("yyyymm", (value) => value * 1e8 + 1e6),
    packed("years", (value) => value * 1e10 + 101e6),
    {
      // Robert Shiller's months, in which 1871.1 is October.
      name: "yyyy.mm",
      time: (value) =>
        Math.abs(100 * value - Math.round(100 * value)) < 1e-6
          ? packedTime(Math.round(100 * value) * 1e8 + 1e6)
          : Number.NaN,
    },
    packed("yyyymmddhhmm", (value) => value * 100),
    packed("yyyymmddhhmmss", (value) => value),
    {
      name: "yyyyddd",
      time: (value) => packedTime(Math.floor(value / 1000) * 1e10 + 101e6) + (within(value % 1000, 1, 367) - 1) * DAY,
    },
    countedDays(values, from1904),
    ...sinceYear("seconds since 1582, as in SPSS", "1582-10-14", 1),
    ...sinceYear("ticks of .NET", "0001-01-01", 1e7),
    ...["seconds", "milliseconds", "microseconds", "nanoseconds"].flatMap((unit, i) =>
      isUnix(1000 ** i) ? unix(unit, 1000 ** i) : [],
    ),
  ];
  return forms.find(({ time }) => values.filter((value) => !Number.isNaN(time(value))).length > 0.8 * values.length);
}

/** How a column writes the time of day as bare numbers: a fraction of a day, hours, hhmm or hhmmss. */
export function numberedClock(values: number[]): (value: number) => number {
  const largest = Math.max(...values);
  if (largest < 1) return (value) => Math.round(within(value, 0, 1) * 86_400) * 1000;
  const unit = largest <= 24 ? 1e4 : largest <= 2400 ? 100 : 1;
  return (value) => packedTime(19700101e6 + within(value * unit, 0, 24e4));
}

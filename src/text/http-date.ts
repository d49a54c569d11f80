import type { Bytes } from './bytes.ts';

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const TIME = String.raw`(?<hour>\d\d):(?<minute>\d\d):(?<second>\d\d)`;
const FORMATS = [
  new RegExp(String.raw`^\S+ (?<day>\d\d?)[ -](?<month>\w{3})[ -](?<year>\d{4}|\d\d) ${TIME} `),
  new RegExp(String.raw`^\S+ (?<month>\w{3}) (?<day>[ \d]\d) ${TIME} (?<year>\d{4})`),
];

/** Nearly every response has the present second in one header, and the date of a popular file in another. */
const recentDates = new Map<number, Bytes>();
const MAX_RECENT_DATES = 1024;

/** `time` is in milliseconds since 1970. */
export function formatHttpDate(time: number): Bytes {
  const second = Math.floor(time / 1000);
  let text = recentDates.get(second);
  if (text === undefined) {
    if (recentDates.size === MAX_RECENT_DATES) recentDates.clear();
    recentDates.set(second, (text = new Date(time).toUTCString()));
  }
  return text;
}

/** Reads the three forms of RFC 9110, to seconds since 1970. `Date.parse` would also take "1" for a date. */
export function parseHttpDate(text: Bytes | undefined): number | undefined {
  if (text === undefined) return undefined;
  const fields = FORMATS.map((format) => format.exec(text)?.groups).find(Boolean);
  const month = MONTHS.indexOf(fields?.month ?? '');
  if (!fields || month === -1) return undefined;
  const [year = 0, day, hour = 0, minute = 0, second = 0] = [
    fields.year,
    fields.day,
    fields.hour,
    fields.minute,
    fields.second,
  ].map(Number);
  const date = new Date(Date.UTC(year < 70 ? year + 2000 : year, month, day, hour, minute, Math.min(second, 59)));
  return date.getUTCDate() === day && minute < 60 && second < 62 ? date.getTime() / 1000 : undefined;
}

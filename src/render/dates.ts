/** The dates of a listing. `Date` and `strftime` would take half of its time. */
import type { Bytes } from '../text/bytes.ts';
import { compileStrftime } from '../text/strftime.ts';

const MINUTE_MS = 60_000;
const MINUTES_A_DAY = 1440;
const DAY_MS = MINUTES_A_DAY * MINUTE_MS;
/** A power of two, and more than twenty years of days. */
const SLOTS = 8192;
const NO_DAY = 2 ** 31 - 1;
const FIRST_FOUR_DIGIT_DAY = Date.UTC(1000, 0) / DAY_MS;
const LAST_FOUR_DIGIT_DAY = Date.UTC(9999, 11, 31) / DAY_MS;

/** For a function from day to whole number. One small array of pairs is read far quicker than a `Map`. */
function remembered(compute: (day: number) => number): (day: number) => number {
  let slots: Int32Array | undefined;
  return (day) => {
    slots ??= new Int32Array(SLOTS * 2).fill(NO_DAY);
    const at = (day & (SLOTS - 1)) * 2;
    if (slots[at] !== day) slots.set([day, compute(day)], at);
    return slots[at + 1] ?? 0;
  };
}

/** In seconds, as time zones before 1900 have no whole minutes. */
const offsetAt = (time: number): number => Math.round(-new Date(time).getTimezoneOffset() * 60);

const CLOCKS_CHANGE = 1 << 30;

const offsetOfDay = remembered((day) => {
  const offset = offsetAt(day * DAY_MS);
  return offset === offsetAt((day + 1) * DAY_MS - 1) ? offset : CLOCKS_CHANGE;
});

/** The digits YYYYMMDD. */
const digitsOfDay = remembered((day) => {
  const date = new Date(day * DAY_MS);
  return date.getUTCFullYear() * 10_000 + (date.getUTCMonth() + 1) * 100 + date.getUTCDate();
});

const [ZERO, DASH, SPACE, COLON] = [48, 45, 32, 58];

const digit = (number: number, place: number): number => ZERO + (((number / place) | 0) % 10);

function spell(date: number, hour: number, minute: number): Bytes {
  // prettier-ignore
  return String.fromCharCode(
    digit(date, 1e7), digit(date, 1e6), digit(date, 1e5), digit(date, 1e4), DASH,
    digit(date, 1000), digit(date, 100), DASH, digit(date, 10), digit(date, 1), SPACE,
    digit(hour, 10), digit(hour, 1), COLON, digit(minute, 10), digit(minute, 1), SPACE, SPACE,
  );
}

const spellNew = compileStrftime('%Y-%m-%d %H:%M  ', 'GMT');
const spellOld = compileStrftime('%d-%b-%Y %H:%M  ', 'GMT');

/** `time` is in milliseconds. The two spaces that follow a date come with it. */
export function formatDate(time: number, isOld: boolean): Bytes {
  const offset = offsetOfDay(Math.floor(time / DAY_MS));
  const local = time + (offset === CLOCKS_CHANGE ? offsetAt(time) : offset) * 1000;
  const day = Math.floor(local / DAY_MS);
  if (isOld) return spellOld(local);
  if (!(day >= FIRST_FOUR_DIGIT_DAY && day <= LAST_FOUR_DIGIT_DAY)) return spellNew(local);
  const minutes = ((local - day * DAY_MS) / MINUTE_MS) | 0;
  return spell(digitsOfDay(day), (minutes / 60) | 0, minutes % 60);
}

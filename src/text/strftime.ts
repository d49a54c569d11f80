/** `strftime(3)` in the C locale, in the process's time zone or in GMT. */
import type { Bytes } from './bytes.ts';

const DAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];
const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const DAY_MS = 86_400_000;

interface Moment {
  readonly time: number;
  /** Its UTC fields are the wall clock's. */
  readonly clock: Date;
  readonly offsetMinutes: number;
  readonly isGmt: boolean;
}

const pad = (value: number, width = 2, filler = '0'): string => String(value).padStart(width, filler);
const dayOfYear = (clock: Date): number =>
  Math.floor((clock.getTime() - Date.UTC(clock.getUTCFullYear(), 0, 1)) / DAY_MS);
const daysSinceMonday = (clock: Date): number => (clock.getUTCDay() + 6) % 7;
/** An ISO week belongs to the year of its Thursday. */
const thursdayOf = (clock: Date): Date => new Date(clock.getTime() + (3 - daysSinceMonday(clock)) * DAY_MS);

/** Each locale knows the abbreviations of its own region alone. */
function zoneName({ time, isGmt }: Moment): string {
  if (isGmt) return 'GMT';
  for (const locale of ['en-US', 'en-GB', 'en-AU', 'en-IN', 'en-CA']) {
    const parts = new Intl.DateTimeFormat(locale, { timeZoneName: 'short' }).formatToParts(time);
    const name = parts.find(({ type }) => type === 'timeZoneName')?.value ?? '';
    if (/^[A-Z]+$/.test(name)) return name;
  }
  return strftime('%z', time).replace(/00$/, '');
}

const FIELDS: Readonly<Record<string, (moment: Moment) => string>> = {
  a: ({ clock }) => DAYS[clock.getUTCDay()]?.slice(0, 3) ?? '',
  A: ({ clock }) => DAYS[clock.getUTCDay()] ?? '',
  b: ({ clock }) => MONTHS[clock.getUTCMonth()]?.slice(0, 3) ?? '',
  B: ({ clock }) => MONTHS[clock.getUTCMonth()] ?? '',
  C: ({ clock }) => pad(Math.floor(clock.getUTCFullYear() / 100)),
  d: ({ clock }) => pad(clock.getUTCDate()),
  e: ({ clock }) => pad(clock.getUTCDate(), 2, ' '),
  g: ({ clock }) => pad(thursdayOf(clock).getUTCFullYear() % 100),
  G: ({ clock }) => String(thursdayOf(clock).getUTCFullYear()),
  H: ({ clock }) => pad(clock.getUTCHours()),
  I: ({ clock }) => pad(clock.getUTCHours() % 12 || 12),
  j: ({ clock }) => pad(dayOfYear(clock) + 1, 3),
  k: ({ clock }) => pad(clock.getUTCHours(), 2, ' '),
  l: ({ clock }) => pad(clock.getUTCHours() % 12 || 12, 2, ' '),
  m: ({ clock }) => pad(clock.getUTCMonth() + 1),
  M: ({ clock }) => pad(clock.getUTCMinutes()),
  n: () => '\n',
  p: ({ clock }) => (clock.getUTCHours() < 12 ? 'AM' : 'PM'),
  P: ({ clock }) => (clock.getUTCHours() < 12 ? 'am' : 'pm'),
  s: ({ time }) => String(Math.floor(time / 1000)),
  S: ({ clock }) => pad(clock.getUTCSeconds()),
  t: () => '\t',
  u: ({ clock }) => String(daysSinceMonday(clock) + 1),
  U: ({ clock }) => pad(Math.floor((dayOfYear(clock) + 7 - clock.getUTCDay()) / 7)),
  V: ({ clock }) => pad(Math.floor(dayOfYear(thursdayOf(clock)) / 7) + 1),
  w: ({ clock }) => String(clock.getUTCDay()),
  W: ({ clock }) => pad(Math.floor((dayOfYear(clock) + 7 - daysSinceMonday(clock)) / 7)),
  y: ({ clock }) => pad(clock.getUTCFullYear() % 100),
  Y: ({ clock }) => String(clock.getUTCFullYear()),
  z: ({ offsetMinutes: east }) =>
    (east < 0 ? '-' : '+') + pad(Math.floor(Math.abs(east) / 60)) + pad(Math.abs(east) % 60),
  Z: zoneName,
  '%': () => '%',
};

const SHORTHANDS: Readonly<Record<string, string>> = {
  c: '%a %b %e %H:%M:%S %Y',
  D: '%m/%d/%y',
  F: '%Y-%m-%d',
  h: '%b',
  r: '%I:%M:%S %p',
  R: '%H:%M',
  T: '%H:%M:%S',
  x: '%m/%d/%y',
  X: '%H:%M:%S',
};

type Piece = (moment: Moment) => string;

function compilePiece(text: string): Piece {
  const [, flag, letter = ''] = /^%([-_]?)[EO]?(.)$/s.exec(text) ?? [];
  const shorthand = SHORTHANDS[letter];
  const field = shorthand === undefined ? FIELDS[letter] : compilePieces(shorthand);
  if (!field) return () => text;
  if (!flag) return field;
  return (moment) =>
    field(moment).replace(/^[0 ]+(?=\d)/, (padding) => (flag === '_' ? ' '.repeat(padding.length) : ''));
}

function compilePieces(format: Bytes): Piece {
  const pieces = format
    .split(/(%[-_]?[EO]?.)/s)
    .filter(Boolean)
    .map(compilePiece);
  return (moment) => pieces.reduce((text, piece) => text + piece(moment), '');
}

/** The function takes milliseconds since 1970. */
export function compileStrftime(format: Bytes, zone: 'local' | 'GMT' = 'local'): (time: number) => Bytes {
  const render = compilePieces(format);
  const isGmt = zone === 'GMT';
  return (time) => {
    const offsetMinutes = isGmt ? 0 : -new Date(time).getTimezoneOffset();
    return render({ time, clock: new Date(Math.floor(time) + offsetMinutes * 60_000), offsetMinutes, isGmt });
  };
}

export const strftime = (format: Bytes, time: number, zone?: 'local' | 'GMT'): Bytes =>
  compileStrftime(format, zone)(time);

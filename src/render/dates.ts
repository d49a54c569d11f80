/** The dates of a listing. Asking for the time zone and the calendar anew for each row would take half its time. */
import { type Bytes, flatten } from '../text/bytes.ts';
import { compileStrftime } from '../text/strftime.ts';

const MINUTE_MS = 60_000;
const MINUTES_A_DAY = 1440;
const DAY_MS = MINUTES_A_DAY * MINUTE_MS;
const MAX_REMEMBERED = 20_000;

function remembered<T>(compute: (key: number) => T): (key: number) => T {
  const known = new Map<number, T>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined) {
      if (known.size === MAX_REMEMBERED) known.clear();
      known.set(key, (value = compute(key)));
    }
    return value;
  };
}

const offsetAt = (time: number): number => -new Date(time).getTimezoneOffset();

/** Null for a day on which the clocks change. */
const offsetOfDay = remembered((day) => {
  const offset = offsetAt(day * DAY_MS);
  return offset === offsetAt((day + 1) * DAY_MS - 1) ? offset : null;
});

function field(format: Bytes, unit: number): (count: number) => Bytes {
  const render = compileStrftime(format, 'GMT');
  return remembered((count) => flatten(render(count * unit)));
}

const newDay = field('%Y-%m-%d', DAY_MS);
const oldDay = field('%d-%b-%Y', DAY_MS);
const clock = field(' %H:%M  ', MINUTE_MS);

/** `time` is in milliseconds. The two spaces that follow a date come with it. */
export function formatDate(time: number, isOld: boolean): Bytes {
  const minutes = Math.floor(time / MINUTE_MS + (offsetOfDay(Math.floor(time / DAY_MS)) ?? offsetAt(time)));
  const day = Math.floor(minutes / MINUTES_A_DAY);
  return (isOld ? oldDay : newDay)(day) + clock(minutes - day * MINUTES_A_DAY);
}

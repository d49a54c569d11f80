/** The dates of a listing. Asking for the time zone and the calendar anew for each row would take half its time. */
import { type Bytes, flatten } from '../text/bytes.ts';
import { compileStrftime } from '../text/strftime.ts';

const MINUTE_MS = 60_000;
const MINUTES_A_DAY = 1440;
const DAY_MS = MINUTES_A_DAY * MINUTE_MS;
/** A power of two, and more than twenty years of days. */
const SLOTS = 8192;

/** Each whole number has one slot, which is found far quicker than a key in a `Map`. */
function remembered<T>(compute: (key: number) => T): (key: number) => T {
  let slots: ({ readonly key: number; readonly value: T } | undefined)[] | undefined;
  return (key) => {
    slots ??= new Array<undefined>(SLOTS).fill(undefined);
    const known = slots[key & (SLOTS - 1)];
    return (known?.key === key ? known : (slots[key & (SLOTS - 1)] = { key, value: compute(key) })).value;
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

const UNITS = 'KMGTPE';
/** From here on, a number would round to more than three digits' worth of its unit. */
const NEXT_UNIT = 973;

const padded = (number: number): string => (number < 10 ? '  ' : number < 100 ? ' ' : '') + String(number);

/** A size in four columns, rounded as Apache rounds it: `972 `, `1.0K`, ` 10K`. */
export function abbreviateSize(bytes: number): string {
  if (bytes < NEXT_UNIT) return `${padded(bytes)} `;
  let unit = 0;
  let scaled = bytes;
  for (; Math.floor(scaled / 1024) >= NEXT_UNIT; unit++) scaled = Math.floor(scaled / 1024);
  const tenths = Math.floor((scaled * 5 + 256) / 512);
  const number =
    scaled < 9 * 1024 + NEXT_UNIT ? `${Math.floor(tenths / 10)}.${tenths % 10}` : padded(Math.round(scaled / 1024));
  return number + UNITS.charAt(unit);
}

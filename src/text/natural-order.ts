import { type Bytes, isSpace } from './bytes.ts';

const ZERO = 48;
const isDigit = (code: number): boolean => code >= ZERO && code <= ZERO + 9;

/** Apache compares signed bytes here, so those above 0x7f sort before ASCII, and even before the end of the name. */
const signedAt = (text: Bytes, at: number): number => (text.charCodeAt(at) << 24) >> 24;

function digitsAt(text: Bytes, start: number): Bytes {
  let end = start;
  while (isDigit(text.charCodeAt(end))) end++;
  return text.slice(start, end);
}

/** A number with a leading zero is read as a fraction: 1.001 < 1.01 < 1.1. */
function compareNumbers(a: Bytes, b: Bytes): number {
  const isFraction = a.startsWith('0') || b.startsWith('0');
  if (!isFraction && a.length !== b.length) return a.length - b.length;
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Where the two first differ, or the start of the number that this place is in. */
function startOfDifference(a: Bytes, b: Bytes): number {
  let at = 0;
  while (at < a.length && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  while (at > 0 && isDigit(a.charCodeAt(at - 1))) at--;
  return at;
}

/** The order of `VersionSort`: runs of digits compare by value, and white space is ignored. */
export function compareNaturally(a: Bytes, b: Bytes): number {
  for (let left = startOfDifference(a, b), right = left; ; left++, right++) {
    while (isSpace(a.charCodeAt(left))) left++;
    while (isSpace(b.charCodeAt(right))) right++;
    const x = signedAt(a, left);
    const y = signedAt(b, right);
    const byNumber = isDigit(x) && isDigit(y) ? compareNumbers(digitsAt(a, left), digitsAt(b, right)) : 0;
    if (byNumber !== 0) return byNumber;
    if (x !== y || x === 0) return x - y;
  }
}

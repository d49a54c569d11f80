import { type Bytes, isSpace } from './bytes.ts';

const ZERO = 48;
const isDigit = (code: number): boolean => code >= ZERO && code <= ZERO + 9;

/** Apache compares signed bytes here, so those above 0x7f sort before ASCII, and even before the end of the name. */
const signedAt = (text: Bytes, at: number): number => (at < text.length ? (text.charCodeAt(at) << 24) >> 24 : 0);

function digitsFrom(text: Bytes, start: number): number {
  let end = start;
  while (isDigit(signedAt(text, end))) end++;
  return end - start;
}

/** A number with a leading zero is read as a fraction: 1.001 < 1.01 < 1.1. */
function compareNumbers(a: Bytes, left: number, b: Bytes, right: number): number {
  const difference = digitsFrom(a, left) - digitsFrom(b, right);
  const isFraction = signedAt(a, left) === ZERO || signedAt(b, right) === ZERO;
  if (!isFraction && difference !== 0) return difference;
  for (let at = 0; isDigit(signedAt(a, left + at)) && isDigit(signedAt(b, right + at)); at++) {
    const byDigit = signedAt(a, left + at) - signedAt(b, right + at);
    if (byDigit !== 0) return byDigit;
  }
  return difference;
}

/** Where the two first differ, or the start of the number that this place is in. */
function startOfDifference(a: Bytes, b: Bytes): number {
  const end = Math.min(a.length, b.length);
  let at = 0;
  while (at < end && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  while (at > 0 && isDigit(a.charCodeAt(at - 1))) at--;
  return at;
}

/** The order of `VersionSort`: runs of digits compare by value, and white space is ignored. */
export function compareNaturally(a: Bytes, b: Bytes): number {
  for (let left = startOfDifference(a, b), right = left; ; left++, right++) {
    while (isSpace(signedAt(a, left))) left++;
    while (isSpace(signedAt(b, right))) right++;
    const x = signedAt(a, left);
    const y = signedAt(b, right);
    const byNumber = isDigit(x) && isDigit(y) ? compareNumbers(a, left, b, right) : 0;
    if (byNumber !== 0) return byNumber;
    if (x !== y || x === 0) return x - y;
  }
}

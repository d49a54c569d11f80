/** The order of `VersionSort`: runs of digits compare by value, and white space is ignored. */
import { type Bytes, isSpace } from './bytes.ts';

const ZERO = 48;
const isDigit = (code: number): boolean => code >= ZERO && code <= ZERO + 9;

/** Texts that are to be compared many times over, which is quicker in one array than as strings. */
export class NaturalOrder {
  /** Each text ends in NUL. Apache compares signed bytes, so those above 0x7f sort even before the end of a name. */
  private readonly bytes: Int8Array;
  private readonly starts: Uint32Array;
  /** How far all the texts are alike, as the releases of one program are. */
  private readonly shared: number = 0;

  constructor(texts: readonly Bytes[]) {
    this.bytes = new Int8Array(texts.reduce((sum, text) => sum + text.length + 1, 0));
    this.starts = new Uint32Array(texts.length);
    let end = 0;
    texts.forEach((text, index) => {
      this.starts[index] = end;
      for (let at = 0; at < text.length; at++) this.bytes[end + at] = text.charCodeAt(at);
      end += text.length + 1;
    });
    this.shared = this.starts.reduce((least, start) => Math.min(least, this.lengthAlike(0, start)), end);
  }

  /** Of the texts with these numbers. */
  compare(a: number, b: number): number {
    let left = this.starts[a] ?? 0;
    let right = this.starts[b] ?? 0;
    const alike = this.lengthAlike(left, right);
    for (left += alike, right += alike; ; left++, right++) {
      while (isSpace(this.at(left))) left++;
      while (isSpace(this.at(right))) right++;
      const x = this.at(left);
      const y = this.at(right);
      const byNumber = isDigit(x) && isDigit(y) ? this.compareNumbers(left, right) : 0;
      if (byNumber !== 0) return byNumber;
      if (x !== y || x === 0) return x - y;
    }
  }

  private at(place: number): number {
    return this.bytes[place] ?? 0;
  }

  /** Up to where the two first differ, or to the start of the number that this place is in. */
  private lengthAlike(left: number, right: number): number {
    let length = this.shared;
    while (this.at(left + length) === this.at(right + length) && this.at(left + length) !== 0) length++;
    while (length > this.shared && isDigit(this.at(left + length - 1))) length--;
    return length;
  }

  /** A number with a leading zero is read as a fraction: 1.001 < 1.01 < 1.1. */
  private compareNumbers(left: number, right: number): number {
    const isFraction = this.at(left) === ZERO || this.at(right) === ZERO;
    for (let byDigit = 0; ; left++, right++) {
      const goesOnLeft = isDigit(this.at(left));
      const goesOnRight = isDigit(this.at(right));
      if (goesOnLeft !== goesOnRight) return goesOnLeft ? 1 : -1;
      if (!goesOnLeft) return byDigit;
      byDigit ||= this.at(left) - this.at(right);
      if (isFraction && byDigit !== 0) return byDigit;
    }
  }
}

export const compareNaturally = (a: Bytes, b: Bytes): number => new NaturalOrder([a, b]).compare(0, 1);
